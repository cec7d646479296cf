-- Measures repairs on a problem of the IPC's Transport domain:
--   build/systole run tests/scale/repair.lua DOMAIN PROBLEM [COUNT]
-- Each follows the first plan to a random point, and there meets a disturbance that breaks it. The
-- time is CPU time, and covers following, finding that the plan is broken, repairing and verifying.
local systole = require "systole"

local domain, problem, count = ...
count = math.tointeger(tonumber(count or 1000))
local model = systole.load(domain, problem)
local started, plan = os.clock(), nil
for _ = 1, 50 do
  plan = assert(systole.plan(systole.prepare(model)))
end
local planning = (os.clock() - started) / 50
local actions, places = plan:actions(), {}
for _, object in ipairs(model.objects) do
  places[#places + 1] = object.type == "location" and object.name or nil
end
local roads = {}
for _, road in model.facts:each "road" do
  roads[road[1]] = roads[road[1]] or {}
  table.insert(roads[road[1]], road[2])
end

local function next_named(name, done)
  for i = done + 1, #actions do
    if actions[i].name == name then
      return actions[i].args
    end
  end
end

local function move(facts, thing, from)
  local to = places[math.random(#places)]
  return to ~= from and facts:remove("at", thing, from) and facts:add("at", thing, to)
end

---Whether the road from one place to another has a detour.
local function has_detour(from, to)
  local queue, seen = { from }, { [from] = true }
  for _, place in ipairs(queue) do
    for _, onward in ipairs(roads[place]) do
      if not seen[onward] and not (place == from and onward == to) then
        queue[#queue + 1], seen[onward] = onward, true
      end
    end
  end
  return seen[to]
end

-- Each changes the facts, or returns nothing if it does not apply.
local DISTURBANCES = {
  { name = "truck displaced", apply = function(facts, done)
    -- On its way. The domain cannot bring back a loaded truck that has arrived and then goes astray.
    local drive = actions[done + 1].name == "drive" and actions[done + 1].args
    return drive and move(facts, drive[1], drive[2])
  end },
  { name = "package moved", apply = function(facts, done)
    local pick_up = next_named("pick_up", done)
    return pick_up and move(facts, pick_up[3], pick_up[2])
  end },
  { name = "road closed", apply = function(facts, done)
    local drive = next_named("drive", done)
    return drive and has_detour(drive[2], drive[3]) and facts:remove("road", drive[2], drive[3])
  end },
}

math.randomseed(1)
local repairs, total = 0, 0
while repairs < count do
  local kind, done = DISTURBANCES[repairs % #DISTURBANCES + 1], math.random(0, #plan - 1)
  started = os.clock()
  local execution = systole.follow(plan, { done = done })
  if kind.apply(execution.facts, done) and not execution:check() then
    local repaired = assert(execution:repair())
    local seconds = os.clock() - started
    assert(systole.verify(repaired.model, repaired))
    repairs, total = repairs + 1, total + seconds
    kind.count, kind.seconds = (kind.count or 0) + 1, (kind.seconds or 0) + seconds
    kind.searches = (kind.searches or 0) + repaired.stats.searches
  end
end

print(("a plan of %d actions took %.2f ms, with the passes"):format(#plan, planning * 1000))
for _, kind in ipairs(DISTURBANCES) do
  print(("%-16s %5d repairs, each %.3f ms and %.1f searches"):format(kind.name, kind.count,
    kind.seconds / kind.count * 1000, kind.searches / kind.count))
end
print(("%d repairs took %.3f s"):format(count, total))
