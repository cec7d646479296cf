-- How `systole plan --outcome-file` tells a worker what its exit code and its plan leave open.
-- Each fact is a line, written as soon as it is known, so a run that is killed has told what it
-- could. The format is not JSON, as loading a library would be on the run's clock.

local errors = require "systole.errors"

local outcome_file = {}

---@class systole.bench.OutcomeWriter
---@field private file file*
local Writer = {}
Writer.__index = Writer

---@param path string
---@return systole.bench.OutcomeWriter writer to be closed, so that it learns of an error
function outcome_file.open(path)
  local file, why = io.open(path, "w")
  if not file then
    errors.raise("output", "cannot write %s", why)
  end
  file:setvbuf "no" -- there may be no memory left at the end
  return setmetatable({ file = file }, Writer)
end

---@param name string
---@param value any
---@return string
local function counter_line(name, value)
  local is_finite = math.type(value) and math.abs(value) < math.huge -- JSON has no other numbers
  return is_finite and ("counter %q %s\n"):format(value, (name:gsub("%c", " "))) or ""
end

---Records the counters and the time of each pass as PASS.COUNTER and PASS.seconds.
---@param report systole.Report
function Writer:passes(report)
  local lines = {}
  for _, entry in ipairs(report) do
    for name, value in pairs(entry.counters) do
      lines[#lines + 1] = counter_line(entry.name .. "." .. name, value)
    end
    if not entry.counters.seconds then
      lines[#lines + 1] = counter_line(entry.name .. ".seconds", entry.seconds)
    end
  end
  self.file:write(table.concat(lines))
end

---Records that search has a plan, which it may go on to improve.
function Writer:plan_found()
  self.file:write "found\n"
end

---Records how search ended.
---@param stats? table<string, number>
---@param plan? systole.Plan
---@param outcome? systole.Outcome if there is no plan
function Writer:search(stats, plan, outcome)
  self.file:write(outcome == "memory" and "memory\n" or plan and plan.optimal and "optimal\n" or "")
  local lines = {}
  for name, value in pairs(stats or {}) do
    lines[#lines + 1] = counter_line(name == "seconds" and "search.seconds" or name, value)
  end
  self.file:write(table.concat(lines))
end

---@param fault any the error that ends the run, if one does
function Writer:__close(fault)
  if errors.is(fault) and fault.plan then
    self.file:write "invalid\n"
  elseif fault and errors.is_memory(fault) then
    self.file:write "memory\n"
  end
  self.file:close()
end

---@class systole.bench.Told
---@field found? true search had a plan
---@field optimal? true
---@field invalid? true the plan failed Systole's own check
---@field memory? true the memory limit was reached
---@field counters? table<string, number> summed, where a pass ran more than once

---@param path string of a file that may be missing or cut short
---@return systole.bench.Told
function outcome_file.read(path)
  local told = {}
  for line in (require("systole.bench.files").read(path) or ""):gmatch "[^\n]+\n?" do
    local value, name = line:match "^counter (%S+) (.*)\n"
    if name then
      told.counters = told.counters or {}
      told.counters[name] = (told.counters[name] or 0) + tonumber(value)
    else
      told[line:match "%S*"] = true
    end
  end
  return told
end

return outcome_file
