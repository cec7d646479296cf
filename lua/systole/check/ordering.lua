-- Edits the steps of a draft's network together with their ordering.

local ordering = {}

-- For each position, the set of those that come before it, directly or not.
local function closure(network)
  local before = {}
  for later = 1, #network.steps do
    before[later] = {}
    for _, pair in ipairs(network.ordering or later > 1 and { { later - 1, later } } or {}) do
      if pair[2] == later then
        before[later][pair[1]] = true
        for earlier in pairs(before[pair[1]]) do
          before[later][earlier] = true
        end
      end
    end
  end
  return before
end

---The fewest pairs that imply a relation.
---@param count integer of steps
---@param precedes fun(earlier: integer, later: integer): boolean?
---@return [integer, integer][]? ordering nil if it is total
function ordering.of(count, precedes)
  local fewest, before, is_total = {}, {}, true
  for later = 1, count do
    before[later] = {}
    for earlier = later - 1, 1, -1 do
      if not before[later][earlier] and precedes(earlier, later) then
        fewest[#fewest + 1], before[later][earlier] = { earlier, later }, true
        for implied in pairs(before[earlier]) do
          before[later][implied] = true
        end
      end
    end
    is_total = is_total and (later == 1 or before[later][later - 1])
  end
  return not is_total and fewest or nil
end

---The steps and the ordering of `network` with `inner` in place of the steps from `first` to `last`.
---The new steps take the place of `first` in the ordering.
---@param network systole.Network
---@param first integer
---@param last integer
---@param inner { steps: systole.Step[], ordering?: [integer, integer][] }
---@return systole.Step[]
---@return [integer, integer][]?
function ordering.splice(network, first, last, inner)
  local steps, places = {}, {}
  for place, step in ipairs(network.steps) do
    for _, new in ipairs(place == first and inner.steps or {}) do
      steps[#steps + 1], places[#places + 1] = new, place
    end
    if place < first or place > last then
      steps[#steps + 1], places[#places + 1] = step, place
    end
  end
  if not (network.ordering or inner.ordering) then
    return steps, nil
  end
  local outside, inside = closure(network), closure(inner)
  return steps, ordering.of(#steps, function(earlier, later)
    if places[earlier] == places[later] then
      return inside[later - first + 1][earlier - first + 1]
    end
    return outside[places[later]][places[earlier]]
  end)
end

return ordering
