-- Shortening on seeded random models. SYSTOLE_SEEDS sets how many.
local errands = require "tests.helpers.errands"
local generate = require "systole.check.generate"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 4
local DIVE = "auto{novelty=false}"
local INTERLEAVING = "auto{novelty=false,fixed_orders=false}"

local SHAPES = {
  { way = "right" },
  { way = "left" },
  { way = "marked", places = 5 },
  { way = "right", priced = true },
  { way = "left", priced = true, parcels = 6 },
  { way = "right", unordered = true },
  { way = "marked", unordered = true, places = 6, search = INTERLEAVING },
  { way = "left", unordered = true, priced = true, parcels = 2, search = INTERLEAVING },
  { places = 5, parcels = 2 },
  { places = 5, parcels = 2, priced = true },
}

local function in_slices(model, search, work)
  local planning <close> = systole.start(model, { search = search })
  while true do
    local plan, why, outcome = planning:resume { work = work }
    if outcome ~= "paused" then
      return assert(plan, why)
    end
  end
end

--- Checks what holds of every shortened plan. Returns it with the first, unless there is none.
local function check(model, search, label)
  local first = systole.plan(model, { search = search, shorten = false, work_limit = 3000000 })
  if not first then
    return nil
  end
  local plan = assert(systole.plan(model, { search = search, verify = false }), label)
  local valid, why = systole.verify(model.original, plan)
  assert(valid, label .. ": " .. tostring(why))
  assert.equal(first.cost, plan.first_cost, label)
  assert.is_true(plan.cost <= first.cost + 1e-9, label)
  return plan, first
end

describe("a shortened plan", function()
  for number, shape in ipairs(SHAPES) do
    it("is valid, cheaper, and the same on threads and in slices: shape " .. number, function()
      local search, saved = shape.search or DIVE, 0
      for seed = 1, SEEDS do
        local model, label = errands.model(seed, shape), "seed " .. seed
        local plan, first = check(model, search, label)
        if plan then
          saved = saved + first.cost - plan.cost
          assert.equal(tostring(plan), tostring(systole.plan(model, { search = search, jobs = 3 })))
          assert.equal(tostring(plan), tostring(in_slices(model, search, 997 * seed)), label)
        end
      end
      assert.is_true(saved > 0)
    end)
  end

  for _, order in ipairs { "total", "partial" } do
    it("is valid and no dearer on arbitrary models with a " .. order .. " order", function()
      local shortened = 0
      for seed = 1, 60 * SEEDS do
        local model = generate(seed, order, seed % 2 == 0)
        local search = "auto{novelty=false,dive=false,fixed_orders=false}"
        local plan, first = check(seed % 3 == 0 and model or systole.prepare(model), search,
          "seed " .. seed)
        shortened = shortened + (plan and plan.cost < first.cost and 1 or 0)
      end
      assert.is_true(shortened > 0)
    end)
  end

  it("costs what its actions do", function()
    for seed = 1, SEEDS do
      local shape = { way = "right", priced = true, parcels = 4 }
      local _, problem = errands.texts(seed, shape)
      local plan = systole.plan(errands.model(seed, shape), { search = DIVE, verify = false })
      local sum = 0
      for a, b in plan:format "actions":gmatch "%(walk c%d (x%d+) (x%d+)%)" do
        sum = sum + problem:match(("%%(toll %s %s%%) ([%%d.]+)"):format(a, b))
      end
      assert.equal(sum, plan.cost)
    end
  end)
end)
