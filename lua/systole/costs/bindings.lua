-- Lists the values that the variables of an action's cost may have: those that a rigid precondition
-- allows, or else those that the types allow.
local drafts = require "systole.writers.draft"
local node = require "systole.node"

local NONE = {}

---Stops the listing by returning true. The table that it gets may be used again.
---@alias systole.BindingVisitor fun(bindings: systole.Bindings): boolean?

---@class systole.CostBindings
---@field package facts systole.Facts
---@field package members fun(type: string): string[]
---@field package is_member table<string, table<string, true>> by type, once asked for
---@field package fluents table<string, true>
local Bindings = {}
Bindings.__index = Bindings

---@param fields systole.ModelFields
---@param facts systole.Facts
---@return systole.CostBindings
function Bindings.new(fields, facts)
  local self = { facts = facts, is_member = {} }
  self.members, self.fluents = drafts.membership(fields), drafts.fluents(fields)
  return setmetatable(self, Bindings)
end

---@param object string
---@param type string
---@return boolean
function Bindings:has_type(object, type)
  if not self.is_member[type] then
    self.is_member[type] = {}
    for _, member in ipairs(self.members(type)) do
      self.is_member[type][member] = true
    end
  end
  return self.is_member[type][object] or false
end

---@param condition systole.Condition
---@param variables systole.Parameter[]
---@return systole.Formula? atom a positive rigid one that has all the variables
function Bindings:covering_atom(condition, variables)
  for _, formula in ipairs(variables[1] and condition or NONE) do
    local covers = formula.kind == "atom" and formula.positive
      and not self.fluents[formula.predicate]
    local _, has = node.variables(formula)
    for _, variable in ipairs(variables) do
      covers = covers and has[variable.name]
    end
    if covers then
      return formula
    end
  end
end

---How many bindings `each` visits at most.
---@param variables systole.Parameter[]
---@param condition systole.Condition
---@return number
function Bindings:count(variables, condition)
  local atom, product = self:covering_atom(condition, variables), 1.0
  for _, variable in ipairs(variables) do
    product = product * #self.members(variable.type)
  end
  return atom and self.facts:count(atom.predicate) or product
end

---Visits all bindings of the variables for which the condition may hold, some perhaps twice.
---@param variables systole.Parameter[]
---@param condition systole.Condition
---@param visit systole.BindingVisitor
---@return boolean stopped
function Bindings:each(variables, condition, visit)
  local atom, bindings = self:covering_atom(condition, variables), {}
  if atom then
    for _, fact in self.facts:each(atom.predicate) do
      local match = node.unify(atom.args, fact)
      for _, variable in ipairs(variables) do
        match = match and self:has_type(match[variable.name], variable.type) and match or nil
      end
      if match and visit(match) then
        return true
      end
    end
    return false
  end
  local function bind(position)
    local variable = variables[position]
    for _, object in ipairs(variable and self.members(variable.type) or NONE) do
      bindings[variable.name] = object
      if bind(position + 1) then
        return true
      end
    end
    return not variable and visit(bindings) or false
  end
  return bind(1)
end

return Bindings
