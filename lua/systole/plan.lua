-- Plans. Their nodes stay in C until a script asks for them.
local errors = require "systole.errors"

local plans = {}

---@class systole.PlanNode
---@field id integer its number in the IPC format
---@field name string of the action or task
---@field args string[]
---@field method? string of a compound task
---@field children? systole.PlanNode[] of a compound task

---What one action changed. A fact is a list of its predicate and its arguments.
---@class systole.Changes
---@field added string[][]
---@field deleted string[][]

---Where a plan was read from.
---@class (private) systole.PlanOrigin
---@field locate fun(place?: integer): systole.Place makes sense of a place that the core gives
---@field names? table<"domain"|"problem", { name: string, position: integer }> as the text has them

---@alias systole.PlanFormat "ipc"|"hddl"|"actions"|"json"|"dot"|"html"

---`#plan` is its length, and `tostring(plan)` its IPC format.
---@class systole.Plan
---@field length integer the number of actions
---@field cost? number known once the plan has been found or verified
---@field optimal? boolean true if search proved that no plan costs less
---@field first_cost? number what it cost as search found it, before it was shortened
---@field still_shrinking? boolean it was getting cheaper fast when shortening ended
---@field stats? table<string, number> the counters of search, and its `seconds`
---@field model? systole.Model the original model of a plan that search found
---@field package _data userdata
---@field package _origin? systole.PlanOrigin
---@operator len: integer
local Plan = { __name = "systole.Plan" }
Plan.__index = Plan

---@type systole.PlanFormat[]
plans.FORMATS = { "ipc", "actions", "json", "dot", "html", "hddl" }

---@param data userdata a plan of the core
---@return systole.Plan
function plans.wrap(data)
  return setmetatable({ _data = data, length = #data }, Plan)
end

---@param value any
---@return boolean
function plans.is(value)
  return getmetatable(value) == Plan
end

function Plan:__len()
  return self.length
end

function Plan:__tostring()
  return self._data:print_ipc()
end

---The actions in the order of execution, hidden ones too.
---@return systole.PlanNode[]
function Plan:actions()
  return self._data:actions()
end

---The roots of the decomposition.
---@return systole.PlanNode[]
function Plan:tree()
  return self._data:tree()
end

---A plan with this decomposition, whose actions are its leaves from left to right. But if this
---plan's own actions run in another order, each leaf keeps the turn of the action with its id.
---@param roots systole.PlanNode[]
---@return systole.Plan
function Plan:with_tree(roots)
  if type(roots) ~= "table" then
    errors.raise("usage", "a tree is given as the list of its roots")
  end
  local turns = not self._data:is_sequential() and self:actions() or nil
  local plan = plans.wrap(require "systole.plan.rebuild"(roots, turns))
  plan.cost, plan.stats, plan.model = self.cost, self.stats, self.model
  return plan
end

---@param plan systole.Plan
---@param model? systole.Model
---@return systole.Model
local function model_of(plan, model)
  model = model or plan.model or errors.raise("usage", "a plan that was read needs a model")
  require("systole.model").expect(model, "what the plan is for")
  return model.original
end

---@param verdict string
---@param detail any why, unless the plan is valid
---@return any detail
local function expect_valid(verdict, detail)
  if verdict == "undecided" then
    errors.raise("limit", "cannot tell whether the plan is valid: %s", detail)
  elseif verdict ~= "valid" then
    errors.raise("usage", "the plan is invalid: %s", detail)
  end
  return detail
end

---What each action really changed.
---@param model? systole.Model needed if the plan was read
---@return systole.Changes[]
function Plan:changes(model)
  local verdict, why, changes = self._data:verify(model_of(self, model), true)
  expect_valid(verdict, why)
  return changes
end

---@param format systole.PlanFormat
---@param model? systole.Model needed if the plan was read
---@return string
function Plan:format(format, model)
  if format == "ipc" then
    if not (model and self._origin) then
      return tostring(self)
    end
    local verdict, sorted = self._data:print_derived(model_of(self, model), false)
    return verdict == "valid" and sorted or tostring(self)
  elseif format == "hddl" then
    return expect_valid(self._data:print_derived(model_of(self, model), true))
  elseif format == "actions" then
    return self._data:print_actions((model or self.model) and model_of(self, model))
  end
  for _, view in ipairs(plans.FORMATS) do
    if view == format then
      return require("systole.views." .. view)(self, model_of(self, model))
    end
  end
  return require("systole.unknown").raise_choice("plan format", format, plans.FORMATS)
end

return plans
