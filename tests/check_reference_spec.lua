local forest = require "systole.check.forest"
local generate = require "systole.check.generate"
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local reference = require "systole.check.reference"
local solution = require "systole.check.solution"
local systole = require "systole"

local COUNTER = [[
(define (domain counter)
  (:predicates (one) (two))
  (:task count)
  (:method more :task (count) :ordered-subtasks (and (count) (tick)))
  (:method stop :task (count) :ordered-subtasks ())
  (:action tick :effect (and (one) (when (one) (two)))))
]]

local function counter(goal)
  return systole.parse(COUNTER, ("(define (problem p) (:domain counter) (:htn :subtasks (count))"
    .. " (:goal %s))"):format(goal))
end

describe("the reference solver", function()
  it("agrees with every conformance case", function()
    local verdicts = { [true] = 0, [false] = 0 }
    for _, name in ipairs(helpers.list "tests/cases") do
      local path = "tests/cases/" .. name
      local loaded, model = pcall(systole.load, path .. "/domain.hddl", path .. "/problem.hddl")
      if loaded then
        local solvable = require("lfs").attributes(path .. "/solution.plan") ~= nil
        assert.equal(solvable, reference.solve(model), name)
        verdicts[solvable] = verdicts[solvable] + 1
      end
    end
    assert.is_true(verdicts[true] > 20 and verdicts[false] > 2)
  end)

  it("is complete under left recursion, and ends", function()
    assert.is_true(reference.solve(counter "(two)"))
    assert.is_false(reference.solve(counter "(and (two) (not (one)))"))
  end)

  it("is inconclusive when its effort is spent", function()
    assert.is_nil(reference.solve(counter "(two)", 3))
  end)

  it("takes any sequence of actions in a classical model", function()
    local domain = [[(define (domain d) (:predicates (p) (q) (r))
      (:action a :effect (p)) (:action b :precondition (p) :effect (q)))]]
    local problem = "(define (problem p) (:domain d) (:init) (:goal %s))"
    assert.is_true(reference.solve(systole.parse(domain, problem:format "(q)")))
    assert.is_false(reference.solve(systole.parse(domain, problem:format "(r)")))
  end)

  it("lists plans shortest first, and says how far the list is whole", function()
    local root = reference.explore(counter "(two)")
    assert.same({ "tick\ntick\n", "tick\ntick\ntick\n" }, forest.list(root, 1000, 3).texts)
    local cut = forest.list(root, 100)
    assert.is_true(cut.bound > 3 and cut.bound < 100)
    for length = 2, cut.bound do
      assert.equal(("tick\n"):rep(length), cut.texts[length - 1])
    end
  end)
end)

describe("the reference solver's costs", function()
  local function costs(facts)
    local model = models.parse([[(:types road) (:predicates (rush) (jam ?r - road))
      (:functions (total-cost) (toll ?r - road) (delay ?r - road))
      (:action go :parameters (?r - road)
        :effect (and (not (rush)) (increase (total-cost) (toll ?r))
        (when (rush) (increase (total-cost) 10))
        (forall (?s - road) (when (jam ?s) (increase (total-cost) (delay ?s))))))]],
      ([[(:objects a b c - road) (:htn :parameters (?r - road) :subtasks (go ?r))
      (:init (= (toll a) 1) (= (toll b) 2) (= (delay a) 100) (= (delay b) 100) %s)
      (:metric minimize (total-cost))]]):format(facts))
    local found = {}
    for actions, node in pairs(forest.list(reference.explore(model), 100).solutions) do
      found[actions:sub(4, -2)] = solution.cost(node)
    end
    return found
  end

  it("make an action inapplicable where a summand that counts is undefined", function()
    assert.same({ a = 1, b = 2 }, costs "")
    assert.same({}, costs "(jam c)")
  end)

  it("count a summand each time that its condition held before the action", function()
    assert.same({ a = 211, b = 212 }, costs "(rush) (jam a) (jam b)")
  end)

  it("are those of the verifier", function()
    local compared = 0
    for seed = 1, 300 do
      local model = generate(seed, seed % 2 == 0 and "partial" or "total", true)
      local root = model.has_costs and reference.explore(model:fields(), 2000)
      if root then
        local plan = systole.read_plan(solution.text(root))
        assert(systole.verify(model, plan))
        assert.equal(plan.cost, solution.cost(root), seed)
        compared = compared + 1
      end
    end
    assert.is_true(compared > 20, compared)
  end)
end)

describe("the random models", function()
  it("depend on the seed alone", function()
    assert.equal(tostring(generate(7)), tostring(generate(7)))
    assert.not_equal(tostring(generate(7)), tostring(generate(8)))
  end)

  it("are solvable about half of the time, mostly with several plans", function()
    local solvable, several = 0, 0
    for seed = 1, 200 do
      local root = reference.explore(generate(seed):fields())
      solvable = solvable + (root and 1 or 0)
      several = several + (root and forest.list(root, 300).texts[2] and 1 or 0)
    end
    assert.is_true(solvable > 80 and solvable < 120, solvable)
    assert.is_true(several > solvable / 2, several)
  end)

  it("use the whole language", function()
    local texts = {}
    for seed = 1, 100 do
      texts[seed] = tostring(generate(seed))
    end
    local all = table.concat(texts)
    for _, word in ipairs { "(not ", "(= ", "(sortof ", "(or ", "(forall ", "(exists ", "(when ",
      "(:constants ", "(:goal ", "(price " } do
      assert.truthy(all:find(word, 1, true), word)
    end
  end)
end)
