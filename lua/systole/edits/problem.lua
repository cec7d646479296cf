-- Carries an edit of a prepared model's problem over to the original model. Passes have folded the
-- goal, and may have put checks in the network, ordered it, or emptied it.
local errors = require "systole.errors"
local merge = require "systole.edits.merge"

local problem = {}

---An edit of one field. `before` and `after` are in the original names.
---@class systole.Edit
---@field before any the field as the user got it
---@field after any as it is now
---@field is_new boolean another table was put in its place
---@field has_new_steps? boolean the same for the network's steps

---@param _ any[]
---@param mine any
---@return any
local function prefer_mine(_, mine)
  return mine
end

---@param list any
---@return boolean
local function is_list_of_nodes(list)
  for key, item in pairs(type(list) == "table" and list or { false }) do
    if math.type(key) ~= "integer" or type(item) ~= "table" then
      return false
    end
  end
  return true
end

---@param list table[]
---@return table<string, true>
local function texts_of(list)
  local texts = {}
  for _, item in ipairs(list) do
    texts[merge.text(item)] = true
  end
  return texts
end

---@param edited table[]
---@param prepared table[]
---@param original table[]
---@param kind? string only nodes of this kind go
---@return table[] nodes `edited` without what the passes added
local function without_added(edited, prepared, original, kind)
  local added, known, kept = texts_of(prepared), texts_of(original), {}
  for _, item in ipairs(edited) do
    local text = merge.text(item)
    local goes = added[text] and not known[text] and (not kind or item.kind == kind)
    kept[#kept + 1] = not goes and item or nil
  end
  return kept
end

---@param part string
local function refuse(part)
  errors.raise("usage", "the passes have rewritten the %s, so this edit cannot be traced to the "
    .. "original model: assign a whole new %s, or edit the model before the passes", part, part)
end

local Emptied = {
  __newindex = function(steps, key, step)
    rawset(steps, key, step == nil and refuse "network" or step)
  end,
}

---Removing a task from a network that the passes have emptied would change nothing, and so leave
---their proof standing.
---@param steps systole.Step[]
function problem.guard_emptied(steps)
  setmetatable(steps, Emptied)
end

---@param edit systole.Edit
---@param original systole.Condition
---@return systole.Condition
local function goal(edit, original)
  if edit.is_new or not is_list_of_nodes(edit.after) then
    return edit.after
  end
  local is_traced = true
  local merged = merge.three(edit.before, edit.after, original, { "goal" }, function(_, mine)
    -- The user has removed a formula that the original goal has in another form.
    is_traced = is_traced and mine ~= nil
    return mine
  end)
  if not is_traced and (#original > #edit.before
    or #without_added(edit.after, edit.before, {}) < #edit.after) then
    refuse "goal"
  end
  return is_traced and merged or edit.after
end

---@param call systole.Step
---@return string
local function key_of(call)
  return merge.text { call.kind, call.name, call.args, call.condition, call.task, call.method }
end

---For each of `steps`, the first of `others` that is alike and not yet taken.
---@param steps systole.Step[]
---@param others systole.Step[]
---@return table<integer, integer> positions
---@return table<integer, true> taken
local function pair_alike(steps, others)
  local waiting, positions, taken = {}, {}, {}
  for i = #others, 1, -1 do
    local key = key_of(others[i])
    waiting[key] = waiting[key] or {}
    table.insert(waiting[key], i)
  end
  for i, step in ipairs(steps) do
    positions[i] = table.remove(waiting[key_of(step)] or {})
    taken[positions[i] or 0] = true
  end
  return positions, taken
end

---@param call systole.Step
---@param general systole.Step
---@return boolean
local function is_instance(call, general)
  return call.kind == "call" and general.kind == "call" and call.name == general.name
    and require("systole.node").unify(call.args or {}, general.args) ~= nil
end

---@param prepared systole.Step[]
---@param original systole.Step[]
---@return integer[]? origins of each prepared step, if they are just the original calls
local function origins_of(prepared, original)
  local origins, taken = pair_alike(prepared, original)
  local first_free = 1
  for i, step in ipairs(prepared) do
    while taken[first_free] do
      first_free = first_free + 1
    end
    for j = first_free, origins[i] and 0 or #original do
      if not taken[j] and is_instance(step, original[j]) then
        origins[i], taken[j] = j, true
        break
      end
    end
    if not origins[i] then
      return nil
    end
  end
  return #prepared == #original and origins or nil
end

---Gives `network` the edited steps, of which those that were prepared become the original ones.
---@param network systole.Network the original; edited
---@param edit systole.Edit
---@param origins integer[]
local function follow_calls(network, edit, origins)
  local before, after, original = edit.before.steps, edit.after.steps, network.steps
  local positions, taken = pair_alike(after, before)
  local steps, replacements, added, is_in_order, last = {}, {}, {}, true, 0
  for i, step in ipairs(after) do
    local position = positions[i] or #after == #before and not taken[i] and i
    steps[i] = positions[i] and original[origins[position]] or step
    if position then
      replacements[original[origins[position]]] = { steps[i] }
      is_in_order, last = is_in_order and position > last, position
    else
      added[#added + 1] = step
    end
  end
  if network.ordering and not edit.before.ordering and not edit.after.ordering and is_in_order then
    for _, step in ipairs(original) do -- a pass chose the order, which must not bind the original
      replacements[step] = replacements[step] or {}
    end
    require("systole.node").splice(network, replacements)
    table.move(added, 1, #added, #network.steps + 1, network.steps)
  else
    network.steps, network.ordering = steps, edit.after.ordering
  end
end

---Where the prepared steps are all still there in a row, puts the original ones in their place.
---@param network systole.Network the original; edited
---@param edit systole.Edit
---@return boolean found
local function surround(network, edit)
  local before, after = edit.before.steps, edit.after.steps
  for first = 1, #after - #before + 1 do
    if merge.same(before, table.move(after, first, first + #before - 1, 1, {})) then
      local steps = table.move(after, 1, first - 1, 1, {})
      table.move(network.steps, 1, #network.steps, first, steps)
      network.steps = table.move(after, first + #before, #after, #steps + 1, steps)
      for _, pair in ipairs(network.ordering or {}) do
        pair[1], pair[2] = pair[1] + first - 1, pair[2] + first - 1
      end
      return true
    end
  end
  return false
end

---@param edit systole.Edit
---@param original systole.Network
---@return systole.Network
local function network(edit, original)
  local before, after = edit.before, edit.after
  if not (is_list_of_nodes(after.steps or {}) and is_list_of_nodes(after.precondition or {})) then
    return after -- for the IR's check to refuse
  end
  before.steps, before.precondition = before.steps or {}, before.precondition or {}
  after.steps = without_added(after.steps or {}, before.steps, original.steps, "check")
  before.steps = without_added(before.steps, before.steps, original.steps, "check")
  if edit.is_new then
    after.precondition = without_added(after.precondition or {}, before.precondition,
      original.precondition)
    return after
  end
  for _, field in ipairs { "parameters", "precondition" } do
    original[field] = merge.three(before[field] or {}, after[field] or {}, original[field],
      { field }, prefer_mine)
  end
  local origins = origins_of(before.steps, original.steps)
  if origins then
    follow_calls(original, edit, origins)
  elseif edit.has_new_steps and not before.steps[1] or not surround(original, edit) then
    if not edit.has_new_steps and next((pair_alike(after.steps, before.steps))) then
      refuse "network"
    end
    original.steps, original.ordering = after.steps, after.ordering
  end
  return original
end

---@param name string of the field
---@param edit systole.Edit
---@param original any that field of the original model; may be edited
---@return any edited
function problem.carry(name, edit, original)
  if type(edit.after) ~= "table" then
    return edit.after
  elseif name == "goal" or name == "network" then
    return (name == "goal" and goal or network)(edit, original)
  end
  return merge.three(edit.before, edit.after, original, { name }, prefer_mine)
end

return problem
