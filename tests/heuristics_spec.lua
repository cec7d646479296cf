-- The heuristics that rest on grounding. SYSTOLE_SEEDS sets how many random models there are.
local generate = require "systole.check.generate"
local models = require "tests.helpers.models"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 60
local LANE = "auto{novelty=false,dive=false,stages=false,focus=false}"

--- `pattern` once for each number from 1 to `count`, with # for the number and @ for the next.
local function times(count, pattern)
  local parts = {}
  for i = 1, count do
    parts[i] = pattern:gsub("[#@]", { ["#"] = i, ["@"] = i + 1 })
  end
  return table.concat(parts, " ")
end

local function root(model)
  return systole.space(model):root()
end

local function estimates(node)
  local values = {}
  for _, name in ipairs { "least_cost", "tdg", "lmcut", "relaxed_plan", "additive" } do
    values[name] = node:estimate(name)
  end
  return values
end

--- Calls `visit` with each node that a short walk finds a way to finish, and that way's cost.
local function each_finishable(model, visit)
  local known, room = {}, 400
  local function cost_to_finish(node, depth)
    if node:is_goal() then
      return 0
    elseif not known[node.key] and depth > 0 and room > 0 then
      known[node.key], room = math.huge, room - 1
      local best = math.huge
      for child in node:successors() do
        best = math.min(best, child.cost - node.cost + cost_to_finish(child, depth - 1))
      end
      known[node.key] = best
      if best < math.huge then
        visit(node, best)
      end
    end
    return known[node.key] or math.huge
  end
  cost_to_finish(root(model), 16)
end

--- A classical problem over six atoms, with negative conditions, conditional effects and costs.
local function random_switches(seed)
  math.randomseed(seed)
  local function literals(count)
    local parts = {}
    for i = 1, count do
      parts[i] = (math.random(4) == 1 and "(not (p%d))" or "(p%d)"):format(math.random(6))
    end
    return table.concat(parts, " ")
  end
  local actions = {}
  for i = 1, 8 do
    actions[i] = ("(:action a%d :precondition (and %s) :effect (and %s (when %s %s) %s))"):format(
      i, literals(math.random(0, 2)), literals(math.random(2)), literals(1), literals(1),
      ("(increase (total-cost) %d)"):format(math.random(0, 3)))
  end
  return models.parse(
    ("(:predicates %s) (:functions (total-cost)) %s"):format(times(6, "(p#)"),
      table.concat(actions)),
    ("(:init (p1)) (:goal (and %s)) (:metric minimize (total-cost))"):format(literals(3)))
end

describe("on random models, the heuristics", function()
  for _, order in ipairs { "total", "partial" } do
    it(("never overestimate, and call no live node dead, in a %s order"):format(order), function()
      local nodes = 0
      for seed = 1, SEEDS do
        local model = generate(seed, order, seed % 2 == 0)
        for _, searched in ipairs { model, (systole.prepare(model)) } do
          each_finishable(searched, function(node, cost)
            local h, label = estimates(node), "seed " .. seed
            assert(h.least_cost <= h.tdg + 1e-9 and h.tdg <= h.lmcut, label)
            assert(h.lmcut <= cost + 1e-9, label)
            assert(h.relaxed_plan <= h.additive and h.additive < math.huge, label)
            nodes = nodes + 1
          end)
        end
      end
      assert.is_true(nodes > SEEDS)
    end)
  end

  it("never overestimate on classical problems, where lmcut alone sees the cost", function()
    local seen = 0
    for seed = 1, SEEDS do
      each_finishable(systole.prepare(random_switches(seed)), function(node, cost)
        local lmcut = node:estimate "lmcut"
        assert(lmcut <= cost and node:estimate "additive" < math.huge, "seed " .. seed)
        seen = seen + (lmcut == cost and cost > node:estimate "tdg" and 1 or 0)
      end)
    end
    assert.is_true(seen > SEEDS)
  end)
end)

describe("on a road with two parcels at its end", function()
  local function road(tasks, goal)
    return models.parse([[
      (:predicates (at ?p) (road ?a ?b) (has ?x) (lies ?x ?p)) (:task get :parameters (?x))
      (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
        :effect (and (not (at ?a)) (at ?b)))
      (:action take :parameters (?x ?p) :precondition (and (at ?p) (lies ?x ?p)) :effect (has ?x))
      (:method here :parameters (?x ?p) :task (get ?x) :ordered-subtasks (take ?x ?p))
      (:method further :parameters (?x ?a ?b) :task (get ?x)
        :ordered-subtasks (and (drive ?a ?b) (get ?x)))]],
      ("(:objects x y %s) (:htn :ordered-subtasks (and %s)) (:init (at p1) %s %s) %s"):format(
        times(4, "p#"), tasks, times(3, "(road p# p@)"), "(lies x p4) (lies y p4)", goal or ""))
  end

  it("each heuristic counts what it says, whether or not pullup has moved conditions", function()
    local model = road "(get x) (get y)"
    local expected = { least_cost = 2, tdg = 2, lmcut = 5, relaxed_plan = 7, additive = 10 }
    assert.same(expected, estimates(root(model)))
    assert.same(expected, estimates(root(systole.prepare(model))))
  end)

  it("a condition that can no longer be reached is a dead end", function()
    local node = root(road("(drive p1 p2) (get x)", "(:goal (at p1))"))
    assert.is_true(node:estimate "relaxed_plan" < math.huge)
    local h = estimates(node:successors()())
    assert.same({ math.huge, math.huge, math.huge }, { h.lmcut, h.relaxed_plan, h.additive })
  end)

  it("an action that no remaining task leads to achieves nothing", function()
    assert.equal(math.huge, root(road "(take x p4)"):estimate "relaxed_plan")
    local node = root(road "(drive p1 p2) (take x p4)")
    assert.equal(4, node:estimate "relaxed_plan")
    assert.equal(math.huge, node:successors()():estimate "relaxed_plan")
  end)

  it("lmcut uses only the instances that the remaining tasks can reach", function()
    local h = estimates(root(road "(drive p1 p2) (take x p4)"))
    assert.equal(math.huge, h.lmcut)
  end)

  it("a universal counts as its instances", function()
    local model = road("(get x) (get y)", "(:goal (forall (?x) (imply (lies ?x p4) (has ?x))))")
    assert.equal(5, estimates(root(model)).lmcut)
    model = models.parse([[(:predicates (lit ?x) (lamp ?x))
      (:action off :parameters (?x) :effect (not (lit ?x)))]],
      "(:objects a b c d) (:init (lit a) (lit b) (lit c)) (:goal (forall (?x) (not (lit ?x))))")
    assert.equal(3, estimates(root(systole.prepare(model))).lmcut)
  end)
end)

