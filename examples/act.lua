-- Senses, acts and repairs: serves tea in a kitchen where things go wrong.
--   systole run examples/act.lua
local systole = require "systole"

local here = arg[0]:match "^.*/" or ""
local model = systole.load(here .. "tea/domain.hddl", here .. "tea/problem.hddl")

---Stands in for a robot's sensors: corrects the facts, and says what it saw.
---@param facts systole.Facts
---@param step integer how many actions have been done
---@return string?
local function sense(facts, step)
  if step == 1 then
    facts:remove("clean", "blue-cup")
    return "the blue cup is dirty"
  elseif step == 2 then
    facts:add("in-stock", "mint")
    return "mint has been delivered"
  elseif step == 5 then
    facts:remove "water-is-hot"
    facts:remove("in-stock", "assam")
    return "the water is cold, and the assam is gone"
  end
end

---@param task systole.PlanNode
---@return string
local function show(task)
  return tostring(systole.node.call(task.name, task.args))
end

local execution = systole.follow((assert(systole.plan(systole.prepare(model)))))
for step = 0, math.huge do
  local news = sense(execution.facts, step)
  if news then
    print("  " .. news)
  end

  local works, why = execution:check()
  if not works then
    print("  " .. why)
    for _, task in ipairs(assert(execution:repair { time_limit = 1 }).replanned) do
      print("  planned anew: " .. show(task))
    end
  end

  local action = execution:next()
  if not action then
    break
  end
  print(show(action)) -- a robot would do it here
  execution:advance()
end
