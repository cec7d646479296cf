-- Says what to write in place of a faulty name or call in HDDL and PDDL. It is loaded by the first
-- fault. The slips that any s-expression language shares are in readers/slips.lua.
local slips = require "systole.readers.slips"
local word = require("systole.sexpr").word

local advice = {}

local QUESTION = "is a ')' missing before it?"

-- What other languages call the connectives.
local CONNECTIVES = {
  ["&"] = "(and A B)",
  ["&&"] = "(and A B)",
  ["|"] = "(or A B)",
  ["||"] = "(or A B)",
  ["!"] = "(not A)",
  ["~"] = "(not A)",
  ["=="] = "(= ?a ?b)",
  ["eq"] = "(= ?a ?b)",
  ["equal"] = "(= ?a ?b)",
  ["equals"] = "(= ?a ?b)",
  ["!="] = "(not (= ?a ?b))",
  ["/="] = "(not (= ?a ?b))",
  ["<>"] = "(not (= ?a ?b))",
  ["neq"] = "(not (= ?a ?b))",
  ["=>"] = "(imply A B)",
  ["->"] = "(imply A B)",
  ["implies"] = "(imply A B)",
  ["if"] = "(imply A B) in a condition, and (when CONDITION EFFECT) in an effect",
  ["for-all"] = "(forall (?variable - type) FORMULA)",
  ["foreach"] = "(forall (?variable - type) FORMULA)",
  ["exist"] = "(exists (?variable - type) FORMULA)",
}
local VERBS = { add = "the atom alone", del = "(not ATOM)", delete = "(not ATOM)" }
local INFIX = { ["="] = "(= ?a ?b)", ["and"] = "(and A B)", ["or"] = "(or A B)" }

local DECLARATIONS = {
  type = "add it to (:types ...)",
  predicate = "add it to (:predicates ...)",
  ["function"] = "add it to (:functions ...)",
  task = "declare it with (:task ...) or (:action ...)",
}

---@param names systole.Names
---@param name string in lower case
---@return string? noun what the name is declared as
local function noun_of(names, name)
  if names.task[name] then
    return names.primitive[names.task[name]] and "an action" or "a task"
  end
  for _, kind in ipairs { "predicate", "function", "method", "type", "object" } do
    if names[kind][name] then
      return (kind == "object" and "an " or "a ") .. kind
    end
  end
end

---@param name string
---@param parameters systole.Parameter[]
---@return string
local function signature(name, parameters)
  local items = { name }
  for i, parameter in ipairs(parameters) do
    items[i + 1] = parameter.name .. (parameter.type ~= "object" and " - " .. parameter.type or "")
  end
  return slips.text(items)
end

