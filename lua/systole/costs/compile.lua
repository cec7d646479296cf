-- Compiles undefined and conditional costs away, for code that knows only plain sums. Each function
-- edits a model's fields, and keeps its plans, their trees and their costs.
local Bindings = require "systole.costs.bindings"
local Gaps = require "systole.costs.gaps"
local fresh = require "systole.fresh"
local node = require "systole.node"

local compile = {}

-- An action becomes two to the power of this many.
local MOST_CONDITIONS = 8

---@param fields systole.ModelFields
---@return fun(stem: string): string
local function namer(fields)
  local taken = {}
  for field in ("predicates functions tasks actions methods"):gmatch "%a+" do
    for _, declaration in ipairs(fields[field]) do
      taken[declaration.name:lower()] = 1
    end
  end
  return function(stem)
    return fresh(taken, stem)
  end
end

---@param condition systole.Condition
---@return systole.Formula
local function negation(condition)
  return node.negate(condition[2] and { kind = "and", parts = condition } or condition[1])
end

---The formula that says that a summand has a value wherever it counts.
---@param summand systole.Cost
---@param predicate string holds where the function has a value
---@return systole.Formula
local function has_value(summand, predicate)
  local formula = node.atom(predicate, summand.args)
  if summand.condition and summand.condition[1] then
    formula = { kind = "or", parts = { negation(summand.condition), formula } }
  end
  if summand.variables and summand.variables[1] then
    formula = { kind = "forall", variables = summand.variables, parts = { formula } }
  end
  return formula
end

---Says by a rigid predicate, `NAME-defined`, where a partial function has a value.
---@param fields systole.ModelFields
---@return boolean changed
function compile.undefined(fields)
  local fresh_name, predicates = namer(fields), {}
  for _, declared in ipairs(Gaps.new(fields):undefined()) do
    local name = fresh_name(declared.name .. "-defined")
    predicates[declared.name], declared.partial = name, nil
    table.insert(fields.predicates, { name = name, parameters = declared.parameters })
  end
  for _, value in ipairs(fields.values) do
    if predicates[value.name] then
      fields.facts:add(predicates[value.name], value.args)
    end
  end
  for _, action in ipairs(fields.actions) do
    for _, summand in ipairs(action.cost) do
      if predicates[summand.name] then
        table.insert(action.precondition, has_value(summand, predicates[summand.name]))
      end
    end
  end
  return next(predicates) ~= nil
end

---@param action systole.Action
---@return boolean
function compile.has_conditional(action)
  for _, summand in ipairs(action.cost) do
    if summand.condition then
      return true
    end
  end
  return false
end

---A copy of the action for each way in which the conditions of its cost may hold or fail.
---@param action systole.Action
---@param bindings systole.CostBindings
---@return systole.Action[]? nil if they are too many
local function variants_of(action, bindings)
  local base, cases = node.copy(action), {}
  base.cost = {}
  local function add(plain, condition)
    local case = not condition[1] and base or nil
    for _, earlier in ipairs(cases) do
      case = case or node.equal(earlier.condition, condition) and earlier or nil
    end
    if not case then
      case = { condition = condition, cost = {} }
      table.insert(cases, case)
    end
    table.insert(case.cost, plain)
    return #cases > MOST_CONDITIONS
  end
  for _, summand in ipairs(action.cost) do
    local plain = { value = summand.value, name = summand.name, args = summand.args }
    local overflows = bindings:each(summand.variables or {}, {}, function(values)
      return add(node.substitute(plain, values), node.substitute(summand.condition or {}, values))
    end)
    if overflows then
      return nil
    end
  end
  local variants = { base }
  for _, case in ipairs(cases) do
    for i = 1, #variants do
      local paying = node.copy(variants[i])
      node.extend(paying.precondition, case.condition)
      node.extend(paying.cost, case.cost)
      table.insert(variants[i].precondition, negation(case.condition))
      table.insert(variants, paying)
    end
  end
  return variants
end

---Splits each action with a conditional cost into variants, which keep its marks. In a hierarchy, a
---helper task of the action's name chooses among them.
---@param fields systole.ModelFields
---@return systole.Action? action one that would have too many variants
function compile.conditional(fields)
  local bindings = Bindings.new(fields, fields.facts)
  local fresh_name, actions = namer(fields), {}
  for _, action in ipairs(fields.actions) do
    local variants = not compile.has_conditional(action) and { action }
      or variants_of(action, bindings)
    if not variants then
      return action
    end
    local head = { name = action.name, args = node.names(action.parameters) }
    for _, variant in ipairs(variants[2] and variants or {}) do
      variant.name = fresh_name(action.name)
      fields.methods[#fields.methods + 1] = not fields.classical and {
        name = fresh_name("by-" .. variant.name),
        task = head,
        parameters = action.parameters,
        steps = { node.call(variant.name, head.args) },
      } or nil
    end
    if variants[2] and not fields.classical then
      table.insert(fields.tasks, { name = action.name, parameters = action.parameters })
    end
    node.extend(actions, variants)
  end
  fields.actions = actions
end

return compile
