-- Beam search: breadth-first, but only the best few nodes of each layer go on. If that loses all
-- plans, it starts again with a beam twice as wide.
local systole = require "systole"

---@param space systole.Space
---@param width integer
---@param ctx systole.SearchContext
---@return systole.SearchNode? goal
---@return boolean? has_dropped a node for want of room
local function search(space, width, ctx)
  local layer, seen, has_dropped = { space:root() }, {}, false
  while layer[1] do
    local candidates = systole.queue()
    for _, node in ipairs(layer) do
      if node:is_goal() then
        return node
      end
      for child in node:successors() do
        if not seen[child.key] and not child:is_dead_end() then
          seen[child.key] = true
          candidates:push(child, space:estimate(child), child.cost)
        end
      end
    end
    ctx:count "layers"
    has_dropped = has_dropped or #candidates > width
    layer = {}
    for place = 1, math.min(width, #candidates) do
      layer[place] = candidates:pop()
    end
  end
  return nil, has_dropped
end

return systole.search "beam" {
  description = "beam search that widens when it fails",
  options = {
    width = { default = 16, min = 1, description = "nodes kept of each layer, at first" },
    heuristic = { default = "relaxed_plan", description = "a built-in heuristic" },
  },
  counters = { layers = "layers expanded", widenings = "times that the beam doubled" },

  heuristic = function(node, ctx)
    return node:estimate(ctx.options.heuristic)
  end,

  run = function(space, ctx)
    local width = ctx.options.width
    local goal, has_dropped = search(space, width, ctx)
    while has_dropped do
      ctx:count "widenings"
      width = 2 * width
      goal, has_dropped = search(space, width, ctx)
    end
    return goal
  end,
}
