-- Reruns plain depth-first search for a moment, and explains the place where it gets furthest.
local Effort = require "systole.explain.effort"
local Subject = require "systole.explain.subject"
local World = require "systole.explain.world"
local diagnose = require "systole.explain.diagnose"
local index = require "systole.index"
local planner = require "systole.planner"
local prepare = require "systole.planner.prepare"

local EVENTS_PER_SECOND = 50000
local WORK_PER_EVENT = 300 -- of search; it bounds a search that hardly has events
local PATIENCE = 50 -- times as many events, if a first dead end is sure to come
local MOST_SUSPECTS = 6

---A place on the path of search.
---@class systole.explain.Visit
---@field number integer of its event
---@field length integer actions so far
---@field depth integer decompositions so far
---@field call? systole.Call none at a check or the goal
---@field method? string whose step that is
---@field task? systole.Call which that method refines
---@field failed? boolean
---@field task_before? systole.explain.Visit the latest call of a task on the path
---@field action_before? systole.explain.Visit the same for an action
---@field changes? systole.explain.History of its state, in no order of time

---Shows the first `count` events of a search to `visit`. A task's call is an event too.
---@param model systole.Model
---@param count number
---@param limit number the events whose share of work it may take
---@param visit fun(node: systole.SearchNode, event: string, number: integer): true? to see no more
---@return systole.Outcome? outcome nil if it finds a plan
local function watch(model, count, limit, visit)
  local events = 0
  local function observe(node, event)
    events = events + 1
    if events <= count and visit(node, event or "call", events) then
      count = events
    end
  end
  local _, _, outcome = planner.plan(model, {
    search = "tfd{domain_filtering=false,fixed_orders=false}",
    verify = false,
    hooks = { observe = observe, prune = observe },
    progress = function(stats)
      return events < count and stats.work < limit * WORK_PER_EVENT
    end,
  })
  return outcome
end

---@param visit systole.explain.Visit
---@param best? systole.explain.Visit
---@return boolean
local function is_further(visit, best)
  if not best or visit.length ~= best.length then
    return not best or visit.length > best.length
  elseif visit.failed ~= best.failed then
    return visit.failed
  end
  return visit.depth > best.depth
end

---@param model systole.Model
---@param limit number
---@return systole.explain.Visit? furthest nil if search finds a plan
---@return systole.explain.Visit[] ends that place, unless search was only stopped there, and the furthest failure
local function find_furthest(model, limit)
  local tasks, actions = {}, {} -- the path, by depth and by length
  local furthest, failure
  local outcome = watch(model, limit, limit, function(node, event, number)
    if event == "decompose" then
      return
    end
    local length, depth = node.length, node.depth
    local visit = { number = number, length = length, depth = depth, call = node.call }
    visit.method, visit.failed = node.method, event == "fail"
    visit.task_before, visit.action_before = tasks[depth - 1], actions[length]
    if event == "apply" then
      actions[length + 1] = visit
      return
    elseif event == "call" then
      tasks[depth] = visit
    end
    if is_further(visit, furthest) then
      furthest, visit.task = visit, node.task
    end
    if visit.failed and is_further(visit, failure) then
      failure, visit.task = visit, node.task
    end
  end)
  if not outcome then
    return nil, {}
  elseif outcome == "interrupt" or failure == furthest then
    return furthest, { failure }
  end
  return furthest, { furthest, failure }
end

---The latest call of each task on the path, the outermost first. One of them may have been hopeless
---from its start, which says more than the place where that came to light.
---@param subject systole.explain.Subject
---@param furthest? systole.explain.Visit
---@return systole.explain.Visit[]
local function suspects_of(subject, furthest)
  local suspects, seen, visit = {}, {}, furthest
  while visit and #suspects < MOST_SUSPECTS do
    local name = visit.call and visit.call.name
    if subject.methods_of[name] and not seen[name] then
      table.insert(suspects, 1, visit)
      seen[name] = true
    end
    visit = visit.task_before
  end
  return suspects
end

