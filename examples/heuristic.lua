-- Guides search from Lua: best-first on the number of goal facts that are still false.
--   systole run examples/heuristic.lua
local systole = require "systole"

local here = arg[0]:match "^.*/" or ""
local model = systole.load(here .. "river/domain.hddl", here .. "river/problem.hddl")

---@param node systole.SearchNode
---@return integer
local function open_goals(node)
  local count = 0
  for _, goal in ipairs(model.goal) do
    count = count + (node:holds(goal.predicate, table.unpack(goal.args)) and 0 or 1)
  end
  return count
end

local plan = assert(systole.plan(systole.prepare(model), { hooks = { heuristic = open_goals } }))
io.write(plan:format "actions")
print(("%d nodes"):format(plan.stats.nodes))
