-- The search space in Lua. SYSTOLE_SEEDS sets how many random models there are.
local core = require "systole.core"
local models = require "tests.helpers.models"
local reference = require "tests.helpers.reference"
local systole = require "systole"

local SEEDS = tonumber(os.getenv "SYSTOLE_SEEDS") or 80

local function text(call)
  return table.concat({ call.name, table.unpack(call.args) }, " ")
end

local function task_texts(node)
  local texts = {}
  for i, task in ipairs(node:tasks()) do
    texts[i] = text(task)
  end
  return texts
end

local function children_of(node)
  local children = {}
  for child in node:successors() do
    children[#children + 1] = child
  end
  return children
end

--- The nodes up to a number of actions, one for each key and actions, each with its `children` and
--- its `actions`; or nothing if there are too many.
local function explore(space, max_length)
  local entries, known = { { node = space:root(), actions = "" } }, {}
  for _, entry in ipairs(entries) do
    entry.children = {}
    for child in entry.node:successors() do
      local step = child.step
      local actions = entry.actions .. (step.kind == "apply" and text(step) .. "\n" or "")
      local key = child.key .. actions
      if child.length <= max_length and not known[key] then
        known[key] = { node = child, actions = actions }
        entries[#entries + 1] = known[key]
      end
      entry.children[#entry.children + 1] = known[key]
    end
    if #entries > 1500 then
      return nil
    end
  end
  return entries
end

local function for_each_model(check)
  for seed = 1, SEEDS do
    for _, order in ipairs { "total", "partial" } do
      local model = reference.generate(seed, order == "partial" and order or nil)
      check(model, ("seed %d, %s"):format(seed, order))
    end
  end
end

describe("the search space", function()
  it("has exactly the reference's plans", function()
    local compared = 0
    for_each_model(function(model, label)
      local plans = reference.plans(model, 6)
      for _, searched in ipairs { model, (systole.prepare(model)) } do
        local entries, found, expected = explore(systole.space(searched), 6), {}, {}
        for _, entry in ipairs(entries or {}) do
          if entry.node:is_goal() and entry.node.length <= plans.bound then
            found[entry.actions] = entry.node.length
            assert.equal(entry.actions, reference.key(entry.node:plan()), label)
          end
        end
        for actions, length in pairs(entries and plans.set or {}) do
          expected[actions] = length <= plans.bound and length or nil
        end
        assert.same(expected, found, label)
        compared = compared + (next(found) and 1 or 0)
      end
    end)
    assert.is_true(compared > SEEDS / 2)
  end)

  it("has bounds that never overestimate, and tests that drop no plan", function()
    local dead_ends = 0
    for_each_model(function(model, label)
      local entries = explore(systole.space(model), 6) or {}
      for _ = 1, 3 do -- a child may come before its parent
        for i = #entries, 1, -1 do
          local entry = entries[i]
          entry.best = entry.node:is_goal() and entry.node.cost or entry.best or math.huge
          for _, child in ipairs(entry.children) do
            entry.best = math.min(entry.best, child.best or math.huge)
          end
        end
      end
      for _, entry in ipairs(entries) do
        local node = entry.node
        if entry.best < math.huge then
          local least, tdg = node:estimate "least_cost", node:estimate "tdg"
          assert(least <= tdg + 1e-9 and node.cost + tdg <= entry.best + 1e-9, label)
          assert(node:estimate "relaxed_plan" < math.huge and not node:is_dead_end(), label)
        end
        dead_ends = dead_ends + (node:is_dead_end() and 1 or 0)
      end
    end)
    assert.is_true(dead_ends > 0)
  end)

  it("gives a hook's node a lasting copy with the same state, tasks and actions", function()
    local copies = 0
    local function observe(node, event)
      if event ~= "fail" and node.call and not (node.call.args[1] or ""):find "^%?" then
        local kept = node:keep()
        assert.equal(node:plan():format "actions", kept:plan():format "actions")
        assert.is_true(node.cost == kept.cost and node:state() == kept:state())
        assert.equal(#node:tasks(), #kept:tasks())
        copies = copies + 1
      end
    end
    for_each_model(function(model)
      systole.plan(model, { hooks = { observe = observe }, work_limit = 2000 })
    end)
    assert.is_true(copies > SEEDS)
  end)

  it("shows the original model's state after any passes", function()
    local compared = 0
    local rename = systole.pass "rename" {
      run = function(model)
        local function swap(part)
          if part.predicate and part.args[2] then
            part.args = { part.args[2], part.args[1], table.unpack(part.args, 3) }
          end
        end
        for _, part in ipairs { model.actions, model.methods, model.network, model.goal } do
          systole.node.walk(part, swap)
        end
        local facts = systole.facts()
        for predicate, args in model.facts:each() do
          local fact = { predicate = predicate, args = args }
          swap(fact)
          facts:add(predicate, fact.args)
        end
        model.facts = facts
      end,
    }
    for seed = 1, SEEDS // 2 do
      local model = reference.generate(seed)
      for _, passes in ipairs { "typredicate,pullup", "ground", "inline,macro", rename } do
        local node = systole.space(systole.prepare(model, { passes = passes }), {}):root()
        for _ = 1, 8 do
          local state = node:plan()._data:state_after(model)
          assert(node:state() == state, seed .. " " .. tostring(passes))
          for predicate, args in state:each() do
            assert.is_true(node:holds(predicate, args))
            compared = compared + 1
          end
          node = table.remove(children_of(node)) or node
        end
      end
    end
    assert.is_true(compared > SEEDS)
  end)

  local trip = models.parse([[
    (:types town) (:predicates (at ?t - town) (seen ?t - town))
    (:task tour) (:task visit :parameters (?t - town))
    (:method there-and-back :parameters (?t ?u - town) :task (tour)
      :ordered-subtasks (and (visit ?t) (visit ?u) (look ?t)))
    (:method by-way-of :parameters (?to ?t - town) :task (visit ?to)
      :ordered-subtasks (and (go ?t) (go ?to)))
    (:action go :parameters (?t - town) :effect (at ?t))
    (:action look :parameters (?t - town) :effect (seen ?t))]],
    "(:objects a b - town) (:htn :ordered-subtasks (tour))")

  it("names each open variable once, and shows what a subtask has bound", function()
    local node = systole.space(trip):root()
    assert.same({ { "tour" }, 0 }, { task_texts(node), node.depth })
    assert.is_nil(node.step)
    node = children_of(node)[1]
    assert.same({ kind = "decompose", name = "tour", args = {}, method = "there-and-back" },
      node.step)
    node = children_of(node)[1]
    assert.same({ "go ?t", "go ?t#2", "visit ?u", "look ?t#2" }, task_texts(node))
    node = children_of(children_of(node)[1])[2]
    assert.same({ kind = "apply", name = "go", args = { "b" } }, node.step)
    assert.same({ "visit ?u", "look b" }, task_texts(node))
    assert.same({ false, true }, { node:tasks()[1].primitive, node:tasks()[2].primitive })
    assert.equal("(go a)\n(go b)\n", node:plan():format "actions")
  end)

  it("gives the ordering of a partially ordered network", function()
    local model = models.parse([[
      (:task both) (:action a) (:action b) (:action c) (:action d) (:action e)
      (:method in-turn :task (both) :ordered-subtasks (and (a) (b)))]],
      [[(:htn :subtasks (and (x (both)) (y (c)) (z (d)) (w (e)))
        :ordering (and (< x z) (< y z)))]])
    local tasks, pairs_seen = children_of(systole.space(model):root())[1]:tasks(), {}
    for _, pair in ipairs(tasks.ordering) do
      assert.is_true(pair[1] < pair[2])
      pairs_seen[#pairs_seen + 1] = tasks[pair[1]].name .. tasks[pair[2]].name
    end
    table.sort(pairs_seen)
    assert.same({ 5, "ab", "bd", "cd" }, { #tasks, table.unpack(pairs_seen) })
  end)

  for order, network in pairs { total = ":ordered-subtasks", partial = ":subtasks" } do
    it("reclaims what Lua has let go, and keeps the rest, in a " .. order .. " order", function()
      local function settled_memory()
        local size
        repeat -- what a finalized object anchored goes only in a later cycle
          size = core.memory_in_use()
          collectgarbage()
          collectgarbage()
        until core.memory_in_use() >= size
        return size
      end
      local before = settled_memory()
      local domain, problem = models.pigeons()
      local space = systole.space(systole.parse(domain:gsub(":ordered%-subtasks %(and %(settle",
        network .. " (and (settle"), problem))
      local function walk(node, steps)
        for step = 1, steps do
          local next_child = node:successors()
          for _ = 1, step % 3 + 1 do
            node = next_child() or node
          end
        end
        return node
      end
      local function count_rest(next_child)
        local keys = {}
        for child in next_child do
          keys[#keys + 1] = child.key
        end
        return keys
      end
      local early = walk(space:root(), 8)
      local key, tasks, iterator = early.key, task_texts(early), early:successors()
      local expected = { table.unpack(count_rest((early:successors())), 2) }
      iterator()
      local sizes = {}
      for round = 1, 2 do
        for count = 1, 800 do
          walk(space:root(), 30)
          if count % 50 == 0 then -- left alone, Lua waits the longer, the more other specs hold
            collectgarbage()
          end
        end
        sizes[round] = settled_memory() - before
      end
      assert.is_true(space:stats().nodes > 100000 and sizes[2] < 1.5 * sizes[1])
      assert.same({ key, tasks, expected }, { early.key, task_texts(early), count_rest(iterator) })
      assert.equal(walk(walk(space:root(), 8), 20).key, walk(early, 20).key)
    end)
  end

  it("obeys its limits", function()
    local node = systole.space(systole.parse(models.pigeons()), { work_limit = 1000 }):root()
    assert.equal("limit", (models.failure(function()
      while true do
        children_of(node)
      end
    end)))
  end)
end)
