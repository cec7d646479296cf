-- Turns JSHOP's conditions into first-order formulas. JSHOP proves a condition from left to right,
-- as Prolog does: an atom binds its variables, and `(not (p ?x))` with ?x unbound means that there
-- is no such ?x. So a scope follows which variables are bound.
local axioms = require "systole.readers.jshop.axioms"
local join = require("systole.readers.hddl.formulas").join
local namer = require "systole.readers.jshop.namer"

---A place where variables of the IR are declared: a method or action, or a quantifier.
---@class systole.jshop.Level
---@field outer? systole.jshop.Level
---@field owns? table<string, true> if it takes only these variables, not all that get bound in it
---@field negated? boolean what is unbound on entry has another meaning inside
---@field list? systole.List
---@field names table<string, string> the name in the IR of each variable
---@field variables systole.Parameter[]

---@class systole.jshop.Scope
---@field symbols systole.jshop.Symbols
---@field level systole.jshop.Level
---@field bound table<string, boolean> false for a variable that is bound on some paths only
---@field scanned table<string, true> the predicates of the atoms that have bound a variable
---@field tested table<string, true> the unbound variables that a subtask has tested
---@field private variable_name fun(stem: string): string
---@field private expansions integer
local Scope = {}
Scope.__index = Scope

---@param term systole.Term
---@return boolean? bound as in `Scope.bound`; an object is always bound
function Scope:is_bound(term)
  return term:sub(1, 1) ~= "?" or self.bound[term]
end

---The term in the IR. An unbound variable is declared at the level that takes it.
---@param term systole.Term
---@param list? systole.List where it stands
---@return systole.Term
function Scope:term(term, list)
  local bound, level = self:is_bound(term), self.level
  if term:sub(1, 1) ~= "?" then
    return term
  end
  while level.outer and not level.names[term] do
    if bound == nil and (not level.owns or level.owns[term]) then
      break
    elseif level.negated and not bound then
      local feature = "negations of variables that only some paths bind ('%s')"
      self.symbols.reading:unsupported(list or level.list, nil, feature:format(term:match "%S*"))
    end
    level = level.outer
  end
  if not level.names[term] then
    level.names[term] = self.variable_name(term:match "%S*")
    table.insert(level.variables, { name = level.names[term], type = "object" })
  end
  return level.names[term]
end

---@param terms systole.Term[]
---@param list? systole.List
---@return systole.Term[] terms in the IR, which are bound from now on
function Scope:bind(terms, list)
  local args = {}
  for i, term in ipairs(terms) do
    args[i] = self:term(term, list)
    self.bound[term] = true
  end
  return args
end

---Takes note of the variables that a `forall` lists. JSHOP2's program ignores the list: a variable
---that is bound stays so, and the premise binds the others.
---@param variables string[]
---@param list systole.List
function Scope:quantify(variables, list)
  for _, variable in ipairs(variables) do
    if self.symbols.by_manual then
      self:bind { variable }
    elseif self:is_bound(variable) then
      local message = "a variable of this 'forall' is bound already and, as in JSHOP2, keeps its "
        .. "value; give it another name to range over all objects"
      self.symbols:departure("remark", list, message)
    end
  end
end

---@param terms systole.Term[] of an effect or a cost
---@param list systole.List
function Scope:require_bound(terms, list)
  local reading = self.symbols.reading
  for _, term in ipairs(terms) do
    if self:is_bound(term) == nil then
      local format = "neither the head nor the precondition binds '%s'"
      reading:fault("undeclared-variable", list, nil, format, term)
    elseif not self:is_bound(term) then
      local feature = "effects on variables that only some paths bind ('%s')"
      reading:unsupported(list, nil, feature:format(term))
    end
  end
end

---Runs `body` at a new level. What it binds is forgotten, unless the level `owns` only some.
---@param level table the fields `owns`, `negated` and `list`
---@param body fun()
---@return systole.Parameter[] variables those that the level took
function Scope:within(level, body)
  local bound = self.bound
  level.outer, level.names, level.variables = self.level, {}, {}
  self.level, self.bound = level, level.owns and bound or setmetatable({}, { __index = bound })
  body()
  self.level, self.bound = level.outer, bound
  return level.variables
end

---@param formula systole.Formula
---@param names table<string, true>
---@return boolean
local function mentions(formula, names)
  for _, item in ipairs(formula.args or formula.parts) do
    if names[item] or (formula.parts and mentions(item, names)) then
      return true
    end
  end
  return false
end

