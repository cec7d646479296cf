-- The pipeline that `systole plan` runs before search.
local errors = require "systole.errors"
local pipelines = require "systole.pipeline"

local prepare = { DEFAULT_PASSES = { "typredicate", "pullup", "dejavu" } }

local REFUSALS = { pass = true, unsupported = true }
local OPTIONS = { passes = "any", note = "function" }
for name, expected in pairs(require("systole.pipeline.manager").OPTIONS) do
  OPTIONS[name] = expected
end

---@class systole.PrepareOptions: systole.RunOptions
---@field passes? systole.Passes by default "typredicate,pullup,dejavu"
---@field note? fun(text: string) hears of each pass that is added

---This is `systole.prepare`. It runs the passes, and before them `dummy` if the model has no
---hierarchy, unless it or `patterns` is among the passes. If a pass fails on a partially ordered
---model, they run again after `linearize`.
---@param model systole.Model
---@param given? systole.PrepareOptions
---@return systole.Model
---@return systole.Report
function prepare.run(model, given)
  require("systole.model").expect(model, "the first argument of systole.prepare")
  local settings = require "systole.fields"(given, OPTIONS, "systole.prepare")
  local pipeline, note = pipelines.new(settings.passes or prepare.DEFAULT_PASSES), settings.note
  settings.passes, settings.note = nil, nil
  local named = {}
  for _, name in ipairs(pipeline:names()) do
    named[name] = true
  end
  local function add_first(name, reason)
    pipeline:insert(1, name)
    if note then
      note(("%s, so the %s pass runs first"):format(reason, name))
    end
  end
  if model.classical and not (named.dummy or named.patterns) then
    add_first("dummy", "the problem has no hierarchy")
  elseif model:is_partially_ordered() and not named.linearize then
    local ok, prepared, report = pcall(pipeline.run, pipeline, model, settings)
    if ok then
      return prepared, report
    elseif not (errors.is(prepared) and REFUSALS[prepared.kind]) then
      error(prepared, 0)
    end
    add_first("linearize", ("a pass cannot take partial orders (%s)"):format(errors.text(prepared)))
  end
  return pipeline:run(model, settings)
end

return prepare
