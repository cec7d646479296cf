-- A totally ordered companion of a partially ordered model. Most such problems have a plan in which
-- no tasks interleave, and the lanes that search the companion find it far sooner.
local manager = require "systole.pipeline.manager"
local pipelines = require "systole.pipeline"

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
  if can_repeat then
    model = run(model.original, linearize)
    for _, step in ipairs(recipe) do
      model = run(model, step)
    end
  end
  return model:is_partially_ordered() and run(model, linearize) or model
end
