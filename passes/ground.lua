-- Replaces tasks, methods and actions by their instances, which have no parameters. It works down
-- from the initial network, and skips what types and rigid facts rule out. What does not fit the
-- limit stays lifted: the instances then call the original declarations.
local systole = require "systole"
local node = systole.node

-- Bindings that come to nothing and long methods take time too, so they use up some of the limit.
local TRIES_PER_INSTANCE, PARTS_PER_INSTANCE = 20, 10

---@class (private) systole.Grounder
---@field ctx systole.Context
---@field room number for how many more instances
---@field instances table<string, systole.Instance|false> by call; false if it is impossible
---@field levels table<systole.Owner, systole.Level[]|false> false if it has too many instances
---@field pending systole.Instance[] in the order of their first call
---@field methods systole.Method[] new ones
local Grounder = {}
Grounder.__index = Grounder

---A call with objects as arguments.
---@class (private) systole.Instance
---@field name string of the task or action
---@field args string[]
---@field calls systole.Call[] that stand for it
---@field declared? string its own name, if there was room for it

---A parameter to bind, its candidates, and the literals that are ground once it is bound.
---@class (private) systole.Level
---@field name string
---@field range string[]
---@field tests systole.Formula[]

---The tests are the rigid atoms and equalities that the owner and its calls need.
---@param owner systole.Owner
---@param bound systole.Bindings only the keys matter
---@param ctx systole.Context
---@return systole.Level[] levels with one at 0 for the tests that are ground from the start
local function levels_of(owner, bound, ctx)
  local levels, depth_of = { [0] = { tests = {} } }, {}
  for _, name in ipairs(node.names(owner.parameters)) do
    if not bound[name] then
      table.insert(levels, { name = name, range = ctx:range(owner, name), tests = {} })
      depth_of[name] = #levels
    end
  end
  local formulas = node.extend({}, owner.precondition)
  for _, step in ipairs(owner.steps or {}) do
    node.extend(formulas, step.kind == "call" and ctx:needs_of(step) or step.condition or {})
  end
  for _, formula in ipairs(formulas) do
    if formula.kind == "equal" or ctx.rigid[formula.predicate] then
      local depth = 0
      for _, term in ipairs(formula.args) do
        depth = math.max(depth, depth_of[term] or 0)
      end
      table.insert(levels[depth].tests, formula)
    end
  end
  return levels
end

---@param tests systole.Formula[]
---@param bindings systole.Bindings
---@param facts systole.Facts
---@return boolean
local function all_hold(tests, bindings, facts)
  for _, test in ipairs(tests) do
    local args = node.substitute(test.args, bindings)
    local holds = test.kind == "equal" and args[1] == args[2]
      or test.kind == "atom" and facts:has(test.predicate, args)
    if holds ~= test.positive then
      return false
    end
  end
  return true
end

