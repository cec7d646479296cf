-- The model that is explained, with the look-up tables that all parts of an explanation share.
local index = require "systole.index"
local terms = require "systole.node.terms"

---Objects by variable. A variable that has none is open: it stands for any object of its type.
---@alias systole.explain.Binding table<string, string>

---The type of each variable of an action, a method or a network, the quantified ones too.
---@alias systole.explain.Types table<string, string>

---@class systole.explain.Supplier
---@field action systole.Action
---@field effect systole.Effect

---@class systole.explain.Subject
---@field model systole.Model
---@field fields systole.ModelFields
---@field actions table<string, systole.Action>
---@field callees table<string, systole.Action|systole.Signature> the actions and the tasks
---@field methods_of table<string, systole.Method[]> by task
---@field supertypes table<string, table<string, true>>
---@field subtypes table<string, string[]> the direct ones
---@field private objects_of table<string, string[]> by the type that they are declared with
---@field private objects table<string, systole.Object>
---@field private functions table<string, systole.Function>
---@field private suppliers table<boolean, table<string, systole.explain.Supplier[]>>
---@field private cache table<string, table>
local Subject = {}
Subject.__index = Subject

local NONE = {}
local DEFINED = "= " -- a world's predicate "= f" holds where the function f has a value

---@param model systole.Model
---@return systole.explain.Subject
function Subject.new(model)
  local fields, suppliers = model:fields(), { [true] = {}, [false] = {} }
  for _, action in ipairs(fields.actions) do
    for _, effect in ipairs(action.effects) do
      local by_predicate = suppliers[effect.positive]
      by_predicate[effect.predicate] = by_predicate[effect.predicate] or {}
      table.insert(by_predicate[effect.predicate], { action = action, effect = effect })
    end
  end
  local subtypes, objects_of = { object = {} }, { object = {} }
  for _, declared in ipairs(fields.types) do
    subtypes[declared.name], objects_of[declared.name] = subtypes[declared.name] or {}, {}
    for _, parent in ipairs { "object", table.unpack(declared.parents) } do
      subtypes[parent] = subtypes[parent] or {}
      table.insert(subtypes[parent], declared.name)
    end
  end
  for _, object in ipairs(fields.objects) do
    table.insert(objects_of[object.type], object.name)
  end
  return setmetatable({
    subtypes = subtypes,
    objects_of = objects_of,
    model = model:copy(),
    fields = fields,
    actions = index.by_name(fields.actions),
    callees = index.by_name(fields.actions, fields.tasks),
    methods_of = index.methods_by_task(fields),
    supertypes = require "systole.supertypes"(fields.types),
    objects = index.by_name(fields.objects),
    functions = index.by_name(fields.functions),
    suppliers = suppliers,
    cache = { members = {}, types = {}, needs = {}, firsts = {} },
  }, Subject)
end

---@param name string
---@return boolean
function Subject:is_object(name)
  return self.objects[name] ~= nil
end

---@param object string
---@param type_name string
---@return boolean
function Subject:is_a(object, type_name)
  return self.supertypes[self.objects[object].type][type_name] or false
end

