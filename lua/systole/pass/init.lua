-- Defining a pass: `systole.pass "name" { ... }`.
local errors = require "systole.errors"
local options = require "systole.pass.options"

local passes = {}

---Returns nothing to keep its node, which it may have edited; a node to replace it; or a list of
---nodes to put in its place.
---@alias systole.Callback<T> fun(node: T, ctx: systole.Context): T|T[]|nil

---The functions run in the order of these fields.
---@class systole.PassDefinition
---@field description? string
---@field options? table<string, systole.Option|systole.OptionValue>
---@field supports? systole.Feature[] it is given a model that has no others
---@field start? fun(model: systole.Model, ctx: systole.Context)
---@field call? fun(call: systole.Call, ctx: systole.Context): systole.Step|systole.Step[]|nil
---@field action? systole.Callback<systole.Action>
---@field task? systole.Callback<systole.Signature>
---@field method? systole.Callback<systole.Method>
---@field run? fun(model: systole.Model, ctx: systole.Context): systole.Model?
---@field restore? systole.Callback<systole.PlanNode> for each node of a plan, children first

---`pass { option = value }` is a pipeline that runs the pass with those options.
---@class systole.Pass
---@field name string
---@field description string
---@field options systole.Option[] sorted by name
---@field language "C"|"Lua"
---@field definition? systole.PassDefinition of a Lua pass; not public
---@field file? string where a Lua pass was loaded from; not public
---@field transform? fun(ir: userdata, options: table): userdata, table of a C pass; not public
---@overload fun(options: table<string, systole.OptionValue>): systole.Pipeline
local Pass = { __name = "systole.Pass" }
Pass.__index = Pass

local FIELD_TYPES = {
  description = "string",
  options = "table",
  supports = "strings",
  start = "function",
  call = "function",
  action = "function",
  task = "function",
  method = "function",
  run = "function",
  restore = "function",
}

function Pass:__call(given)
  return require("systole.pipeline").single(self, given)
end

function Pass:__tostring()
  return self.name
end

---Runs a pipeline of this pass alone.
---@param model systole.Model
---@param settings? systole.RunOptions
---@return systole.Model
---@return systole.Report
function Pass:run(model, settings)
  return self({}):run(model, settings)
end

---@param value any
---@return boolean
function passes.is(value)
  return getmetatable(value) == Pass
end

---@param name string
---@param definition { description?: string, options?: table, transform?: function }
---@return systole.Pass
function passes.new(name, definition)
  return setmetatable({
    name = name,
    description = definition.description or "",
    options = options.declare(name, definition.options or {}),
    language = definition.transform and "C" or "Lua",
    transform = definition.transform,
    definition = not definition.transform and definition or nil,
  }, Pass)
end

---@param name string
---@return fun(definition: systole.PassDefinition): systole.Pass
function passes.define(name)
  if type(name) ~= "string" or not name:find "^[^%s,{}()/]+$" then
    errors.raise("usage", 'a pass needs a name of one word: systole.pass "name" { ... }')
  end
  return function(definition)
    if type(definition) ~= "table" then
      errors.raise("usage", "the pass '%s' must be defined by a table", name)
    end
    require "systole.fields"(definition, FIELD_TYPES, ("the pass '%s'"):format(name), "field")
    return passes.new(name, definition)
  end
end

return passes
