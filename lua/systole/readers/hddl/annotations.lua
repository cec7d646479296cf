-- Warns of the preconditions and effects of compound tasks, and the effects of methods. HDDL has
-- none of these, but older dialects do, and they are often written as notes on what a task is for.
--
-- pandaPIparser, the IPC's parser, ignores those of a task, as Systole does. It applies a method's
-- effect before the subtasks, so there the two may disagree, and "no plan" is no longer a proof.
local ir_node = require "systole.node"
local word = require("systole.sexpr").word

local MESSAGES = {
  [":task :precondition"] = "the precondition of the task '%s' is ignored%s, as by the IPC's "
    .. "parser; to enforce it, put it in each of the task's methods",
  [":task :effect"] = "the effect of the task '%s' is ignored%s, as by the IPC's parser; "
    .. "only actions change the state",
  [":method :effect"] = "the effect of the method '%s' is ignored%s, while the IPC's parser "
    .. "applies it before the subtasks; for that, put it in an action that is the first subtask",
}

---@param fields systole.ModelFields
---@return table<string, true> names in lower case, of all that a plan's validity or cost depends on
local function relevant_names(fields)
  local found = { ["total-cost"] = true }
  local function note(node)
    if node.kind == "atom" then
      found[node.predicate:lower()] = true
    end
  end
  for _, owners in ipairs { fields.actions, fields.methods, { fields.network }, fields.goal } do
    ir_node.walk(owners, note)
  end
  return found
end

---@param item string|systole.List
---@param names table<string, true>
---@return boolean
local function mentions(item, names)
  for _, inner in ipairs(type(item) == "table" and item or {}) do
    if mentions(inner, names) then
      return true
    end
  end
  return type(item) == "table" and names[word(item)] ~= nil
end

---`lint` shows them all, and loading the first of each kind.
---@param names systole.Names with the whole model read, and the domain as the source
return function(names)
  local reading, fields = names.reading, names.fields
  local relevant, counts, told = relevant_names(fields), {}, {}
  for _, annotation in ipairs(names.annotations) do
    counts[annotation.kind] = (counts[annotation.kind] or 0) + 1
  end
  for _, annotation in ipairs(names.annotations) do
    local kind, list, index = annotation.kind, annotation.list, annotation.index
    local name, others = word(list[2]) and list[2], reading.findings and 0 or counts[kind] - 1
    if reading.findings or not told[kind] then
      local more = others > 0 and (" (and %d more like it)"):format(others) or ""
      reading:notice("ignored-field", list, index, MESSAGES[kind], name, more)
    end
    told[kind] = true
    if reading.faulty then -- so that what only it mentions does not count as unused
      table.insert(reading.faulty, list[index + 1])
    end
    if kind == ":method :effect" and mentions(list[index + 1], relevant) then
      local reason = ("the effect of the method '%s' is ignored"):format(name)
      fields.incomplete = fields.incomplete or reason
    end
  end
end
