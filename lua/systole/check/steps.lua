-- The steps of progression, for the reference solver: what a partially ordered network can do next.
-- A step decomposes one ready item until it meets something that reads the state: an action, a
-- check, or a method's whole precondition. Other tasks may run between any two steps.

local Grounding = require "systole.check.grounding"
local Networks = require "systole.check.networks"

---It rewrites an item into `parts`, and goes on with `inner` in the item at position `at` of those.
---@class systole.check.Step: systole.check.Leaf
---@field network systole.check.Network what is left afterwards
---@field state systole.check.State
---@field parts? (systole.check.Item|systole.check.Leaf)[] items and marks; none in a whole network
---@field at? integer
---@field inner? systole.check.Step
---@field stalled? systole.check.Call the left-recursive call at which it stopped, having read nothing

---@class systole.check.Steps
---@field private grounding systole.check.Grounding
---@field private networks systole.check.Networks
---@field private known table<systole.check.Item, table<systole.check.State, systole.check.Step[]>>
local Steps = {}
Steps.__index = Steps

---@param grounding systole.check.Grounding
---@return systole.check.Steps
function Steps.new(grounding)
  local self = { grounding = grounding, networks = Networks.new(grounding), known = {} }
  return setmetatable(self, Steps)
end

-- Appends what is left of a method from `point` on. If that is only marks of methods, they take its
-- place at once, so that tail recursion does not make the network grow.
function Steps:with_rest(parts, point)
  local count, rest = #parts, point
  while rest.position <= #rest.body.steps do
    local step = rest.body.steps[rest.position]
    local moves = step.method and self.grounding:moves(rest)
    if not moves or moves[2] then
      parts = table.move(parts, 1, count, 1, {})
      parts[count + 1] = point
      break
    end
    parts[#parts + 1], rest = moves[1].leaf, Grounding.after(rest, moves[1])
  end
  return parts
end

-- The step that ends by leaving `parts`.
function Steps:leaving(parts, state)
  local step = { parts = parts, network = self.networks:of(parts), state = state, length = 0 }
  for _, part in ipairs(parts) do
    if part.actions then
      step.length, step.actions = step.length + 1, (step.actions or "") .. part.actions
    end
  end
  return step
end

---Appends the steps that pass what is left of a precondition, all in one state.
---@param point systole.check.Point
---@param state systole.check.State
---@param steps systole.check.Step[]
---@return systole.check.Step[] steps
function Steps:of_precondition(point, state, steps)
  if point.position > point.body.conjuncts then
    steps[#steps + 1] = self:leaving(self:with_rest({}, point), state)
    return steps
  end
  for _, move in ipairs(self.grounding:moves(point)) do
    self.grounding.world.spend()
    if self.grounding.world:holds(move.condition, move.binding, state) then
      self:of_precondition(Grounding.after(point, move), state, steps)
    end
  end
  return steps
end

---Appends the steps of each ready item.
---@param network systole.check.Network
---@param state systole.check.State
---@param steps systole.check.Step[]
---@param parts? (systole.check.Item|systole.check.Leaf)[] those that the network was made of
---@return systole.check.Step[] steps
function Steps:of_network(network, state, steps, parts)
  for _, at in ipairs(network.least < math.huge and network.ready or {}) do
    for _, inner in ipairs(self:of_item(network.items[at], state)) do
      self.grounding.world.spend()
      steps[#steps + 1] = {
        network = self.networks:replace(network, at, inner.network),
        state = inner.state,
        length = inner.length,
        actions = inner.actions,
        cost = inner.cost,
        stalled = inner.stalled,
        parts = parts,
        at = at,
        inner = inner,
      }
    end
  end
  return steps
end

function Steps:of_point(point, state, steps)
  local world, body = self.grounding.world, point.body
  if point.position <= body.conjuncts or point.position > #body.steps then
    return self:of_precondition(point, state, steps)
  end
  for _, move in ipairs(self.grounding:moves(point)) do
    world.spend()
    if move.call or move.calls then
      if not move.network then
        local calls = move.calls and { table.unpack(move.calls) } or { move.call }
        local unordered = move.calls and #calls
        move.parts = self:with_rest(calls, Grounding.after(point, move))
        move.network = self.networks:of(move.parts, unordered, body.ordering)
      end
      if move.network.items[1] then
        self:of_network(move.network, state, steps, move.parts)
      else
        steps[#steps + 1] = self:leaving(move.parts, state)
      end
    elseif move.leaf or world:holds(move.condition, move.binding, state) then
      local parts = self:with_rest({ move.leaf }, Grounding.after(point, move))
      steps[#steps + 1] = self:leaving(parts, state)
    end
  end
  return steps
end

function Steps:of_action(call, state)
  local after, marks, cost = self.grounding:execute(call, state)
  local step = after and self:leaving(marks, after)
  if step then
    step.cost = cost
  end
  return { step }
end

function Steps:of_task(call, state)
  -- A left-recursive call finds this, so each step unrolls the recursion once.
  local stalled = self:leaving({ call }, state)
  stalled.stalled, self.known[call][state] = call, { stalled }
  local steps = {}
  for _, point in ipairs(self.grounding:starts(call)) do
    self:of_point(point, state, steps)
  end
  for _, step in ipairs(steps) do
    if step.stalled ~= call then
      return steps
    end
  end
  return {} -- unrolling can wait for a state in which it leads somewhere
end

function Steps:of_item(item, state)
  local known = self.known[item] or {}
  self.known[item] = known
  if not known[state] then
    known[state] = item.body and self:of_point(item, state, {})
      or self.grounding.actions[item.name] and self:of_action(item, state)
      or self:of_task(item, state)
  end
  return known[state]
end

return Steps