---Lists the values of the levels' parameters that pass all tests, without building any instance.
---@param levels systole.Level[]
---@param bindings systole.Bindings added to
---@param size number the room that one instance takes
---@return string[][]? tuples nil if their instances would not fit
function Grounder:solve(levels, bindings, size)
  local facts, tuples, values = self.ctx.model.facts, {}, {}
  local tries, most_tries = 0, self.room * TRIES_PER_INSTANCE / 2 -- a failure leaves some room
  local function descend(depth)
    tries = tries + 1
    if not all_hold(levels[depth].tests, bindings, facts) then
      return tries <= most_tries
    elseif depth == #levels then
      tuples[#tuples + 1] = node.extend({}, values)
      return #tuples * size <= self.room
    end
    for _, object in ipairs(levels[depth + 1].range) do
      bindings[levels[depth + 1].name], values[depth + 1] = object, object
      if not descend(depth + 1) then
        return false
      end
    end
    return tries <= most_tries
  end
  local fits = descend(0)
  self.room = self.room - tries / TRIES_PER_INSTANCE
  return fits and tuples or nil
end

---Visits the instances that extend `given`, or one copy with only `given` if they are too many.
---@param owner systole.Owner
---@param given systole.Bindings always of the same parameters for one owner
---@param visit fun(instance: systole.Owner, values: string[])
function Grounder:each_instance(owner, given, visit)
  if self.levels[owner] == nil then
    self.levels[owner] = levels_of(owner, given, self.ctx)
  end
  local size = 1 + (#owner.precondition + #(owner.steps or {})) // PARTS_PER_INSTANCE
  local tuples = self.levels[owner] and self:solve(self.levels[owner], node.copy(given), size)
  self.levels[owner] = tuples and self.levels[owner] or false
  for _, values in ipairs(tuples or { {} }) do
    local bindings = node.copy(given)
    for depth, object in ipairs(values) do
      bindings[self.levels[owner][depth].name] = object
    end
    local instance = self.ctx:specialise(owner, bindings)
    self.room = self.room - size
    if instance then
      visit(instance, values)
    end
  end
end

---@param name string
---@param args string[]
---@return string
function Grounder:fresh(name, args)
  return self.ctx:fresh(table.concat(node.extend({ name }, args), "_"))
end

---@param call systole.Call with objects as arguments
---@return systole.Instance|false instance false if the call is impossible
function Grounder:instance_of(call)
  local ctx, key = self.ctx, call.name .. "\0" .. table.concat(call.args, "\0")
  if self.instances[key] == nil then
    local action = ctx.actions[call.name]
    local bindings, types = ctx:match((action or ctx.tasks[call.name]).parameters, call.args)
    local possible = ctx:simplify(types)
      and (not action or ctx:simplify(node.substitute(action.precondition, bindings)))
    self.instances[key] = possible and { name = call.name, args = call.args, calls = {} } or false
    self.pending[#self.pending + 1] = self.instances[key] or nil
  end
  return self.instances[key]
end

---Adds the instances of a method, or of the network, as methods of the task `name`.
---@param owner systole.Method|systole.Network
---@param bindings systole.Bindings
---@param name string
---@param args string[] of the task
function Grounder:add_methods(owner, bindings, name, args)
  self:each_instance(owner, bindings, function(method, values)
    for _, step in ipairs(method.steps) do
      if step.kind == "call" and not node.variables(step)[1] then
        local instance = self:instance_of(step)
        if not instance then
          return
        end
        table.insert(instance.calls, step)
      end
    end
    method.name = self:fresh(owner.name or name, node.extend(node.copy(args), values))
    method.task = { name = name }
    table.insert(self.methods, method)
  end)
end

---Declares an instance of an action, or one of a task with its methods.
---@param instance systole.Instance
function Grounder:declare(instance)
  local ctx, name = self.ctx, self:fresh(instance.name, instance.args)
  local action = ctx.actions[instance.name]
  if action then
    action = ctx:specialise(action, (ctx:match(action.parameters, instance.args)))
    action.name = name
    table.insert(ctx.model.actions, action)
  else
    table.insert(ctx.model.tasks, { name = name })
  end
  self.room, instance.declared = self.room - 1, name
  for _, method in ipairs(ctx.methods_of[instance.name] or {}) do
    local bindings = node.unify(method.task.args, instance.args)
    if bindings then
      self:add_methods(method, bindings, name, instance.args)
    end
  end
end

---Each way to bind the network's parameters becomes a method of one helper task.
---@param model systole.Model
function Grounder:ground_hierarchy(model)
  local root = self.ctx:fresh "root"
  table.insert(model.tasks, { name = root })
  self:add_methods(model.network, {}, root, {})
  for _, instance in ipairs(self.pending) do
    if self.room >= 1 then
      self:declare(instance)
    end
  end
  for _, instance in ipairs(self.pending) do
    for _, call in ipairs(instance.declared and instance.calls or {}) do
      call.name, call.args = instance.declared, {}
    end
  end
  node.extend(model.methods, self.methods)
  model.network = { steps = { node.call(root, {}) } }
  self.ctx:remove_unreachable()
end

---@param model systole.Model
function Grounder:ground_actions(model)
  local actions = {}
  for _, action in ipairs(model.actions) do
    self:each_instance(action, {}, function(instance, values)
      instance.name = values[1] and self:fresh(action.name, values) or action.name
      table.insert(actions, instance)
    end)
  end
  model.actions, model.tasks, model.methods = actions, {}, {}
end

---@param model systole.Model
---@return boolean
local function has_parameters(model)
  for _, list in ipairs { model.tasks, model.actions, model.methods, { model.network } } do
    for _, declaration in ipairs(list) do
      if declaration.parameters[1] then
        return true
      end
    end
  end
  return false
end

return systole.pass "ground" {
  description = "replace tasks, methods and actions by their instances, as far as these fit",
  supports = { "conditional-costs", "undefined-costs" },
  options = {
    limit = { default = 5000, min = 0, description = "past this many instances, leave the rest" },
  },
  run = function(model, ctx)
    local grounder = setmetatable({ ctx = ctx, room = ctx.options.limit }, Grounder)
    grounder.instances, grounder.levels, grounder.pending, grounder.methods = {}, {}, {}, {}
    if not has_parameters(model) then
      return
    elseif model.classical then
      grounder:ground_actions(model)
    else
      grounder:ground_hierarchy(model)
    end
    for _, field in ipairs { "tasks", "actions", "methods" } do
      for _, declaration in ipairs(model[field]) do
        ctx:count((declaration.parameters or {})[1] and "lifted" or field)
      end
    end
  end,
}
