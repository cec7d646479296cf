-- Finding plans: one, several, or a slice at a time.
local core = require "systole.core"
local errors = require "systole.errors"
local runs = require "systole.planner.run"

local planner = {}

---This is `systole.plan`. It searches exactly the model given; see `systole.prepare`.
---@param model systole.Model
---@param given? systole.PlanOptions
---@return systole.Plan? plan for `model.original`
---@return string? why
---@return systole.Outcome?
---@return table<string, number>? stats of a search that found no plan
function planner.plan(model, given)
  local run <close> = runs.new(model, given)
  local best, why, outcome = run:next()
  if not best then
    return nil, why, outcome, run:stats()
  end
  while run.options.optimize and not outcome do
    local better, _
    better, _, outcome = run:next()
    best = better or best
  end
  best.stats = run:stats()
  run:close() -- so that verifying has its memory
  best = run:finish(best)
  best.optimal = outcome == "unsolvable"
  return best
end

---This is `systole.plans`: `for plan in systole.plans(model) do`. No two have the same actions.
---When the iterator ends, it returns what a failed `systole.plan` does.
---@param model systole.Model
---@param given? systole.PlanOptions with `optimize`, each plan costs less than the one before
---@return fun(): systole.Plan?, string?, systole.Outcome?, table<string, number>?
---@return nil
---@return nil
---@return table closer frees the search when the loop is left
function planner.plans(model, given)
  local run = runs.new(model, given)
  local function next_plan()
    local plan, why, outcome = run:next()
    if plan then
      return run:finish(plan)
    end
    return nil, why, outcome, run:stats()
  end
  return next_plan, nil, nil, run
end

---A search that runs a slice at a time.
---@class systole.Planning
---@field package _run systole.SearchRun
---@field package _end? { why: string, outcome: systole.Outcome }
local Planning = { __name = "systole.Planning" }
Planning.__index = Planning

---Searches on for a slice of time or work, or without one to the end. It returns what the iterator
---of `systole.plans` does, or the outcome "paused".
---@param slice? { seconds?: number, work?: integer }
---@return systole.Plan?
---@return string? why
---@return systole.Outcome?
---@return table<string, number>? stats
function Planning:resume(slice)
  local run = self._run
  slice = require "systole.fields"(slice, { seconds = "number", work = "integer" }, "resume")
  if not ((slice.seconds or 0) >= 0 and (slice.work or 1) > 0) then
    errors.raise("usage", "a slice is zero or more seconds, or more than zero units of work")
  elseif self._end then
    return nil, self._end.why, self._end.outcome, run:stats()
  end
  run.started, run.paused_at = run.started + core.clock() - (run.paused_at or core.clock()), nil
  local plan, why, outcome = run:next(slice)
  run.paused_at = core.clock()
  if plan then
    return run:finish(plan)
  elseif outcome ~= "paused" then
    self._end = { why = why, outcome = outcome }
    run:close()
  end
  return nil, why, outcome, run:stats()
end

---Frees the search. Collecting it does too.
function Planning:close()
  self._run:close()
end
Planning.__close = Planning.close

---This is `systole.start`. Nothing is searched until `resume`, and only that counts as time.
---@param model systole.Model
---@param given? systole.PlanOptions
---@return systole.Planning
function planner.start(model, given)
  local run = runs.new(model, given)
  run.paused_at = core.clock()
  return setmetatable({ _run = run }, Planning)
end

return planner
