-- Edits that are made to a prepared model itself, such as those to its methods. They are kept, so
-- that they can be made again when the passes have run anew.
local core = require "systole.core"
local errors = require "systole.errors"
local merge = require "systole.edits.merge"
local models = require "systole.model"

local by_hand = {}

---@class systole.HandEdit
---@field before table<string, any> the fields that changed
---@field after table<string, any>
---@field facts systole.FactChange[]
---@field doubt? string why the result may have lost plans

---@param what string
local function refuse(what)
  errors.raise("usage", "an edit by hand does not fit what the passes make of the changed problem: "
    .. "%s. Change the problem first, and edit a copy of the result", what)
end

---The names of the original tasks, methods and actions that can still be part of a plan.
---@param fields systole.ModelFields
---@return table<string, true>
local function marked_names(fields)
  local names = {}
  require("systole.node").walk({ fields.methods, fields.actions, fields.network }, function(node)
    if node.kind == "mark" then
      names[node.task], names[node.method or node.task] = true, true
    end
  end)
  return names
end

---@param fields systole.ModelFields as the passes made them
---@return systole.Referee
local function referee_of(fields)
  local marked
  return function(path, mine, theirs)
    if #path == 1 then
      return path[1] ~= "network" and mine or refuse "its network differs"
    end
    marked = marked or marked_names(fields)
    if #path > 2 or theirs ~= nil or marked[path[2]] then
      refuse(("the %s '%s' differs"):format(path[1]:sub(1, -2), path[2]))
    end
    return nil -- the passes found it impossible, however it is edited
  end
end

---@param ir userdata
---@param edit systole.HandEdit
---@return userdata ir
function by_hand.apply(ir, edit)
  local fields, edited, is_merged = models.export(ir), {}, false
  local referee = referee_of(fields)
  for name, before in pairs(edit.before) do
    is_merged = is_merged or not merge.same(before, fields[name] or false)
    edited[name] = merge.three(before, edit.after[name], fields[name] or false, { name }, referee)
  end
  for name in pairs(edit.before) do
    fields[name] = edited[name] or nil
  end
  for _, change in ipairs(edit.facts) do
    fields.facts[change.verb](fields.facts, change.predicate, change.args)
  end
  fields.incomplete = fields.incomplete or edit.doubt
  local ok, result = pcall(core.import, fields)
  if ok then
    return result
  elseif is_merged and errors.is(result) and result.kind == "input" then
    refuse(result.message)
  end
  error(result, 0)
end

return by_hand