---A name that was declared with a neighbour stuck to it, as in `a, b` or `?x-room`.
---@param known table<string, any>
---@param name string in lower case
---@param types table<string, systole.Type>
---@return string? advice
local function stuck(known, name, types)
  if known[name .. ","] then
    return ("it is declared as '%s,': separate items with spaces, not commas"):format(name)
  end
  local found
  for key in pairs(known) do
    local rest = key:sub(1, #name) == name and key:match("^[-:](.*)", #name + 1)
    if rest and (rest == "" or types[rest]) and (not found or key < found) then
      found = key
    end
  end
  return found and ("it is declared as '%s': write '%s - TYPE', with spaces"):format(found, name)
end

---About a name that is not declared as a `kind`.
---@param names systole.Names
---@param kind systole.NameKind
---@param list systole.List
---@param index integer
---@return string? sure advice that beats a similar spelling
---@return string? otherwise advice for when there is none
function advice.undeclared(names, kind, list, index)
  local name, key = list[index], list[index]:lower()
  local noun = noun_of(names, key)
  local form = CONNECTIVES[key] or type(list[2]) == "table" and VERBS[key]
  if kind == "object" and names.variables["?" .. key] then
    return ("a variable starts with '?': write '?%s'"):format(name)
  elseif kind == "predicate" and form then
    return "write " .. form
  elseif kind == "predicate" and names.predicate[key:match "^[!~-](.+)"] then
    return ("write (not %s)"):format(slips.joined(name:sub(2), list, 2))
  elseif kind == "predicate" and key == "when" then
    return "'when' belongs in effects; in a condition, write (imply A B)"
  elseif kind == "predicate" and names.type[key] and not names.task[key] then
    local format = "it is a type: give it where the variable or object is declared, as 'NAME - %s'"
    return nil, format:format(name)
  elseif kind == "task" and names.method[key] then
    return "it is a method: call the task that it is for"
  elseif kind == "type" and list[index - 1] == "-" and names.type[word(list[index - 2])] then
    local format = "the type comes last: write '%s - %s'"
    local swapped = format:format(name, word(list[index - 2]))
    return key:find "^%?" and swapped or nil, swapped
  end
  local sure = slips.of_symbol(name) or kind ~= "task" and stuck(names[kind], key, names.type)
  local section = names.in_domain and "(:constants ...)" or "(:objects ...)"
  if kind == "task" and (key == "not" or key == "or" or key == "forall" or key == "when") then
    sure = "subtasks are only calls: conditions go in ':precondition', alternatives in methods"
  end
  local article = kind == "object" and "an " or "a "
  return sure or nil,
    noun and ("it is %s, not %s%s"):format(noun, article, kind)
      or DECLARATIONS[kind]
      or "add it to " .. section
end

---About a variable that is not in scope.
---@param names systole.Names
---@param name string
---@return string? sure advice that beats a similar spelling
---@return string? otherwise advice for when there is none
function advice.variable(names, name)
  local key, draft = name:lower(), names.owner
  local owner = draft and (draft.node.name and "'" .. draft.node.name .. "'" or "(:htn ...)")
  local sure = slips.of_symbol(name) or stuck(names:in_scope(), key, names.type)
  if not sure and names.object[key:sub(2)] then
    sure = ("an object has no '?': write '%s'"):format(name:sub(2))
  elseif not sure and not owner then
    return nil, "name an object here; only a goal's (exists ...) or (forall ...) has variables"
  end
  local add = ("add '%s - TYPE' to the ':parameters' of %s"):format(name, owner)
  -- All short names are alike, so a likeness says nothing.
  return sure or #name <= 3 and owner and add or nil, add
end

---About an item of a list of variables that is no variable.
---@param names systole.Names
---@param list systole.List
---@param index integer
---@return string? advice
function advice.parameter(names, list, index)
  local item, before = list[index], list[index - 1]
  if type(item) == "table" then
    local is_variable = (word(item) or ""):find "^%?"
    return is_variable and "variables share one pair of parentheses: (?a - t ?b - u)" or QUESTION
  elseif slips.of_symbol(item) then
    return slips.of_symbol(item)
  elseif item:find "^:" then
    return QUESTION
  elseif type(before) == "string" and before:find "^%?" and names.type[item:lower()] then
    return ("write '%s - %s'"):format(before:gsub("[-:]$", ""), item)
  elseif names.type[item:lower()] and (word(list[index + 1]) or ""):find "^%?" then
    return ("write '%s - %s'"):format(list[index + 1], item)
  elseif names.type[item:lower()] and not list[index + 1] then
    return ("write '?NAME - %s'"):format(item)
  end
  return ("write '?%s'"):format(item)
end

---Reports a call or an atom whose very form is wrong.
---@param names systole.Names
---@param kind "predicate"|"function"|"task"
---@param list systole.List
---@param declared table? what its first item names
---@return boolean reported
local function misshapen(names, kind, list, declared)
  local reading, operator = names.reading, type(list[2]) == "string" and list[2]:lower()
  local form = not declared and (INFIX[operator] or CONNECTIVES[operator])
  if form and kind == "predicate" and not names.object[operator] then
    reading:fault("syntax", list, 2, "an operator comes first in its list: write %s", form)
    return true
  elseif type(list[1]) == "table" then
    local format = "expected the name of a %s, but found a list; write %s"
    local mended = #list == 1 and slips.text(list[1]) or slips.joined("and", list, 1)
    reading:fault("syntax", list, 1, format, kind, mended)
    return true
  elseif not declared then
    local is_call = kind == "task" and operator and names.task[operator]
    if is_call then
      local format = "a labelled subtask has parentheses of its own: write (%s %s)"
      reading:fault("syntax", list, 2, format, list[1], slips.joined(nil, list, 2))
    end
    return is_call and true or false
  end
  local untyped, dash, skipped = {}, nil, false
  for i, item in ipairs(list) do
    local is_dash = i > 1 and type(item) == "string" and item:find "^%-"
    if is_dash and (item == "-" or names.type[item:sub(2):lower()]) and not names.object[item] then
      dash, skipped = dash or i, item == "-"
    elseif skipped then
      skipped = false
    else
      untyped[#untyped + 1] = item
    end
  end
  if dash then
    local format = "types do not belong in %s, only in declarations; write %s"
    local noun = kind == "task" and "a call" or "an atom"
    reading:fault("syntax", list, dash, format, noun, slips.text(untyped))
    return true
  end
  for i = 2, #list do
    local inner = type(list[i]) == "table" and word(list[i])
    if inner and (inner:find "^%?" or names.object[inner]) and #list == 2 then
      local format = "arguments have no parentheses of their own; write %s"
      reading:fault("syntax", list, i, format, slips.joined(list[1], list[i], 1))
      return true
    elseif inner and not names["function"][inner] then
      local format = "expected an argument of '%s', but found a list; %s"
      reading:fault("syntax", list, i, format, list[1], QUESTION)
      return true
    end
  end
  return false
end

---Reports what is wrong with the name or the length of `(name argument...)`.
---@param names systole.Names
---@param kind "predicate"|"function"|"task"
---@param list systole.List
---@param declared table? what its first item names
---@return boolean has_arguments whether its other items are still worth reading
function advice.report_application(names, kind, list, declared)
  if misshapen(names, kind, list, declared) then
    return false
  elseif not declared then
    names:find(kind, list, 1)
  elseif not names.open then
    local declaration = "it is declared as " .. signature(declared.name, declared.parameters)
    names.reading:takes(list, #declared.parameters, "arity", declaration)
  end
  return true
end

return advice
