-- The analyses that the C passes use, by names. Each is computed when it is first read.
local core = require "systole.core"
local errors = require "systole.errors"
local index = require "systole.index"
local metatables = require("systole.node.kinds").metatables
local models = require "systole.model"

local analyses = {}

---Describes a model as it was when the analysis was made.
---@class systole.Analysis
---@field rigid table<string, boolean> by predicate: no effect names it
---@field refinable boolean the initial network has a finite refinement
---@field reachable table<string, boolean> by task or action: it is part of such a refinement
---@field reachable_methods table<string, boolean> the same by method
---@field recursive table<string, boolean> by task: it can reach itself
---@field component table<string, integer> by task: shared by those that reach each other
---@field interleaved table<string, boolean> by method: other actions may run between its steps
---@field needs table<string, systole.Condition> by task or action: literals that must hold first
---@field effects table<string, systole.Effect[]> by task or action: what it may change
---@field package _ir userdata
---@field package _core any
---@field package _reads? systole.Reads of the pass that has the model
---@field package _instances systole.Instances
---@field package _callees table<string, systole.Action|systole.Signature>
local Analysis = {}

-- Each of these sets the field that it is named after.
local compute = {}

function compute:rigid()
  self.rigid = core.rigid(self._ir)
end

function compute:reachable()
  self.reachable, self.reachable_methods, self.refinable = core.reach(self._ir)
end
compute.reachable_methods, compute.refinable = compute.reachable, compute.reachable

function compute:recursive()
  self.recursive, self.component = core.recursion(self._ir)
end
compute.component = compute.recursive

function compute:interleaved()
  self.interleaved = core.interleaved(self._ir)
end

