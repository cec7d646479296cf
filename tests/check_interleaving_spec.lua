-- The reference solver, the random models and check-pass, on partial orders.
local forest = require "systole.check.forest"
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local reference = require "tests.helpers.reference"
local solution = require "systole.check.solution"
local solver = require "systole.check.reference"
local systole = require "systole"

local HOIST = "tests/fixtures/faulty/hoist_past_siblings.lua"

local function spelt(plans)
  local texts = {}
  for actions in pairs(plans.set) do
    texts[#texts + 1] = actions:gsub("\n", "")
  end
  table.sort(texts)
  return table.concat(texts, " ")
end

local function up_to(plans, bound)
  local set = {}
  for actions, length in pairs(plans.set) do
    set[actions] = length <= bound or nil
  end
  return set
end

describe("the reference solver on partial orders", function()
  local SWITCH = [[(:predicates (on) (off)) (:task flick) (:task look)
    (:action u :effect (and (on) (not (off)))) (:action d :effect (and (off) (not (on))))
    (:action x) (:method flicking :task (flick) :ordered-subtasks (and (u) (d)))]]
  local BOTH = "(:htn :subtasks (and (flick) (look))) (:init (off))"

  local function looking(method)
    return models.parse(("%s (:method m :task (look) %s)"):format(SWITCH, method), BOTH)
  end

  it("agrees with every conformance case, and has the case's plan", function()
    local names = helpers.list "tests/cases-interleaving"
    for _, name in ipairs(names) do
      local path = "tests/cases-interleaving/" .. name
      local model = systole.load(path .. "/domain.hddl", path .. "/problem.hddl")
      local plans = reference.plans(model, nil, 100000)
      assert.is_true(plans.all, name)
      assert.equal(helpers.read(path .. "/expect"):match "^plan" ~= nil, plans.solvable, name)
      if plans.solvable then
        local plan = systole.read_plan(helpers.read(path .. "/solution.plan"))
        assert.truthy(plans.set[reference.key(plan)], name)
      end
    end
    assert.is_true(#names >= 8)
  end)

  it("gives a precondition a time of its own, and one time for all of it", function()
    assert.equal("udx uxd xud", spelt(reference.plans(looking ":subtasks (x)")))
    assert.equal("udx uxd", spelt(reference.plans(looking ":precondition (on) :subtasks (x)")))
    assert.is_false(reference.plans(looking ":precondition (and (on) (off))").solvable)
  end)

  it("gives each check a time of its own", function()
    local model = looking ":precondition (on) :subtasks (x)"
    local off = { kind = "atom", positive = true, predicate = "off", args = {} }
    table.insert(model.methods[2].steps, 1, systole.node.check { off })
    assert.equal("udx", spelt(reference.plans(model)))
  end)

  it("tests the initial network's precondition at the start, and the goal at the end", function()
    local on = { kind = "atom", positive = true, predicate = "on", args = {} }
    local early, late = looking ":subtasks (x)", looking ":subtasks (x)"
    early.network.precondition, late.goal = { on }, { on }
    assert.is_false(reference.plans(early).solvable)
    assert.is_false(reference.plans(late).solvable)
  end)

  it("says how far it got where recursion has no end", function()
    local model = looking [[:subtasks (x))
      (:method more :task (look) :ordered-subtasks (and (look) (x))]]
    local plans = reference.plans(model, 4)
    assert.equal("udx udxx uxd uxdx uxxd xud xudx xuxd xxud", spelt(plans))
    assert.same({ 4, false }, { plans.bound, plans.all })
    model.goal = { { kind = "or", parts = {} } }
    assert.is_nil(reference.plans(model).solvable)
  end)

  it("finds the plans that it finds by tabling, where the order is in truth total", function()
    local compared = 0
    for seed = 1, 80 do
      local model = reference.generate(seed)
      local fields = model:fields()
      fields.network.ordering = {}
      for i = 2, #fields.network.steps do
        fields.network.ordering[i - 1] = { i - 1, i }
      end
      local tabled, root, bound = reference.plans(model), solver.explore(fields, 3000)
      local listing = forest.list(root or false, 2000)
      bound = math.min(bound, listing.bound, tabled.bound)
      local expected = up_to(tabled, bound)
      assert.same(expected, up_to({ set = listing.lengths }, bound), seed)
      compared = compared + (next(expected) and 1 or 0)
    end
    assert.is_true(compared > 25, compared)
  end)

  it("has a plan with two neighbouring actions swapped if the verifier accepts it", function()
    local verdicts = { [true] = 0, [false] = 0 }
    for seed = 1, 60 do
      local model = reference.generate(seed, "partial")
      local root, bound = solver.explore(model:fields(), 3000)
      local listing = forest.list(root or false, 2000)
      for n = 1, math.min(#listing.texts, 5) do
        local actions = listing.texts[n]
        local text = solution.text(listing.solutions[actions])
        assert(systole.verify(model, text))
        local is_whole = listing.lengths[actions] <= math.min(bound, listing.bound)
        for at in (is_whole and text:match "^(.-)root" or ""):gmatch "()\n%d" do
          local swapped = text:sub(1, at - 1) .. text:sub(at):gsub("^(\n%C+)(\n%d%C+)", "%2%1")
          local valid = systole.verify(model, swapped)
          assert(not valid or listing.solutions[reference.key(systole.read_plan(swapped))], seed)
          verdicts[valid] = verdicts[valid] + (swapped ~= text and 1 or 0)
        end
      end
    end
    assert.is_true(verdicts[true] > 20 and verdicts[false] > 20)
  end)
end)

describe("the partially ordered random models", function()
  it("often have a plan only if tasks interleave, with and without recursion", function()
    local every_order = systole.pipeline "linearize{orders=1000}"
    local solvable, interleaving, endless = 0, 0, 0
    for seed = 1, 100 do
      local model = reference.generate(seed, "partial")
      assert.is_true(model:is_partially_ordered(), seed)
      local root, bound = solver.explore(model:fields(), 3000)
      if root then
        solvable, endless = solvable + 1, endless + (bound < math.huge and 1 or 0)
        interleaving = interleaving + (solver.solve(every_order:run(model):fields()) and 0 or 1)
      end
    end
    assert.is_true(solvable > 35 and solvable < 65, solvable)
    assert.is_true(interleaving > solvable / 3, interleaving)
    assert.is_true(endless > 5 and endless < solvable / 2, endless)
  end)
end)

describe("check_pass on partial orders", function()
  it("catches a literal hoisted across an unordered task, and says what it needs", function()
    local result = systole.check_pass(HOIST, { count = 40 })
    local failure = assert(result.failure)
    assert.equal("lost", failure.kind)
    assert.is_true(failure.model:is_partially_ordered())
    assert.is_true(#failure.model.methods <= 2 and #failure.model.actions <= 3)
    assert.matches("needs a partial order.*None showed in 20 totally ordered models.*order total",
      tostring(result))
    assert.truthy(systole.check_pass(HOIST, { count = 1, seed = failure.seed }).failure)
    assert.is_nil(systole.check_pass({ "linearize", HOIST }, { count = 40 }).failure)
  end)

  it("shrinks one's own model, keeping the orderings that the fault needs", function()
    local path = "tests/cases-interleaving/interleave-inherited-order/"
    local function check(pass, model)
      return systole.check_pass(pass, { count = 0, models = { model } }).failure
    end
    local disorder = systole.pass "disorder" {
      run = function(model)
        model.network.ordering = model.network.ordering and {}
      end,
    }
    local failure = check(disorder, systole.load(path .. "domain.hddl", path .. "problem.hddl"))
    local network, texts = failure.model.network, systole.write(failure.model)
    assert.same({ "invalid", 3, 1 }, { failure.kind, #network.steps, #network.ordering })
    assert.equal("invalid", check(disorder, systole.parse(texts.domain, texts.problem)).kind)
  end)

  it("shrinks to a total order where the fault needs no other", function()
    local result =
      systole.check_pass("tests/fixtures/faulty/drop_left_recursion.lua", { order = "partial" })
    assert.is_false(result.failure.model:is_partially_ordered())
    assert.not_matches("needs a partial order", tostring(result))
  end)

  it("takes only the order that is asked for", function()
    for order, partial in pairs { total = 0, both = 3, partial = 6 } do
      local result = systole.check_pass("none", { count = 6, order = order })
      assert.same({ 6, partial }, { result.checked, result.partial.checked })
    end
    assert.equal("usage", (models.failure(systole.check_pass, "none", { order = "some" })))
    assert.equal(0, helpers.systole("check-pass", HOIST, "--order=total", "--count=10").status)
  end)

  it("says that a pass refused them, left them alone, or gave up plans of them", function()
    local function report(on_partial_order)
      local pass = systole.pass "total" {
        run = function(model)
          if model:is_partially_ordered() then
            return on_partial_order(model)
          end
          model.domain_name = "changed"
        end,
      }
      return tostring(systole.check_pass(pass, { count = 10 }))
    end
    assert.matches("unsupported, 5 partially ordered models: .*no forks", report(function()
      systole.raise("unsupported", "no forks")
    end))
    assert.matches("changed no partially ordered model", report(function() end))
    assert.matches("may lose plans of 5 partially ordered models.*No fault", report(function(model)
      model.goal, model.incomplete = { { kind = "or", parts = {} } }, "gives up"
    end))
    assert.matches("total fails.*needs a partial order", report(function()
      error "unexpected"
    end))
  end)
end)
