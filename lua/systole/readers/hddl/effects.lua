-- Reads an action's effect into a flat list of additions and deletions, and its cost.
local formulas = require "systole.readers.hddl.formulas"
local word = require("systole.sexpr").word

local effects = {}

---What the `forall` and `when` around an effect have gathered.
---@alias systole.EffectContext { variables: systole.Parameter[], condition: systole.Condition }

---Effects share no table, so that a pass may edit one alone.
---@generic T: table
---@param node T
---@param origins? table<table, systole.Origin>
---@return T
local function copy(node, origins)
  local result = {}
  for key, value in pairs(node) do
    result[key] = type(value) == "table" and copy(value, origins) or value
  end
  if origins then
    origins[result] = origins[node]
  end
  return result
end

---@param names systole.Names
---@param list systole.List
---@param index integer
---@return number?
function effects.amount(names, list, index)
  local value = require("systole.number").parse(list[index])
  if not value or math.abs(value) == math.huge then
    return names.reading:expected(list, index, "a number")
  elseif value < 0 then
    return names.reading:unsupported(list, index, "negative costs")
  end
  return value
end

---@param item string|systole.List|nil
---@return boolean
function effects.is_total_cost(item)
  return word(item) == "total-cost" and (type(item) == "string" or #item == 1)
end

local ARITHMETIC = { ["-"] = true, ["*"] = true, ["/"] = true, ["total-cost"] = true }

---@param names systole.Names
---@param list systole.List
---@param index integer
---@param cost systole.Cost[]
local function add_cost(names, list, index, cost)
  local item = list[index]
  if type(item) ~= "table" then
    local value = effects.amount(names, list, index)
    cost[#cost + 1] = value and { value = value }
  elseif item[1] == "+" then
    for i = 2, #item do
      add_cost(names, item, i, cost)
    end
  elseif ARITHMETIC[word(item)] then
    names.reading:unsupported(item, 1, "costs other than sums of numbers and functions")
  else
    local name, args = names:application("function", item)
    cost[#cost + 1] = name and names.reading:locate({ name = name, args = args }, item)
  end
end

---@param names systole.Names
---@param list systole.List
---@param action systole.Action
---@param context systole.EffectContext
local function increase(names, list, action, context)
  if not effects.is_total_cost(list[2]) then
    names.reading:unsupported(list, 1, "numeric fluents")
  elseif names.reading:takes(list, 2) then
    local summands = {}
    names.fields.has_costs = true
    add_cost(names, list, 3, summands)
    for _, summand in ipairs(summands) do
      if context.variables[1] or context.condition[1] then
        summand.variables = copy(context.variables, names.reading.origins)
        summand.condition = copy(context.condition, names.reading.origins)
      end
      table.insert(action.cost, summand)
    end
  end
end

---@param names systole.Names
---@param list systole.List
---@param positive boolean
---@param context systole.EffectContext
---@return systole.Effect?
local function literal(names, list, positive, context)
  if not names.predicate[list[1]] and formulas.is_reserved(word(list) or "") then
    return formulas.refuse_as_effect(names, list)
  end
  local effect, origins = formulas.atom(names, list, positive), names.reading.origins
  if effect then
    effect.kind = nil
    effect.variables = copy(context.variables, origins)
    effect.condition = copy(context.condition, origins)
  end
  return effect --[[@as systole.Effect?]]
end

---@param names systole.Names
---@param parent systole.List
---@param index integer
---@param action systole.Action
---@param context systole.EffectContext
local function add_effect(names, parent, index, action, context)
  local list, reading = parent[index], names.reading
  if type(list) ~= "table" then
    return reading:expected(parent, index, "an effect in parentheses")
  end
  local head = not names.predicate[list[1]] and word(list)
  if head == "and" or #list == 0 then
    for i = 2, #list do
      add_effect(names, list, i, action, context)
    end
  elseif head == "forall" then
    local scope, inner = names.variables, copy(context, reading.origins)
    local variables = formulas.quantified(names, list)
    if variables then
      table.move(variables, 1, #variables, #inner.variables + 1, inner.variables)
      add_effect(names, list, 3, action, inner)
    end
    names.variables = scope
  elseif head == "when" then
    if reading:takes(list, 2) then
      local inner = copy(context, reading.origins)
      formulas.condition(names, list, 2, inner.condition)
      add_effect(names, list, 3, action, inner)
    end
  elseif head == "increase" and (not names.predicate.increase or type(list[2]) == "table") then
    increase(names, list, action, context)
  elseif head ~= "not" then
    action.effects[#action.effects + 1] = literal(names, list, true, context)
  elseif type(list[2]) ~= "table" then
    reading:expected(list, 2, "an atom in parentheses")
  elseif reading:takes(list, 1) then
    action.effects[#action.effects + 1] = literal(names, list[2], false, context)
  end
end

---Adds to the `effects` and the `cost` of `action`.
---@param names systole.Names
---@param list systole.List
---@param index integer
---@param action systole.Action
function effects.read(names, list, index, action)
  add_effect(names, list, index, action, { variables = {}, condition = {} })
end

return effects
