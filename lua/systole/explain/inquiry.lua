-- Asks "why?" of a world and of the relaxation that widened it. The answers are reasons, each with
-- further reasons that are made on demand. The files why_*.lua make them, for conditions, literals,
-- tasks that are stuck, and tasks that are not called.
local terms = require "systole.node.terms"

---One line of an explanation. ranking.lua adds more fields.
---@class systole.explain.Reason: systole.explain.Signs
---@field text string
---@field kind? systole.explain.Kind
---@field parent? systole.explain.Reason
---@field why? fun(): systole.explain.Reason[] none for a last reason
---@field circular? boolean it only leads back to a reason above it
---@field repeated? boolean another reason on its topic has the further reasons
---@field omitted? integer how many methods or actions are too many to be among its further reasons
---@field group? table of the siblings in one group, any one is reason enough
---@field literal? string the one at fault
---@field about? string[] the literals, predicates, tasks, methods and actions in it
---@field topic? { name: string, values: systole.Term[] } the call or literal that it explains

---Who needs a condition, and with which values.
---@class systole.explain.Need
---@field lead string the words before the formula at fault, such as "method m needs"
---@field owner? string the name of the action or method
---@field kept? systole.Formula[] without variables; they must stay true meanwhile
---@field is_guard? boolean the condition is a method's precondition
---@field types systole.explain.Types
---@field binding systole.explain.Binding
---@field parent? systole.explain.Reason

---@class systole.explain.Inquiry
---@field subject systole.explain.Subject
---@field names systole.explain.Names
---@field world systole.explain.World
---@field relaxation? systole.explain.Relaxation none if the world is still one state
---@field is_proof? boolean whether the relaxation started at the initial state
---@field words { fails: string, stays_false: string }
---@field under_way? table<string, true> see why_uncalled.lua
---@field private explained table<string, true>
local Inquiry = {}
Inquiry.__index = Inquiry

local MOST_WAYS = 100

-- "Cannot" and "unreachable" are kept for what holds of all that search could try.
local PROVEN = { fails = "cannot be done", stays_false = "is unreachable" }
local SEEN = { fails = "fails", stays_false = "stays false" }

---@param names systole.explain.Names
---@param world systole.explain.World
---@param relaxation? systole.explain.Relaxation
---@param is_proof? boolean
---@return systole.explain.Inquiry
function Inquiry.new(names, world, relaxation, is_proof)
  return setmetatable({
    subject = world.subject,
    names = names,
    world = world,
    relaxation = relaxation,
    is_proof = is_proof,
    words = is_proof and PROVEN or SEEN,
    explained = {},
  }, Inquiry)
end

---The first few of the ways that a reason could have been otherwise.
---@generic T
---@param ways T[]
---@param reason systole.explain.Reason is told how many are left out
---@return T[]
function Inquiry.first_ways(ways, reason)
  reason.omitted = math.max(#ways - MOST_WAYS, 0)
  return table.move(ways, 1, #ways - reason.omitted, 1, {})
end

---@param need systole.explain.Need
---@param text string what is needed, and what is wrong with it
---@param kind? systole.explain.Kind
---@return systole.explain.Reason
function Inquiry.reason(need, text, kind)
  text = need.lead .. " " .. text
  return { text = text, kind = kind, parent = need.parent, about = { need.owner } }
end

---Whether a reason or one above it is about this topic, or about one that includes it.
---@param reason systole.explain.Reason?
---@param name string
---@param values systole.Term[]
---@return boolean
function Inquiry.is_within(reason, name, values)
  while reason do
    local includes = reason.topic and reason.topic.name == name
    for i, value in ipairs(includes and reason.topic.values or {}) do
      includes = includes and (terms.is_variable(value) or value == values[i])
    end
    if includes then
      return true
    end
    reason = reason.parent
  end
  return false
end

---Gives a reason its topic and its further reasons. Each topic is followed up once.
---@param reason systole.explain.Reason
---@param name string
---@param values systole.Term[]
---@param why fun(): systole.explain.Reason[]
---@return systole.explain.Reason
function Inquiry:follow(reason, name, values, why)
  local key = name .. " " .. table.concat(values, " ")
  reason.topic, reason.again = { name = name, values = values }, 0
  local above = reason.parent
  while above and reason.again == 0 do
    reason.again, above = above.topic and above.topic.name == name and 1 or 0, above.parent
  end
  function reason.why()
    reason.repeated, self.explained[key] = self.explained[key], true
    return reason.repeated and {} or why()
  end
  return reason
end

return Inquiry
