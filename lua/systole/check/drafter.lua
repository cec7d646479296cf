-- Random terms, conditions and effects over the declarations that a draft has so far.

---@class systole.check.Drafter
---@field random systole.check.Random
---@field rates table<string, integer>
---@field model systole.check.Draft
---@field ancestors table<string, table<string, true>> of each type, itself included
---@field inhabited string[] the types that have objects
---@field constants systole.Object[]
---@field fluents table<integer|string, systole.Signature|true> a list, and a set of names
---@field usual table<string, boolean> the sign of most literals of each predicate
local Drafter = {}
Drafter.__index = Drafter

---The terms that a condition or a call may use. Only a scope with `parameters` may gain variables.
---@class systole.check.Scope
---@field objects systole.Object[]
---@field variables systole.Parameter[]
---@field parameters? systole.Parameter[]

function Drafter:uses(feature)
  return self.random:chance(self.rates[feature])
end

function Drafter:variable(type)
  self.variable_count = self.variable_count + 1
  return { name = "?v" .. self.variable_count, type = type }
end

function Drafter:any_type()
  local type = self:uses "ill_typed" and self.random:pick(self.model.types)
  return type and type.name
    or self:uses "exact_types" and self.random:pick(self.model.objects).type
    or self.random:pick(self.inhabited)
end

function Drafter:narrow(type)
  local other = (self:uses "narrowing" or self:uses "exact_types") and self:any_type()
  return other and (self.ancestors[other][type] or self:uses "ill_typed") and other or type
end

function Drafter:parameters(counts)
  self.variable_count = 0
  return self.random:list(counts, function()
    return self:variable(self:any_type())
  end)
end

-- One of the variables or objects whose type suits `type`, as a rule not one of `taken`.
function Drafter:fitting(candidates, type, taken)
  local fitting, anything, again = {}, self:uses "ill_typed", self:uses "repeats"
  local wider = self:uses "narrowing"
  for _, candidate in ipairs(candidates) do
    local fits = anything or self.ancestors[candidate.type][type]
      or wider and self.ancestors[type][candidate.type]
    if fits and (again or not taken[candidate.name]) then
      fitting[#fitting + 1] = candidate
    end
  end
  return self.random:pick(fitting)
end

-- A term for each of `parameters`, or nil if the scope has none to offer.
function Drafter:arguments(parameters, scope)
  local args, taken = {}, {}
  for i, parameter in ipairs(parameters) do
    local may_grow = scope.parameters and #scope.parameters < 4
    local term = self:uses "constants" and self:fitting(scope.objects, parameter.type, taken)
    if not term and not (may_grow and self:uses "free_variables") then
      term = self:fitting(scope.variables, parameter.type, taken)
    end
    if not term and may_grow then
      term = self:variable(self:narrow(parameter.type))
      table.insert(scope.parameters, term)
    end
    term = term or self:fitting(scope.objects, parameter.type, {})
    if not term then
      return nil
    end
    args[i], taken[term.name] = term.name, true
  end
  return args
end

function Drafter:quantify(scope)
  local variable = self:variable(self:any_type())
  local variables = { variable, variable, table.unpack(scope.variables) }
  return { variable }, { objects = scope.objects, variables = variables }
end

local ONE_OBJECT = { { type = "object" } }
local TWO_OBJECTS = { ONE_OBJECT[1], ONE_OBJECT[1] }

function Drafter:formula(scope, depth)
  local formula
  if depth < 2 and self:uses "connectives" then
    formula = { kind = depth == 1 and self.random:pick { "and", "or" } or "or" }
    formula.parts = self:condition({ 2, 2, 3 }, scope, depth + 1)
  elseif depth < 2 and self:uses "quantifiers" then
    local variables, inner = self:quantify(scope)
    formula = { kind = self.random:pick { "forall", "exists" }, variables = variables }
    formula.parts = self:condition({ 1, 1, 2 }, inner, depth + 1)
  elseif self:uses "equality" then
    formula = { kind = "equal", positive = self.random:chance(40) }
    formula.args = self:arguments(TWO_OBJECTS, scope)
  elseif self:uses "sortof" then
    formula = { kind = "sortof", positive = self.random:chance(60), type = self:any_type() }
    formula.args = self:arguments(ONE_OBJECT, scope)
  else
    local predicate = self.random:pick(self.model.predicates)
    local positive = self.usual[predicate.name] ~= self:uses "unusual_literals"
    formula = { kind = "atom", positive = positive, predicate = predicate.name }
    formula.args = self:arguments(predicate.parameters, scope)
  end
  return (formula.args or formula.parts and formula.parts[1]) and formula or nil
end

function Drafter:condition(counts, scope, depth)
  return self.random:list(counts, function()
    return self:formula(scope, depth or 0)
  end)
end

function Drafter:effect(scope)
  local predicate = self.random:pick(self.fluents)
  local effect = { predicate = predicate.name, variables = {} }
  effect.positive = self.usual[predicate.name] == self.random:chance(60)
  if self:uses "quantified_effects" then
    effect.variables, scope = self:quantify(scope)
  end
  effect.args = self:arguments(predicate.parameters, scope)
  effect.condition = self:uses "conditional_effects" and self:condition({ 1, 1, 2 }, scope, 1) or {}
  return effect.args and effect
end

-- Each fact that starts with `row` is true with a chance of `density` per cent.
function Drafter:add_facts(row, parameters, density)
  local parameter = parameters[#row]
  if not parameter then
    local facts = self.model.facts
    facts[#facts + 1] = self.random:chance(density) and row or nil
    return
  end
  for _, object in ipairs(self.model.objects) do
    if self.ancestors[object.type][parameter.type] or self:uses "ill_typed" then
      local longer = { table.unpack(row) }
      longer[#row + 1] = object.name
      self:add_facts(longer, parameters, density)
    end
  end
end

return Drafter
