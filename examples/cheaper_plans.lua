-- Iterates over plans, each cheaper than the one before.
--   systole run examples/cheaper_plans.lua
local systole = require "systole"

local here = arg[0]:match "^.*/" or ""
local model = systole.load(here .. "holiday/domain.hddl", here .. "holiday/problem.hddl")
local optimised = systole.prepare(model)

for plan in systole.plans(optimised, { optimize = true, time_limit = 10 }) do
  print(("cost %s: %s"):format(plan.cost, table.concat(systole.node.names(plan:actions()), " ")))
end
