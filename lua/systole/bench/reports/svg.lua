-- The cactus plot: for each configuration, the time within which it solves each number of problems.

local chart = require "systole.bench.reports.chart"
local number = require "systole.number"

local BOX = { left = 100, top = 22, width = 600, height = 380 }
local LEGEND_LEFT, LEGEND_STEP = BOX.left + BOX.width + 26, 26
local LETTER_WIDTH = 8.6 -- a generous mean, as the reader's font is not known
local DASHES = { [0] = "none", "8 5", "2 5" }

local function width_of(name)
  local _, wide = name:gsub("[%umw@%%]", "")
  return (#name + 0.8 * wide) * LETTER_WIDTH
end

local function solved_times(summary, configuration)
  local times = {}
  for _, problem in ipairs(summary.total.problems) do
    local run = problem.runs[configuration]
    times[#times + 1] = run and run.outcome == "solved" and run.seconds or nil
  end
  table.sort(times)
  return times
end

local function curve(series, across, up, legend_y)
  local colour, round = chart.colour(series.index)
  local points, x, y = {}, nil, nil
  for count, seconds in ipairs(series.times) do
    x, y = BOX.left + across.at(count) * BOX.width, BOX.top + (1 - up.at(seconds)) * BOX.height
    points[count] = number.format("%.1f,%.1f", x, y)
  end
  return table.concat {
    ('<g class="series" stroke="%s" stroke-width="2.6" stroke-dasharray="%s" fill="none" '):format(
      colour, DASHES[round % 3]),
    'stroke-linejoin="round" stroke-linecap="round">\n',
    ('<polyline points="%s"/>\n'):format(table.concat(points, " ")),
    x and number.format('<circle cx="%.1f" cy="%.1f" r="4" fill="%s" stroke="none"/>\n', x, y,
      colour) or "",
    ('<path d="M%d %dh24"/>\n</g>\n'):format(LEGEND_LEFT, legend_y - 5),
    chart.text(LEGEND_LEFT + 68, legend_y, tostring(#points),
      'text-anchor="end" font-weight="700"'),
    chart.text(LEGEND_LEFT + 78, legend_y, series.name, 'class="name"'),
  }
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local ranking, longest_name = {}, 0
  for i, configuration in ipairs(summary.configurations) do
    ranking[i] = { index = i, name = configuration.name, times = solved_times(summary, i) }
    longest_name = math.max(longest_name, width_of(configuration.name))
  end
  table.sort(ranking, function(a, b)
    return #a.times > #b.times or #a.times == #b.times and a.index < b.index
  end)

  local across, up = chart.linear(ranking[1] and #ranking[1].times or 0), chart.time_scale(summary)
  local bottom, middle = BOX.top + BOX.height, BOX.top + BOX.height / 2
  local parts = {
    chart.grid(BOX, across, up),
    chart.text(BOX.left + BOX.width / 2, bottom + 50,
      ("Problems solved, of %d"):format(#summary.total.problems), 'text-anchor="middle"'),
    chart.text(-middle, 20, "Time for each problem",
      'text-anchor="middle" transform="rotate(-90)"'),
  }
  for rank = #ranking, 1, -1 do -- the best is drawn last, and so on top
    parts[#parts + 1] = curve(ranking[rank], across, up, BOX.top - 14 + rank * LEGEND_STEP)
  end
  local width = LEGEND_LEFT + 90 + math.ceil(longest_name)
  local height = math.max(bottom + 64, BOX.top + #ranking * LEGEND_STEP)
  return chart.svg(width, height, "Cactus plot", table.concat(parts))
end
