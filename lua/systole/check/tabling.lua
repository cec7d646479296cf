-- The reference solver for total orders. It solves each pair of a ground call and a state once, and
-- hands every end state to every caller, so it is complete and ends under any recursion.

local Grounding = require "systole.check.grounding"
local forest = require "systole.check.forest"

---A call in a state.
---@class systole.check.Entry
---@field ends systole.check.State[]
---@field derivations table<systole.check.State, systole.check.Node> by end state
---@field callers { entry: systole.check.Entry, point: systole.check.Point, node: table }[]
---@field visited table<systole.check.Point, table<systole.check.State, systole.check.Node>>

---@class systole.check.Solver
---@field world systole.check.World
---@field grounding systole.check.Grounding
---@field entries table<systole.check.Call, table<systole.check.State, systole.check.Entry>>
---@field agenda [systole.check.Entry, systole.check.Point, systole.check.State, table][]
local Solver = {}
Solver.__index = Solver

local function new_entry()
  return { ends = {}, derivations = {}, callers = {}, visited = {} }
end

-- Notes that `left` and then `right` lead to a point in a state, and schedules it if that is new.
function Solver:reach(entry, point, state, left, right)
  self.world.spend()
  local visited = entry.visited[point] or {}
  entry.visited[point] = visited
  if visited[state] then
    forest.add(visited[state], left, right)
  else
    visited[state] = { left, right }
    self.agenda[#self.agenda + 1] = { entry, point, state, visited[state] }
  end
end

function Solver:finish(entry, state, node)
  if entry.derivations[state] then
    return forest.add(entry.derivations[state], node, forest.EMPTY)
  end
  local derivation = { node, forest.EMPTY }
  entry.derivations[state], entry.ends[#entry.ends + 1] = derivation, state
  for _, caller in ipairs(entry.callers) do
    self:reach(caller.entry, caller.point, state, caller.node, derivation)
  end
end

function Solver:execute(entry, call, state)
  local after, marks, cost = self.grounding:execute(call, state)
  if after then
    local node = cost and { length = 0, cost = cost } or forest.EMPTY
    for _, mark in ipairs(marks) do
      node = forest.join(node, mark)
    end
    entry.ends[1], entry.derivations[after] = after, node
  end
end

function Solver:entry(call, state)
  local entries = self.entries[call] or {}
  self.entries[call] = entries
  if not entries[state] then
    local entry = new_entry()
    entries[state] = entry
    if self.grounding.actions[call.name] then
      self:execute(entry, call, state)
    else
      for _, point in ipairs(self.grounding:starts(call)) do
        self.agenda[#self.agenda + 1] = { entry, point, state, forest.EMPTY }
      end
    end
  end
  return entries[state]
end

function Solver:advance(entry, point, state, node)
  if point.position > #point.body.steps then
    return self:finish(entry, state, node)
  end
  for _, move in ipairs(self.grounding:moves(point)) do
    self.world.spend()
    if move.call then
      local callee, after = self:entry(move.call, state), Grounding.after(point, move)
      callee.callers[#callee.callers + 1] = { entry = entry, point = after, node = node }
      for _, final in ipairs(callee.ends) do
        self:reach(entry, after, final, node, callee.derivations[final])
      end
    elseif move.leaf then
      self:advance(entry, Grounding.after(point, move), state, forest.join(node, move.leaf))
    elseif self.world:holds(move.condition, move.binding, state) then
      self:advance(entry, Grounding.after(point, move), state, node)
    end
  end
end

---@param grounding systole.check.Grounding
---@param start systole.check.Point of the initial network
---@param goal systole.Condition
---@return systole.check.Node|false|nil root as for `reference.explore`
---@return number bound
return function(grounding, start, goal)
  local world, top, root = grounding.world, new_entry(), {}
  local solver = { world = world, grounding = grounding, entries = {} }
  solver.agenda = { { top, start, world.start, forest.EMPTY } }
  setmetatable(solver, Solver)
  local ended = world.within_effort(function()
    for _, item in ipairs(solver.agenda) do -- which grows meanwhile
      solver:advance(item[1], item[2], item[3], item[4])
    end
    for _, state in ipairs(top.ends) do
      if world:holds(goal, {}, state) then
        forest.add(root, top.derivations[state], forest.EMPTY)
      end
    end
  end)
  if not ended then
    return nil, -1
  end
  return root[1] and root or false, math.huge
end
