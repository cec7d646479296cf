-- Damages a model's tables at random, and holds the result to the boundary's promise: it is either
-- refused with an input error, or is a model that every part of the core can work on. Every other
-- seed calls the core's functions with arguments of any kind, which must never crash it.
local core = require "systole.core"
local errors = require "systole.errors"
local generate = require "systole.check.generate"
local systole = require "systole"

local ODDITIES = {
  false, true, 0, 1, 2, -1, 256, 0.5, 0 / 0, math.huge, math.maxinteger, math.mininteger, "", "?",
  "a\0b", "object", "atom", "equal", "or", "forall", "check", "mark", "once", type, io.stdout,
  coroutine.create(type),
}
local KEYS = { 0, 1, 2, 7, true, "kind", "ordering", "guard", "variables", "parts", "args", "nmae" }

local function pick(list)
  return list[math.random(#list)]
end

--- Every `{ table, key }` below a value, in an order that does not vary between runs.
local function slots_in(value, slots)
  local keys = {}
  for key in pairs(value) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  for _, key in ipairs(keys) do
    slots[#slots + 1] = { value, key }
    if type(value[key]) == "table" then
      slots_in(value[key], slots)
    end
  end
  return slots
end

local function damage(slots)
  local owner, key = table.unpack(pick(slots))
  local donor, donor_key = table.unpack(pick(slots))
  while math.random(40) > 1 and donor_key ~= key do -- a like value is more often accepted
    donor, donor_key = table.unpack(pick(slots))
  end
  local values = { donor[donor_key], donor[donor_key], donor[donor_key], {}, owner, pick(ODDITIES) }
  rawset(owner, math.random(8) == 1 and pick(KEYS) or key, values[math.random(7)])
end

local function damaged_model(seed)
  local fields = systole.pipeline("pullup,dejavu"):run(generate(seed)):fields()
  local slots = slots_in(fields, {})
  for _ = 1, math.random(3) do
    damage(slots)
  end
  local ok, result = pcall(systole.model, fields)
  if not ok then
    assert(errors.is(result) and result.kind == "input", result)
    return false
  end
  local analysis = systole.analyse(result)
  assert(analysis.effects and analysis.needs and analysis.reachable and analysis.interleaved)
  local optimised = systole.pipeline("typredicate,pullup,dejavu"):run(result, { check = true })
  assert(tostring(optimised))
  local search = pick { "auto", "tfd" }
  ok, result = pcall(systole.plan, optimised, { time_limit = 0.02, search = search })
  assert(ok or errors.is(result), result) -- damaged marks make an invalid plan
  return true
end

local function close(value)
  local _ <close> = not io.type(value) and value
end

local NODE_METHODS = { "successors", "tasks", "keep", "is_goal", "state", "plan", "blame",
  "is_dead_end" }

--- Calls on a space, on some of its nodes, and on a search that runs in slices.
local function search_calls(model, name, fact, hook)
  local space = systole.space(model, { work_limit = 20000 })
  local planning = systole.start(model, { work_limit = 2000,
    hooks = { [pick { "prune", "observe" }] = hook } })
  local calls = { { space.root, space }, { space.stats, space },
    { planning.resume, planning, { work = 20 } }, { planning.close, planning },
    { function() collectgarbage "step" end } }
  local node = space:root()
  while node and #calls < 30 do
    local next_child, _, _, iterator = node:successors()
    for _, call in ipairs {
      { next_child }, { close, iterator }, { node[pick(NODE_METHODS)], node },
      { node.holds, node, name, fact },
      { node.estimate, node, pick(core.search_heuristics()).name },
      { function(of, field) return type(of) == "userdata" and of[field] end, node,
        pick { "key", "call", "task", "method", "step" } },
    } do
      calls[#calls + 1] = call
    end
    node = select(2, pcall(next_child))
    node = type(node) == "userdata" and node
  end
  return calls
end

--- Calls that work, as `{ function, argument... }`. What they leave out acts on the process.
local function sound_calls(model, pool, wild_call)
  local fields, ir = model:fields(), model:ir()
  local facts, analysis, name = fields.facts, core.analysis(ir), pick(fields.predicates).name
  local fact = { select(2, facts:each(name)()) }
  local method = fields.methods[math.random(#fields.methods + 1)] or fields.network
  local call = method.steps[1] or {}
  local budget = 200
  local function hook(node, offer)
    pool[#pool + 1], budget = node, budget - 1
    assert(budget > 0)
    if math.random(4) == 1 then
      local field = node[pick { "holds", "facts", "blame", "task", "call", "method" }]
      wild_call { field, node, name, table.unpack(fact[1] or {}) }
    end
    return math.random(20) == 1 and pick(pool) or offer or 0
  end
  local hooks = { [pick { "order", "prune", "heuristic", "observe" }] = hook, poll = error }
  local search, nodes = core.search(ir, {}, hooks), 4
  local found = systole.plan(model, { time_limit = 0.02 })
  local text = found and tostring(found) or "==>\nroot\n<=="
  local plan = core.read_plan(text)
  local function next_node()
    nodes = nodes - 1
    if nodes > 0 then
      return pick(pool), pick { pick(pool), method.name }, math.random(0, 1), pick(pool)
    end
  end
  local calls = {
    { core.import, fields, false }, { core.export, ir, pick { "methods", "actions", "facts" } },
    { core.export_header, ir }, { core.is_partially_ordered, ir }, { core.digest, text },
    { core.rigid, ir }, { core.reach, ir }, { core.recursion, ir }, { core.needs, ir },
    { core.interleaved, ir }, { core.analysis, ir }, { analysis.changes, analysis, call.name },
    { analysis.range, analysis, method.name, (call.args or {})[1], false },
    { analysis.achieves, analysis, method.name, call.name, call.args, name, fact[1], true },
    { core.passes.typredicate.transform, ir, {} },
    { core.passes.pullup.transform, ir, { rounds = 3, trim = true } },
    { core.passes.dejavu.transform, ir, { mode = "paper" } },
    { facts.add, facts, name, fact[1] }, { facts.remove, facts, name, fact[1] },
    { facts.has, facts, name, fact[1] }, { facts.count, facts, name }, { facts.copy, facts },
    { core.fact_adder, facts, tostring, tostring },
    { core.fact_adder(facts, tostring, tostring), "(at a b)", 9, 1 },
    { facts.each, facts, name }, { facts:each() }, { core.search, ir, {}, hooks },
    { search.next, search, false }, { search.next, search, true }, { search.counters, search },
    { core.read_plan, text }, { core.build_plan, next_node }, { plan.verify, plan, ir, true },
    { plan.tree, plan }, { plan.actions, plan }, { plan.flatten, plan }, { plan.print_ipc, plan },
    { plan.print_actions, plan, ir }, { close, search },
  }
  if math.random(2) == 1 then
    local more = search_calls(model, name, fact[1], hook)
    table.move(more, 1, #more, #calls + 1, calls)
  end
  for _, slot in ipairs(slots_in(fields, {})) do
    pool[#pool + 1] = math.random(6) == 1 and slot[1][slot[2]] or nil
  end
  return calls
end

--- Whatever a call takes or gives may stand in for an argument of a later one.
local function wild_calls(seed)
  local pool, objects = table.move(ODDITIES, 1, #ODDITIES, 1, {}), {}
  local function keep(_, ...)
    for _, value in pairs { ... } do
      table.insert(type(value) == "userdata" and objects or pool, value)
    end
  end
  local function wild_call(call)
    local changed = table.move(call, 1, 8, 1, {})
    keep(table.unpack(changed, 1, 8))
    for _ = 1, math.random(0, 2) do
      local at = math.random(2, math.min(#call + 1, 8))
      changed[at] = pick(objects[1] and type(changed[at]) == "userdata" and objects or pool)
    end
    keep(pcall(table.unpack(changed, 1, math.random(8) == 1 and math.random(8) or #changed)))
  end
  local calls = sound_calls(generate(seed), pool, wild_call)
  keep(nil, generate(seed + 1):ir())
  for _ = 1, 100 do
    wild_call(pick(calls))
  end
  return false
end

return function(seed)
  math.randomseed(seed)
  return (seed % 2 == 0 and damaged_model or wild_calls)(seed)
end
