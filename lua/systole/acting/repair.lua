-- Repairs the rest of a plan by planning parts of it anew, the smallest first.
--
-- A *local* attempt plans part of one task around the first fault, and keeps all else. That may
-- move the fault further on, where the same is tried. A *wide* attempt plans all that is left, with
-- the goal, and keeps the methods under way down to some depth. The last keeps none. Any search may
-- go on for ever, so each has a limit on its work, and the limits grow from round to round.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"
local outlooks = require "systole.acting.outlook"
local pipelines = require "systole.pipeline"
local planner = require "systole.planner"
local prepare = require "systole.planner.prepare"

local QUICK_WORK = 20000 -- for a local attempt without passes, which cost more than most searches
local FIRST_WORK = 200000
local GROWTH, LAST_GROWTH = 2, 8 -- of the limits by round; the second is that of the last attempt
local LOCAL_ATTEMPTS = 400 -- in the first round
local EVERY_LEVEL = 16 -- so many levels are tried one by one; above them, ever fewer
local SPARE_ROUNDS = 4 -- for the others, once the last attempt has failed for good

---As in csrc/acting/cut.h. By default it is all the rest.
---@class (private) systole.Cut
---@field scope? integer
---@field depth? integer
---@field through? integer
---@field lifted? boolean
---@field outcome? systole.Outcome of a wide attempt that more work would not change

---@class systole.RepairOptions: systole.PlanOptions
---@field passes? systole.Passes as for `systole.prepare`

---@class (private) systole.Repair
---@field options systole.PlanOptions for each search
---@field passes? systole.Passes
---@field quick_search? string|systole.Search
---@field full_search? string|systole.Search
---@field facts systole.Facts
---@field deadline number
---@field work_left number
---@field work number the limit of an attempt in this round
---@field attempts_left integer local ones in this round
---@field replanned systole.PlanNode[]
---@field stats table<string, number>
---@field stop? { why: string, outcome: systole.Outcome }
local Repair = {}
Repair.__index = Repair

local OPTIONS = {
  passes = "any",
  search = "any",
  time_limit = "number",
  work_limit = "integer",
  memory_limit = "number",
  seed = "integer",
  jobs = "integer",
  optimize = "boolean",
  shorten = "boolean",
  hooks = "table",
  progress = "function",
}

---@param model systole.Model
---@param work number
---@param search? string|systole.Search
---@return systole.Plan?
---@return systole.Outcome?
function Repair:search(model, work, search)
  local options, limit = self.options, math.min(work, self.work_left)
  options.search = search
  options.work_limit = limit < 2 ^ 62 and math.floor(math.max(limit, 0)) or nil
  options.time_limit = math.max(self.deadline - core.clock(), 0)
  local plan, why, outcome, stats = planner.plan(model, options)
  stats = plan and plan.stats or stats
  self.work_left = self.work_left - (stats.work or 0)
  self.stats.searches = self.stats.searches + 1
  self.stats.nodes = self.stats.nodes + (stats.nodes or 0)
  self.stats.work = self.stats.work + (stats.work or 0)
  if outcome == "time" or outcome == "interrupt" or outcome == "work" and limit < work then
    self.stop = { why = why, outcome = outcome }
  end
  return plan, outcome
end

