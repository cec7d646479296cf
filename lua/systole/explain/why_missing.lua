-- The reasons for which a literal is false: nothing supplies it, or the actions that could do so
-- need something else that is missing, or are not called.
local Inquiry = require "systole.explain.inquiry"
local Names = require "systole.explain.names"
local Subject = require "systole.explain.subject"
local terms = require "systole.node.terms"
local why_false = require "systole.explain.why_false"
local why_uncalled = require "systole.explain.why_uncalled"

local why_missing = {}

local NONE = {}

---An effect, and what it takes for it to supply one literal.
---@class systole.explain.Supply: systole.explain.Supplier
---@field binding systole.explain.Binding
---@field condition systole.Condition

---@param subject systole.explain.Subject
---@param a string a type
---@param b string
---@return boolean
local function share_an_object(subject, a, b)
  for _, object in ipairs(subject:members(a)) do
    if subject:is_a(object, b) then
      return true
    end
  end
  return not subject:members(a)[1] -- an empty type is a reason of its own
end

---@param subject systole.explain.Subject
---@param supplier systole.explain.Supplier
---@param values systole.Term[] the arguments of a literal
---@param value_types systole.explain.Types of the open variables among them
---@return systole.explain.Supply?
local function supply_of(subject, supplier, values, value_types)
  local action, effect = supplier.action, supplier.effect
  local types, limits, first = subject:types_of(action), {}, {}
  local binding = subject:match(effect.args, values, types, subject:only_values(action))
  for i, term in ipairs(binding and effect.args or NONE) do
    local wanted, object = value_types[values[i]], binding[term] or not types[term] and term
    if wanted and object and not subject:is_a(object, wanted)
      or wanted and not object and not share_an_object(subject, types[term], wanted)
    then
      return nil
    elseif wanted and not object and not subject.supertypes[types[term]][wanted] then
      limits[#limits + 1] = { kind = "sortof", positive = true, args = { term }, type = wanted }
    end
    if wanted and first[values[i]] then
      limits[#limits + 1] = { kind = "equal", positive = true, args = { first[values[i]], term } }
    end
    first[values[i]] = term
  end
  local condition = Subject.conjoin(subject:needs(action), effect.condition, limits)
  return binding and { action = action, effect = effect, binding = binding, condition = condition }
end

---The effects that fit a literal, going by objects and types.
---@param subject systole.explain.Subject
---@param literal systole.Formula
---@param need systole.explain.Need
---@return systole.explain.Supply[]
local function supplies_of(subject, literal, need)
  local values, supplies = Subject.values(literal.args, need.binding), {}
  for _, supplier in ipairs(subject:suppliers_of(literal)) do
    supplies[#supplies + 1] = supply_of(subject, supplier, values, need.types)
  end
  return supplies
end

---@param reasons systole.explain.Reason[]
---@return boolean
local function is_final(reasons)
  return not (reasons[1].why or reasons[1].circular)
end

---@param inquiry systole.explain.Inquiry
---@param supply systole.explain.Supply
---@param verb string
---@param parent systole.explain.Reason
---@return systole.explain.Reason[]
local function of_supply(inquiry, supply, verb, parent)
  local action, subject = supply.action, inquiry.subject
  local title = ("action %s %ss it, but"):format(inquiry.names:callee(action.name), verb)
  local need = { lead = title .. " needs", owner = action.name, parent = parent }
  need.types, need.binding = subject:types_of(action), supply.binding
  local empty = subject:find_empty(action.parameters) or subject:find_empty(supply.effect.variables)
  if empty then
    return { why_false.of_empty_type(inquiry, need, empty) }
  elseif not inquiry.world:may_hold(need.types, supply.condition, need.binding) then
    local reasons = why_false.of(inquiry, supply.condition, need)
    -- If its turn has not come, it is no wonder that what it needs is missing.
    if is_final(reasons) or why_uncalled.is_under_way(inquiry, action.name) then
      return reasons
    end
  end
  local parameters, reasons = require("systole.node").names(action.parameters), {}
  for _, match in ipairs(why_uncalled.calls_like(inquiry, action.name, parameters, need)) do
    local call = inquiry.names:call(action.name, Subject.values(parameters, match.binding))
    local called = { lead = ("%s, called as %s, needs"):format(title, call), owner = action.name }
    called.types, called.binding, called.parent = need.types, match.binding, parent
    for _, reason in ipairs(why_false.of(inquiry, supply.condition, called)) do
      reasons[#reasons + 1], reason.group = reason, supply
    end
  end
  local values = Subject.values(parameters, supply.binding)
  return reasons[1] and reasons or { why_uncalled.of(inquiry, title, action.name, values, parent) }
end

---@param inquiry systole.explain.Inquiry
---@param supplies systole.explain.Supply[] of a literal that stays false in the relaxation
---@param verb "add"|"delete"
---@param parent systole.explain.Reason
---@return systole.explain.Reason[]
local function of_supplies(inquiry, supplies, verb, parent)
  local reasons = {}
  for _, supply in ipairs(Inquiry.first_ways(supplies, parent)) do
    local found = of_supply(inquiry, supply, verb, parent)
    table.move(found, 1, #found, #reasons + 1, reasons)
  end
  return reasons
end

---Whether the initial state says nothing of the kind: it has no fact of the predicate or, of a
---relation that changes, none about the first argument, as when a truck is nowhere.
---@param subject systole.explain.Subject
---@param literal systole.Formula
---@param values systole.Term[]
---@return boolean
local function is_absent(subject, literal, values)
  local facts, name = subject.fields.facts, literal.predicate
  if not literal.positive or facts:count(name) == 0 then
    return literal.positive
  end
  return values[2] ~= nil and not terms.is_variable(values[1]) and subject:is_fluent(name)
    and not subject:first_arguments(name)[values[1]]
end

---Whether each supplier gives something up, so that the literal is not made from nothing.
---@param suppliers systole.explain.Supplier[]
---@return boolean
local function is_conserved(suppliers)
  for _, supplier in ipairs(suppliers) do
    local deletes = false
    for _, effect in ipairs(supplier.action.effects) do
      deletes = deletes or not effect.positive
    end
    if not deletes then
      return false
    end
  end
  return true
end

---Whether a supply is sure to make a literal false.
---@param subject systole.explain.Subject
---@param supply systole.explain.Supply
---@param literal systole.Formula without variables
---@return boolean
local function undoes(subject, supply, literal)
  local types, is_undone = subject:types_of(supply.action), false
  for _, effect in ipairs(supply.action.effects) do
    local may_match = effect.predicate == literal.predicate
      and subject:match(effect.args, literal.args, types, Subject.extended(supply.binding))
    if may_match and effect.positive == literal.positive then
      return false
    end
    is_undone = is_undone
      or may_match and not effect.condition[1] and not Subject.open(effect, supply.binding)[1]
  end
  return is_undone
end

---@param inquiry systole.explain.Inquiry
---@param supplies systole.explain.Supply[]
---@param need systole.explain.Need
---@return string words on a literal that is to be kept, and that each supply makes false
local function price_of(inquiry, supplies, need)
  for _, literal in ipairs(supplies[1] and need.kept or NONE) do
    local is_lost = true
    for _, supply in ipairs(supplies) do
      is_lost = is_lost and undoes(inquiry.subject, supply, literal)
    end
    if is_lost then
      return ", at the price of " .. inquiry.names:formula(literal)
    end
  end
  return ""
end

---What made a literal false on the way to the world's first state.
---@param inquiry systole.explain.Inquiry
---@param literal systole.Formula
---@param need systole.explain.Need
---@return string? clause
local function what_undid(inquiry, literal, need)
  local history, names, subject = inquiry.world.history, inquiry.names, inquiry.subject
  for i = #history, 1, -1 do
    local change = history[i]
    if change.predicate == literal.predicate and change.positive ~= literal.positive
      and subject:match(literal.args, change.args, need.types, Subject.extended(need.binding))
    then
      local atom = { kind = "atom", predicate = change.predicate, args = change.args }
      local is_same = literal.positive and not Subject.open(literal, need.binding)[1]
      return ("%s %s %s"):format(change.by and names:call(change.by.name, change.by.args)
        or "an earlier action", change.positive and "added" or "deleted",
        is_same and "it" or names:formula(atom))
    end
  end
end

---@param inquiry systole.explain.Inquiry
---@param literal systole.Formula
---@param need systole.explain.Need
---@return systole.explain.Reason
function why_missing.of(inquiry, literal, need)
  local names, values = inquiry.names, Subject.values(literal.args, need.binding)
  local text = names:formula(literal, need.binding)
  local is_false = Subject.open(literal, need.binding)[1] and "is false for all values"
    or "is false"
  if literal.kind ~= "atom" then
    return Inquiry.reason(need, ("%s, which %s"):format(text, is_false), "mismatch")
  end
  local suppliers = supplies_of(inquiry.subject, literal, need)
  local verb, undone = literal.positive and "add" or "delete", what_undid(inquiry, literal, need)
  local kind = undone and "undone"
    or is_absent(inquiry.subject, literal, values) and is_conserved(suppliers) and "absent" or nil
  undone = undone and " now that " .. undone or ""
  local reason = Inquiry.reason(need, text)
  reason.about, reason.literal = { literal.predicate, text, need.owner }, text
  if suppliers[1] and inquiry.relaxation then
    local topic = tostring(literal.positive) .. " " .. literal.predicate
    if Inquiry.is_within(need.parent, topic, values) then
      reason.text = reason.text .. ", which is false to begin with, so this goes round in a circle"
      reason.kind, reason.circular = "circle", true
      return reason
    end
    reason.text = ("%s, which %s%s"):format(reason.text, inquiry.words.stays_false, undone)
    reason.kind = kind or "unreached"
    return inquiry:follow(reason, topic, values, function()
      return of_supplies(inquiry, suppliers, verb, reason)
    end)
  end
  local actions, seen = {}, {}
  for _, supplier in ipairs(suppliers) do
    local name = supplier.action.name
    actions[#actions + 1], seen[name] = not seen[name] and names:callee(name) or nil, true
    table.insert(reason.about, name)
  end
  local supply = not actions[1] and ("nothing %ss it"):format(verb)
    or actions[2] and ("only the actions %s %s it"):format(Names.list(actions), verb)
    or ("only the action %s %ss it"):format(actions[1], verb)
  reason.text = ("%s, which %s%s, and %s"):format(reason.text, is_false, undone, supply)
    .. price_of(inquiry, suppliers, need)
  reason.kind = kind or inquiry.subject:is_fluent(literal.predicate) and "unsupplied" or "rigid"
  return reason
end

return why_missing
