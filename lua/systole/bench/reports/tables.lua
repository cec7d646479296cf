-- The tables of a report as plain cells, which each format escapes and lays out in its own way.

local measures = require "systole.bench.reports.measures"
local number = require "systole.number"
local results = require "systole.bench.results"
local counted = require("systole.words").count

---@class systole.bench.Cell
---@field text string
---@field best? boolean no other configuration does better, and some do worse
---@field share? number of the most that was possible
---@field fault? boolean
---@field continues? boolean it holds more of the name above

---The first column is text, and the others are numbers.
---@class systole.bench.Table
---@field title string
---@field header string[]
---@field rows systole.bench.Cell[][]
---@field footer? systole.bench.Cell[]
---@field note? string what a reader needs to know about it

local tables = {}

local ALWAYS_SHOWN = { timeout = true, invalid = true, crash = true }
local WIDEST_HEADER = 64 -- characters of names, past which configurations are numbered instead
local MISORDERED = "Misordered: solved, but the IPC's verifier refuses the order of subtask ids."

-- A cell for each configuration.
local function measure_cells(group, measure)
  local cells, low, high = {}, math.huge, -math.huge
  for i, score in ipairs(group.scores) do
    local value = measure.of(score)
    cells[i] = { text = value and measure.show(value) or "-" }
    if value then
      local shown = number.parse(cells[i].text)
      low, high = math.min(low, shown), math.max(high, shown)
      cells[i].share = not measure.least_is_best and value / #group.problems or nil
    end
  end
  for _, cell in ipairs(cells) do
    cell.best = low < high and number.parse(cell.text) == (measure.least_is_best and low or high)
  end
  return cells
end

-- A table with a row for each configuration, and as yet only the column of their names.
local function by_configuration(title, summary, labels)
  local rows = {}
  for i, configuration in ipairs(summary.configurations) do
    local name = configuration.name
    rows[i] = { { text = labels[i] == name and name or labels[i] .. " " .. name } }
  end
  return { title = title, header = { "Configuration" }, rows = rows }
end

local function add_column(data, title, cells)
  table.insert(data.header, title)
  for i, row in ipairs(data.rows) do
    row[#row + 1] = cells[i]
  end
end

-- What the columns of the overview mean.
local function legend(summary)
  local shown = {}
  for _, measure in ipairs(measures.of(summary)) do
    shown[measure.id] = true
  end
  return (shown.optimal and "Optimal: plans that were proven to cost least.\n" or "")
    .. "Agile: the IPC score for time. Quality: the sum of shortest known length / length.\n"
    .. ("Over the %s that all solved, Length is the mean,\nand %s."):format(
      counted(summary.total.common, "problem"),
      shown.nodes and "Seconds and Nodes are geometric means" or "Seconds the geometric mean")
end

---The scores of each configuration.
---@param summary systole.bench.Summary
---@param labels string[]
---@return systole.bench.Table
function tables.overview(summary, labels)
  local data = by_configuration("Overview", summary, labels)
  for _, measure in ipairs(measures.of(summary)) do
    add_column(data, measure.title, measure_cells(summary.total, measure))
  end
  data.note = legend(summary)
  return data
end

---For each configuration, its runs without a valid plan, and those that the IPC would not count.
---@param summary systole.bench.Summary
---@param labels string[]
---@return systole.bench.Table
function tables.failures(summary, labels)
  local data = by_configuration("Failures", summary, labels)
  local kinds = { table.unpack(results.OUTCOMES, 2) }
  table.move({ "missing", "misordered" }, 1, 2, #kinds + 1, kinds)
  for _, kind in ipairs(kinds) do
    local cells, shown = {}, ALWAYS_SHOWN[kind]
    for i, score in ipairs(summary.total.scores) do
      local count = score.counts[kind]
      cells[i] = { text = tostring(count), fault = count > 0 and results.FAULTS[kind] }
      shown = shown or count > 0
    end
    if shown then
      add_column(data, kind:gsub("^.", string.upper):gsub("-", " "), cells)
      data.note = kind == "misordered" and MISORDERED or nil
    end
  end
  return data
end

---A row for each domain, and a column for each configuration.
---@param summary systole.bench.Summary
---@param labels string[]
---@param measure systole.bench.Measure
---@return systole.bench.Table
function tables.by_domain(summary, labels, measure)
  local function row_of(group)
    local count = measure.least_is_best and group.common or #group.problems
    return { { text = group.name }, { text = tostring(count) },
      table.unpack(measure_cells(group, measure)) }
  end
  local rows = {}
  for i, domain in ipairs(summary.domains) do
    rows[i] = row_of(domain)
  end
  return {
    title = measure.title .. " by domain",
    header = { "Domain", "Problems", table.unpack(labels) },
    rows = rows,
    footer = row_of(summary.total),
  }
end

---@param summary systole.bench.Summary
---@return string[]
function tables.names(summary)
  local names = {}
  for i, configuration in ipairs(summary.configurations) do
    names[i] = configuration.name
  end
  return names
end

---The tables of the formats that must fit the width of a terminal or a page.
---@param summary systole.bench.Summary
---@param numbered? boolean whether columns go by number; by default, if the names are long
---@return systole.bench.Table[]
function tables.printed(summary, numbered)
  local labels = tables.names(summary)
  if numbered or #table.concat(labels, "  ") > WIDEST_HEADER then
    for i in ipairs(labels) do
      labels[i] = "(" .. i .. ")"
    end
  end
  local coverage = tables.by_domain(summary, labels, measures.SOLVED)
  coverage.note = tables.setting(summary)
  return { coverage, tables.overview(summary, labels), tables.failures(summary, labels) }
end

---What was run, in a sentence.
---@param summary systole.bench.Summary
---@return string
function tables.setting(summary)
  local limits = {}
  for i, limit in ipairs(summary.time_limits) do
    limits[i] = number.format("%g s", limit)
  end
  if #limits == 0 then
    return "There are no runs yet."
  end
  return ("%s in %s, with %s of %s."):format(counted(#summary.total.problems, "problem"),
    counted(#summary.domains, "domain"), #limits > 1 and "unequal time limits" or "a time limit",
    table.concat(limits, " and "))
end

---The texts of a table, header first, with each column padded to one width.
---@param data systole.bench.Table
---@param render fun(cell: systole.bench.Cell): string
---@return string[][] lines
---@return integer[] widths
function tables.aligned(data, render)
  local lines, widths = { {} }, {}
  for i, title in ipairs(data.header) do
    lines[1][i] = { text = title }
  end
  table.move(data.rows, 1, #data.rows, 2, lines)
  lines[#lines + 1] = data.footer
  for n, cells in ipairs(lines) do
    lines[n] = {}
    for i, cell in ipairs(cells) do
      local text = render(cell):gsub("%c", " ")
      lines[n][i], widths[i] = text, math.max(widths[i] or 0, utf8.len(text) or #text)
    end
  end
  for _, line in ipairs(lines) do
    for i, text in ipairs(line) do
      local padding = (" "):rep(widths[i] - (utf8.len(text) or #text))
      line[i] = i == 1 and text .. padding or padding .. text
    end
  end
  return lines, widths
end

return tables