---@param subject systole.explain.Subject
---@param node systole.SearchNode
---@return systole.explain.History changes from the initial state, in no order of time
local function changes_at(subject, node)
  local changes, initial = {}, subject.fields.facts
  for _, predicate in ipairs(subject.fields.predicates) do
    local name = predicate.name
    if subject:is_fluent(name) then
      for _, args in initial:each(name) do
        changes[#changes + 1] = not node:holds(name, args)
          and { predicate = name, args = args, positive = false } or nil
      end
      for _, args in ipairs(node:facts(name)) do
        changes[#changes + 1] = not initial:has(name, args)
          and { predicate = name, args = args, positive = true } or nil
      end
    end
  end
  return changes
end

---@param subject systole.explain.Subject
---@param model systole.Model
---@param limit number
---@return systole.explain.Visit?
local function first_failure(subject, model, limit)
  local visit
  watch(model, limit, limit, function(node, event)
    if event == "fail" then
      visit = { length = node.length, call = node.call, method = node.method, task = node.task }
      visit.failed, visit.changes = true, changes_at(subject, node)
      return true
    end
  end)
  return visit
end

---Search reuses the results of a call without repeating its actions, so the path that the events
---show may have gaps. It is only believed if it leads to the state that search was in.
---@param context systole.explain.Context
---@param start systole.explain.History
---@param visit systole.explain.Visit
---@return systole.explain.History
local function history_at(context, start, visit)
  local subject, changes = context.subject, visit.changes
  local calls, differs, count = {}, {}, 0
  for length = visit.length, 1, -1 do
    visit = visit.action_before
    if not visit then
      return changes
    end
    calls[length] = visit.call
  end
  local effort = Effort.new(context.seconds / MOST_SUSPECTS)
  local history = Effort.attempt(World.replay, subject, effort, start, calls)
  for _, change in ipairs(changes) do
    differs[World.key(change)] = true
  end
  for _, change in ipairs(history or {}) do
    local is_new = subject.fields.facts:has(change.predicate, change.args) ~= change.positive
    if is_new ~= (differs[World.key(change)] or false) then
      return changes
    end
    count = count + (is_new and 1 or 0)
  end
  return history and count == #changes and history or changes
end

---@param subject systole.explain.Subject
---@param visit systole.explain.Visit
---@return systole.explain.Types types of the open variables of its call
local function types_at(subject, visit)
  local method, types = index.by_name(subject.fields.methods)[visit.method], {}
  local declared = subject:types_of(method or subject.fields.network)
  for i, parameter in ipairs(subject.callees[visit.call.name].parameters) do
    types[visit.call.args[i]] = declared[visit.call.args[i]] or parameter.type
  end
  return types
end

---What is false at the very place of a visit.
---@param context systole.explain.Context
---@param visit systole.explain.Visit
---@param history systole.explain.History
---@return systole.explain.Reason?
local function reason_at(context, visit, history)
  local names, fields = context.names, context.subject.fields
  if not visit.call then
    return not visit.method and diagnose.goal(context, history, fields.goal) or nil
  end
  local method = index.by_name(fields.methods)[visit.method]
  local text = names:call(visit.call.name, visit.call.args)
    .. (visit.failed and " fails" or " gets no further")
  if method then
    local task = names:call(visit.task.name, visit.task.args)
    text = ("%s in method %s of %s"):format(text, names:method(method), task)
  end
  return diagnose.start(context, history, visit.call, text)
end

---@param context systole.explain.Context
---@param model systole.Model part of the problem, perhaps from a later state
---@param start systole.explain.History of that state
---@param is_unsolvable boolean whether that is proven
---@return systole.explain.Reason?
---@return integer? length the actions before the state in which that reason holds
return function(context, model, start, is_unsolvable)
  local subject, guarded = context.subject, prepare.run(model, { passes = "dejavu" })
  local limit = context.seconds * EVENTS_PER_SECOND
  local furthest, ends = find_furthest(guarded, limit)
  local suspects, wanted, last = suspects_of(subject, furthest), {}, 0
  for _, visit in ipairs(Subject.conjoin(suspects, ends)) do
    wanted[visit.number], last = visit, math.max(last, visit.number)
  end
  -- Reading a state is dear, so it is done in a second run of the same search.
  watch(guarded, last, limit, function(node, _, number)
    if wanted[number] then
      wanted[number].changes = changes_at(subject, node)
    end
  end)
  for _, visit in ipairs(suspects) do
    local call = { kind = "call", name = visit.call.name, args = visit.call.args }
    local seconds, history = context.seconds / MOST_SUSPECTS, history_at(context, start, visit)
    local reason = diagnose.task(context, seconds, history, call, types_at(subject, visit))
    if reason then
      return reason, visit.length
    end
  end
  if furthest and is_unsolvable and not ends[1] then
    ends[1] = first_failure(subject, guarded, PATIENCE * limit)
  end
  for _, visit in ipairs(ends) do
    local reason = reason_at(context, visit, history_at(context, start, visit))
    if reason then
      return reason, visit.length
    end
  end
end
