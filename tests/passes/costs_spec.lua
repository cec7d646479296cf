local formats = require "tests.helpers.formats"
local models = require "tests.helpers.models"
local systole = require "systole"
local tolls = require "tests.helpers.tolls"

local UNDEFINED, CONDITIONAL = { abc = 7 }, { ac = 111, abc = 1222 }

--- What search itself took the cheapest plan to cost, before the verifier had its say.
local function claimed(model)
  return systole.plan(model, { optimize = true, verify = false }).cost
end

describe("undefined and conditional costs", function()
  for passes in ([[none typredicate,pullup,dejavu ground inline macro inline,macro,pullup warp
    reorder examples/hoist.lua examples/specialise.lua]]):gmatch "%S+" do
    it("are kept by " .. passes, function()
      local pipeline = systole.pipeline(passes)
      assert.same(UNDEFINED, tolls.found((pipeline:run(tolls.undefined()))))
      assert.same(CONDITIONAL, tolls.found((pipeline:run(tolls.conditional()))))
      assert.equal(111, claimed((pipeline:run(tolls.conditional()))))
    end)
  end

  it("are read in the state between the actions that macro fuses", function()
    local model = tolls.model "(when (tired) (increase (total-cost) 5))"
    model.methods = { model.methods[2] }
    local fused, report = systole.pipeline("macro"):run(model)
    assert.equal(2, report[1].counters.macros)
    assert.equal(5, claimed(fused))
  end)

  it("count as uses for typredicate", function()
    local model = models.parse([[(:types a b) (:predicates (p ?x)) (:functions (total-cost))
      (:action set :parameters (?x - a) :effect (p ?x))
      (:action pay :parameters (?y - b) :effect (when (p ?y) (increase (total-cost) 3)))]],
      "(:objects x - a y - b) (:htn :ordered-subtasks (and (set x) (pay y))) (:init (p y))")
    local split = systole.pipeline("typredicate"):run(model)
    assert.equal("(p-b ?y)", tostring(split.actions[2].cost[1].condition))
    assert.equal(3, claimed(split))
  end)

  it("lose the conditions that pullup decides", function()
    local model = tolls.model [[(when (= a a) (increase (total-cost) 1))
      (when (= a b) (increase (total-cost) 2))]]
    assert.same({ { value = 1 } }, systole.pipeline("pullup"):run(model).actions[2].cost)
  end)
end)

describe("a pass that does not list them in `supports`", function()
  -- Each is right for costs that are plain sums, and wrong for the others.
  local drop_unread = systole.pass "drop-unread" {
    run = function(model)
      local read = {}
      for _, owners in ipairs { model.actions, model.methods } do
        for _, owner in ipairs(owners) do
          systole.node.walk(owner.precondition, function(formula)
            read[formula.predicate or ""] = true
          end)
        end
      end
      for _, action in ipairs(model.actions) do
        local kept = {}
        for _, effect in ipairs(action.effects) do
          kept[#kept + 1] = read[effect.predicate] and effect or nil
        end
        action.effects = kept
      end
    end,
  }
  local redeclare = systole.pass "redeclare" {
    run = function(model)
      for i, declared in ipairs(model.functions) do
        model.functions[i] = { name = declared.name, parameters = declared.parameters }
      end
    end,
  }

  it("keeps the plans and their costs", function()
    for _, pass in ipairs { drop_unread, redeclare } do
      assert.same(UNDEFINED, tolls.found((pass:run(tolls.undefined()))))
      assert.same(CONDITIONAL, tolls.found((pass:run(tolls.conditional()))))
      assert.equal(111, claimed((pass:run(tolls.conditional()))))
    end
  end)

  it("keeps them in a classical problem", function()
    local model = formats.round_trip(tolls.conditional(), "pddl")
    model.goal = systole.node.condition "(and (in c) (carried x))"
    assert.equal(1, claimed((systole.prepare((drop_unread:run(model))))))
    model.facts:add("carried", "y")
    assert.equal(101, claimed((systole.prepare((drop_unread:run(model))))))
  end)

  it("gets the model as it is if no value can be missing", function()
    local model = formats.case "action-costs"
    assert.same(model:fields(), systole.pass "idle" {}:run(model):fields())
  end)

  it("is not run if an action has too many conditions to be split", function()
    local model = tolls.model [[(forall (?c - crate ?t - town)
      (when (and (carried ?c) (in ?t)) (increase (total-cost) 1)))]]
    local fault = formats.failure(redeclare.run, redeclare, model)
    assert.equal("unsupported", fault.kind)
    assert.matches("the pass 'redeclare' .* 'ride'.*supports", fault.message)
  end)
end)
