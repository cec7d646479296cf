-- What conditions and effects mean, written as plainly as possible for the reference solver.

---@alias systole.check.Binding table<string, string> objects by variable

---The atoms whose truth differs from the initial state. Equal states are the same table.
---@alias systole.check.State table<string, true>

---@class systole.check.World
---@field start systole.check.State
---@field members table<string, string[]> the objects of each type
---@field is_a table<string, table<string, true>> the types of each object
---@field private initial table<string, true>
---@field private values table<string, number>
---@field private partial table<string, boolean> the functions that are undefined without a value
---@field private states table<string, systole.check.State>
---@field spend fun() called for each unit of work
local World = {}
World.__index = World

local SPENT = {} -- raised when the effort is spent

---The text that stands for an atom, a call or a function's value.
---@param name string
---@param args systole.Term[]
---@param binding systole.check.Binding
---@return string
local function key(name, args, binding)
  for i = 1, #args do
    name = name .. " " .. (binding[args[i]] or args[i])
  end
  return name
end
World.key = key

---@param model systole.ModelFields
---@param effort integer how often `spend` may be called
---@return systole.check.World
function World.new(model, effort)
  local parents, members, is_a = { object = {} }, { object = {} }, {}
  for _, type in ipairs(model.types) do
    parents[type.name], members[type.name] = type.parents, {}
  end
  local function enter(object, type)
    if not is_a[object][type] then
      is_a[object][type] = true
      table.insert(members[type], object)
      for _, parent in ipairs(parents[type]) do
        enter(object, parent)
      end
    end
  end
  for _, object in ipairs(model.objects) do
    is_a[object.name] = {}
    enter(object.name, object.type)
    enter(object.name, "object")
  end

  local initial, values, partial, start = {}, {}, {}, {}
  for predicate, args in model.facts:each() do
    initial[key(predicate, args, start)] = true
  end
  for _, value in ipairs(model.values) do
    values[key(value.name, value.args, start)] = value.value
  end
  for _, declared in ipairs(model.functions) do
    partial[declared.name] = declared.partial
  end
  return setmetatable({
    members = members,
    is_a = is_a,
    initial = initial,
    values = values,
    partial = partial,
    start = start,
    states = { [""] = start },
    spend = function()
      effort = effort - 1
      if effort < 0 then
        error(SPENT)
      end
    end,
  }, World)
end

---Runs `work` until it ends or the effort is spent.
---@param work fun()
---@return boolean ended
function World.within_effort(work)
  local ended, fault = pcall(work)
  if not ended and fault ~= SPENT then
    error(fault, 0)
  end
  return ended
end

---Binds `variables` in every way until `test` returns true, and leaves `binding` as it was.
---@param variables systole.Parameter[]
---@param binding systole.check.Binding
---@param test fun(): boolean?
---@param first? integer
---@return boolean? found
function World:any(variables, binding, test, first)
  local variable = variables[first or 1]
  if not variable then
    self.spend()
    return test()
  end
  local outer, found = binding[variable.name], false
  for _, object in ipairs(self.members[variable.type]) do
    binding[variable.name] = object
    found = self:any(variables, binding, test, (first or 1) + 1) or false
    if found then
      break
    end
  end
  binding[variable.name] = outer
  return found
end

---@param formula systole.Formula
---@param binding systole.check.Binding
---@param state systole.check.State
---@return boolean
function World:is_true(formula, binding, state)
  local kind, args, parts = formula.kind, formula.args, formula.parts
  if kind == "atom" then
    local atom = key(formula.predicate, args, binding)
    return (self.initial[atom] ~= state[atom]) == formula.positive
  elseif kind == "equal" then
    return ((binding[args[1]] or args[1]) == (binding[args[2]] or args[2])) == formula.positive
  elseif kind == "sortof" then
    return (self.is_a[binding[args[1]] or args[1]][formula.type] or false) == formula.positive
  elseif kind == "and" then
    return self:holds(parts, binding, state)
  elseif kind == "or" then
    for _, part in ipairs(parts) do
      if self:is_true(part, binding, state) then
        return true
      end
    end
    return false
  end
  local sought = kind == "exists" -- a forall is refuted by a counterexample
  local found = self:any(formula.variables, binding, function()
    return self:holds(parts, binding, state) == sought
  end)
  return found == sought
end

---@param condition systole.Condition
---@param binding systole.check.Binding
---@param state systole.check.State
---@return boolean
function World:holds(condition, binding, state)
  for i = 1, #condition do
    if not self:is_true(condition[i], binding, state) then
      return false
    end
  end
  return true
end

---The state after `effects`.
---@param effects systole.Effect[]
---@param binding systole.check.Binding
---@param state systole.check.State
---@return systole.check.State
function World:apply(effects, binding, state)
  local truth = {}
  for _, effect in ipairs(effects) do
    self:any(effect.variables, binding, function()
      if self:holds(effect.condition, binding, state) then
        local atom = key(effect.predicate, effect.args, binding)
        truth[atom] = truth[atom] or effect.positive -- an addition wins over a deletion
      end
    end)
  end
  local after, atoms = {}, {}
  for atom in pairs(state) do
    self.spend()
    if truth[atom] == nil then
      after[atom], atoms[#atoms + 1] = true, atom
    end
  end
  for atom, value in pairs(truth) do
    if value ~= (self.initial[atom] or false) then
      after[atom], atoms[#atoms + 1] = true, atom
    end
  end
  table.sort(atoms)
  local name = table.concat(atoms, "\n")
  self.states[name] = self.states[name] or after
  return self.states[name]
end

---@param summands systole.Cost[]
---@param binding systole.check.Binding
---@param state systole.check.State before the action
---@return number? cost nil if a summand that counts is undefined
function World:cost(summands, binding, state)
  local sum = 0
  for _, summand in ipairs(summands) do
    local is_undefined = self:any(summand.variables or {}, binding, function()
      if self:holds(summand.condition or {}, binding, state) then
        local value = summand.value or self.values[key(summand.name, summand.args, binding)]
        sum = sum + (value or 0)
        return not value and self.partial[summand.name]
      end
    end)
    if is_undefined then
      return nil
    end
  end
  return sum
end

return World
