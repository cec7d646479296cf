-- Sorts the subtasks of a network by its ordering constraints.

---Walks depth first to each subtask's predecessors, which keeps the written order where it can.
---@param count integer
---@param before integer[][] the direct predecessors of each subtask
---@return integer[] order the subtasks, or those on a cycle
---@return boolean cyclic
local function sort(count, before)
  local order, path, tried, placed = {}, {}, {}, {}
  for start = 1, count do
    path[1] = not placed[start] and start or nil
    while #path > 0 do
      local current = path[#path]
      tried[current] = (tried[current] or 0) + 1
      local earlier = before[current][tried[current]]
      if not earlier then
        order[#order + 1], placed[current], path[#path] = current, true, nil
      elseif not tried[earlier] then
        path[#path + 1] = earlier
      elseif not placed[earlier] then
        local cycle = { earlier }
        repeat
          cycle[#cycle + 1] = table.remove(path)
        until cycle[#cycle] == earlier
        return cycle, true
      end
    end
  end
  return order, false
end

---Sorts `network.steps`, and sets `network.ordering` unless the order is total. If a step has
---moved, `network.written_order` says where each went.
---@param network systole.Network
---@param constraints [integer, integer][] positions in the steps as written
---@return integer[]? cycle positions, the first repeated at the end; the network is then unchanged
return function(network, constraints)
  local steps, before = network.steps, {}
  for i = 1, #steps do
    before[i] = {}
  end
  for _, pair in ipairs(constraints) do
    table.insert(before[pair[2]], pair[1])
  end
  local order, cyclic = sort(#steps, before)
  if cyclic then
    return order
  end

  local sorted, rank, ordering, neighbours = {}, {}, {}, 0
  for position, written in ipairs(order) do
    sorted[position], rank[written] = steps[written], position
    local seen = {}
    for _, earlier in ipairs(before[written]) do
      if not seen[earlier] then
        seen[earlier], ordering[#ordering + 1] = true, { rank[earlier], position }
        neighbours = neighbours + (rank[earlier] + 1 == position and 1 or 0)
      end
    end
  end
  network.steps, network.ordering = sorted, neighbours < #steps - 1 and ordering or nil
  for written, position in ipairs(rank) do
    network.written_order = written ~= position and rank or network.written_order
  end
end
