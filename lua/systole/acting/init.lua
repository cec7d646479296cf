-- `systole.follow`: carrying out a plan in a world that may change meanwhile.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"
local outlooks = require "systole.acting.outlook"
local plans = require "systole.plan"

---A task or action that is still to be done, or a task that is under way.
---@class systole.RemainingTask: systole.PlanNode
---@field within? systole.RemainingTask the task under way of whose method it is a subtask

---@class systole.Execution
---@field plan systole.Plan the one that is being followed; read-only
---@field done integer how many of its actions are done; read-only
---@field facts systole.Facts the current state, which may be edited or replaced
---@field package _outlook systole.Outlook from some time ago
---@field package _since integer the actions done since then
---@field package _seen systole.Facts the store when it last agreed with the outlook
---@field package _version integer that store's at the time
local Execution = { __name = "systole.Execution" }
Execution.__index = Execution

---By plan, its outlook before any action. That of a repaired plan knows the tasks under way.
---@type table<systole.Plan, systole.Outlook>
local starts = setmetatable({}, { __mode = "k" })

---@param self systole.Execution
---@param outlook systole.Outlook
---@param since integer
local function agree(self, outlook, since)
  self._outlook, self._since = outlook, since
  self._seen, self._version = self.facts, core.facts_version(self.facts)
end

---@param self systole.Execution
---@return boolean
local function is_disturbed(self)
  return not rawequal(self.facts, self._seen) or core.facts_version(self.facts) ~= self._version
end

---@param self systole.Execution
---@return systole.Outlook outlook from now
local function look_ahead(self)
  local outlook = self._outlook
  if self._since > 0 or is_disturbed(self) then
    local course = outlooks.course_after(outlook, self._since)
    agree(self, outlooks.new(outlook.setting, course, self.facts), 0)
    outlooks.discard(outlook)
  end
  return self._outlook
end

---@param self systole.Execution
---@param given any
---@return integer count
local function checked_count(self, given)
  local left, count = #self.plan - self.done, type(given) == "number" and math.tointeger(given)
  if not count or count < 0 or count > left then
    errors.raise("usage", "expected a number of actions from 0 to the %d that are left", left)
  end
  return count --[[@as integer]]
end

---The action that is due, if any is left.
---@return systole.PlanNode?
function Execution:next()
  local course = self._outlook.course
  local node = course:action(self._since)
  return node and (course:node(node))
end

---Takes the next actions as done, and applies their effects to `facts`.
---@param count? integer 1 if left out
---@return systole.Execution self
function Execution:advance(count)
  count = checked_count(self, count == nil and 1 or count)
  local outlook = is_disturbed(self) and look_ahead(self) or self._outlook
  local since = self._since + count
  if since > outlook.possible then
    errors.raise("usage", "the plan cannot be followed that far: %s", outlook.why)
  end
  outlook.trial:apply(self.facts, self._since, since)
  self.done = self.done + count
  agree(self, outlook, since)
  return self
end

---Whether the rest of the plan works from the current state.
---@return boolean works
---@return string? why what fails first
function Execution:check()
  if self._outlook.verdict == "valid" and not is_disturbed(self) then
    return true
  end
  local outlook = look_ahead(self)
  return outlook.verdict == "valid", outlook.why
end

---The remaining task network: the rest of each method under way, and of the initial network.
---@return systole.RemainingTask[] tasks in an order in which they can be done
function Execution:tasks()
  local course <close> = outlooks.course_after(self._outlook, self._since)
  local tasks, met = {}, {}
  for i, node in ipairs((course:tasks {})) do
    local task, parent = course:node(node)
    tasks[i] = task
    while parent > 0 and not task.within do
      local known = met[parent]
      if known then
        task.within = known
      else
        local above, grandparent = course:node(parent)
        task.within, met[parent], task, parent = above, above, above, grandparent
      end
    end
  end
  return tasks
end

---The remaining problem: the current state, the remaining task network, and the goal.
---@return systole.Model
function Execution:model()
  return outlooks.model(look_ahead(self))
end

---Makes the rest work, and goes on with the result. A failure changes nothing.
---@param options? systole.RepairOptions
---@return systole.Plan? plan of the remaining problem, verified
---@return string? why
---@return systole.Outcome?
---@return table<string, number>? stats
function Execution:repair(options)
  local outlook, account = require "systole.acting.repair"(look_ahead(self), self.facts, options)
  if not outlook then
    return nil, account.stop.why, account.stop.outcome, account.stats
  end
  local plan = plans.wrap(outlook.plan)
  plan.model = outlooks.model(outlook)
  plan.cost = math.tointeger(outlook.cost) or outlook.cost
  plan.stats, plan.replanned = account.stats, account.replanned
  local broken = self._outlook
  starts[plan], outlook.is_shared, self.plan, self.done = outlook, true, plan, 0
  agree(self, outlook, 0)
  outlooks.discard(broken)
  return plan
end

---@return systole.Execution copy which goes its own way from here
function Execution:copy()
  local outlook = is_disturbed(self) and look_ahead(self) or self._outlook
  local copy = setmetatable({ plan = self.plan, done = self.done }, Execution)
  copy.facts, outlook.is_shared = self.facts:copy(), true
  agree(copy, outlook, self._since)
  return copy
end

---@param plan systole.Plan
---@param model? systole.Model
---@return systole.Outlook
local function start(plan, model)
  model = model or errors.raise("usage", "a plan that was read needs the option 'model'")
  models.expect(model, "the option 'model' of systole.follow")
  local original = model.original:copy()
  local setting = { model = original, ir = original:ir() }
  local course = outlooks.need_valid("usage", core.course(setting.ir, plan._data))
  return outlooks.new(setting, course, core.export(setting.ir, "facts"))
end

---@class systole.FollowOptions
---@field done? integer how many of the plan's actions are done already
---@field model? systole.Model needed if the plan was read

---This is `systole.follow`.
---@param plan systole.Plan
---@param options? systole.FollowOptions
---@return systole.Execution
return function(plan, options)
  if not plans.is(plan) then
    errors.raise("usage", "expected a plan as the first argument of systole.follow, not %s",
      require("systole.unknown").kind_of(plan))
  end
  options = require "systole.fields"(options, { done = "integer", model = "any" }, "systole.follow")
  local is_own = options.model == nil or rawequal(options.model, plan.model)
  local outlook = is_own and starts[plan] or start(plan, options.model or plan.model)
  starts[plan], outlook.is_shared = is_own and outlook or starts[plan], true
  local execution = setmetatable({ plan = plan, done = 0 }, Execution)
  execution.done = checked_count(execution, options.done or 0)
  execution.facts = outlook.trial:state(execution.done)
  agree(execution, outlook, execution.done)
  return execution
end
