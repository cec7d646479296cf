-- Reads a plan in the format of HDDL 1.1: finds it in a text, and links its labels into a tree.
local core = require "systole.core"
local errors = require "systole.errors"
local lpeg = require "lpeg"
local plans = require "systole.plan"

local hddl = {}

---@param keyword string in lower case
---@return table pattern that takes it in any letter case
local function any_case(keyword)
  local pattern = lpeg.P(true)
  for letter in keyword:gmatch "." do
    pattern = pattern * lpeg.S(letter .. letter:upper())
  end
  return pattern
end

local comment = ";" * (1 - lpeg.S "\n") ^ 0
local gap = lpeg.S " \t\n\v\f" + comment
local head = "(" * gap ^ 0 * any_case "define" * gap ^ 0 * "(" * gap ^ 0 * any_case "plan"
  * (gap + ")")
local to_head = (comment + (1 - head)) ^ 0 * lpeg.Cp() * head
local to_parenthesis = (comment + (1 - lpeg.S "()")) ^ 0

---@param text string
---@return integer? position of the first `(define (plan` outside a comment
function hddl.find(text)
  return to_head:match(text)
end

---The list that starts at `start`, in its place, without what a planner printed around it.
---@param source systole.Source
---@param start integer
---@return systole.Source
local function cut_out(source, start)
  local text, depth, position = source.text, 1, start
  while depth > 0 and position <= #text do
    position = to_parenthesis:match(text, position + 1)
    depth = depth + (text:sub(position, position) == "(" and 1 or -1)
  end
  if start == 1 and not text:find("%S", position + 1) then
    return source
  end
  local blanks = text:sub(1, start - 1):gsub("[\128-\191]", ""):gsub("[^\n]", " ")
  return require("systole.source").new(blanks .. text:sub(start, position), source.name)
end

---Why a well-formed text is no plan of any model.
---@class (private) systole.LinkFault
---@field at integer
---@field message string

---@param at integer
---@param format string
---@param ... any
---@return nil
---@return systole.LinkFault
local function unlinked(at, format, ...)
  return nil, { at = at, message = format:format(...) }
end

---@param text systole.PlanText
---@return table<string, systole.Occurrence>? definitions by label in lower case
---@return systole.LinkFault?
local function define_labels(text)
  local definitions = {}
  for _, list in ipairs { text.actions, text.entries } do
    for _, occurrence in ipairs(list) do
      local label = occurrence.label:lower()
      if definitions[label] then
        return unlinked(occurrence.at, "the label %s is defined twice", occurrence.label)
      end
      definitions[label] = occurrence
    end
  end
  return definitions
end

