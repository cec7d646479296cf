-- Turns a model into ground calls and steps for the reference solver, lazily. A method's variable
-- gets its values at the first step that mentions it, so that long methods stay affordable.

local World = require "systole.check.world"

---A task or an action with objects for arguments.
---@class systole.check.Call
---@field name string
---@field args string[]
---@field starts? systole.check.Point[] of a task
---@field marks? systole.check.Leaf[] of an action

---A place in a method, with values for the variables that matter from there on.
---@class systole.check.Point
---@field body systole.check.Body
---@field position integer
---@field binding systole.check.Binding
---@field moves? systole.check.Move[]

---One way to ground the step at a point. It has a `condition`, a `call`, `calls` or a `leaf`.
---@class systole.check.Move
---@field binding systole.check.Binding
---@field condition? systole.Condition
---@field call? systole.check.Call
---@field calls? systole.check.Call[] those of a partial order, which are one step
---@field leaf? systole.check.Leaf
---@field after? systole.check.Point

---@class systole.check.Body
---@field steps systole.Step[] the precondition's conjuncts as checks, then the method's steps
---@field conjuncts integer how many of the steps are the precondition
---@field ordering? [integer, integer][]
---@field first_used systole.Parameter[][] by position
---@field last_use table<string, integer> by variable
---@field parameters systole.Parameter[]
---@field points table<string, systole.check.Point>

---@class systole.check.Grounding
---@field world systole.check.World
---@field actions table<string, systole.Action>
---@field private tasks table<string, systole.Signature>
---@field methods table<string, systole.Method[]> by task
---@field private has_costs? boolean
---@field private shown table<string, string> the name that plans show for a renamed object
---@field private calls table<string, systole.check.Call>
---@field private bodies table<systole.Network, systole.check.Body|false>
local Grounding = {}
Grounding.__index = Grounding

local NOTHING = {}

---@param model systole.ModelFields
---@param methods systole.Method[]
---@param world systole.check.World
---@return systole.check.Grounding
function Grounding.new(model, methods, world)
  local self = { world = world, actions = {}, tasks = {}, methods = {}, shown = {} }
  self.calls, self.bodies, self.has_costs = {}, {}, model.has_costs
  for _, action in ipairs(model.actions) do
    self.actions[action.name] = action
  end
  for _, task in ipairs(model.tasks) do
    self.tasks[task.name] = task
  end
  for _, method in ipairs(methods) do
    self.methods[method.task.name] = self.methods[method.task.name] or {}
    table.insert(self.methods[method.task.name], method)
  end
  for _, object in ipairs(model.objects) do
    self.shown[object.name] = object.original
  end
  return setmetatable(self, Grounding)
end

local function each_term(node, visit)
  for _, term in ipairs(node.args or NOTHING) do
    visit(term)
  end
  for _, part in ipairs(node.condition or node.parts or NOTHING) do
    each_term(part, visit)
  end
end

