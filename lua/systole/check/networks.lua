-- The remaining tasks of a partially ordered problem, for the reference solver.

---A ground call, or the rest of a method.
---@alias systole.check.Item systole.check.Call|systole.check.Point

---The items stand in the order of the tree, which the ordering allows. Equal networks are the same
---table. An ordering is a row of digits for each item, with a 1 for each earlier item that it waits
---for, directly or not: `{ "", "0", "11" }` is two unordered items and then a third.
---@class systole.check.Network
---@field items systole.check.Item[]
---@field rows string[]
---@field ready integer[] the positions of the items that wait for none
---@field least number a lower bound on the actions that it takes
---@field replaced table<systole.check.Network, systole.check.Network>[] by position and replacement

---@class systole.check.Networks
---@field private spend fun()
---@field private fewest table<string, number> actions that a task or action takes, by name
---@field private numbers table<systole.check.Item, string>
---@field private count integer
---@field private known table<string, systole.check.Network>
local Networks = {}
Networks.__index = Networks

local function least_of_steps(steps, first, fewest)
  local sum = 0
  for i = first, #steps do
    local step = steps[i]
    if step.kind == "call" then
      sum = sum + (fewest[step.name] or math.huge)
    elseif step.kind == "fork" then
      sum = sum + least_of_steps(step.parts, 1, fewest)
    elseif step.kind == "mark" and not step.method then
      sum = sum + 1
    end
  end
  return sum
end

-- Whatever the arguments and the state.
local function fewest_actions(grounding)
  local fewest = {}
  for name, action in pairs(grounding.actions) do
    fewest[name] = 0
    for _, mark in ipairs(action.marks) do
      fewest[name] = fewest[name] + (mark.method and 0 or 1)
    end
  end
  repeat
    local changed = false
    for name, methods in pairs(grounding.methods) do
      for _, method in ipairs(methods) do
        local sum = least_of_steps(method.steps, 1, fewest)
        if sum < (fewest[name] or math.huge) then
          fewest[name], changed = sum, true
        end
      end
    end
  until not changed
  return fewest
end

---@param grounding systole.check.Grounding
---@return systole.check.Networks
function Networks.new(grounding)
  local self = { spend = grounding.world.spend, fewest = fewest_actions(grounding) }
  self.numbers, self.count, self.known = {}, 0, {}
  return setmetatable(self, Networks)
end

---@private
---@param items systole.check.Item[]
---@param rows string[]
---@return systole.check.Network
function Networks:intern(items, rows)
  local words, numbers = {}, self.numbers
  for i, item in ipairs(items) do
    self.spend()
    if not numbers[item] then
      numbers[item], self.count = tostring(self.count), self.count + 1
    end
    words[2 * i - 1], words[2 * i] = numbers[item], rows[i]
  end
  local name = table.concat(words, " ")
  if not self.known[name] then
    local ready, least = {}, 0
    for i, item in ipairs(items) do
      ready[#ready + 1] = not rows[i]:find("1", 1, true) and i or nil
      least = least + (item.body and least_of_steps(item.body.steps, item.position, self.fewest)
        or self.fewest[item.name] or math.huge)
    end
    self.known[name] = { items = items, rows = rows, ready = ready, least = least, replaced = {} }
  end
  return self.known[name]
end

-- The row of the item at `position`, given those of the earlier ones.
local function row_of(position, ordering, rows)
  local digits = {}
  for earlier = 1, position - 1 do
    digits[earlier] = "0"
  end
  for _, pair in ipairs(ordering) do
    if pair[2] == position then
      for earlier in (rows[pair[1]] .. "1"):gmatch "()1" do
        digits[earlier] = "1"
      end
    end
  end
  return table.concat(digits)
end

---The network of the items among `parts`.
---@param parts (systole.check.Item|systole.check.Leaf)[]
---@param unordered? integer so many of the first items are ordered only by `ordering`
---@param ordering? [integer, integer][]
---@return systole.check.Network
function Networks:of(parts, unordered, ordering)
  local items, rows = {}, {}
  for _, part in ipairs(parts) do
    if not part.text then
      local i = #items + 1
      items[i] = part
      rows[i] = i <= (unordered or 0) and row_of(i, ordering, rows) or ("1"):rep(i - 1)
    end
  end
  return self:intern(items, rows)
end

---`network` with `inner` in place of its ready item at `position`.
---@param network systole.check.Network
---@param position integer
---@param inner systole.check.Network
---@return systole.check.Network
function Networks:replace(network, position, inner)
  local known = network.replaced[position] or {}
  network.replaced[position] = known
  if not known[inner] then
    local items = table.move(network.items, 1, position - 1, 1, {})
    local rows = table.move(network.rows, 1, position - 1, 1, {})
    for i, item in ipairs(inner.items) do
      items[#items + 1], rows[#rows + 1] = item, network.rows[position] .. inner.rows[i]
    end
    for i = position + 1, #network.items do
      local row = network.rows[i]
      items[#items + 1] = network.items[i]
      rows[#rows + 1] = row:sub(1, position - 1) .. row:sub(position, position):rep(#inner.items)
        .. row:sub(position + 1)
    end
    known[inner] = self:intern(items, rows)
  end
  return known[inner]
end

return Networks
