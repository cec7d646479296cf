-- Reads the subtasks, ordering and constraints of a method or of the problem.
local formulas = require "systole.readers.hddl.formulas"
local word = require("systole.sexpr").word

local network = {}

local LABELS = "label the subtasks, as in (t1 (NAME ...)), and order the labels: (< t1 t2)"

---Calls `visit` on the lists in `(and ...)`, at any depth, or on a lone list.
---@param reading systole.Reading
---@param parent systole.List
---@param index integer?
---@param what string
---@param visit fun(list: systole.List)
local function each_conjunct(reading, parent, index, what, visit)
  local list = parent[index]
  if type(list) == "string" then
    local call = what == "a subtask" and type(parent[index + 1]) == "table" and parent[index + 1]
    local is_label = call and list:find "^[%w_-]+:?$" and not (word(call) or "?"):find "^%?"
    local advice = is_label and ("a label goes inside: (%s (...))"):format(list:match "^(.-):?$")
    reading:expected(parent, index --[[@as integer]], what .. " in parentheses", advice or nil)
  elseif word(list) == "and" then
    for i = 2, #list do
      each_conjunct(reading, list, i, what, visit)
    end
  elseif list and #list > 0 then
    visit(list)
  end
end

---@param names systole.Names
---@param list systole.List
---@return systole.Call call without a name after a fault
function network.call(names, list)
  local name, args = names:application("task", list)
  return names.reading:locate({ kind = "call", name = name, args = args }, list)
end

---@class systole.Labels
---@field positions table<string, integer> by the label in lower case
---@field texts string[] by position: the label, or else the task

---@param names systole.Names
---@param list systole.List
---@param index integer?
---@return systole.Call[]
---@return systole.Labels
local function subtasks(names, list, index)
  local reading, steps, positions, texts = names.reading, {}, {}, {}
  each_conjunct(reading, list, index, "a subtask", function(entry)
    local position, label = #steps + 1, #entry == 2 and type(entry[2]) == "table" and word(entry)
    local inner = label and word(entry[2])
    if inner and not (names.task[inner] or names.open) then
      local has_arguments = names.task[label] and (inner:find "^%?" or names.object[inner])
      label = not (has_arguments or label == "not") and label -- or else it is the slip to report
    end
    if #entry > 2 and type(entry[2]) == "table" and word(entry) and not names.task[word(entry)] then
      local format = "the label '%s' has more than one subtask; is a ')' missing before this?"
      return reading:fault("syntax", entry, 3, format, entry[1])
    elseif positions[label] then
      reading:fault("duplicate-label", entry, 1, "the label '%s' is used twice", entry[1])
    elseif label then
      positions[label] = position
    end
    steps[position] = network.call(names, label and entry[2] or entry)
    texts[position] = word(entry) and entry[1] or "?"
  end)
  return steps, { positions = positions, texts = texts }
end

---Reads `(< a b)` and `(a < b)`.
---@param names systole.Names
---@param list systole.List
---@param index integer?
---@param labels systole.Labels
---@return [integer, integer][]
local function ordering(names, list, index, labels)
  local reading, known = names.reading, labels.positions
  local function position(pair, i)
    local sure = names.task[word(pair[i])] and LABELS or nil
    if type(pair[i]) ~= "string" and sure then
      return reading:expected(pair, i, "a label", sure)
    elseif type(pair[i]) ~= "string" then
      return reading:unsupported(pair, i, "orderings of anything but subtask labels")
    end
    return known[pair[i]:lower()]
      or reading:unknown(pair, i, "undeclared label", known, "undeclared-label", sure, LABELS)
  end
  local constraints = {}
  each_conjunct(reading, list, index, "an ordering", function(pair)
    if #pair ~= 3 or (pair[1] ~= "<" and pair[2] ~= "<") then
      local needs_and = type(pair[1]) == "table" or #pair > 3
      local format = "expected an ordering of the form (< first second)%s"
      local advice = needs_and and "; for several, write (and (< a b) (< b c))" or ""
      return reading:fault("syntax", pair, nil, format, advice)
    end
    local first, second = position(pair, pair[1] == "<" and 2 or 1), position(pair, 3)
    constraints[#constraints + 1] = first and second and { first, second }
  end)
  return constraints
end

---Sets the `precondition`, `steps` and `ordering` of `node`.
---@param names systole.Names
---@param list systole.List
---@param at table<string, integer> where each field's value is in `list`
---@param node systole.Network
function network.read(names, list, at, node)
  local reading = names.reading
  node.precondition = formulas.condition(names, list, at.precondition)
  formulas.condition(names, list, at.constraints, node.precondition)
  local steps, labels = subtasks(names, list, at.subtasks)
  node.steps = steps

  local constraints = ordering(names, list, at.ordering, labels)
  local ordered = not at.subtasks or word(list[at.subtasks - 1]):find "^:ordered"
  if #constraints == 0 and (ordered or #node.steps <= 1) then
    return
  end
  for i = 2, ordered and #node.steps or 0 do
    constraints[#constraints + 1] = { i - 1, i }
  end
  local cycle = require "systole.readers.order"(node, constraints)
  if cycle then
    for i, position in ipairs(cycle) do
      cycle[i] = labels.texts[position]
    end
    local format = "the ordering has a cycle: %s"
    reading:fault("cyclic-ordering", list, at.ordering, format, table.concat(cycle, " < "))
  end
end

return network
