-- Finds the gaps of cost functions: the arguments that an action may ask for, and that have no
-- value. Where there is none, it makes no difference whether a function is partial.
local node = require "systole.node"

local NONE = {}

---@class systole.Gaps
---@field package fields systole.ModelFields
---@field package members fun(type: string): string[]
---@field package is_member table<string, table<string, true>> by type, once asked for
---@field package fluents table<string, true>
---@field package known table<string, true> the terms that have a value
local Gaps = {}
Gaps.__index = Gaps

---@param name string
---@param args string[]
---@return string
local function key(name, args)
  return name .. "\0" .. table.concat(args, "\0")
end

---@param fields systole.ModelFields
---@return systole.Gaps
function Gaps.new(fields)
  local drafts, known = require "systole.writers.draft", {}
  for _, value in ipairs(fields.values) do
    known[key(value.name, value.args)] = true
  end
  local self = { fields = fields, known = known, is_member = {} }
  self.members, self.fluents = drafts.membership(fields), drafts.fluents(fields)
  return setmetatable(self, Gaps)
end

---@param object string
---@param type string
---@return boolean
function Gaps:has_type(object, type)
  if not self.is_member[type] then
    self.is_member[type] = {}
    for _, member in ipairs(self.members(type)) do
      self.is_member[type][member] = true
    end
  end
  return self.is_member[type][object] or false
end

---A rigid atom that must hold for the summand to count, and that has all of its variables.
---@param action systole.Action
---@param summand systole.Cost
---@param names string[] of the variables
---@return systole.Formula?
function Gaps:covering_atom(action, summand, names)
  for _, condition in ipairs { action.precondition, summand.condition } do
    for _, formula in ipairs(condition) do
      local covers = formula.kind == "atom" and formula.positive
        and not self.fluents[formula.predicate]
      local _, has = node.variables(formula)
      for _, name in ipairs(names) do
        covers = covers and has[name]
      end
      if covers then
        return formula
      end
    end
  end
end

---Visits the bindings that the summand's arguments may have, until `visit` returns true.
---@param action systole.Action
---@param summand systole.Cost
---@param visit fun(bindings: systole.Bindings): boolean?
---@return boolean stopped
function Gaps:each_binding(action, summand, visit)
  local names, types, bindings = node.variables { args = summand.args }, {}, {}
  for _, variables in ipairs { action.parameters, summand.variables } do
    for _, variable in ipairs(variables) do
      types[variable.name] = variable.type
    end
  end
  local atom = names[1] and self:covering_atom(action, summand, names)
  if atom then
    for _, fact in self.fields.facts:each(atom.predicate) do
      local match = node.unify(atom.args, fact)
      for name, object in pairs(match or NONE) do
        match = self:has_type(object, types[name]) and match or nil
      end
      if match and visit(match) then
        return true
      end
    end
    return false
  end
  local function bind(position)
    local name = names[position]
    for _, object in ipairs(name and self.members(types[name]) or NONE) do
      bindings[name] = object
      if bind(position + 1) then
        return true
      end
    end
    return not name and visit(bindings) or false
  end
  return bind(1)
end

---Visits the gaps of a function, some perhaps twice, until `visit` returns true.
---@param name string
---@param visit fun(args: string[]): boolean?
---@return boolean stopped
function Gaps:each(name, visit)
  for _, action in ipairs(self.fields.has_costs and self.fields.actions or NONE) do
    for _, summand in ipairs(action.cost) do
      local stopped = summand.name == name and self:each_binding(action, summand, function(bindings)
        local args = node.substitute(summand.args, bindings)
        return not self.known[key(name, args)] and visit(args)
      end)
      if stopped then
        return true
      end
    end
  end
  return false
end

---@param name string of a function
---@return boolean
function Gaps:any(name)
  return self:each(name, function()
    return true
  end)
end

---The partial functions that have a gap, and so may make an action inapplicable.
---@return systole.Function[]
function Gaps:undefined()
  local found = {}
  for _, declared in ipairs(self.fields.functions) do
    found[#found + 1] = declared.partial and self:any(declared.name) and declared or nil
  end
  return found
end

---Gives the value zero to the gaps of the functions that are not partial.
---@param most integer of new values
---@return string? name of a function that has too many gaps
function Gaps:fill(most)
  for _, declared in ipairs(self.fields.functions) do
    local name = declared.name
    local overflows = not declared.partial and self:each(name, function(args)
      table.insert(self.fields.values, { name = name, args = args, value = 0 })
      self.known[key(name, args)], most = true, most - 1
      return most < 0
    end)
    if overflows then
      return name
    end
  end
end

return Gaps