---@param network systole.Network
---@param head systole.Term[]
---@return systole.check.Body|false body false if a variable has no possible value
function Grounding:body(network, head)
  local unbound = {}
  for _, parameter in ipairs(network.parameters) do
    if #self.world.members[parameter.type] == 0 then
      return false
    end
    unbound[parameter.name] = parameter
  end
  for _, term in ipairs(head) do
    unbound[term] = nil
  end
  local steps, first_used, last_use = {}, {}, {}
  for i, formula in ipairs(network.precondition) do
    steps[i] = { kind = "check", condition = { formula } }
  end
  local fork = network.ordering and { kind = "fork", parts = {} }
  steps[#steps + 1] = fork
  for _, step in ipairs(network.steps) do
    table.insert(fork and step.kind == "call" and fork.parts or steps, step)
  end
  for position, step in ipairs(steps) do
    local fresh = {}
    each_term(step, function(term)
      fresh[#fresh + 1], unbound[term], last_use[term] = unbound[term], nil, position
    end)
    first_used[position] = fresh
  end
  return {
    steps = steps,
    conjuncts = #network.precondition,
    ordering = network.ordering,
    first_used = first_used,
    last_use = last_use,
    parameters = network.parameters,
    points = {},
  }
end

local function point_at(body, position, binding)
  local name, live = position .. ":", {}
  for _, parameter in ipairs(body.parameters) do
    local object = binding[parameter.name]
    if object and (body.last_use[parameter.name] or 0) >= position then
      name, live[parameter.name] = name .. " " .. object, object
    end
  end
  body.points[name] = body.points[name] or { body = body, position = position, binding = live }
  return body.points[name]
end

---Binds the variables among `terms` to `args`, if the objects and the types agree.
---@param terms systole.Term[]? by default, the parameters in order
---@param parameters systole.Parameter[]
---@param args string[]
---@return systole.check.Binding?
function Grounding:match(terms, parameters, args)
  local binding, is_a = {}, self.world.is_a
  for i, object in ipairs(args) do
    local term = terms and terms[i] or parameters[i].name
    if not is_a[term] and not binding[term] then
      binding[term] = object
    elseif (binding[term] or term) ~= object then
      return nil
    end
  end
  for _, parameter in ipairs(parameters) do
    local object = binding[parameter.name]
    if object and not is_a[object][parameter.type] then
      return nil
    end
  end
  return binding
end

---Where a method or the initial network begins, if it applies to `args`.
---@param network systole.Network|systole.Method
---@param args string[]
---@return systole.check.Point?
function Grounding:start(network, args)
  local head = network.task and network.task.args or NOTHING
  local binding = self:match(head, network.parameters, args)
  if binding and self.bodies[network] == nil then
    self.bodies[network] = self:body(network, head)
  end
  return binding and self.bodies[network] and point_at(self.bodies[network], 1, binding) or nil
end

---Where the methods that apply to a call of a compound task begin.
---@param call systole.check.Call
---@return systole.check.Point[]
function Grounding:starts(call)
  if call.starts then
    return call.starts
  end
  local starts, task = {}, self.tasks[call.name]
  if not task or self:match(nil, task.parameters, call.args) then
    for _, method in ipairs(self.methods[call.name] or NOTHING) do
      starts[#starts + 1] = self:start(method, call.args)
    end
  end
  call.starts = starts
  return starts
end

---@param mark systole.Mark
---@param binding systole.check.Binding
---@return systole.check.Leaf
function Grounding:leaf(mark, binding)
  local text = mark.task
  for _, term in ipairs(mark.args) do
    local object = binding[term] or term
    text = text .. " " .. (self.shown[object] or object)
  end
  local leaf = { text = text, method = mark.method, children = mark.children, length = 0 }
  if not mark.method then
    leaf.length, leaf.actions = 1, text .. "\n"
  end
  return leaf
end

---Applies the call of an action.
---@param call systole.check.Call
---@param state systole.check.State
---@return systole.check.State? after nil if the action is inapplicable
---@return systole.check.Leaf[]? marks
---@return number? cost if the model has costs
function Grounding:execute(call, state)
  local world, action = self.world, self.actions[call.name]
  local binding = self:match(nil, action.parameters, call.args)
  if not (binding and world:holds(action.precondition, binding, state)) then
    return nil
  end
  local cost = self.has_costs and world:cost(action.cost, binding, state) or nil
  if self.has_costs and not cost then
    return nil
  end
  if not call.marks then
    call.marks = {}
    for i, mark in ipairs(action.marks) do
      call.marks[i] = self:leaf(mark, binding)
    end
  end
  return world:apply(action.effects, binding, state), call.marks, cost
end

---@param step systole.Call
---@param binding systole.check.Binding
---@return systole.check.Call
function Grounding:call(step, binding)
  local name = World.key(step.name, step.args, binding)
  if not self.calls[name] then
    local args = {}
    for i, term in ipairs(step.args) do
      args[i] = binding[term] or term
    end
    self.calls[name] = { name = step.name, args = args }
  end
  return self.calls[name]
end

---Every way to ground the step at a point.
---@param point systole.check.Point
---@return systole.check.Move[]
function Grounding:moves(point)
  if point.moves then
    return point.moves
  end
  local step, moves = point.body.steps[point.position], {}
  local fresh = point.body.first_used[point.position]
  self.world:any(fresh, point.binding, function()
    local binding = point.binding
    if fresh[1] then
      binding = {}
      for variable, object in pairs(point.binding) do
        binding[variable] = object
      end
    end
    local calls = step.kind == "fork" and {} or nil
    for i, call in ipairs(calls and step.parts or NOTHING) do
      calls[i] = self:call(call, binding)
    end
    moves[#moves + 1] = {
      calls = calls,
      binding = binding,
      condition = step.condition,
      call = step.kind == "call" and self:call(step, binding) or nil,
      leaf = step.kind == "mark" and self:leaf(step, binding) or nil,
    }
  end)
  point.moves = moves
  return moves
end

---@param point systole.check.Point
---@param move systole.check.Move
---@return systole.check.Point
function Grounding.after(point, move)
  move.after = move.after or point_at(point.body, point.position + 1, move.binding)
  return move.after
end

return Grounding
