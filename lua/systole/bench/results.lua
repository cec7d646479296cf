-- The results file: JSON Lines that are only ever appended to. Of the lines about one configuration
-- and problem the last counts, and a line that a kill cut short is skipped.

local dkjson = require "dkjson"
local errors = require "systole.errors"
local files = require "systole.bench.files"

---@alias systole.bench.Outcome
---| "solved" # with a plan that is valid in the original model
---| "unsolvable" # as Systole proved
---| "timeout"
---| "memory"
---| "gave-up" # it ended without a plan or a proof
---| "error" # the input or the command was refused
---| "invalid"
---| "crash"

---@class systole.bench.Run
---@field version integer
---@field configuration string
---@field domain string
---@field problem string
---@field outcome systole.bench.Outcome
---@field seconds number from the start of the process to its end
---@field time_limit number
---@field memory_limit? integer
---@field length? integer of a valid plan
---@field cost? number of a valid plan
---@field optimal? boolean whether Systole proved that no plan costs less
---@field misordered? boolean the plan is valid, but the IPC's verifier refuses its order of subtasks
---@field counters? table<string, number> those of search by name, and of passes as PASS.COUNTER
---@field cpu_seconds? number
---@field megabytes? number the peak of resident memory
---@field message? string why there is no plan, or what is misordered
---@field host? string
---@field date? string
---@field key? string a digest of all that the run depended on

---Only `configurations`, `runs` and `report` are public.
---@class systole.bench.Results
---@field configurations systole.bench.Contestant[] in the order of their first mention
---@field runs systole.bench.Run[] the latest for each configuration and problem
---@field private places table<string, integer> in `configurations` and `runs`
---@field private path string
---@field private file? file*
---@field private torn? boolean the last line has no end
local Results = {}
Results.__index = Results

local results = {}

---@type systole.bench.Outcome[]
results.OUTCOMES =
  { "solved", "unsolvable", "timeout", "memory", "gave-up", "error", "invalid", "crash" }

---The outcomes that call for a look at the planner or the input.
results.FAULTS = { error = true, invalid = true, crash = true }

local NEWEST_VERSION = 2
local LINE_START = '{"version":'

local KEY_ORDER = {
  "version", "kind", "name", "arguments", "command", "configuration", "domain", "problem",
  "outcome", "seconds", "length", "cost", "optimal", "misordered", "cpu_seconds", "megabytes",
  "time_limit", "memory_limit", "message", "host", "date", "key", "counters",
}

-- The types of the fields, by kind of line. Those with a question mark may be left out.
local SCHEMAS = {
  configuration = { name = "string", arguments = "table?", command = "string?" },
  run = {
    configuration = "string",
    domain = "string",
    problem = "string",
    outcome = "string",
    seconds = "number",
    time_limit = "number",
    memory_limit = "number?",
    length = "number?",
    cost = "number?",
    cpu_seconds = "number?",
    megabytes = "number?",
    message = "string?",
  },
}

-- The fields of a run that version 2 added. A line without them is still written as version 1.
local ADDED = { optimal = "boolean?", misordered = "boolean?", counters = "table?" }

local function version_of(record)
  for field in pairs(ADDED) do
    if record[field] ~= nil then
      return 2
    end
  end
  return 1
end

---A field that version 2 added. A line of version 1 may hold anything under its name.
---@param run? systole.bench.Run
---@param field "optimal"|"misordered"|"counters"
---@return any
function results.added(run, field)
  if run and run.version > 1 then
    return run[field]
  end
end

local function place_of(configuration, domain, problem)
  return table.concat({ configuration, domain, problem }, "\0")
end

local function mistyped_field(record, schema)
  for field, expected in pairs(schema) do
    local value = record[field]
    if type(value) ~= expected:match "%a+" and not (value == nil and expected:find "?$") then
      return ("the field '%s' must be a %s"):format(field, expected:match "%a+")
    end
  end
end

local function fault_of_run(run)
  local mistyped = run.version > 1 and mistyped_field(run, ADDED)
  if mistyped then
    return mistyped
  end
  for name, value in pairs(run.version > 1 and run.counters or {}) do
    if type(name) ~= "string" or type(value) ~= "number" or math.abs(value) == math.huge then
      return "the field 'counters' must map names to numbers"
    end
  end
  for _, outcome in ipairs(results.OUTCOMES) do
    if outcome == run.outcome then
      return outcome == "solved" and not run.length and "a solved run needs a length" or nil
    end
  end
  return ("unknown outcome '%s'"):format(run.outcome)
