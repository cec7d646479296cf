-- The features of the IR that a Lua pass or a writer could overlook. One that does not list a
-- feature in its `supports` never sees it: it gets an equivalent model without, or is not run.
local core = require "systole.core"
local errors = require "systole.errors"

local features = {}

---@alias systole.Feature "conditional-costs"|"undefined-costs"

local UNSUPPORTED = "%s does not support costs under 'when' or 'forall', as in the action '%s'"
local TOO_LARGE = UNSUPPORTED .. ", which has too many to be split by them. If it does handle "
  .. 'such costs, give it supports = { "conditional-costs" }'

---@param supports any
---@return table<string, true>
local function as_set(supports)
  local set = {}
  for _, name in ipairs(type(supports) == "table" and supports or { supports }) do
    set[name] = true
  end
  return set
end

---@param ir userdata
---@return systole.Action?
local function action_with_conditional_cost(ir)
  for _, action in ipairs(core.export(ir, "actions")) do
    if require("systole.costs.compile").has_conditional(action) then
      return action
    end
  end
end

---@param ir userdata
---@return boolean
local function has_partial_function(ir)
  for _, declared in ipairs(core.export(ir, "functions")) do
    if declared.partial then
      return true
    end
  end
  return false
end

---@class systole.Client
---@field title string such as "the pass 'inline'"
---@field supports? systole.Feature[] names that a later release may know are ignored
---@field keeps_marks? boolean so that its result shows the original action, if that is split

---The model as a client may see it. Raises an error of kind "unsupported" if there is none.
---@param ir userdata
---@param client systole.Client
---@return userdata ir the same if the client supports all that it has
---@return boolean? has_read_facts
function features.restrict(ir, client)
  if not core.export_header(ir).has_costs then
    return ir
  end
  local supported = as_set(client.supports)
  local conditional = not supported["conditional-costs"] and action_with_conditional_cost(ir)
  local partial = not supported["undefined-costs"] and has_partial_function(ir)
  if not (conditional or partial) then
    return ir
  elseif conditional and not client.keeps_marks then
    errors.raise("unsupported", UNSUPPORTED, client.title, conditional.name)
  end
  local compile, fields = require "systole.costs.compile", require("systole.model").export(ir)
  local too_large = conditional and compile.conditional(fields)
  if too_large then
    errors.raise("unsupported", TOO_LARGE, client.title, too_large.name)
  end
  local changed = partial and compile.undefined(fields) or conditional
  return changed and core.import(fields, false) or ir, true
end

return features