---Plans a cut's tasks anew, and gives the sweep that patch.
---@param outlook systole.Outlook
---@param sweep userdata of its trial
---@param cut systole.Cut
---@param work number
---@return boolean is_patched
---@return integer|systole.Outcome? fault the next that the sweep has met, or why there is no patch
function Repair:attempt(outlook, sweep, cut, work)
  local setting, plan, outcome = outlook.setting, nil, nil
  if cut.scope and not self.passes then
    setting.guarded = setting.guarded or pipelines.new("dejavu"):run(setting.model):ir()
    local model = models.wrap(sweep:problem(cut, setting.guarded))
    plan, outcome = self:search(model, QUICK_WORK, self.quick_search)
  end
  if not (plan or outcome == "unsolvable" or self.stop) then
    local model = models.derive(sweep:problem(cut, setting.ir), setting.model)
    model = prepare.run(model, { passes = self.passes, output = false })
    plan, outcome = self:search(model, work, self.full_search)
  end
  if not plan then
    return false, outcome
  end
  local data <close> = plan._data
  local is_valid, fault, is_undecided = sweep:patch(cut, data)
  outlooks.need_valid("pass", is_valid, fault, is_undecided)
  for _, node in ipairs((outlook.course:tasks(cut))) do
    local task = outlook.course:node(node)
    self.replanned[#self.replanned + 1] = task.method and { name = task.name, args = task.args }
  end
  return true, fault
end

---@param level integer counts up from 1
---@return boolean
local function is_tried(level)
  return level <= EVERY_LEVEL or level & (level - 1) == 0
end

---Whether a cut leaves a choice that the attempts on one of its tasks did not have.
---@param course userdata
---@param cut systole.Cut
---@return boolean
local function has_new_choice(course, cut)
  local nodes, is_partial = course:tasks(cut)
  for _, node in ipairs(nodes) do
    if node < cut.through and course:node(node).method then
      return true
    end
  end
  return is_partial
end

---Goes up from a fault until a local attempt succeeds. A method under way is kept if possible.
---@param outlook systole.Outlook
---@param sweep userdata
---@param node integer at fault
---@return integer? fault the next, if this one is mended and the sweep has met another
function Repair:mend_fault(outlook, sweep, node)
  local course, below, level = outlook.course, nil, 0
  while node > 0 and sweep:reaches(node) and not self.stop and self.attempts_left > 0 do
    local task, parent, depth, is_under_way = course:node(node)
    level = level + 1
    if task.method and (is_tried(level) or parent == 0) then
      self.attempts_left = self.attempts_left - 1
      local kept, is_patched, fault = { scope = node, through = below }, false, nil
      if is_under_way and has_new_choice(course, kept) then
        is_patched, fault = self:attempt(outlook, sweep, kept, self.work)
      end
      if not (is_patched or self.stop) then
        is_patched, fault = self:attempt(outlook, sweep, { scope = node, depth = depth }, self.work)
      end
      if is_patched then
        return fault --[[@as integer?]]
      end
    end
    node, below = parent, node
  end
  return nil
end

---@param outlook systole.Outlook
---@return systole.Outlook? outlook with as many faults mended as one sweep can, if any
function Repair:sweep(outlook)
  local sweep <close> = outlook.trial:sweep()
  local fault = outlook.fault
  while fault do
    fault = self:mend_fault(outlook, sweep, fault)
  end
  local course = sweep:course()
  return course and outlooks.new(outlook.setting, course, self.facts)
end

---@param outlook systole.Outlook
---@return systole.Cut[] cuts from the one that keeps every method to the one that keeps none
local function wide_cuts(outlook)
  local cuts, deepest = { {} }, outlook.course:depth()
  for depth = deepest, 1, -1 do
    cuts[#cuts + 1] = (is_tried(deepest - depth + 1) or depth == 1) and { depth = depth } or nil
  end
  if core.export(outlook.setting.ir, "network").parameters[1] then
    cuts[#cuts + 1] = { depth = 1, lifted = true }
  end
  return cuts
end

---@param outlook systole.Outlook
---@param round integer from 0
---@return systole.Outlook? valid
function Repair:mend_locally(outlook, round)
  self.work, self.attempts_left = FIRST_WORK * GROWTH ^ round, LOCAL_ATTEMPTS * (round + 1)
  local mended = outlook ---@type systole.Outlook?
  while mended and mended.verdict ~= "valid" do
    local before = mended
    mended = self:sweep(before)
    if before ~= outlook then
      outlooks.discard(before)
    end
  end
  if not mended then
    self.replanned = {}
  end
  return mended
end

---@param outlook systole.Outlook
---@param cuts systole.Cut[]
---@param round integer from 0
---@return systole.Outlook? valid
function Repair:mend_widely(outlook, cuts, round)
  local is_alone = true
  for i, cut in ipairs(cuts) do
    if not cut.outcome and not self.stop then
      local is_last = cut.depth == 1 or i == #cuts
      local work = is_last and FIRST_WORK * LAST_GROWTH ^ (round + 1) or self.work
      -- With `optimize`, only a limit ends the search for a better plan.
      work = i == #cuts and is_alone and not self.options.optimize and math.huge or work
      local sweep <close> = outlook.trial:sweep()
      local is_patched, outcome = self:attempt(outlook, sweep, cut, work)
      if is_patched then
        local mended = outlooks.new(outlook.setting, sweep:course(), self.facts)
        return outlooks.need_valid("internal", mended.verdict == "valid" and mended, mended.why)
      end
      cut.outcome = outcome ~= "work" and outcome or nil
      is_alone = is_alone and cut.outcome ~= nil
    end
  end
  return nil
end

---@param cuts systole.Cut[]
---@return boolean has_ended the attempts that keep no method have failed for good
---@return systole.Outcome? outcome none if any attempt may yet succeed
local function summarise(cuts)
  local has_ended, outcome = true, "unsolvable"
  for i, cut in ipairs(cuts) do
    has_ended = has_ended and (cut.outcome ~= nil or cut.depth ~= 1 and i < #cuts)
    outcome = outcome and cut.outcome and (cut.outcome ~= "unsolvable" and cut.outcome or outcome)
  end
  return has_ended, outcome
end

local REASONS = {
  unsolvable = "neither the remaining tasks nor the unfinished initial tasks have a plan",
  incomplete = "no repair was found, but a search was cut short or may have lost plans",
  memory = "the memory limit was reached",
}

---@param outlook systole.Outlook
---@return systole.Outlook? valid
function Repair:run(outlook)
  local cuts, spare, round = nil, SPARE_ROUNDS, 0
  while not self.stop do
    local mended = self:mend_locally(outlook, round)
    cuts = not mended and (cuts or wide_cuts(outlook))
    mended = mended or self:mend_widely(outlook, cuts, round)
    if mended then
      return mended
    end
    local has_ended, outcome = summarise(cuts)
    round, spare = round + 1, spare - (has_ended and 1 or 0)
    if outcome or spare < 0 then
      outcome = outcome or "incomplete"
      self.stop = self.stop or { why = REASONS[outcome], outcome = outcome }
    end
  end
  return nil
end

local safe_memory ---@type number?

---@param outlook systole.Outlook
---@param facts systole.Facts the state that it starts from
---@param given? systole.RepairOptions
---@return systole.Outlook? valid
---@return { replanned: systole.PlanNode[], stats: table, stop?: table } account
return function(outlook, facts, given)
  local options = require "systole.fields"(given, OPTIONS, "execution:repair")
  if not ((options.time_limit or 0) >= 0 and (options.work_limit or 0) >= 0) then
    errors.raise("usage", "the limits of execution:repair must be zero or more")
  end
  local started = core.clock()
  local self = setmetatable({
    options = options,
    passes = options.passes and pipelines.new(options.passes),
    quick_search = options.search or not options.optimize and "tfd" or nil,
    full_search = options.search,
    facts = facts,
    deadline = started + (options.time_limit or math.huge),
    work_left = options.work_limit or math.huge,
    replanned = {},
    stats = { searches = 0, nodes = 0, work = 0 },
  }, Repair)
  local limits = require "systole.planner.options"
  safe_memory = safe_memory or limits.safe_memory()
  options.memory_limit = options.memory_limit or limits.memory_left(safe_memory)
  options.passes, options.verify = nil, false -- grafting a plan verifies it
  local mended = outlook.verdict == "valid"
    and outlooks.new(outlook.setting, outlook.course:numbered(), facts) or self:run(outlook)
  self.stats.seconds = core.clock() - started
  return mended, self
end
