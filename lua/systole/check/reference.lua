-- An exhaustive solver in plain Lua. It shares nothing with search or passes, which it tests. It
-- ignores guards.

local Grounding = require "systole.check.grounding"
local World = require "systole.check.world"
local progression = require "systole.check.progression"
local tabling = require "systole.check.tabling"

local reference = {}

local DEFAULT_EFFORT = 100000

-- A classical model is solved as the task that is nothing, or itself and then any action.
local function any_actions(model)
  local task = { kind = "call", name = "(any actions)", args = {} }
  local methods = { { task = task, parameters = {}, precondition = {}, steps = {} } }
  for i, action in ipairs(model.actions) do
    local call = { kind = "call", name = action.name, args = {} }
    for position, parameter in ipairs(action.parameters) do
      call.args[position] = parameter.name
    end
    methods[i + 1] =
      { task = task, parameters = action.parameters, precondition = {}, steps = { task, call } }
  end
  return { parameters = {}, precondition = {}, steps = { task } }, methods
end

local function is_totally_ordered(network, methods)
  for _, method in ipairs(methods) do
    if method.ordering then
      return false
    end
  end
  return not network.ordering
end

---The solutions of a model, packed for `systole.check.forest` to list. A total order gets all of
---them or none. A partial order, which is undecidable, may get only some.
---@param model systole.ModelFields
---@param effort? integer how many small steps to take at most
---@return systole.check.Node|false|nil root false if there is no plan; nil if none was found
---@return number bound every plan of at most this many actions is there; `math.huge` if all are
function reference.explore(model, effort)
  local network, methods = model.network, model.methods
  if model.classical then
    network, methods = any_actions(model)
  end
  local grounding = Grounding.new(model, methods, World.new(model, effort or DEFAULT_EFFORT))
  local start = grounding:start(network, {})
  if not start then
    return false, math.huge
  end
  local solve = is_totally_ordered(network, methods) and tabling or progression
  return solve(grounding, start, model.goal)
end

---Whether a model has a plan.
---@param model systole.ModelFields
---@param effort? integer
---@return boolean? solvable nil when inconclusive
function reference.solve(model, effort)
  local root = reference.explore(model, effort)
  return root and true
end

return reference
