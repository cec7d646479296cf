-- Prints single nodes of the IR as HDDL. What HDDL has no syntax for shows as a comment, but for a
-- check, which is `(:check ...)`. Names are printed as they are, and lists may be left out.
local layout = require "systole.writers.layout"
local number = require "systole.number"

local nodes = {}

local NONE = {}

---@param parameters? systole.Parameter[]
---@return string[] words
local function typed(parameters)
  local words = {}
  for i, parameter in ipairs(parameters or NONE) do
    words[i] = parameter.name .. " - " .. (parameter.type or "object")
  end
  return words
end

---@param parameters? systole.Parameter[]
---@return string
function nodes.parameters(parameters)
  return "(" .. table.concat(typed(parameters), " ") .. ")"
end

---A predicate or function, as it is declared.
---@param signature systole.Signature
---@return string
function nodes.signature(signature)
  return layout.atom(signature.name, typed(signature.parameters))
end

local formula_expression

---@param formulas? systole.Formula[]
---@return systole.Expression[]
local function expressions(formulas)
  local list = {}
  for i, formula in ipairs(formulas or NONE) do
    list[i] = formula_expression(formula)
  end
  return list
end

---@param condition? systole.Condition
---@return systole.Expression
local function conjunction(condition)
  local parts = expressions(condition)
  return #parts == 1 and parts[1] or table.move(parts, 1, #parts, 2, { "and" })
end

