-- Drafts a small random model as plain tables. Each seed switches on its own subset of the language
-- (swarm testing, after Groce et al.), so that features meet both alone and in combination.

local Drafter = require "systole.check.drafter"
local disorder = require "systole.check.disorder"
local new_random = require "systole.check.random"

---The fields of a model before loading: no marks, and facts as lists of a predicate and objects.
---@class systole.check.Draft: systole.ModelFields
---@field facts string[][]

---@alias systole.check.Order "total"|"partial"

-- For each feature: the share of models that have it, and how often they use it, in per cent.
local FEATURES = {
  { "subtypes", 75, 60 },
  { "second_parent", 30, 40 },
  { "ill_typed", 35, 12 }, -- an argument of any type, however unlikely to fit
  { "narrowing", 50, 35 },
  { "exact_types", 30, 100 }, -- general predicates, whose users each have some object's own type
  { "constants", 50, 15 },
  { "repeats", 40, 25 },
  { "free_variables", 80, 30 },
  { "unused_variables", 35, 30 },
  { "negation", 80, 35 }, -- a predicate that is mostly false, and mostly asked to be
  { "unusual_literals", 70, 20 },
  { "equality", 45, 20 },
  { "sortof", 20, 15 },
  { "connectives", 30, 25 },
  { "quantifiers", 30, 20 },
  { "conditional_effects", 30, 30 },
  { "quantified_effects", 25, 30 },
  { "recursion", 65, 45 },
  { "rigid", 70, 35 },
  { "earned", 35, 35 }, -- a predicate that is asked for, and that only actions make true
  { "goal", 45, 100 },
  { "costs", 15, 100 },
}

local PDDL_COSTS_CHANCE = 15

local function draft_summand(drafter, scope, price_chance)
  local random = drafter.random
  local args = random:chance(price_chance) and drafter:arguments({ { type = "object" } }, scope)
  return args and { name = "price", args = args } or { value = random:between(0, 4) }
end

local function draft_action(drafter, name)
  local action = { name = name, parameters = drafter:parameters { 0, 1, 1, 1, 2, 2 }, cost = {} }
  local scope = { objects = drafter.constants, variables = action.parameters }
  action.precondition = drafter:condition({ 0, 0, 1, 1, 1, 2 }, scope)
  action.effects = drafter.random:list({ 1, 1, 2, 2, 3 }, function()
    return drafter:effect(scope)
  end)
  local used_up = action.precondition[1] -- as most real actions do
  if used_up and drafter.fluents[used_up.predicate] and drafter.random:chance(35) then
    table.insert(action.effects, {
      positive = not used_up.positive,
      predicate = used_up.predicate,
      args = { table.unpack(used_up.args) },
      variables = {},
      condition = {},
    })
  end
  if drafter.model.has_costs then
    action.cost[1] = draft_summand(drafter, scope, 40)
  end
  return action
end

local function draft_call(drafter, callee, scope)
  local args = drafter:arguments(callee.parameters, scope)
  return args and { kind = "call", name = callee.name, args = args }
end

