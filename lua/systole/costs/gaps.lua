-- Finds the gaps of cost functions: the arguments that an action may ask for, and that have no
-- value. Where there is none, it makes no difference whether a function is partial.
local Bindings = require "systole.costs.bindings"
local join = require("systole.writers.draft").join
local node = require "systole.node"

local NONE = {}

---@class systole.Gaps
---@field package fields systole.ModelFields
---@field package bindings systole.CostBindings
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
  local self = { fields = fields, known = {}, bindings = Bindings.new(fields, fields.facts) }
  for _, value in ipairs(fields.values) do
    self.known[key(value.name, value.args)] = true
  end
  return setmetatable(self, Gaps)
end

---@param action systole.Action
---@param summand systole.Cost
---@param visit fun(args: string[]): boolean?
---@return boolean stopped
function Gaps:each_of_summand(action, summand, visit)
  local _, is_argument = node.variables { args = summand.args }
  local variables = {}
  for _, variable in ipairs(join(action.parameters, summand.variables or NONE)) do
    variables[#variables + 1] = is_argument[variable.name] and variable or nil
  end
  local condition = join(action.precondition, summand.condition or NONE)
  return self.bindings:each(variables, condition, function(bindings)
    local args = node.substitute(summand.args, bindings)
    return not self.known[key(summand.name, args)] and visit(args)
  end)
end

---Visits the gaps of a function, some perhaps twice, until `visit` returns true.
---@param name string
---@param visit fun(args: string[]): boolean?
---@return boolean stopped
function Gaps:each(name, visit)
  for _, action in ipairs(self.fields.has_costs and self.fields.actions or NONE) do
    for _, summand in ipairs(action.cost) do
      if summand.name == name and self:each_of_summand(action, summand, visit) then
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
