-- Writes a model as JSON, with its marks and its original. docs/json.md defines the format.
local drafts = require "systole.writers.draft"
local json_text = require "systole.writers.json_text"
local support = require "systole.writers.support"

---@type systole.Writer
local json = { name = "json", extension = "json" }

local KEYS = [[format version domain_name problem_name has_costs classical incomplete marked
  kind name positive predicate task method args type parents constant children guard value
  parameters variables precondition condition parts effects cost marks hidden steps ordering
  types objects predicates functions tasks methods actions network goal facts values original
  _original]]

function json.write(model)
  support.need_plain_marks(model, "JSON")
  local document = drafts.new(model)
  document.format, document.version, document.marked = "systole-model", 1, true
  for _, predicate in ipairs(document.predicates) do
    -- No plan depends on it, so it goes under a key that any reader of version 1 ignores.
    predicate._original, predicate.original = predicate.original, nil
  end
  document.original = model.original ~= model and drafts.new(model.original) or nil
  return { model = json_text.encode(document, KEYS) }
end

return json
