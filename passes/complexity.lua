-- Reports what makes a model hard: its ordering, its recursion, and how large its grounding may be.
local systole = require "systole"

-- The kinds of recursion, from the easiest up.
local NO_RECURSION, TAIL, INNER, LEFT = 1, 2, 3, 4
local RECURSION_NAMES = { "none", "tail", "inner", "left" }

---Where the method's calls that can lead back to its task stand. In a partial order, anywhere.
---@param method systole.Method
---@param ctx systole.Context
---@return integer
local function recursion_of(method, ctx)
  local calls, kind = {}, NO_RECURSION
  for _, step in ipairs(method.steps) do
    calls[#calls + 1] = step.kind == "call" and step or nil
  end
  for i, call in ipairs(calls) do
    if ctx.component[call.name] == ctx.component[method.task.name] then
      local is_last = i == #calls and (i == 1 or not method.ordering)
      kind = math.max(kind, is_last and TAIL or i == 1 and not method.ordering and LEFT or INNER)
    end
  end
  return kind
end

---@param label string
---@param declarations (systole.Signature|systole.Action|systole.Method)[]
---@param ctx systole.Context
local function report_instances(label, declarations, ctx)
  local total, most, largest = 0.0, -1, nil
  for _, declaration in ipairs(declarations) do
    local count = 1.0
    for _, parameter in ipairs(declaration.parameters) do
      count = count * #ctx.objects_of[parameter.type]
    end
    total = total + count
    if count > most then
      most, largest = count, declaration.name
    end
  end
  local detail = largest and ", at most %.6g instances (%.6g of %s)" or ""
  ctx:say("%s: %d" .. detail, label, #declarations, total, most, largest)
  ctx:count(label, #declarations)
end

return systole.pass "complexity" {
  description = "report the model's ordering, recursion, branching and ground size",
  supports = { "conditional-costs", "undefined-costs" },
  run = function(model, ctx)
    local hardest, witness, most, widest = NO_RECURSION, nil, 0, nil
    for _, method in ipairs(model.methods) do
      local kind = recursion_of(method, ctx)
      if kind > hardest then
        hardest, witness = kind, method.name
      end
      if #ctx.methods_of[method.task.name] > most then
        most, widest = #ctx.methods_of[method.task.name], method.task.name
      end
    end
    ctx:say("ordering: %s", model:is_partially_ordered() and "partial" or "total")
    ctx:say("recursion: %s%s", RECURSION_NAMES[hardest], witness and " (" .. witness .. ")" or "")
    ctx:say("most methods of a task: %d%s", most, widest and " (" .. widest .. ")" or "")
    ctx:say("objects: %d\ninitial facts: %d", #model.objects, model:count())
    for _, field in ipairs { "predicates", "tasks", "methods", "actions" } do
      report_instances(field, model[field], ctx)
    end
  end,
}
