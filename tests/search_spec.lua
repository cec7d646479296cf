-- Each technique of search on a model that needs it. Effort is counted in nodes, not in time.
local models = require "tests.helpers.models"
local systole = require "systole"

local DIVE = "auto{novelty=false,stages=false,relaxed_plan=false"

--- `pattern` once for each number from 1 to `count`, with # for the number and @ for the next.
local function times(count, pattern)
  local parts = {}
  for i = 1, count do
    parts[i] = pattern:gsub("#", i):gsub("@", i + 1)
  end
  return table.concat(parts, " ")
end

local function nodes(model, search)
  return assert(systole.plan(model, { search = search })).stats.nodes
end

--- The plan, if it is found within a fixed amount of work.
local function plan_within(work, model, options)
  function options.progress(stats)
    return stats.work < work
  end
  return (systole.plan(model, options))
end

local function assert_pays(model, switch, search)
  search = search or DIVE
  local with = nodes(model, search .. "}")
  local without = nodes(model, search .. "," .. switch .. "=false}")
  assert.is_true(with * 10 < without, ("%d nodes with it, %d without"):format(with, without))
end

local COINS = [[
  (:task toss :parameters (?c - coin))
  (:action land :parameters (?c - coin) :effect (heads ?c))
  (:method tails :parameters (?c - coin) :task (toss ?c) :ordered-subtasks ())
  (:method heads :parameters (?c - coin) :task (toss ?c) :ordered-subtasks (land ?c))]]

local function coins(count)
  return models.parse("(:types coin) (:predicates (heads ?c - coin))" .. COINS,
    ("(:objects %s - coin) (:htn :ordered-subtasks (and %s)) (:goal (and %s))")
    :format(times(count, "c#"), times(count, "(toss c#)"), times(count, "(heads c#)")))
end

