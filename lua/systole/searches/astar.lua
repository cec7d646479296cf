-- A* (Hart, Nilsson and Raphael 1968), by default on the bound of the task decomposition graph.
-- With an admissible heuristic and the weight 1, its plan is a cheapest one.
local systole = require "systole"

return systole.search "astar" {
  description = "A* on the least cost of the remaining tasks",
  options = {
    heuristic = { default = "tdg", description = "a built-in heuristic" },
    weight = { default = 1.0, min = 0, description = "of the heuristic" },
  },
  counters = { expanded = "nodes taken from the queue", reopened = "nodes reached at less cost" },

  heuristic = function(node, ctx)
    return node:estimate(ctx.options.heuristic)
  end,

  run = function(space, ctx)
    local open, least_cost = systole.queue(), {}

    local function reach(node)
      local key, cost = node.key, node.cost
      if cost >= (least_cost[key] or math.huge) then
        return
      elseif least_cost[key] then
        ctx:count "reopened"
      end
      least_cost[key] = cost
      local estimate = space:estimate(node)
      if estimate < math.huge then
        open:push(node, cost + ctx.options.weight * estimate, estimate)
      end
    end

    reach(space:root())
    for node in open.pop, open do
      if node:is_goal() then
        return node
      elseif node.cost == least_cost[node.key] then
        ctx:count "expanded"
        for child in node:successors() do
          reach(child)
        end
      end
    end
  end,
}