---@param source systole.Source
---@param text systole.PlanText
---@return systole.Occurrence[]? actions in the order of execution
---@return systole.LinkFault?
local function sort_actions(source, text)
  if text.ordered and not text.ordering[1] then
    return text.actions
  end
  local positions, constraints = {}, {}
  for position, action in ipairs(text.actions) do
    positions[action.label:lower()] = position
    if text.ordered and position > 1 then
      constraints[#constraints + 1] = { position - 1, position }
    end
  end
  for _, pair in ipairs(text.ordering) do
    local first, second = positions[pair[1]:lower()], positions[pair[2]:lower()]
    if not (first and second) then
      return unlinked(pair.at, "%s is not the label of an action", first and pair[2] or pair[1])
    end
    constraints[#constraints + 1] = { first, second }
  end
  local network = { steps = text.actions }
  local cycle = require "systole.readers.order"(network, constraints)
  if cycle then
    local action = text.actions[cycle[1]]
    return unlinked(action.at, "the ordering has a cycle through %s", action.label)
  elseif network.ordering then
    source:raise("unsupported", text.actions_at, "plans whose actions are only partially ordered "
      .. "are not supported: make the ':ordering' total, or use ':ordered-tasks'")
  end
  return network.steps
end

---@param occurrence systole.Occurrence
---@return string
local function call_text(occurrence)
  return "(" .. table.concat(occurrence.call, " ") .. ")"
end

---@param text systole.PlanText
---@param definitions table<string, systole.Occurrence>
---@param roots systole.Occurrence[]
---@return systole.Occurrence[]? nodes in postfix order, backwards
---@return systole.LinkFault?
local function link(text, definitions, roots)
  local nodes, used, pending = {}, {}, table.move(roots, 1, #roots, 1, {})
  while pending[1] do
    local use = table.remove(pending)
    local node = definitions[use.label:lower()]
    if not node then
      return unlinked(use.at, "%s is neither decomposed nor among the actions", use.label)
    elseif used[node] then
      return unlinked(use.at, "the label %s is used twice", use.label)
    elseif call_text(use):lower() ~= call_text(node):lower() then
      return unlinked(use.at, "%s is %s here, but %s where it is defined", use.label,
        call_text(use), call_text(node))
    end
    nodes[#nodes + 1], used[node] = node, true
    table.move(node.subtasks or {}, 1, #(node.subtasks or {}), #pending + 1, pending)
  end
  for _, list in ipairs { text.entries, text.actions } do
    for _, node in ipairs(list) do
      if not used[node] then
        return unlinked(node.at, "%s is not below the root", node.label)
      end
    end
  end
  return nodes
end

---@param nodes systole.Occurrence[] in postfix order, backwards
---@param actions systole.Occurrence[] in the order of execution
---@param root { at: integer, parameters: string[] }
---@return userdata
local function build(nodes, actions, root)
  local notes, leaves, leaf_count, order = {}, {}, 0, {}
  local function add_note(at, label, args, first)
    notes[#notes + 1] = table.move(args, first, #args, 3, { at, label })
  end
  for i = #nodes, 1, -1 do
    local node = nodes[i]
    add_note(node.at, node.label, node.method or {}, 2)
    if not node.method then
      leaf_count = leaf_count + 1
      leaves[node] = leaf_count
    end
  end
  add_note(root.at, ":root", root.parameters, 1)
  for turn, action in ipairs(actions) do
    order[turn] = leaves[action]
  end
  return core.build_plan(function()
    local node = table.remove(nodes)
    if node then
      local method = node.method and node.method[1]
      return node.call[1], method, #(node.subtasks or {}), table.unpack(node.call, 2)
    end
  end, order, notes)
end

---@param source systole.Source
---@param text systole.PlanText
---@return userdata? data
---@return systole.LinkFault?
local function assemble(source, text)
  local definitions, twice = define_labels(text)
  if not definitions then
    return nil, twice
  end
  local root = text.root or { at = text.actions_at, parameters = {}, subtasks = {} }
  local is_flat = not text.root or not root.subtasks[1] and not text.entries[1] and text.actions[1]
  local nodes, unreached = link(text, definitions, is_flat and text.actions or root.subtasks)
  if not nodes then
    return nil, unreached
  end
  local actions, unordered = sort_actions(source, text)
  if not actions then
    return nil, unordered
  end
  local data = build(nodes, actions, root)
  if is_flat then
    data:flatten()
  end
  return data
end

---Raises an error if the text is malformed, or its actions are not totally ordered.
---@param source systole.Source
---@param start integer from `hddl.find`
---@return systole.Plan? plan nil if its labels form no tree
---@return systole.Error? fault
function hddl.read(source, start)
  source = cut_out(source, start)
  local function locate(position)
    local place = position and source:place(position) or { file = source.name }
    place.excerpt = nil -- a verdict is one line
    return place
  end
  local text = require "systole.plan.hddl_syntax"(source)
  local data, fault = assemble(source, text)
  if not data then
    ---@cast fault systole.LinkFault
    return nil, errors.new("input", fault.message, locate(fault.at))
  end
  local plan = plans.wrap(data)
  plan._origin = { locate = locate, names = text.names }
  return plan
end

return hddl
