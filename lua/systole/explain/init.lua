-- `systole.explain`: tells a modeller why a problem has no plan, in the original model's terms.
--
-- The relaxation comes first, as what it finds is a proof. If the trouble is that actions undo each
-- other, it finds nothing. Then short searches find the first task or goal that is one too many,
-- and one way to get that far shows what goes wrong there.
local Effort = require "systole.explain.effort"
local Names = require "systole.explain.names"
local Subject = require "systole.explain.subject"
local World = require "systole.explain.world"
local counted = require("systole.words").count
local diagnose = require "systole.explain.diagnose"
local find_dead_end = require "systole.explain.dead_end"
local findings = require "systole.explain.findings"
local frontier = require "systole.explain.frontier"
local outline = require "systole.explain.outline"

local DEFAULT_SECONDS = 0.2
local MOST_ACTIONS_LISTED, MOST_GOALS_LISTED = 3, 4

---@param context systole.explain.Context
---@param found systole.explain.Frontier
---@return string sentence on the task that is one too many
local function task_headline(context, found)
  local met, step = found.met, found.tasks[found.met + 1]
  local task = step.kind == "call" and context.names:call(step.name, step.args) or "a check"
  local place = diagnose.place(context.subject.fields.network, 1)
  local ending = found.may_be_helped and ", without the later tasks." or "."
  if met == 0 and found.is_proven then
    return ("%s%s cannot be done%s"):format(task, place, (ending:gsub("^,", "")))
  elseif met == 0 then
    return ("A short search finds no plan for %s%s%s"):format(task, place:sub(1, -2), ending)
  end
  return ("%s of the initial network can be done, but %s that allows task %d, %s%s"):format(
    met == 1 and "Task 1" or "Tasks 1 to " .. met,
    found.is_proven and "in no way" or "a short search finds no way", met + 1, task, ending)
end

---@param context systole.explain.Context
---@param found systole.explain.Frontier
---@return string sentence on the goal that is one too many
local function goal_headline(context, found)
  local number, reached = found.met + 1 - #found.tasks, {}
  for i = 1, found.is_alone and 0 or number - 1 do
    reached[i] = i <= MOST_GOALS_LISTED and context.names:formula(found.goals[i]) or ""
  end
  local goal = context.names:formula(found.goals[number])
  local others = Names.list(reached, MOST_GOALS_LISTED)
  local no_way = found.is_proven and "in no way" or "a short search finds no way"
  if others then
    return ("The goal can be reached as far as %s, but %s that also reaches %s."):format(
      others, no_way, goal)
  elseif found.tasks[1] then
    return ("The initial network can be done, but %s that reaches the goal %s."):format(
      no_way, goal)
  end
  return (found.is_proven and "The goal %s cannot be reached."
    or "A short search does not reach the goal %s."):format(goal)
end

---@param context systole.explain.Context
---@param actions systole.PlanNode[]
---@return string words that introduce the state after them
local function after(context, actions)
  local texts = {}
  for i, action in ipairs(#actions <= MOST_ACTIONS_LISTED and actions or { actions[#actions] }) do
    texts[i] = context.names:call(action.name, action.args)
  end
  return not actions[1] and "One way takes no action. Then"
    or #texts == #actions and ("One way is %s. After it"):format(table.concat(texts, " "))
    or ("One way takes %d actions, the last being %s. After it"):format(#actions, texts[1])
end

---@param fields systole.ModelFields
---@param history systole.explain.History
---@param call systole.Call
---@return systole.Model model with only that task, from that state
local function rest_of(fields, history, call)
  local facts = fields.facts:copy()
  for _, change in ipairs(history) do
    facts[change.positive and "add" or "remove"](facts, change.predicate, change.args)
  end
  return frontier.variant(fields, { facts = facts, network = { steps = { call } }, goal = {} })
end

---What goes wrong with the next demand after the plan for those before it.
---@param context systole.explain.Context
---@param found systole.explain.Frontier
---@return systole.explain.Reason?
---@return string? opening says in which state
local function after_the_plan(context, found)
  local subject, step = context.subject, found.tasks[found.met + 1]
  local actions = found.plan and found.plan:actions() or {}
  local history = Effort.attempt(World.replay, subject, Effort.new(context.seconds), {}, actions)
  local opening = found.plan and after(context, actions) or "At first"
  if history and not step then
    local number = found.met + 1 - #found.tasks
    local reached = table.move(found.goals, 1, number - 1, 1, {})
    return diagnose.goal(context, history, { found.goals[number] }, reached), opening
  elseif not (history and found.plan and step.kind == "call") then
    return nil
  end
  local types = subject:types_of(subject.fields.network)
  local reason, length = diagnose.task(context, context.seconds / 2, history, step, types), 0
  if not reason and not Subject.open(step, {})[1] then
    local rest = rest_of(subject.fields, history, step)
    reason, length = find_dead_end(context, rest, history, found.is_proven)
  end
  if reason and length > 0 then
    opening = ("%s, and %s more towards one dead end"):format(opening, counted(length, "action"))
  end
  return reason, opening
end

---@param context systole.explain.Context
---@param found systole.explain.Frontier
---@return systole.explain.Reason?
---@return string? opening says in which state
local function from_the_start(context, found)
  local part = frontier.part(context.subject.fields, found, found.met + 1)
  local reason, length = find_dead_end(context, part, {}, found.is_proven)
  return reason, length == 0 and "At one dead end, before any action"
    or reason and ("After %s towards one dead end"):format(counted(length, "action"))
end

---@param context systole.explain.Context
---@param about table<string, true> gets the names that the lines are about
---@return string[] lines
local function from_search(context, about)
  local found = frontier.find(context)
  if found and found.plan and found.met == #found.tasks + #found.goals then
    local length = counted(#found.plan, "action")
    return { ("Yet search with the default passes finds a plan of %s."):format(length) }
  elseif not found or not (found.tasks[1] or found.goals[1]) then
    return { "A quick look finds no reason." }
  end
  local lines = { (found.met < #found.tasks and task_headline or goal_headline)(context, found) }
  local reason, opening = after_the_plan(context, found)
  if not reason then
    reason, opening = from_the_start(context, found)
  end
  lines[2] = reason and opening .. ":" or nil
  for _, line in ipairs(reason and outline(reason, about) or {}) do
    lines[#lines + 1] = "  " .. line
  end
  return lines
end

---@param model systole.Model
---@param options? { time_limit?: number } roughly the seconds for each of its parts; 0.2 by default
---@return string text
return function(model, options)
  require("systole.model").expect(model, "the first argument of systole.explain")
  options = require "systole.fields"(options, { time_limit = "number" }, "systole.explain")
  local subject, about = Subject.new(model.original), {}
  local context = { subject = subject, names = Names.new(subject) }
  context.seconds = options.time_limit or DEFAULT_SECONDS
  local proof = diagnose.problem(context)
  local lines = proof and outline(proof, about) or from_search(context, about)
  lines[1] = lines[1]:gsub("^the ", "The ")
  return table.concat(Subject.conjoin(lines, findings(context, about)), "\n")
end
