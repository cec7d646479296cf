-- Random plans with many alike subtasks, each with a model that is made for it, and their verdicts
-- by brute force. The actions have no preconditions, so all hangs on the tree.
local models = require "tests.helpers.models"
local new_random = require "systole.check.random"

local trees = {}

local OBJECTS, VARIABLES, NEVER = { "a", "b" }, { "?x", "?y", "?z" }, math.huge

local function shuffled(random, list)
  local copy = {}
  for i, item in ipairs(list) do
    table.insert(copy, random:between(1, i), item)
  end
  return copy
end

local function random_condition(random, percent)
  local literals = {}
  while random:chance(percent) do
    local term = random:pick { "a", "b", "?x", "?y", "?z" }
    literals[#literals + 1], percent = { term = term, positive = random:chance(40) }, 25
  end
  return literals
end

-- Makes a node's method and its children. The calls are in an order that the method allows.
local function grow(case, node, depth)
  local random, values = case.random, {}
  for _, variable in ipairs(VARIABLES) do
    values[variable] = variable == "?x" and node.arg or random:pick(OBJECTS)
  end
  local method = { name = "m" .. #case.methods, calls = {}, before = {}, checks = {} }
  method.precondition = random_condition(random, depth == 0 and 0 or case.guarded)
  table.insert(case.methods, method)
  local count = depth == 0 and random:between(2, case.width) or random:between(0, 5 - 2 * depth)
  method.total = case.total or random:chance(depth == 0 and 10 or 40)
  node.method, node.children = method, {}
  for i = 1, count do
    local term = random:chance(case.lifted) and random:pick(VARIABLES) or random:pick(case.objects)
    local name = depth < 2 and random:chance(case.compound) and "t" or random:pick(case.actions)
    method.calls[i], method.before[i] = { name = name, term = term }, {}
    for j = 1, i - 1 do
      method.before[i][j] = method.total and j == i - 1
        or not method.total and (case.chains and j == i - case.chains or random:chance(case.dense))
    end
    local checked = case.with_checks and method.total and random_condition(random, 25)
    method.checks[i] = checked and checked[1] and checked or nil
    local child = { name = name, arg = values[term] or term, id = #case.nodes }
    node.children[i], case.nodes[#case.nodes + 1] = child, child
    if name == "t" then
      grow(case, child, depth + 1)
    end
  end
end

-- The node's actions, in a random order that its method allows.
local function interleave(random, node)
  if not node.method then
    return { node }
  end
  local queues, done, actions, last = {}, {}, {}, nil
  for i, child in ipairs(node.children) do
    queues[i] = interleave(random, child)
  end
  while true do
    local ready = {}
    for i, queue in ipairs(queues) do
      local free = true
      for j, ordered in ipairs(node.method.before[i]) do
        free = free and (done[j] or not ordered)
      end
      done[i], ready[#ready + 1] = free and not queue[1], free and queue[1] and queue or nil
    end
    if not ready[1] then
      return actions
    end
    last = last and last[1] and random:chance(50) and last or random:pick(ready)
    actions[#actions + 1] = table.remove(last, 1)
  end
end

local function spoil(case)
  local random, actions = case.random, case.order
  for _ = 1, #actions > 1 and random:pick { 0, 0, 1, 2, 6 } or 0 do
    local moved = table.remove(actions, random:between(1, #actions))
    table.insert(actions, random:between(1, #actions + 1), moved)
  end
  for _, node in ipairs { case.root, table.unpack(case.nodes) } do
    if node.method and random:chance(node == case.root and 60 or 10) then
      node.children = shuffled(random, node.children)
    end
  end
  if random:chance(10) then
    random:pick(case.nodes).arg = random:pick(OBJECTS)
  end
end

local function condition_text(literals)
  local texts = {}
  for i, literal in ipairs(literals) do
    texts[i] = (literal.positive and "(lit %s)" or "(not (lit %s))"):format(literal.term)
  end
  return "(and " .. table.concat(texts) .. ")"
end

-- The subtasks are written in any order, unless checks will be put between them by position.
local function network_text(case, method)
  local subtasks, ordering = {}, {}
  for i, call in ipairs(method.calls) do
    subtasks[i] = ("(s%d (%s %s))"):format(i, call.name, call.term)
    for j, ordered in ipairs(method.before[i]) do
      ordering[#ordering + 1] = ordered and ("(< s%d s%d)"):format(j, i) or nil
    end
  end
  return (":subtasks (and %s)%s"):format(table.concat(shuffled(case.random, subtasks)),
    ordering[1] and " :ordering (and " .. table.concat(ordering) .. ")" or "")
end

local function model_texts(case)
  local parts = { [[(:requirements :hierarchy :typing :negative-preconditions :method-preconditions)
    (:types lamp) (:constants a b - lamp) (:predicates (lit ?x - lamp))
    (:task t :parameters (?x - lamp))]] }
  for i = 2, #case.methods do
    local method = case.methods[i]
    parts[i] = ("(:method %s :parameters (?x ?y ?z - lamp) :task (t ?x) :precondition %s %s)")
      :format(method.name, condition_text(method.precondition), network_text(case, method))
  end
  parts[#parts + 1] = [[(:action on :parameters (?x - lamp) :effect (lit ?x))
    (:action off :parameters (?x - lamp) :effect (not (lit ?x)))]]
  return models.texts(table.concat(parts, "\n"),
    ("(:htn :parameters (?x ?y ?z - lamp) %s) (:init)"):format(network_text(case, case.methods[1])))
end

local function plan_text(case)
  local function ids(node)
    local list = {}
    for i, child in ipairs(node.children) do
      list[i] = " " .. child.id
    end
    return table.concat(list)
  end
  local lines = { "==>" }
  for _, action in ipairs(case.order) do
    lines[#lines + 1] = ("%d %s %s"):format(action.id, action.name, action.arg)
  end
  lines[#lines + 1] = "root" .. ids(case.root)
  for _, node in ipairs(case.nodes) do
    lines[#lines + 1] = node.method
      and ("%d t %s -> %s%s"):format(node.id, node.arg, node.method.name, ids(node))
  end
  return table.concat(lines, "\n") .. "\n<==\n"
end

local function add_checks(case, model)
  for i, method in ipairs(case.methods) do
    local steps = (i == 1 and model.network or model.methods[i - 1]).steps
    for position = #method.calls, 1, -1 do
      for j = #(method.checks[position] or {}), 1, -1 do
        local literal = method.checks[position][j]
        local atom = { kind = "atom", predicate = "lit", args = { literal.term } }
        atom.positive = literal.positive
        if j == #method.checks[position] then
          table.insert(steps, position, { kind = "check", condition = {} })
        end
        table.insert(steps[position].condition, atom)
      end
    end
  end
  return model:copy()
end

--- A case has a `model`, its texts `domain` and `problem` (which lack any checks), and a `plan`.
function trees.generate(seed, width, with_checks)
  local random = new_random(seed)
  local case = {
    random = random, methods = {}, nodes = {}, root = {}, width = width, with_checks = with_checks,
    total = random:chance(12),
    objects = random:pick { { "a" }, OBJECTS },
    actions = random:pick { { "on" }, { "on", "off" }, { "on", "off" } },
    compound = random:pick { 0, 40, 70, 100 },
    lifted = random:pick { 0, 0, 30, 80 },
    guarded = random:pick { 0, 20, 50 },
    dense = random:pick { 0, 10, 40 },
    chains = random:pick { false, 2, 3 },
  }
  grow(case, case.root, 0)
  case.order = interleave(random, case.root)
  spoil(case)
  case.domain, case.problem = model_texts(case)
  case.model, case.plan = require("systole").parse(case.domain, case.problem), plan_text(case)
  case.model = with_checks and add_checks(case, case.model) or case.model
  return case
end

--- Whether the case's plan is valid, by trying all values and pairings. If `as_listed`, each list
--- of subtasks must be in an order that its method allows.
function trees.is_valid(case, as_listed)
  local states, turn, known = { [0] = {} }, {}, {}
  for time, action in ipairs(case.order) do
    states[time], turn[action] = { a = states[time - 1].a, b = states[time - 1].b }, time
    states[time][action.arg] = action.name == "on"
  end
  local function first_time(literals, values, from)
    for time = math.min(from, #states + 1), #states do
      local holds = true
      for _, literal in ipairs(literals) do
        local lit = states[time][values[literal.term] or literal.term] or false
        holds = holds and lit == literal.positive
      end
      if holds then
        return time
      end
    end
    return NEVER
  end

  local finish
  local function pair_from(call, node, values, start, places, ends, taken)
    local method = node.method
    if not method.calls[call] or start == NEVER then
      return math.max(start, table.unpack(ends, 1, call - 1))
    end
    local best, ready, after = NEVER, start, 0
    for j, ordered in ipairs(method.before[call]) do
      if ordered then
        ready, after = math.max(ready, ends[j]), math.max(after, places[j])
      end
    end
    ready = first_time(method.checks[call] or {}, values, ready)
    local name, term = method.calls[call].name, method.calls[call].term
    for place = as_listed and after + 1 or 1, #node.children do
      local child = node.children[place]
      if not taken[place] and child.name == name and child.arg == (values[term] or term) then
        places[call], ends[call] = place, finish(child, ready)
        if ends[call] ~= NEVER then
          taken[place] = true
          best = math.min(best, pair_from(call + 1, node, values, start, places, ends, taken))
          taken[place] = false
        end
      end
    end
    return best
  end

  function finish(node, from)
    if not node.method or from == NEVER then
      return from < (turn[node] or 0) and turn[node] or NEVER
    end
    local key = (node.id or "root") .. " " .. from
    for choice = 0, known[key] and -1 or 7 do
      local values = {}
      for i, variable in ipairs(VARIABLES) do
        values[variable] = OBJECTS[(choice >> i - 1 & 1) + 1]
      end
      local fits = values["?x"] == (node.arg or values["?x"])
      local start = fits and first_time(node.method.precondition, values, from) or NEVER
      known[key] = math.min(known[key] or NEVER, pair_from(1, node, values, start, {}, {}, {}))
    end
    return known[key]
  end
  return finish(case.root, 0) ~= NEVER
end

return trees