-- A method calls actions and later tasks. A recursive one also calls its own or an earlier task.
local function draft_method(drafter, name, rank, recursive)
  local random, tasks = drafter.random, drafter.model.tasks
  local parameters, head = {}, {}
  local scope = { objects = drafter.constants, variables = parameters, parameters = parameters }
  drafter.variable_count = 0
  for i, parameter in ipairs(tasks[rank].parameters) do
    local term = drafter:uses "constants" and drafter:fitting(drafter.constants, parameter.type, {})
      or drafter:uses "repeats" and drafter:fitting(parameters, parameter.type, {})
    if not term then
      term = drafter:variable(drafter:narrow(parameter.type))
      table.insert(parameters, term)
    end
    head[i] = term.name
  end
  local precondition = drafter:condition({ 0, 0, 0, 0, 1, 1, 1, 2 }, scope)
  local counts = recursive and { 0, 1, 1, 1, 1, 2, 2 } or { 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3 }
  local steps = random:list(counts, function()
    local later = rank < #tasks and random:chance(40) and tasks[random:between(rank + 1, #tasks)]
    return draft_call(drafter, later or random:pick(drafter.model.actions), scope)
  end)
  local earlier = tasks[random:chance(70) and rank or random:between(1, rank)]
  local again = recursive and draft_call(drafter, earlier, scope)
  if again then
    table.insert(steps, random:between(1, #steps + 1), again)
  end
  if drafter:uses "unused_variables" then
    table.insert(parameters, drafter:variable(random:pick(drafter.model.types).name))
  end
  return {
    name = name,
    task = { name = tasks[rank].name, args = head },
    parameters = parameters,
    precondition = precondition,
    steps = steps,
  }
end

local function draft_types_and_objects(drafter)
  local random, model, ancestors = drafter.random, drafter.model, { object = { object = true } }
  model.types = random:list({ 1, 2, 2, 3, 3, 4 }, function(i)
    local name, parents = "t" .. i, {}
    parents[1] = i > 1 and drafter:uses "subtypes" and "t" .. random:between(1, i - 1) or nil
    local second = parents[1] and drafter:uses "second_parent" and "t" .. random:between(1, i - 1)
    parents[2] = second ~= parents[1] and second or nil
    ancestors[name] = { object = true, [name] = true }
    for _, parent in ipairs(parents) do
      for ancestor in pairs(ancestors[parent]) do
        ancestors[name][ancestor] = true
      end
    end
    return { name = name, parents = parents }
  end)
  drafter.ancestors, drafter.constants, drafter.inhabited = ancestors, {}, { "object" }
  model.objects = random:list({ 2, 3, 3, 3, 4 }, function(i)
    local type = random:chance(5) and "object" or random:pick(model.types).name
    local object = { name = "o" .. i, type = type }
    if drafter.rates.constants > 0 and i <= 2 then
      object.constant, drafter.constants[i] = true, object
    end
    for _, other in ipairs(model.types) do
      drafter.inhabited[#drafter.inhabited + 1] = ancestors[type][other.name] and other.name or nil
    end
    return object
  end)
end

local function draft_predicates(drafter)
  drafter.fluents, drafter.usual = {}, {}
  drafter.model.predicates = drafter.random:list({ 2, 3, 3, 4, 5 }, function(i)
    local parameters = drafter:parameters { 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3 }
    for _, parameter in ipairs(drafter:uses "exact_types" and parameters or {}) do
      parameter.type = "object"
    end
    local predicate = { name = "p" .. i, parameters = parameters }
    local rigid = i > 1 and drafter:uses "rigid"
    if not rigid then
      drafter.fluents[#drafter.fluents + 1], drafter.fluents[predicate.name] = predicate, true
    end
    local usual = not drafter:uses "negation"
    drafter.usual[predicate.name] = usual
    if rigid or not drafter:uses "earned" then
      drafter:add_facts({ predicate.name }, parameters, usual and 75 or 25)
    end
    return predicate
  end)
end

local function draft_costs(drafter)
  local model = drafter.model
  model.has_costs = true
  model.functions[1] = { name = "price", parameters = { { name = "?v1", type = "object" } } }
  for i, object in ipairs(model.objects) do
    local value = drafter.random:between(0, 5)
    model.values[i] = { name = "price", args = { object.name }, value = value }
  end
end

-- Costs as PDDL has them: some prices are missing, and some are paid under a condition.
local function complicate_costs(drafter)
  local random, model = drafter.random, drafter.model
  if not model.has_costs then
    draft_costs(drafter)
  end
  model.functions[1].partial = random:chance(75) or nil
  for i = #model.values, 1, -1 do
    if random:chance(30) then
      table.remove(model.values, i)
    end
  end
  for _, action in ipairs(model.actions) do
    local quantified = random:chance(20)
    for _ = 1, quantified and 1 or random:pick { 0, 1, 1, 2 } do
      local scope, variables = { objects = drafter.constants, variables = action.parameters }, {}
      drafter.variable_count = #action.parameters
      if quantified then
        variables, scope = drafter:quantify(scope)
      end
      local summand = draft_summand(drafter, scope, 60)
      summand.variables, summand.condition = variables, drafter:condition({ 0, 1, 1, 2 }, scope, 1)
      table.insert(action.cost, summand)
    end
  end
end

local function draft_hierarchy(drafter)
  local random, model = drafter.random, drafter.model
  model.tasks = random:list({ 1, 2, 2, 3, 3, 4 }, function(i)
    return { name = "task" .. i, parameters = drafter:parameters { 0, 0, 1, 1, 1, 2 } }
  end)
  for rank = 1, #model.tasks do
    local count = random:chance(2) and 0 or random:pick { 1, 2, 2, 3 }
    local base = random:chance(97) and random:between(1, math.max(count, 1))
    for i = 1, count do
      local name, recursive = "m" .. #model.methods + 1, i ~= base and drafter:uses "recursion"
      table.insert(model.methods, draft_method(drafter, name, rank, recursive))
    end
  end
end

local function draft_problem(drafter, sizes)
  local random, model, parameters = drafter.random, drafter.model, {}
  local scope = { objects = model.objects, variables = parameters }
  scope.parameters = random:chance(35) and parameters or nil
  drafter.variable_count = 0
  local steps = random:list(sizes, function(i)
    local callees = i == 1 and { model.tasks[1] } or random:chance(75) and model.tasks
    return draft_call(drafter, random:pick(callees or model.actions), scope)
  end)
  model.network = { parameters = parameters, precondition = {}, steps = steps }
  if drafter:uses "goal" then
    model.goal = drafter:condition({ 1, 1, 2 }, { objects = model.objects, variables = {} })
  end
end

---@param seed integer
---@param order? systole.check.Order by default "total"
---@param pddl_costs? boolean whether costs may be undefined or conditional
---@return systole.check.Draft
return function(seed, order, pddl_costs)
  local random, rates = new_random(seed), {}
  for _, feature in ipairs(FEATURES) do
    rates[feature[1]] = random:chance(feature[2]) and feature[3] or 0
  end
  local model = { domain_name = "random", problem_name = "seed" .. seed }
  model.facts, model.functions, model.values, model.methods, model.goal = {}, {}, {}, {}, {}
  local drafter = setmetatable({ random = random, rates = rates, model = model }, Drafter)
  draft_types_and_objects(drafter)
  draft_predicates(drafter)
  if drafter:uses "costs" then
    draft_costs(drafter)
  end
  model.actions = random:list({ 2, 2, 3, 3, 4 }, function(i)
    return draft_action(drafter, "a" .. i)
  end)
  draft_hierarchy(drafter)
  if order == "partial" then
    draft_problem(drafter, { 1, 1, 2 }) -- it gains tasks, and their interleavings multiply
    disorder(drafter)
  else
    draft_problem(drafter, { 1, 2, 2, 3 })
  end
  if pddl_costs and random:chance(PDDL_COSTS_CHANCE) then
    complicate_costs(drafter)
  end
  return model
end
