-- Finds how much of a problem has a plan. Its demands are the tasks of its initial network and then
-- the conjuncts of its goal; short searches bisect for the first that is one too many.
local models = require "systole.model"
local planner = require "systole.planner"
local prepare = require "systole.planner.prepare"
local terms = require "systole.node.terms"

local frontier = {}

local MOST_GOALS = 200
local WORK_PER_SECOND = 1e8 -- of search
local SIZE_PER_SECOND = 1e6 -- facts and objects, for the passes and the start of a search

---@class systole.explain.Frontier
---@field met integer so many demands have a plan
---@field plan? systole.Plan for those, unless there are none
---@field tasks systole.Step[]
---@field goals systole.Formula[]
---@field is_proven boolean whether one more is proven to have none
---@field may_be_helped? boolean tasks that were left out for that may run beside those that were not
---@field is_alone? boolean that is a goal, and has no plan even without the goals before it

---@param subject systole.explain.Subject
---@param condition systole.Condition
---@param into systole.Formula[]
---@return systole.Formula[] conjuncts in which a small `forall` is taken apart
local function goals_of(subject, condition, into)
  for _, formula in ipairs(condition) do
    local variable = formula.kind == "forall" and formula.variables[1]
    if variable and #into + #subject:members(variable.type) <= MOST_GOALS then
      local rest = table.move(formula.variables, 2, #formula.variables, 1, {})
      local inner = rest[1] and { { kind = "forall", variables = rest, parts = formula.parts } }
      for _, object in ipairs(subject:members(variable.type)) do
        local instance = terms.substitute(inner or formula.parts, { [variable.name] = object })
        goals_of(subject, instance, into)
      end
    else
      into[#into + 1] = formula
    end
  end
  return into
end

---@param network systole.Network
---@return systole.Step[] steps without the marks
local function tasks_of(network)
  local steps = {}
  for _, step in ipairs(network.steps) do
    steps[#steps + 1] = step.kind ~= "mark" and step or nil
  end
  return steps
end

---@param fields systole.ModelFields
---@param changes table fields that replace those
---@return systole.Model
function frontier.variant(fields, changes)
  for name, value in pairs(fields) do
    changes[name] = changes[name] or value
  end
  return models.new(changes)
end

---The problem with only its first few demands.
---@param fields systole.ModelFields
---@param found systole.explain.Frontier
---@param count integer
---@param first_goal? integer those before it are left out
---@return systole.Model
function frontier.part(fields, found, count, first_goal)
  local whole, tasks = fields.network, found.tasks
  local network = { parameters = whole.parameters, precondition = whole.precondition }
  network.steps, network.ordering = table.move(tasks, 1, math.min(count, #tasks), 1, {}),
    whole.ordering and {}
  for _, pair in ipairs(whole.ordering or {}) do
    network.ordering[#network.ordering + 1] = pair[2] <= count and pair or nil
  end
  local goal = table.move(found.goals, first_goal or 1, count - #tasks, 1, {})
  return frontier.variant(fields, { network = network, goal = goal })
end

---@param model systole.Model
---@param seconds number
---@return systole.Plan?
---@return boolean is_proven that there is none
local function probe(model, seconds)
  local plan, _, outcome = planner.plan(prepare.run(model), {
    progress = function(stats)
      return stats.work < seconds * WORK_PER_SECOND
    end,
  })
  return plan, outcome == "unsolvable"
end

---Whether a problem is small enough to be searched several times.
---@param fields systole.ModelFields
---@param seconds number for each search
---@return boolean
local function can_afford(fields, seconds)
  local size = fields.facts:count() + #fields.objects + 50 * (#fields.methods + #fields.actions)
  return size <= seconds * SIZE_PER_SECOND
end

---@param context systole.explain.Context
---@return systole.explain.Frontier? frontier nil if the problem is too large
function frontier.find(context)
  local fields = context.subject.fields
  local found = { met = 0, tasks = tasks_of(fields.network), is_proven = false }
  found.goals = goals_of(context.subject, fields.goal, {})
  local tasks, unmet = #found.tasks, #found.tasks + #found.goals + 1
  local seconds = context.seconds / (2 + math.log(unmet, 2))
  if not can_afford(fields, 4 * seconds) then
    return nil
  end
  local count = unmet - 1
  repeat
    local plan, is_refuted = probe(frontier.part(fields, found, count), seconds)
    if plan then
      found.met, found.plan = count, plan
    else
      unmet, found.is_proven = count, is_refuted
      found.may_be_helped = count < tasks and fields.network.ordering ~= nil
    end
    count = found.met < tasks and tasks < unmet and tasks or (found.met + unmet) // 2
  until count <= found.met
  if found.is_proven and unmet > tasks + 1 then
    found.is_alone = select(2, probe(frontier.part(fields, found, unmet, unmet - tasks), seconds))
  end
  return found
end

return frontier
