-- Action costs in JSHOP, which has no functions: a cost that depends on an action's arguments is
-- looked up in facts that end with the number.
local Bindings = require "systole.costs.bindings"
local drafts = require "systole.writers.draft"
local errors = require "systole.errors"
local layout = require "systole.writers.layout"
local names = require "systole.writers.names"
local number = require "systole.number"
local substitute = require("systole.node").substitute

local MOST_ROWS = 1000000

---@param draft systole.Draft
---@return systole.Facts
local function store_of(draft)
  local facts = require("systole.core").facts()
  for _, fact in ipairs(draft.facts) do
    facts:add(fact[1], table.move(fact, 2, #fact, 1, {}))
  end
  return facts
end

---Returns a function that gives an action's cost as a term, and the conjunct that binds the term if
---it is a variable. That function adds the facts for the conjunct to the draft.
---@param draft systole.Draft
---@param predicates systole.Namespace
---@return fun(action: systole.Action): string, string?
return function(draft, predicates)
  local values, bindings = {}, Bindings.new(draft, store_of(draft))
  for _, value in ipairs(draft.values) do
    values[layout.atom(value.name, value.args)] = value.value
  end
  local function total(action, binding)
    local sum = 0.0
    for _, cost in ipairs(action.cost) do
      local term = cost.name and layout.atom(cost.name, substitute(cost.args, binding))
      sum = sum + (cost.value or values[term] or 0)
    end
    return number.text(sum)
  end
  return function(action)
    local terms, variables = drafts.terms(action.cost), {}
    for _, parameter in ipairs(action.parameters) do
      variables[#variables + 1] = terms[parameter.name] and parameter or nil
    end
    if #variables == 0 then
      return total(action, {})
    elseif bindings:count(variables, action.precondition) > math.max(MOST_ROWS, #draft.facts) then
      local message = "JSHOP cannot express the cost function of '%s' in under %d facts"
      errors.raise("unsupported", message, action.name, MOST_ROWS)
    end
    local predicate, args = predicates:fresh("cost-" .. action.name), drafts.names(variables)
    local listed = {}
    bindings:each(variables, action.precondition, function(binding)
      local fact = drafts.join({ predicate }, substitute(args, binding), { total(action, binding) })
      local key = table.concat(fact, " ")
      draft.facts[#draft.facts + 1] = not listed[key] and fact or nil
      listed[key] = true
    end)
    local term = names.variables(action)("cost")
    return term, layout.atom(predicate, drafts.join(args, { term }))
  end
end
