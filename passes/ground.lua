-- Replaces tasks, methods and actions by their instances, which have no parameters. It works down
-- from the initial network, and skips what types and rigid facts rule out. What does not fit the
-- limit stays lifted: the instances then call the original declarations.
local systole = require "systole"
local node = systole.node

-- Bindings that come to nothing and long methods take time too, so they use up some of the limit.
local WORK_PER_INSTANCE, PARTS_PER_INSTANCE = 200, 10

---@class (private) systole.Grounder
---@field ctx systole.Context
---@field room number for how many more instances
---@field instances table<string, systole.Instance|false> by call; false if it is impossible
---@field too_many table<systole.Owner, boolean> whether its instances once did not fit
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

---Visits the instances that extend `given`, or one copy with only `given` if they are too many.
---@param owner systole.Owner
---@param given systole.Bindings always of the same parameters for one owner
---@param visit fun(instance: systole.Owner, values: string[]) gets those of the other parameters
function Grounder:each_instance(owner, given, visit)
  local size = 1 + (#owner.precondition + #(owner.steps or {})) // PARTS_PER_INSTANCE
  local room, tuples, work = math.max(self.room, 0), nil, 0
  if not self.too_many[owner] then
    local most_work = room * WORK_PER_INSTANCE / 2 -- a failure leaves some room
    tuples, work =
      self.ctx:instances(owner, { given = given, limit = room / size, work_limit = most_work })
  end
  self.room, self.too_many[owner] = self.room - work / WORK_PER_INSTANCE, not tuples
  for _, tuple in ipairs(tuples or { {} }) do
    local bindings, values = node.copy(given), {}
    for i, object in ipairs(tuple) do
      local name = owner.parameters[i].name
      values[#values + 1] = not given[name] and object or nil
      bindings[name] = object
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
    grounder.instances, grounder.too_many, grounder.pending, grounder.methods = {}, {}, {}, {}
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
