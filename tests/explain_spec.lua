-- Why there is no plan: each kind of reason, in the words that the modeller wrote.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"
local tolls = require "tests.helpers.tolls"

local function explain(domain, problem)
  return systole.explain((systole.prepare(models.parse(domain, problem))))
end

--- The text has these pieces, in this order.
local function says(text, ...)
  local position = 1
  for _, piece in ipairs { ... } do
    local _, last = text:find(piece, position, true)
    position = assert(last, ("expected %q in:\n%s"):format(piece, text)) + 1
  end
end

local function omits(text, ...)
  for _, piece in ipairs { ... } do
    assert(not text:find(piece, 1, true), ("did not expect %q in:\n%s"):format(piece, text))
  end
end

local function network(tasks)
  return ("(:htn :ordered-subtasks (and %s))"):format(tasks)
end

local SUPPLY = "(:predicates (p)) (:action use :precondition (p)) (:action make :effect (p))"

describe("a proof that there is no plan", function()
  it("is as the manual shows", function()
    require "tests.helpers.manual" "docs/no-plan.md"
  end)

  it("is the same whatever passes ran", function()
    local model = models.example("tea", "no-mint")
    local text = systole.explain(model)
    says(text, "(serve dormouse), task 2", "(likes dormouse ?leaves) and (in-stock ?leaves)",
      "with ?leaves = mint, it needs (in-stock mint), which is false, and nothing adds it")
    for _, passes in ipairs { "typredicate,pullup,dejavu", "ground", "inline,macro" } do
      assert.equal(text, systole.explain((systole.prepare(model, { passes = passes }))))
    end
  end)

  it("follows what the suppliers need", function()
    says(explain([[(:predicates (p) (q) (r)) (:task t) (:action a :precondition (q) :effect (p))
      (:action b :precondition (r) :effect (q)) (:method stop :task (t) :precondition (p))
      (:method by-a :task (t) :ordered-subtasks (and (a) (t)))
      (:method by-b :task (t) :ordered-subtasks (and (b) (t)))]], network "(t)"),
      "(t) cannot be done", "needs (r), which is false, and nothing adds it")
  end)

  it("tells a supplier that comes too late from one that is never called", function()
    says(explain(SUPPLY, network "(use) (make)"), "action use needs (p), which is unreachable",
      "action make adds it, but no task before it may call (make)", "it is task 2")
    says(explain(SUPPLY, network "(use)"), "no method calls (make)", "[unused-action]")
  end)

  it("covers a goal that the hierarchy does not reach", function()
    says(explain(SUPPLY .. "(:action idle)", network "(idle)" .. "(:goal (p))"),
      "The goal cannot be reached", "(p), which is unreachable", "no method calls (make)")
  end)

  it("covers negative, quantified and disjunctive conditions", function()
    local domain = [[(:predicates (p ?x) (q))
      (:action a :precondition (or (q) (forall (?x) (not (p ?x)))))]]
    says(explain(domain, "(:objects o k)" .. network "(a)" .. "(:init (p k))"),
      "alternative 1 needs (q)", "with ?x = k, it needs (not (p k))", "nothing deletes it")
  end)

  it("covers recursion without end", function()
    says(explain([[(:task t) (:task u) (:method m :task (t) :ordered-subtasks (u))
      (:method k :task (u) :ordered-subtasks (t))]], network "(t)"),
      "method k needs (t) again, which goes round in a circle", "[no-finite-refinement]")
  end)

  it("covers literals that only come from each other", function()
    says(explain([[(:predicates (hen) (egg)) (:action lay :precondition (hen) :effect (egg))
      (:action hatch :precondition (egg) :effect (hen))]], "(:goal (egg))"),
      "action lay adds it, but needs (hen)", "action hatch adds it, but needs (egg)", "in a circle")
  end)

  it("covers a task without a method, or without one for its arguments", function()
    says(explain("(:task t)", network "(t)"), "(t) cannot be done", "the task has no method")
    says(explain([[(:types a b) (:constants c - b) (:task t :parameters (?x))
      (:method m :parameters (?x - a) :task (t ?x)) (:method k :task (t c))]],
      "(:objects o - b i - a)" .. network "(t o)"),
      "method m is only for ?x of type a, and o is not", "method k is only for (t c)")
  end)

  it("covers types without an object, by the name that was written", function()
    local domain = [[(:types a b c) (:task t)
      (:method m :parameters (?x - (either a b)) :task (t))]]
    says(explain(domain, "(:objects o - c)" .. network "(t)"),
      "method m needs ?x to be of type (either a b), and no object is")
    says(explain(domain, "(:htn :parameters (?y - c) :ordered-subtasks (t))"),
      "The initial network needs ?y to be of type c")
  end)

  it("names the value that a cost lacks", function()
    says(systole.explain(tolls.model("(increase (total-cost) (toll ?a ?b))", "(= (toll a b) 3)")),
      "(travel c)", "action ride needs a value of (toll b c) for its cost")
    says(systole.explain(tolls.model("(when (in ?a) (increase (total-cost) (fine ?a)))")),
      "a value of (fine a) for its cost")
  end)

  it("lets unordered tasks help each other", function()
    omits(systole.explain(models.parse(SUPPLY, "(:htn :subtasks (and (use) (make)))")), "cannot")
    local domain = [[(:predicates (p) (q) (r)) (:task t) (:action make :effect (p))
      (:action use :precondition (p) :effect (q)) (:action end :precondition (and (q) (r)))
      (:method m :task (t) :ordered-subtasks (and (use) (end)))]]
    says(explain(domain, "(:htn :subtasks (and (t) (make)))"), "action end needs (r)")
  end)

  it("stays short where the chain of reasons is long", function()
    local domain = { "(:predicates (p)) (:task t40) (:method m40 :task (t40) :precondition (p))" }
    for i = 1, 39 do
      local format = "(:task t%d) (:method m%d :task (t%d) :ordered-subtasks (t%d))"
      domain[i + 1] = format:format(i, i, i, i + 1)
    end
    local text = explain(table.concat(domain), network "(t1)")
    says(text, "(t1) cannot be done", "and so on, through 31 more", "method m40 needs (p)")
    assert.is_true(select(2, text:gsub("\n", "")) < 14)
  end)

  it("is found where there are too many instances to list", function()
    local objects = {}
    for i = 1, 60 do
      objects[i] = "o" .. i
    end
    says(explain([[(:predicates (link ?a ?b ?c ?d ?e) (key)) (:task t)
      (:action tie :parameters (?a ?b ?c ?d ?e) :effect (link ?a ?b ?c ?d ?e))
      (:action open :precondition (key))
      (:method m :parameters (?a ?b ?c ?d ?e) :task (t)
        :ordered-subtasks (and (tie ?a ?b ?c ?d ?e) (open)))]],
      "(:objects " .. table.concat(objects, " ") .. ")" .. network "(t)"),
      "action open needs (key)")
  end)
end)

