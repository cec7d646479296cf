-- The analyses that ground a model. SYSTOLE_SEEDS sets how many random models there are.
local generate = require "systole.check.generate"
local models = require "tests.helpers.models"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 60

local function text(call)
  return call.name .. " " .. table.concat(call.args, " ")
end

local function texts(calls)
  local list = {}
  for i, call in ipairs(calls) do
    list[i] = text(call)
  end
  table.sort(list)
  return list
end

local function set_of(calls)
  local set = {}
  for _, call in ipairs(calls) do
    set[text(call)] = true
  end
  return set
end

local ROADS = [[
  (:predicates (at ?p) (road ?a ?b)) (:functions (total-cost) (toll ?a ?b))
  (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (not (at ?a)) (at ?b) (increase (total-cost) (toll ?a ?b))))]]
local MAP = [[(:objects a b c d e) (:metric minimize (total-cost))
  (:init (at a) (road a b) (road b c) (road b d) (road e a) (road c e)
    (= (toll a b) 1) (= (toll b c) 1) (= (toll b d) 1) (= (toll e a) 1))]]

local function roads()
  return models.parse(ROADS .. [[(:task go :parameters (?a ?z))
    (:method stay :parameters (?a) :task (go ?a ?a))
    (:method on :parameters (?a ?b ?z) :task (go ?a ?z)
      :ordered-subtasks (and (drive ?a ?b) (go ?b ?z)))]],
    MAP .. "(:htn :parameters (?from) :ordered-subtasks (go ?from c))")
end

describe("analysis:grounding", function()
  it("keeps what is reachable, has a cost, and can be refined", function()
    local graph = systole.analyse(roads()):grounding()
    assert.same({ "drive a b", "drive b c" }, texts(graph.actions))
    assert.same({ "go a c", "go b c", "go c c" }, texts(graph.tasks))
    assert.same({ "on a b c", "on b c c", "stay c" }, texts(graph.methods))
    assert.is_true(set_of(graph.facts)["at d"] and not set_of(graph.facts)["at e"])
    assert.equal(3, #graph.networks)
    local top = graph.networks[1].subtasks[1]
    assert.same({ "a" }, graph.networks[1].args)
    assert.equal(top, top.methods[1].task)
    assert.same({ "drive a b", "go b c" }, texts(top.methods[1].subtasks))
  end)

  it("gives a classical problem's actions", function()
    local graph = systole.analyse(models.parse(ROADS, MAP .. "(:goal (at c))")):grounding()
    assert.same({ "drive a b", "drive b c", "drive b d" }, texts(graph.actions))
    assert.same({ {}, {}, {} }, { graph.tasks, graph.methods, graph.networks })
  end)

  it("gives up at its limit, and refuses a wrong one", function()
    local analysis = systole.analyse(roads())
    assert.is_nil(analysis:grounding { work_limit = 50 })
    assert(analysis:grounding { work_limit = math.huge })
    assert.equal("usage", (models.failure(analysis.grounding, analysis, { work_limit = -1 })))
    assert.equal("usage", (models.failure(analysis.grounding, analysis, { work = 1 })))
  end)

  it("has every action and task of every plan", function()
    local checked = 0
    for seed = 1, SEEDS do
      local model = generate(seed, seed % 2 == 0 and "partial" or "total", seed % 3 == 0)
      local graph = systole.analyse(model):grounding()
      local actions, tasks, count = set_of(graph.actions), set_of(graph.tasks), 0
      local function check(node)
        assert((node.method and tasks or actions)[text(node)], "seed " .. seed)
        checked = checked + 1
        for _, child in ipairs(node.children or {}) do
          check(child)
        end
      end
      for plan in systole.plans(model, { work_limit = 20000 }) do
        for _, root in ipairs(plan:tree()) do
          check(root)
        end
        count = count + 1
        if count == 5 then
          break
        end
      end
    end
    assert.is_true(checked > SEEDS)
  end)

  it("makes the result of a pass depend on the facts that can change", function()
    local model = systole.pipeline(systole.pass "drop-unused" {
      run = function(inner, ctx)
        local used = {}
        for _, method in ipairs(ctx:grounding().methods) do
          used[method.name] = true
        end
        for i = #inner.methods, 1, -1 do
          if not used[inner.methods[i].name] then
            table.remove(inner.methods, i)
          end
        end
      end,
    }):run(models.parse([[(:predicates (open)) (:task t)
      (:action shut :precondition (open) :effect (not (open)))
      (:method m :task (t) :ordered-subtasks (shut))]], "(:htn :ordered-subtasks (t))"))
    model.facts:add("open", {})
    assert.equal(1, #assert(systole.plan(model)))
  end)
end)

describe("analysis:instances", function()
  local model = roads()
  local analysis, on = systole.analyse(model), model.methods[2]

  it("goes by types and rigid facts, also those that subtasks need", function()
    assert.equal(5, #analysis:instances(model.actions[1]))
    assert.same({ { "b", "c", "a" }, { "b", "d", "a" } },
      (analysis:instances(on, { given = { ["?a"] = "b", ["?z"] = "a" } })))
    assert.equal(5, #analysis:instances(model.network))
  end)

  it("gives up at either limit, and can be asked again", function()
    assert.is_nil((analysis:instances(on, { limit = 24 })))
    assert.is_nil((analysis:instances(on, { work_limit = 10 })))
    assert.equal(25, #analysis:instances(on, { limit = 25 }))
  end)

  it("names what it does not know", function()
    for _, given in ipairs { { ["?a"] = "nowhere" }, { ["?nowhere"] = "a" } } do
      assert.matches("nowhere",
        (select(2, models.failure(analysis.instances, analysis, on, { given = given }))))
    end
  end)
end)

describe("the manual's page on heuristics", function()
  it("has examples that run", function()
    require "tests.helpers.manual" "docs/heuristics.md"
  end)
end)
