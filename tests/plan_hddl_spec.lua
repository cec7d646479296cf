-- Plans in the format of HDDL 1.1.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

local DOMAIN, PROBLEM = models.texts([[
  (:types cup shelf) (:predicates (on ?c - cup ?s - shelf) (held ?c - cup))
  (:task fetch :parameters (?c - cup)) (:task rest)
  (:method from-shelf :parameters (?s - shelf ?c - cup ?spare - shelf) :task (fetch ?c)
    :precondition (and (on ?c ?s) (forall (?d - cup) (not (held ?d))))
    :ordered-subtasks (and (reach) (take ?c)))
  (:method nap :task (rest))
  (:action reach) (:action take :parameters (?c - cup) :effect (held ?c))]], [[
  (:objects red blue - cup low high - shelf)
  (:htn :parameters (?c - cup) :ordered-subtasks (and (fetch ?c) (rest))) (:init (on blue high))]])

local PLAN = [[
(define (plan p) (:domain d) (:problem p)
  (:decomposition
    (:root :parameters (blue) :subtasks (and
      (t2 (fetch blue))
      (t3 (rest))))
    (t2 (fetch blue) :method (from-shelf high blue low)
      :subtasks (and (a0 (reach)) (a1 (take blue))))
    (t3 (rest) :method (nap)
      :subtasks ()))
  (:htn :ordered-tasks (and
    (a0 (reach))
    (a1 (take blue)))))
]]

local model = systole.parse(DOMAIN, PROBLEM)

local function edited(old, new)
  local text, count = PLAN:gsub(old:gsub("%p", "%%%0"), new, 1)
  assert(count == 1, old)
  return text
end

local function with_network(network)
  return (PLAN:gsub("%(:htn.*", "(:htn " .. network .. "))"))
end

describe("writing a plan as HDDL", function()
  it("gives a value to each parameter of each method, and of the initial network", function()
    assert.equal(PLAN, systole.plan(model):format "hddl")
  end)

  it("gives the original methods, whatever passes ran", function()
    for _, name in ipairs { "tea", "dinner", "dungeon", "holiday", "river", "lamps" } do
      local example = models.example(name)
      local plan = assert(systole.plan((systole.prepare(example))))
      local read = systole.read_plan(plan:format "hddl")
      assert.same({ true }, { systole.verify(example, read) })
      assert.equal(plan:format "actions", read:format("actions", example))
      assert.equal(plan:format "hddl", read:format("hddl", example))
    end
  end)

  it("lists subtasks as the text does, where the ordering says otherwise", function()
    local sorted = models.parse([[(:task t) (:action a) (:action b) (:action c)
      (:method m :task (t) :subtasks (and (z (c)) (x (a)) (y (b)))
        :ordering (and (< x y) (< y z)))]],
      "(:htn :subtasks (and (y (t)) (x (a))) :ordering (< x y))")
    local text = systole.plan((systole.prepare(sorted))):format "hddl"
    assert.matches("(and (t4 (t)) (a0 (a)))", text:gsub("%s+", " "), 1, true)
    assert.matches("(and (a3 (c)) (a1 (a)) (a2 (b)))", text, 1, true)
    assert.is_true(systole.verify(sorted, text))
    assert.matches("root 0 4\n4 t %-> m 1 2 3", systole.read_plan(text):format("ipc", sorted))
    local _, why = systole.verify(sorted, text:gsub("(%(a3 %b()%)) (%b()) (%b())", "%2 %3 %1", 1))
    assert.matches("has as subtask 2 (a), but the plan lists another", why, 1, true)
  end)

  it("needs a model for which the plan is valid", function()
    local plan = systole.read_plan "==>\n0 reach\nroot 0"
    assert.equal("usage", (models.failure(plan.format, plan, "hddl")))
    local _, message = models.failure(plan.format, plan, "hddl", model)
    assert.matches("the plan is invalid", message)
  end)

  it("is a format of `plan` that `verify` reads", function()
    local folder <close> = helpers.folder()
    local domain, problem = folder:file("d.hddl", DOMAIN), folder:file("p.hddl", PROBLEM)
    local path = folder:file "plan.hddl"
    local run = helpers.systole("plan", domain, problem, "--format", "hddl", "-o", path)
    helpers.expect(run, 0, "^$", "^$")
    assert.equal(PLAN, helpers.read(path))
    helpers.expect(helpers.systole("verify", domain, problem, path), 0, "^valid: 2 actions", "^$")
    helpers.write(path, with_network ":tasks (and (a0 (reach)) (a1 (take blue)))")
    helpers.expect(helpers.systole("verify", domain, problem, path), 3, "^$", "plan.hddl:10:3: ")
    helpers.expect(helpers.systole("verify", domain, problem, domain), 2, "^$", "not a plan")
  end)
end)