describe("the relaxed_plan lane", function()
  it("solves a classical problem that has a wide plateau", function()
    local model = systole.prepare(models.parse([[
      (:types room ball hand) (:predicates (in ?r) (at ?b ?r) (free ?h) (holds ?h ?b))
      (:action move :parameters (?a ?b - room) :precondition (in ?a)
        :effect (and (not (in ?a)) (in ?b)))
      (:action pick :parameters (?b - ball ?r - room ?h - hand)
        :precondition (and (in ?r) (at ?b ?r) (free ?h))
        :effect (and (holds ?h ?b) (not (at ?b ?r)) (not (free ?h))))
      (:action drop :parameters (?b - ball ?r - room ?h - hand)
        :precondition (and (in ?r) (holds ?h ?b))
        :effect (and (at ?b ?r) (free ?h) (not (holds ?h ?b))))]],
      ("(:objects a b - room l r - hand %s - ball) (:init (in a) (free l) (free r) %s) %s"):format(
        times(30, "b#"), times(30, "(at b# a)"), "(:goal (and " .. times(30, "(at b# b)") .. "))")))
    assert(systole.plan(model, { search = LANE, work_limit = 5e5 }))
  end)

  it("searches lifted when grounding outgrows its budget", function()
    local model = models.parse(([[(:predicates (p ?a ?b ?c ?d) (done) %s) (:task t)
      (:action mark :parameters (?a ?b ?c ?d) :effect (and (done) (p ?a ?b ?c ?d) %s))
      (:method m :parameters (?a ?b ?c ?d) :task (t) :ordered-subtasks (mark ?a ?b ?c ?d))]])
      :format(times(200, "(q# ?a)"), times(200, "(q# ?a)")),
      ("(:objects %s) (:htn :ordered-subtasks (t)) (:goal (done))"):format(times(40, "o#")))
    assert.equal(1, #assert(systole.plan(model, { search = LANE, work_limit = 5e7 })))
    local h = estimates(root(model))
    assert.same({ 1, 1, 2 }, { h.tdg, h.lmcut, h.relaxed_plan })
  end)
end)

describe("the focus lane", function()
  -- The lane `stages` proves nothing, and is poor at goals.
  local FOCUS = "auto{novelty=false,dive=false,relaxed_plan=false,focus=%s}"

  it("proves that there is no plan just where another lane does", function()
    local proofs = 0
    for seed = 1, SEEDS do
      local model = systole.prepare(random_switches(seed))
      local _, _, expected = systole.plan(model, { search = LANE })
      local options = { search = FOCUS:format(true), work_limit = 2e6 }
      local plan, _, outcome = systole.plan(model, options)
      assert((plan == nil) == (expected == "unsolvable"), "seed " .. seed)
      proofs = proofs + (outcome == "unsolvable" and 1 or 0)
    end
    assert.is_true(proofs > 0)
  end)

  it("mends one goal at a time, where that first breaks others", function()
    local model = systole.prepare(models.parse([[
      (:predicates (shut ?b) (sealed ?b) (wrapped ?b) (full ?b))
      (:action unwrap :parameters (?b) :precondition (wrapped ?b) :effect (not (wrapped ?b)))
      (:action unseal :parameters (?b) :precondition (and (sealed ?b) (not (wrapped ?b)))
        :effect (not (sealed ?b)))
      (:action open :parameters (?b) :precondition (and (shut ?b) (not (sealed ?b)))
        :effect (not (shut ?b)))
      (:action fill :parameters (?b) :precondition (not (shut ?b)) :effect (full ?b))
      (:action close :parameters (?b) :precondition (not (shut ?b)) :effect (shut ?b))
      (:action seal :parameters (?b) :precondition (and (shut ?b) (not (sealed ?b)))
        :effect (sealed ?b))
      (:action wrap :parameters (?b) :precondition (and (sealed ?b) (not (wrapped ?b)))
        :effect (wrapped ?b))]],
      ("(:objects %s) (:init %s) (:goal (and %s))"):format(times(20, "b#"),
        times(20, "(shut b#) (sealed b#) (wrapped b#)"),
        times(20, "(full b#) (shut b#) (sealed b#) (wrapped b#)"))))
    local options = { search = FOCUS:format(true), work_limit = 4e6, shorten = false }
    assert.equal(140, #assert(systole.plan(model, options)))
    options.search = FOCUS:format(false)
    assert.is_nil((systole.plan(model, options)))
  end)
end)
