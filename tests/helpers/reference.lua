-- Seeded random models, and their plans according to the reference solver.
local forest = require "systole.check.forest"
local solver = require "systole.check.reference"

local EFFORT = 5000

local reference = {}

--- `generate(seed)` is totally ordered, and `generate(seed, "partial")` is not. With `true` for
--- a third argument, some have undefined and conditional costs.
reference.generate = require "systole.check.generate"

--- How `plans` spells a plan of search.
function reference.key(plan)
  return (plan:format("actions"):gsub("[()]", ""))
end

--- The plans of at most `max_length` actions, as far as the effort allows:
--- `set` has the length of each by its actions, one a line, as in "a1 o1\na2\n";
--- every plan of at most `bound` actions is there, and `all` says that the model has no other;
--- `solvable` is nil if the solver cannot tell.
function reference.plans(model, max_length, effort)
  local root, bound = solver.explore(model:fields(), effort or EFFORT)
  local listing = forest.list(root or false, effort or EFFORT)
  local plans = { set = {}, bound = math.min(bound, listing.bound), solvable = root and true }
  for actions, length in pairs(listing.lengths) do
    if length <= (max_length or length) then
      plans.set[actions] = length
    else
      plans.bound = math.min(plans.bound, max_length)
    end
  end
  plans.all = plans.bound == math.huge
  return plans
end

return reference
