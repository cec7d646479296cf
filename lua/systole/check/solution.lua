-- One solution of the reference solver, as a plan.

local forest = require "systole.check.forest"

local solution = {}

-- A tree is a list of marks and trees. Its marks from left to right are the plan's tree in postfix
-- order. Each of `open` is the tree, still empty, of one item of the remaining network.
local function rewrite(open, position, parts, place)
  local tree = table.remove(open, position)
  for i, part in ipairs(parts) do
    if part.text then
      tree[i] = place(part)
    else
      tree[i] = {}
      table.insert(open, position, tree[i])
      position = position + 1
    end
  end
end

---@param root systole.check.Node
---@return { mark: systole.check.Leaf }[] nodes in postfix order
---@return { mark: systole.check.Leaf }[] actions those of the nodes, in the order of execution
local function nodes_of(root)
  local top, actions = {}, {}
  local function place(mark)
    local node = { mark = mark }
    actions[#actions + 1] = not mark.method and node or nil
    return node
  end
  local open = { top }
  for _, leaf in ipairs((forest.leaves(root))) do
    top[#top + 1] = leaf.text and place(leaf)
    local step, position = leaf.network and leaf, 1
    while step do
      if step.parts then
        rewrite(open, position, step.parts, place)
      end
      step, position = step.inner, position + (step.at or 1) - 1
    end
  end
  local nodes, stack = {}, { top }
  while stack[1] do
    local tree = table.remove(stack)
    nodes[#nodes + 1] = tree.mark and tree
    for i = #tree, 1, -1 do
      stack[#stack + 1] = tree[i]
    end
  end
  return nodes, actions
end

---Adds the parts of a solution to `seen`. Solutions share most, so this is quick.
---@param root systole.check.Node
---@param seen table<table, true>
---@return boolean has_new_mark
function solution.visit(root, seen)
  local stack, has_new_mark = { root }, false
  while stack[1] do
    local node = table.remove(stack)
    if not seen[node] then
      seen[node], has_new_mark = true, has_new_mark or node.text ~= nil
      stack[#stack + 1] = node[1] or node.inner
      stack[#stack + 1] = node[2]
      for _, part in ipairs(node.parts or {}) do
        stack[#stack + 1] = part.text and part
      end
    end
  end
  return has_new_mark
end

---@param root systole.check.Node
---@return string actions one a line
function solution.actions(root)
  local lines = {}
  for i, leaf in ipairs((forest.leaves(root))) do
    lines[i] = leaf.actions or ""
  end
  return table.concat(lines)
end

---@param actions string one a line
---@return string words for a message
function solution.spelt(actions)
  return actions == "" and "the empty plan"
    or "the plan " .. actions:gsub("(.-)\n", "(%1) "):sub(1, -2)
end

---@param root systole.check.Node
---@return number sum of its action costs
function solution.cost(root)
  return (select(2, forest.leaves(root)))
end

---Whole numbers compare exactly, and others beyond the error of rounding.
---@param cost number
---@param other number
---@return boolean
function solution.is_dearer(cost, other)
  return cost > other + (cost % 1 == 0 and other % 1 == 0 and 0 or 1e-9 * other)
end

---@param root systole.check.Node
---@return string? text in the IPC format; nil if the marks form no tree
function solution.text(root)
  local nodes, actions = nodes_of(root)
  local lines, roots = { "==>" }, {}
  for id, node in ipairs(nodes) do
    node.id = id
  end
  for _, action in ipairs(actions) do
    lines[#lines + 1] = ("%d %s"):format(action.id, action.mark.text)
  end
  local root_line = #lines + 1
  lines[root_line] = ""
  for id, node in ipairs(nodes) do
    local mark = node.mark
    local first = #roots - mark.children + 1
    if first < 1 then
      return nil
    elseif mark.method then
      local children = table.concat(roots, " ", first)
      lines[#lines + 1] = ("%d %s -> %s %s"):format(id, mark.text, mark.method, children)
    end
    table.move({}, 1, mark.children, first, roots)
    roots[first] = id
  end
  lines[root_line] = "root " .. table.concat(roots, " ")
  return table.concat(lines, "\n") .. "\n<==\n"
end

return solution
