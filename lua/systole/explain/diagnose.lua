-- Runs the relaxation from a state, and turns the place where it stops into the topmost reason.
local Effort = require "systole.explain.effort"
local Inquiry = require "systole.explain.inquiry"
local Subject = require "systole.explain.subject"
local World = require "systole.explain.world"
local relax = require "systole.explain.relaxation"
local why_false = require "systole.explain.why_false"
local why_stuck = require "systole.explain.why_stuck"

local diagnose = {}

---What all parts of one explanation share.
---@class systole.explain.Context
---@field subject systole.explain.Subject
---@field names systole.explain.Names
---@field seconds number for each part

-- From the sharpest to the quickest, with their shares of the time. Each is tried if the one before
-- it runs out of time.
local PRECISIONS = {
  { binds = true, share = 0.6 },
  { binds = false, share = 0.3 },
  { binds = false, share = 0.3, lenient = true },
}
local LEAST_SECONDS = 0.05 -- for finding the reasons

---@param context systole.explain.Context
---@return systole.explain.Effort
local function effort_for_reasons(context)
  return Effort.new(math.max(context.seconds / 2, LEAST_SECONDS))
end

---@param context systole.explain.Context
---@param seconds number
---@param network systole.Network|false
---@param goal systole.Condition
---@param history? systole.explain.History none at the initial state
---@return systole.explain.Inquiry? inquiry nil if nothing is found to stop the network
local function inquire(context, seconds, network, goal, history)
  for _, precision in ipairs(PRECISIONS) do
    local world = World.new(context.subject, Effort.new(seconds * precision.share), history)
    world.lenient = precision.lenient
    local relaxation = Effort.attempt(relax, world, network, goal, precision.binds)
    if relaxation then
      world.effort = effort_for_reasons(context)
      return Inquiry.new(context.names, world, relaxation, not history)
    elseif relaxation == false then
      return nil
    end
  end
end

---@param inquiry systole.explain.Inquiry
---@param place string words to follow the task at which the network stops
---@return systole.explain.Reason
local function topmost(inquiry, place)
  local root, fails = inquiry.relaxation.root, inquiry.words.fails
  local step, top = root.routine.steps[root.reached], {}
  if not step then
    local need = { lead = "the initial network needs" }
    return why_false.of_empty_type(inquiry, need, root.routine.empty)
  elseif step.condition then
    top.text = step.is_goal and "the goal cannot be reached"
      or "the initial network cannot be done"
    function top.why()
      return why_stuck.of_attempt(inquiry, root, "it", top)
    end
    return top
  end
  local calls = why_stuck.calls(inquiry, root)
  if not calls[2] then
    top.text = ("%s%s %s"):format(calls[1].text, place, fails)
    return why_stuck.follow(inquiry, calls[1].call, top)
  end
  top.text = ("%s%s %s"):format(inquiry.names:call(step.call.name, step.call.args), place, fails)
  function top.why()
    return why_stuck.of_attempt(inquiry, root, "it", top)
  end
  return top
end

---@param network systole.Network
---@param number integer
---@return string words to stand between a task of the network and a verb
function diagnose.place(network, number)
  local count = 0
  for _, step in ipairs(network.steps) do
    count = count + (step.kind == "mark" and 0 or 1)
  end
  return count > 1 and (", task %d of the initial network,"):format(number) or ""
end

---Proves, if the relaxation can, that the problem has no plan.
---@param context systole.explain.Context
---@return systole.explain.Reason?
function diagnose.problem(context)
  local fields = context.subject.fields
  local network = not fields.classical and fields.network
  local inquiry = inquire(context, context.seconds, network, fields.goal)
  local number = inquiry and inquiry.relaxation.root.reached - 1
  return inquiry and topmost(inquiry, diagnose.place(fields.network, number))
end

---Why a task fails from one state on, if the relaxation shows that it does.
---@param context systole.explain.Context
---@param seconds number
---@param history systole.explain.History
---@param call systole.Call
---@param types systole.explain.Types of its open variables
---@return systole.explain.Reason?
function diagnose.task(context, seconds, history, call, types)
  local network = { parameters = {}, precondition = {}, steps = { call } }
  for i, name in ipairs(Subject.open(call, {})) do
    network.parameters[i] = { name = name, type = types[name] }
  end
  local is_empty = context.subject:find_empty(network.parameters)
  local inquiry = not is_empty and inquire(context, seconds, network, {}, history)
  return inquiry and topmost(inquiry, "") or nil
end

---@param context systole.explain.Context
---@param history systole.explain.History
---@return systole.explain.Inquiry inquiry about that one state
local function inquire_at(context, history)
  local world = World.new(context.subject, effort_for_reasons(context), history)
  return Inquiry.new(context.names, world)
end

---What is false for a call in one state, whatever may become true later.
---@param context systole.explain.Context
---@param history systole.explain.History
---@param call systole.Call
---@param text string the topmost reason
---@return systole.explain.Reason? reason nil if nothing is
function diagnose.start(context, history, call, text)
  local top = { text = text, about = { call.name } }
  local reasons = Effort.attempt(why_stuck.of_start, inquire_at(context, history), call, top)
  function top.why()
    return reasons
  end
  return reasons and reasons[1] and top
end

---Why part of the goal is false in one state.
---@param context systole.explain.Context
---@param history systole.explain.History
---@param goal systole.Condition
---@param kept? systole.Formula[] other parts of the goal, which are true there
---@return systole.explain.Reason? reason nil if it is true
function diagnose.goal(context, history, goal, kept)
  local subject = context.subject
  local inquiry = subject.fields.classical
      and inquire(context, context.seconds / 2, false, goal, history)
    or inquire_at(context, history)
  local need = { lead = "the goal needs", types = subject:types_of(goal), binding = {} }
  need.kept = kept
  return Effort.attempt(function()
    if not inquiry.world:may_hold(need.types, goal, {}) then
      return why_false.of(inquiry, goal, need)[1]
    end
  end)
end

return diagnose
