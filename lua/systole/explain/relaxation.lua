-- Progresses a task network in the delete relaxation: whatever has been true or false once may be
-- so again. A step is only started when those before it can be done, and an action only has effects
-- when it is called. So the fixpoint covers every state that real progression reaches, and a step
-- at which it stops can never be done.
--
-- Calls are tabled, as in the SLG resolution of logic programs: each is refined once, and all its
-- callers get its answers. An argument that is still open stands for any object.
local Subject = require "systole.explain.subject"
local Watchers = require "systole.explain.watchers"
local compile = require "systole.explain.routine"
local terms = require "systole.node.terms"

---A task or an action that is called somewhere.
---@class systole.explain.Call
---@field name string
---@field args systole.Term[] "?" is open, and "?_" is open and of no interest to the caller
---@field misfit? boolean an argument is not of its parameter's type
---@field answers systole.Term[][] the arguments with which it can be done
---@field attempts systole.explain.Attempt[] one for each method
---@field package known table<string, true>
---@field package callers fun(answer: systole.Term[])[]

---How far one method, or the network, gets.
---@class systole.explain.Attempt
---@field routine systole.explain.Routine
---@field call? systole.explain.Call that it refines
---@field reached integer the position of the last step that it got to, or 0
---@field stops { binding: systole.explain.Binding, call: systole.explain.Call? }[] all arrivals there
---@field package known table<string, true>

---@class systole.explain.Relaxation
---@field world systole.explain.World
---@field root systole.explain.Attempt
---@field calls table<string, systole.explain.Call[]> by name, in the order in which they were made
---@field private binds boolean
---@field private tables table<string, systole.explain.Call>
---@field private routines table<systole.Method, systole.explain.Routine>
---@field private questions table<string, integer>
---@field private agenda function[]
---@field private watchers systole.explain.Watchers
local Relaxation = {}
Relaxation.__index = Relaxation

local OPEN, IGNORED = "?", "?_"
local STEP_COST, CALL_COST = 25, 60
local NONE = {}