---@param formula systole.Formula
---@return systole.Expression
function formula_expression(formula)
  local kind, atom = formula.kind
  if kind == "and" or kind == "or" then
    local parts = expressions(formula.parts)
    return table.move(parts, 1, #parts, 2, { kind })
  elseif kind == "forall" or kind == "exists" then
    return { kind .. " " .. nodes.parameters(formula.variables), conjunction(formula.parts) }
  elseif kind == "sortof" then
    atom = ("(sortof %s - %s)"):format(formula.args[1], formula.type)
  else
    atom = layout.atom(kind == "equal" and "=" or formula.predicate, formula.args)
  end
  return formula.positive == false and "(not " .. atom .. ")" or atom
end

---Puts the `when` and `forall` of an effect or of a cost's summand around its text.
---@param node systole.Effect|systole.Cost
---@param result systole.Expression
---@return systole.Expression
local function governed(node, result)
  if (node.condition or NONE)[1] then
    result = { "when", conjunction(node.condition), result }
  end
  if (node.variables or NONE)[1] then
    result = { "forall " .. nodes.parameters(node.variables), result }
  end
  return result
end

---@param effect systole.Effect
---@return systole.Expression
local function effect_expression(effect)
  local atom = layout.atom(effect.predicate, effect.args)
  return governed(effect, effect.positive == false and "(not " .. atom .. ")" or atom)
end

---@param cost systole.Cost
---@return systole.Expression
local function cost_expression(cost)
  local amount = cost.name and layout.atom(cost.name, cost.args) or number.text(cost.value)
  return governed(cost, "(increase (total-cost) " .. amount .. ")")
end

---@param formula systole.Formula
---@return string
function nodes.formula(formula)
  return layout.flat(formula_expression(formula))
end

---@param condition systole.Condition
---@return string
function nodes.condition(condition)
  return layout.flat(conjunction(condition))
end

---A conjunct a line.
---@param condition systole.Condition
---@param margin string
---@return string
function nodes.condition_block(condition, margin)
  return layout.block("and", expressions(condition), margin)
end

---@param effect systole.Effect
---@return string
function nodes.effect(effect)
  return layout.flat(effect_expression(effect))
end

---@param cost systole.Cost
---@return string
function nodes.cost(cost)
  return layout.flat(cost_expression(cost))
end

---@param value systole.FunctionValue
---@return string
function nodes.value(value)
  return ("(= %s %s)"):format(layout.atom(value.name, value.args), number.text(value.value))
end

---@param mark systole.Mark
---@return string
local function mark_comment(mark)
  local text = "mark " .. layout.atom(mark.task, mark.args)
  if mark.method then
    local noun = mark.children == 1 and "child" or "children"
    text = ("%s -> %s, %s %s"):format(text, mark.method, mark.children, noun)
  end
  return layout.comment(text)
end

---@param step systole.Step
---@param label? string
---@return systole.Expression
local function step_expression(step, label)
  if step.kind == "mark" then
    return mark_comment(step)
  elseif step.kind == "check" then
    return { ":check", conjunction(step.condition) }
  end
  local call = layout.atom(step.name, step.args)
  call = label and layout.atom(label, { call }) or call
  return step.guard and call .. " ; guard: " .. step.guard or call
end

---@param step systole.Step
---@return string
function nodes.step(step)
  return layout.flat(step_expression(step))
end

---Whether `mark` is the one that loading gives a node, which goes without saying.
---@param mark? systole.Step
---@param task string
---@param args? systole.Term[]
---@param method? string
---@param children integer
---@return boolean
local function is_usual(mark, task, args, method, children)
  return mark ~= nil
    and mark.kind == "mark"
    and mark.method == method
    and (mark.children or 0) == children
    and layout.atom(mark.task, mark.args) == layout.atom(task, args)
end

---@param fields string[] appended to
---@param keyword string
---@param items systole.Expression[]
---@param margin string of the declaration
---@param even_if_empty? boolean
local function add_list(fields, keyword, items, margin, even_if_empty)
  if items[1] or even_if_empty then
    fields[#fields + 1] = keyword .. " " .. layout.block("and", items, margin .. "  ")
  end
end

---@param action systole.Action
---@param margin? string the indentation of the line on which it starts
---@param in_full? boolean with an empty precondition or effect too, without which VAL refuses it
---@return string
function nodes.action(action, margin, in_full)
  margin = margin or ""
  local fields, effects, args = { ":parameters " .. nodes.parameters(action.parameters) }, {}, {}
  for i, effect in ipairs(action.effects or NONE) do
    effects[i] = effect_expression(effect)
  end
  for _, cost in ipairs(action.cost or NONE) do
    effects[#effects + 1] = cost_expression(cost)
  end
  add_list(fields, ":precondition", expressions(action.precondition), margin, in_full)
  add_list(fields, ":effect", effects, margin, in_full)
  for i, parameter in ipairs(action.parameters or NONE) do
    args[i] = parameter.name
  end
  local marks = action.marks
  if marks and not (#marks == 1 and is_usual(marks[1], action.name, args, nil, 0)) then
    fields[#fields + 1] = #marks == 0 and "; no mark" or nil
    for _, mark in ipairs(marks) do
      fields[#fields + 1] = mark_comment(mark)
    end
  end
  fields[#fields + 1] = action.hidden and "; hidden" or nil
  return layout.block(":action " .. action.name, fields, margin)
end

---@param task systole.Signature
---@return string
function nodes.task(task)
  return ("(:task %s :parameters %s)"):format(task.name, nodes.parameters(task.parameters))
end

---@param network systole.Network|systole.Method
---@return systole.Expression[]
local function step_expressions(network)
  local steps, list, calls, marks = network.steps or NONE, {}, 0, 0
  for i, step in ipairs(steps) do
    list[i] = step_expression(step, network.ordering and "t" .. i)
    calls = calls + (step.kind == "call" and 1 or 0)
    marks = marks + (step.kind == "mark" and 1 or 0)
  end
  local task = network.task
  if task and marks == 0 then
    list[#list + 1] = "; no mark"
  elseif task and marks == 1 then
    if is_usual(steps[#steps], task.name, task.args, network.name, calls) then
      list[#list] = nil
    end
  end
  return list
end

---HDDL allows `sortof` only under `:constraints`, which is also all that `:htn` has.
---@param network systole.Network|systole.Method
---@return systole.Condition precondition
---@return systole.Condition constraints
local function split_precondition(network)
  local precondition, constraints = {}, {}
  for _, formula in ipairs(network.precondition or NONE) do
    -- Equalities follow a `sortof` to keep their order.
    local constrains = formula.kind == "sortof"
      or (formula.kind == "equal" and (constraints[1] or not network.task))
    table.insert(constrains and constraints or precondition, formula)
  end
  return precondition, constraints
end

---A method, or the initial network.
---@param network systole.Network|systole.Method
---@param margin? string the indentation of the line on which it starts
---@return string
function nodes.network(network, margin)
  margin = margin or ""
  local fields, ordering = { ":parameters " .. nodes.parameters(network.parameters) }, {}
  local precondition, constraints = split_precondition(network)
  if network.task then
    fields[2] = ":task " .. layout.atom(network.task.name, network.task.args)
  end
  add_list(fields, ":precondition", expressions(precondition), margin)
  fields[#fields + 1] = (network.ordering and ":subtasks " or ":ordered-subtasks ")
    .. layout.block("and", step_expressions(network), margin .. "  ")
  for i, pair in ipairs(network.ordering or NONE) do
    ordering[i] = ("(< t%d t%d)"):format(pair[1], pair[2])
  end
  add_list(fields, ":ordering", ordering, margin)
  add_list(fields, ":constraints", expressions(constraints), margin)
  return layout.block(network.task and ":method " .. network.name or ":htn", fields, margin)
end

nodes.method = nodes.network

return nodes
