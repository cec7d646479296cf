-- Bounds each part of an explanation by work and not by the clock, so that the text is repeatable.

---@class systole.explain.Effort
---@field left integer in units of about a tenth of a microsecond
local Effort = {}
Effort.__index = Effort

local UNITS_PER_SECOND = 1e7
local MOST = 1 << 50
local SPENT = {} -- raised when nothing is left

---@param seconds number
---@return systole.explain.Effort
function Effort.new(seconds)
  local left = math.floor(math.max(0, math.min(MOST, seconds * UNITS_PER_SECOND)))
  return setmetatable({ left = left }, Effort)
end

---Does not return if this is more than is left.
---@param units integer
function Effort:spend(units)
  self.left = self.left - units
  if self.left <= 0 then
    error(SPENT)
  end
end

---Calls `work`, which may spend.
---@generic T
---@param work fun(...): T
---@param ... any
---@return T? result nil if the effort ran out
function Effort.attempt(work, ...)
  local ended, result = pcall(work, ...)
  if ended then
    return result
  elseif result ~= SPENT then
    error(result, 0)
  end
end

return Effort
