-- The reasons for which a task or an action cannot be done: what stops each of its methods.
local Inquiry = require "systole.explain.inquiry"
local Subject = require "systole.explain.subject"
local terms = require "systole.node.terms"
local why_false = require "systole.explain.why_false"

local why_stuck = {}

local MOST_INSTANCES = 12

---@param inquiry systole.explain.Inquiry
---@param call { name: string, args: systole.Term[] }
---@param position integer
---@return string
local function wrong_type(inquiry, call, position)
  local wanted = inquiry.subject.callees[call.name].parameters[position].type
  return ("%s is not of type %s"):format(call.args[position], inquiry.names:type(wanted))
end

---@param inquiry systole.explain.Inquiry
---@param method systole.Method
---@param values systole.Term[] of a call
---@param position integer at which its head does not take them
---@param parent? systole.explain.Reason
---@return systole.explain.Reason
local function of_head(inquiry, method, values, position, parent)
  local names, term = inquiry.names, method.task.args[position]
  local wanted = inquiry.subject:types_of(method)[term]
  local object, limit = values[position], names:call(method.task.name, method.task.args)
  if wanted and not inquiry.subject:is_a(object, wanted) then
    limit = ("%s of type %s, and %s is not"):format(names:term(term), names:type(wanted), object)
  end
  local text = ("method %s is only for %s"):format(names:method(method), limit)
  return { text = text, parent = parent, kind = "mismatch", about = { method.name } }
end

---@param inquiry systole.explain.Inquiry
---@param owner systole.Action|systole.Method
---@param binding systole.explain.Binding
---@param parent? systole.explain.Reason
---@return systole.explain.Reason[] reasons none if its precondition may hold
local function of_precondition(inquiry, owner, binding, parent)
  local subject, names = inquiry.subject, inquiry.names
  local title = owner.steps and "method " .. names:method(owner)
    or "action " .. names:callee(owner.name)
  local need = { lead = title .. " needs", owner = owner.name, binding = binding, parent = parent }
  local condition = owner.steps and owner.precondition or subject:needs(owner)
  local empty = subject:find_empty(owner.parameters)
  need.types, need.is_guard = subject:types_of(owner), owner.steps ~= nil
  if empty then
    return { why_false.of_empty_type(inquiry, need, empty) }
  end
  return inquiry.world:may_hold(need.types, condition, binding) and {}
    or why_false.of(inquiry, condition, need)
end

---The reasons for which a call cannot even begin in the world.
---@param inquiry systole.explain.Inquiry
---@param call { name: string, args: systole.Term[] }
---@param parent systole.explain.Reason
---@param otherwise? fun(position: integer): systole.explain.Reason[] those of a method that can begin
---@return systole.explain.Reason[]
function why_stuck.of_start(inquiry, call, parent, otherwise)
  local subject, reasons = inquiry.subject, {}
  local callee = subject.callees[call.name]
  local parameters = require("systole.node").names(callee.parameters)
  local binding, misfit = subject:match(parameters, call.args, subject:types_of(callee), {})
  if not binding then
    return { { text = wrong_type(inquiry, call, misfit), parent = parent, kind = "mismatch" } }
  elseif subject.actions[call.name] then
    return of_precondition(inquiry, callee, binding, parent)
  elseif not subject.methods_of[call.name][1] then
    return { { text = "the task has no method", parent = parent, about = { call.name } } }
  end
  for position, method in ipairs(Inquiry.first_ways(subject.methods_of[call.name], parent)) do
    binding, misfit = subject:match(method.task.args, call.args, subject:types_of(method),
      subject:only_values(method))
    local found = binding and of_precondition(inquiry, method, binding, parent)
      or { of_head(inquiry, method, call.args, misfit, parent) }
    reasons = Subject.conjoin(reasons, not found[1] and otherwise and otherwise(position) or found)
  end
  return reasons
end

