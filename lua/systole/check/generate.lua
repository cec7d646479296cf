-- Seeded random models for property tests: small, and about half of them solvable.

local draft = require "systole.check.draft"
local samples = require "systole.check.samples"

---The same arguments always give the same model.
---@param seed integer
---@param order? systole.check.Order by default "total"
---@return systole.Model
return function(seed, order)
  return samples.load(draft(seed, order))
end
