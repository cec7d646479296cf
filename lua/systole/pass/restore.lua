-- Runs the passes' `restore` hooks over a plan's tree.
local blame = require "systole.pass.blame"
local runner = require "systole.pass.runner"

local restore = {}

---Without recursion, as a tree may be a million levels deep.
---@param root systole.PlanNode
---@return systole.PlanNode[] parents each after all those below it
local function inner_nodes(root)
  local downward, upward = { root }, {}
  for _, parent in ipairs(downward) do
    for _, child in ipairs(parent.children) do
      downward[#downward + 1] = child.children and child or nil
    end
  end
  for i = #downward, 1, -1 do
    upward[#upward + 1] = downward[i]
  end
  return upward
end

---@param plan systole.Plan
---@param callback function
---@param ctx systole.Context
---@return systole.Plan
local function apply(plan, callback, ctx)
  local root = { name = "root", args = {}, children = plan:tree() }
  local top = { children = { root } }
  for _, parent in ipairs(inner_nodes(top)) do
    local children = {}
    for _, child in ipairs(parent.children) do
      local nodes = runner.replacement(callback(child, ctx), "restore") or { child }
      for _, node in ipairs(child.children and {} or nodes) do
        node.id = node.id or child.id -- so it takes the action's turn where tasks interleave
      end
      table.move(nodes, 1, #nodes, #children + 1, children)
    end
    parent.children = children
  end
  if #top.children ~= 1 or not top.children[1].children then
    error("the root of a plan must stay one node with children", 0)
  end
  return plan:with_tree(top.children[1].children)
end

---@param pass systole.Pass
---@param ctx systole.Context that of the pass's run
---@return fun(plan: systole.Plan): systole.Plan
function restore.hook(pass, ctx)
  local callback = assert(pass.definition.restore)
  return function(plan)
    return blame.call(pass, callback, apply, plan, callback, ctx)
  end
end

return restore
