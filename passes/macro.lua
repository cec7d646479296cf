-- Fuses consecutive actions of a method into one. Search then tests all their preconditions in one
-- join, and takes one step. The fused action carries the marks of its parts, so plans show those.
local systole = require "systole"
local node = systole.node

---What some steps do, in the variables of their method, as if they were one action.
---@class (private) systole.Macro
---@field precondition systole.Condition
---@field effects systole.Effect[]
---@field cost systole.Cost[]
---@field marks systole.Mark[]

---@param step systole.Step
---@param ctx systole.Context
---@return systole.Macro? nil for a compound task, and for an action with a quantifier
local function meaning_of(step, ctx)
  local macro = { precondition = step.condition or {}, effects = {}, cost = {}, marks = {} }
  if step.kind == "mark" then
    macro.marks[1] = step
  elseif step.kind == "call" then
    local action = ctx.actions[step.name]
    if not action then
      return nil
    end
    local bindings, types = ctx:match(action.parameters, step.args)
    for field in pairs(macro) do
      macro[field] = node.substitute(action[field], bindings)
    end
    node.extend(macro.precondition, types)
  end
  local quantifies = false
  node.walk(macro, function(inner)
    quantifies = quantifies or next(inner.variables or {}) ~= nil
  end)
  return not quantifies and macro or nil
end

---The condition under which one of the effects adds the atom or, if not `positive`, deletes it.
---@param effects systole.Effect[]
---@param positive boolean
---@param atom systole.Formula|systole.Effect
---@return systole.Formula
local function hits(effects, positive, atom)
  local cases = {}
  for _, effect in ipairs(effects) do
    if effect.positive == positive and effect.predicate == atom.predicate then
      local parts = node.copy(effect.condition)
      for i, term in ipairs(effect.args) do
        table.insert(parts, node.atom("=", { term, atom.args[i] }))
      end
      table.insert(cases, { kind = "and", parts = parts })
    end
  end
  return { kind = "or", parts = cases }
end

---What must hold before the effects for each formula to hold after them.
---@param formulas systole.Formula[]
---@param effects systole.Effect[]
---@return systole.Formula[]
local function regress(formulas, effects)
  local before = {}
  for i, formula in ipairs(formulas) do
    if formula.kind == "atom" then
      local atom = node.atom(formula.predicate, formula.args)
      local kept = { kind = "and", parts = { atom, node.negate(hits(effects, false, atom)) } }
      local holds = { kind = "or", parts = { hits(effects, true, atom), kept } }
      before[i] = formula.positive and holds or node.negate(holds)
    else
      before[i] = formula.parts and { kind = formula.kind, parts = regress(formula.parts, effects) }
        or formula
    end
  end
  return before
end

---Search joins literals far faster than it tests alternatives.
---@param condition? systole.Condition
---@return boolean
local function has_only_literals(condition)
  for _, formula in ipairs(condition or {}) do
    if formula.parts then
      return false
    end
  end
  return condition ~= nil
end

---@param first systole.Macro
---@param second systole.Macro
---@param method systole.Method|systole.Network
---@param ctx systole.Context
---@return systole.Macro? nil if the pair is impossible, or not worth fusing
local function fuse(first, second, method, ctx)
  local required = ctx:simplify(regress(second.precondition, first.effects), method)
  if not has_only_literals(required) then
    return nil
  end
  local earlier, later, effects = node.copy(first.effects), node.copy(second.effects), {}
  for _, effect in ipairs(later) do
    effect.condition = regress(effect.condition, first.effects)
  end
  -- In one action an addition beats a deletion, so it must give way to a later one by itself.
  for _, effect in ipairs(earlier) do
    if effect.positive then
      table.insert(effect.condition, node.negate(hits(later, false, effect)))
    end
  end
  for _, effect in ipairs(node.extend(earlier, later)) do
    effect.condition = ctx:simplify(effect.condition, method)
    effects[#effects + 1] = effect.condition and effect or nil
  end
  local cost = node.copy(first.cost)
  for _, summand in ipairs(node.copy(second.cost)) do
    local condition = ctx:simplify(regress(summand.condition or {}, first.effects), method)
    summand.condition = condition
    cost[#cost + 1] = condition and summand or nil
  end
  local fused = {
    precondition = node.extend(node.copy(first.precondition), required),
    effects = effects,
    cost = cost,
    marks = node.extend(node.copy(first.marks), second.marks),
  }
  return #node.variables(fused) <= systole.max_arity and fused or nil
end

---The longest run of at least two actions from a position, with the checks and marks between them.
---@param method systole.Method|systole.Network
---@param from integer
---@param ctx systole.Context
---@return systole.Macro? macro
---@return integer last position
---@return string[] names of the actions
local function longest_run(method, from, ctx)
  local macro = { precondition = {}, effects = {}, cost = {}, marks = {} } ---@type systole.Macro?
  local best, last, names = nil, from, {}
  for position = from, #method.steps do
    local step = method.steps[position]
    local meaning = (names[1] or step.kind == "call") and meaning_of(step, ctx)
    macro = meaning and #names < ctx.options.length and fuse(macro, meaning, method, ctx) or nil
    if not macro then
      break
    elseif step.kind == "call" then
      names[#names + 1] = step.name
      best, last = names[2] and macro, position
    end
  end
  return best, last, names
end

---@param method systole.Method|systole.Network
---@param ctx systole.Context
local function fuse_runs(method, ctx)
  local steps, position = {}, 1
  while method.steps[position] do
    local action, last, names = longest_run(method, position, ctx)
    if action then
      local args = node.variables(action)
      action.name, action.parameters = ctx:fresh(table.concat(names, "_")), ctx:typed(args, method)
      table.insert(ctx.model.actions, action)
      ctx:count "macros"
      if ctx.interleaved[method.name] then
        ctx.model.incomplete = "macro fused actions between which other tasks might have to run"
      end
      table.insert(steps, node.call(action.name, args))
    else
      table.insert(steps, method.steps[position])
    end
    position = last + 1
  end
  method.steps = steps
end

return systole.pass "macro" {
  description = "fuse each run of actions in a method into one action",
  supports = { "conditional-costs", "undefined-costs" },
  options = {
    length = { default = 4, min = 2, max = 16, description = "the most actions fused into one" },
  },
  run = function(_, ctx)
    for _, method in ipairs(ctx:networks()) do
      if not method.ordering then
        fuse_runs(method, ctx)
      end
    end
    ctx:remove_unreachable()
  end,
}
