-- The solutions that the reference solver found, packed as a grammar, and how to list them. There
-- may be infinitely many, so they are listed shortest first.

---A ground mark, the cost of an action, or a step of progression.
---@class systole.check.Leaf
---@field length integer how many actions a plan shows for it
---@field actions? string those, one a line
---@field text? string the task or action of a mark, with its arguments
---@field method? string
---@field children? integer
---@field cost? number

---A leaf, or alternatives that each concatenate two nodes: `{left, right, left, right, ...}`.
---Following the first alternatives never leads round a cycle.
---@alias systole.check.Node systole.check.Leaf|systole.check.Node[]

---Solutions by their actions, one a line. Each is a node whose first alternatives spell it.
---@class systole.check.Listing
---@field texts string[] shortest first
---@field solutions table<string, systole.check.Node>
---@field lengths table<string, integer>
---@field bound number every plan of at most this many actions is listed

local forest = {}

---@type systole.check.Leaf
forest.EMPTY = { length = 0 }

---@param node systole.check.Node
---@param left systole.check.Node
---@param right systole.check.Node
function forest.add(node, left, right)
  node[#node + 1] = left
  node[#node + 1] = right
end

---@param left systole.check.Node
---@param right systole.check.Node
---@return systole.check.Node
function forest.join(left, right)
  return left == forest.EMPTY and right or { left, right }
end

---The leaves of one solution from left to right, and the sum of its action costs.
---@param root systole.check.Node
---@return systole.check.Leaf[] leaves
---@return number cost
function forest.leaves(root)
  local leaves, cost, stack = {}, 0, { root }
  while stack[1] do
    local node = table.remove(stack)
    if node[1] then
      forest.add(stack, node[2], node[1])
    else
      leaves[#leaves + 1], cost = node, cost + (node.cost or 0)
    end
  end
  return leaves, cost
end

-- The nodes below the root, parents mostly first, and for each where it is used: triples of the
-- parent, the sibling, and whether the node is the left one.
local function collect(root)
  local nodes, uses = { root }, { [root] = {} }
  for _, node in ipairs(nodes) do
    for i, child in ipairs(node) do
      if not uses[child] then
        nodes[#nodes + 1], uses[child] = child, {}
      end
      local list, is_left = uses[child], i % 2 == 1
      local count = #list
      list[count + 1], list[count + 2], list[count + 3] = node, node[is_left and i + 1 or i - 1],
        is_left
    end
  end
  return nodes, uses
end

-- For each node, the fewest actions that it derives.
local function least_inside(nodes)
  local inside = {}
  for _, node in ipairs(nodes) do
    inside[node] = node.length or math.huge
  end
  repeat
    local changed = false
    for n = #nodes, 1, -1 do
      local node = nodes[n]
      for i = 1, #node, 2 do
        local length = inside[node[i]] + inside[node[i + 1]]
        if length < inside[node] then
          inside[node], changed = length, true
        end
      end
    end
  until not changed
  return inside
end

-- For each node, the fewest actions that a plan which uses it has outside it.
local function least_outside(nodes)
  local inside, outside = least_inside(nodes), { [nodes[1]] = 0 }
  local changed
  local function lower(node, length)
    if length < (outside[node] or math.huge) then
      outside[node], changed = length, true
    end
  end
  repeat
    changed = false
    for _, node in ipairs(nodes) do
      for i = 1, #node, 2 do
        lower(node[i], outside[node] + inside[node[i + 1]])
        lower(node[i + 1], outside[node] + inside[node[i]])
      end
    end
  until not changed
  return outside
end

---Lists the plans, one solution for each sequence of actions, as far as `effort` allows.
---@param root systole.check.Node|false
---@param effort integer how many concatenations to make at most
---@param max_length? number
---@return systole.check.Listing
function forest.list(root, effort, max_length)
  local listing = { texts = {}, solutions = {}, lengths = {}, bound = max_length or math.huge }
  if not root then
    return listing
  end
  local nodes, uses = collect(root)
  local outside = least_outside(nodes)

  -- A phrase is a sequence of actions that a node derives. It waits in the bucket of the shortest
  -- plan that it is part of, so an emptied bucket has given all the plans of its length.
  local buckets, last, seen, phrases = {}, 0, {}, {}
  local function offer(node, text, length, left, right)
    local total = length + outside[node]
    if total <= listing.bound and not seen[node][text] then
      seen[node][text], buckets[total], last = true, buckets[total] or {}, math.max(last, total)
      table.insert(buckets[total], { left, right, node = node, actions = text, size = length })
    end
  end
  for _, node in ipairs(nodes) do
    seen[node], phrases[node] = {}, {}
    if node.length then
      offer(node, node.actions or "", node.length, node, forest.EMPTY)
    end
  end

  local length = 0
  while length <= last do
    for _, phrase in ipairs(buckets[length] or {}) do -- which grows meanwhile
      if effort < 0 then
        listing.bound = length - 1
        return listing
      elseif phrase.node == root then
        table.insert(listing.texts, phrase.actions)
        listing.solutions[phrase.actions], listing.lengths[phrase.actions] = phrase, length
      end
      table.insert(phrases[phrase.node], phrase)
      local list = uses[phrase.node]
      for i = 1, #list, 3 do
        for _, other in ipairs(phrases[list[i + 1]]) do
          local left, right = phrase, other
          if not list[i + 2] then
            left, right = other, phrase
          end
          effort = effort - 1
          offer(list[i], left.actions .. right.actions, left.size + right.size, left, right)
        end
      end
    end
    length = length + 1
  end
  return listing
end

return forest
