-- The reasons for which a condition is false: the part of it that is at fault.
local Inquiry = require "systole.explain.inquiry"
local Names = require "systole.explain.names"
local Subject = require "systole.explain.subject"
local terms = require "systole.node.terms"

local why_false = {}

local MOST_CULPRITS, MOST_WITNESSES, MOST_CONFLICTING = 8, 6, 6

---@param condition systole.Condition
---@param into systole.Formula[]
---@return systole.Formula[] conjuncts in which the variables of an `exists` are open
local function conjuncts(condition, into)
  for _, formula in ipairs(condition) do
    if formula.kind == "and" or formula.kind == "exists" then
      conjuncts(formula.parts, into)
    else
      into[#into + 1] = formula
    end
  end
  return into
end

---The reasons for `condition` with each of the first few `rows` as the values of `variables`.
---@param inquiry systole.explain.Inquiry
---@param condition systole.Condition
---@param need systole.explain.Need
---@param variables string[]
---@param rows string[][]
---@param parent systole.explain.Reason
---@return systole.explain.Reason[]
local function of_instances(inquiry, condition, need, variables, rows, parent)
  local reasons, seen, count = {}, {}, 0
  for _, row in ipairs(rows) do
    local binding, key = Subject.extended(need.binding, variables, row), table.concat(row, " ")
    if count == MOST_WITNESSES then
      break
    elseif not seen[key] and not inquiry.world:may_hold(need.types, condition, binding) then
      local choices = {}
      for i, variable in ipairs(variables) do
        choices[i] = inquiry.names:term(variable) .. " = " .. row[i]
      end
      local lead = ("with %s, it needs"):format(Names.list(choices))
      local instance = { lead = lead, types = need.types, binding = binding, parent = parent }
      reasons = Subject.conjoin(reasons, why_false.of(inquiry, condition, instance))
      count = count + 1
    end
    seen[key] = true
  end
  for _, reason in ipairs(reasons) do
    reason.group = parent
  end
  return reasons
end

---@param inquiry systole.explain.Inquiry
---@param formula systole.Formula that says that a summand of a cost is defined
---@param need systole.explain.Need
---@return systole.explain.Reason
local function of_cost(inquiry, formula, need)
  local cost, binding = formula._cost, need.binding
  if cost.condition and not Subject.open(formula, binding)[1] then
    local question = inquiry.world:question(need.types, {}, cost.args)
    for _, row in ipairs(inquiry.world:answers(question, binding)) do
      binding = Subject.extended(need.binding, cost.args, row)
      local rest = { kind = "forall", variables = {}, parts = formula.parts }
      for _, variable in ipairs(cost.variables) do
        rest.variables[#rest.variables + 1] = not binding[variable.name] and variable or nil
      end
      if not inquiry.world:may_hold(need.types, { rest }, binding) then
        break
      end
    end
  end
  local text = inquiry.names:formula(formula, binding)
  return Inquiry.reason(need, text .. " for its cost, and the problem gives none")
end

---@param inquiry systole.explain.Inquiry
---@param formula systole.Formula that is false, and no conjunction
---@param need systole.explain.Need
---@return systole.explain.Reason
local function of_formula(inquiry, formula, need)
  if formula._cost then
    return of_cost(inquiry, formula, need)
  elseif formula.args then
    return require("systole.explain.why_missing").of(inquiry, formula, need)
  end
  local verdict = inquiry.relaxation and inquiry.words.stays_false or "is false"
  local text = inquiry.names:formula(formula, need.binding)
  local reason = Inquiry.reason(need, text .. ", which " .. verdict, "compound")
  function reason.why()
    if formula.kind == "forall" then
      local variables = require("systole.node").names(formula.variables)
      local rows = inquiry.world:answers(inquiry.world:question(need.types, {}, variables), {})
      return of_instances(inquiry, formula.parts, need, variables, rows, reason)
    end
    local reasons = {}
    for i, part in ipairs(formula.parts) do
      local lead = ("alternative %d needs"):format(i)
      local inner = { lead = lead, types = need.types, binding = need.binding, parent = reason }
      reasons = Subject.conjoin(reasons, why_false.of(inquiry, { part }, inner))
    end
    return reasons
  end
  return reason
end

---@param list systole.Formula[]
---@param position integer
---@return systole.Formula[]
local function without(list, position)
  local rest = Subject.conjoin(list)
  table.remove(rest, position)
  return rest
end

---Shows a conflict at work: values that satisfy all its parts but one, and why that one is false.
---@param inquiry systole.explain.Inquiry
---@param conflict systole.Formula[] false, though any fewer of them may hold
---@param need systole.explain.Need
---@param parent systole.explain.Reason
---@return systole.explain.Reason[]
local function witnesses(inquiry, conflict, need, parent)
  local world, reasons = inquiry.world, {}
  for position = #conflict, 1, -1 do
    local culprit, rest, shared = conflict[position], without(conflict, position), {}
    local _, in_rest = terms.variables(rest)
    for _, variable in ipairs(Subject.open(culprit, need.binding)) do
      shared[#shared + 1] = in_rest[variable] and variable or nil
    end
    local rows = world:answers(world:question(need.types, rest, shared), need.binding)
    for _, reason in ipairs(of_instances(inquiry, { culprit }, need, shared, rows, parent)) do
      reason.choices = #rows - 1
      reasons[#reasons + 1] = reason
    end
  end
  return reasons
end

---@param inquiry systole.explain.Inquiry
---@param parts systole.Formula[] each may hold, but not all
---@param need systole.explain.Need
---@return systole.explain.Reason
local function of_conflict(inquiry, parts, need)
  for position = #parts, 1, -1 do
    local rest = without(parts, position)
    parts = not inquiry.world:may_hold(need.types, rest, need.binding) and rest or parts
  end
  local texts = {}
  for i, formula in ipairs(parts) do
    texts[i] = inquiry.names:formula(formula, need.binding)
  end
  local text = Names.list(texts, MOST_CONFLICTING) .. ", which no values satisfy together"
  local reason = Inquiry.reason(need, text, "compound")
  function reason.why()
    return witnesses(inquiry, parts, need, reason)
  end
  return reason
end

---@param inquiry systole.explain.Inquiry
---@param need systole.explain.Need
---@param variable systole.Parameter
---@return systole.explain.Reason
function why_false.of_empty_type(inquiry, need, variable)
  local format = "%s to be of type %s, and no object is"
  local text = format:format(inquiry.names:term(variable.name), inquiry.names:type(variable.type))
  return Inquiry.reason(need, text, "empty")
end

---@param inquiry systole.explain.Inquiry
---@param condition systole.Condition that cannot hold in the world
---@param need systole.explain.Need
---@return systole.explain.Reason[] reasons any of which is enough
function why_false.of(inquiry, condition, need)
  local parts, reasons, empty = conjuncts(condition, {}), {}, nil
  terms.walk(condition, function(formula)
    empty = empty or formula.kind == "exists" and inquiry.subject:find_empty(formula.variables)
    return formula.kind == "and" or formula.kind == "exists"
  end)
  if empty then
    return { why_false.of_empty_type(inquiry, need, empty) }
  end
  local final, count = nil, 0
  for _, formula in ipairs(parts) do
    if not inquiry.world:may_hold(need.types, { formula }, need.binding) then
      local reason = count < MOST_CULPRITS and of_formula(inquiry, formula, need) or nil
      local is_final = reason and inquiry.relaxation and not (reason.why or reason.circular)
      final = final or is_final and reason
      reasons[#reasons + 1], count = reason, count + 1
    end
  end
  reasons = final and { final } or reasons -- if nothing can mend one, the others do not matter
  for _, reason in ipairs(reasons) do
    reason.group, reason.lacks = need, count - 1
    reason.guards = need.is_guard and reason.kind ~= "absent" and 1 or 0
  end
  return reasons[1] and reasons or { of_conflict(inquiry, parts, need) }
end

return why_false
