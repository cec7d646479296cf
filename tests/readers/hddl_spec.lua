local courier = require "tests.helpers.courier"
local hddl = require "systole.readers.hddl"
local print_node = require "systole.writers.nodes"
local reading = require "tests.helpers.reading"
local systole = require "systole"

local DECLARATIONS = [[
(:types cat dog - pet) (:constants tom - cat) (:functions (total-cost) (price ?p - pet))
(:predicates (fed ?p - pet) (likes ?p ?q - pet) (calm))
(:task care :parameters (?p - pet)) (:action feed :parameters (?p - pet) :effect (fed ?p))
]]

local function texts(domain, problem)
  return ("(define (domain d)\n%s%s)"):format(DECLARATIONS, domain or ""),
    ("(define (problem p) (:domain d)\n%s)"):format(problem or "(:htn)")
end

local function parse(...)
  return systole.parse(texts(...))
end

local function action(fields)
  return "(:action a :parameters (?x - pet) " .. fields .. ")"
end

local function method(fields)
  return "(:method m :parameters (?x - pet) :task (care ?x) " .. fields .. ")"
end

describe("the HDDL reader", function()
  for written, normal in pairs {
    ["(not (and (calm) (not (fed ?x))))"] = "(or (not (calm)) (fed ?x))",
    ["(imply (calm) (or (fed ?x) (or (= ?x tom))))"] = "(or (not (calm)) (fed ?x) (= ?x tom))",
    ["(not (imply (calm) (fed ?x)))"] = "(and (calm) (not (fed ?x)))",
    ["(not (exists (?y - dog) (likes ?x ?y)))"] = "(forall (?y - dog) (not (likes ?x ?y)))",
    ["(forall (?x - dog) (fed ?x))"] = "(forall (?x-2 - dog) (fed ?x-2))",
    ["(AND (and (Fed ?X)) () (NOT (not (fed TOM))))"] = "(and (fed ?x) (fed tom))",
    ["(not (sortof ?x - cat))"] = "(not (sortof ?x - cat))",
    ["(not (and))"] = "(or)",
    ["(likes?x?x)"] = "(likes ?x ?x)",
  } do
    it("normalises " .. written, function()
      local model = parse(action(":precondition " .. written))
      assert.equal(normal, print_node.condition(model.actions[2].precondition))
    end)
  end

  it("flattens nested effects, and sums costs", function()
    local model = parse(action [[:effect (and (increase (total-cost) (+ 2 (price ?x)))
      (when (calm) (forall (?y - dog) (when (fed ?y) (and (likes ?x ?y) (not (fed ?y)))))))]])
    assert.same({
      "(forall (?y - dog) (when (and (calm) (fed ?y)) (likes ?x ?y)))",
      "(forall (?y-2 - dog) (when (and (calm) (fed ?y-2)) (not (fed ?y-2))))",
    }, courier.texts(model.actions[2].effects))
    local cost = model.actions[2].cost
    assert.same({ true, 2, "price" }, { model.has_costs, cost[1].value, cost[2].name })
  end)

  it("sorts a total order, and keeps a partial one", function()
    local subtasks = ":subtasks (and (a (feed tom)) (b (care ?x)) (c (feed ?x))) :ordering "
    local total = parse(method(subtasks .. "(and (< c a) (A < B) (< c b))")).methods[1]
    assert.same(
      { "(feed ?x)", "(feed tom)", "(care ?x)" },
      { table.unpack(courier.texts(total.steps), 1, 3) }
    )
    assert.is_nil(total.ordering)
    assert.same({ 2, 3, 1 }, total.written_order)
    local partial = parse(method(subtasks .. "(and (< c b) (< c b))")).methods[1]
    assert.same({ { 2, 3 } }, partial.ordering)
    assert.equal("care", partial.steps[3].name)
  end)

  it("gives either, and an object of two types, a type of their own", function()
    local model = parse(
      "(:types bird either-bird-cat) (:action sing :parameters (?x - (either cat bird)))",
      "(:objects tweety - bird rex -dog odd - either-bird-cat rex - bird)"
        .. "(:htn :parameters (?x) :tasks (sing ?x))"
    )
    assert.same({ "sing rex", "sing tom", "sing tweety" }, reading.all_plans(model))
  end)

  it("takes a type above object to hold every object", function()
    local model = parse(
      "(:types object - thing) (:action see :parameters (?x - thing))",
      "(:objects stone) (:htn :parameters (?x) :tasks (see ?x))"
    )
    assert.same({ "see stone", "see tom" }, reading.all_plans(model))
  end)

  it("reads sections in any order, and objects that the domain takes for constants", function()
    local model = parse(
      action ":effect (fed rex)",
      "(:init (FED Rex) (and (calm) (fed rex)) (not (fed tom)) (= (price rex) 3))"
        .. "(:htn) (:objects rex - dog)"
    )
    assert.same({ 2, true, 3 }, { model:count(), model.objects[2].constant, model.values[1].value })
    assert.is_true(model.facts:has("fed", "rex"))
  end)

  it("reads nesting up to the limit, and no deeper", function()
    local function nested(depth)
      return action(
        ":precondition " .. ("(not "):rep(depth - 3) .. "(calm)" .. (")"):rep(depth - 3)
      )
    end
    assert.is_false(parse(nested(100)).actions[2].precondition[1].positive)
    reading.refuses("input", "limit of 100", texts((nested(101):gsub("%(calm", "^%0"))))
  end)

  it("refuses more parameters than the core can hold", function()
    local names = {}
    for i = 1, 256 do
      names[i] = "?v" .. i
    end
    local predicate = "(:predicates ^(wide " .. table.concat(names, " ") .. "))"
    reading.refuses("input", "limit of 255", texts(predicate))
  end)

  for words, model in pairs {
    ["predicate 'feed'; did you mean 'fed'?"] = { action ":precondition (^feed ?x)" },
    ["'?pte'; did you mean '?pet'?"] = { action ":effect (forall (?pet) (fed ^?pte))" },
    ["variable '?y'"] = { action ":precondition (and (exists (?y) (calm)) (fed ^?y))" },
    ["type 'dgo'; did you mean 'dog'?"] = { "(:constants rex - ^dgo)" },
    ["object 'tim'; did you mean 'tom'?"] = { "", "(:htn) (:init (fed tom) (fed ^tim))" },
    ["'fed' takes 1 argument, but has 2"] = { "", "(:htn) (:init (fed tom) (^fed tom tom))" },
    ["did you mean ':precondition'?"] = { action "^:preconditions (calm)" },
    ["did you mean ':action'?"] = { "(^:acton a)" },
    ["repeats the field ':tasks'"] = { method ":tasks () ^:ordered-subtasks ()" },
    ["'?X' is listed twice"] = { "(:action a :parameters (?x ^?X))" },
    ["starts with '?'"] = { "(:action a :parameters (^x))" },
    ["'CARE' is declared twice"] = { "(:action ^CARE)" },
    ["is an action, so"] = { "(:method m :task (^feed tom))" },
    ["has no ':task'"] = { "(:method ^m)" },
    ["label 'a' is used twice"] = { method ":tasks (and (a (care ?x)) (^a (care ?x)))" },
    ["undeclared label 'b'"] = { method ":tasks (a (care ?x)) :ordering (< a ^b)" },
    ["cycle: a < b < a"] = {
      method ":ordered-tasks (and (a (care ?x)) (b (care ?x))) :order ^(< b a)",
    },
    ["predicate of an effect"] = { action ":effect (^or (calm) (fed ?x))" },
    ["a plain '-'"] = { "(:constants rex ^– dog)" },
    ["also listed as true"] = { "", "(:htn) (:init ^(not (calm)) (calm))" },
    ["another value"] = { "", "(:htn) (:init (= (price tom) 1) ^(= (price tom) 2))" },
    ["section ':goal' already"] = { "", "(:htn) (:goal (calm)) (^:goal (calm))" },
    ["still open at ':effect' on line 6"] = { action ":precondition ^(and (calm)\n:effect (calm)" },
    ["still open at ':action'"] = { "^(:action a (:action b)" },
    ["ends the list before ':effect'"] = { action ":precondition (calm)^) :effect (calm)" },
    ["ends the list before ':goal'"] = { "", "(:htn) (:init)^) (:goal (calm))" },
    ["control character"] = { "(:action a^\1)" },
    ["after the problem"] = { "", "(:htn)) ^(more" },
  } do
    it("reports the mistake: " .. words, function()
      reading.refuses("input", words, texts(table.unpack(model)))
    end)
  end

  for words, model in pairs {
    ["numeric fluents"] = { action ":precondition (^> (price ?x) 3)" },
    ["numeric fluents are"] = { action ":effect (^increase (price ?x) 1)" },
    ["numeric fluents are not"] = { action ":effect (^decrease (total-cost) 1)" },
    ["numeric fluents are not s"] = { action ":precondition (^= (price ?x) 3)" },
    ["object fluents"] = { "(:functions (owner) - ^pet)" },
    ["durative actions"] = { "(^:durative-action a :duration (= ?duration 1))" },
    ["derived predicates"] = { "(^:derived (calm) (fed tom))" },
    ["negative costs"] = { action ":effect (increase (total-cost) ^-1)" },
    ["other than sums"] = { action ":effect (increase (total-cost) (^* 2 (price ?x)))" },
    ["nondeterministic"] = { action ":effect (^oneof (calm) (fed ?x))" },
    ["effects of the initial network"] = { "", "(:htn ^:effect (calm))" },
    ["between subtasks"] = { method ":constraints (^before (calm) t)" },
    ["open worlds"] = { "(:requirements ^:open-world)" },
    ["timed initial literals"] = { "", "(:htn) (:init (^at 5 (calm)))" },
    ["preferences"] = { "", "(:htn) (:goal (^preference p (calm)))" },
    ["trajectory constraints"] = { "", "(:htn) (^:constraints (always (calm)))" },
    ["metrics other than"] = { "", "(:htn) (^:metric maximize (total-cost))" },
  } do
    it("refuses as unsupported: " .. words, function()
      reading.refuses("unsupported", words, texts(table.unpack(model)))
    end)
  end

  it("wants a network for a hierarchy, and a goal without one", function()
    reading.refuses("input", "no (:htn", texts(), "(define ^(problem p) (:goal (calm)))")
    reading.refuses("input", "no (:goal", "(define (domain d))", "(define ^(problem p))")
  end)

  it("reads a model without a hierarchy as classical", function()
    local domain = "(define (domain d) (:predicates (p)) (:action a :effect (p)))"
    assert.is_true(systole.parse(domain, "(define (problem p) (:goal (p)))").classical)
    assert.is_falsy(systole.parse(domain, "(define (problem p) (:htn :tasks (a)))").classical)
    reading.refuses(
      "input",
      "HDDL, not PDDL",
      domain,
      "(define (problem p) (^:htn))",
      { from = "pddl" }
    )
  end)

  it("reads fragments without declarations", function()
    assert.equal(
      "(or (not (P ?x)) (q a))",
      print_node.condition(hddl.fragment("condition", "(imply (P ?x) (q a))"))
    )
    assert.is_false(hddl.fragment("effect", "(and (p) (not (q ?x)))")[2].positive)
    assert.same(
      { kind = "call", name = "go", args = { "?x", "a" } },
      hddl.fragment("step", "(go ?x a)")
    )
    local node =
      hddl.fragment("method", "(:method m :parameters (?x - t) :task (go ?X) :tasks (a))")
    assert.same(
      { "t", "?x", "a" },
      { node.parameters[1].type, node.task.args[1], node.steps[1].name }
    )
    courier.raises("input", "expected ':action'", function()
      hddl.fragment("action", "(:task t)")
    end)
  end)
end)
