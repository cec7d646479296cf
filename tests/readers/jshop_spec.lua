local new_random = require "systole.check.random"
local reading = require "tests.helpers.reading"
local shop = require "tests.helpers.shop"
local systole = require "systole"

local SAY = "(:operator (!say ?x) () () ())"

local function texts(items, facts, tasks)
  return ("(defdomain d (%s %s))"):format(SAY, items),
    ("(defproblem p d (%s) (%s))"):format(facts or "", tasks or "")
end

local function parse(...)
  return systole.parse(texts(...))
end

local function plans(...)
  return reading.all_plans(parse(...))
end

describe("the JSHOP reader", function()
  it("takes a method's branches as if-then-else, and several methods as alternatives", function()
    local branches = "(:method (t) first ((p ?x)) ((!say ?x)) second nil ((!say else)))"
    assert.same({ "say a", "say b" }, plans(branches, "(p a) (p b)", "(t)"))
    assert.same({ "say else" }, plans(branches, "", "(t)"))
    local methods = "(:method (t) ((p ?x)) ((!say ?x))) (:method (t) nil ((!say else)))"
    assert.same({ "say a", "say else" }, plans(methods, "(p a)", "(t)"))
    assert.equal("second", parse(branches).methods[2].name)
  end)

  it("does not try a later branch when the subtasks of an earlier one fail", function()
    local items = "(:operator (!no) ((never)) () ()) (:method (t) () ((!no)) () ((!say else)))"
    assert.same({}, plans(items, "", "(t)"))
  end)

  it("reads a negated free variable as 'there is none'", function()
    local late = "(:method (t) ((not (p ?x)) (q ?x)) ((!say ?x)))"
    local early = "(:method (t) ((q ?x) (not (p ?x))) ((!say ?x)))"
    assert.same({}, plans(late, "(p a) (q b)", "(t)"))
    assert.same({ "say b" }, plans(early, "(p a) (q b)", "(t)"))
  end)

  it("lets a subtask bind a variable, by the first branch that can", function()
    local items = "(:method (pick ?x) ((best ?x)) () ((any ?x)) ())"
    local facts = "(best a) (any a) (any b)"
    assert.same({ "say a" }, plans(items, facts, "(pick ?x) (!say ?x)"))
    assert.same({ "say b" }, plans(items, facts, "(pick b) (!say b)"))
  end)

  it("reads forall in conditions and effects", function()
    local items = [[
      (:operator (!tag) () ((forall (?x) ((box ?x)) ((new ?x))))
        ((forall (?x) (box ?x) ((tagged ?x)))))
      (:method (check) (forall (?x) ((box ?x)) ((tagged ?x) (not (new ?x)))) ((!say yes))
        nil ((!say no)))]]
    local found = plans(items, "(box a) (box b) (new a) (new c)", "(check) (!tag) (check)")
    assert.same({ "say no, tag, say yes" }, found)
  end)

  it("unfolds axioms, alongside facts of the same name", function()
    local items = [[
      (:- (same ?x ?x) nil)
      (:- (near ?x ?y) ((road ?x ?z) (road ?z ?y) (not (same ?x ?y))))
      (:method (t) ((near a ?y)) ((!say ?y)))]]
    local facts = "(road a b) (road b a) (road b c) (near a d)"
    assert.same({ "say c", "say d" }, plans(items, facts, "(t)"))
  end)

  it("hides !! operators, and keeps apart what shares a name", function()
    local items = [[
      (:operator (!!say ?x) () () ((said ?x) (said ?x ?x)))
      (:method (say ?x) () ((!!say ?x) (say ?x ?x)))
      (:method (say ?x ?y) ((said ?x) (said ?x ?y)) ((!say ?y)))]]
    assert.same({ "say a" }, plans(items, "", "(say a)"))
  end)

  it("makes a parameter of a variable that the precondition binds for an effect", function()
    local items = "(:operator (!go ?to) ((at ?from) (fuel ?any)) ((at ?from)) ((at ?to)))"
    assert.same({ "go b a, go c b" }, plans(items, "(at a) (fuel f)", "(!go b) (!go c)"))
  end)

  it("reads costs: numbers, 1 by default, arguments and tables of facts", function()
    local items = [[
      (:operator (!rest) () () () 0.5)
      (:operator (!pay ?n) () () () ?n)
      (:operator (!ride ?to) ((toll ?to ?c)) () () ?c)]]
    local model = parse(items, "(toll a 20) (toll b 9)", "(!rest) (!say a) (!pay 300) (!ride a)")
    local plan = assert(systole.plan(model))
    assert.equal(321.5, plan.cost)
    assert.equal("rest, say a, pay 300, ride a", reading.actions(plan))
  end)

  it("reads nested :unordered lists as a partial order", function()
    local network =
      parse("", "", "(!say a) (:unordered ((!say b) (!say c)) (!say d) nil) (!say e)").network
    assert.same({ { 1, 2 }, { 2, 3 }, { 1, 4 }, { 3, 5 }, { 4, 5 } }, network.ordering)
    assert.is_nil(parse("", "", "(:immediate !say a) (:unordered (!say b))").network.ordering)
  end)

  it("lets a variable name a predicate or a task", function()
    local items = "(:method (when ?test ?task ?x) ((?test ?x)) ((?task ?x)) () ())"
    assert.same({ "say a" }, plans(items, "(p a) (q b)", "(when p !say a) (when p !say b)"))
  end)

  it("ignores letter case, and takes 1 and 1.0 for one object", function()
    assert.same(
      { "say Kiwi" },
      plans("(:METHOD (T) ((P ?X 1.0)) ((!SAY ?x)))", "(p Kiwi 1)", "(t)")
    )
  end)

  for words, model in pairs {
    ["'call'"] = { "(:method (t) ((^call < 1 2)) ())" },
    ["external functions"] = { "(:method (t ?x) () ((!say ^(call + ?x 1))))" },
    ["'assign'"] = { "(:method (t) ((^assign ?x 1)) ())" },
    ["list terms"] = { "(:method (t ^(?first . ?rest)) () ())" },
    ["protections"] = { "(:operator (!o) () () ((^:protection (p))))" },
    [":first"] = { "(:method (t) (^:first (p ?x)) ())" },
    [":sort-by"] = { "(:method (t) (^:sort-by ?x < (p ?x)) ())" },
    ["recursive axioms"] = { "(:- (a) ((b))) (:- (b) ((not (^a))))" },
    ["stand for atoms"] = { "(:operator (!o ?g) () () (^?g))" },
    ["negative costs"] = { "(:operator (!o) () () () ^-1)" },
    ["several operators"] = { "(:operator (^!say ?y) () () ())" },
    ["'?' inside"] = { "(:method (^a?b) () ())" },
    ["only some paths"] = { "(:method (t) ((or (p ?x) (q)) (not ^(r ?x))) ())" },
    ["negations of variables"] = { "(:operator (!o ?x) ((not ^(p ?x))) () ())", "", "(!o ?y)" },
    [":immediate"] = { "", "", ":unordered (^:immediate !say a) (!say b)" },
    ["initial state"] = { "", "(p a) ^(p ?x)" },
    ["several problems"] = { "", "", ") ^() (" },
  } do
    it("refuses as unsupported: " .. words, function()
      reading.refuses("unsupported", words, texts(table.unpack(model)))
    end)
  end

  for words, model in pairs {
    ["did you mean '!say'"] = { "(:method (t) () ((^say a)))" },
    ["takes 1 arguments, but has 2"] = { "", "", "(^!say a b)" },
    ["did you mean ':method'"] = { "(^:metod (t) () ())" },
    ["starts with '!'"] = { "(:operator (^o) () () ())" },
    ["a delete list"] = { "(^:operator (!o) () ())" },
    ["binds '?y'"] = { "(:operator (!o) () () (^(p ?y)))" },
    ["a task list"] = { "(:method (t) ((p))^)" },
    ["still open at ':method'"] = { "^(:method (t) () () (:method (u) () ())" },
  } do
    it("reports the mistake: " .. words, function()
      reading.refuses("input", words, texts(table.unpack(model)))
    end)
  end

  it("refuses axioms that unfold to an exponential size", function()
    local items = "(:method (t) ((a0)) ())"
    for i = 0, 20 do
      items = items .. ("(:- (a%d) ((a%d) (a%d)))"):format(i, i + 1, i + 1)
    end
    assert.matches("than the limit of", select(2, pcall(parse, items)).message)
  end)

  it("gives random models the plans that an interpreter finds", function()
    local compared, solvable, manual = 0, 0, 0
    for seed = 1, tonumber(os.getenv "SYSTOLE_SEEDS") or 400 do
      local with_forall, warnings = seed % 2 == 0, ""
      local items, facts, tasks = shop.generate(new_random(seed), with_forall)
      local domain = shop.text { "defdomain", "d", items }
      local problem = shop.text { "defproblem", "p", "d", facts, tasks }
      local function warn(warning)
        warnings = warnings .. warning.message
      end
      local ok, model = pcall(systole.parse, domain, problem, { warn = warn })
      local by_manual = warnings:find "manual says"
      local is_known = ok and not (by_manual and with_forall) and not warnings:find "may skip"
      local expected = is_known and shop.plans(items, facts, tasks, by_manual)
      if expected then
        assert.same(expected, reading.all_plans(model), domain .. problem)
        compared, solvable = compared + 1, solvable + math.min(#expected, 1)
        manual = manual + (by_manual and 1 or 0)
      elseif not ok then
        assert.matches("only some paths bind", model.message)
      end
    end
    assert.is_true(compared > 50 and solvable > 20 and solvable < compared and manual > 0)
  end)
end)
