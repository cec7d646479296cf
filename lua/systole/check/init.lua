-- `systole.check_pass`: tries a pipeline or a search on many small models, and shrinks the first
-- that it fails.

local compare = require "systole.check.compare"
local core = require "systole.core"
local errors = require "systole.errors"
local generate = require "systole.check.generate"
local models = require "systole.model"
local results = require "systole.check.result"
local samples = require "systole.check.samples"
local systole = require "systole"

---@class systole.CheckOptions
---@field count? integer how many random models to try
---@field seed? integer that of the first random model; the next have the following seeds
---@field order? "total"|"partial"|"both" of the random models; with both, even seeds are partial
---@field models? systole.Model[] your own, which are tried first
---@field preserve? "plans"|"solvability" the second lets a pipeline drop plans, but never the last
---@field search? string|systole.Search the search to run on each result
---@field effort? integer how many steps the reference solver may take on a model
---@field progress? fun(result: systole.CheckResult) called after each model
---@field package choice systole.SearchChoice what `search` names

local FIELDS = {
  count = "integer",
  seed = "integer",
  order = "string",
  models = "table",
  preserve = "string",
  search = "any",
  effort = "integer",
  progress = "function",
}

local SHRINK_SECONDS = 30 -- only a user's large model comes near this

local function complete(given)
  local options = require "systole.fields"(given, FIELDS, "systole.check_pass")
  options.count, options.seed = options.count or 1000, options.seed or 1
  options.preserve, options.effort = options.preserve or "plans", options.effort or 20000
  options.models, options.order = options.models or {}, options.order or "both"
  if options.preserve ~= "plans" and options.preserve ~= "solvability" then
    errors.raise("usage", "a pipeline must preserve 'plans' or 'solvability'")
  elseif options.order ~= "total" and options.order ~= "partial" and options.order ~= "both" then
    errors.raise("usage", "the order must be 'total', 'partial' or 'both'")
  elseif options.count < 0 or options.count + #options.models == 0 then
    errors.raise("usage", "the count must be positive, or zero with models of your own")
  elseif options.effort < 1 then
    errors.raise("usage", "the effort must be positive")
  end
  for _, model in ipairs(options.models) do
    models.expect(model, "each of the 'models' of systole.check_pass")
  end
  options.choice = require("systole.planner.options").search(options.search or "auto")
  return options
end

-- The last stage of the shortest beginning of the pipeline that has a fault.
local function culprit(pipeline, model, options)
  for length = 0, #pipeline - 1 do
    local beginning = systole.pipeline(pipeline)
    while #beginning > length do
      beginning:remove(#beginning)
    end
    if compare(beginning, model, options).kind then
      return length > 0 and pipeline.stages[length].text or nil
    end
  end
  return #pipeline > 0 and pipeline.stages[#pipeline].text or nil
end

---@return systole.CheckFailure
local function shrunk(pipeline, model, verdict, options)
  local failure = { kind = verdict.kind, message = verdict.message, model = model }
  local draft, deadline = samples.draft(model), core.clock() + SHRINK_SECONDS
  local shrink = coroutine.wrap(require "systole.check.shrink")
  shrink(draft, function()
    if core.clock() > deadline then
      coroutine.yield() -- for good
    end
    local well_formed, candidate = pcall(samples.load, draft)
    local smaller = well_formed and compare(pipeline, candidate, options)
    if smaller and smaller.kind == verdict.kind
      and smaller.blames_search == verdict.blames_search then
      failure.model, failure.message = candidate, smaller.message
      return true
    end
    return false
  end)
  if verdict.blames_search then
    failure.search = tostring(options.search)
  elseif options.choice.definition then
    local built_in = complete { preserve = options.preserve, effort = options.effort }
    failure.pass = culprit(pipeline, failure.model, built_in)
  else
    failure.pass = culprit(pipeline, failure.model, options)
  end
  return failure
end

-- Yields each model, and its index or its seed. Total orders come before partial ones, so that a
-- pass that is only for the former is fully tested on them.
local function each_model(options)
  for index, model in ipairs(options.models) do
    coroutine.yield(model:copy(), index)
  end
  for _, order in ipairs { "total", "partial" } do
    for n = 0, options.count - 1 do
      local seed = options.seed + n
      local mixed = seed % 2 == 0 and "partial" or "total"
      if order == (options.order == "both" and mixed or options.order) then
        coroutine.yield(generate(seed, order, true), nil, seed)
      end
    end
  end
end

---Stops at the first fault.
---@param passes? systole.Passes may be left out if the options name a search
---@param given? systole.CheckOptions
---@return systole.CheckResult
return function(passes, given)
  if passes == nil and not (type(given) == "table" and given.search) then
    errors.raise("usage", "systole.check_pass needs the passes to check, or a search")
  end
  local pipeline, options = systole.pipeline(passes), complete(given)
  local result = results.new(pipeline)
  for model, index, seed in coroutine.wrap(each_model), options do
    local verdict = compare(pipeline, model, options)
    results.count(result, model, verdict)
    if verdict.kind then
      result.failure = shrunk(pipeline, model, verdict, options)
      result.failure.seed, result.failure.index = seed, index
      break
    elseif options.progress then
      options.progress(result)
    end
  end
  return result
end