describe("an explanation from search", function()
  it("names the action that spoilt a literal, and claims no more than it saw", function()
    local text = explain([[(:predicates (p)) (:task t) (:action a :effect (p))
      (:method m :task (t) :ordered-subtasks (and (a) (b))) (:action b :precondition (not (p)))]],
      network "(t)")
    says(text, "(t) cannot be done.", "one dead end", "(b) fails in method m of (t)",
      "action b needs (not (p)), which is false now that (a) added (p), and nothing deletes it")
    omits(text:match "\n.*", "cannot", "unreachable")
  end)

  it("has only the user's names for a classical problem", function()
    local text = explain([[(:predicates (match) (lamp-lit) (stove-lit))
      (:action light-lamp :precondition (match) :effect (and (not (match)) (lamp-lit)))
      (:action light-stove :precondition (match) :effect (and (not (match)) (stove-lit)))]],
      "(:init (match)) (:goal (and (lamp-lit) (stove-lit)))")
    says(text, "as far as (lamp-lit), but in no way that also reaches (stove-lit)",
      "action light-stove adds it, but needs (match), which is false now that (light-lamp) deleted")
    omits(text, "try-", "reach-goal", "method")
  end)

  it("shows goals that exclude each other", function()
    says(explain([[(:predicates (p) (q)) (:action a :effect (and (p) (not (q))))
      (:action b :effect (and (q) (not (p))))]], "(:goal (and (p) (q)))"),
      "only the action b adds it, at the price of (p)")
  end)

  it("allows that a later task of a partial order may help", function()
    local domain = [[(:predicates (p)) (:action idle)
      (:action take :precondition (p) :effect (not (p)))]]
    says(explain(domain, "(:htn :subtasks (and (take) (take) (idle))) (:init (p))"),
      "allows task 2, (take), without the later tasks", "now that (take) deleted it")
  end)

  it("proves nothing where search gives up, and repeats itself", function()
    local model = systole.parse(models.pigeons())
    local text = systole.explain(model, { time_limit = 0.02 })
    says(text, "A short search finds no plan for (all)", "After 29 actions",
      "(not (taken ?h)), which is false for all values")
    omits(text, "cannot", "unreachable")
    assert.equal(text, systole.explain(model, { time_limit = 0.02 }))
  end)

  it("says so if there is a plan, or no time", function()
    says(systole.explain(models.example "tea"), "finds a plan of 8 actions")
    says(systole.explain(models.example "tea", { time_limit = 0 }), "finds no reason")
  end)
end)

