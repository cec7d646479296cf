-- What the plots share: colours, scales, and a frame with a grid and labelled axes, as SVG.

local number = require "systole.number"
local words = require "systole.words"

local chart = {}

-- Okabe and Ito's palette, which stays distinct with any kind of colour blindness, without yellow.
local COLOURS =
  { "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#4d4d4d", "#7b4fc9" }

local MOST_TICKS = 9 -- on a logarithmic scale

---@param configuration integer
---@return string colour
---@return integer round how often the colours have been used up
function chart.colour(configuration)
  return COLOURS[(configuration - 1) % #COLOURS + 1], (configuration - 1) // #COLOURS
end

---Text as it must be written in SVG and HTML.
---@param text string
---@return string
function chart.escape(text)
  text = utf8.len(text) and text or text:gsub("[\128-\255]", "?")
  return words.escape_markup((text:gsub("%c", " ")))
end

---@class systole.bench.Scale
---@field low number
---@field high number
---@field ticks { value: number, label: string }[]
---@field at fun(value: number): number from 0 at `low` to 1 at `high`

---A scale from zero that ends at a round number.
---@param most number
---@return systole.bench.Scale
function chart.linear(most)
  local power = 10 ^ math.max(math.ceil(math.log(math.max(most, 1), 10)) - 2, 0)
  local step = power * (most <= 10 * power and 1 or most <= 20 * power and 2
    or most <= 50 * power and 5 or 10)
  local scale = { low = 0, high = math.max(math.ceil(most / step), 1) * step, ticks = {} }
  for value = 0, scale.high, step do
    table.insert(scale.ticks, { value = value, label = ("%d"):format(value) })
  end
  function scale.at(value)
    return value / scale.high
  end
  return scale
end

---A scale from the power of ten at or below `least` up to `most`.
---@param least number
---@param most number
---@param label fun(value: number): string
---@return systole.bench.Scale
function chart.logarithmic(least, most, label)
  local first = math.floor(math.log(math.min(least, most / 10), 10))
  local scale = { low = 10 ^ first, high = most, ticks = {} }
  local last = math.floor(math.log(most, 10))
  for power = first, last, (last - first) // MOST_TICKS + 1 do
    table.insert(scale.ticks, { value = 10 ^ power, label = label(10 ^ power) })
  end
  function scale.at(value)
    return math.log(math.max(value, scale.low) / scale.low) / math.log(most / scale.low)
  end
  if scale.at(scale.ticks[#scale.ticks].value) < 0.92 then
    table.insert(scale.ticks, { value = most, label = label(most) })
  end
  return scale
end

---The scale that holds the time of every solved run, up to the time limit.
---@param summary systole.bench.Summary
---@return systole.bench.Scale
function chart.time_scale(summary)
  local least, most = math.huge, math.max(summary.time_limits[#summary.time_limits] or 1, 1e-3)
  for _, problem in ipairs(summary.total.problems) do
    for _, run in pairs(problem.runs) do
      least = run.outcome == "solved" and math.min(least, math.max(run.seconds, 1e-4)) or least
    end
  end
  return chart.logarithmic(least, most, function(seconds)
    return seconds < 1 and number.format("%g ms", seconds * 1000) or number.format("%g s", seconds)
  end)
end

---@class systole.bench.Box
---@field left number
---@field top number
---@field width number
---@field height number

---@param x number
---@param y number
---@param text string
---@param attributes string
---@return string
function chart.text(x, y, text, attributes)
  return number.format('<text x="%.1f" y="%.1f" %s>%s</text>\n', x, y, attributes,
    chart.escape(text))
end

---The grid of a plot, and the labels of its ticks.
---@param box systole.bench.Box
---@param across systole.bench.Scale
---@param up systole.bench.Scale
---@return string
function chart.grid(box, across, up)
  local lines, labels, bottom = {}, {}, box.top + box.height
  for _, tick in ipairs(across.ticks) do
    local x = box.left + across.at(tick.value) * box.width
    lines[#lines + 1] = number.format("M%.1f %dV%d", x, box.top, bottom)
    labels[#labels + 1] = chart.text(x, bottom + 22, tick.label, 'text-anchor="middle"')
  end
  for _, tick in ipairs(up.ticks) do
    local y = bottom - up.at(tick.value) * box.height
    lines[#lines + 1] = number.format("M%d %.1fh%d", box.left, y, box.width)
    labels[#labels + 1] = chart.text(box.left - 9, y + 5, tick.label, 'text-anchor="end"')
  end
  return ('<path d="%s" stroke="#e3e6ea"/>\n'):format(table.concat(lines))
    .. ('<path d="M%d %dV%dh%d" stroke="#8a929c" fill="none"/>\n'):format(box.left, box.top, bottom,
      box.width)
    .. ('<g fill="#59626d">\n%s</g>\n'):format(table.concat(labels))
end

---An SVG element on a white ground.
---@param width integer
---@param height integer
---@param title string for those who cannot see it
---@param content string
---@return string
function chart.svg(width, height, title, content)
  return ('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" width="%d" height="%d" '
    .. 'role="img" aria-label="%s" font-family="system-ui, Helvetica, Arial, sans-serif" '
    .. 'font-size="15" fill="#1c2229">\n<rect width="100%%" height="100%%" fill="#fff"/>\n'
    .. "%s</svg>\n"):format(width, height, width, height, title, content)
end

return chart
