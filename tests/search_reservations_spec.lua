-- Reservations, on models that are made for them: few of their literals can be restored.
local models = require "tests.helpers.models"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 400
local DIVE = "auto{novelty=false,stages=false,relaxed_plan=false,shorten=false"

local function pick(list)
  return list[math.random(#list)]
end

local function some(most, make)
  local parts = {}
  for i = 1, math.random(0, most) do
    parts[i] = make()
  end
  return table.concat(parts, " ")
end

--- Nothing deletes `done`, and `at` is mostly added only while its first argument is not done.
local function generate(seed)
  math.randomseed(seed)
  local function condition()
    return pick { "(not (done ?x))", "(not (done ?x))", "(not (done ?y))", "(at ?x ?y)",
      "(at ?y ?x)", "(not (at ?x ?y))", "(not (at o1 ?y))", "(done ?x)" }
  end
  local function call()
    local name = pick { "put", "finish", "use", "put", "t1", "t2", "t3" }
    local first = pick { "?x", "?x", "?z", "o1" }
    return ("(%s %s %s)"):format(name, first, pick { "?y", "?y", "?z" })
  end
  local domain = { "(:constants o1 o2 o3) (:predicates (done ?x) (at ?x ?y))" }
  for _, action in ipairs { { "put", pick { "(at ?x ?y)", "(and (at ?x ?y) (done ?x))" } },
    { "finish", pick { "(done ?x)", "(done ?y)", "(and (done ?x) (not (at ?x ?y)))" } },
    { "use", "()" } } do
    domain[#domain + 1] = ("(:action %s :parameters (?x ?y) :precondition (and %s) :effect %s)")
      :format(action[1], some(1, condition), action[2])
  end
  for i = 1, 5 do
    domain[#domain + 1] = i <= 3 and ("(:task t%d :parameters (?x ?y))"):format(i) or nil
    domain[#domain + 1] = ([[(:method m%d :parameters (?x ?y ?z) :task (t%d ?x ?y)
      :precondition (and %s) :ordered-subtasks (and %s))]])
      :format(i, i % 3 + 1, some(2, condition), some(3, call))
  end
  return models.parse(table.concat(domain, "\n"), ([[(:htn :parameters (?x ?y ?z)
    :ordered-subtasks (and (t1 ?x ?y) %s (t2 o2 ?y) (t3 ?x ?z))) (:init %s)]])
    :format(call(), pick { "", "(done o1) (at o1 o2)" }))
end

describe("reservations", function()
  it("never change the cheapest cost, or whether there is a plan", function()
    local pruned, solved = 0, 0
    for seed = 1, SEEDS do
      local model = generate(seed)
      local results = {}
      for i, switch in ipairs { "}", ",reservations=false}" } do
        local options = { search = DIVE .. switch, optimize = true }
        local plan, _, outcome, stats = systole.plan(model, options)
        results[i] = plan and plan.cost or outcome
        pruned = pruned + math.min((plan and plan.stats or stats).pruned, 1)
      end
      assert.equal(results[2], results[1], "seed " .. seed)
      solved = solved + (math.type(results[1]) and 1 or 0)
    end
    assert.is_true(pruned > SEEDS / 16 and solved > SEEDS / 8)
  end)

  it("see at once that a subtask has picked a value that its caller cannot use", function()
    local sites, tosses = {}, {}
    for i = 1, 9 do
      sites[i], tosses[i] = "s" .. i, ("(toss s%d)"):format(i)
    end
    local model = models.parse([[
      (:constants mill barn ]] .. table.concat(sites, " ") .. [[)
      (:predicates (built ?f) (at ?f ?s) (stocked ?s) (heads ?s))
      (:task work :parameters (?f)) (:task supply :parameters (?s)) (:task toss :parameters (?s))
      (:task run :parameters (?f ?s))
      (:action build :parameters (?f ?s) :precondition (not (built ?f))
        :effect (and (built ?f) (at ?f ?s)))
      (:action stock :parameters (?s) :effect (stocked ?s))
      (:action land :parameters (?s) :effect (heads ?s))
      (:method tails :parameters (?s) :task (toss ?s) :ordered-subtasks ())
      (:method heads :parameters (?s) :task (toss ?s) :ordered-subtasks (land ?s))
      (:method there :parameters (?f ?s) :task (run ?f ?s) :precondition (at ?f ?s))
      (:method stock-up :parameters (?s) :task (supply ?s)
        :ordered-subtasks (and (stock ?s) ]] .. table.concat(tosses) .. [[))
      (:method all :parameters (?f ?s) :task (work ?f)
        :ordered-subtasks (and (supply ?s) (run ?f ?s)))]],
      [[(:htn :ordered-subtasks (and (work mill) (build barn s1)))
        (:init (built mill) (at mill s9))]])
    local with = systole.plan(model, { search = DIVE .. "}" }).stats.nodes
    local without = systole.plan(model, { search = DIVE .. ",reservations=false}" }).stats.nodes
    assert.is_true(with * 100 < without)
  end)
end)
