-- Guesses which of the many true reasons is the modeller's mistake. Most methods fail by design, as
-- they are meant for other cases. So, like a parser, it prefers the way that gets furthest, and
-- the condition that lacks least.
local Effort = require "systole.explain.effort"

local MOST_EXPANDED = 600

---@alias systole.explain.Kind
---| "subtask" # it cannot be done
---| "compound" # a formula that is no literal, or several literals together
---| "unreached" # a literal that actions could supply
---| "absent" # a literal of a kind that the initial state lacks altogether
---| "undone" # a literal that an action made false
---| "unsupplied" # a literal that nothing supplies, though its predicate changes
---| "rigid" # a literal whose predicate never changes
---| "uncalled" # what would help is not called in time
---| "unused" # or by nothing at all
---| "order" # or only later
---| "empty" # a type has no object
---| "mismatch" # of types or objects
---| "circle" # of literals
---| "recursion" # a circle of tasks

---@class systole.explain.Signs
---@field done? integer the subtasks before the one that is stuck
---@field lacks? integer the other parts of the condition that are false too
---@field choices? integer the other values that would have done as well as these
---@field again? integer 1 if a reason above it is about the same task or predicate
---@field guards? integer 1 for a method's precondition
---@field children? systole.explain.Reason[] this and the rest are set by ranking
---@field best? systole.explain.Reason the least doubtful of those
---@field is_cause? boolean it is likelier to be the mistake than anything below it
---@field doubt? integer of the likeliest mistake at or below it

-- The doubt that a reason of each kind casts on itself and all below it, and the further doubt that
-- it is the mistake itself. A last reason without a kind is in no doubt. The values were fitted to
-- benchmark problems that lacked one fact, effect or method, or had one literal negated.
local DOUBTS = {
  subtask = { 1, math.huge },
  compound = { 2, math.huge },
  unreached = { 3, 16 },
  absent = { 3, 2 },
  undone = { 1, 8 },
  unsupplied = { 0, 12 },
  rigid = { 0, 18 },
  uncalled = { 5, 20 },
  unused = { 0, 4 },
  order = { 0, 16 },
  empty = { 0, 18 },
  mismatch = { 0, 30 },
  circle = { 0, 40 },
  recursion = { 0, 60 },
}
local SIGNS = { done = -6, lacks = 6, choices = 5, again = 3, guards = 8 }
local MOST_OF_A_SIGN = 3
local UNEXPLAINED = 100 -- a reason whose further reasons are missing

---@param reason systole.explain.Reason
---@return integer
local function cast_by(reason)
  local doubt = reason.kind and DOUBTS[reason.kind][1] or 0
  for sign, weight in pairs(SIGNS) do
    doubt = doubt + weight * math.min(reason[sign] or 0, MOST_OF_A_SIGN)
  end
  return doubt
end

---Finds the reasons below `top`, the least doubtful first.
---@param top systole.explain.Reason
---@return systole.explain.Reason[] reasons each after its parent
local function expand(top)
  local queues, doubts, least, most, order = { [0] = { top } }, { [top] = 0 }, 0, 0, {}
  while least <= most do
    local reason = table.remove(queues[least] or {}, 1)
    if reason then
      order[#order + 1] = reason
      reason.children = reason.why and #order <= MOST_EXPANDED and Effort.attempt(reason.why) or nil
      for _, child in ipairs(reason.children or {}) do
        local doubt = doubts[reason] + cast_by(child)
        doubts[child], queues[doubt] = doubt, queues[doubt] or {}
        least, most = math.min(least, doubt), math.max(most, doubt)
        table.insert(queues[doubt], child)
      end
    else
      least = least + 1
    end
  end
  return order
end

---@param top systole.explain.Reason
return function(top)
  local order = expand(top)
  for i = #order, 1, -1 do
    local reason, best = order[i], nil
    for _, child in ipairs(reason.children or {}) do
      best = (not best or child.doubt < best.doubt) and child or best
    end
    local own = reason.kind and DOUBTS[reason.kind][2] or 0
    if reason.why and (not reason.kind or not reason.children or reason.repeated) then
      own = math.huge
    end
    reason.best, reason.is_cause = best, not best or own < best.doubt
    reason.doubt = cast_by(reason) + (reason.is_cause and math.min(own, UNEXPLAINED) or best.doubt)
  end
end
