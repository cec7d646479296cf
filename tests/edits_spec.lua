local courier = require "tests.helpers.courier"
local models = require "tests.helpers.models"
local systole = require "systole"
local node = systole.node

local function prepared(model, passes)
  return (systole.prepare(model, { passes = passes }))
end

local function outcome(model)
  local plan, _, why = systole.plan(model)
  return plan and #plan or why
end

local function remove_named(list, name)
  for i, item in ipairs(list) do
    if item.name == name then
      return table.remove(list, i)
    end
  end
  error("there is no " .. name)
end

describe("an edit to a prepared model", function()
  it("reaches every consumer", function()
    local function edited(model)
      assert(model.methods and model.network) -- tables that were read earlier must not matter
      model.facts:add("in-stock", "mint")
      return model
    end
    local expected = prepared(edited(models.example("tea", "no-mint")))
    local plan = assert(systole.plan(expected))
    for name, use in pairs {
      plan = function(model) return tostring(systole.plan(model)) end,
      plans = function(model) return tostring(systole.plans(model)()) end,
      verify = function(model) return systole.verify(model, plan) end,
      explain = systole.explain,
      copy = function(model) return tostring(model:copy()) end,
      fields = function(model) return tostring(model:fields().methods[1]) end,
      original = function(model) return tostring(model.original) end,
      analyse = function(model) return systole.analyse(model).reachable end,
      passes = function(model) return tostring((systole.pipeline "inline":run(model))) end,
      hddl = systole.write,
      json = function(model) return systole.write(model, "json") end,
      md = function(model) return systole.write(model, "md") end,
      dot = function(model) return systole.write(model, "dot") end,
      own = function(model)
        return systole.write(model, { extension = "n", write = function(given)
          return { model = tostring(given.methods[1]) }
        end })
      end,
    } do
      local model = edited(prepared(models.example("tea", "no-mint")))
      assert.same(use(expected), (use(model)), name)
    end
  end)

  it("leaves its copies, and the plans that it gave, as they were", function()
    local model = prepared(courier.model())
    local copy, plan = model:copy(), systole.plan(model)
    model.facts:remove("road", "mill", "farm")
    assert.same({ "unsolvable", 4 }, { outcome(model), outcome(copy) })
    assert.is_false((systole.verify(model, plan)))
    assert.is_true(systole.verify(plan.model, plan))
    model.facts:add("road", "mill", "farm")
    assert.equal(4, outcome(model))
  end)

  it("takes the names of the original model and of the prepared one", function()
    local model = prepared(courier.model())
    local facts = model.facts
    assert.is_nil(courier.find(model.predicates, "at"))
    assert.same({ true, 3 }, { facts:has("at", "box", "mill"), model:count "at" })
    assert.is_false(facts:add("at", "box", "mill"))
    assert.is_true(facts:remove("at", "box", "mill") and facts:add("at-parcel", "box", "depot"))
    assert.is_true(facts:has("at", "box", "depot") and not facts:has("at", "box", "mill"))
    assert.matches("^%(load box red depot%)", systole.plan(model):format "actions")
    model.goal = node.condition "(and (at red farm) (at-parcel box farm))"
    assert.equal(4, outcome(model))
    assert.equal("(and (at red farm) (at box farm))", tostring(model.original.goal))
  end)

  it("may go through a copy of the facts, or a plain store", function()
    local model = prepared(courier.model())
    local copy, plain = model.facts:copy(), model:fields().facts
    assert.is_true(copy == model.facts and plain == copy)
    copy:remove("at", "box", "mill")
    assert.equal(4, outcome(model))
    model.facts = copy
    assert.equal("unsolvable", outcome(model))
    model.facts = plain
    assert.equal(4, outcome(model))
    plain:remove("road", "mill", "farm")
    assert.equal("unsolvable", outcome(model))
  end)

  it("may remove a fact that a pass has dropped, of an object that a pass has renamed", function()
    local model = prepared(courier.parse([[(:predicates (ok ?x)) (:task t)
      (:action a :parameters (?x)) (:method m :parameters (?x) :task (t) :precondition (ok ?x)
      :ordered-subtasks (a ?x))]], "(:objects o) (:htn :subtasks (t)) (:init (ok o))"),
      systole.pass "fold" {
        run = function(given)
          given.methods[1].precondition = not given.facts:remove("ok", "o")
            and node.condition "(or)" or {}
          given.objects[1].name = "renamed"
        end,
      })
    assert.same({ 1, true }, { outcome(model), model.facts:remove("ok", "renamed") })
    assert.same({ "unsolvable", true }, { outcome(model), model.facts:add("ok", "o") })
    assert.equal(1, outcome(model))
  end)

  it("may change objects, types and values", function()
    local model = prepared(courier.model())
    remove_named(model.objects, "red")
    model.facts:remove("at", "red", "depot")
    assert.equal("unsolvable", outcome(model))
    courier.find(model.types, "bike").parents = { "van" }
    assert.equal(3, outcome(model))

    local function cheapest(holiday)
      for _, value in ipairs(holiday.values) do
        value.value = value.value * 2
      end
      return systole.plan(holiday.original == holiday and prepared(holiday) or holiday,
        { optimize = true }).cost
    end
    assert.equal(cheapest(models.example "holiday"), cheapest(prepared(models.example "holiday")))
  end)

  it("may remove, change and add initial tasks", function()
    for _, passes in ipairs { "typredicate,pullup,dejavu", "dejavu" } do
      local model = prepared(models.example "tea", passes)
      local steps = model.network.steps
      table.remove(steps, 1)
      assert.equal(4, outcome(model))
      steps[#steps].args[1] = "alice"
      table.insert(steps, 1, node.call "(take chipped-cup)")
      assert.equal(5, outcome(model))
      assert.same({ "(take chipped-cup)", "(serve alice)" },
        courier.texts(model.original.network.steps))
    end
  end)

  it("may call a task by the name that a pass gave it", function()
    local model = prepared(models.example "tea", "ground")
    model.network = { steps = { node.call "(serve_alice)" } }
    assert.equal(4, outcome(model))
    assert.same({ "(serve alice)" }, courier.texts(model.original.network.steps))
  end)

  it("is refused where a pass has left no way back", function()
    local model = prepared(models.example "tea", "inline")
    table.remove(model.network.steps, #model.network.steps - 1)
    courier.raises("usage", "assign a whole new network", function()
      systole.plan(model)
    end)
  end)

  it("adds to a goal or network that the passes refuted, and refuses to guess a removal", function()
    local function refuted()
      local model = courier.model()
      model.goal = node.condition "(and (at box farm) (ferry mill farm))"
      return prepared(model)
    end
    courier.raises("usage", "whole new network", function()
      table.remove(refuted().network.steps)
    end)
    local model = refuted()
    table.remove(model.goal)
    courier.raises("usage", "whole new goal", function()
      systole.plan(model)
    end)
    model = refuted()
    table.insert(model.network.steps, node.call "(drive red farm mill)")
    table.insert(model.goal, node.atom("at", { "red", "mill" }))
    model.facts:add("ferry", "mill", "farm")
    assert.equal(5, outcome(model))
  end)

  it("is checked, in the user's names, and can be taken back", function()
    local model = prepared(courier.model())
    model.facts:add("at-parcel", "box", "moon")
    courier.raises("input", "in 'at': unknown object 'moon'", function()
      systole.plan(model)
    end)
    model.facts:remove("at", "box", "moon")
    model.goal = { 1 }
    courier.raises("input", "goal[1]", function()
      systole.plan(model)
    end)
    model.goal = nil
    assert.equal(4, outcome(model))
  end)

  it("works on a model that was stored after its passes", function()
    local stored = systole.write(prepared(models.example("tea", "no-mint")), "json").model
    local model = systole.parse(stored)
    model.facts:add("in-stock", "mint")
    assert.equal(8, outcome(model))
  end)

  it("works on a classical problem", function()
    local model = prepared(models.example "lamps")
    model.goal = {}
    assert.equal(0, outcome(model))
  end)

  it("is no edit of the problem while a pass makes it", function()
    local model = prepared(courier.model(), { "pullup", systole.pass "seed" {
      run = function(given)
        local copy = systole.pipeline "dejavu":run(given)
        copy.facts:add("ferry", "farm", "depot")
        return copy
      end,
    } })
    assert.same({ 1, 0 }, { model:count "ferry", model.original:count "ferry" })
  end)
end)

describe("an edit by hand to prepared methods", function()
  local function tea()
    return prepared(models.example "tea")
  end

  it("changes the search, and not the original", function()
    local model = tea()
    remove_named(model.methods, "fetch-and-rinse")
    assert.same({ "unsolvable", 5 }, { outcome(model), #model.original.methods })
  end)

  it("outlasts a new run of the passes, in whichever order the edits come", function()
    for _, between in ipairs { function(model) return model end, tea().copy, prepared } do
      local model = tea()
      remove_named(model.methods, "fetch-and-rinse")
      model = between(model)
      table.insert(model.objects, { name = "mug", type = "cup" })
      model.facts:add("on-shelf", "mug")
      assert.equal("unsolvable", outcome(model))
      model.facts:add("clean", "mug")
      assert.equal(7, outcome(model))
    end
    local model = prepared(models.example("tea", "no-mint"))
    model.facts:add("in-stock", "mint")
    remove_named(model.methods, "fetch-and-rinse")
    assert.equal("unsolvable", outcome(model))
  end)

  it("is merged with what the passes now make of the method", function()
    local model = tea()
    local method = courier.find(model.methods, "serve-a-favourite")
    table.insert(method.precondition, node.condition "(not (= ?cup chipped-cup))"[1])
    table.insert(model.objects, { name = "mug", type = "cup" })
    model.facts:add("on-shelf", "mug")
    assert.matches("rinse mug", tostring(assert(systole.plan(model))))
    model.facts:remove("in-stock", "jasmine")
    model.facts:remove("in-stock", "assam")
    assert.equal("unsolvable", outcome(model))
  end)

  it("is refused if the passes now make another method of it", function()
    local model = tea()
    table.insert(courier.find(model.methods, "fetch-and-rinse").steps, 2, node.check "(clean ?cup)")
    remove_named(model.objects, "blue-cup")
    model.facts:remove("on-shelf", "blue-cup")
    model.facts:remove("clean", "blue-cup")
    courier.raises("usage", "the method 'fetch-and-rinse' differs", function()
      systole.plan(model)
    end)
  end)

  it("gives no proof once it has touched facts that a pass made", function()
    local model = prepared(courier.model(), { systole.pass "flag" {
      run = function(given)
        table.insert(given.predicates, { name = "open" })
        table.insert(given.methods[1].precondition, node.atom("open", {}))
      end,
    }, "pullup" })
    model.facts:add "open"
    assert.equal("incomplete", outcome(model))
  end)
end)

describe("a change of facts runs the passes again", function()
  --- How often they run for a change to the courier's model, after a pass that does `read`.
  local function runs(read, change, passes, model)
    local count = -1
    model = prepared(model or courier.model(), { passes or "typredicate,pullup,dejavu",
      systole.pass "reader" {
        run = function(given, ctx)
          count = count + 1
          read(given, ctx)
        end,
      } })
    change(model.facts)
    systole.plan(model)
    return count, model
  end

  local function nothing() end

  local function move_box(facts)
    facts:remove("at", "box", "mill")
    facts:add("at", "box", "depot")
  end

  it("not if actions can change them, and no pass relied on them", function()
    local count, model = runs(nothing, move_box)
    local expected = courier.model()
    move_box(expected.facts)
    assert.same({ 0, tostring(prepared(expected)) }, { count, tostring(model) })
    assert.equal(0, (runs(nothing, function(facts)
      facts:add("clean", "chipped-cup")
      facts:add "water-is-hot"
      facts:remove("on-shelf", "blue-cup")
    end, nil, models.example "tea")))
    assert.equal(0, (runs(function(given, ctx)
      assert(given.facts:has("road", "mill", "farm") and given.objects and ctx.needs)
      ctx:remove_unreachable()
    end, move_box)))
  end)

  it("not for the fixed orders of a partially ordered model either", function()
    local count, model = 0, courier.model()
    model.network = { steps = { node.call "(deliver box farm)", node.call "(go red farm)" } }
    model.network.ordering = {}
    model = prepared(model, { "typredicate,pullup,dejavu", systole.pass "counter" {
      run = function() count = count + 1 end,
    } })
    assert.equal(4, outcome(model))
    count = 0
    move_box(model.facts)
    assert.matches("^%(load box red depot%)", systole.plan(model):format "actions")
    assert.equal(0, count)
  end)

  it("if they are rigid, or pullup decided a literal by them", function()
    assert.equal(1, (runs(nothing, function(facts) facts:add("ferry", "mill", "farm") end)))
    local count, model = runs(nothing, function(facts) facts:add "fuel" end, "pullup",
      courier.parse("(:predicates (fuel)) (:action go :precondition (fuel) :effect (not (fuel)))",
        "(:htn :subtasks (go))"))
    assert.same({ 1, 1 }, { count, outcome(model) })
  end)

  it("if a Lua pass has read them in any way", function()
    for i, read in ipairs {
      function(given) return given.facts:has("at-parcel", "box", "farm") end,
      function(given) return given:count "at-parcel" end,
      function(given) return given:count() end,
      function(given) return given.facts:each() end,
      function(given) return given.facts:copy() end,
      function(given) return given.facts == systole.facts() end,
      function(given) return given.original.facts end,
      function(given) return given:fields() end,
      function(given) given.facts = systole.facts() end,
      systole.write,
      tostring,
    } do
      assert.equal(1, (runs(function(given) return read(given) end, move_box)), i)
    end
  end)
end)
