-- Makes a plan of the core from a tree of tables. It does not recurse, as a tree may be a million
-- levels deep.
local core = require "systole.core"
local errors = require "systole.errors"

---@param roots systole.PlanNode[]
---@return systole.PlanNode[] nodes in postfix order, backwards
---@return table<systole.PlanNode, integer> depths
local function list_nodes(roots)
  local nodes, depths, pending, pending_depths = {}, {}, {}, {}
  local function push(children, depth)
    for i = 1, #children do
      pending[#pending + 1], pending_depths[#pending + 1] = children[i], depth
    end
  end
  push(roots, 1)
  while pending[1] do
    local node, depth = table.remove(pending), table.remove(pending_depths)
    if type(node) ~= "table" or type(node.name) ~= "string" or depths[node] then
      errors.raise("usage", "each node of a tree must be a table of its own, with a name")
    end
    nodes[#nodes + 1], depths[node] = node, depth
    push(node.children or {}, depth + 1)
  end
  return nodes, depths
end

---Gives each leaf the turn of the action with its id. Of the new leaves between two such, those up
---to where the tree parts the two go with the left one, and the rest with the right one.
---@param nodes systole.PlanNode[] in postfix order, backwards
---@param depths table<systole.PlanNode, integer>
---@param actions systole.PlanNode[] in the order of execution
---@return integer[] turns by leaf, from the left
local function find_turns(nodes, depths, actions)
  local turn_of, turns = {}, {}
  for turn, action in ipairs(actions) do
    turn_of[action.id] = turn
  end
  local parting, parting_depth = 0, 0 -- the last leaf before the parting, and the depth there
  for i = #nodes, 1, -1 do
    local node = nodes[i]
    if not node.method then
      local turn = turn_of[node.id]
      turns[#turns + 1] = turn or turns[#turns] or 0
      if turn then
        for leaf = parting + 1, #turns do
          turns[leaf] = turn
        end
        parting_depth = math.maxinteger
      end
    end
    if depths[node] <= parting_depth then
      parting, parting_depth = #turns, depths[node]
    end
  end
  return turns
end

---@param turns integer[] by leaf
---@return integer[] leaves
local function sort_leaves(turns)
  local leaves = {}
  for leaf in ipairs(turns) do
    leaves[leaf] = leaf
  end
  table.sort(leaves, function(a, b)
    return turns[a] < turns[b] or turns[a] == turns[b] and a < b
  end)
  return leaves
end

---@param roots systole.PlanNode[]
---@param actions? systole.PlanNode[] whose order the leaves with their ids keep
---@return userdata
return function(roots, actions)
  local nodes, depths = list_nodes(roots)
  local order = actions and sort_leaves(find_turns(nodes, depths, actions))
  return core.build_plan(function()
    local node = table.remove(nodes)
    if node then
      return node.name, node.method, #(node.children or {}), table.unpack(node.args or {})
    end
  end, order)
end
