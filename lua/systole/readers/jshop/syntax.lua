-- Parses JSHOP's conditions, effects and task lists into trees. What they mean depends on which
-- variables are bound when they are reached, and is worked out later.
local word = require("systole.sexpr").word

---An atom, a call or a head.
---@class systole.jshop.Atom
---@field kind "atom"
---@field name string
---@field key string the name and the arity
---@field args systole.Term[]
---@field list systole.List
---@field stored? boolean looks only at the state, not at axioms
---@field task? boolean

---@class systole.jshop.Compound
---@field kind "and"|"or"|"not"|"local"|"equal"|"ordered"|"unordered"
---@field parts? systole.jshop.Tree[] `not` and `local` have one
---@field variables? string[] that the `forall` behind a `not` lists, or that `local` hides
---@field args? systole.Term[] of `equal`
---@field list? systole.List

---@alias systole.jshop.Tree systole.jshop.Atom|systole.jshop.Compound

---@class systole.jshop.Effect
---@field forall? systole.List the entry that the atom is in
---@field variables? string[] that the `forall` lists
---@field condition? systole.jshop.Tree its premise
---@field atom systole.jshop.Atom
---@field positive boolean

---Parses one operator, method, axiom or task list, in which a variable has one spelling.
---@class systole.jshop.Parser
---@field symbols systole.jshop.Symbols
---@field reading systole.Reading
---@field variables table<string, string> by lower-case spelling
local Parser = {}
Parser.__index = Parser

local UNSUPPORTED = {
  call = "external functions ('call')",
  eval = "Lisp expressions ('eval')",
  assign = "assignments ('assign')",
  ["assign*"] = "assignments ('assign*')",
  enforce = "assertions ('enforce')",
  setof = "list terms ('setof')",
  [":first"] = "first-satisfier preconditions (':first')",
  [":sort-by"] = "sorted preconditions (':sort-by')",
  [":protection"] = "protections (':protection')",
}

---@param parent systole.List
---@param index integer
---@param what string
---@return systole.List list empty for `nil`, and after a fault
function Parser:list(parent, index, what)
  local item = parent[index]
  if type(item) == "table" then
    return item
  elseif item and item:find "^%?" then
    self.reading:unsupported(parent, index, "variables that stand for atoms or lists")
  elseif word(item) ~= "nil" then
    self.reading:expected(parent, index, what .. " in parentheses")
  end
  return { at = parent.at }
end

---@param list systole.List
---@param index integer
---@return systole.Term
function Parser:term(list, index)
  local item = list[index]
  if type(item) == "table" or item:lower() == "nil" then
    self.reading:unsupported(list, index, UNSUPPORTED[word(item)] or "list terms")
    item = "nil"
  elseif item:find "^%?" then
    self.variables[item:lower()] = self.variables[item:lower()] or item
    return self.variables[item:lower()]
  end
  return self.symbols:object(item, list)
end

