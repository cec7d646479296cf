-- Converts between models and drafts, which are plain tables that are easy to copy and cut down.

local core = require "systole.core"
local new_model = require("systole.model").new

local samples = {}

---@param draft systole.check.Draft
---@return systole.Model
function samples.load(draft)
  local fields = {}
  for name, value in pairs(draft) do
    fields[name] = value
  end
  fields.facts = core.facts()
  for _, fact in ipairs(draft.facts) do
    fields.facts:add(table.unpack(fact))
  end
  return new_model(fields)
end

---The inverse of `load`, for a model that no pass has changed.
---@param model systole.Model
---@return systole.check.Draft
function samples.draft(model)
  local draft = require("systole.writers.draft").new(model)
  for _, action in ipairs(draft.actions) do
    action.marks = nil
  end
  draft.network.written_order = nil -- which would not outlast a cut
  for _, method in ipairs(draft.methods) do
    method.written_order = nil
    for i = #method.steps, 1, -1 do
      if method.steps[i].kind == "mark" then
        table.remove(method.steps, i)
      end
    end
  end
  return draft --[[@as systole.check.Draft]]
end

return samples
