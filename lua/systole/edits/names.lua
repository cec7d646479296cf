-- Says in the names of the original model what is said in those of a prepared one.
local core = require "systole.core"
local index = require "systole.index"
local merge = require "systole.edits.merge"
local models = require "systole.model"
local reliance = require "systole.edits.reliance"

---@class systole.Names
---@field predicates table<string, string> by part or new name, the original predicate
---@field parts table<string, string[]> the reverse
---@field made table<string, true> the predicates that stand for no original one
---@field declared table<string, systole.Signature> the predicates of the prepared model
---@field objects table<string, string> by new name, the original object
---@field package _ir userdata
---@field package _original userdata
---@field package _callees? table<string, { head: string[], mark: systole.Mark }|false>
local Names = {}
Names.__index = Names

---@param ir userdata of the prepared model
---@param lineage systole.Lineage
---@param earlier? systole.Names of the model as it was, which stay accepted
---@return systole.Names
function Names.new(ir, lineage, earlier)
  local original = models.source(lineage)
  local self = setmetatable({ parts = {}, made = {} }, Names)
  self._ir, self._original = ir, original
  self.predicates = merge.copy(earlier and earlier.predicates or {})
  self.objects = merge.copy(earlier and earlier.objects or {})
  local known = index.by_name(core.export(original, "predicates"))
  self.declared = index.by_name(core.export(ir, "predicates"))
  for name, predicate in pairs(self.declared) do
    local whole = predicate.original
    -- A pass may have copied the declaration for a helper, beside the predicate itself.
    local is_part = known[whole] and #known[whole].parameters == #predicate.parameters
      and (not self.declared[whole] or reliance.may_be_part(lineage, name))
    if not known[name] and is_part then
      self.predicates[name], self.parts[whole] = whole, self.parts[whole] or {}
      table.insert(self.parts[whole], name)
    elseif not known[name] then
      self.made[name] = true
    end
  end
  if reliance.may_rename_objects(lineage) then
    local objects = index.by_name(core.export(original, "objects"))
    for _, object in ipairs(core.export(ir, "objects")) do
      self.objects[object.name] = not objects[object.name] and object.original or nil
    end
  end
  return self
end

---@param args any[]
---@return any[]
function Names:arguments(args)
  if next(self.objects) == nil then
    return args
  end
  local originals = {}
  for i, arg in pairs(args) do
    originals[i] = self.objects[arg] or arg
  end
  return originals
end

---By each task and action that a pass made, the mark that it always ends with, or false.
---@param self systole.Names
---@return table
local function find_callees(self)
  local callees = {}
  for _, action in ipairs(core.export(self._ir, "actions")) do
    local head = require("systole.node").names(action.parameters)
    callees[action.name] = #action.marks == 1 and { head = head, mark = action.marks[1] }
  end
  for _, method in ipairs(core.export(self._ir, "methods")) do
    local name, last = method.task.name, method.steps[#method.steps]
    local mark = last and last.kind == "mark" and last
    if callees[name] == nil then
      callees[name] = mark and { head = method.task.args, mark = mark } or false
    elseif callees[name] and not (mark and mark.task == callees[name].mark.task) then
      callees[name] = false
    end
  end
  for _, task in ipairs(core.export(self._ir, "tasks")) do
    callees[task.name] = callees[task.name] or false
  end
  for _, field in ipairs { "tasks", "actions" } do
    for _, callee in ipairs(core.export(self._original, field)) do
      callees[callee.name] = nil
    end
  end
  return callees
end

---Turns a call of what a pass renamed or specialised into the call that its mark shows.
---@param call systole.Call edited
---@return boolean is_original false if it calls a helper, which stands for no original task
function Names:restore_call(call)
  self._callees = self._callees or find_callees(self)
  local callee = self._callees[call.name]
  if not callee then
    return callee == nil
  end
  local values, args = {}, {}
  for i, term in ipairs(callee.head) do
    values[term] = type(call.args) == "table" and call.args[i] or nil
  end
  for i, term in ipairs(callee.mark.args) do
    args[i] = term:find "^%?" and values[term] or not term:find "^%?" and term
    if not args[i] then
      return false
    end
  end
  call.name, call.args = callee.mark.task, args
  return true
end

---A copy of any part of a problem.
---@generic T
---@param value T
---@return T
function Names:restore(value)
  return merge.copy(value, function(node)
    node.predicate = self.predicates[node.predicate] or node.predicate
    if node.kind == "call" then
      self:restore_call(node)
    end
    if type(node.args) == "table" then
      node.args = self:arguments(node.args)
    end
  end)
end

return Names
