-- The reference solver for partial orders. It visits each pair of a remaining network and a state
-- once. Recursion can make them endless, so it takes short plans and small networks first, and says
-- up to which length it has all the plans.

local Steps = require "systole.check.steps"
local forest = require "systole.check.forest"

---A network in a state. As a node of the forest, it derives the steps that lead there.
---@class systole.check.Visit
---@field network systole.check.Network
---@field state systole.check.State
---@field taken integer the fewest actions on a way here
---@field steps? systole.check.Step[] once it is expanded

---@class systole.check.Progression
---@field visits table<systole.check.Network, table<systole.check.State, systole.check.Visit>>
---@field buckets systole.check.Visit[][] by priority
---@field first integer no bucket before it has a visit
---@field last integer
local Progression = {}
Progression.__index = Progression

-- A way that is shorter than the known ones also shortens those that go on from it.
function Progression:shorten(visit, taken)
  if taken < visit.taken then
    visit.taken = taken
    for _, step in ipairs(visit.steps or {}) do
      self:shorten(self.visits[step.network][step.state], taken + step.length)
    end
  end
end

function Progression:reach(before, step)
  local network, taken = step.network, (before.taken or 0) + step.length
  local visits = self.visits[network] or {}
  self.visits[network] = visits
  if visits[step.state] then
    forest.add(visits[step.state], before, step)
    return self:shorten(visits[step.state], taken)
  end
  local visit = { before, step, network = network, state = step.state, taken = taken }
  visits[step.state] = visit
  if network.least < math.huge then
    local priority = taken + network.least + #network.items
    self.buckets[priority] = self.buckets[priority] or {}
    table.insert(self.buckets[priority], visit)
    self.first, self.last = math.min(self.first, priority), math.max(self.last, priority)
  end
end

-- The bucket of the next visit to expand, which is its last.
function Progression:next_bucket()
  for priority = self.first, self.last do
    local bucket = self.buckets[priority]
    if bucket and bucket[1] then
      self.first = priority
      return bucket
    end
  end
end

-- A plan that was missed goes through a visit that still waits.
function Progression:bound()
  local shortest = math.huge
  for _, bucket in pairs(self.buckets) do
    for _, visit in ipairs(bucket) do
      shortest = math.min(shortest, visit.taken + visit.network.least)
    end
  end
  return shortest - 1
end

---@param grounding systole.check.Grounding
---@param start systole.check.Point of the initial network
---@param goal systole.Condition
---@return systole.check.Node|false|nil root as for `reference.explore`
---@return number bound
return function(grounding, start, goal)
  local world, steps, root = grounding.world, Steps.new(grounding), {}
  local self = setmetatable({ visits = {}, buckets = {}, first = 0, last = 0 }, Progression)
  local begun = world.within_effort(function()
    for _, step in ipairs(steps:of_precondition(start, world.start, {})) do
      self:reach(forest.EMPTY, step)
    end
  end)
  if not begun then
    return nil, -1
  end
  local ended = world.within_effort(function()
    for bucket in self.next_bucket, self do
      local visit = bucket[#bucket]
      local is_plan = not visit.network.items[1] and world:holds(goal, {}, visit.state)
      local onward = steps:of_network(visit.network, visit.state, {})
      bucket[#bucket] = nil -- only now, as the effort may be spent in the lines above
      if is_plan then
        forest.add(root, visit, forest.EMPTY)
      end
      for _, step in ipairs(onward) do
        self:reach(visit, step)
      end
      visit.steps = onward
    end
  end)
  if ended then
    return root[1] and root or false, math.huge
  end
  return root[1] and root, self:bound()
end
