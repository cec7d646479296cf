-- The names that a model declares, and the variables in scope. Any letter case finds a name, and
-- the IR gets the declared spelling.
local limits = require "systole.limits"
local word = require("systole.sexpr").word

local QUESTION_MARK, COLON, DASH = ("?:-"):byte(1, 3)
local NO_VARIABLES = {}
local COMMENT_MARKS = { ["//"] = true, ["/*"] = true, ["#"] = true, ["%"] = true }
-- What word processors put for "-". Taken for names, they would declare objects without a word.
local DASHES = { ["‐"] = true, ["‑"] = true, ["–"] = true, ["—"] = true, ["−"] = true }

---@alias systole.NameKind "type"|"object"|"predicate"|"function"|"task"|"method"

---Each of the tables by kind maps the declared and the lower-case spelling to the declaration.
---Actions are among the tasks.
---@class systole.Names
---@field [systole.NameKind] table<string, table>
---@field reading systole.Reading
---@field fields systole.ModelFields the model so far
---@field variables table<string, systole.Parameter> those in scope
---@field in_domain? boolean an object that is used now is a constant, wherever it was declared
---@field primitive table<table, true> the actions
---@field owner? systole.Draft the one whose body is being read
---@field annotations { kind: string, list: systole.List, index: integer }[] the ignored fields
---@field private last_serial? integer
---@field open? boolean in a fragment, which may use any name
local Names = {}
Names.__index = Names

---@return table advice loaded by the first fault
local function advice()
  return require "systole.readers.hddl.advice"
end

---@param list systole.List
---@param index integer
---@param what string
---@return string? name the item, if it can be the name of a declaration
function Names:new_name(list, index, what)
  local name = list[index]
  local initial = type(name) == "string" and name:byte()
  if initial and initial ~= QUESTION_MARK and initial ~= COLON then
    if COMMENT_MARKS[name] then
      local format = "'%s' is taken as the name of %s; a comment starts with ';'"
      self.reading:notice("foreign-comment", list, index, format, name, what)
    end
    return name
  end
  local hint = initial == QUESTION_MARK and index > 1 and "only a variable starts with '?'"
    or type(name) == "table" and (word(name) or ""):find "^:" and "is a ')' missing before it?"
    or type(name) == "table" and "a name has no parentheses around it"
  return self.reading:expected(list, index, "the name of " .. what, hint or nil)
end

