-- Runs the Lua code of a search: its hooks, or its `run` in a coroutine that yields between slices.
local blame = require "systole.pass.blame"
local errors = require "systole.errors"

---@class (private) systole.UserSearch
---@field run systole.SearchRun
---@field definition systole.SearchDefinition
---@field subject string
---@field thread? thread
---@field last_goal? systole.SearchNode
---@field plans_given table<string, true> as text, up to that of the last goal
local User = {}
User.__index = User

local HOOKS = { "heuristic", "prune", "order", "observe" }

---@param name string
---@param own function
---@param given function
---@return function
local function combine(name, own, given)
  return function(...)
    return own(...) and name == "prune" or given(...)
  end
end

---Adds the definition's hooks to those that were given as options.
---@param hooks table<string, any>
function User:add_hooks(hooks)
  local definition = self.definition
  if definition.run and (hooks.order or hooks.prune or hooks.heuristic) then
    errors.raise("usage", "a search that has `run` takes no hook but `observe`")
  elseif definition.heuristic and hooks.heuristic or definition.order and hooks.order then
    errors.raise("usage", "the search has a heuristic or an order of its own")
  end
  for _, name in ipairs(HOOKS) do
    local own = definition[name]
    if type(own) == "function" and not (definition.run and name == "heuristic") then
      hooks[name] = hooks[name] and combine(name, own, hooks[name]) or own
    end
  end
  hooks.context = self.run.ctx
end

---Calls `action(...)`, and gives an error the file and line of the search.
---@param action function
---@param ... any
---@return any
function User:protect(action, ...)
  local definition, code = self.definition, nil
  for _, name in ipairs { "run", "heuristic", "prune", "order", "observe", "start" } do
    code = code or type(definition[name]) == "function" and definition[name]
  end
  if code then
    return blame.protect(self.subject, code, action, ...)
  end
  return action(...)
end

---A `run` that keeps nodes from call to call may return one that the space has since lost.
---@param goal systole.SearchNode
---@return boolean
function User:is_stale(goal)
  if self.run.options.optimize then
    return goal.cost >= self.run.space.bound
  elseif not self.last_goal then
    return false
  end
  self.plans_given[tostring(self.last_goal:plan())] = true
  return self.plans_given[tostring(goal:plan())] ~= nil
end

---@param found any what `run` returned
---@return userdata? plan
---@return number|string cost or outcome
function User:take_result(found)
  if not found then
    return nil, "cut off"
  elseif getmetatable(found) ~= "systole.SearchNode" or not found:is_goal() then
    errors.raise("usage", "`run` must return a node that is a goal, or nothing")
  elseif debug.getuservalue(found, 1) ~= self.run.search then
    errors.raise("usage", "`run` must return a node of the space that it was given")
  elseif self:is_stale(found) then
    return nil, "cut off"
  end
  self.last_goal = found
  local data, cost = found:_plan()
  return data, cost or "broken marks"
end

function User:check_idle()
  if self.thread and coroutine.status(self.thread) ~= "suspended" then
    errors.raise("usage", "`run` cannot resume or close its own search")
  end
end

---As `next` of the core's search.
---@param work integer
---@return userdata? plan
---@return number|string cost or outcome
---@return boolean? is_ordered
function User:next(work)
  local run = self.run
  if not self.definition.run then
    return table.unpack(self:protect(function()
      return { run.search:next(work) }
    end), 1, 3)
  end
  self:check_idle()
  self.thread = self.thread or coroutine.create(function()
    return self:protect(function()
      return { self:take_result(self.definition.run(run.space, run.ctx)) }
    end)
  end)
  run.search:pause_after(work, self.thread)
  local ok, result = coroutine.resume(self.thread)
  if coroutine.status(self.thread) ~= "dead" then
    return nil, "paused"
  end
  self.thread = nil
  if ok then
    return result[1], result[2]
  elseif errors.is_memory(result) then
    return nil, "memory"
  elseif run.stopped_by and errors.is(result) and result.kind == "limit" then
    return nil, "stopped"
  end
  run:close()
  error(result, 0)
end

---Ends a `run` that is under way.
function User:close()
  self:check_idle()
  if self.thread then
    coroutine.close(self.thread)
  end
  self.thread = nil
end

---@param run systole.SearchRun
---@return systole.UserSearch
return function(run)
  local subject = ("search '%s' failed"):format(run.choice.name)
  local user = { run = run, definition = run.choice.definition, subject = subject }
  user.plans_given = {}
  return setmetatable(user, User)
end
