-- Reads conditions into negation normal form, and effects into a flat list.
local word = require("systole.sexpr").word

local formulas = {}

-- What a word means at the head of a formula, unless a predicate has that name.
local UNSUPPORTED = {
  ["numeric fluents"] = "< > <= >= assign decrease scale-up scale-down",
  ["preferences"] = "preference",
  ["trajectory constraints"] = "always sometime within at-most-once sometime-after sometime-before",
  ["state constraints between subtasks"] = "before after between hold-before hold-after",
  ["nondeterministic effects"] = "oneof",
  ["probabilistic effects"] = "probabilistic",
  ["uncertain initial states"] = "unknown",
}

---@param names systole.Names
---@param list systole.List
---@return string? feature
local function unsupported_feature(names, list)
  local head = word(list)
  if (head == "at" or head == "over") and #list == 3 and type(list[3]) == "table" then
    local is_timed = require("systole.number").parse(list[2])
    return is_timed and "timed initial literals" or "durative actions"
  elseif head and not (names.predicate[head] or names.open) then
    for feature, words in pairs(UNSUPPORTED) do
      if (" " .. words .. " "):find(" " .. head .. " ", 1, true) then
        return feature
      end
    end
  end
end

---@param names systole.Names
---@param list systole.List
---@param positive boolean
---@return systole.Formula? literal none after a fault
function formulas.atom(names, list, positive)
  if not names.predicate[list[1]] or type(list[3]) == "table" then
    local feature = unsupported_feature(names, list)
    if feature then
      return names.reading:unsupported(list, 1, feature)
    end
  end
  local predicate, args = names:application("predicate", list)
  local atom = { kind = "atom", positive = positive, predicate = predicate, args = args }
  return predicate and names.reading:locate(atom, list)
end

---Reads the variables of a quantifier into a new scope, which the caller leaves.
---@param names systole.Names
---@param list systole.List
---@return systole.Parameter[]?
local function quantified(names, list)
  if not names.reading:takes(list, 2) then
    return nil
  elseif type(list[2]) ~= "table" then
    return names.reading:expected(list, 2, "a list of variables", "write (?variable - type)")
  end
  return names:parameters(list[2], 1)
end

---Appends `parts`, joined by `kind`, to a list that is joined by `outer`.
---@param into systole.Formula[]
---@param outer "and"|"or"
---@param kind "and"|"or"
---@param parts systole.Formula[]
local function join(into, outer, kind, parts)
  if #parts == 1 and parts[1].kind == outer then
    kind, parts = outer, parts[1].parts
  end
  if kind == outer or #parts == 1 then
    table.move(parts, 1, #parts, #into + 1, into)
  else
    into[#into + 1] = { kind = kind, parts = parts }
  end
end

local add_formula

-- Each appends its list's formula, negated unless `positive`, to the parts of an `outer`.
local CONNECTIVES = {}

CONNECTIVES["and"] = function(names, list, positive, into, outer)
  local head = word(list) or "and"
  local kind, parts = (head == "and") == positive and "and" or "or", {}
  if head ~= "imply" or names.reading:takes(list, 2) then
    for i = 2, #list do
      add_formula(names, list, i, positive ~= (head == "imply" and i == 2), parts, kind)
    end
    join(into, outer, kind, parts)
  end
end
CONNECTIVES["or"], CONNECTIVES.imply = CONNECTIVES["and"], CONNECTIVES["and"]

CONNECTIVES["not"] = function(names, list, positive, into, outer)
  if names.reading:takes(list, 1) then
    add_formula(names, list, 2, not positive, into, outer)
  end
end

function CONNECTIVES.forall(names, list, positive, into, outer)
  local scope, parts = names.variables, {}
  local variables = quantified(names, list)
  if variables then
    add_formula(names, list, 3, positive, parts, "and")
    local kind = (word(list) == "forall") == positive and "forall" or "exists"
    local formula = { kind = kind, variables = variables, parts = parts }
    join(into, outer, "and", #variables > 0 and { formula } or parts)
  end
  names.variables = scope
end
CONNECTIVES.exists = CONNECTIVES.forall

CONNECTIVES["="] = function(names, list, positive, into)
  if type(list[2]) == "table" or type(list[3]) == "table" then
    names.reading:unsupported(list, 1, "numeric fluents")
  elseif names.reading:takes(list, 2, "arity") then
    local args = { names:term(list, 2), names:term(list, 3) }
    local literal = { kind = "equal", positive = positive, args = args }
    into[#into + 1] = names.reading:locate(literal, list)
  end
end

---Reads `(sortof ?x - type)`.
---@param names systole.Names
---@param list systole.List
---@param positive boolean
---@return systole.Formula?
local function sortof(names, list, positive)
  local last = list[3] == "-" and 4 or 3
  if #list ~= last then
    return names.reading:fault("syntax", list, 1, "expected (sortof ?variable - type)")
  end
  local literal = { kind = "sortof", positive = positive, args = { names:term(list, 2) } }
  literal.type = names:joint_type(names:types(list, last), "either")
  return names.reading:locate(literal, list)
end

---@param names systole.Names
---@param parent systole.List
---@param index integer
---@param positive boolean
---@param into systole.Formula[]
---@param outer "and"|"or"
function add_formula(names, parent, index, positive, into, outer)
  local list = parent[index]
  if type(list) ~= "table" then
    return names.reading:expected(parent, index, "a condition in parentheses")
  end
  local head = not names.predicate[list[1]] and (#list == 0 and "and" or word(list))
  if CONNECTIVES[head] then
    CONNECTIVES[head](names, list, positive, into, outer)
  elseif head == "sortof" and (list[3] == "-" or not names.predicate.sortof) then
    into[#into + 1] = sortof(names, list, positive)
  else
    into[#into + 1] = formulas.atom(names, list, positive)
  end
end

---@param names systole.Names
---@param list systole.List
---@param index integer? none for a field that is left out
---@param into? systole.Condition
---@return systole.Condition
function formulas.condition(names, list, index, into)
  into = into or {}
  if index then
    add_formula(names, list, index, true, into, "and")
  end
  return into
end

---@param name string
---@return boolean
function formulas.is_reserved(name)
  name = name:lower()
  return CONNECTIVES[name] ~= nil or name == "when"
end

local NOT_EFFECTS = {
  imply = "write (when CONDITION EFFECT)",
  ["or"] = "an action has one outcome, so write an action for each, or use (when CONDITION EFFECT)",
  exists = "make the variable one of the action's ':parameters'",
  ["and"] = "give each atom its own (not ...)",
  ["="] = "effects add and delete atoms, and cannot assign to a variable",
}

---Reports a connective that stands where an effect's predicate should.
---@param names systole.Names
---@param list systole.List
---@return nil
function formulas.refuse_as_effect(names, list)
  names.reading:expected(list, 1, "the predicate of an effect", NOT_EFFECTS[word(list)])
end

formulas.join, formulas.quantified = join, quantified

return formulas
