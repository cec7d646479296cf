-- Search on partially ordered models, against the reference solver. SYSTOLE_SEEDS sets how many.
local models = require "tests.helpers.models"
local reference = require "tests.helpers.reference"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 120
local WORK = 100000

local function only(lane)
  local switches = { "fixed_orders=false" }
  for _, name in ipairs { "novelty", "dive", "stages", "relaxed_plan", "fair" } do
    switches[#switches + 1] = ("%s=%s"):format(name, name == lane)
  end
  return "auto{" .. table.concat(switches, ",") .. "}"
end

local function is_recursive(model)
  return next(systole.analyse(model).recursive) ~= nil
end

local function for_each_model(check)
  for seed = 1, SEEDS do
    local model = reference.generate(seed, "partial")
    check(model, reference.plans(model), "seed " .. seed)
  end
end

describe("search with interleaving", function()
  it("gives the reference's verdict in every lane, and always one without recursion", function()
    local verdicts = { [true] = 0, [false] = 0 }
    for_each_model(function(model, plans, label)
      local prepared = systole.prepare(model)
      for _, search in ipairs { "auto", "tfd", only "novelty", only "dive", only "relaxed_plan",
        only "fair", "auto{late_binding=false,lookahead=false,reservations=false}" } do
        for _, searched in ipairs { model, prepared } do
          local plan, _, outcome = systole.plan(searched, { search = search, work_limit = WORK })
          if outcome == "work" or search == "tfd" and outcome == "incomplete" then
            assert(is_recursive(model), label .. " " .. search)
          elseif plans.solvable ~= nil then
            assert.equal(plans.solvable and "plan" or "unsolvable", plan and "plan" or outcome,
              label .. " " .. search)
            verdicts[plans.solvable] = verdicts[plans.solvable] + 1
          end
        end
      end
      if plans.solvable then
        assert(systole.plan(prepared, { work_limit = 100 * WORK }), label)
      end
    end)
    assert.is_true(verdicts[true] > 3 * SEEDS and verdicts[false] > 3 * SEEDS)
  end)

  it("lists exactly the reference's plans, where they are few", function()
    local compared = 0
    for_each_model(function(model, plans, label)
      local count = 0
      for _ in pairs(plans.set) do
        count = count + 1
      end
      if plans.all and count <= 100 then
        local found = {}
        for plan in systole.plans(systole.prepare(model), { work_limit = (count + 3) * WORK }) do
          assert.is_nil(found[reference.key(plan)], label)
          found[reference.key(plan)] = #plan
        end
        assert.same(plans.set, found, label)
        compared = compared + (count > 1 and 1 or 0)
      end
    end)
    assert.is_true(compared > SEEDS / 30)
  end)

  it("proves optimal only a plan that none of the reference's beats", function()
    local proofs = 0
    for_each_model(function(model, plans, label)
      local best = plans.solvable and not model.has_costs
        and systole.plan(systole.prepare(model), { optimize = true, work_limit = 10 * WORK })
      if best and best.optimal then
        proofs = proofs + 1
        for _, length in pairs(plans.set) do
          assert.is_true(#best <= length, label)
        end
      end
    end)
    assert.is_true(proofs > SEEDS / 10)
  end)

  it("finds the same plan on any number of threads", function()
    local folder = "tests/cases-interleaving/interleave-recursion-matching/"
    local model = systole.prepare(systole.load(folder .. "domain.hddl", folder .. "problem.hddl"))
    assert.equal(tostring(systole.plan(model)), tostring(systole.plan(model, { jobs = 4 })))
  end)

  it("keeps to the orders of linearize if that is among the passes", function()
    local folder = "tests/cases-interleaving/interleave-two-tasks/"
    local model = systole.load(folder .. "domain.hddl", folder .. "problem.hddl")
    assert.truthy(systole.plan(model))
    local ordered = systole.prepare(model, { passes = "linearize,dejavu" })
    assert.equal("incomplete", select(3, systole.plan(ordered)))
  end)

  it("gives networks that differ only in their order and nesting one key", function()
    local model = models.parse([[
      (:predicates (never)) (:task pair)
      (:action tick) (:action stop :precondition (never)) (:action hope :effect (never))
      (:method two :task (pair) :subtasks (and (tick) (tick)))]],
      "(:htn :subtasks (and " .. ("(pair)"):rep(12) .. "(stop)))")
    local plan, _, outcome, stats = systole.plan(model, { search = only "dive" })
    assert.same({ nil, "unsolvable" }, { plan, outcome })
    assert.is_true(stats.nodes < 50000) -- told apart, the pairs would make 4^12 networks
  end)

  it("ends left recursion in a task that nothing can interleave with", function()
    local model = models.parse([[
      (:predicates (never)) (:task grow)
      (:action tick) (:action stop :precondition (never)) (:action hope :effect (never))
      (:method more :task (grow) :subtasks (and (a (grow)) (b (tick)) (c (tick)))
        :ordering (and (< a b) (< a c)))
      (:method done :task (grow) :subtasks (stop))]], "(:htn :subtasks (grow))")
    assert.equal("unsolvable", select(3, systole.plan(model, { work_limit = WORK })))
  end)
end)
