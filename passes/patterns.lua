-- Gives a classical problem a hierarchy from the ways in which its actions fit together. The two
-- patterns take their idea from the HyperTensioN planner:
--   swap        an action changes one argument of a fact along a rigid relation, so repeat it;
--   dependency  an action needs a literal that another makes true, so run that one first.
-- Each literal that is wanted gets a task, and the goal's literals are taken on in any order.
local systole = require "systole"

local names_of = systole.node.names

---@param name string
---@param args systole.Term[]
---@return systole.Call
local function call(name, args)
  return { kind = "call", name = name, args = args, guard = "table" }
end

---@param predicate string
---@param args systole.Term[]
---@param positive boolean
---@return systole.Formula
local function atom(predicate, args, positive)
  return { kind = "atom", predicate = predicate, args = args, positive = positive }
end

---@param action systole.Action
---@return systole.Call
local function perform(action)
  return { kind = "call", name = action.name, args = names_of(action.parameters) }
end

---@param literal systole.Formula|systole.Effect
---@return string
local function kind_of(literal)
  return (literal.positive and "+" or "-") .. literal.predicate
end

---@param a systole.Term[]
---@param b systole.Term[]
---@return integer? position the only one at which they differ
local function only_difference(a, b)
  local position
  for i = 1, #a do
    if a[i] ~= b[i] and position then
      return nil
    end
    position = a[i] ~= b[i] and i or position
  end
  return position
end

---Whether a rigid precondition relates the two terms.
---@param ctx systole.Context
---@param action systole.Action
---@param from systole.Term
---@param to systole.Term
---@return boolean
local function are_linked(ctx, action, from, to)
  for _, literal in ipairs(action.precondition) do
    if literal.kind == "atom" and literal.positive and ctx.rigid[literal.predicate] then
      local has = {}
      for _, term in ipairs(literal.args) do
        has[term] = true
      end
      if has[from] and has[to] then
        return true
      end
    end
  end
  return false
end

---@param ctx systole.Context
---@param action systole.Action
---@param added systole.Effect
---@return integer? position of the argument that the action swaps
local function swapped_position(ctx, action, added)
  for _, deleted in ipairs(added.positive and action.effects or {}) do
    local position = not deleted.positive
      and deleted.predicate == added.predicate
      and only_difference(deleted.args, added.args)
    if position and are_linked(ctx, action, deleted.args[position], added.args[position]) then
      return position
    end
  end
end

---Sets `ctx.achievers` and `ctx.swapped`, both by the kind of literal.
---@param ctx systole.Context
local function find_achievers(ctx)
  ctx.achievers, ctx.swapped = {}, {}
  for _, action in ipairs(ctx.model.actions) do
    for _, effect in ipairs(action.effects) do
      local kind, swap = kind_of(effect), swapped_position(ctx, action, effect)
      ctx.achievers[kind] = ctx.achievers[kind] or {}
      table.insert(ctx.achievers[kind], { action = action, effect = effect, swap = swap })
      ctx.swapped[kind] = ctx.swapped[kind] or swap
    end
  end
end

---The call that makes a literal true. Its task gets its methods later, from `ctx.wanted`.
---@param ctx systole.Context
---@param literal systole.Formula
---@return systole.Call
local function achieve(ctx, literal)
  local kind = kind_of(literal)
  if not ctx.task_names[kind] then
    ctx.task_names[kind] = ctx:fresh((literal.positive and "make-" or "undo-") .. literal.predicate)
    table.insert(ctx.wanted, literal)
  end
  return call(ctx.task_names[kind], literal.args)
end