describe("reading a plan as HDDL", function()
  for name, text in pairs {
    ["any letter case"] = PLAN:upper():gsub("A0", "a0", 1),
    ["comments"] = "; (define (plan of :)\n" .. PLAN:gsub("\n", " ; (note\n"),
    ["a log around it"] = "found :) é (1 s\n" .. PLAN .. "done)\n" .. edited("high", "low"),
    ["another value for a free parameter"] = edited("blue low", "blue high"),
    ["no field for no subtasks"] = edited(":subtasks ()", ""),
    ["a total ordering"] = with_network
      ":tasks (and (a1 (take blue)) (a0 (reach))) :ordering (and (< a0 a1) (a0 < a1))",
  } do
    it("takes " .. name, function()
      assert.same({ true }, { systole.verify(model, text, { warn = error }) })
      assert.equal(tostring(systole.plan(model)), tostring(systole.read_plan(text)):lower())
    end)
  end

  for _, case in ipairs {
    { "high blue", "low blue",
      "6:5: task t2 (fetch blue): method from-shelf fails its precondition: (on blue low)" },
    { "high blue", "high red", "these arguments: it is for (fetch red)" },
    { "blue low", "blue", "6:5: task t2 (fetch blue): method from-shelf takes 3 arguments, not 2" },
    { "blue low", "blue red", "red is not of type shelf" },
    { "blue low", "blue attic", "there is no object attic" },
    { ":parameters (blue)", "", "3:5: the initial network takes 1 argument, not 0" },
    { ":parameters (blue)", ":parameters (red)", "network has as subtask 1 (fetch red)" },
    { "(a0 (reach)) (a1 (take blue))", "(a1 (take blue)) (a0 (reach))", "another in its place" },
    { "(a0 (reach))\n    (a1 (take blue))", "(a1 (take blue)) (a0 (reach))", "out of order" },
    { "(a1 (take blue))", "(a1 (take red))", "7:35: a1 is (take red) here, but (take blue) where" },
    { "(a1 (take blue))", "(a9 (take blue))", "7:35: a9 is neither decomposed nor among" },
    { "(a1 (take blue))", "", "12:5: a1 is not below the root" },
    { "(t3 (rest))", "(t3 (rest)) (t3 (rest))", "the label t3 is used twice" },
    { "(t3 (rest) :", "(a0 (rest) :", "8:5: the label a0 is defined twice" },
    { ":subtasks ()", ":subtasks (t3 (rest))", "the label t3 is used twice" },
    { ":ordered-tasks", ":ordering (< a1 a0) :ordered-tasks", "the ordering has a cycle" },
    { ":ordered-tasks", ":ordering (< a1 t2) :ordered-tasks", "t2 is not the label of an action" },
  } do
    it("finds it invalid: " .. case[3], function()
      local valid, why = systole.verify(model, edited(case[1], case[2]))
      assert.is_false(valid)
      assert.matches(case[3], why, 1, true)
    end)
  end

  for _, case in ipairs {
    { ":method (nap)", ":methd (nap)", "8:16: unknown keyword ':methd'; did you mean ':method'" },
    { ":method (nap)", ":method nap", "8:24: expected a list after ':method'" },
    { ":method (nap)", ":method ()", "8:24: expected a name and its arguments" },
    { ":method (nap)", "", "8:5: the task 't3' has no ':method'" },
    { ":method (nap)", ":subtasks ()", "9:7: ':subtasks' repeats" },
    { "high blue", "?s blue", "6:42: expected a name" },
    { "(a0 (reach))", "(reach)", "7:22: expected a label and a task" },
    { "(a0 (reach))", "(a0 (reach) x)", "7:34: expected ')'" },
    { ":subtasks ()", ":subtasks (a0 (reach)) (a1 (take blue))", "9:30: expected a keyword" },
    { "(:domain d)", "(:domain d) (:domain d)", "1:31: a plan has only one ':domain'" },
    { "(:htn", "(:hnt", "10:4: unknown section of a plan ':hnt'" },
    { "(t3 (rest) :method (nap)", "(:root", "8:6: a plan has only one ':root'" },
    { ":ordered-tasks", ":ordering (a0 a1) :ordered-tasks", "10:19: expected an ordering" },
    { "blue)))))", "blue))))", "1:1: " },
  } do
    it("refuses it: " .. case[3], function()
      local kind, message = models.failure(systole.read_plan, edited(case[1], case[2]))
      assert.equal("input", kind)
      assert.matches("<plan>:" .. case[3], message, 1, true)
    end)
  end

  it("warns of a plan for another problem", function()
    local warnings = {}
    assert.is_true(systole.verify(model, edited("(:problem p)", "(:problem q)"), {
      warn = function(warning)
        warnings[#warnings + 1] = { warning.code, warning.line, warning.column }
      end,
    }))
    assert.same({ { "other-model", 1, 30 } }, warnings)
  end)

  it("needs no decomposition for a classical problem only", function()
    local text = "(define (plan) %s (:htn :ordered-tasks (and (x (press by-door)) "
      .. "(y (press by-stairs)) (z (press by-bed)))))"
    assert.is_true(systole.verify(models.example "lamps", text:format ""))
    assert.is_true(systole.verify(models.example "lamps", text:format "(:decomposition (:root))"))
    local _, why = systole.verify(model, "(define (plan) (:htn :tasks (x (reach))))")
    assert.matches("the problem has a hierarchy", why)
  end)
end)