function compute:needs()
  local needs = core.needs(self._ir)
  for _, action in ipairs(core.export(self._ir, "actions")) do
    local literals = setmetatable({}, metatables.condition)
    for _, formula in ipairs(action.precondition) do
      literals[#literals + 1] = formula.args and formula or nil
    end
    needs[action.name] = literals
  end
  self.needs = needs
end

function compute:_core()
  self._core = core.analysis(self._ir)
end

function compute:_instances()
  self._instances = require("systole.grounding").instances(self._ir)
end

function compute:_callees()
  self._callees = index.by_name(core.export(self._ir, "actions"), core.export(self._ir, "tasks"))
end

---What a callee may do if its changes are too many to list.
---@param analysis systole.Analysis
---@return table[]
local function all_changes(analysis)
  local changes = {}
  for _, predicate in ipairs(core.export(analysis._ir, "predicates")) do
    for _, positive in ipairs(analysis.rigid[predicate.name] and {} or { true, false }) do
      local change = { predicate = predicate.name, positive = positive }
      for i in ipairs(predicate.parameters) do
        change[i] = { "object" }
      end
      changes[#changes + 1] = change
    end
  end
  return changes
end

---@param change table from the core: a slot is a term, or a list of the type that it ranges over
---@param stem string no parameter's name starts with it
---@return systole.Effect
local function as_effect(change, stem)
  local args, variables = {}, {}
  for i, slot in ipairs(change) do
    args[i] = type(slot) == "string" and slot or stem .. i
    if args[i] ~= slot then
      local variable = { name = args[i], type = slot[1] }
      variables[#variables + 1] = setmetatable(variable, metatables.parameter)
    end
  end
  local effect = { predicate = change.predicate, positive = change.positive, args = args }
  effect.variables, effect.condition = variables, setmetatable({}, metatables.condition)
  return setmetatable(effect, metatables.effect)
end

---@param parameters systole.Parameter[]
---@return string
local function unused_stem(parameters)
  local stem = "?any"
  for _, parameter in ipairs(parameters) do
    while parameter.name:lower():sub(1, #stem) == stem do
      stem = stem .. "-"
    end
  end
  return stem
end

function compute:effects()
  local effects = {}
  for name, callee in pairs(self._callees) do
    local stem = unused_stem(callee.parameters)
    effects[name] = self._core:changes(name) or all_changes(self)
    for i, change in ipairs(effects[name]) do
      effects[name][i] = as_effect(change, stem)
    end
  end
  self.effects = effects
end

local metatable = { __name = "systole.Analysis" }

function metatable:__index(key)
  if compute[key] then
    compute[key](self)
    return rawget(self, key)
  end
  return Analysis[key]
end

---@param model systole.Model
---@return systole.Analysis
function analyses.new(model)
  models.expect(model, "the argument of systole.analyse")
  local ir, reads = models.ir_to_analyse(model), model._state.reads
  return setmetatable({ _ir = ir, _reads = reads }, metatable)
end

---@param node any
---@param what string
local function expect_node(node, what)
  if type(node) ~= "table" then
    errors.raise("usage", "expected %s, not a %s", what, type(node))
  end
end

---The literals that must hold just before a call, with the call's arguments.
---@param call systole.Call
---@return systole.Condition
function Analysis:needs_of(call)
  expect_node(call, "a call")
  local callee = self._callees[call.name]
  if not callee then
    require("systole.unknown").raise("task or action", call.name, self._callees)
  end
  local values = {}
  for i, parameter in ipairs(callee.parameters) do
    values[parameter.name] = call.args[i]
  end
  return require("systole.node").substitute(self.needs[call.name], values)
end

---@param analysis systole.Analysis
---@param method systole.Method|systole.Network
---@param call systole.Call
---@param literal systole.Formula
---@return boolean may
---@return boolean must
local function achieves(analysis, method, call, literal)
  expect_node(method, "a method or the network")
  expect_node(call, "a call")
  expect_node(literal, "a literal")
  if literal.parts then
    errors.raise("usage", "expected a literal, not an '%s'", literal.kind)
  elseif literal.kind ~= "atom" then
    return false, false
  end
  local predicate, args, positive = literal.predicate, literal.args or {}, literal.positive
  return analysis._core:achieves(method.name, call.name, call.args or {}, predicate, args, positive)
end

---Whether a call may turn a literal from false to true, judged by arguments and types.
---@param method systole.Method|systole.Network whose variables the other two use
---@param call systole.Call
---@param literal systole.Formula
---@return boolean
function Analysis:may_achieve(method, call, literal)
  return (achieves(self, method, call, literal))
end

---Whether a call may turn a literal from true to false.
---@param method systole.Method|systole.Network whose variables the other two use
---@param call systole.Call
---@param literal systole.Formula
---@return boolean
function Analysis:may_destroy(method, call, literal)
  expect_node(literal, "a literal")
  local negation = { kind = literal.kind, parts = literal.parts, positive = not literal.positive }
  negation.predicate, negation.args = literal.predicate, literal.args
  return (achieves(self, method, call, negation))
end

---Whether a literal is sure to hold after a call. Only actions promise that.
---@param method systole.Method|systole.Network whose variables the other two use
---@param call systole.Call
---@param literal systole.Formula
---@return boolean
function Analysis:must_achieve(method, call, literal)
  return (select(2, achieves(self, method, call, literal)))
end

---The objects that a parameter can be in a plan: those of its type that fit the rigid atoms of the
---precondition, and the parameters of all that it is passed to.
---@param owner systole.Action|systole.Method|systole.Network
---@param parameter string
---@return string[]
function Analysis:range(owner, parameter)
  expect_node(owner, "an action, a method or the network")
  return self._core:range(owner.name, parameter, owner.steps == nil)
end

---The lists of arguments for the owner's parameters that types and rigid facts allow.
---@param owner systole.Action|systole.Method|systole.Network
---@param options? { given?: systole.Bindings, limit?: number, work_limit?: number }
---@return string[][]? instances nil if a limit was reached
---@return integer work
function Analysis:instances(owner, options)
  expect_node(owner, "an action, a method or the network")
  return self._instances:of(owner, options)
end

---The facts, actions, tasks and methods that can be reached if nothing is deleted.
---@param options? { work_limit?: number }
---@return systole.Grounding? graph nil if the limit was reached
function Analysis:grounding(options)
  if self._reads then
    self._reads.all = true
  end
  return require("systole.grounding").graph(self._ir, options)
end

return analyses