---@param list systole.List
---@param first? integer the index of the name
---@param indirect? boolean whether a variable may be the name
---@return systole.jshop.Atom? atom none after a fault
function Parser:atom(list, first, indirect)
  first = first or 1
  local name, args = list[first], {}
  if type(name) ~= "string" or name:find "^:" and not UNSUPPORTED[name:lower()] then
    return self.reading:expected(list, first, "a name")
  elseif name:find "^:" then
    return self.reading:unsupported(list, first, UNSUPPORTED[name:lower()])
  elseif name:find "^%?" then
    if not indirect then
      return self.reading:unsupported(list, first, "variables as names in heads and effects")
    end
    name, first = "?", first - 1 -- the variable becomes the first argument of the name "?"
  end
  for i = first + 1, #list do
    args[i - first] = self:term(list, i)
  end
  self.reading:check_limit(list, "arity", #args, "arguments")
  local key = self.symbols.key(name, #args)
  local atom = { kind = "atom", name = name, key = key, args = args, list = list }
  if name == "?" then
    table.insert(self.symbols.indirect, atom)
  end
  return atom
end

---Parses `(forall (variables) condition body)`. By the manual, the variables hide their namesakes.
---@param list systole.List
---@param parse_body fun(variables: string[], condition: systole.jshop.Tree): any
---@return any
function Parser:forall(list, parse_body)
  if not self.reading:takes(list, 3) then
    return nil
  end
  local names, variables, hidden = self:list(list, 2, "variables"), {}, {}
  for i, name in ipairs(names) do
    if type(name) ~= "string" or not name:find "^%?" then
      self.reading:expected(names, i, "a variable, which starts with '?'")
    elseif not self.symbols.by_manual then
      variables[#variables + 1] = self:term(names, i)
    elseif not hidden[name:lower()] then
      hidden[name:lower()] = self:term(names, i)
      variables[#variables + 1] = self.symbols:fresh_variable(name)
      self.variables[name:lower()] = variables[#variables]
    end
  end
  local result = parse_body(variables, self:condition(list, 3))
  for key, outer in pairs(hidden) do
    self.variables[key] = outer
  end
  return result
end

---@param list systole.List
---@param part systole.jshop.Tree
---@param variables? string[]
---@return systole.jshop.Compound
local function negation(list, part, variables)
  return { kind = "not", parts = { part }, variables = variables, list = list }
end

---@param parent systole.List
---@param index integer
---@return systole.jshop.Tree
function Parser:condition(parent, index)
  local list, tree = self:list(parent, index, "a condition"), nil
  local head = word(list)
  if head == "and" or head == "or" or head == "nil" or not head then
    tree = { kind = head == "or" and head or "and", parts = {} }
    for i = (head == "and" or head == "or") and 2 or 1, #list do
      table.insert(tree.parts, self:condition(list, i))
    end
  elseif head == "not" then
    tree = self.reading:takes(list, 1) and negation(list, self:condition(list, 2))
  elseif head == "imply" then
    if self.reading:takes(list, 2) then
      local premise = self:condition(list, 2)
      tree = { kind = "or", parts = { negation(list, premise), self:condition(list, 3) } }
    end
  elseif head == "forall" then
    tree = self:forall(list, function(variables, premise)
      local counterexample = { premise, negation(list, self:condition(list, 4)) }
      return negation(list, { kind = "and", parts = counterexample }, variables)
    end)
  elseif UNSUPPORTED[head] then
    self.reading:unsupported(list, 1, UNSUPPORTED[head])
  else
    tree = self:atom(list, 1, true)
  end
  return tree or { kind = "and", parts = {} }
end

---Parses a delete list or an add list.
---@param parent systole.List
---@param index integer
---@param positive boolean
---@param into systole.jshop.Effect[]
---@param variables? string[] of the `forall` that the list is in
---@param condition? systole.jshop.Tree likewise
function Parser:effects(parent, index, positive, into, variables, condition)
  local entries, symbols = self:list(parent, index, "a list of atoms"), self.symbols
  for i = 1, #entries do
    local list = self:list(entries, i, "an atom")
    if word(list) == "forall" and not condition then
      self:forall(list, function(...)
        self:effects(list, 4, positive, into, ...)
      end)
    elseif #list > 0 then
      local atom = self:atom(list)
      if atom then
        symbols:predicate(atom.name, #atom.args, list)
        symbols.changed[atom.key] = true
        into[#into + 1] = {
          atom = atom,
          positive = positive,
          forall = condition and parent,
          variables = variables,
          condition = condition,
        }
      end
    end
  end
end

---@param parent systole.List
---@param index integer
---@return systole.jshop.Tree
function Parser:tasks(parent, index)
  local list = self:list(parent, index, "a task list")
  local head = word(list)
  local keyword = head == ":unordered" or head == ":ordered"
  local tree = { kind = keyword and head:sub(2) or "ordered", parts = {}, list = list }
  if keyword or head == "nil" or not head then
    for i = keyword and 2 or 1, #list do
      table.insert(tree.parts, self:tasks(list, i))
    end
    return tree
  end
  local first = head == ":task" and 2 or 1
  if word(list[first]) == ":immediate" and type(list[first]) == "string" then
    local message = "':immediate' tasks in a model with ':unordered' ones are not supported"
    self.symbols.immediate = self.symbols.immediate
      or self.reading:finding("unsupported", list, first, message)
    first = first + 1
  end
  local call = self:atom(list, first, true)
  if call then
    call.task = true
  end
  return call or tree
end

---@param symbols systole.jshop.Symbols
---@return systole.jshop.Parser
return function(symbols)
  return setmetatable({ symbols = symbols, reading = symbols.reading, variables = {} }, Parser)
end
