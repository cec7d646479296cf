-- The analyses that ground a model. `systole.Analysis` offers them as its methods.
local core = require "systole.core"
local errors = require "systole.errors"
local fields = require "systole.fields"
local unknown = require "systole.unknown"

local grounding = {}

local DEFAULT_WORK = 50000000

---@class systole.GroundCall a fact, an action or a compound task
---@field name string
---@field args string[]
---@field methods? systole.GroundMethod[] of a compound task

---@class systole.GroundMethod
---@field name? string nil for the initial network
---@field args string[] for its parameters
---@field task? systole.GroundCall nil for the initial network
---@field subtasks systole.GroundCall[] in the order of its steps

---@class systole.Grounding
---@field facts systole.GroundCall[]
---@field actions systole.GroundCall[]
---@field tasks systole.GroundCall[]
---@field methods systole.GroundMethod[]
---@field networks systole.GroundMethod[] the instances of the initial network

---@param value? number
---@param name string
---@param default integer
---@return integer
local function limit_of(value, name, default)
  if value ~= value or (value or 0) < 0 then
    errors.raise("usage", "%s must be zero or more", name)
  end
  return value and math.floor(math.min(value, 2 ^ 62)) or default
end

---@param ir userdata
---@param options? { work_limit?: number }
---@return systole.Grounding? graph nil if it takes more work than the limit
function grounding.graph(ir, options)
  options = fields(options, { work_limit = "number" }, "grounding")
  local graph = {}
  graph.facts, graph.actions, graph.tasks, graph.methods, graph.networks =
    core.decomposition(ir, limit_of(options.work_limit, "work_limit", DEFAULT_WORK))
  for _, task in ipairs(graph.tasks or {}) do
    task.methods = {}
  end
  for _, method in ipairs(graph.methods or {}) do
    table.insert(method.task.methods, method)
  end
  return graph.facts and graph
end

---@class (private) systole.Instances
---@field grounder any
---@field numbers table<string, table<string, integer>> of the objects, actions and methods, by name
---@field network integer
local Instances = {}
Instances.__index = Instances

---@param ir userdata
---@return systole.Instances
function grounding.instances(ir)
  local self = { grounder = core.grounder(ir), numbers = {} }
  for _, field in ipairs { "objects", "actions", "methods" } do
    local declarations = core.export(ir, field)
    self.numbers[field] = {}
    for i, declaration in ipairs(declarations) do
      self.numbers[field][declaration.name] = i
    end
    self.network = #declarations + 1
  end
  return setmetatable(self, Instances)
end

---@param field string
---@param name string
---@return integer
function Instances:number(field, name)
  return self.numbers[field][name] or unknown.raise(field:sub(1, -2), name, self.numbers[field])
end

---@param owner systole.Action|systole.Method|systole.Network
---@param options? { given?: systole.Bindings, limit?: number, work_limit?: number }
---@return string[][]? instances
---@return integer work
function Instances:of(owner, options)
  options = fields(options, { given = "table", limit = "number", work_limit = "number" },
    "instances")
  local is_action, given, parameters = owner.steps == nil, {}, {}
  for _, parameter in ipairs(owner.parameters or {}) do
    parameters[parameter.name] = true
  end
  for name, object in pairs(options.given or {}) do
    if not parameters[name] then
      unknown.raise("parameter", name, parameters)
    end
    given[name] = self:number("objects", object)
  end
  local number = (is_action or owner.task)
    and self:number(is_action and "actions" or "methods", owner.name) or self.network
  return self.grounder:instances(is_action, number, given,
    limit_of(options.limit, "limit", math.maxinteger),
    limit_of(options.work_limit, "work_limit", DEFAULT_WORK))
end

return grounding
