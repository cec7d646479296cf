-- A totally ordered companion of a partially ordered model. Most such problems have a plan in which
-- no tasks interleave, and the lanes that search the companion find it far sooner.
local manager = require "systole.pipeline.manager"
local pipelines = require "systole.pipeline"

---By recipe, which stays the same table while only facts change that no pass relied on.
---@type table<table, { original: systole.Model, companion: systole.Model }>
local known = setmetatable({}, { __mode = "k" })

---@param model systole.Model
---@param step systole.Pipeline|systole.RecipeStep
---@return systole.Model
local function run(model, step)
  return (manager.run(step, model, { output = false }))
end

---Passes can do more where the order is total, so those that made the model run again, after
---`linearize`. Edits by hand cannot be made again.
---@param model systole.Model
---@return systole.Model
return function(model)
  local linearize = pipelines.new "linearize"
  local recipe = require("systole.model").lineage(model, model:ir()).recipe
  local can_repeat = recipe and model.original:is_partially_ordered()
  for _, step in ipairs(recipe or {}) do
    can_repeat = can_repeat and step.stages
  end
  if can_repeat and recipe[1] then
    local entry = known[recipe]
    if not entry then
      entry = { companion = run(model.original, linearize) }
      for _, step in ipairs(recipe) do
        entry.companion = run(entry.companion, step)
      end
    elseif entry.original ~= model.original then
      entry.companion.facts = model:copy().facts
    end
    model, entry.original, known[recipe] = entry.companion:copy(), model.original, entry
  end
  return model:is_partially_ordered() and run(model, linearize) or model
end
