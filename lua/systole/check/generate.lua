-- Seeded random models for property tests: small, and about half of them solvable.

local draft = require "systole.check.draft"
local samples = require "systole.check.samples"

---The same arguments always give the same model.
---@param seed integer
---@param order? systole.check.Order by default "total"
---@param pddl_costs? boolean whether costs may be undefined or conditional
---@return systole.Model
return function(seed, order, pddl_costs)
  return samples.load(draft(seed, order, pddl_costs))
end
