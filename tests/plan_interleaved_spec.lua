-- Plans whose actions do not run in the order of their leaves.
local json = require "dkjson"
local models = require "tests.helpers.models"
local systole = require "systole"

local model = models.parse([[
  (:constants tea egg) (:predicates (hot ?x) (done ?x)) (:task cook :parameters (?x))
  (:method boil :parameters (?x) :task (cook ?x) :ordered-subtasks (and (heat ?x) (serve ?x)))
  (:action heat :parameters (?x) :effect (hot ?x))
  (:action serve :parameters (?x) :precondition (hot ?x) :effect (and (done ?x) (not (hot ?x))))]],
  "(:htn :subtasks (and (cook tea) (cook egg)))")

local TEXT = [[
==>
0 heat egg
1 heat tea
2 serve egg
3 serve tea
root 4 5
4 cook tea -> boil 1 3
5 cook egg -> boil 0 2
<==
]]

local function actions_of(plan)
  return (plan:format("actions"):gsub("\n", ""))
end

describe("an interleaved plan", function()
  local plan = systole.read_plan(TEXT)

  it("has its actions and changes in the order of execution, in each format", function()
    assert.equal(TEXT, plan:format("ipc", model))
    assert.equal("(heat egg)(heat tea)(serve egg)(serve tea)", actions_of(plan))
    assert.equal(TEXT, tostring(systole.read_plan(plan:format("hddl", model))))
    assert.same({ { "done", "egg" } }, plan:changes(model)[3].added)
    local document = json.decode(plan:format("json", model))
    assert.same({ 1, { "egg" }, { 1, 3 } },
      { document.version, document.actions[1].args, document.tasks[1].children })
    assert.matches("n3 %[label=<[^\n]*4%. serve", plan:format("dot", model))
  end)

  it("keeps that order under another tree", function()
    local roots = plan:tree()
    assert.equal(TEXT, tostring(plan:with_tree(roots)))
    assert.equal(actions_of(plan), actions_of(plan:with_tree { roots[2], roots[1] }))
    table.remove(roots[2].children, 1)
    assert.equal("(heat tea)(serve egg)(serve tea)", actions_of(plan:with_tree(roots)))
  end)

  it("runs new leaves beside their nearest relatives, or in the turn of their id", function()
    local roots = plan:tree()
    table.insert(roots[1].children, { name = "sip" })
    table.insert(roots[2].children, 1, { name = "fill" })
    roots[2].children[3] = { id = 2, name = "peel" }
    roots[2].children[4] = { id = 2, name = "eat" }
    assert.equal("(fill)(heat egg)(heat tea)(peel)(eat)(serve tea)(sip)",
      actions_of(plan:with_tree(roots)))
  end)

  it("knows the state after any number of its actions, whatever the tree and the goal", function()
    local function facts_after(of, count)
      local facts, why = of._data:state_after(model, count)
      local list = {}
      for predicate, args in (facts or systole.facts()):each() do
        list[#list + 1] = predicate .. " " .. args[1]
      end
      table.sort(list)
      return facts and list or why
    end
    assert.same({}, facts_after(plan, 0))
    assert.same({ "done egg", "hot tea" }, facts_after(plan, 3))
    assert.same({ "hot tea" }, facts_after(systole.read_plan "(heat tea)"))
    assert.matches("(hot tea) is false", facts_after(systole.read_plan "(serve tea)"), 1, true)
    assert.equal("usage", (models.failure(facts_after, plan, 5)))
  end)
end)

describe("a method with checks, among unordered tasks", function()
  it("may wait for the values that pass them all", function()
    local waiting = models.parse([[
      (:constants a b) (:predicates (p ?x) (q ?x)) (:task t)
      (:method m :parameters (?x) :task (t) :precondition (p ?x))
      (:action late :effect (and (p b) (q b)))]], "(:htn :subtasks (and (t) (late))) (:init (p a))")
    local atom = { kind = "atom", positive = true, predicate = "q", args = { "?x" } }
    table.insert(waiting.methods[1].steps, 1, { kind = "check", condition = { atom } })
    local plan = systole.read_plan "==>\n0 late\nroot 1 0\n1 t -> m"
    assert.matches(":method (m b)", plan:format("hddl", waiting), 1, true)
  end)
end)