describe("the explanation of a JSHOP model", function()
  local DOMAIN = [[(defdomain trip (
    (:operator (!go ?x) ((ticket ?x)) () ((at ?x)))
    (:operator (!!note ?x) ((at ?x ?x)) () ())
    (:method (go ?b) there ((at ?b)) () ((at ?a)) ((!go ?b)))
    (:method (go ?a ?b) () ((!!note ?a)))
    (:method (do ?what ?x) () ((?what ?x)))))]]

  local function explain_task(task)
    local problem = ("(defproblem p trip ((at a)) (%s))"):format(task)
    return systole.explain(systole.parse(DOMAIN, problem))
  end

  it("has none of the names that the reader made up", function()
    says(explain_task "(go c)", "(go c) cannot be done", "method there needs (at c)",
      "method 2 needs (!go c)", "action !go needs (ticket c)")
    says(explain_task "(go a c)", "(go a c) cannot", "action !!note needs (at a a)",
      "'at' is needed")
    for _, task in ipairs { "(go c)", "(go a c)", "(do go c)" } do
      omits(explain_task(task), "-2", "-3", "-method", "perform")
    end
  end)
end)

describe("the findings of lint in an explanation", function()
  local DOMAIN = [[(:predicates (p) (q) (spare)) (:action unused :precondition (q))
    (:action flip :effect (and (p) (not (p)))) (:action rest :precondition (not (p)))]]
  local PROBLEM = network "(flip) (rest)" .. "(:init (p))"

  it("are those that bear on it, with their places", function()
    local text = explain(DOMAIN, PROBLEM)
    says(text, "<domain>:2:", "warning: 'flip' both adds and deletes (p)")
    omits(text, "unused", "spare", "'q'")
  end)

  it("need no text", function()
    local text = systole.explain(systole.model(models.parse(DOMAIN, PROBLEM):fields()))
    says(text, "\nwarning: 'flip' both adds and deletes (p)")
  end)

  it("are not those of a text that the model no longer agrees with", function()
    local model = models.example("cleaner", "no-charge")
    model.facts:add("charged", "r1")
    model.facts:remove("dirty", "bath")
    omits(systole.explain(model), "charged")
  end)
end)

describe("systole plan", function()
  it("explains on standard error, and keeps its exit code", function()
    local run = helpers.systole("plan", models.paths("cleaner", "no-door"))
    helpers.expect(run, 1, "^$", "^no plan: .*%(door %?from bath%)")
  end)
end)

describe("node:blame", function()
  it("names the value that a cost lacks", function()
    for cost, value in pairs {
      ["(increase (total-cost) (toll ?a ?b))"] = "(toll ",
      ["(increase (total-cost) (fine ?b))"] = "(fine c) has no value",
    } do
      local lines = {}
      local function observe(node, event)
        lines[#lines + 1] = event == "fail" and node:blame() or nil
      end
      systole.plan(tolls.model(cost), { search = "tfd", hooks = { observe = observe } })
      says(table.concat(lines), "action ride: its cost " .. value)
    end
  end)
end)
