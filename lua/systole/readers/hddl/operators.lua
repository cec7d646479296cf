-- Reads tasks, actions, methods and the initial network: the lists of `:field value` pairs.
-- A body may call what is declared further down, so heads and bodies are read apart.
local effects = require "systole.readers.hddl.effects"
local formulas = require "systole.readers.hddl.formulas"
local network = require "systole.readers.hddl.network"
local word = require("systole.sexpr").word

local operators = {}

---@param own table<string, string>
---@return table<string, string>
local function with_network_fields(own)
  own[":parameters"], own[":constraints"] = "parameters", "constraints"
  own[":subtasks"], own[":ordered-subtasks"] = "subtasks", "subtasks"
  own[":tasks"], own[":ordered-tasks"] = "subtasks", "subtasks"
  own[":ordering"], own[":order"] = "ordering", "ordering"
  return own
end

-- For each section, the field that each keyword spells.
local FIELDS = {
  [":task"] = { [":parameters"] = "parameters" },
  [":action"] = {
    [":parameters"] = "parameters",
    [":precondition"] = "precondition",
    [":effect"] = "effect",
  },
  [":method"] = with_network_fields { [":task"] = "task", [":precondition"] = "precondition" },
  [":htn"] = with_network_fields {},
}

-- Fields of other dialects. They may stand if they are empty.
local UNSUPPORTED_FIELDS = {
  [":precondition"] = "preconditions of the initial network and of tasks",
  [":effect"] = "effects of the initial network, of tasks and of methods",
  [":causal-links"] = "causal links",
  [":causallinks"] = "causal links",
  [":vars"] = "':vars' fields",
  [":expansion"] = "':expansion' fields",
  [":duration"] = "durative actions",
  [":observe"] = "sensing actions",
}

-- Those that are ignored instead, with a warning; see annotations.lua.
local ANNOTATIONS =
  { [":task :precondition"] = true, [":task :effect"] = true, [":method :effect"] = true }

---@param names systole.Names
---@param list systole.List
---@param index integer of a keyword of `UNSUPPORTED_FIELDS`
local function foreign_field(names, list, index)
  local keyword, value = list[index]:lower(), list[index + 1]
  local kind = word(list) .. " " .. keyword
  if type(value) == "table" and #value <= (word(value) == "and" and 1 or 0) then
    return
  elseif type(value) == "table" and ANNOTATIONS[kind] and not names.open then
    table.insert(names.annotations, { kind = kind, list = list, index = index })
  else
    names.reading:unsupported(list, index, UNSUPPORTED_FIELDS[keyword])
  end
end

---@param names systole.Names
---@param list systole.List
---@param first integer
---@return table<string, integer> at where each field's value is in `list`
local function find_fields(names, list, first)
  local reading, known, at, index = names.reading, FIELDS[word(list)], {}, first
  while index <= #list do
    local keyword = type(list[index]) == "string" and list[index]:lower()
    local field, has_value = known[keyword], type(list[index + 1]) == "table"
    local after = index + (has_value and 2 or 1)
    if UNSUPPORTED_FIELDS[keyword] and not field then
      foreign_field(names, list, index)
    elseif not field then
      after = require("systole.readers.hddl.misplaced").keyword(reading, list, index, known)
    elseif not has_value then
      after = require("systole.readers.hddl.misplaced").value(reading, list, index)
    elseif at[field] then
      local format = "'%s' repeats the field '%s'; merge the two"
      reading:fault("syntax", list, index, format, keyword, list[at[field] - 1])
    else
      at[field] = index + 1
    end
    index = after
  end
  return at
end

---A declaration between the reading of its head and that of its body.
---@class systole.Draft
---@field node table
---@field list systole.List
---@field at table<string, integer>
---@field scope table<string, systole.Parameter>

---Reads the name and the parameters.
---@param names systole.Names
---@param list systole.List a `:task`, `:action`, `:method` or `:htn` section
---@return systole.Draft
function operators.head(names, list)
  local section, node = word(list), {}
  if section ~= ":htn" then
    node.name = names:new_name(list, 2, "the " .. section:sub(2))
  end
  local at = find_fields(names, list, node.name and 3 or 2)
  local signature = (section == ":task" or section == ":action") and list or nil
  node.parameters = names:parameters(list[at.parameters] or {}, 1, section == ":task", signature)
  local scope = names.variables
  names:leave_scope()
  return { node = node, list = list, at = at, scope = scope }
end

---@param names systole.Names
---@param draft systole.Draft
---@return { name: string?, args: systole.Term[] }
local function refined_task(names, draft)
  local reading, list = names.reading, draft.list[draft.at.task]
  if not list then
    local format = "the method '%s' has no ':task'; say what it is for with :task (NAME ?arg ...)"
    reading:fault("syntax", draft.list, 2, format, draft.node.name)
    return { args = {} }
  end
  local name, args = names:application("task", list)
  if names.primitive[names.task[name]] then
    local format = "'%s' is an action, so it has no methods; name a (:task ...) here"
    name = reading:fault("primitive-task", list, 1, format, name)
  end
  return reading:locate({ name = name, args = args }, list)
end

---Completes `draft.node`.
---@param names systole.Names
---@param draft systole.Draft
function operators.body(names, draft)
  local section, node, list, at = word(draft.list), draft.node, draft.list, draft.at
  names.variables, names.owner = draft.scope, draft
  if section == ":action" then
    node.precondition = formulas.condition(names, list, at.precondition)
    node.effects, node.cost = {}, {}
    if at.effect then
      effects.read(names, list, at.effect, node)
    end
  elseif section ~= ":task" then
    node.task = section == ":method" and refined_task(names, draft) or nil
    network.read(names, list, at, node)
  end
  names.owner = nil
  names:leave_scope()
end

return operators
