-- The scatter plot of the HTML report. The grids are drawn here, and scatter.js places a
-- point for each problem once two configurations are chosen.

local added = require("systole.bench.results").added
local chart = require "systole.bench.reports.chart"
local dkjson = require "dkjson"
local number = require "systole.number"
local words = require "systole.words"

local BOX = { left = 100, top = 40, width = 440, height = 440 }
local BEYOND = 1.05 -- where an unsolved problem lies, in lengths of the axis

local SECTION = [[
<div class="scatter">
%s<div class="controls">
<label>Across <select id="across">%s</select></label>
<label>Up <select id="up">%s</select></label>
<label>Measure <select id="measure">%s</select></label>
<p id="tally0"><b></b><span></span></p>
<p id="tally1"><b></b><span></span></p>
<p class="note" id="unmeasured"></p>
<p class="note">Each point is a problem; point at it for its name. The dotted lines mark a factor
of ten.</p>
</div></div>
<script type="application/json" id="runs">%s</script>
<script>%s</script>
]]

-- What the plot can show, by a field of runs or by a counter. `less` is said of the better run.
local function measures_of(summary)
  local measures = {
    { title = "Time", field = "seconds", unit = "s", less = "faster" },
    { title = "Plan length", field = "length", unit = "actions", less = "shorter" },
    { title = "Plan cost", field = "cost", unit = "in cost", less = "cheaper" },
    { title = "Memory", field = "megabytes", unit = "MB", less = "less memory" },
  }
  for _, name in ipairs(summary.counters) do
    measures[#measures + 1] =
      { title = name, counter = name, unit = name, less = "lower in " .. name }
  end
  return measures
end

local function value_of(run, measure)
  if measure.counter then
    return (added(run, "counters") or {})[measure.counter]
  end
  return run[measure.field]
end

local function abbreviated(value)
  local thousands = math.floor(math.log(value, 10) / 3 + 1e-9)
  local suffix = ({ "k", "M", "G", "T" })[thousands]
  return suffix and number.format("%g%s", value / 1000 ^ thousands, suffix)
    or number.format("%g", value)
end

-- Logarithmic over the values of the solved runs, with one step more for zero and what is below.
local function scale_of(summary, measure)
  if measure.field == "seconds" then
    return chart.time_scale(summary)
  end
  local least, most, lowest = math.huge, 0, 1
  for _, problem in ipairs(summary.total.problems) do
    for _, run in pairs(problem.runs) do
      local value = run.outcome == "solved" and value_of(run, measure)
      if value and value > 0 then
        least, most = math.min(least, value), math.max(most, value)
      end
      lowest = math.min(lowest, value or 1)
    end
  end
  least, most = most > 0 and least or 1, most > 0 and math.min(most, 1e300) or 1
  local scale = chart.logarithmic(lowest > 0 and least or least / 10,
    10 ^ math.ceil(math.log(most, 10)), abbreviated)
  scale.ticks[1].label = lowest < 0 and "≤ 0" or lowest == 0 and "0" or scale.ticks[1].label
  return scale
end

-- The grid, the diagonal, and the lines a factor of ten to either side of it.
local function backdrop(name, scale)
  local size, bottom = BOX.width, BOX.top + BOX.height
  local shift = scale.at(scale.low * 10) * size
  return ('<g data-grid="%s">\n%s'):format(chart.escape(name), chart.grid(BOX, scale, scale))
    .. ('<path d="M%d %dl%d -%d" stroke="#8a929c"/>\n'):format(BOX.left, bottom, size, size)
    .. number.format(
      '<path d="M%.1f %dL%d %.1fM%d %.1fL%.1f %d" stroke="#8a929c" stroke-dasharray="2 5"/></g>',
      BOX.left + shift, bottom, BOX.left + size, BOX.top + shift, BOX.left, bottom - shift,
      BOX.left + size - shift, BOX.top)
end

local function plot(grids)
  local size, bottom = BOX.width, BOX.top + BOX.height
  local right, top = BOX.left + BEYOND * size, bottom - BEYOND * size
  return chart.svg(BOX.left + size + 60, bottom + 64, "Scatter plot", table.concat {
    number.format('<path d="M%d %.1fH%.1fV%d" stroke="#f0f2f5" stroke-width="20" fill="none"/>\n',
      BOX.left, top, right, bottom),
    chart.text(BOX.left - 9, top + 3, "unsolved",
      'text-anchor="end" fill="#59626d" font-size="13"'),
    chart.text(bottom, -right - 16, "unsolved",
      'text-anchor="end" fill="#59626d" font-size="13" transform="rotate(90)"'),
    grids,
    chart.text(BOX.left + size / 2, bottom + 50, "", 'id="axis0" text-anchor="middle"'),
    chart.text(size / 2 - bottom, 20, "",
      'id="axis1" text-anchor="middle" transform="rotate(-90)"'),
    '<g id="points" fill-opacity="0.7" stroke="#fff" stroke-width="0.7"></g>\n',
  })
end

local function describe(run, measures)
  local values = {}
  for i, measure in ipairs(measures) do
    values[i] = value_of(run, measure) or false
  end
  return { outcome = run.outcome, values = values }
end

local function choices(items, label, selected)
  local options = {}
  for i, item in ipairs(items) do
    options[i] = ("<option%s>%s</option>"):format(i == selected and " selected" or "",
      chart.escape(item[label]))
  end
  return table.concat(options)
end

local KEY_ORDER = { "box", "left", "top", "width", "height", "beyond", "names", "measures",
  "problems", "name", "colour", "unit", "less", "low", "high", "runs", "outcome", "values" }

---@param summary systole.bench.Summary
---@return string html
return function(summary)
  local measures, grids = measures_of(summary), {}
  local data = { box = BOX, beyond = BEYOND, names = {}, measures = {}, problems = {} }
  for i, measure in ipairs(measures) do
    local scale = scale_of(summary, measure)
    grids[i] = backdrop(measure.title, scale)
    data.measures[i] =
      { unit = measure.unit, less = measure.less, low = scale.low, high = scale.high }
  end
  for i, configuration in ipairs(summary.configurations) do
    data.names[i] = { name = configuration.name, colour = (chart.colour(i)) }
  end
  for n, problem in ipairs(summary.total.problems) do
    data.problems[n] = { name = problem.domain .. "/" .. problem.name, runs = {} }
    for i in ipairs(summary.configurations) do
      data.problems[n].runs[i] = problem.runs[i] and describe(problem.runs[i], measures) or false
    end
  end
  local json = words.escape_script(dkjson.encode(data, { keyorder = KEY_ORDER }))
  local script = require "systole.writers.asset"("systole.bench.reports.scatter", "scatter.js")
  return SECTION:format(plot(table.concat(grids)), choices(data.names, "name", 1),
    choices(data.names, "name", #data.names), choices(measures, "title", 1), json, script)
end
