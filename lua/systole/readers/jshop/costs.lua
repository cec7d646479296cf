-- An operator's cost may be a variable, while an action's is a function of its parameters.
local namer = require "systole.readers.jshop.namer"
local number = require "systole.number"

local costs = {}

---@param symbols systole.jshop.Symbols
---@param stem string
---@param arity integer
---@param values { args: string[], value: number }[]
---@param list systole.List
---@return string name
local function add_function(symbols, stem, arity, values, list)
  local fields = symbols.fields
  symbols.function_name = symbols.function_name or namer(fields.predicates)
  local name = symbols.function_name(stem)
  table.insert(fields.functions, { name = name, parameters = symbols.placeholders(arity) })
  for _, entry in ipairs(values) do
    if entry.value < 0 or entry.value == math.huge then
      local feature = ("negative and infinite costs (%s)"):format(number.text(entry.value))
      symbols.reading:unsupported(list, nil, feature)
    end
    table.insert(fields.values, { name = name, args = entry.args, value = entry.value })
  end
  return name
end

---@param symbols systole.jshop.Symbols
---@param atom systole.jshop.Atom
---@param column integer
---@return string? name of a function from the other columns to this one, if the facts make one
local function tabulate(symbols, atom, column)
  local predicate, values, seen = symbols:predicate(atom.name, #atom.args, atom.list), {}, {}
  for _, fact in symbols.fields.facts:each(predicate) do
    local args = { table.unpack(fact) }
    local value = symbols.number(table.remove(args, column))
    local key = table.concat(args, " ")
    if not value or seen[key] then
      return nil
    end
    values[#values + 1], seen[key] = { args = args, value = value }, true
  end
  return add_function(symbols, predicate .. "-cost", #atom.args - 1, values, atom.list)
end

---Finds the cost in a table of facts that never change, as with `(toll ?from ?to ?cost)`.
---@param symbols systole.jshop.Symbols
---@param operator systole.jshop.Operator
---@param parameters table<string, true> the variables that the action has anyway
---@return { name: string, args: systole.Term[] }?
function costs.look_up(symbols, operator, parameters)
  local tree = operator.precondition
  for _, atom in ipairs(tree.kind == "and" and tree.parts or { tree }) do
    local args, column = {}, nil
    for i, term in ipairs(atom.kind == "atom" and atom.args or {}) do
      column = term == operator.cost and i or column
      args[#args + 1] = (parameters[term] or not term:find "^%?") and term or nil
    end
    local is_rigid = not (symbols.changed[atom.key] or symbols.axioms[atom.key])
    if column and is_rigid and #args == #atom.args - 1 then
      local key = atom.key .. " " .. column
      symbols.functions[key] = symbols.functions[key] or tabulate(symbols, atom, column)
      if symbols.functions[key] then
        return { name = symbols.functions[key], args = args }
      end
    end
  end
end

---@param symbols systole.jshop.Symbols
---@param list systole.List
---@return string name of the function from each object that is a number to that number
function costs.value_function(symbols, list)
  if not symbols.functions.value then
    local values = {}
    for _, object in ipairs(symbols.fields.objects) do
      local value = symbols.number(object.name)
      values[#values + 1] = value and { args = { object.name }, value = value }
    end
    symbols.functions.value = add_function(symbols, "value", 1, values, list)
  end
  return symbols.functions.value
end

return costs