end

local function fault_of(record)
  if type(record) ~= "table" or math.type(record.version) ~= "integer" then
    return "this is not a line of a results file"
  elseif record.version < 1 or record.version > NEWEST_VERSION then
    return ("cannot read version %d of the results format, only 1 to %d"):format(record.version,
      NEWEST_VERSION)
  end
  return mistyped_field(record, SCHEMAS[record.kind] or {})
    or record.kind == "run" and fault_of_run(record)
end

---@private
function Results:put(list, place, record)
  self.places[place] = self.places[place] or #list + 1
  list[self.places[place]] = record
end

---@private
function Results:absorb(record)
  if record.kind == "configuration" then
    self:put(self.configurations, record.name, record)
  elseif record.kind == "run" then
    if not self.places[record.configuration] then
      self:put(self.configurations, record.configuration, { name = record.configuration })
    end
    self:put(self.runs, place_of(record.configuration, record.domain, record.problem), record)
  end
end

local function parse(path, text)
  local self = setmetatable({ path = path, configurations = {}, runs = {}, places = {} }, Results)
  local number = 0
  for line in (text .. "\n"):gmatch "(.-)\r?\n" do
    number = number + 1
    local ok, record = pcall(dkjson.decode, line)
    local cut_short = not (ok and record) and line:sub(1, #LINE_START) == LINE_START:sub(1, #line)
    if not cut_short then
      local fault = fault_of(record)
      if fault then
        error(errors.new("input", fault, { file = path, line = number }))
      end
      self:absorb(record)
    end
  end
  self.torn = text ~= "" and text:sub(-1) ~= "\n"
  return self
end

---A device may never end, and a pipe cannot be read back.
---@param path string
local function refuse_unless_file(path)
  if (require("lfs").attributes(path, "mode") or "file") ~= "file" then
    errors.raise("usage", "the results must be kept in a regular file, and %s is none", path)
  end
end

---@param path string
---@return systole.bench.Results
function results.read(path)
  refuse_unless_file(path)
  return parse(path, files.read(path) or errors.raise("input", "cannot read results from %s", path))
end

---Reads a results file, which need not exist, and locks it for appending until it is closed.
---@param path string
---@return systole.bench.Results
function results.open(path)
  refuse_unless_file(path)
  local file, why = io.open(path, "a+b")
  if not file then
    errors.raise("output", "cannot write %s", why)
  end
  local locked, refusal = require("lfs").lock(file, "w")
  if not locked and not refusal:find "No locks" and not refusal:find "not implemented" then
    file:close()
    errors.raise("usage", "another experiment is writing to %s", path)
  end
  file:seek "set"
  local ok, self = pcall(parse, path, file:read "a" or "")
  if not ok then
    file:close()
    error(self, 0)
  end
  self.file = file
  return self
end

function Results:close()
  if self.file then
    self.file:close()
    self.file = nil
  end
end
Results.__close = Results.close

---@private
function Results:append(kind, record)
  record.version, record.kind = version_of(record), kind
  if record.counters then
    local names = files.sorted_keys(record.counters)
    setmetatable(record.counters, { __jsontype = "object", __jsonorder = names })
  end
  local line = dkjson.encode(record, { keyorder = KEY_ORDER })
  local ok, why = self.file:write(self.torn and "\n" or "", line, "\n")
  if ok then
    ok, why = self.file:flush()
  end
  if not ok then
    errors.raise("output", "cannot write %s: %s", self.path, why)
  end
  self.torn = false
  self:absorb(record)
end

---@param run systole.bench.Run
function Results:add(run)
  self:append("run", run)
end

---Notes what a configuration's name stands for, unless the file says so already.
---@param contestant systole.bench.Contestant
function Results:declare(contestant)
  local known = self.configurations[self.places[contestant.name]]
  local command, arguments = contestant.command, contestant.arguments
  if not known or known.command ~= command
    or dkjson.encode(known.arguments) ~= dkjson.encode(arguments) then
    self:append("configuration",
      { name = contestant.name, arguments = arguments, command = command })
  end
end

---@param configuration string
---@param domain string
---@param problem string
---@return systole.bench.Run?
function Results:find(configuration, domain, problem)
  return self.runs[self.places[place_of(configuration, domain, problem)]]
end

---@param format? systole.bench.Format "text" if left out
---@return string
function Results:report(format)
  return require("systole.bench.reports").render(self, format or "text")
end

return results
