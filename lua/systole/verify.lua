-- Reading plans, and checking them against a model.
local core = require "systole.core"
local errors = require "systole.errors"
local plans = require "systole.plan"

local verify = {}

---@param input string|systole.Source
---@return systole.Source
local function source_of(input)
  if type(input) == "string" then
    return require("systole.source").new(input, "<plan>")
  elseif type(input) ~= "table" or type(input.text) ~= "string" then
    errors.raise("usage", "expected a plan or its text, not %s",
      require("systole.unknown").kind_of(input))
  end
  return input
end

---@param source systole.Source
---@return integer? position of `(define (plan`
local function find_hddl(source)
  return source.text:find("(", 1, true) and require("systole.plan.hddl").find(source.text)
end

---Raises an error for a text in no format.
---@param source systole.Source
---@return systole.Plan? plan nil if its ids form no tree
---@return systole.Error? fault
local function parse(source)
  local start = find_hddl(source)
  if start then
    return require("systole.plan.hddl").read(source, start)
  end
  local data, why, line, position = core.read_plan(source.text)
  if data then
    local plan, file = plans.wrap(data), source.name
    plan._origin = {
      locate = function(place)
        return { file = file, line = place }
      end,
    }
    return plan
  elseif not position then
    return nil, errors.new("input", why, { file = source.name, line = line })
  elseif not source.text:find "%S" then
    why = "the file is empty"
  end
  return source:raise("input", math.max(position, 1), "%s", why)
end

---This is `systole.read_plan`. It reads the IPC's and the HDDL format, or lines of `(action args)`.
---@param input string|systole.Source
---@return systole.Plan
function verify.read(input)
  local plan, fault = parse(source_of(input))
  return plan or error(fault)
end

---@param model systole.Model
---@param input string|systole.Source
---@return systole.Plan?
---@return systole.Error? fault
local function parse_for(model, input)
  local source = source_of(input)
  if model.classical and not source.text:find "%S" then
    source = require("systole.source").new("; no actions", source.name)
  elseif source.text:find "^%s*%(%s*[Dd][Ee][Ff][Ii][Nn][Ee]%s*%(" and not find_hddl(source) then
    source:raise("input", source.text:find "%S" --[[@as integer]], "this is a model, not a plan")
  end
  return parse(source)
end

---Something about a valid plan for which another verifier may refuse it.
---@class systole.PlanWarning: systole.Place
---@field code "subtask-order"|"other-model"
---@field message string

---@class systole.VerifyOptions
---@field warn? fun(warning: systole.PlanWarning)

---@param options any what is no table is ignored, such as the count that `gsub` also returns
---@return fun(warning: systole.PlanWarning)?
local function warn_of(options)
  if type(options) ~= "table" then
    return nil
  elseif options.warn ~= nil and type(options.warn) ~= "function" then
    errors.raise("usage", "the option 'warn' must be a function")
  end
  return options.warn
end

---@param plan systole.Plan
---@param place? integer as the core gives it
---@return systole.Place
local function locate(plan, place)
  return plan._origin and plan._origin.locate(place) or {}
end

---@param plan systole.Plan
---@param code string
---@param message string
---@param place? integer
---@return systole.PlanWarning
local function warning(plan, code, message, place)
  local made = errors.new("input", message, locate(plan, place)) --[[@as systole.PlanWarning]]
  made.code = code
  return made
end

---@param model systole.Model
---@param plan systole.Plan
---@param warn fun(warning: systole.PlanWarning)
local function compare_names(model, plan, warn)
  local names = plan._origin and plan._origin.names or {}
  for _, kind in ipairs { "domain", "problem" } do
    local given, own = names[kind], model[kind .. "_name"]
    if given and given.name:lower() ~= own:lower() then
      local message = ("the plan is for the %s '%s', not '%s'"):format(kind, given.name, own)
      warn(warning(plan, "other-model", message, given.position))
    end
  end
end

---Checks against `model.original`, and sets the cost of a valid plan.
---@param model systole.Model
---@param input systole.Plan|string|systole.Source
---@param options? systole.VerifyOptions
---@return systole.Plan|false plan false if it is invalid
---@return string? why which step fails, and why
function verify.plan(model, input, options)
  require("systole.model").expect(model, "the first argument of systole.verify")
  local warn, plan, fault = warn_of(options), input, nil
  if not plans.is(input) then
    plan, fault = parse_for(model.original, input --[[@as string]])
  end
  if not plan then
    return false, errors.text(fault)
  end
  ---@cast plan systole.Plan
  local verdict, detail, place, misordered, listed_at = plan._data:verify(model.original)
  if verdict == "undecided" then
    errors.raise("limit", "cannot tell whether the plan is valid: %s", detail)
  elseif verdict == "invalid" then
    return false, errors.describe(locate(plan, place), detail)
  end
  plan.cost = math.tointeger(detail) or detail
  if warn then
    compare_names(model.original, plan, warn)
    if misordered then
      warn(warning(plan, "subtask-order", misordered, listed_at))
    end
  end
  return plan
end

---This is `systole.verify`.
---@param model systole.Model
---@param input systole.Plan|string|systole.Source
---@param options? systole.VerifyOptions
---@return boolean valid
---@return string? why which step fails, and why
function verify.check(model, input, options)
  local plan, why = verify.plan(model, input, options)
  if plan then
    return true
  end
  return false, why
end

return verify
