-- A priority queue, for searches in Lua: a binary heap.

---The least priority comes first, then the least second priority, then the oldest item.
---`#queue` counts the items.
---@class systole.Queue
---@field package _count integer
---@field package _made integer
---@operator len: integer
local Queue = { __name = "systole.Queue" }
Queue.__index = Queue

local ITEM, FIRST, SECOND, AGE = 1, 2, 3, 4

local function precedes(a, b)
  if a[FIRST] ~= b[FIRST] then
    return a[FIRST] < b[FIRST]
  elseif a[SECOND] ~= b[SECOND] then
    return a[SECOND] < b[SECOND]
  end
  return a[AGE] < b[AGE]
end

function Queue:__len()
  return self._count
end

---@param item any
---@param priority number
---@param second? number breaks ties
function Queue:push(item, priority, second)
  if type(priority) ~= "number" or priority ~= priority then
    require("systole.errors").raise("usage", "a priority is a number, not %s", priority)
  elseif second ~= nil and (type(second) ~= "number" or second ~= second) then
    require("systole.errors").raise("usage", "a priority is a number, not %s", second)
  end
  local place, entry = self._count + 1, { item, priority, second or 0, self._made }
  self._count, self._made = place, self._made + 1
  while place > 1 and precedes(entry, self[place // 2]) do
    self[place], place = self[place // 2], place // 2
  end
  self[place] = entry
end

---@return any item nothing if the queue is empty
---@return number? priority
function Queue:pop()
  local count = self._count - 1
  if count < 0 then
    return nil
  end
  local least, last, place = self[1], self[count + 1], 1
  self._count, self[count + 1] = count, nil
  while 2 * place <= count do
    local child = 2 * place
    child = child < count and precedes(self[child + 1], self[child]) and child + 1 or child
    if not precedes(self[child], last) then
      break
    end
    self[place], place = self[child], child
  end
  self[place] = count > 0 and last or nil
  return least[ITEM], least[FIRST]
end

---This is `systole.queue`.
---@return systole.Queue
return function()
  return setmetatable({ _count = 0, _made = 0 }, Queue)
end
