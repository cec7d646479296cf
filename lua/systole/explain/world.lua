-- The facts that may hold and those that must, and questions about them. It starts as one state,
-- and `allow` widens it. See csrc/explain/relaxed_world.h.
local Subject = require "systole.explain.subject"
local core = require "systole.core"
local terms = require "systole.node.terms"

---How a state differs from the initial one: the literals that have become true, oldest first.
---@alias systole.explain.History systole.explain.Change[]

---@class systole.explain.Change
---@field predicate string
---@field args string[]
---@field positive boolean
---@field by? systole.PlanNode the action that did it, if that is known

---@class systole.explain.World
---@field subject systole.explain.Subject
---@field effort systole.explain.Effort pays for each question
---@field history systole.explain.History of the state that it started as
---@field lenient? boolean if set, a literal counts as true once any effect has its predicate and sign
---@field private core any
---@field private effects table<systole.Effect, integer>
local World = {}
World.__index = World

local QUESTION_COST, CALL_COST, ROW_COST = 150, 10, 10
local TRUE = { kind = "and", parts = {} }
local NONE = {}

---@param subject systole.explain.Subject
---@param effort systole.explain.Effort
---@param history? systole.explain.History
---@return systole.explain.World
function World.new(subject, effort, history)
  local self = { subject = subject, effort = effort, history = history or {}, effects = {} }
  self.core = core.relaxed_world(subject.model)
  for _, change in ipairs(self.history) do
    self.core:force(change)
  end
  return setmetatable(self, World)
end

---@param subject systole.explain.Subject
---@param condition systole.Condition
---@return systole.Condition
local function without_fluents(subject, condition)
  local kept = {}
  for i, formula in ipairs(condition) do
    kept[i] = subject:suppliers_of(formula)[1] and TRUE or formula
    if formula.parts then
      local parts = without_fluents(subject, formula.parts)
      kept[i] = { kind = formula.kind, variables = formula.variables, parts = parts }
    end
  end
  return kept
end

---Prepares the question "for which values of `args` may `condition` hold?".
---@param types systole.explain.Types
---@param condition systole.Condition
---@param args? systole.Term[]
---@param predicate? string of which the answers are facts
---@return integer question
function World:question(types, condition, args, predicate)
  self.effort:spend(QUESTION_COST * (1 + #condition))
  local parameters = {}
  for i, name in ipairs((terms.variables { { args = args, parts = condition } })) do
    parameters[i] = { name = name, type = types[name] }
  end
  condition = self.lenient and without_fluents(self.subject, condition) or condition
  return self.core:question {
    parameters = parameters,
    condition = condition,
    args = args,
    predicate = predicate,
  }
end

---@param question integer
---@param binding systole.explain.Binding
---@return string[][] rows perhaps with repeats
function World:answers(question, binding)
  local effort = self.effort
  effort:spend(CALL_COST)
  local work, rows = self.core:answers(question, binding, effort.left, effort.left // ROW_COST)
  effort:spend(rows and work + #rows * ROW_COST or effort.left)
  return rows
end

---Whether some values of the open variables may make a condition true.
---@param types systole.explain.Types
---@param condition systole.Condition
---@param binding systole.explain.Binding
---@return boolean
function World:may_hold(types, condition, binding)
  return self:answers(self:question(types, condition), binding)[1] ~= nil
end

---@param action systole.Action
---@param effect systole.Effect
---@return integer? question for the atoms that it changes; none if it ranges over no object
function World:effect_question(action, effect)
  local subject = self.subject
  if not self.effects[effect] and not subject:find_empty(effect.variables) then
    local condition = Subject.conjoin(subject:needs(action), effect.condition)
    self.effects[effect] =
      self:question(subject:types_of(action), condition, effect.args, effect.predicate)
  end
  return self.effects[effect]
end

---Lets an effect happen for all values of the open variables for which it may.
---@param action systole.Action
---@param effect systole.Effect
---@param binding systole.explain.Binding
---@return boolean is_news
function World:allow(action, effect, binding)
  local question = self:effect_question(action, effect)
  if not question then
    return false
  end
  self.effort:spend(CALL_COST)
  local work, is_news = self.core:allow(question, binding, self.effort.left, effect.positive)
  self.effort:spend(work)
  return is_news
end

---@param self systole.explain.World that is one state
---@param call systole.PlanNode an action, which must be applicable
---@return systole.explain.Change[] changes the deletions first
local function changes_of(self, call)
  local action, changes = self.subject.actions[call.name], {}
  local binding = Subject.extended({}, require("systole.node").names(action.parameters), call.args)
  for _, positive in ipairs { false, true } do
    for _, effect in ipairs(action.effects) do
      local question = effect.positive == positive and self:effect_question(action, effect)
      for _, args in ipairs(question and self:answers(question, binding) or NONE) do
        changes[#changes + 1] =
          { predicate = effect.predicate, args = args, positive = positive, by = call }
      end
    end
  end
  return changes
end

---@param change systole.explain.Change
---@return string key the same for an atom and its negation
function World.key(change)
  return change.predicate .. " " .. table.concat(change.args, " ")
end

---Runs actions from a state.
---@param subject systole.explain.Subject
---@param effort systole.explain.Effort
---@param history systole.explain.History
---@param calls systole.PlanNode[]
---@return systole.explain.History history of the state after them
function World.replay(subject, effort, history, calls)
  local self, log, latest = World.new(subject, effort, history), Subject.conjoin(history), {}
  for _, change in ipairs(history) do
    latest[World.key(change)] = change
  end
  for _, call in ipairs(calls) do
    local changes, last = changes_of(self, call), {}
    for _, change in ipairs(changes) do
      last[World.key(change)] = change
    end
    for _, change in ipairs(changes) do
      local key = World.key(change)
      local was = latest[key] and latest[key].positive
      if was == nil then
        was = subject.fields.facts:has(change.predicate, change.args)
      end
      if last[key] == change and was ~= change.positive then
        self.core:force(change)
        log[#log + 1], latest[key] = change, change
      end
    end
  end
  local current = {}
  for _, change in ipairs(log) do
    current[#current + 1] = latest[World.key(change)] == change and change or nil
  end
  return current
end

return World
