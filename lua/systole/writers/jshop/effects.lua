-- An action's effects as JSHOP's delete and add lists.
--
-- The condition of an effect sees the state before the action, while JSHOP2 applies the entries of
-- its lists one by one. So a condition that reads what an earlier entry, or its own, changes is
-- tested at the top of the delete list, and the result is kept in a flag. Only deleting is possible
-- there, so the flag is a fact that is true between actions: `idle-ACTION`, deleted where the
-- condition holds, and added again at the end. It all stays one operator, which nothing interrupts.
local drafts = require "systole.writers.draft"
local errors = require "systole.errors"
local layout = require "systole.writers.layout"

local MOST_FLAGS = 1000000

---@class systole.JshopEffects
---@field private draft systole.Draft gets the flags as facts
---@field private conditions systole.JshopConditions
---@field private predicates systole.Namespace
---@field private members fun(type: string): string[]
local Effects = {}
Effects.__index = Effects

---@param draft systole.Draft
---@param conditions systole.JshopConditions
---@param predicates systole.Namespace
---@return systole.JshopEffects
function Effects.new(draft, conditions, predicates)
  local self = { draft = draft, conditions = conditions, predicates = predicates }
  self.members = drafts.membership(draft)
  return setmetatable(self, Effects)
end

---@param effect { predicate: string, args: systole.Term[] }
---@param variables systole.Parameter[]
---@param condition systole.Condition
---@return systole.Expression
function Effects:entry(effect, variables, condition)
  local atom = layout.atom(effect.predicate, effect.args)
  if not (variables[1] or condition[1]) then
    return atom
  end
  local premise = self.conditions:binding(variables, condition)
  local first = condition[1]
  if #premise == 1 and first and not (first.kind == "atom" and first.positive) then
    premise = { "and", premise[1], "nil" } -- in a lone test, JSHOP2 keeps the first use's arguments
  end
  return { "forall " .. layout.flat(drafts.names(variables)), premise, { atom } }
end

---Makes a flag that is true at first for all values of `variables`.
---@param action systole.Action
---@param variables systole.Parameter[]
---@return systole.Formula literal negative
function Effects:new_flag(action, variables)
  local predicate = self.predicates:fresh("idle-" .. action.name)
  local facts = { { predicate } }
  for _, variable in ipairs(variables) do
    local longer, objects = {}, self.members(variable.type)
    if #facts * #objects > MOST_FLAGS then
      local message = "JSHOP cannot express the conditional effects of '%s' in under %d facts"
      errors.raise("unsupported", message, action.name, MOST_FLAGS)
    end
    for _, fact in ipairs(facts) do
      for _, object in ipairs(objects) do
        longer[#longer + 1] = drafts.join(fact, { object })
      end
    end
    facts = longer
  end
  table.move(facts, 1, #facts, #self.draft.facts + 1, self.draft.facts)
  return { kind = "atom", positive = false, predicate = predicate, args = drafts.names(variables) }
end

---Deletions before additions, and in each the conditional ones first, so that few need a flag.
---@param effects systole.Effect[]
---@return systole.Effect[]
local function in_order(effects)
  local groups = { {}, {}, {}, {} }
  for _, effect in ipairs(effects) do
    table.insert(groups[(effect.positive and 3 or 1) + (effect.condition[1] and 0 or 1)], effect)
  end
  return drafts.join(table.unpack(groups))
end

---@param condition systole.Condition
---@param predicates table<string, true>
---@return boolean
local function reads(condition, predicates)
  local found = false
  drafts.walk(condition, function(node)
    found = found or predicates[node.predicate] ~= nil
  end)
  return found
end

---@param action systole.Action
---@return systole.Expression[] deleted
---@return systole.Expression[] added
function Effects:lists(action)
  local tests, deleted, added, resets, changed, flags = {}, {}, {}, {}, {}, {}
  for _, effect in ipairs(in_order(action.effects)) do
    local variables, condition = effect.variables, effect.condition
    local is_stale = reads(condition, changed)
    changed[effect.predicate] = true
    if is_stale or (variables[1] and reads(condition, changed)) then -- or stale after one match
      local used, kept = drafts.terms { args = effect.args }, {}
      for _, variable in ipairs(variables) do
        kept[#kept + 1] = used[variable.name] and variable or nil
      end
      local key = layout.flat { drafts.names(kept), self.conditions:binding(variables, condition) }
      if not flags[key] then
        flags[key] = self:new_flag(action, kept)
        tests[#tests + 1] = self:entry(flags[key], variables, condition)
        resets[#resets + 1] = self:entry(flags[key], kept, {})
      end
      variables, condition = kept, { flags[key] }
    end
    table.insert(effect.positive and added or deleted, self:entry(effect, variables, condition))
  end
  return drafts.join(tests, deleted), drafts.join(added, resets)
end

return Effects
