-- What a Lua pass gets as `ctx`: its model, options and counters, look-ups, and the analyses.
local index = require "systole.index"
local unknown = require "systole.unknown"

local contexts = {}

---A pass may keep fields of its own here. The look-up tables hold the nodes of `model`, and are
---filled when first used. The analyses describe the model as it was when the pass began.
---@class systole.Context: systole.Analysis
---@field model systole.Model edited in place
---@field options table<string, systole.OptionValue>
---@field method? systole.Method|systole.Network in a `call` callback, the one that makes the call
---@field actions table<string, systole.Action> by name
---@field tasks table<string, systole.Signature> by name
---@field predicates table<string, systole.Signature> by name
---@field objects table<string, systole.Object> by name
---@field methods_of table<string, systole.Method[]> by task
---@field objects_of table<string, string[]> by type, with those of its subtypes
---@field package _before systole.Model
---@field package _analysis? table
---@field package _counters table<string, number>
---@field package _inhabited table<string, table<string, true>> the declared types of its objects
---@field package _say fun(text: string)
---@field package _supertypes table<string, table<string, true>>
---@field package _taken table<string, integer> all names in lower case, each with its last suffix
local Context = {}

-- Fields that are computed when first read.
local lazy = {}

for _, field in ipairs { "actions", "tasks", "predicates", "objects" } do
  lazy[field] = function(ctx)
    return index.by_name(ctx.model[field])
  end
end

function lazy.methods_of(ctx)
  return index.methods_by_task(ctx.model)
end

function lazy._supertypes(ctx)
  return require "systole.supertypes"(ctx.model.types)
end

function lazy.objects_of(ctx)
  local objects_of = { object = {} }
  for _, declared in ipairs(ctx.model.types) do
    objects_of[declared.name] = {}
  end
  for _, object in ipairs(ctx.model.objects) do
    for supertype in pairs(ctx._supertypes[object.type or "object"]) do
      table.insert(objects_of[supertype], object.name)
    end
  end
  return objects_of
end

function lazy._inhabited(ctx)
  local inhabited = {}
  for _, object in ipairs(ctx.model.objects) do
    for supertype in pairs(ctx._supertypes[object.type or "object"]) do
      inhabited[supertype] = inhabited[supertype] or {}
      inhabited[supertype][object.type or "object"] = true
    end
  end
  return inhabited
end

---In lower case, because HDDL does not tell names apart by case.
function lazy._taken(ctx)
  local taken = { object = 1 }
  for field in ("types objects predicates functions tasks actions methods"):gmatch "%a+" do
    for _, node in ipairs(ctx.model[field]) do
      taken[node.name:lower()] = 1
    end
  end
  return taken
end

function lazy._analysis(ctx)
  return require("systole.analysis").new(ctx._before)
end

local metatable = { __name = "systole.Context" }

function metatable:__index(key)
  if lazy[key] then
    self[key] = lazy[key](self)
    return rawget(self, key)
  end
  local method = Context[key] or require("systole.pass.rewrite")[key]
  if method or key == "method" then
    self[key] = method
    return method
  end
  local analysis = self._analysis
  local value = analysis[key]
  if type(value) == "function" then
    return function(_, ...)
      return value(analysis, ...)
    end
  end
  return value
end

---@param model systole.Model
---@param before systole.Model
---@param options table<string, systole.OptionValue>
---@param counters table<string, number> filled by the pass
---@param say fun(text: string)
---@return systole.Context
function contexts.new(model, before, options, counters, say)
  local own_options = setmetatable({}, {
    __index = function(_, name)
      unknown.raise("option", name, options)
    end,
  })
  for name, value in pairs(options) do
    own_options[name] = value
  end
  local ctx = { model = model, options = own_options }
  ctx._before, ctx._counters, ctx._say = before, counters, say
  return setmetatable(ctx, metatable)
end

---Adds to a counter in the pipeline's report.
---@param name string
---@param amount? number 1 if left out
function Context:count(name, amount)
  if type(name) ~= "string" then
    error('a counter needs a name, as in ctx:count "dropped"', 2)
  end
  self._counters[name] = (self._counters[name] or 0) + (amount or 1)
end

---@param value any
---@return any value with a plain list turned into the texts of its items
local function shown(value)
  if type(value) ~= "table" or getmetatable(value) or (next(value) and not value[1]) then
    return value
  end
  local texts = {}
  for i, item in ipairs(value) do
    texts[i] = tostring(item)
  end
  return table.concat(texts, " ")
end

---Writes a line to the pipeline's output.
---@param format string as for `string.format`; `%s` shows a node or a list of nodes as HDDL
---@param ... any
function Context:say(format, ...)
  local values = table.pack(...)
  for i = 1, values.n do
    values[i] = shown(values[i])
  end
  self._say(require("systole.number").format(format, table.unpack(values, 1, values.n)))
end

---A name that no declaration has, and that no earlier call gave: `stem`, or `stem` and a number.
---@param stem string
---@return string
function Context:fresh(stem)
  return require "systole.fresh"(self._taken, stem)
end

---All that has steps: the methods, and then the initial network.
---@return (systole.Method|systole.Network)[]
function Context:networks()
  local networks = table.move(self.model.methods, 1, #self.model.methods, 1, {})
  networks[#networks + 1] = self.model.network
  return networks
end

---Whether the hierarchy puts `name` at or below `supertype`.
---@param name string a type
---@param supertype string
---@return boolean
function Context:is_subtype(name, supertype)
  return self._supertypes[name][supertype] or false
end

---Whether some object has both types.
---@param a string
---@param b string
---@return boolean
function Context:types_overlap(a, b)
  for name in pairs(self._inhabited[a] or {}) do
    if self._supertypes[name][b] then
      return true
    end
  end
  return false
end

return contexts
