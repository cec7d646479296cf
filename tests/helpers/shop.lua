-- A second opinion on what JSHOP means: random models as nested lists, and an interpreter that
-- runs them by unification, as JSHOP2 does. It shares nothing with the reader.
local shop = {}

local OBJECTS = { "a", "b" }
local VARIABLES = { "?x", "?y", "?z" }

function shop.text(node)
  if type(node) == "string" then
    return node
  end
  local texts = {}
  for i, item in ipairs(node) do
    texts[i] = shop.text(item)
  end
  return "(" .. table.concat(texts, " ") .. ")"
end

--- Returns the items of a domain, the facts and the tasks. Nothing is recursive.
function shop.generate(random, with_forall)
  local function term()
    return random:pick(random:chance(80) and VARIABLES or OBJECTS)
  end
  local function condition(depth, axiom)
    local choice = depth == 0 and 0 or random:between(0, 9)
    if choice <= 4 then
      local name = random:pick { "p", "q", "r", axiom }
      return { name, term(), (name == "r" or name == axiom) and term() or nil }
    end
    local first, second = condition(depth - 1, axiom), condition(depth - 1, axiom)
    local forms = { { "not", first }, { "not", first }, { "or", first, second }, { first, second } }
    if with_forall and choice == 5 then
      return { "forall", { random:pick(VARIABLES) }, { random:pick { "p", "q" }, term() }, second }
    end
    return forms[choice - 4] or { "imply", first, second }
  end
  local function conditions(axiom)
    return random:list({ 0, 1, 1, 2 }, function()
      return condition(2, axiom)
    end)
  end
  local function tasks(names)
    return random:list({ 0, 1, 2, 2 }, function()
      local name = random:pick(names)
      return { name, term(), name:find "^t" and term() or nil }
    end)
  end
  local function method(name, callees)
    local first, second = conditions "ax", conditions "ax"
    return { ":method", { name, term(), term() }, first, tasks(callees), second, tasks(callees) }
  end
  local facts = { { "object", "a" }, { "object", "b" } }
  for _, x in ipairs(OBJECTS) do
    for _, fact in ipairs { { "p", x }, { "q", x }, { "r", x, "a" }, { "r", x, "b" } } do
      facts[#facts + 1] = random:chance(45) and fact or nil
    end
  end
  local items = {
    { ":operator", { "!set", "?x" }, {}, {}, { { "p", "?x" } } },
    { ":operator", { "!use", "?x" }, { { "p", "?x" } }, { { "p", "?x" } }, { { "q", "?x" } } },
    { ":-", { "ax", term(), term() }, conditions(), conditions() },
    method("t1", { "!set", "!use" }),
    method("t1", { "!set", "!use" }),
    method("t2", { "!set", "!use", "t1", "t1" }),
  }
  local function entry()
    local read, changed = random:pick { "p", "q" }, random:pick { "p", "q" }
    local test = { read, random:pick { "?x", "?y", "?y" } }
    local premise = { { "object", "?y" }, random:chance(60) and test or { "not", test } }
    return { "forall", { "?y" }, premise, { { changed, "?y" } } }
  end
  for part = 4, with_forall and 5 or 0 do
    for _, added in ipairs(random:list({ 0, 1, 2 }, entry)) do
      table.insert(items[2][part], random:between(1, #items[2][part] + 1), added)
    end
  end
  return items, facts, { { "t2", term(), term() }, { "t1", term(), term() } }
end

--- Replaces each variable by a cell, which is bound when it has a `value`.
local function instantiate(node, cells)
  if type(node) == "table" then
    local copy = {}
    for i, item in ipairs(node) do
      copy[i] = instantiate(item, cells)
    end
    return copy
  end
  cells[node] = cells[node] or node:find "^%?" and { is_cell = true }
  return cells[node] or node
end

local function resolve(term)
  return type(term) == "table" and term.value and resolve(term.value) or term
end

--- Calls `proceed` with the bindings in place, if there are any, and then undoes them.
local function unify(left, right, proceed, index)
  index = index or 1
  if index > math.max(#left, #right) then
    return proceed()
  end
  local a, b = resolve(left[index]), resolve(right[index])
  local cell = type(a) == "table" and a or type(b) == "table" and b
  if a == b then
    unify(left, right, proceed, index + 1)
  elseif cell then
    cell.value = cell == a and b or a
    unify(left, right, proceed, index + 1)
    cell.value = nil
  end
end

local function prove(items, state, goal, proceed)
  local function all(index)
    if index > #goal then
      return proceed()
    end
    prove(items, state, goal[index], function()
      all(index + 1)
    end)
  end
  local head = goal[1]
  if type(head) ~= "string" then
    all(1)
  elseif head == "not" then
    local proven = false
    prove(items, state, goal[2], function()
      proven = true
    end)
    return not proven and proceed()
  elseif head == "forall" then
    prove(items, state, { "not", { goal[3], { "not", goal[4] } } }, proceed)
  elseif head == "or" or head == "imply" then
    prove(items, state, head == "or" and goal[2] or { "not", goal[2] }, proceed)
    prove(items, state, goal[3], proceed)
  elseif head == "ax" then
    local axiom = instantiate(items[3], {})
    unify(axiom[2], goal, function()
      prove(items, state, { "or", axiom[3], { { "not", axiom[3] }, axiom[4] } }, proceed)
    end)
  else
    for _, fact in pairs(state) do
      unify(fact, goal, proceed)
    end
  end
end

local function applied(items, state, operator)
  local after = {}
  for key, fact in pairs(state) do
    after[key] = fact
  end
  for part = 4, 5 do
    for _, entry in ipairs(operator[part]) do
      local is_forall, changes = entry[1] == "forall", {}
      prove(items, after, is_forall and entry[3] or {}, function()
        local atom = is_forall and entry[4][1] or entry
        changes[#changes + 1] = { atom[1], resolve(atom[2]) }
      end)
      for _, fact in ipairs(changes) do
        after[shop.text(fact)] = part == 5 and fact or nil
      end
    end
  end
  return after
end

--- A call in which nothing can bind the caller's variables.
local function detached(call)
  local copy = {}
  for i, term in ipairs(call) do
    copy[i] = type(resolve(term)) == "table" and { is_cell = true } or resolve(term)
  end
  return copy
end

--- The actions of every plan, in the form of `reading.all_plans`. There is no answer if JSHOP2's
--- program would put a variable into the state.
function shop.plans(items, facts, goal, by_manual)
  local is_ground = true
  local function run(state, tasks, index, done, finish)
    if index > #tasks then
      return finish(state, done)
    end
    local function rest(after, actions)
      run(after, tasks, index + 1, actions, finish)
    end
    local call = by_manual and tasks[index] or detached(tasks[index])
    is_ground = is_ground and (by_manual or call[1] ~= "!set" or type(call[2]) == "string")
    for _, written in ipairs(items) do
      local item = written[2][1] == call[1] and instantiate(written, {})
      unify(item and item[2] or { false }, call, function()
        local function branch(condition, subtasks)
          prove(items, state, condition, function()
            run(state, subtasks, 1, done, rest)
          end)
        end
        if item[1] == ":method" then
          branch(item[3], item[4])
          return branch({ { "not", item[3] }, item[5] }, item[6])
        end
        prove(items, state, { item[3], { "object", item[2][2] } }, function()
          rest(
            applied(items, state, item),
            ("%s, %s %s"):format(done, item[2][1]:sub(2), resolve(item[2][2]))
          )
        end)
      end)
    end
  end
  local state, seen, plans = {}, {}, {}
  for _, fact in ipairs(facts) do
    state[shop.text(fact)] = fact
  end
  run(state, instantiate(goal, {}), 1, "", function(_, done)
    plans[#plans + 1], seen[done] = not seen[done] and done:sub(3) or nil, true
  end)
  table.sort(plans)
  return is_ground and plans or nil
end

return shop
