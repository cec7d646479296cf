-- Whether the result of a pipeline still stands after a change of some initial facts.
local core = require "systole.core"
local models = require "systole.model"

local reliance = {}

---What one run of a pass made of the initial state.
---@class systole.Trace
---@field relied table<string, boolean>|true the predicates whose facts its result rests on, or all
---@field moves? systole.MoveRule[] where it put the facts of predicates that it split
---@field renames? boolean it may have changed the objects
---@field rules? table<string, table<string, systole.MoveRule[]>> the moves by whole and part

---As in csrc/ir/pass.h.
---@class (private) systole.MoveRule
---@field whole string
---@field part string
---@field column integer
---@field class integer
---@field classes string packed integers, by object

local CLASS_SIZE = ("i"):packsize()

---@param lineage systole.Lineage
---@return boolean
function reliance.may_rename_objects(lineage)
  for _, trace in ipairs(lineage.traces or {}) do
    if trace.renames then
      return true
    end
  end
  return not lineage.traces
end

---@param lineage systole.Lineage
---@param predicate string
---@return boolean
function reliance.may_be_part(lineage, predicate)
  for _, trace in ipairs(lineage.traces or {}) do
    for _, rule in ipairs(trace.moves or {}) do
      if rule.part == predicate then
        return true
      end
    end
  end
  return not lineage.traces
end

---The position of each object. No pass before one that moves facts has changed them, or its trace
---would rely on everything.
---@param lineage systole.Lineage
---@return table<string, integer>
local function positions(lineage)
  if not lineage.positions then
    local found = {}
    for i, object in ipairs(core.export(models.source(lineage), "objects")) do
      found[object.name] = i
    end
    lineage.positions = found
  end
  return lineage.positions
end

---@param trace systole.Trace
---@param whole string
---@return table<string, systole.MoveRule[]> by part
local function rules_of(trace, whole)
  if not trace.rules then
    local rules = {}
    for _, rule in ipairs(trace.moves or {}) do
      local parts = rules[rule.whole] or {}
      rules[rule.whole], parts[rule.part] = parts, parts[rule.part] or {}
      table.insert(parts[rule.part], rule)
    end
    trace.rules = rules
  end
  return trace.rules[whole] or {}
end

---@param rules systole.MoveRule[]
---@param args string[]
---@param lineage systole.Lineage
---@return boolean
local function fits(rules, args, lineage)
  for _, rule in ipairs(rules) do
    local position = positions(lineage)[args[rule.column]]
    local offset = position and (position - 1) * CLASS_SIZE + 1
    if not offset or offset > #rule.classes or ("i"):unpack(rule.classes, offset) ~= rule.class then
      return false
    end
  end
  return true
end

---Follows a fact of the original model through the passes.
---@param lineage systole.Lineage
---@param predicate string
---@param args string[]
---@return string home its predicate in the prepared model, as far as the passes have said
---@return boolean is_free no pass relied on it
function reliance.follow(lineage, predicate, args)
  local is_free = lineage.traces ~= nil
  for _, trace in ipairs(lineage.traces or {}) do
    is_free = is_free and trace.relied ~= true and not trace.relied[predicate]
    for part, rules in pairs(rules_of(trace, predicate)) do
      if fits(rules, args, lineage) then
        predicate = part
        break
      end
    end
  end
  return predicate, is_free
end

return reliance
