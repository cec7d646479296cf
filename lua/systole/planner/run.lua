-- One search under way: drives the core within the limits, and verifies what it finds.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"
local options = require "systole.planner.options"
local plans = require "systole.plan"

local runs = {}

---Why there is no plan. Only "unsolvable" is a proof.
---@alias systole.Outcome "unsolvable"|"incomplete"|"time"|"work"|"memory"|"interrupt"|"paused"

local REASONS = {
  unsolvable = "the problem is unsolvable",
  incomplete = "search exhausted its space, but a depth limit, a guard or a hook cut off a part",
  time = "the time limit was reached",
  work = "the work limit was reached",
  memory = "the memory limit was reached",
  interrupt = "interrupted",
  paused = "the slice is over",
}

local QUANTUM = 1 << 12 -- of work between two looks at the clock, where a slice is timed
local POLL_INTERVAL = 0.002 -- seconds between calls of `progress` from such a loop

---@class (private) systole.SearchRun
---@field model systole.Model
---@field ordered? systole.Model the one with fixed orders
---@field options systole.PlanOptions
---@field choice systole.SearchChoice
---@field search? userdata none if there was no memory for it
---@field user? systole.UserSearch of a search in Lua
---@field ctx? systole.SearchContext likewise
---@field counters table<string, number> likewise
---@field sources table<systole.Plan, systole.Model> the model in which each plan was found
---@field space? systole.Space
---@field found? { data: userdata, cost: number } the last plan, if the search has not yet been told of it
---@field started number by the clock, put off by the time spent between slices
---@field paused_at? number
---@field polled number seconds
---@field final? table<string, number> the counters, once it is closed
---@field stopped_by? systole.Outcome
local Run = {}
Run.__index = Run

---@param stats table<string, number>
---@return table<string, number> stats
function Run:complete(stats)
  for name, value in pairs(self.counters) do
    stats[name] = value
  end
  stats.seconds = (self.paused_at or core.clock()) - self.started
  return stats
end

---@return table<string, number>
function Run:stats()
  return self:complete(self.final or self.search and self.search:counters() or {})
end

---@param stats table<string, number>
---@return boolean go_on
function Run:poll(stats)
  local given = self.options
  self.polled = self:complete(stats).seconds
  if core.interrupted() or given.progress and given.progress(stats) == false then
    self.stopped_by = "interrupt"
  elseif stats.seconds >= (given.time_limit or math.huge) then
    self.stopped_by = "time"
  elseif stats.work >= (given.work_limit or math.huge) then
    self.stopped_by = "work"
  end
  return not self.stopped_by
end

---@param hooks table<string, any>
function Run:add_user(hooks)
  local choice = self.choice
  self.ctx, self.counters = require "systole.search.context"(choice.search, choice.options,
    self.model.original, self.options.seed or 0)
  self.user = require "systole.search.user"(self)
  self.user:add_hooks(hooks)
  if choice.definition.start then
    self.user:protect(choice.definition.start, self.ctx.model, self.ctx)
  end
end

---@param model systole.Model
---@param given? systole.PlanOptions
---@param is_space? boolean nothing but its space will be used
---@return systole.SearchRun
function runs.new(model, given, is_space)
  models.expect(model, "what to plan")
  model = model:copy() -- the caller may edit its own between plans
  if model.classical then
    errors.raise("unsupported", "search needs a hierarchy: run systole.prepare or the dummy pass")
  elseif given == nil or (getmetatable(given) or {}).__name == "systole.Report" then
    given = {} -- `systole.plan(systole.prepare(model))` passes the report on
  end
  local settings, choice = options.resolve(given)
  local run = setmetatable({ model = model, options = given, choice = choice }, Run)
  run.started, run.polled, run.counters = core.clock(), 0, {}
  run.sources = setmetatable({}, { __mode = "k" })
  local hooks = {}
  for name, hook in pairs(given.hooks or {}) do
    hooks[name] = hook
  end
  if choice.definition then
    run:add_user(hooks)
  end
  is_space = is_space or choice.definition and choice.definition.run
  local has_nodes = is_space or next(hooks)
  function hooks.poll(stats)
    return run:poll(stats)
  end
  local wants_orders = not is_space and settings.fixed_orders ~= false
    and settings.strategy ~= "astar" and model:is_partially_ordered()
  run.ordered = wants_orders and require "systole.planner.fixed_orders"(model) or nil
  run.search = core.search(model, settings, hooks, run.ordered)
  if has_nodes and run.search then
    run.search:set_members(require "systole.search.node"(run))
  end
  run.space = is_space and require("systole.search.space").new(run) or nil
  return run
