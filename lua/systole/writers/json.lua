-- Writes a model as JSON, with its marks and its original. docs/json.md defines the format.
local Gaps = require "systole.costs.gaps"
local drafts = require "systole.writers.draft"
local json_text = require "systole.writers.json_text"
local support = require "systole.writers.support"

---@type systole.Writer
local json = { name = "json", extension = "json" }
json.supports = { "conditional-costs", "undefined-costs" }

local KEYS = [[format version domain_name problem_name has_costs classical incomplete marked
  kind name positive predicate task method args type parents constant partial children guard value
  parameters variables precondition condition parts effects cost marks hidden steps ordering
  types objects predicates functions tasks methods actions network goal facts values original
  _original _partial _written_order]]

---Moves what no plan depends on under keys that any reader of version 1 ignores.
---@param fields systole.ModelFields
local function tuck_away(fields)
  local matters = {}
  for _, declared in ipairs(fields.functions[1] and Gaps.new(fields):undefined() or {}) do
    matters[declared] = true
  end
  for _, declared in ipairs(fields.functions) do
    if not matters[declared] then
      declared._partial, declared.partial = declared.partial, nil
    end
  end
  for _, predicate in ipairs(fields.predicates) do
    predicate._original, predicate.original = predicate.original, nil
  end
  for _, network in ipairs(drafts.join(fields.methods, { fields.network })) do
    network._written_order, network.written_order = network.written_order, nil
  end
end

function json.write(model)
  support.need_plain_marks(model, "JSON")
  local document = drafts.new(model, tuck_away)
  document.original = model.original ~= model and drafts.new(model.original, tuck_away) or nil
  document.format, document.marked = "systole-model", true
  document.version = require("systole.readers.json").version_of(document)
  return { model = json_text.encode(document, KEYS) }
end

return json