describe("search", function()
  it("does not judge a table's answers by what they cost its first caller", function()
    local model = models.parse([[
      (:requirements :action-costs) (:types item till) (:constants t1 t2 t3 - till)
      (:predicates (chosen ?x) (blocked ?x)) (:functions (total-cost) (price ?t ?x))
      (:task shop) (:task pick :parameters (?x - item)) (:task queue)
      (:method wait :task (queue) :ordered-subtasks ())
      (:action choose :parameters (?x - item) :effect (chosen ?x))
      (:action pay :parameters (?t - till ?x - item) :precondition (not (blocked ?x))
        :effect (increase (total-cost) (price ?t ?x)))
      (:action unblock :parameters (?x - item)
        :effect (and (not (blocked ?x)) (increase (total-cost) 1000)))
      (:method once :parameters (?x - item) :task (pick ?x) :ordered-subtasks (choose ?x))
      (:method again :parameters (?x - item) :task (pick ?x)
        :ordered-subtasks (and (pick ?x) (unblock ?x)))]] .. times(3, [[
      (:method at-# :parameters (?x - item) :task (shop)
        :ordered-subtasks (and (pick ?x) (queue) (pay t# ?x)))]]), [[
      (:objects a b c - item) (:htn :ordered-subtasks (shop))
      (:init (blocked a) (= (price t1 a) 1) (= (price t1 b) 10) (= (price t1 c) 100)
        (= (price t2 a) 2) (= (price t2 b) 100) (= (price t2 c) 100)
        (= (price t3 a) 100) (= (price t3 b) 100) (= (price t3 c) 5))
      (:metric minimize (total-cost))]])
    local plan = systole.plan(model, { optimize = true, shorten = false })
    assert.same({ 5, true }, { plan.cost, plan.optimal })
  end)

  it("proves a plan optimal as soon under left recursion as under right", function()
    local function optimize(subtasks)
      local model = models.parse([[
        (:predicates (at ?t ?p) (free ?p)) (:task sort)
        (:action slide :parameters (?t ?from ?to) :precondition (and (at ?t ?from) (free ?to))
          :effect (and (not (at ?t ?from)) (not (free ?to)) (at ?t ?to) (free ?from)))
        (:method stop :task (sort) :ordered-subtasks ())
        (:method more :parameters (?t ?from ?to) :task (sort)
          :ordered-subtasks ]] .. subtasks .. ")",
        ("(:objects %s p8) (:htn :ordered-subtasks (sort)) (:init %s (free p8)) %s"):format(
          times(7, "t# p#"), times(7, "(at t# p#)"),
          "(:goal (and (at t1 p2) (at t2 p3) (at t3 p1)))"))
      return systole.plan(model, { optimize = true, work_limit = 20000000 })
    end
    for _, subtasks in ipairs { "(and (sort) (slide ?t ?from ?to))",
      "(and (slide ?t ?from ?to) (sort))" } do
      local plan = optimize(subtasks)
      assert.same({ 4, true, 4 }, { #plan, plan.optimal, plan.stats.bound })
    end
  end)

  it("leaves a variable open until a later step needs it", function()
    assert_pays(models.parse([[
      (:predicates (fits ?a ?b ?c)) (:task build) (:action wait)
      (:action join :parameters (?a ?b ?c) :precondition (fits ?a ?b ?c))
      (:method m :parameters (?a ?b ?c) :task (build)
        :ordered-subtasks (and (wait) (join ?a ?b ?c)))]],
      ("(:objects %s) (:htn :ordered-subtasks (build)) (:init (fits o9 o9 o9))")
      :format(times(9, "o#"))), "late_binding")
  end)

  it("narrows a variable by what later steps require of it", function()
    assert_pays(models.parse([[
      (:predicates (sharp ?k) (held ?k)) (:task cook)
      (:action take :parameters (?k) :effect (held ?k))
      (:action cut :parameters (?k) :precondition (sharp ?k))
      (:method m :parameters (?k) :task (cook) :ordered-subtasks (and (take ?k) (cut ?k)))]],
      ("(:objects %s) (:htn :ordered-subtasks (cook)) (:init (sharp k99))")
      :format(times(99, "k#"))), "domain_filtering")
  end)

  it("backs up as soon as the remaining tasks cannot reach the goal", function()
    assert_pays(coins(10), "lookahead")
  end)

  it("backs up as soon as they cannot reach what the goal's action needs", function()
    local model = models.parse(
      ("(:types coin) (:constants %s - coin) (:predicates (heads ?c - coin) (won)) %s"
        .. "(:action win :precondition (and %s) :effect (won))")
      :format(times(10, "c#"), COINS, times(10, "(heads c#)")),
      ("(:htn :ordered-subtasks (and %s (win))) (:goal (won))"):format(times(10, "(toss c#)")))
    assert_pays(model, "landmarks", "auto{dive=false,stages=false,relaxed_plan=false")
  end)

  it("keeps what a waiting step needs and nothing restores", function()
    assert_pays(models.parse([[
      (:predicates (free ?p)) (:task build :parameters (?p)) (:task hut) (:task huts)
      (:action occupy :parameters (?p) :precondition (free ?p) :effect (not (free ?p)))
      (:method hut :parameters (?p) :task (hut) :ordered-subtasks (occupy ?p))
      (:method huts :task (huts) :ordered-subtasks (and (hut) (hut) (hut) (hut) (hut)))
      (:method last :parameters (?p) :task (build ?p) :ordered-subtasks (and (huts) (occupy ?p)))]],
      ("(:objects %s) (:htn :ordered-subtasks (build p1)) (:init %s)")
      :format(times(12, "p#"), times(12, "(free p#)"))), "reservations")
  end)

  it("follows a relaxed plan where the hierarchy allows anything", function()
    local model = models.parse([[
      (:predicates (next ?a ?b) (set ?a) (last ?a) (done))
      (:task play) (:task walk :parameters (?a))
      (:action flip :parameters (?a) :precondition (not (set ?a)) :effect (set ?a))
      (:action finish :effect (done))
      (:method more :parameters (?a) :task (play) :ordered-subtasks (and (flip ?a) (play)))
      (:method stop :parameters (?a) :task (play) :precondition (last ?a)
        :ordered-subtasks (walk ?a))
      (:method step :parameters (?a ?b) :task (walk ?b) :precondition (and (next ?a ?b) (set ?a))
        :ordered-subtasks (walk ?a))
      (:method end :parameters (?a) :task (walk ?a) :precondition (next ?a ?a)
        :ordered-subtasks (finish))]],
      ("(:objects %s %s) (:htn :ordered-subtasks (play)) (:init (next a1 a1) (last a21) %s)")
      :format(times(20, "decoy#"), times(21, "a#"), times(20, "(next a# a@)")))
    local search = "auto{novelty=false,dive=false,stages=false}"
    assert.equal(21, #systole.plan(model, { search = search }))
  end)

  it("solves a long left recursion through its tables", function()
    local model = models.parse([[
      (:predicates (at ?p) (road ?a ?b)) (:task go)
      (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
        :effect (and (not (at ?a)) (at ?b)))
      (:method on :parameters (?a ?b) :task (go) :ordered-subtasks (and (go) (drive ?a ?b)))
      (:method stay :task (go) :ordered-subtasks ())]],
      ("(:objects %s) (:htn :ordered-subtasks (go)) (:init (at p1) %s) (:goal (at p501))")
      :format(times(501, "p#"), times(500, "(road p# p@)")))
    assert.equal(500, #systole.plan(model))
    assert.equal(500, #systole.plan(systole.pipeline "dejavu":run(model), { search = "tfd" }))
  end)

  it("notices a cycle at the end of a long forced run", function()
    local model = models.parse([[
      (:predicates (next ?a ?b)) (:task go :parameters (?a))
      (:method on :parameters (?a ?b) :task (go ?a) :precondition (next ?a ?b)
        :ordered-subtasks (go ?b))
      (:method off :parameters (?a) :task (go ?a) :precondition (next ?a ?a))]],
      ("(:objects %s) (:htn :ordered-subtasks (go p1)) (:init %s (next p20001 p19995))")
      :format(times(20001, "p#"), times(20000, "(next p# p@)")))
    local search = "auto{novelty=false,dive=false,stages=false,relaxed_plan=false}"
    assert.equal("unsolvable", select(3, systole.plan(model, { search = search })))
  end)

  it("does not call it a proof when tfd backs up at its depth limit", function()
    local model = models.parse(
      "(:task spin) (:action a) (:method m :task (spin) :ordered-subtasks (and (spin) (a)))",
      "(:htn :ordered-subtasks (spin))")
    assert.equal("incomplete", select(3, systole.plan(model, { search = "tfd{depth_limit=50}" })))
    assert.equal("unsolvable", select(3, systole.plan(model)))
  end)

  it("finds the same plan for a seed on any number of threads, and another for another", function()
    -- Without lookahead only the randomised lane gets through the coins.
    local model = models.parse([[
      (:types coin) (:predicates (heads ?c - coin) (bet ?c - coin)) (:task game)
      (:action bet :parameters (?c - coin) :effect (bet ?c))
      (:action win :precondition (forall (?c - coin) (heads ?c)))]] .. COINS
      .. ("(:constants %s - coin) (:method m :parameters (?c - coin) :task (game)"
        .. " :ordered-subtasks (and (bet ?c) %s (win)))")
      :format(times(40, "c#"), times(40, "(toss c#)")),
      "(:htn :ordered-subtasks (game))")
    local function plan(seed, jobs)
      local options = { search = "auto{relaxed_plan=false}", seed = seed, jobs = jobs }
      return tostring(assert(plan_within(1e8, model, options)))
    end
    assert.equal(plan(1, 1), plan(1, 3))
    assert.not_equal(plan(1, 1), plan(2, 1))
    assert.is_nil(plan_within(1e7, model, { search = DIVE .. "}" }))
  end)

  it("can be stopped between plans that each take next to no work", function()
    local model = models.parse([[(:task spin) (:action a) (:method stop :task (spin))
      (:method on :task (spin) :ordered-subtasks (and (a) (spin)))]],
      "(:htn :ordered-subtasks (spin))")
    local next_plan = systole.plans(model, { time_limit = 0 })
    assert.equal(0, #next_plan())
    assert.equal("time", select(3, next_plan()))
  end)

  it("sheds lanes, and at last gives up, at the memory limit", function()
    local model = systole.parse(models.pigeons())
    assert.equal("memory", select(3, systole.plan(model, { memory_limit = 4 })))
    assert.equal("memory", select(3, systole.plan(model, { memory_limit = 4, jobs = 2 })))
  end)
end)
