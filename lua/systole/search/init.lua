-- Defining a search: `systole.search "name" { ... }`.
local core = require "systole.core"
local errors = require "systole.errors"
local options = require "systole.pass.options"

local searches = {}

---A search gives either `run`, or any of the hooks after it.
---@class systole.SearchDefinition
---@field description? string
---@field options? table<string, systole.Option|systole.OptionValue>
---@field counters? string[]|table<string, string> names, or names with descriptions
---@field start? fun(model: systole.Model, ctx: systole.SearchContext) runs first, once
---@field run? fun(space: systole.Space, ctx: systole.SearchContext): systole.SearchNode?
---@field order? fun(node: systole.SearchNode, methods: string[], ctx: systole.SearchContext): string[]?
---@field prune? fun(node: systole.SearchNode, ctx: systole.SearchContext): boolean
---@field observe? fun(node: systole.SearchNode, event: systole.SearchEvent, ctx: systole.SearchContext)
---@field heuristic? string|fun(node: systole.SearchNode, ctx: systole.SearchContext): number
---@field strategy? "greedy"|"astar"|"lane" what the heuristic guides; "greedy" by default
---@field weight? number of the heuristic in A*
---@field admissible? boolean a claim about the heuristic, for `check-pass` to test

---`search { option = value }` is the same search with those options.
---@class systole.Search
---@field name string
---@field description string
---@field options systole.Option[] sorted by name
---@field counters { name: string, description: string }[] sorted by name
---@field definition systole.SearchDefinition not public
---@field file? string where it was loaded from; not public
---@field given table<string, systole.OptionValue> not public
---@overload fun(options: table<string, systole.OptionValue>): systole.Search
local Search = { __name = "systole.Search" }
Search.__index = Search

local FIELD_TYPES = {
  description = "string",
  options = "table",
  counters = "table",
  start = "function",
  run = "function",
  order = "function",
  prune = "function",
  observe = "function",
  heuristic = "any",
  strategy = "string",
  weight = "number",
  admissible = "boolean",
}
local STRATEGIES = { "greedy", "astar", "lane" }

function Search:__call(given)
  if type(given) ~= "table" then
    errors.raise("usage", "give '%s' its options in a table", self.name)
  end
  local copy = setmetatable({ given = {} }, Search)
  for _, field in ipairs { "name", "description", "options", "counters", "definition", "file" } do
    copy[field] = self[field]
  end
  for _, values in ipairs { self.given, given } do
    for name, value in pairs(values) do
      copy.given[name] = value
    end
  end
  return copy
end

function Search:__tostring()
  return self.name .. require("systole.spec").format_options(self.given)
end

---@param value any
---@return boolean
function searches.is(value)
  return getmetatable(value) == Search
end

---Raises an error unless a search may count under this name.
---@param name any
function searches.check_counter(name)
  if type(name) ~= "string" then
    errors.raise("usage", 'a counter needs a name, as in ctx:count "expanded"')
  end
  local taken = { { name = "seconds" }, { name = "bound" }, table.unpack(core.search_counters()) }
  for _, counter in ipairs(taken) do
    if counter.name == name then
      errors.raise("usage", "'%s' is the name of a built-in counter", name)
    end
  end
end

---@param name string
---@return integer number of the built-in heuristic
function searches.heuristic_number(name)
  local names = {}
  for number, heuristic in ipairs(core.search_heuristics()) do
    if heuristic.name == name then
      return number
    end
    names[number] = heuristic.name
  end
  return require("systole.unknown").raise_choice("heuristic", name, names)
end

---@param declarations string[]|table<string, string>
---@return { name: string, description: string }[]
local function declare_counters(declarations)
  local list = {}
  for key, value in pairs(declarations) do
    local counter = math.type(key) and { name = value, description = "" }
      or { name = key, description = tostring(value) }
    searches.check_counter(counter.name)
    list[#list + 1] = counter
  end
  table.sort(list, function(a, b)
    return a.name < b.name
  end)
  return list
end

---@param name string
---@param definition systole.SearchDefinition
local function check_definition(name, definition)
  local function refuse(is_wrong, what)
    if is_wrong then
      errors.raise("usage", "the search '%s' %s", name, what)
    end
  end
  local heuristic, strategy = definition.heuristic, definition.strategy
  local steers = definition.order or definition.prune
  refuse(not (definition.run or steers or heuristic or definition.observe),
    "needs `run`, or a hook such as `heuristic`")
  refuse(definition.run and (steers or strategy),
    "has `run`, so it cannot have `order`, `prune` or `strategy`")
  refuse(not heuristic and (strategy or definition.admissible), "needs a `heuristic`")
  refuse(definition.weight and strategy ~= "astar", 'has a `weight`, but not strategy = "astar"')
  refuse(definition.weight and not (definition.weight > 0 and definition.weight < math.huge),
    "needs a `weight` above zero")
  if type(heuristic) == "string" then
    searches.heuristic_number(heuristic)
  else
    refuse(heuristic ~= nil and type(heuristic) ~= "function",
      "needs a function, or the name of a built-in one, as its `heuristic`")
  end
  for _, known in ipairs(STRATEGIES) do
    strategy = strategy ~= known and strategy or nil
  end
  if strategy then
    require("systole.unknown").raise_choice("strategy", strategy, STRATEGIES)
  end
end

---@param name string
---@return fun(definition: systole.SearchDefinition): systole.Search
function searches.define(name)
  if type(name) ~= "string" or not name:find "^[^%s,{}()/]+$" then
    errors.raise("usage", 'a search needs a name of one word: systole.search "name" { ... }')
  end
  return function(given)
    if type(given) ~= "table" then
      errors.raise("usage", "the search '%s' must be defined by a table", name)
    end
    local owner = ("the search '%s'"):format(name)
    local definition = require "systole.fields"(given, FIELD_TYPES, owner, "field")
    check_definition(name, definition)
    return setmetatable({
      name = name,
      description = definition.description or "",
      options = options.declare(name, definition.options or {}),
      counters = declare_counters(definition.counters or {}),
      definition = definition,
      given = {},
    }, Search)
  end
end

return searches