---@generic Node: { name: string }
---@param kind systole.NameKind
---@param node Node
---@param siblings Node[] the list of the model that it joins
---@return Node
function Names:add(kind, node, siblings)
  self[kind][node.name], self[kind][node.name:lower()] = node, node
  siblings[#siblings + 1] = node
  return node
end

---Adds a declaration whose name is item `index` of `list`, unless the name is taken.
---@param kind systole.NameKind
---@param node { name: string }
---@param siblings table[]
---@param list systole.List
---@param index integer
function Names:declare(kind, node, siblings, list, index)
  if self[kind][node.name:lower()] then
    local hint = kind == "task" and "tasks and actions all need different names"
      or "give each its own name"
    local format = "'%s' is declared twice; %s"
    return self.reading:fault("duplicate-name", list, index, format, node.name, hint)
  end
  self.reading:check_limit(list, "names", #siblings + 1, kind .. "s")
  self:add(kind, self.reading:locate(node, list, index), siblings)
end

---@param kind systole.NameKind
---@param list systole.List
---@param index integer
---@return table? declaration
function Names:find(kind, list, index)
  local name, known = list[index], self[kind]
  if type(name) ~= "string" then
    return self.reading:expected(list, index, (kind == "object" and "an " or "a ") .. kind)
  end
  local node = known[name] or known[name:lower()] or self.open and { name = name }
  if node then
    return node
  end
  local what = kind == "task" and "undeclared task or action" or "undeclared " .. kind
  local sure, otherwise = advice().undeclared(self, kind, list, index)
  return self.reading:unknown(list, index, what, known, "undeclared-" .. kind, sure, otherwise)
end

---@return table<string, true> variables those of this scope and of all around it
function Names:in_scope()
  local all, scope = {}, self.variables
  while scope do
    for name in pairs(scope) do
      all[name] = true
    end
    scope = getmetatable(scope) and getmetatable(scope).__index
  end
  return all
end

---@param list systole.List
---@param index integer
---@return systole.Term
function Names:term(list, index)
  local name, reading = list[index], self.reading
  if type(name) == "table" and self["function"][word(name)] then
    reading:unsupported(list, index, "numeric fluents")
  elseif type(name) == "string" and name:byte() == QUESTION_MARK then
    local variable = self.variables[name:lower()]
    if variable or self.open then
      return variable and variable.name or name
    end
    local what, code = "undeclared variable", "undeclared-variable"
    reading:unknown(list, index, what, self:in_scope(), code, advice().variable(self, name))
  else
    local object = self:find("object", list, index)
    if object and self.in_domain and not object.constant then
      object.constant = true
      local format = "'%s' is declared only by the problem; add it to ':constants'"
      reading:remark("object-in-domain", list, index, format, name)
    end
    return object and object.name or "?"
  end
  return "?"
end

---Reads `(name argument...)`.
---@param kind "predicate"|"function"|"task"
---@param list systole.List
---@return string? name none after a fault
---@return systole.Term[] args
function Names:application(kind, list)
  local name, known, args, variables = list[1], self[kind], {}, self.variables
  local declared = type(name) == "string"
    and (known[name] or known[name:lower()] or self.open and { name = name })
  local fits = declared and (self.open or #declared.parameters == #list - 1)
  for i = 2, #list do
    local item = list[i]
    fits = fits and (variables[item] or item ~= "-" and type(item) == "string")
  end
  if not fits and not advice().report_application(self, kind, list, declared or nil) then
    return nil, args
  end
  for i = 2, #list do
    local variable = variables[list[i]]
    args[i - 1] = variable and variable.name or self:term(list, i)
  end
  return fits and declared.name or nil, args
end

---A type made for `(either a b)`: a parent of both, or a child of both.
---@param members string[]
---@param relation "either"|"both"
---@return string
function Names:joint_type(members, relation)
  if #members == 1 then
    return members[1]
  end
  return require "systole.readers.hddl.joint_type"(self, members, relation)
end

---Walks `a b - t c - (either u v) d`.
---@param list systole.List
---@param first integer
---@param visit fun(from: integer, to: integer, types: string[]) gets each run of names
---@param type_name? fun(list: systole.List, index: integer): string? in place of a look-up
function Names:each_typed(list, first, visit, type_name)
  local index = first
  while index <= #list do
    local item = list[index]
    if item == "-" and index == #list then
      self.reading:expected(list, index + 1, "a type after '-'")
      list[index] = nil
    elseif item == "-" or type(item) == "string" and item:byte() == DASH
      and not require("systole.number").parse(item) then
      local at = item == "-" and index + 1 or index
      list[at] = item == "-" and list[at] or item:sub(2)
      visit(first, index - 1, self:types(list, at, type_name))
      first, index = at + 1, at
    elseif DASHES[item] then
      self.reading:expected(list, index, "a plain '-'")
      list[index], index = "-", index - 1
    end
    index = index + 1
  end
  if first <= #list then
    visit(first, #list, { "object" })
  end
end

---Reads `t` or `(either u v)`.
---@param list systole.List
---@param index integer
---@param type_name? fun(list: systole.List, index: integer): string?
---@return string[]
function Names:types(list, index, type_name)
  local item, from, to, types = list[index], index, index, {}
  if type(item) == "table" and word(item) == "either" and #item > 1 then
    list, from, to = item, 2, #item
  end
  for i = from, to do
    if type_name then
      types[#types + 1] = type_name(list, i)
    elseif list[i] == "number" and not self.type.number and not self.open then
      self.reading:unsupported(list, i, "numeric parameters")
    else
      local declared = self:find("type", list, i)
      types[#types + 1] = declared and declared.name
    end
  end
  types[1] = types[1] or "object"
  return types
end

---A name in the IR for a variable that hides another. It is kept in `scope` after a space, so that
---the text cannot refer to it.
---@param name string
---@param scope table<string, systole.Parameter>
---@return string
function Names:renamed(name, scope)
  local fresh = name
  while scope[fresh:lower()] or scope[" " .. fresh:lower()] do
    fresh = name .. "-" .. self:serial()
  end
  scope[" " .. fresh:lower()] = { name = fresh }
  return fresh
end

---Reads typed variables and brings them into scope.
---@param list systole.List
---@param first integer
---@param lenient? boolean the names are mere placeholders, which may repeat
---@param signature? systole.List the declaration to blame if they pass the limit on arity
---@return systole.Parameter[]
function Names:parameters(list, first, lenient, signature)
  local outer, reading, parameters = self.variables, self.reading, {}
  local scope = outer == NO_VARIABLES and {} or setmetatable({}, { __index = outer })
  self.variables = scope
  self:each_typed(list, first, function(from, to, types)
    local type_name = self:joint_type(types, "either")
    for i = from, to do
      local name = list[i]
      if type(name) ~= "string" or #name < 2 or name:byte() ~= QUESTION_MARK then
        local hint = advice().parameter(self, list, i)
        reading:expected(list, i, "a variable, which starts with '?'", hint)
        name = "?" .. (word(name) or "")
      end
      local key, variable = name:lower(), { name = name, type = type_name }
      if rawget(scope, key) then
        local report = lenient and reading.remark or reading.fault
        report(reading, "duplicate-parameter", list, i, "'%s' is listed twice", name)
      end
      if scope[key] or (self.last_serial and scope[" " .. key]) then
        variable.name = self:renamed(name, scope)
      end
      scope[key], parameters[#parameters + 1] = variable, reading:locate(variable, list, i)
      if signature and #parameters > limits.arity then
        reading:check_limit(signature, "arity", #parameters, "parameters")
      end
    end
  end)
  return parameters
end

---Takes all variables out of scope.
function Names:leave_scope()
  self.variables = NO_VARIABLES
end

---@return integer number one that was not given out before
function Names:serial()
  self.last_serial = (self.last_serial or 1) + 1
  return self.last_serial
end

---@param reading systole.Reading
---@return systole.Names
return function(reading)
  local fields = { types = {}, objects = {}, predicates = {}, functions = {}, values = {} }
  fields.tasks, fields.actions, fields.methods, fields.goal = {}, {}, {}, {}
  return setmetatable({
    reading = reading,
    fields = fields,
    variables = NO_VARIABLES,
    primitive = {},
    annotations = {},
    type = { object = { name = "object", parents = {} } },
    object = {},
    predicate = {},
    ["function"] = {},
    task = {},
    method = {},
  }, Names)
end
