-- The options that a pass declares, and the values that users give them.
local errors = require "systole.errors"

local options = {}

---@alias systole.OptionValue string|number|boolean

---@class systole.Option
---@field default systole.OptionValue its type is the option's type
---@field description? string
---@field choices? string[]
---@field min? number
---@field max? number
---@field name? string filled in by `systole.pass`

local OPTION_FIELDS =
  { default = "any", description = "string", choices = "table", min = "number", max = "number" }
local TYPE_NOUNS = {
  boolean = "true or false",
  integer = "a whole number",
  float = "a number",
  string = "a string",
}

---@param value any
---@return string
local function type_of(value)
  return math.type(value) or type(value)
end

---@param option systole.Option
---@param value any
---@return systole.OptionValue? accepted
---@return string? expected what the value should have been
local function accept(option, value)
  local wanted = type_of(option.default)
  if type(value) == "number" then
    -- A spec cannot tell 2 from 2.0 or "2".
    value = wanted == "integer" and math.tointeger(value)
      or wanted == "float" and value + 0.0
      or wanted == "string" and require("systole.number").format("%s", value)
      or value
  end
  if option.choices then
    for _, choice in ipairs(option.choices) do
      if choice == value then
        return value
      end
    end
    return nil, "one of " .. table.concat(option.choices, ", ")
  elseif type_of(value) ~= wanted then
    return nil, TYPE_NOUNS[wanted]
  elseif option.min and value < option.min then
    return nil, "at least " .. option.min
  elseif option.max and value > option.max then
    return nil, "at most " .. option.max
  end
  return value
end

---@param owner string the pass's name
---@param option systole.Option
---@param value any
---@return systole.OptionValue
local function check(owner, option, value)
  local accepted, expected = accept(option, value)
  if expected then
    errors.raise("usage", "the option '%s' of '%s' must be %s, not '%s'", option.name, owner,
      expected, value)
  end
  return accepted
end

---@param owner string the pass's name
---@param declarations table<string, systole.Option|systole.OptionValue> a bare value is a default
---@return systole.Option[] sorted by name
function options.declare(owner, declarations)
  local list = {}
  for name, declaration in pairs(declarations) do
    if type(name) ~= "string" or not name:find "^[%a_][%w_]*$" then
      errors.raise("usage", "the options of '%s' must be keyed by identifiers", owner)
    end
    local fields = type(declaration) == "table" and declaration or { default = declaration }
    local option = require "systole.fields"(fields, OPTION_FIELDS, "an option", "field")
    option.name, option.description = name, option.description or ""
    if not TYPE_NOUNS[type_of(option.default)] then
      errors.raise("usage", "the option '%s' of '%s' needs a default", name, owner)
    end
    check(owner, option, option.default)
    list[#list + 1] = option
  end
  table.sort(list, function(a, b)
    return a.name < b.name
  end)
  return list
end

---@param owner string the pass's name
---@param declared systole.Option[]
---@param given table<string, any>
---@return table<string, systole.OptionValue> values of all the options
function options.resolve(owner, declared, given)
  if type(given) ~= "table" then
    errors.raise("usage", "give '%s' its options in a table", owner)
  end
  local values = {}
  for _, option in ipairs(declared) do
    local value = given[option.name]
    if value == nil then
      value = option.default
    end
    values[option.name] = check(owner, option, value)
  end
  for name in pairs(given) do
    if values[name] == nil then
      require("systole.unknown").raise(owner .. " option", name, values)
    end
  end
  return values
end

return options
