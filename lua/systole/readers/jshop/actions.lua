-- Turns JSHOP's operators into actions.
local costs = require "systole.readers.jshop.costs"
local namer = require "systole.readers.jshop.namer"
local new_scope = require "systole.readers.jshop.scope"
local translate_effects = require "systole.readers.jshop.effects"

local actions = {}

---@param tree systole.jshop.Tree
---@param into string[]
---@return string[] variables with repeats
local function variables_of(tree, into)
  for _, term in ipairs(tree.args or {}) do
    into[#into + 1] = term:find "^%?" and term or nil
  end
  for _, part in ipairs(tree.parts or {}) do
    variables_of(part, into)
  end
  return into
end

---The variables that the outcome depends on. The others need only exist.
---@param operator systole.jshop.Operator
---@return table<string, true>
local function needed_variables(operator)
  local used, needed = variables_of(operator.head, {}), {}
  for _, effect in ipairs(operator.effects) do
    variables_of(effect.condition or {}, variables_of(effect.atom, used))
  end
  for _, variable in ipairs(used) do
    needed[variable] = true
  end
  return needed
end

---Gives each argument of the head a parameter of its own, and reads the precondition.
---@param scope systole.jshop.Scope
---@param operator systole.jshop.Operator
---@param mode? string see tasks.lua; by default, all arguments are bound
---@param needed table<string, true>
---@return systole.Condition
local function precondition(scope, operator, mode, needed)
  local parts, locals = {}, {}
  for i, term in ipairs(operator.head.args) do
    local parameter = term
    if scope:is_bound(term) ~= nil then
      parameter = scope.symbols:fresh_variable "?x"
      parts[#parts + 1] = { kind = "equal", args = { parameter, term } }
    end
    scope:term(parameter)
    scope.bound[parameter] = not mode or mode:sub(i, i) == "b"
  end
  for _, variable in ipairs(variables_of(operator.precondition, {})) do
    locals[#locals + 1] = not needed[variable] and variable or nil
  end
  parts[#parts + 1] = { kind = "local", variables = locals, parts = { operator.precondition } }
  return scope:condition { kind = "and", parts = parts }
end

---A variable that the precondition binds and an effect uses becomes a further parameter.
---@param symbols systole.jshop.Symbols
---@param operator systole.jshop.Operator
---@return systole.Action action without its name
local function translate(symbols, operator)
  local scope, needed = new_scope(symbols), needed_variables(operator)
  local cost, list = operator.cost, operator.head.list
  local looked_up = type(cost) == "string"
    and not needed[cost]
    and costs.look_up(symbols, operator, needed)
  if type(cost) == "string" and not looked_up then
    needed[cost] = true
  end

  local action = { parameters = scope.level.variables }
  action.hidden = operator.head.name:find "^!!" and true
  action.precondition = precondition(scope, operator, nil, needed)
  action.effects = translate_effects(scope, operator.effects)
  if looked_up then
    action.cost = { { name = looked_up.name, args = scope:bind(looked_up.args) } }
  elseif type(cost) == "string" then
    scope:require_bound({ cost }, list)
    action.cost = { { name = costs.value_function(symbols, list), args = scope:bind { cost } } }
  else
    action.cost = symbols.fields.has_costs and { { value = cost or 1 } } or {}
  end
  symbols.reading:check_limit(list, "arity", #action.parameters, "parameters")
  return symbols.reading:locate(action, list, 1)
end

---An action is named as its operator without the "!", and the visible ones choose first.
---@param symbols systole.jshop.Symbols
---@param operators systole.jshop.Operator[]
function actions.add(symbols, operators)
  local fields, action_name = symbols.fields, namer()
  for _, operator in ipairs(operators) do
    fields.has_costs = fields.has_costs or operator.cost and true
  end
  for i, operator in ipairs(operators) do
    operator.action = translate(symbols, operator)
    fields.actions[i] = operator.action
  end
  for _, hidden in ipairs { false, true } do
    for _, operator in ipairs(operators) do
      if (operator.action.hidden or false) == hidden then
        operator.action.name = action_name((operator.head.name:gsub("^!+", ""):gsub("^%?", "_")))
      end
    end
  end
end

---An action has one meaning, so its precondition must not depend on what a call leaves unbound.
---@param symbols systole.jshop.Symbols
---@param operator systole.jshop.Operator
---@param mode string
function actions.check_call(symbols, operator, mode)
  precondition(new_scope(symbols), operator, mode, needed_variables(operator))
end

return actions
