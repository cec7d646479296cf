-- The reasons for which the hierarchy does not get to call a task or an action.
local Inquiry = require "systole.explain.inquiry"
local Subject = require "systole.explain.subject"
local why_false = require "systole.explain.why_false"
local why_stuck = require "systole.explain.why_stuck"

local why_uncalled = {}

local MOST_CALLS = 4
local NONE = {}

---The calls that the relaxation made and that fit `args`, with the binding that each gives.
---@param inquiry systole.explain.Inquiry
---@param name string
---@param args systole.Term[]
---@param need { types: systole.explain.Types, binding: systole.explain.Binding }
---@return { call: systole.explain.Call, binding: systole.explain.Binding }[] matches the first few
function why_uncalled.calls_like(inquiry, name, args, need)
  local matches = {}
  for _, call in ipairs(inquiry.relaxation.calls[name] or NONE) do
    inquiry.world.effort:spend(10)
    local binding = not call.misfit
      and inquiry.subject:match(args, call.args, need.types, Subject.extended(need.binding))
    matches[#matches + 1] = binding and { call = call, binding = binding } or nil
    if #matches == MOST_CALLS then
      break
    end
  end
  return matches
end

---Whether the methods of the tasks that the relaxation has called lead to an action.
---@param inquiry systole.explain.Inquiry
---@param name string
---@return boolean
function why_uncalled.is_under_way(inquiry, name)
  if not inquiry.under_way then
    local found, pending = {}, {}
    for called in pairs(inquiry.relaxation.calls) do
      found[called], pending[#pending + 1] = true, called
    end
    for _, task in ipairs(pending) do -- grows on the way
      for _, method in ipairs(inquiry.subject.methods_of[task] or NONE) do
        for _, step in ipairs(method.steps) do
          if step.kind == "call" and not found[step.name] then
            found[step.name], pending[#pending + 1] = true, step.name
          end
        end
      end
    end
    inquiry.under_way = found
  end
  return inquiry.under_way[name] or false
end

---Why a method that is tried does not get to one of its steps with the wanted arguments.
---@param inquiry systole.explain.Inquiry
---@param attempt systole.explain.Attempt
---@param position integer of that step in its routine
---@param need systole.explain.Need
---@return systole.explain.Reason[]
local function of_unreached(inquiry, attempt, position, need)
  local method = attempt.routine.owner
  if attempt.routine.empty then
    return { why_false.of_empty_type(inquiry, need, attempt.routine.empty) }
  elseif not inquiry.world:may_hold(need.types, method.precondition, need.binding) then
    return why_false.of(inquiry, method.precondition, need)
  elseif attempt.reached >= position or not attempt.stops[1] or not attempt.stops[1].call then
    return NONE
  end
  local calls = why_stuck.calls(inquiry, attempt, need.binding)
  local stop, reason = calls[1], { parent = need.parent, about = { method.name } }
  if not stop then
    return NONE
  end
  reason.text = ("method %s calls it, but %s needs %s"):format(
    inquiry.names:method(method), method.ordering and "also" or "first", stop.text)
  if Inquiry.is_within(need.parent, "call " .. stop.call.name, stop.call.args) then
    reason.kind = "order"
    return { reason } -- the order of the subtasks may be the fault
  end
  reason.text, reason.kind = reason.text .. why_stuck.verdict(inquiry, calls), "subtask"
  return { why_stuck.follow(inquiry, stop.call, reason) }
end

---@param inquiry systole.explain.Inquiry
---@param method systole.Method
---@param position integer of a step in its routine
---@param binding systole.explain.Binding with which that step is the wanted call
---@param parent systole.explain.Reason
---@return systole.explain.Reason[]
local function of_caller(inquiry, method, position, binding, parent)
  local names, task = inquiry.names, method.task
  local title = ("method %s calls it, but"):format(names:method(method))
  local need = { types = inquiry.subject:types_of(method), binding = binding }
  local matches, reasons = why_uncalled.calls_like(inquiry, task.name, task.args, need), {}
  if not matches[1] then
    local values = Subject.values(task.args, binding)
    local is_circular = Inquiry.is_within(parent, "uncalled " .. task.name, values)
    return { not is_circular and why_uncalled.of(inquiry, title, task.name, values, parent) or nil }
  end
  for _, match in ipairs(matches) do
    for _, attempt in ipairs(match.call.attempts) do
      if attempt.routine.owner == method then
        local tried = { lead = title .. " needs", owner = method.name, parent = parent }
        tried.types, tried.binding = need.types, match.binding
        reasons = Subject.conjoin(reasons, of_unreached(inquiry, attempt, position, tried))
      end
    end
  end
  for _, reason in ipairs(reasons) do
    reason.group = method
  end
  return reasons
end

---Visits the steps of a method or the network that could be a given call.
---@param subject systole.explain.Subject
---@param owner systole.Method|systole.Network
---@param name string
---@param values systole.Term[]
---@param visit fun(position: integer, binding: systole.explain.Binding) gets its place in the routine
local function each_step_like(subject, owner, name, values, visit)
  local position = 1
  for _, step in ipairs(owner.steps) do
    position = position + (step.kind == "mark" and 0 or 1)
    local binding = step.name == name
      and subject:match(step.args, values, subject:types_of(owner), subject:only_values(owner))
    if binding then
      visit(position, binding)
    end
  end
end

---@param inquiry systole.explain.Inquiry
---@param lead string
---@param name string of a task or an action that the relaxation never calls with these arguments
---@param values systole.Term[]
---@param parent systole.explain.Reason
---@return systole.explain.Reason
function why_uncalled.of(inquiry, lead, name, values, parent)
  local subject, root = inquiry.subject, inquiry.relaxation.root
  local callers, later = {}, nil
  for _, method in ipairs(subject.fields.methods) do
    inquiry.world.effort:spend(#method.steps + 1)
    each_step_like(subject, method, name, values, function(position, binding)
      callers[#callers + 1] = { method = method, position = position, binding = binding }
    end)
  end
  each_step_like(subject, subject.fields.network, name, values, function(position)
    later = later or (position > root.reached or not inquiry.is_proof) and position - 1
  end)
  local is_elsewhere = not inquiry.is_proof and not why_uncalled.is_under_way(inquiry, name)
  local is_last = root.routine.steps[root.reached].is_goal
  local format = not (callers[1] or later) and "%s no method calls %s"
    or is_elsewhere and "%s this task does not lead to %s"
    or not inquiry.is_proof and "%s nothing calls %s in time"
    or is_last and "%s no task may call %s"
    or "%s no task before it may call %s"
  local kind = (callers[1] or later) and "uncalled" or "unused"
  local reason = { parent = parent, about = { name }, kind = kind }
  reason.text = format:format(lead, inquiry.names:call(name, values))
  return is_elsewhere and reason or inquiry:follow(reason, "uncalled " .. name, values, function()
    local reasons = {}
    if later and inquiry.is_proof then
      local text = ("it is task %d of the initial network, whose turn never comes"):format(later)
      reasons[1] = { text = text, parent = reason, kind = "order" }
    end
    for _, caller in ipairs(Inquiry.first_ways(callers, reason)) do
      local found = of_caller(inquiry, caller.method, caller.position, caller.binding, reason)
      table.move(found, 1, #found, #reasons + 1, reasons)
    end
    return reasons
  end)
end

return why_uncalled
