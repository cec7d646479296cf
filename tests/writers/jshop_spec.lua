local formats = require "tests.helpers.formats"
local generate = require "systole.check.generate"
local reading = require "tests.helpers.reading"
local switches = require "tests.helpers.switches"
local systole = require "systole"

local function with_order(ordering)
  return systole.parse(
    "(define (domain d) (:task t) (:action a) (:action b) (:action c) (:action d))",
    ([[(define (problem p) (:domain d)
      (:htn :subtasks (and (a (a)) (b (b)) (c (c)) (d (d))) :ordering (and %s)))]]):format(ordering)
  )
end

describe("the JSHOP writer", function()
  it("keeps the verdict and the actions of each case", function()
    for name, model, actions in formats.cases() do
      local plan, _, outcome = systole.plan(formats.round_trip(model, "jshop"))
      assert.equal(actions or "unsolvable", plan and formats.actions(plan) or outcome, name)
    end
  end)

  it("keeps the plans and costs of random models, also after passes", function()
    for seed = 1, 60 do
      local model = generate(seed)
      local expected = formats.solutions(model)
      for _, written in ipairs { model, formats.optimised(model) } do
        local back = formats.round_trip(written, "jshop")
        assert.same(expected, formats.solutions(back), "seed " .. seed)
      end
    end
  end)

  it("sums costs, and takes a missing value for zero unless the function is partial", function()
    local model = formats.case "action-costs"
    local function cost()
      return systole.plan(formats.round_trip(model, "jshop")).cost
    end
    assert.equal(9, cost())
    table.insert(model.actions[2].cost, { value = 0.5 })
    assert.equal(9.5, cost())
    model.values, model.actions[2].precondition = {}, {}
    assert.is_nil((systole.plan(formats.round_trip(model, "jshop"))))
    model.functions[1].partial = nil
    assert.equal(2.5, cost())
  end)

  it("hides hidden actions", function()
    local model = formats.case "action-costs"
    model.actions[1].hidden = true
    local plan = systole.plan(formats.round_trip(model, "jshop"))
    assert.equal("(ride hill vale)\n", plan:format "actions")
  end)

  it("nests a series-parallel order", function()
    local function tasks(ordering)
      local text = systole.write(with_order(ordering), "jshop").problem
      return (text:gsub("%s+", " "):match "%(%) (.*) %) $")
    end
    assert.equal("(:unordered (!a) (!b) (!c) (!d) )", tasks "")
    assert.equal("(:unordered ((!a) (!c)) ((!b) (!d)) )", tasks "(< a c) (< b d)")
    assert.equal("( (!a) (:unordered (!b) (!c)) (!d) )", tasks "(< a b) (< a c) (< b d) (< c d)")
  end)

  it("puts the goal after all of a partial order", function()
    local model = with_order "(< a b)"
    model.goal = { { kind = "or", parts = {} } }
    local text = systole.write(model, "jshop").problem:gsub("%s+", " ")
    assert.matches("( (:unordered ((!a) (!b)) (!c) (!d)) (goal) )", text, 1, true)
  end)

  it("refuses any other partial order", function()
    local fault = formats.failure(systole.write, with_order "(< a c) (< b c) (< b d)", "jshop")
    assert.equal("unsupported", fault.kind)
    assert.matches("the initial network, which is not series%-parallel", fault.message)
  end)
end)

--- The domain and the problem, each on one line and without comments.
local function written(model)
  local texts = systole.write(model, "jshop")
  for part, text in pairs(texts) do
    texts[part] = text:gsub(";[^\n]*", ""):gsub("%s+", " "):gsub("%( ", "("):gsub(" %)", ")")
  end
  return texts.domain, texts.problem
end

local function parse(items, network)
  return systole.parse(
    ("(define (domain d) (:predicates (p) (q ?x)) (:task t) (:action a) %s)"):format(items),
    ("(define (problem p) (:domain d) (:objects o) (:htn %s))"):format(network or ":tasks (t)")
  )
end

describe("for JSHOP2, the JSHOP writer", function()
  for header, names in pairs {
    ["tea_for_two tea_party"] = { "tea-party", "tea-for-two" },
    ["Class_2 switch_2"] = { "switch", "Class" },
    ["TEA_2 tea"] = { "tea", "TEA" },
  } do
    it("names two classes of Java: " .. header, function()
      local model = parse ""
      model.domain_name, model.problem_name = table.unpack(names)
      local domain, problem = written(model)
      assert.equal(header, problem:match "defproblem (%S+ %S+)")
      assert.equal(header:match "%S+$", domain:match "defdomain (%S+)")
    end)
  end

  it("writes only ASCII outside comments", function()
    local model = formats.named { "café", "cafè", "Ωmega" }
    assert.is_nil(table.concat({ written(model) }):find "[\128-\255]")
    assert.equal(3, #systole.plan(formats.round_trip(model, "jshop")):actions())
  end)

  it("never leaves the domain empty", function()
    local model = systole.parse("(define (domain d))", "(define (problem p) (:htn))")
    assert.matches("(:operator (!!pause)", (written(model)), 1, true)
  end)

  it("nests a method's :unordered in an ordered list", function()
    local domain = written(parse "(:method m :task (t) :subtasks (and (a) (a)))")
    assert.matches("m () ((:unordered (!a) (!a))))", domain, 1, true)
  end)

  it("lets other actions come after a method's precondition, in a partial order only", function()
    local items = "(:action b :effect (p)) (:method m :task (t) :precondition (p) :tasks (a))"
    local domain = written(parse(items, ":tasks (and (t) (b))"))
    assert.matches("m ((p)) ((!!pause) (!a))", domain, 1, true)
    assert.matches("(:operator (!!pause) () () () 0)", domain, 1, true)
    assert.not_matches("pause", (written(parse(items, ":ordered-tasks (and (b) (t))"))))
  end)

  it("tests an effect's condition before anything that it reads is deleted", function()
    local domain, problem = written(parse "(:action b :effect (when (p) (and (not (p)) (q o))))")
    local deleted = "((forall () ((p)) ((idle-b))) (forall () ((p)) ((p))))"
    local added = "((forall () (and (not (idle-b)) nil) ((q o))) (idle-b))"
    assert.matches(deleted .. " " .. added, domain, 1, true)
    assert.matches("(idle-b)", problem, 1, true)
  end)

  it("needs no flag for a condition that is tested in time", function()
    local domain = written(parse "(:action b :effect (and (not (p)) (when (p) (not (q o)))))")
    assert.matches("(!b) () ((forall () ((p)) ((q o))) (p)) ()", domain, 1, true)
  end)

  -- The reader applies entries one by one as JSHOP2 does, and warns where it cannot.
  it("keeps the outcome of random conditional effects", function()
    for seed = 1, 60 do
      local model = switches(seed)
      local texts = systole.write(model, "jshop")
      local back = systole.parse(texts.domain, texts.problem, { warn = error })
      assert.same(reading.all_plans(model), reading.all_plans(back), texts.domain)
    end
  end)
end)