---@param type_name string
---@return string[] objects
function Subject:members(type_name)
  local members = self.cache.members[type_name]
  if not members then
    members = {}
    local pending, seen = { type_name }, { [type_name] = true }
    for _, name in ipairs(pending) do -- grows on the way
      local own = self.objects_of[name]
      table.move(own, 1, #own, #members + 1, members)
      for _, subtype in ipairs(self.subtypes[name]) do
        pending[#pending + 1], seen[subtype] = not seen[subtype] and subtype or nil, true
      end
    end
    self.cache.members[type_name] = members
  end
  return members
end

---@param owner table an action, a method, a network, or a condition
---@return systole.explain.Types
function Subject:types_of(owner)
  local types = self.cache.types[owner]
  if not types then
    types = {}
    terms.walk(owner, function(node)
      for _, variable in ipairs(rawget(node, "parameters") or rawget(node, "variables") or NONE) do
        types[variable.name] = variable.type
      end
    end)
    self.cache.types[owner] = types
  end
  return types
end

---@param parameters systole.Parameter[]
---@return systole.Parameter? parameter one whose type has no object
function Subject:find_empty(parameters)
  for _, parameter in ipairs(parameters) do
    if not self:members(parameter.type)[1] then
      return parameter
    end
  end
end

---@param owner systole.Action|systole.Network
---@return systole.explain.Binding binding of the parameters whose types have just one object
function Subject:only_values(owner)
  local binding = {}
  for _, parameter in ipairs(owner.parameters) do
    local members = self:members(parameter.type)
    binding[parameter.name] = not members[2] and members[1] or nil
  end
  return binding
end

---@param predicate string
---@return boolean
function Subject:is_fluent(predicate)
  return (self.suppliers[true][predicate] or self.suppliers[false][predicate]) ~= nil
end

---@param predicate string
---@return table<string, true> objects those with which its initial facts start
function Subject:first_arguments(predicate)
  local objects = self.cache.firsts[predicate]
  if not objects then
    objects = {}
    for _, args in self.fields.facts:each(predicate) do
      objects[args[1]] = true
    end
    self.cache.firsts[predicate] = objects
  end
  return objects
end

---@param cost systole.Cost a function's value
---@return systole.Formula formula that says that it is defined wherever it counts
local function is_defined(cost)
  local atom = { kind = "atom", positive = true, args = cost.args, _cost = cost }
  atom.predicate = DEFINED .. cost.name
  if not cost.condition then
    return atom
  end
  local unless = require("systole.node").negate { kind = "and", parts = cost.condition }
  local either = { kind = "or", parts = { unless, atom } }
  return { kind = "forall", variables = cost.variables, parts = { either }, _cost = cost }
end

---An action's precondition, and for each value that its cost must have a formula with a `_cost`.
---@param action systole.Action
---@return systole.Condition
function Subject:needs(action)
  local needs = self.cache.needs[action]
  if not needs then
    needs = Subject.conjoin(action.precondition)
    for _, cost in ipairs(self.fields.has_costs and action.cost or NONE) do
      local is_partial = cost.name and self.functions[cost.name].partial
      needs[#needs + 1] = is_partial and is_defined(cost) or nil
    end
    self.cache.needs[action] = needs
  end
  return needs
end

---The effects that have a literal's predicate and sign.
---@param literal systole.Formula
---@return systole.explain.Supplier[]
function Subject:suppliers_of(literal)
  return literal.kind == "atom" and self.suppliers[literal.positive][literal.predicate] or NONE
end

---Extends a binding so that `args` have these values, where those are objects.
---@param args systole.Term[]
---@param values systole.Term[]
---@param types systole.explain.Types
---@param binding systole.explain.Binding is changed
---@return systole.explain.Binding? binding nil if that cannot be
---@return integer? position of the argument that does not fit
function Subject:match(args, values, types, binding)
  for i, term in ipairs(args) do
    local value = values[i]
    if not terms.is_variable(value) then
      local known = binding[term] or not types[term] and term
      if known and known ~= value or not known and not self:is_a(value, types[term]) then
        return nil, i
      elseif not known then
        binding[term] = value
      end
    end
  end
  return binding
end

---@param args systole.Term[]
---@param binding systole.explain.Binding
---@return systole.Term[] values in which an open variable stands for itself
function Subject.values(args, binding)
  local values = {}
  for i, term in ipairs(args) do
    values[i] = binding[term] or term
  end
  return values
end

---@param node table
---@param binding systole.explain.Binding
---@return string[] variables those of the node that are open
function Subject.open(node, binding)
  local open = {}
  for _, variable in ipairs((terms.variables(node))) do
    open[#open + 1] = not binding[variable] and variable or nil
  end
  return open
end

---@param binding systole.explain.Binding
---@param variables? string[]
---@param values? systole.Term[] for those; a variable among them binds nothing
---@return systole.explain.Binding copy
function Subject.extended(binding, variables, values)
  local copy = {}
  for variable, object in pairs(binding) do
    copy[variable] = object
  end
  for i, variable in ipairs(variables or NONE) do
    if terms.is_variable(variable) and not terms.is_variable(values[i]) then
      copy[variable] = values[i]
    end
  end
  return copy
end

---@param ... systole.Condition
---@return systole.Condition
function Subject.conjoin(...)
  local all = {}
  for _, condition in ipairs { ... } do
    table.move(condition, 1, #condition, #all + 1, all)
  end
  return all
end

return Subject