---Appends `exists variables: parts` to a conjunction, with what does not need it left outside.
---@param into systole.Condition
---@param variables systole.Parameter[]
---@param parts systole.Condition
local function add_exists(into, variables, parts)
  local names, inside = {}, {}
  for _, variable in ipairs(variables) do
    names[variable.name] = true
  end
  for _, part in ipairs(parts) do
    table.insert(#variables > 0 and mentions(part, names) and inside or into, part)
  end
  if #variables > 0 then
    into[#into + 1] = { kind = "exists", variables = variables, parts = inside }
  end
end

local OPPOSITE = { ["and"] = "or", ["or"] = "and", forall = "exists", exists = "forall" }

---Appends the negation of `parts`, which `kind` joins, to a list that `outer` joins.
---@param into systole.Formula[]
---@param outer "and"|"or"
---@param kind "and"|"or"
---@param parts systole.Formula[] taken over
local function add_negation(into, outer, kind, parts)
  local negated = {}
  for _, part in ipairs(parts) do
    if part.args then
      part.positive, negated[#negated + 1] = not part.positive, part
    elseif part.variables then
      local opposite = { kind = OPPOSITE[part.kind], variables = part.variables, parts = {} }
      add_negation(opposite.parts, "and", "and", part.parts)
      negated[#negated + 1] = opposite
    else
      add_negation(negated, OPPOSITE[kind], part.kind, part.parts)
    end
  end
  join(into, outer, OPPOSITE[kind], negated)
end

---@type table<string, fun(scope: systole.jshop.Scope, tree: table, into: systole.Condition)>
local TRANSLATE = {}

function TRANSLATE.atom(scope, atom, into)
  local symbols, ground = scope.symbols, true
  for _, term in ipairs(atom.args) do
    ground = ground and scope:is_bound(term) or false
  end
  if atom.stored or not symbols.axioms[atom.key] then
    local predicate = symbols:predicate(atom.name, #atom.args, atom.list)
    local args = scope:bind(atom.args, atom.list)
    local literal = { kind = "atom", positive = true, predicate = predicate, args = args }
    into[#into + 1] = symbols.reading:locate(literal, atom.list)
    scope.scanned[predicate] = scope.scanned[predicate] or not ground or nil
    return
  end
  scope.expansions = scope.expansions + 1
  symbols.reading:check_limit(atom.list, "expansions", scope.expansions, "axioms to unfold")
  scope:condition(axioms.expand(symbols, atom, ground), into)
end

function TRANSLATE.equal(scope, tree, into)
  local left, right = table.unpack(tree.args)
  if left == right then
    return
  end
  local bound, args = scope:is_bound(left) or scope:is_bound(right) or false, {}
  for i, term in ipairs(tree.args) do
    args[i] = scope:term(term, tree.list)
    scope.bound[term] = bound
  end
  into[#into + 1] = { kind = "equal", positive = true, args = args }
end

TRANSLATE["and"] = function(scope, tree, into)
  for _, part in ipairs(tree.parts) do
    scope:condition(part, into)
  end
end

TRANSLATE["or"] = function(scope, tree, into)
  local bound, alternatives, binders = scope.bound, {}, {}
  for _, part in ipairs(tree.parts) do
    scope.bound = setmetatable({}, { __index = bound })
    join(alternatives, "or", "and", scope:condition(part))
    for variable, surely in pairs(scope.bound) do
      binders[variable] = (binders[variable] or 0) + (surely and 1 or 0)
    end
  end
  for variable, count in pairs(binders) do
    bound[variable] = bound[variable] or count == #tree.parts
  end
  scope.bound = bound
  join(into, "and", "or", alternatives)
end

TRANSLATE["not"] = function(scope, tree, into)
  local parts, provable = {}, {}
  local variables = scope:within({ negated = true, list = tree.list }, function()
    scope:quantify(tree.variables or {}, tree.list)
    scope:condition(tree.parts[1], parts)
  end)
  add_exists(provable, variables, parts)
  add_negation(into, "and", "and", provable)
end

TRANSLATE["local"] = function(scope, tree, into)
  local owns, parts = {}, {}
  for _, variable in ipairs(tree.variables) do
    owns[variable] = true
  end
  local variables = scope:within({ owns = owns }, function()
    scope:condition(tree.parts[1], parts)
  end)
  add_exists(into, variables, parts)
end

---@param tree systole.jshop.Tree
---@param into? systole.Condition
---@return systole.Condition
function Scope:condition(tree, into)
  into = into or {}
  TRANSLATE[tree.kind](self, tree, into)
  return into
end

---@param symbols systole.jshop.Symbols
---@return systole.jshop.Scope scope for one action, method or task list
return function(symbols)
  return setmetatable({
    symbols = symbols,
    level = { names = {}, variables = {} },
    bound = {},
    scanned = {},
    tested = {},
    variable_name = namer(),
    expansions = 0,
  }, Scope)
end
