-- Sorts each task's methods by the least cost of any refinement, preconditions aside, so that a
-- depth-first search tries the cheapest first. Ties keep their written order.
local systole = require "systole"

---A function counts as the least of its given values, and a conditional summand as nothing.
---@param model systole.Model
---@return table<string, number> by action
local function action_costs(model)
  local least, costs = {}, {}
  for _, value in ipairs(model.values) do
    least[value.name] = math.min(value.value, least[value.name] or math.huge)
  end
  for _, action in ipairs(model.actions) do
    local cost = 0.0
    for _, summand in ipairs(model.has_costs and action.cost or {}) do
      cost = cost + (not summand.condition and (summand.value or least[summand.name]) or 0)
    end
    for _, mark in ipairs(model.has_costs and {} or action.marks) do
      cost = cost + (mark.method and 0 or 1)
    end
    costs[action.name] = cost
  end
  return costs
end

---Whenever a task gets cheaper, the methods that call it are weighed again.
---@param model systole.Model
---@return table<systole.Method, number> infinite without a finite refinement
local function method_costs(model)
  local cost_of, callers, costs, queue = action_costs(model), {}, {}, {}
  for _, task in ipairs(model.tasks) do
    cost_of[task.name], callers[task.name] = math.huge, {}
  end
  for i, method in ipairs(model.methods) do
    queue[i] = method
    for _, step in ipairs(method.steps) do
      table.insert(callers[step.name] or {}, method)
    end
  end
  for _, method in ipairs(queue) do
    local cost = 0.0
    for _, step in ipairs(method.steps) do
      cost = cost + (cost_of[step.name] or 0)
    end
    costs[method] = cost
    if cost < cost_of[method.task.name] then
      cost_of[method.task.name] = cost
      systole.node.extend(queue, callers[method.task.name])
    end
  end
  return costs
end

return systole.pass "reorder" {
  description = "try the methods with the cheapest possible refinement first",
  supports = { "conditional-costs", "undefined-costs" },
  run = function(model, ctx)
    local costs, place = method_costs(model), {}
    for i, method in ipairs(model.methods) do
      place[method] = i
    end
    for _, methods in pairs(ctx.methods_of) do
      local sorted = systole.node.extend({}, methods)
      table.sort(sorted, function(a, b)
        return costs[a] < costs[b] or (costs[a] == costs[b] and place[a] < place[b])
      end)
      for i, method in ipairs(sorted) do
        model.methods[place[methods[i]]] = method
        ctx:count("moved", method == methods[i] and 0 or 1)
      end
    end
  end,
}
