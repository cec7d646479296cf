-- Splits a method before a step that is the first to use some variable. A search that binds all of
-- a method's variables at once then no longer repeats the earlier steps for each value of it.
local systole = require "systole"
local node = systole.node

---For each variable, the position of the step before which it must be bound; 0 is the very start.
---A rigid formula of the precondition can wait, but its variables must wait together.
---@param method systole.Method|systole.Network
---@param ctx systole.Context
---@return table<string, integer> none for those of the head, which the caller binds
local function deadlines(method, ctx)
  local _, in_head = node.variables(method.task or {})
  local deadline, linked = {}, {}
  local function need(name, position)
    if not in_head[name] and not deadline[name] then
      deadline[name] = position
      for _, other in ipairs(linked[name] or {}) do
        need(other, position)
      end
    end
  end
  for _, formula in ipairs(method.precondition) do
    local names = node.variables(formula)
    for _, name in ipairs(names) do
      linked[name] = node.extend(linked[name] or {}, names)
    end
  end
  for _, formula in ipairs(method.precondition) do
    for _, name in ipairs(ctx:is_rigid(formula) and {} or node.variables(formula)) do
      need(name, 0)
    end
  end
  local is_late = false -- before the first call, there is nothing to repeat
  for position, step in ipairs(method.steps) do
    for _, name in ipairs((node.variables(step))) do
      need(name, is_late and position or 0)
    end
    is_late = is_late or step.kind == "call"
  end
  return deadline
end

---Sorts a list by deadline.
---@generic T
---@param list T[]
---@param deadline_of fun(item: T): integer?
---@return table<integer, T[]>
local function group(list, deadline_of)
  local groups = { [0] = {} }
  for _, item in ipairs(list) do
    local position = deadline_of(item) or 0
    groups[position] = groups[position] or {}
    table.insert(groups[position], item)
  end
  return groups
end

---@param method systole.Method|systole.Network
---@param ctx systole.Context
local function split(method, ctx)
  local deadline = deadlines(method, ctx)
  local parameters = group(method.parameters, function(parameter)
    return deadline[parameter.name]
  end)
  local formulas = group(method.precondition, function(formula)
    for _, name in ipairs((node.variables(formula))) do
      if deadline[name] then
        return deadline[name]
      end
    end
  end)
  for position = #method.steps, 1, -1 do
    if parameters[position] then
      local tail = { parameters = parameters[position], precondition = formulas[position] }
      tail.steps = table.move(method.steps, position, #method.steps, 1, {})
      local call = ctx:outline((method.name or "network") .. "-rest", method, tail)
      table.move({ call }, 1, #tail.steps, position, method.steps)
      ctx:count "splits"
    end
  end
  method.parameters, method.precondition = parameters[0], formulas[0]
end

return systole.pass "warp" {
  description = "split methods, so that each variable is bound just before its first use",
  supports = { "conditional-costs", "undefined-costs" },
  run = function(_, ctx)
    for _, method in ipairs(ctx:networks()) do
      if not method.ordering and #method.parameters <= systole.max_arity then
        split(method, ctx)
      end
    end
  end,
}
