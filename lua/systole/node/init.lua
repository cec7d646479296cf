-- `systole.node`: building, copying and comparing the IR's nodes. None of this needs a model.
local metatables = require("systole.node.kinds").metatables
local models = require "systole.model"
local terms = require "systole.node.terms"

---@class systole.node
local node = {
  is_variable = terms.is_variable,
  splice = require "systole.node.splice",
  substitute = terms.substitute,
  unify = terms.unify,
  variables = terms.variables,
  walk = terms.walk,
}

-- For each field that holds a list, the kind of node in it.
local ITEM_KINDS = {
  parameters = "parameter",
  variables = "parameter",
  precondition = "formula",
  condition = "formula",
  parts = "formula",
  effects = "effect",
  cost = "cost",
  steps = "step",
  marks = "step",
}

---Gives a plain table, and those inside it, the metatables that exported nodes have.
---@param value table
---@param kind string
---@return table value
local function dress(value, kind)
  for field, item_kind in pairs(ITEM_KINDS) do
    for _, item in ipairs(rawget(value, field) or {}) do
      dress(item, item_kind)
    end
  end
  for _, field in ipairs { "precondition", "condition" } do
    if rawget(value, field) then
      setmetatable(value[field], metatables.condition)
    end
  end
  if kind == "method" then
    setmetatable(value.task, metatables.head)
  end
  return setmetatable(value, metatables[kind])
end

---@param kind string
---@param text string
---@return table
local function read(kind, text)
  return require("systole.readers.hddl").fragment(kind, text)
end

---A deep copy.
---@generic T: table
---@param value T a node, a list of nodes, or a model
---@return T
function node.copy(value)
  return models.is(value) and value:copy() or terms.substitute(value, {})
end

---Compares by content. Metatables play no part.
---@param a any
---@param b any
---@return boolean
function node.equal(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then
    return a == b
  end
  for key, value in pairs(a) do
    if not node.equal(value, rawget(b, key)) then
      return false
    end
  end
  for key in pairs(b) do
    if rawget(a, key) == nil then
      return false
    end
  end
  return true
end

---The names of parameters, or of any other nodes.
---@param list { name: string }[]
---@return string[]
function node.names(list)
  local names = {}
  for i, item in ipairs(list) do
    names[i] = item.name
  end
  return names
end

---Appends all of `items` to `list`.
---@generic T
---@param list T[]
---@param items T[]
---@return T[] list
function node.extend(list, items)
  return table.move(items, 1, #items, #list + 1, list)
end

local DUALS = { ["and"] = "or", ["or"] = "and", forall = "exists", exists = "forall" }

---A new formula that holds exactly when this one does not.
---@param formula systole.Formula
---@return systole.Formula
function node.negate(formula)
  local dual = DUALS[formula.kind]
  if not dual then
    local literal = node.copy(formula)
    literal.positive = not formula.positive
    return literal
  end
  local parts = {}
  for i, part in ipairs(formula.parts or {}) do
    parts[i] = node.negate(part)
  end
  local variables = formula.variables and node.copy(formula.variables)
  if variables and #parts ~= 1 then -- a quantifier's parts are a conjunction
    parts = { { kind = "or", parts = parts } }
  end
  return dress({ kind = dual, variables = variables, parts = parts }, "formula")
end

---@param predicate string "=" makes an equality
---@param args? systole.Term[] copied
---@return systole.Formula literal a positive one, which also serves as an effect
function node.atom(predicate, args)
  local atom = { kind = predicate == "=" and "equal" or "atom", positive = true }
  atom.predicate, atom.args = predicate ~= "=" and predicate or nil, node.extend({}, args or {})
  return setmetatable(atom, metatables.formula)
end

---@param text string such as "(and (at ?t ?p) (not (full ?t)))"
---@return systole.Condition
function node.condition(text)
  return dress({ condition = read("condition", text) }, "step").condition
end

---@param text string such as "(and (not (at ?t ?a)) (at ?t ?b))"
---@return systole.Effect[]
function node.effects(text)
  return dress({ effects = read("effect", text) }, "action").effects
end

---@param name string a task or an action; or, with no `args`, text such as "(drive ?t ?a ?b)"
---@param args? systole.Term[] copied
---@return systole.Call
function node.call(name, args)
  if not args and name:find "^%s*%(" then
    return dress(read("step", name), "step")
  end
  local call = { kind = "call", name = name, args = node.extend({}, args or {}) }
  return setmetatable(call, metatables.step)
end

---@param condition systole.Condition|string
---@return systole.Check
function node.check(condition)
  condition = type(condition) == "string" and read("condition", condition) or condition
  return dress({ kind = "check", condition = condition }, "step")
end

---It has no mark, so it is a helper that plans do not show, unless `systole.model` gets it.
---@param text string "(:action ...)"
---@return systole.Action
function node.action(text)
  return dress(read("action", text), "action")
end

---It has no mark, so it is a helper that plans do not show, unless `systole.model` gets it.
---@param text string "(:method ...)"
---@return systole.Method
function node.method(text)
  return dress(read("method", text), "method")
end

---@param text string "(:task ...)"
---@return systole.Signature
function node.task(text)
  return dress(read("task", text), "task")
end

---@param text string such as "?t - truck ?from ?to - place"
---@return systole.Parameter[]
function node.parameters(text)
  return node.task(("(:task parameters :parameters (%s\n))"):format(text)).parameters
end

return node
