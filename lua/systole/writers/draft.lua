-- A private copy of a model as plain tables, which a writer bends to what its format can say.
local ir_node = require "systole.node"

local drafts = { is_variable = ir_node.is_variable, names = ir_node.names }

---@class systole.Draft: systole.ModelFields
---@field facts string[][] each a predicate followed by its arguments

---A deep copy without metatables, so that any field of a node may be asked for.
---@generic T
---@param value T
---@return T
function drafts.copy(value)
  if type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, field in pairs(value) do
    copy[key] = drafts.copy(field)
  end
  return copy
end

---@param model systole.Model
---@param adjust? fun(fields: systole.ModelFields) edits them while the facts are still a store
---@return systole.Draft
function drafts.new(model, adjust)
  local draft, facts = drafts.copy(model:fields()), {}
  if adjust then
    adjust(draft)
  end
  for predicate, args in draft.facts:each() do
    facts[#facts + 1] = { predicate, table.unpack(args) }
  end
  draft.facts = facts
  return draft
end

-- In a fixed order, so that the names that a walk makes up are the same in every run.
local BRANCHES = {
  "parameters",
  "variables",
  "task",
  "precondition",
  "condition",
  "parts",
  "effects",
  "cost",
  "steps",
  "marks",
}

---Calls `visit` on a node or list, and then on each node and list within it.
---@param node table
---@param visit fun(node: table)
function drafts.walk(node, visit)
  visit(node)
  if node[1] then
    for _, item in ipairs(node) do
      drafts.walk(item, visit)
    end
    return
  end
  for i = 1, #BRANCHES do
    local branch = node[BRANCHES[i]]
    if type(branch) == "table" and next(branch) then
      drafts.walk(branch, visit)
    end
  end
end

---@generic T
---@param ... T[]
---@return T[]
function drafts.join(...)
  local all = {}
  for _, list in ipairs { ... } do
    ir_node.extend(all, list)
  end
  return all
end

---The terms within a node, as a set.
---@param node table
---@return table<systole.Term, true>
function drafts.terms(node)
  local terms = {}
  drafts.walk(node, function(part)
    if part.args then
      for _, term in ipairs(part.args) do
        terms[term] = true
      end
    end
  end)
  return terms
end

---@param draft systole.ModelFields
---@return fun(type: string, ancestor: string): boolean is_subtype true of a type and itself
function drafts.subtyping(draft)
  local supertypes = require "systole.supertypes"(draft.types)
  return function(type, ancestor)
    return supertypes[type][ancestor] == true
  end
end

---@param draft systole.ModelFields
---@return fun(type: string): string[] members the names of a type's objects, in order
function drafts.membership(draft)
  local is_subtype, members = drafts.subtyping(draft), {}
  return function(type)
    if not members[type] then
      local list = {}
      for _, object in ipairs(draft.objects) do
        list[#list + 1] = is_subtype(object.type, type) and object.name or nil
      end
      members[type] = list
    end
    return members[type]
  end
end

---@param draft systole.ModelFields
---@return table<string, true> fluents the predicates that some action changes
function drafts.fluents(draft)
  local fluents = {}
  for _, action in ipairs(draft.actions) do
    for _, effect in ipairs(action.effects) do
      fluents[effect.predicate] = true
    end
  end
  return fluents
end

---@param formula systole.Formula
---@return systole.Formula
function drafts.negate(formula)
  return drafts.copy(ir_node.negate(formula))
end

return drafts
