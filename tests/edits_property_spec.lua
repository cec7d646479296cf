-- Editing a model and then preparing it agrees with preparing it and then editing it.
local diff = require "systole.pipeline.diff"
local generate = require "systole.check.generate"
local systole = require "systole"
local node = systole.node

local MOST_PLANS = 6

local function pick(list)
  return list[1] and list[math.random(#list)]
end

local function random_args(fields, parameters)
  local args = {}
  for i = 1, #parameters do
    args[i] = pick(fields.objects).name
  end
  return args
end

local function random_atom(fields)
  local predicate = pick(fields.predicates)
  return node.atom(predicate.name, random_args(fields, predicate.parameters))
end

local function random_call(fields)
  local task = pick(fields.tasks) or pick(fields.actions)
  return node.call(task.name, random_args(fields, task.parameters))
end

-- Each takes the fields of the unprepared model, and gives an edit in its names.
local function flip_fact(fields)
  local atom = random_atom(fields)
  return function(model)
    local facts = model.facts
    assert(facts[facts:has(atom.predicate, atom.args) and "remove" or "add"](facts, atom.predicate,
      atom.args))
  end
end

local EDITS = {
  flip_fact,
  flip_fact,
  flip_fact,
  function(fields)
    local name = pick(fields.predicates).name
    return function(model)
      for _, args in model.facts:each(name) do
        model.facts:remove(name, args)
      end
    end
  end,
  function(fields)
    local atom = random_atom(fields)
    fields.facts:add(atom.predicate, atom.args)
    return function(model)
      model.facts = fields.facts:copy()
    end
  end,
  function(fields)
    local object = { name = "new" .. #fields.objects, type = pick(fields.objects).type }
    return function(model)
      table.insert(model.objects, node.copy(object))
    end
  end,
  function(fields)
    local position, kind = math.random(#fields.objects), pick(fields.objects).type
    return function(model)
      model.objects[position].type = kind
    end
  end,
  function(fields)
    local atom, is_new = random_atom(fields), math.random(2) == 1
    return function(model)
      model.goal = is_new and {} or model.goal
      table.insert(model.goal, node.copy(atom))
    end
  end,
  function()
    return function(model)
      model.goal = {}
    end
  end,
  function(fields)
    local call, is_new = random_call(fields), math.random(2) == 1
    return function(model)
      model.network = is_new and { steps = {} } or model.network
      table.insert(model.network.steps, node.copy(call))
    end
  end,
}

--- The sorted plans, and why there are no more; nothing if there are too many to tell.
local function all_plans(model)
  local found = {}
  local next_plan, _, _, search <close> = systole.plans(model, { work_limit = 50000 })
  local plan, _, outcome = next_plan()
  while plan and #found < MOST_PLANS do
    found[#found + 1] = plan:format "actions" .. plan.cost
    plan, _, outcome = next_plan()
  end
  table.sort(found)
  return search and (outcome == "unsolvable" or outcome == "incomplete") and { found, outcome }
end

local function without_repeats(model)
  local copy, goal, seen = model:copy(), {}, {}
  for _, formula in ipairs(copy.goal) do
    goal[#goal + 1] = not seen[tostring(formula)] and formula or nil
    seen[tostring(formula)] = true
  end
  copy.goal = goal
  return copy
end

local function compare(passes, order, seeds, edits)
  local compared, solvable = 0, 0
  for seed = 1, seeds do
    math.randomseed(seed)
    local plain = generate(seed, order)
    local edited = systole.prepare(plain, { passes = passes })
    for round = 1, plain.objects[1] and plain.predicates[1] and 3 or 0 do
      for _ = 1, math.random(2) do
        local edit = pick(edits)(plain:fields())
        edit(plain)
        edit(edited)
      end
      local label = ("seed %d, round %d"):format(seed, round)
      assert.equal("", diff.text(without_repeats(plain), without_repeats(edited.original)), label)
      local expected = all_plans((systole.prepare(plain, { passes = passes })))
      local actual = all_plans(edited)
      if expected and actual then
        assert.same(expected, actual, label)
        compared, solvable = compared + 1, solvable + (actual[1][1] and 1 or 0)
      end
      edited = math.random(3) == 1 and edited:copy() or edited
    end
  end
  assert.is_true(compared > seeds and solvable > seeds / 10)
end

describe("an edit after passes agrees with the same edit before them", function()
  local scale = tonumber(os.getenv "SYSTOLE_TEST_SCALE") or 1

  it("for the default passes", function()
    compare(nil, "total", 50 * scale, EDITS)
  end)

  it("for single facts, which the passes may not have relied on", function()
    compare("typredicate,pullup,typredicate,pullup,dejavu", "total", 70 * scale, { flip_fact })
  end)

  it("for passes in Lua", function()
    compare("warp,inline,pullup,dejavu", "total", 12 * scale, EDITS)
    compare("typredicate,ground,dejavu", "total", 12 * scale, EDITS)
  end)

  it("for a partial order", function()
    compare(nil, "partial", 20 * scale, EDITS)
    compare("linearize,typredicate,pullup,dejavu", "partial", 20 * scale, EDITS)
  end)
end)