---Makes `reason` the one that explains a call without answers.
---@param inquiry systole.explain.Inquiry
---@param call systole.explain.Call
---@param reason systole.explain.Reason
---@return systole.explain.Reason
function why_stuck.follow(inquiry, call, reason)
  reason.about = Subject.conjoin(reason.about or {}, { call.name })
  return inquiry:follow(reason, "call " .. call.name, call.args, function()
    return why_stuck.of_start(inquiry, call, reason, function(position)
      local attempt = call.attempts[position]
      local method = attempt.routine.owner --[[@as systole.Method]]
      local title = "method " .. inquiry.names:method(method)
      return why_stuck.of_attempt(inquiry, attempt, title, reason)
    end)
  end)
end

---Looks through the task that a reader makes up for a call whose name is a variable.
---@param inquiry systole.explain.Inquiry
---@param call systole.explain.Call
---@return systole.explain.Call
local function target_of(inquiry, call)
  for _, attempt in ipairs(inquiry.names:callee(call.name) and {} or call.attempts) do
    local stop = not terms.is_variable(call.args[1] or "?") and attempt.stops[1]
    if stop and stop.call then
      return stop.call
    end
  end
  return call
end

---The distinct calls at which an attempt stops.
---@param inquiry systole.explain.Inquiry
---@param attempt systole.explain.Attempt
---@param wanted? systole.explain.Binding only those that agree with it
---@return { call: systole.explain.Call, text: string }[]
function why_stuck.calls(inquiry, attempt, wanted)
  local step, calls, seen = attempt.routine.steps[attempt.reached], {}, {}
  for _, stop in ipairs(attempt.stops) do
    local agrees = true
    for _, term in ipairs(wanted and step.call.args or {}) do
      agrees = agrees and (not wanted[term] or (stop.binding[term] or wanted[term]) == wanted[term])
    end
    if agrees and not seen[stop.call] then
      local text = #calls < MOST_INSTANCES
        and inquiry.names:call(step.call.name, Subject.values(step.call.args, stop.binding))
      calls[#calls + 1] = { call = target_of(inquiry, stop.call), text = text }
      seen[stop.call] = true
    end
  end
  return calls
end

---@param inquiry systole.explain.Inquiry
---@param calls table[] at which an attempt stops
---@return string words to follow one of them
function why_stuck.verdict(inquiry, calls)
  local others = calls[3] and (", like the %d other choices"):format(#calls - 1)
    or calls[2] and ", like the other choice" or ""
  return ", which " .. inquiry.words.fails .. others
end

---@param inquiry systole.explain.Inquiry
---@param attempt systole.explain.Attempt that began, and did not end
---@param title string such as "method m"
---@param parent? systole.explain.Reason
---@return systole.explain.Reason[] reasons any of which is enough
function why_stuck.of_attempt(inquiry, attempt, title, parent)
  local step, owner = attempt.routine.steps[attempt.reached], attempt.routine.owner.name
  if step.condition then
    local lead = attempt.stops[2] and ", for one choice of its values, needs" or " needs"
    local need = { lead = title .. lead, owner = owner, types = step.types, parent = parent }
    need.binding = attempt.stops[1].binding
    return why_false.of(inquiry, step.condition, need)
  end
  local calls, reasons = {}, {}
  local all = why_stuck.calls(inquiry, attempt)
  for _, stop in ipairs(all) do
    local is_circular = Inquiry.is_within(parent, "call " .. stop.call.name, stop.call.args)
    calls[#calls + 1] = not is_circular and stop.text and stop or nil
  end
  if not calls[1] and #all <= MOST_INSTANCES then
    local text = ("%s needs %s again, which goes round in a circle"):format(title, all[1].text)
    return { { text = text, parent = parent, circular = true, kind = "recursion" } }
  end
  for i, stop in ipairs(calls[1] and calls or { all[1] }) do
    local text = title .. " needs " .. stop.text .. why_stuck.verdict(inquiry, all)
    local reason = { text = text, parent = parent, group = attempt, about = { owner } }
    reason.kind, reason.done = "subtask", attempt.reached - 2
    reasons[i] = why_stuck.follow(inquiry, stop.call, reason)
  end
  return reasons
end

return why_stuck