---Splits a condition by what can be done about each part. Swaps come last, since they are cheap to
---redo, and reaching the other literals tends to undo them.
---@param ctx systole.Context
---@param condition systole.Condition
---@return systole.Formula[] achievable
---@return systole.Condition fixed literals that no action makes true
local function split(ctx, condition)
  local achievable, swaps, fixed = {}, {}, {}
  for _, part in ipairs(condition) do
    if part.kind == "atom" and ctx.achievers[kind_of(part)] then
      table.insert(ctx.swapped[kind_of(part)] and swaps or achievable, part)
    elseif part.args then
      table.insert(fixed, part)
    end
  end
  return table.move(swaps, 1, #swaps, #achievable + 1, achievable), fixed
end

---One step along the relation, and then the same task again.
---@param task string
---@param achiever { action: systole.Action, effect: systole.Effect, swap: integer }
---@return table method without its name
local function swap_method(task, achiever)
  local action, effect = achiever.action, achiever.effect
  local target = "?target"
  for _, parameter in ipairs(action.parameters) do
    target = #parameter.name >= #target and parameter.name .. "-target" or target
  end
  local args, parameters = { table.unpack(effect.args) }, { table.unpack(action.parameters) }
  args[achiever.swap], parameters[#parameters + 1] = target, { name = target, type = "object" }
  return {
    task = { name = task, args = args },
    parameters = parameters,
    precondition = { atom(effect.predicate, args, false), table.unpack(action.precondition) },
    steps = { perform(action), call(task, args) },
  }
end

---The action's preconditions one by one, and then the action.
---@param ctx systole.Context
---@param task string
---@param achiever { action: systole.Action, effect: systole.Effect }
---@return table method without its name
local function dependency_method(ctx, task, achiever)
  local action, effect, steps = achiever.action, achiever.effect, {}
  local achievable, fixed = split(ctx, action.precondition)
  for i, literal in ipairs(achievable) do
    steps[i] = achieve(ctx, literal)
  end
  steps[#steps + 1] = perform(action)
  fixed[#fixed + 1] = atom(effect.predicate, effect.args, not effect.positive)
  return {
    task = { name = task, args = effect.args },
    parameters = action.parameters,
    precondition = fixed,
    steps = steps,
  }
end

---@param ctx systole.Context
---@param literal systole.Formula
local function add_task(ctx, literal)
  local model, task, parameters = ctx.model, ctx.task_names[kind_of(literal)], {}
  for i = 1, #literal.args do
    parameters[i] = { name = "?x" .. i, type = "object" }
  end
  table.insert(model.tasks, { name = task, parameters = parameters })
  table.insert(model.methods, {
    name = ctx:fresh(task .. "-done"),
    task = { name = task, args = names_of(parameters) },
    parameters = parameters,
    precondition = { atom(literal.predicate, names_of(parameters), literal.positive) },
  })
  for _, achiever in ipairs(ctx.achievers[kind_of(literal)]) do
    if #achiever.effect.variables == 0 then
      local method = achiever.swap and swap_method(task, achiever)
        or dependency_method(ctx, task, achiever)
      method.name = ctx:fresh(task .. "-by-" .. achiever.action.name)
      table.insert(model.methods, method)
      ctx:count(achiever.swap and "swaps" or "dependencies")
    end
  end
end

---A task that takes on any false goal literal, again and again, since one may undo another.
---@param ctx systole.Context
---@return systole.Call
local function add_goal_task(ctx)
  local model, task = ctx.model, { name = ctx:fresh "achieve-goals", args = {} }
  table.insert(model.tasks, { name = task.name, parameters = {} })
  local done = { name = ctx:fresh "goals-done", task = task, precondition = model.goal }
  table.insert(model.methods, done)
  for _, literal in ipairs((split(ctx, model.goal))) do
    table.insert(model.methods, {
      name = ctx:fresh("goal-" .. literal.predicate),
      task = task,
      precondition = { atom(literal.predicate, literal.args, not literal.positive) },
      steps = { achieve(ctx, literal), call(task.name, {}) },
    })
  end
  return call(task.name, {})
end

---Makes the network a choice: `first`, or else what `dummy` allows.
---@param ctx systole.Context
---@param first systole.Call
---@return systole.Model
local function with_fallback(ctx, first)
  local model = systole.pipeline("dummy"):run(ctx.model)
  local task = { name = ctx:fresh "solve", args = {} }
  table.insert(model.tasks, { name = task.name, parameters = {} })
  table.insert(model.methods, { name = ctx:fresh "by-patterns", task = task, steps = { first } })
  local steps = model.network.steps
  table.insert(model.methods, { name = ctx:fresh "by-any-actions", task = task, steps = steps })
  model.network = { steps = { { kind = "call", name = task.name, args = {} } } }
  return model
end

return systole.pass "patterns" {
  description = "give a classical problem a hierarchy from its actions' swaps and dependencies",
  supports = { "conditional-costs", "undefined-costs" },
  options = {
    fallback = { default = true, description = "allow any actions if the patterns find no plan" },
  },

  run = function(model, ctx)
    if not model.classical then
      return
    end
    find_achievers(ctx)
    ctx.task_names, ctx.wanted = {}, {}
    local goals = add_goal_task(ctx)
    for _, literal in ipairs(ctx.wanted) do -- grows on the way
      add_task(ctx, literal)
    end
    if ctx.options.fallback then
      return with_fallback(ctx, goals)
    end
    model.network, model.classical = { steps = { goals } }, false
    model.incomplete = "patterns{fallback=false} allows only the plans that fit its patterns"
  end,
}