end

---@return userdata
function Run:need_search()
  return self.search or errors.raise("memory", REASONS.memory)
end

function Run:close()
  if self.user then
    self.user:close()
  end
  if self.search and not self.final then
    local final = self.search:counters()
    self.search:close()
    self.final = final
  end
end
Run.__close = Run.close

---@param data? userdata a plan of the core; none if its marks formed no tree
---@param cost number
---@param is_ordered? boolean it is a plan of the model with fixed orders
---@return systole.Plan plan not yet verified
function Run:wrap(data, cost, is_ordered)
  if not data then
    errors.raise("pass", "the marks along the solution form no tree: a pass lost or copied one")
  end
  local plan = plans.wrap(data)
  plan.cost, plan.stats = math.tointeger(cost) or cost, self:stats()
  plan.model, self.sources[plan] = self.model.original, is_ordered and self.ordered or self.model
  return plan
end

---Makes the search look for a plan other than the last, or with `optimize` for a cheaper one.
---@return boolean has_memory
function Run:move_on()
  local found = self.found
  self.found = nil
  if found and self.options.optimize then
    self.search:set_bound(found.cost)
    if self.space then
      self.space.bound = found.cost
    end
  elseif found then
    return self.search:avoid(found.data)
  end
  return true
end

---Searches until there is an answer, or the slice is over.
---@param slice { seconds?: number, work?: integer }
---@return userdata? plan
---@return number|string cost or outcome
---@return boolean? is_ordered
function Run:advance(slice)
  local is_looped = slice.seconds or self.user and self.space
  local deadline = core.clock() + (slice.seconds or math.huge)
  local limit = self.options.work_limit or math.huge
  local done = (slice.work or limit < math.huge) and self.search:counters().work or 0
  local last = math.min(limit, done + (slice.work or math.huge))
  while true do
    local work = math.max(math.min(last - done, is_looped and QUANTUM or math.huge), 0)
    local data, result, is_ordered = (self.user or self.search):next(math.tointeger(work))
    if result ~= "paused" then
      return data, result, is_ordered
    end
    local stats, now = self.search:counters(), core.clock()
    done = stats.work
    if (done >= limit or now - self.started >= self.polled + POLL_INTERVAL)
      and not self:poll(stats) then
      data, result, is_ordered = self.search:take_plan()
      return data, result or "stopped", is_ordered
    elseif done >= last or now >= deadline then
      return nil, "paused"
    end
  end
end

---@param result string of the core
---@return string why
---@return systole.Outcome
function Run:explain_end(result)
  local is_exhausted = result == "exhausted" or result == "cut off"
  if is_exhausted and self.user then
    return ("the search '%s' found none"):format(self.choice.name), "incomplete"
  elseif result == "exhausted" and self.model.incomplete then
    return "search exhausted its space, but may have lost plans: " .. self.model.incomplete,
      "incomplete"
  end
  local outcome = result == "exhausted" and "unsolvable" or is_exhausted and "incomplete"
    or result == "stopped" and self.stopped_by or result
  return REASONS[outcome], outcome
end

---@param slice? { seconds?: number, work?: integer }
---@return systole.Plan? plan not yet verified
---@return string? why
---@return systole.Outcome?
function Run:next(slice)
  if self.final then
    errors.raise("usage", "the search has ended")
  end
  local data, result, is_ordered = nil, "memory", nil
  if self.search and self:move_on() then
    data, result, is_ordered = self:advance(slice or {})
  end
  if not data and result ~= "broken marks" then
    return nil, self:explain_end(result --[[@as string]])
  end
  local plan = self:wrap(data, result --[[@as number]], is_ordered)
  local first_cost, was_gaining = self.search:shortening()
  first_cost = math.max(first_cost, plan.cost)
  plan.first_cost, plan.still_shrinking = math.tointeger(first_cost) or first_cost, was_gaining
  self.found = { data = data, cost = result }
  if self.options.on_plan then
    self.options.on_plan(plan)
  end
  return plan
end

---Turns a plan of search into a checked plan of the original model.
---@param found systole.Plan
---@return systole.Plan
function Run:finish(found)
  local plan = self.sources[found]:restore(found)
  plan.first_cost, plan.still_shrinking = found.first_cost, found.still_shrinking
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

return runs
