-- Search against the exhaustive reference solver, on seeded random models.
-- SYSTOLE_SEEDS sets how many.
local forest = require "systole.check.forest"
local generate = require "systole.check.generate"
local reference = require "systole.check.reference"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 200

local STAGES = "auto{novelty=false,dive=false,relaxed_plan=false}"
local SEARCHES = {
  "auto",
  "auto{dive=false,stages=false,relaxed_plan=false}",
  "auto{novelty=false,stages=false,relaxed_plan=false}",
  "auto{novelty=false,dive=false,stages=false}",
  "auto{late_binding=false,domain_filtering=false,lookahead=false,reservations=false}",
}

--- Calls `check` with each model that the reference decides, and its solutions or false.
local function for_each_model(check)
  local solvable, unsolvable = 0, 0
  for seed = 1, SEEDS do
    local model = generate(seed)
    local solutions = reference.explore(model)
    if solutions ~= nil then
      check(model, solutions, "seed " .. seed)
      solvable, unsolvable = solvable + (solutions and 1 or 0), unsolvable + (solutions and 0 or 1)
    end
  end
  assert.is_true(solvable > SEEDS / 4 and unsolvable > SEEDS / 4)
end

--- Stops a search that would never end, so that the test fails and does not hang.
local function patient(stats)
  return stats.work < 1e9
end

local function verdict(model, search)
  local plan, _, outcome = systole.plan(model, { search = search, progress = patient })
  return plan and "plan" or outcome
end

describe("search", function()
  it("agrees with the reference on whether there is a plan, in every lane", function()
    for_each_model(function(model, solutions, label)
      local expected = solutions and "plan" or "unsolvable"
      local prepared = systole.prepare(model)
      for _, search in ipairs(SEARCHES) do
        assert.equal(expected, verdict(model, search), label .. " " .. search)
        assert.equal(expected, verdict(prepared, search), label .. " prepared " .. search)
      end
      assert.equal(expected, verdict(prepared, "tfd"), label .. " tfd")
      if solutions then
        assert.equal("plan", verdict(model, STAGES), label .. " stages")
      end
    end)
  end)

  it("does not let the randomised lane commit to the same dead end for ever", function()
    for _, seed in ipairs { 1888, 2791 } do
      assert.equal("plan", verdict(generate(seed), STAGES))
    end
  end)

  it("lists exactly the reference's plans, where they are few", function()
    local compared = 0
    for_each_model(function(model, solutions, label)
      local listing = forest.list(solutions, 2000)
      if listing.bound == math.huge and #listing.texts <= 20 then
        local seen, count = {}, 0
        for plan in systole.plans(model) do
          local actions = plan:format "actions"
          assert.is_nil(seen[actions], label)
          seen[actions], count = true, count + 1
        end
        assert.equal(#listing.texts, count, label)
        compared = compared + (count > 1 and 1 or 0)
      end
    end)
    assert.is_true(compared > SEEDS / 20)
  end)

  it("proves optimal only a plan that none of the reference's beats", function()
    for_each_model(function(model, solutions, label)
      local listing = forest.list(solutions, 2000)
      for _, search in ipairs(solutions and { "auto", "tfd" } or {}) do
        local best = systole.plan(systole.prepare(model), { search = search, optimize = true })
        assert.is_true(best.optimal, label)
        for actions, solution in pairs(listing.solutions) do
          local cost = model.has_costs and require("systole.check.solution").cost(solution)
          assert.is_true(best.cost <= (cost or listing.lengths[actions]) + 1e-9, label)
        end
      end
    end)
  end)
end)
