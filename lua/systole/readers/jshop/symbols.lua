-- JSHOP declares nothing: an object or a predicate exists once it is mentioned. One name may stand
-- for several predicates or tasks, which their arities tell apart.
local namer = require "systole.readers.jshop.namer"
local number = require "systole.number"

---@class systole.jshop.Symbols
---@field reading systole.Reading
---@field fields systole.ModelFields the model so far
---@field by_manual boolean whether to follow JSHOP2's manual where its program departs from it
---@field in_domain boolean whether new objects are constants
---@field objects table<string|number, systole.Object> by lower-case spelling, or by value
---@field predicates table<string, systole.Signature> by key
---@field changed table<string, true> the keys of the predicates that effects change
---@field functions table<string, string> the names of those made for costs
---@field function_name? fun(stem: string): string
---@field axioms table<string, systole.jshop.Rule[]> by key
---@field methods table<string, systole.jshop.Rule[]> by key
---@field operators table<string, systole.jshop.Operator> by key
---@field heads systole.jshop.Atom[] one for each task, in written order
---@field indirect systole.jshop.Atom[] the atoms and calls that a variable names
---@field immediate? systole.Finding the refusal of `:immediate`, in case tasks may interleave
---@field is_tested? fun(call: systole.jshop.Atom, position: integer): boolean see tested.lua
---@field private departures table<systole.List, table<string, true>> the messages given
---@field private predicate_name fun(stem: string): string
---@field private serial integer
local Symbols = {}
Symbols.__index = Symbols

---@param name string
---@param arity integer
---@return string
function Symbols.key(name, arity)
  return name:lower() .. " " .. arity
end

---@param text string
---@return number?
function Symbols.number(text)
  return text:find "^[-+.%d]" and number.parse(text)
end

---@param arity integer
---@return systole.Parameter[]
function Symbols.placeholders(arity)
  local parameters = {}
  for i = 1, arity do
    parameters[i] = { name = "?x" .. i, type = "object" }
  end
  return parameters
end

---@param text string
---@param list systole.List where it stands
---@return string name as first spelt; 1 and 1.0 are one object
function Symbols:object(text, list)
  local key = self.number(text) or text:lower()
  local object, all = self.objects[key], self.fields.objects
  if not object then
    self.reading:check_limit(list, "names", #all + 1, "objects")
    object = { name = text, type = "object", constant = self.in_domain or nil }
    all[#all + 1], self.objects[key] = object, object
  end
  return object.name
end

---@param name string
---@param arity integer
---@param list systole.List where it stands
---@return string name in the model
function Symbols:predicate(name, arity, list)
  local key = self.key(name, arity)
  local signature, all = self.predicates[key], self.fields.predicates
  if not signature then
    self.reading:check_limit(list, "arity", arity, "arguments")
    self.reading:check_limit(list, "names", #all + 1, "predicates")
    signature = { name = self.predicate_name(name), parameters = self.placeholders(arity) }
    all[#all + 1], self.predicates[key] = self.reading:locate(signature, list), signature
  end
  return signature.name
end

---@param name string
---@return string variable unlike any other; the IR drops what follows the space
function Symbols:fresh_variable(name)
  self.serial = self.serial + 1
  return name:match "^%S*" .. " " .. self.serial
end

---Tells once of a place where JSHOP2's program departs from its manual.
---@param how "notice"|"remark" the method of `systole.Reading`
---@param list systole.List
---@param format string
---@param name? string
function Symbols:departure(how, list, format, name)
  local given = self.departures[list] or {}
  if not given[format] then
    self.departures[list], given[format] = given, true
    self.reading[how](self.reading, "jshop2-departure", list, nil, format, name)
  end
end

---@param reading systole.Reading
---@param fields systole.ModelFields
---@param by_manual boolean
---@return systole.jshop.Symbols
return function(reading, fields, by_manual)
  return setmetatable({
    reading = reading,
    fields = fields,
    by_manual = by_manual,
    in_domain = true,
    objects = {},
    predicates = {},
    changed = {},
    functions = {},
    axioms = {},
    methods = {},
    operators = {},
    heads = {},
    indirect = {},
    departures = {},
    predicate_name = namer(),
    serial = 0,
  }, Symbols)
end
