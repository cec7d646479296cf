-- Every run as a row of comma-separated values, for a spreadsheet or a plotting script.

local added = require("systole.bench.results").added
local number = require "systole.number"

local COLUMNS = {
  "configuration", "domain", "problem", "outcome", "seconds", "length", "cost", "cpu_seconds",
  "megabytes", "time_limit", "memory_limit",
}

-- These follow, and then the counters, unless all runs are of version 1.
local MARKS = { "optimal", "misordered" }

local function field(value)
  if type(value) == "boolean" then
    return value and "1" or "0"
  elseif type(value) ~= "string" then
    return value and number.text(value) or ""
  end
  -- A spreadsheet would evaluate a text that starts like a formula, even inside quotes.
  value = value:find "^%s*[=+@-]" and "'" .. value or value
  return value:find '[%c",;]' and '"' .. value:gsub('"', '""') .. '"' or value
end

local function header_of(marks, counters)
  local header, taken = { table.unpack(COLUMNS) }, {}
  for _, name in ipairs(table.move(marks, 1, #marks, #header + 1, header)) do
    taken[name] = true
  end
  for _, name in ipairs(counters) do
    header[#header + 1] = field(taken[name] and "search." .. name or name)
  end
  return table.concat(header, ",")
end

local function row_of(run, marks, counters)
  local fields, values = {}, added(run, "counters") or {}
  for i, column in ipairs(COLUMNS) do
    fields[i] = field(run[column])
  end
  for _, mark in ipairs(marks) do
    fields[#fields + 1] = field(added(run, mark))
  end
  for _, name in ipairs(counters) do
    fields[#fields + 1] = field(values[name])
  end
  return table.concat(fields, ",")
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local runs, marks = {}, {}
  for _, problem in ipairs(summary.total.problems) do
    for configuration in ipairs(summary.configurations) do
      local run = problem.runs[configuration]
      runs[#runs + 1], marks = run, run and run.version > 1 and MARKS or marks
    end
  end
  local lines = { header_of(marks, summary.counters) }
  for i, run in ipairs(runs) do
    lines[i + 1] = row_of(run, marks, summary.counters)
  end
  return table.concat(lines, "\n") .. "\n"
end