---@param call systole.explain.Call
---@param answer systole.Term[]
function Relaxation:answer(call, answer)
  answer = self.binds and answer or call.args
  local key = table.concat(answer, " ")
  if not call.known[key] then
    call.known[key], call.answers[#call.answers + 1] = true, answer
    for _, resume in ipairs(call.callers) do
      resume(answer)
    end
  end
end

---@param call systole.explain.Call
---@param action systole.Action
function Relaxation:apply(call, action)
  local world, subject = self.world, self.world.subject
  local parameters, needs = require("systole.node").names(action.parameters), subject:needs(action)
  local _, is_needed = terms.variables(needs)
  local binding, wanted, is_settled = Subject.extended({}, parameters, call.args), {}, true
  for i, name in ipairs(parameters) do
    wanted[#wanted + 1] = call.args[i] == OPEN and is_needed[name] and self.binds and name or nil
    is_settled = is_settled and (binding[name] ~= nil or not is_needed[name])
  end
  for _, effect in ipairs(action.effects) do
    is_settled = is_settled and not effect.condition[1]
  end
  if subject:find_empty(action.parameters) then
    return
  end
  local key = action.name .. " " .. table.concat(wanted, " ")
  self.questions[key] = self.questions[key]
    or world:question(subject:types_of(action), needs, wanted)
  self.watchers:add(action, function()
    local rows = world:answers(self.questions[key], binding)
    for _, effect in ipairs(rows[1] and not world.lenient and action.effects or NONE) do
      if world:allow(action, effect, binding) then
        self.watchers:notify(effect)
      end
    end
    for _, row in ipairs(rows) do
      self:answer(call, Subject.values(parameters, Subject.extended(binding, wanted, row)))
    end
    return is_settled and rows[1] ~= nil
  end)
end

---@param routine systole.explain.Routine
---@param call? systole.explain.Call
---@return systole.explain.Attempt
function Relaxation:attempt(routine, call)
  self.world.effort:spend(STEP_COST)
  local attempt = { routine = routine, call = call, reached = 0, stops = {}, known = {} }
  local args, fixed = call and call.args or NONE, Subject.extended(routine.fixed)
  local binding = self.world.subject:match(routine.head, args, routine.types, fixed)
  if binding and not routine.empty then
    self:arrive(attempt, 1, binding)
  end
  return attempt
end

---@param call systole.explain.Call
function Relaxation:refine(call)
  for i, method in ipairs(self.world.subject.methods_of[call.name]) do
    self.routines[method] = self.routines[method] or compile(self.world, method, self.binds)
    call.attempts[i] = self:attempt(self.routines[method], call)
  end
end

---@param name string
---@param args systole.Term[]
---@return systole.explain.Call
function Relaxation:call(name, args)
  local subject, key = self.world.subject, name .. " " .. table.concat(args, " ")
  local call = self.tables[key]
  if call then
    return call
  end
  self.world.effort:spend(CALL_COST)
  call = { name = name, args = args, answers = {}, attempts = {}, known = {}, callers = {} }
  self.tables[key], self.calls[name] = call, self.calls[name] or {}
  table.insert(self.calls[name], call)
  for i, parameter in ipairs(subject.callees[name].parameters) do
    if not terms.is_variable(args[i]) and not subject:is_a(args[i], parameter.type) then
      call.misfit = true
      return call
    end
  end
  if subject.actions[name] then
    self:apply(call, subject.actions[name])
  else
    self:refine(call)
  end
  return call
end

---Makes the call of a step, in each way, and tells `resume` of all answers, now and later.
---@param step systole.explain.Step
---@param binding systole.explain.Binding
---@param resume fun(binding: systole.explain.Binding)
---@param stops? table gets the calls
function Relaxation:start(step, binding, resume, stops)
  local name, is_action = step.call.name, self.world.subject.actions[step.call.name]
  for _, row in ipairs(step.question and self.world:answers(step.question, binding) or { NONE }) do
    local chosen, args = row[1] and Subject.extended(binding, step.variables, row) or binding, {}
    for i, term in ipairs(step.call.args) do
      args[i] = chosen[term] or not step.types[term] and term
        or is_action and not step.needed[term] and IGNORED or OPEN
    end
    local call = self:call(name, args)
    local function on_answer(answer)
      self.world.effort:spend(STEP_COST)
      resume(self.binds and Subject.extended(chosen, step.call.args, answer) or chosen)
    end
    table.insert(stops or {}, { binding = chosen, call = call })
    table.insert(call.callers, on_answer)
    for i = 1, #call.answers do
      on_answer(call.answers[i])
    end
  end
end

---In a partial order a step may need the effects of one that is listed after it. So each is also
---started, for its effects alone, as soon as its predecessors can be done.
---@param steps systole.explain.Step[]
---@param binding systole.explain.Binding
function Relaxation:start_unordered(steps, binding)
  local finished = {}
  local function release(position)
    local step, is_done = steps[position], false
    finished[position] = (finished[position] or -1) + 1
    if step.call and finished[position] == step.predecessors then
      table.insert(self.agenda, function()
        self:start(step, binding, function()
          for _, successor in ipairs(is_done and NONE or step.successors) do
            release(successor)
          end
          is_done = true
        end)
      end)
    end
  end
  for position in ipairs(steps) do
    release(position)
  end
end

---@param attempt systole.explain.Attempt
---@param position integer
---@param binding systole.explain.Binding
function Relaxation:take_step(attempt, position, binding)
  local routine = attempt.routine
  local step = routine.steps[position]
  if position > attempt.reached then
    attempt.reached, attempt.stops = position, {}
  end
  local stops = position == attempt.reached and attempt.stops or {}
  if not step then
    return attempt.call and self:answer(attempt.call, Subject.values(routine.head, binding))
  elseif position == 2 and routine.owner.ordering then
    self:start_unordered(routine.steps, binding)
  end
  if step.call then
    return self:start(step, binding, function(after)
      self:arrive(attempt, position + 1, after)
    end, stops)
  end
  local is_settled = true
  for _, variable in ipairs(step.variables) do
    is_settled = is_settled and binding[variable] ~= nil
  end
  stops[#stops + 1] = { binding = binding }
  self.watchers:add(step.condition, function()
    local rows = self.world:answers(step.question, binding)
    for _, row in ipairs(rows) do
      self:arrive(attempt, position + 1, Subject.extended(binding, step.variables, row))
    end
    return is_settled and rows[1] ~= nil
  end)
end

---@param attempt systole.explain.Attempt
---@param position integer
---@param binding systole.explain.Binding
function Relaxation:arrive(attempt, position, binding)
  local step = attempt.routine.steps[position]
  local live = step and step.live or attempt.routine.head
  self.world.effort:spend(STEP_COST + #live)
  local key = position .. " " .. table.concat(Subject.values(live, binding), " ")
  if not attempt.known[key] then
    attempt.known[key] = true
    table.insert(self.agenda, function()
      self:take_step(attempt, position, binding)
    end)
  end
end

---Runs to the fixpoint, or until the network and the goal are done.
---@param world systole.explain.World is widened
---@param network systole.Network|false false if any action may be taken at any time
---@param goal systole.Condition
---@param binds boolean false is coarser and quicker: a variable that its task does not bind stays open
---@return systole.explain.Relaxation|false relaxation false if nothing stops them
return function(world, network, goal, binds)
  local self = setmetatable({ world = world, binds = binds, calls = {}, tables = {} }, Relaxation)
  self.routines, self.questions, self.agenda = {}, {}, {}
  self.watchers = Watchers.new(world.subject)
  for _, action in ipairs(network and NONE or world.subject.fields.actions) do
    local args = {}
    for i in ipairs(action.parameters) do
      args[i] = IGNORED
    end
    self:call(action.name, args)
  end
  network = network or { parameters = {}, precondition = {}, steps = {} }
  self.root = self:attempt(compile(world, network, binds, goal))
  while self.root.reached <= #self.root.routine.steps do
    if self.agenda[1] then
      table.remove(self.agenda)()
    elseif not self.watchers:rerun() then
      return self
    end
  end
  return false
end
