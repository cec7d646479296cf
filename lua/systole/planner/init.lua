-- Finding plans: drives the search of the core within its limits, and verifies what it finds.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"
local options = require "systole.planner.options"
local plans = require "systole.plan"

local planner = {}

---Why there is no plan. Only "unsolvable" is a proof.
---@alias systole.Outcome "unsolvable"|"incomplete"|"time"|"memory"|"interrupt"

local OUTCOMES = { exhausted = "unsolvable", ["cut off"] = "incomplete", memory = "memory" }
local REASONS = {
  unsolvable = "the problem is unsolvable",
  incomplete = "search ran dry, but a depth limit, a guard or a hook may have cut off plans",
  time = "the time limit was reached",
  memory = "the memory limit was reached",
  interrupt = "interrupted",
}

---A search under way.
---@class (private) systole.SearchRun
---@field model systole.Model
---@field options systole.PlanOptions
---@field search? userdata none if there was no memory for it
---@field started number
---@field stopped_by? systole.Outcome
local Run = {}
Run.__index = Run

---@param model systole.Model
local function check_model(model)
  models.expect(model, "what to plan")
  if model.classical then
    errors.raise("unsupported", "search needs a hierarchy: run systole.prepare or the dummy pass")
  elseif model:is_partially_ordered() then
    errors.raise("unsupported", "search needs a total order, and the model is partially ordered: "
      .. "run systole.prepare or the linearize pass")
  end
end

---@param stats table<string, number>
---@return boolean go_on
function Run:poll(stats)
  local given = self.options
  stats.seconds = core.clock() - self.started
  if core.interrupted() or given.progress and given.progress(stats) == false then
    self.stopped_by = "interrupt"
  elseif stats.seconds >= (given.time_limit or math.huge) then
    self.stopped_by = "time"
  end
  return not self.stopped_by
end

---@param model systole.Model
---@param given? systole.PlanOptions
---@return systole.SearchRun
local function start(model, given)
  check_model(model)
  if not given or (getmetatable(given) or {}).__name == "systole.Report" then
    given = {} -- `systole.plan(systole.prepare(model))` passes the report on
  end
  local settings = options.resolve(given)
  model = model:copy() -- the caller may edit its own between plans
  local run = setmetatable({ model = model, options = given, started = core.clock() }, Run)
  local hooks = {}
  for name, hook in pairs(given.hooks or {}) do
    hooks[name] = hook
  end
  function hooks.poll(stats)
    return run:poll(stats)
  end
  run.search = core.search(model, settings, hooks)
  return run
end

function Run:close()
  if self.search then
    self.search:close()
  end
end
Run.__close = Run.close

---@return table<string, number>
function Run:stats()
  local stats = self.search and self.search:counters() or {}
  stats.seconds = core.clock() - self.started
  return stats
end

---@param improve? boolean
---@return systole.Plan? plan not yet verified
---@return string? why
---@return systole.Outcome?
function Run:next(improve)
  local data, result = nil, "memory"
  if self.search then
    data, result = self.search:next(improve)
  end
  if data then
    local plan = plans.wrap(data)
    plan.cost, plan.stats = math.tointeger(result) or result, self:stats()
    plan.model = self.model.original
    if self.options.on_plan then
      self.options.on_plan(plan)
    end
    return plan
  elseif result == "broken marks" then
    errors.raise("pass", "the marks along the solution form no tree: a pass lost or copied one")
  elseif result == "exhausted" and self.model.incomplete then
    return nil, "search ran dry, but may have lost plans: " .. self.model.incomplete, "incomplete"
  end
  local outcome = OUTCOMES[result] or self.stopped_by
  return nil, REASONS[outcome], outcome
end

---Turns a plan of search into a checked plan of the original model.
---@param found systole.Plan
---@return systole.Plan
function Run:finish(found)
  local plan = self.model:restore(found)
  if found.model.classical then
    plan._data:flatten()
  end
  if self.options.verify ~= false then
    local valid, why = require("systole.verify").plan(self.model, plan)
    if not valid then
      local fault = errors.new("pass", "the plan that search found is invalid in the original "
        .. "model, so a pass or search is at fault: " .. why)
      fault.plan, fault.reason = plan, why
      error(fault)
    end
  end
  return plan
end

---This is `systole.plan`. It searches exactly the model given; see `systole.prepare`.
---@param model systole.Model
---@param given? systole.PlanOptions
---@return systole.Plan? plan for `model.original`
---@return string? why
---@return systole.Outcome?
---@return table<string, number>? stats of a search that found no plan
function planner.plan(model, given)
  local run <close> = start(model, given)
  local best, why, outcome = run:next(run.options.optimize)
  if not best then
    return nil, why, outcome, run:stats()
  end
  while run.options.optimize and not outcome do
    local better, _
    better, _, outcome = run:next(true)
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
  local run = start(model, given)
  local function next_plan()
    local plan, why, outcome = run:next(run.options.optimize)
    if plan then
      return run:finish(plan)
    end
    return nil, why, outcome, run:stats()
  end
  return next_plan, nil, nil, run
end

return planner
