-- Monte Carlo tree search with UCB1 (Kocsis and Szepesvari 2006). Each round walks down the tree,
-- adds a node, takes random steps from it, and rewards the way by how few steps were then left.
local systole = require "systole"

---@param tree table
---@param exploration number
---@return table? child the most promising of those that may still lead to a plan
local function select_child(tree, exploration)
  local best, best_score = nil, -math.huge
  for _, child in ipairs(tree.children) do
    local bonus = exploration * math.sqrt(math.log(tree.visits) / child.visits)
    local score = child.reward / child.visits + bonus
    if not child.is_exhausted and score > best_score then
      best, best_score = child, score
    end
  end
  return best
end

---@param node systole.SearchNode
---@param ctx systole.SearchContext
---@return systole.SearchNode last
local function roll_out(node, ctx)
  for _ = 1, ctx.options.rollout do
    local chosen, count = nil, 0
    for child in node:successors() do
      count = count + 1
      chosen = ctx:random(count) == 1 and child or chosen
    end
    if not chosen then
      break
    end
    node = chosen
  end
  return node
end

return systole.search "mcts" {
  description = "Monte Carlo tree search",
  options = {
    exploration = { default = 0.5, min = 0, description = "the weight of UCB1's bonus" },
    rollout = { default = 50, min = 0, description = "random steps from each new node" },
  },
  counters = { rollouts = "random walks" },

  run = function(space, ctx)
    local function new_tree(node)
      return { node = node, untried = node:successors(), children = {}, visits = 0, reward = 0 }
    end
    local root, seen = new_tree(space:root()), {}
    local scale = 1 + math.min(root.node:estimate "least_steps", 1e9)
    while not (root.is_exhausted or root.node:is_goal()) do
      local way, tree, fresh = { root }, root, root.untried()
      while not fresh and not tree.is_exhausted do
        local child = select_child(tree, ctx.options.exploration)
        tree.is_exhausted = not child
        tree = child or tree
        way[#way + 1], fresh = child, child and child.untried()
      end
      if fresh and not seen[fresh.key] then
        seen[fresh.key] = true
        ctx:count "rollouts"
        local last = roll_out(fresh, ctx)
        if last:is_goal() then
          return last
        end
        way[#way + 1] = new_tree(fresh)
        table.insert(tree.children, way[#way])
        local reward = scale / (scale + last:estimate "least_steps" + last:estimate "goal_count")
        for _, visited in ipairs(way) do
          visited.visits, visited.reward = visited.visits + 1, visited.reward + reward
        end
      end
    end
    return root.node:is_goal() and root.node or nil
  end,
}
