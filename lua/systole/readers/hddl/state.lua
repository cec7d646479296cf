-- Reads the initial state: facts, and the values of functions.
local effects = require "systole.readers.hddl.effects"
local formulas = require "systole.readers.hddl.formulas"
local read_facts = require "systole.readers.facts"
local word = require("systole.sexpr").word

---Reads `(= (function object...) number)`.
---@param names systole.Names
---@param list systole.List
---@param known table<string, number> the values so far
local function function_value(names, list, known)
  local reading = names.reading
  local value = reading:takes(list, 2) and effects.amount(names, list, 3)
  if not value then
    return
  elseif effects.is_total_cost(list[2]) then
    return value ~= 0 and reading:unsupported(list, 3, "initial costs other than 0")
  elseif type(list[2]) ~= "table" then
    return reading:expected(list, 2, "a function in parentheses")
  end
  local name, args = names:application("function", list[2])
  local key = name and name .. " " .. table.concat(args, " ")
  if known[key] and known[key] ~= value then
    reading:fault("contradictory-init", list, nil, "(%s) has another value already", key)
  elseif key and not known[key] then
    known[key] = value
    local entry = { name = name, args = args, value = value }
    table.insert(names.fields.values, reading:locate(entry, list[2]))
  end
end

---@param names systole.Names
---@param sections systole.List[] stubs
return function(names, sections)
  local reading, facts, values, denied = names.reading, names.fields.facts, {}, {}
  local syntax = {}

  function syntax.predicate(symbol, arity)
    local predicate = names.predicate[symbol:lower()]
    return predicate and #predicate.parameters == arity and predicate.name or nil
  end

  function syntax.object(symbol)
    local object = names.object[symbol:lower()]
    return object and object.name
  end

  function syntax.other(list)
    local head = word(list)
    if head == "and" then
      read_facts(reading, list, 2, facts, syntax)
    elseif head == "=" then
      function_value(names, list, values)
    elseif head == "not" and #list == 2 and type(list[2]) == "table" then
      denied[#denied + 1] = { list = list, atom = formulas.atom(names, list[2], false) }
    elseif formulas.is_reserved(head or "") then
      reading:expected(list, 1, "the predicate of a fact")
    else
      local atom = #list > 0 and formulas.atom(names, list, true)
      if atom then
        reading:note_fact(atom, facts)
      end
    end
  end

  for _, declared in ipairs(names.fields.functions) do
    declared.partial = true -- it has only the values that follow
  end
  for _, section in ipairs(sections) do
    read_facts(reading, section, 2, facts, syntax)
  end
  for _, denial in ipairs(denied) do
    if denial.atom and facts:has(denial.atom.predicate, denial.atom.args) then
      reading:fault("contradictory-init", denial.list, nil, "this fact is also listed as true")
    end
  end
end
