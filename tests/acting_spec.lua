local core = require "systole.core"
local courier = require "tests.helpers.courier"
local models = require "tests.helpers.models"
local systole = require "systole"
local node = systole.node

local function follow(model, done, options)
  return systole.follow((assert(systole.plan(systole.prepare(model), options))), { done = done })
end

local function texts(tasks)
  local list = {}
  for i, task in ipairs(tasks) do
    list[i] = tostring(node.call(task.name, task.args))
  end
  return table.concat(list, " ")
end

--- Repairs, and gives the tasks that were planned anew and the actions that are left.
local function repair(execution, options)
  local plan, why = execution:repair(options)
  assert.same({ true }, { systole.verify(assert(plan, why).model, tostring(plan)) })
  assert.same({ true, 0, true }, { execution.plan == plan, execution.done, execution:check() })
  return { texts(plan.replanned), texts(plan:actions()) }
end

-- An action `NAME` needs `(NAME-ok)`, and does nothing.
local function lettered(names, domain, problem)
  local predicates, actions, facts = {}, {}, {}
  for name in names:gmatch "%S+" do
    predicates[#predicates + 1] = ("(%s-ok)"):format(name)
    actions[#actions + 1] = ("(:action %s :precondition (%s-ok))"):format(name, name)
    facts[#facts + 1] = predicates[#predicates]
  end
  return models.parse(("(:predicates (flag) %s) %s %s"):format(table.concat(predicates),
    table.concat(actions), domain), ("%s (:init %s)"):format(problem, table.concat(facts)))
end

local function methods(task, ...)
  local list = { ("(:task %s)"):format(task) }
  for i, body in ipairs { ... } do
    list[i + 1] = ("(:method %s%d :task (%s) :ordered-subtasks (and %s))"):format(task, i, task,
      body:gsub("%S+", "(%0)"))
  end
  return table.concat(list)
end

describe("an execution", function()
  it("gives the state and the remaining tasks, in the original names", function()
    local execution = follow(courier.model(), 2)
    assert.is_true(execution.facts:has("in", "box", "red"))
    assert.is_true(execution.facts:has("at", "red", "mill"))
    assert.same({ id = 2, name = "drive", args = { "red", "mill", "farm" } }, execution:next())
    local tasks = execution:tasks()
    assert.equal("(go red farm) (unload box red farm)", texts(tasks))
    assert.same({ name = "deliver", args = { "box", "farm" }, method = "by-van" }, tasks[1].within)
    assert.equal(tasks[1].within, tasks[2].within)
    assert.equal(2, #systole.plan(systole.prepare(execution:model())))
    assert.same({ {}, true }, { execution:advance(2):tasks(), execution:check() })
    assert.is_nil(execution:next())
  end)

  it("has copies that go their own way, and takes a new store", function()
    local execution = follow(courier.model(), 1)
    local copy, sensed = execution:copy(), execution.facts:copy()
    sensed:remove("road", "mill", "farm")
    execution.facts = sensed
    assert.matches("method onward fails its precondition", select(2, execution:check()))
    assert.is_true(copy:advance(3):check())
    sensed:add("road", "mill", "farm")
    assert.same({ "", "(load box red mill) (drive red mill farm) (unload box red farm)" },
      repair(execution))
  end)

  it("refuses what makes no sense", function()
    local execution = follow(courier.model())
    local read = systole.read_plan(tostring(execution.plan))
    for words, action in pairs {
      ["expected a plan"] = function() systole.follow(courier.model()) end,
      ["needs the option 'model'"] = function() systole.follow(read) end,
      ["is invalid"] = function() systole.follow(read, { model = models.example "tea" }) end,
      ["the 4 that are left"] = function() systole.follow(execution.plan, { done = 5 }) end,
      ["from 0 to"] = function() execution:advance "1" end,
      ["did you mean 'time_limit'"] = function() execution:repair { time_limt = 1 } end,
      ["zero or more"] = function() execution:repair { work_limit = -1 } end,
      ["cannot be followed that far"] = function()
        local copy = execution:copy()
        copy.facts:remove("at", "box", "mill")
        copy:advance(1):advance(1)
      end,
    } do
      courier.raises("usage", words, action)
    end
    execution.facts:add("at", "box", "moon")
    courier.raises("input", "unknown object 'moon'", function() execution:check() end)
  end)

  it("keeps the checks that are still to come", function()
    local model = lettered("a b c", methods("t", "a b", "c"), "(:htn :subtasks (t))")
    table.insert(model.methods[1].steps, 2, node.check "(forall (?x) (not (flag)))")
    model.objects = { { name = "o" } }
    local execution = follow(model, 1, { search = "tfd" })
    execution.facts:add "flag"
    assert.matches("fails its check", select(2, execution:check()))
    assert.same({ "(t)", "(c)" }, repair(execution))
  end)
end)

describe("a repair", function()
  local TFD = { search = "tfd" }

  it("goes up only as far as it must, also after an earlier one", function()
    local model = lettered("a b c d e f g", methods("low", "b", "c") .. methods("mid", "a low", "d")
      .. methods("top", "a mid e", "f") .. methods("last", "g"),
      "(:htn :ordered-subtasks (and (top) (last)))")
    local execution = follow(model, 2, TFD)
    for _, case in ipairs {
      { "b-ok", "(low)", "(c) (e) (g)" },
      { "c-ok", "(mid)", "(d) (e) (g)" },
      { "e-ok", "(top)", "(f) (g)" },
    } do
      execution.facts:remove(case[1])
      assert.same({ case[2], case[3] }, repair(execution))
      execution = systole.follow(execution.plan)
    end
    execution.facts:remove "f-ok"
    assert.equal("unsolvable", select(3, execution:repair()))
    assert.equal("(f) (g)", texts(execution.plan:actions()))
  end)

  it("keeps a method if another way to do an earlier subtask will serve", function()
    local model = lettered("a b c", "(:action raise :effect (flag))"
      .. "(:action use :precondition (or (flag) (b-ok)))" .. methods("first", "a", "raise")
      .. methods("top", "a first use", "c"), "(:htn :subtasks (top))")
    local execution = follow(model, 1, TFD)
    execution.facts:remove "b-ok"
    assert.same({ "(first)", "(raise) (use)" }, repair(execution))
  end)

  it("changes an earlier task for the sake of the goal, or of a later task", function()
    for _, problem in ipairs {
      "(:htn :subtasks (first)) (:goal (or (flag) (b-ok)))",
      "(:htn :ordered-subtasks (and (first) (use)))",
    } do
      local execution = follow(lettered("a b", "(:action raise :effect (flag))"
        .. "(:action use :precondition (or (flag) (b-ok)))" .. methods("first", "a", "raise"),
        problem), 0, TFD)
      execution.facts:remove "b-ok"
      assert.matches("^%(raise%)", repair(execution)[2])
    end
  end)

  it("mends each place that one change breaks, and nothing between", function()
    local model = lettered("a b c d e f", methods("low", "b", "c") .. methods("same", "a", "d")
      .. methods("mid", "low e", "f"),
      "(:htn :ordered-subtasks (and (low) (same) (low) (mid) (same) (low)))")
    local execution = follow(model, 0, TFD)
    execution.facts:remove "b-ok"
    local copy = execution:copy()
    assert.same({ "(low) (low) (low) (low)", "(c) (a) (c) (c) (e) (a) (c)" }, repair(execution))
    copy.facts:remove "e-ok" -- which undoes the patch before it
    assert.same({ "(low) (low) (low) (mid) (low)", "(c) (a) (c) (f) (a) (c)" }, repair(copy))
  end)

  it("may choose other parameters for the initial network", function()
    local execution = follow(models.parse([[(:predicates (ok ?x)) (:action wait)
      (:action use :parameters (?x) :precondition (ok ?x))]], [[(:objects x y) (:htn
      :parameters (?a ?b) :ordered-subtasks (and (use ?a) (use ?b) (use ?a))) (:init (ok x))]]), 1)
    execution.facts:add("ok", "y")
    execution.facts:remove("ok", "x")
    assert.equal("unsolvable", select(3, execution:repair()))
    execution = systole.follow(execution.plan)
    execution.facts:add("ok", "y")
    execution.facts:remove("ok", "x")
    assert.equal("(use y) (use y) (use y)", repair(execution)[2])
  end)

  describe("in which a lower search does not end", function()
    local function pigeons()
      local model = systole.parse(models.pigeons())
      local more = lettered("a b c", methods("all") .. methods("top", "a all", "c"),
        "(:htn :subtasks (top))")
      for _, field in ipairs { "predicates", "actions", "methods" } do
        node.extend(model[field], more[field])
      end
      table.insert(model.tasks, { name = "top" })
      table.insert(model.methods, 1, node.method "(:method easy :task (all) :subtasks (b))")
      model.facts, model.network = more.facts, { steps = { node.call "(top)" } }
      local execution = follow(systole.model(model), 1, TFD)
      execution.facts:remove "b-ok"
      return execution
    end

    it("goes on to a higher one", function()
      local execution = pigeons()
      assert.same({ "(top)", "(c)" }, repair(execution))
    end)

    it("keeps to its limits, and claims no proof", function()
      local execution = pigeons()
      execution.facts:remove "a-ok"
      execution.facts:remove "c-ok"
      assert.equal("work", select(3, execution:repair { work_limit = 1000 }))
      assert.equal("time", select(3, execution:repair { time_limit = 0 }))
      assert.equal("incomplete", select(3, execution:repair()))
    end)
  end)

  it("counts the cost of what is left, and can look for the cheapest", function()
    local execution = follow(models.example "holiday", 2, { shorten = false })
    assert.same({ "fly", 136 }, { execution:next().name, execution:copy():repair().cost })
    execution.facts:remove("flight", "rome", "vienna")
    local plan = assert(execution:repair { optimize = true })
    assert.same({ 150 + 30 + 1 + 15, "(travel vienna)" }, { plan.cost, texts(plan.replanned) })
  end)

  it("plans a classical problem from the current state", function()
    local execution = follow(models.example "lamps", 1)
    assert.same({ true, #execution.plan - 1 }, { execution:check(), #execution:tasks() })
    execution.facts:add("lit", "attic")
    execution.facts:add("lit", "hall")
    for _ = 1, 2 do
      assert(execution.facts:remove("lit", "landing") or execution.facts:add("lit", "landing"))
      assert.matches("goal is not reached", select(2, execution:check()))
      repair(execution)
    end
    assert.equal(0, execution:advance(#execution.plan).facts:count "lit")
  end)

  describe("of tasks that interleave", function()
    local function interleaved(precondition)
      local model = lettered("a b c d e", "(:action raise :effect (flag))"
        .. methods("low", "b", "e") .. methods("left", "raise low")
        .. ("(:task right) (:method right1 :task (right) %s"
        .. ":ordered-subtasks (and (c) (d)))"):format(precondition),
        "(:htn :subtasks (and (l (left)) (r (right)) (z (a))) :ordering (and (< l z) (< r z)))")
      return systole.follow(systole.read_plan "==>\n0 raise\n1 c\n2 b\n3 d\n4 a\nroot 5 7 4\n\z
        5 left -> left1 0 6\n6 low -> low1 2\n7 right -> right1 1 3\n<==\n", { model = model })
    end

    it("keeps their ordering, and the turns of the other actions", function()
      local execution = interleaved "":advance(2)
      assert.equal("(low) (d) (a)", texts(execution:tasks()))
      assert.same({ { 1, 3 }, { 2, 3 } }, execution:model().network.ordering)
      execution.facts:remove "b-ok"
      assert.same({ "(low)", "(e) (d) (a)" }, repair(execution))
    end)

    it("remembers a precondition that held before another task's action", function()
      local execution = interleaved ":precondition (not (flag))":advance(1)
      execution.facts:remove "b-ok"
      assert.same({ "(low)", "(c) (e) (d) (a)" }, repair(execution))
    end)
  end)

  it("copes with a deep tree", function()
    local places, roads = { "p0" }, {}
    for i = 1, 5000 do
      places[i + 1], roads[i] = "p" .. i, ("(road p%d p%d)"):format(i - 1, i)
    end
    local model = courier.model()
    model = systole.parse(systole.write(model).domain, ([[(define (problem far) (:domain courier)
      (:objects red - van %s - place) (:htn :subtasks (go red p5000)) (:init (at red p0) %s))]])
      :format(table.concat(places, " "), table.concat(roads)))
    local execution = follow(model, 4000)
    execution.facts:remove("road", "p4999", "p5000")
    assert.equal("unsolvable", select(3, execution:repair { passes = "dejavu" }))
    execution.facts:add("road", "p4998", "p5000")
    assert.equal(999, #execution:repair())
  end)

  it("leaves nothing behind when any allocation fails", function()
    local function act()
      local execution = follow(models.example "tea", 1, TFD)
      execution.facts:remove("clean", "blue-cup")
      return execution
    end
    local function memory()
      collectgarbage()
      collectgarbage()
      collectgarbage()
      return core.memory_in_use()
    end
    local before = memory()
    for fuse = 1, math.huge do
      local execution = act()
      core.fail_allocation(fuse)
      local ok, plan = pcall(execution.repair, execution)
      local is_reached = core.fail_allocation(0) == 0
      assert.equal(8, #(ok and plan or execution:repair()))
      if not is_reached then
        break
      end
    end
    assert.is_true(memory() <= before)
  end)
end)
