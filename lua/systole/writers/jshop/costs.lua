-- Action costs in JSHOP, which has no functions: a cost that depends on an action's arguments is
-- looked up in facts that end with the number.
local drafts = require "systole.writers.draft"
local errors = require "systole.errors"
local layout = require "systole.writers.layout"
local names = require "systole.writers.names"
local number = require "systole.number"
local substitute = require("systole.node").substitute

local MOST_ROWS = 1000000

---The bindings that a rigid precondition allows, if one mentions all the variables.
---@param action systole.Action
---@param variables systole.Parameter[]
---@param rigid_facts table<string, string[][]>
---@return systole.Bindings[]?
local function allowed_bindings(action, variables, rigid_facts)
  for _, formula in ipairs(action.precondition) do
    local facts, terms = formula.positive and rigid_facts[formula.predicate], drafts.terms(formula)
    for _, variable in ipairs(variables) do
      facts = terms[variable.name] and facts
    end
    if facts then
      local bindings = {}
      for i, fact in ipairs(facts) do
        bindings[i] = {}
        for j, term in ipairs(formula.args) do
          bindings[i][term] = drafts.is_variable(term) and fact[j + 1] or nil
        end
      end
      return bindings
    end
  end
end

---@param action systole.Action
---@param variables systole.Parameter[]
---@param members fun(type: string): string[]
---@return systole.Bindings[]
local function all_bindings(action, variables, members)
  local bindings = { {} }
  for _, variable in ipairs(variables) do
    local longer = {}
    if #bindings * #members(variable.type) > MOST_ROWS then
      local message = "JSHOP cannot express the cost function of '%s' in under %d facts"
      errors.raise("unsupported", message, action.name, MOST_ROWS)
    end
    for _, binding in ipairs(bindings) do
      for _, object in ipairs(members(variable.type)) do
        longer[#longer + 1] = drafts.copy(binding)
        longer[#longer][variable.name] = object
      end
    end
    bindings = longer
  end
  return bindings
end

---@param draft systole.Draft
---@return table<string, string[][]> facts by rigid predicate
local function find_rigid_facts(draft)
  local fluents, facts = drafts.fluents(draft), {}
  for _, predicate in ipairs(draft.predicates) do
    facts[predicate.name] = not fluents[predicate.name] and {} or nil
  end
  for _, fact in ipairs(draft.facts) do
    if facts[fact[1]] then
      table.insert(facts[fact[1]], fact)
    end
  end
  return facts
end

---Returns a function that gives an action's cost as a term, and the conjunct that binds the term if
---it is a variable. That function adds the facts for the conjunct to the draft.
---@param draft systole.Draft
---@param predicates systole.Namespace
---@return fun(action: systole.Action): string, string?
return function(draft, predicates)
  local values, members, rigid_facts = {}, drafts.membership(draft), find_rigid_facts(draft)
  for _, value in ipairs(draft.values) do
    values[layout.atom(value.name, value.args)] = value.value
  end
  local function total(action, binding)
    local sum = 0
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
    end
    local predicate, args = predicates:fresh("cost-" .. action.name), drafts.names(variables)
    local bindings, listed = allowed_bindings(action, variables, rigid_facts), {}
    for _, binding in ipairs(bindings or all_bindings(action, variables, members)) do
      local fact = drafts.join({ predicate }, substitute(args, binding), { total(action, binding) })
      local key = table.concat(fact, " ")
      draft.facts[#draft.facts + 1] = not listed[key] and fact or nil
      listed[key] = true
    end
    local term = names.variables(action)("cost")
    return term, layout.atom(predicate, drafts.join(args, { term }))
  end
end
