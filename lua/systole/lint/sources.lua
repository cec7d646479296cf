-- Reports all that is wrong or doubtful in a model: what its reader refuses, and then what the
-- checks in this folder find in as much of it as could be read.
local guarded = require "systole.lint.guarded"
local load = require "systole.load"
local models = require "systole.model"
local new_inspection = require "systole.lint.inspection"
local new_reading = require "systole.readers.reading"
local sexpr = require "systole.sexpr"

local CHECKS = { "types", "logic", "hierarchy", "usage" }

---@param domain systole.Source
---@param problem systole.Source?
---@param from? string|systole.Reader
---@param findings systole.Finding[]
local function inspect(domain, problem, from, findings)
  local reading = new_reading { findings = findings, origins = {}, faulty = {}, facts = {} }
  local fields, reader = load.fields(domain, problem, from, reading)
  if not next(reading.origins) and #reading.faulty == 0 then
    fields = models.new(fields):fields() -- a user's reader may leave lists out
  end
  reading.source = domain
  local inspection = new_inspection(reading, fields, problem ~= nil or reader.one_file == true)
  for _, check in ipairs(CHECKS) do
    require("systole.lint." .. check).check(inspection)
  end
end

---@param findings systole.Finding[]
---@param first_file string
---@return systole.Finding[] sorted by place, without repeats
local function tidied(findings, first_file)
  local keys, by_key, result = {}, {}, {}
  for _, finding in ipairs(findings) do
    local file = finding.file == first_file and 1 or 2
    local place = ("%d%010d%010d"):format(file, finding.line or 0, finding.column or 0)
    local key = place .. finding.code .. finding.message
    keys[#keys + 1], by_key[key] = not by_key[key] and key or nil, finding
  end
  table.sort(keys)
  for i, key in ipairs(keys) do
    result[i] = by_key[key]
  end
  return result
end

---@param domain systole.Source
---@param problem systole.Source?
---@param from? string|systole.Reader
---@return systole.Finding[] findings in the order of the text
return function(domain, problem, from)
  local findings = {}
  local fault = guarded(findings, function()
    inspect(domain, problem, from, findings)
  end)
  -- One file that cannot be read should not hide the faults of the other.
  if fault and problem and fault.code ~= "swapped-files" then
    guarded(findings, function()
      if fault.file == problem.name then
        inspect(domain, nil, from, findings)
      elseif sexpr.first_word(problem) then
        sexpr.read(problem)
      end
    end)
  end
  return tidied(findings, domain.name)
end
