-- Cuts a model down for as long as it keeps showing a fault. Each cut is tried in place and undone
-- if the model becomes ill-formed or the fault goes away, so no cut needs to know what is in use.

local ordering = require "systole.check.ordering"

---Makes assignments, each `{table, key, value}`, and keeps them if the fault remains.
---@alias systole.check.Try fun(...: [table, any, any]): boolean

-- The fields whose items can go, the most promising first.
local LISTS = {
  "methods", "steps", "goal", "precondition", "effects", "condition", "parts", "facts", "actions",
  "tasks", "predicates", "cost", "values", "functions", "parameters", "variables", "objects",
  "parents", "types", "ordering",
}

-- Every node of a draft, outer ones first.
local function nodes_of(draft)
  local nodes = { draft }
  for _, node in ipairs(nodes) do
    nodes[#nodes + 1] = node.network or node.task
    for _, field in ipairs(LISTS) do
      local list = field ~= "facts" and field ~= "parents" and node[field] or {}
      table.move(list, 1, #list, #nodes + 1, nodes)
    end
  end
  return nodes
end

local function without(list, first, last)
  local rest = table.move(list, 1, first - 1, 1, {})
  return table.move(list, last + 1, #list, first, rest)
end

-- The assignments that put the steps of `inner` in place of some of a network's.
local function spliced(network, first, last, inner)
  local steps, order = ordering.splice(network, first, last, inner)
  return { network, "steps", steps }, { network, "ordering", order }
end

-- The assignments that take some items out of a field.
local function dropped(node, field, first, last)
  if field == "steps" then
    return spliced(node, first, last, { steps = {} })
  end
  return { node, field, without(node[field], first, last) }
end

-- Every network becomes totally ordered, or else one at a time.
local function order_totally(draft, try)
  local edits = {}
  for _, network in ipairs { draft.network, table.unpack(draft.methods) } do
    edits[#edits + 1] = network.ordering and { network, "ordering", nil }
  end
  if edits[1] and not try(table.unpack(edits)) then
    for _, edit in ipairs(edits[2] and edits or {}) do
      try(edit)
    end
  end
end

-- Halves, then quarters, and so on down to single items.
local function drop_items(draft, try)
  for _, field in ipairs(LISTS) do
    for _, node in ipairs(nodes_of(draft)) do
      local size = #(node[field] or {})
      while size > 0 do
        local first = 1
        while first <= #node[field] do
          if not try(dropped(node, field, first, first + size - 1)) then
            first = first + size
          end
        end
        size = size // 2
      end
    end
  end
end

-- An object goes together with the facts about it.
local function drop_objects(draft, try)
  for i = #draft.objects, 1, -1 do
    local facts = {}
    for _, fact in ipairs(draft.facts) do
      local mentioned = false
      for position = 2, #fact do
        mentioned = mentioned or fact[position] == draft.objects[i].name
      end
      facts[#facts + 1] = not mentioned and fact or nil
    end
    try({ draft, "objects", without(draft.objects, i, i) }, { draft, "facts", facts })
  end
end

-- A parameter of a predicate, task or action goes together with its argument in each use.
local function drop_arguments(draft, try)
  for _, field in ipairs { "predicates", "tasks", "actions" } do
    local key = field == "predicates" and "predicate" or "name"
    for _, declared in ipairs(draft[field]) do
      for i = #declared.parameters, 1, -1 do
        local edits = { { declared, "parameters", without(declared.parameters, i, i) } }
        for _, node in ipairs(nodes_of(draft)) do
          if node.args and node[key] == declared.name then
            edits[#edits + 1] = { node, "args", without(node.args, i, i) }
          end
        end
        if field == "predicates" then
          local facts = {}
          for n, fact in ipairs(draft.facts) do
            facts[n] = fact[1] == declared.name and without(fact, i + 1, i + 1) or fact
          end
          edits[#edits + 1] = { draft, "facts", facts }
        end
        try(table.unpack(edits))
      end
    end
  end
end

-- Costs go, functions become total, types become `object`, and a formula one of its parts.
local function simplify(draft, try)
  if draft.has_costs then
    try { draft, "has_costs", nil }
  end
  for _, node in ipairs(nodes_of(draft)) do
    if node.partial then
      try { node, "partial", nil }
    end
    if node.type and node.type ~= "object" then
      try { node, "type", "object" }
    end
    for _, field in ipairs { "goal", "precondition", "condition", "parts" } do
      for i, formula in ipairs(node[field] or {}) do
        for _, part in ipairs(formula.parts or {}) do
          if try { node[field], i, part } then
            break
          end
        end
      end
    end
  end
end

-- The caller's variables, and those of the method that it lacks.
local function merged_parameters(caller, method)
  local merged, declared = {}, {}
  for _, list in ipairs { caller.parameters, method.parameters } do
    for _, parameter in ipairs(list) do
      merged[#merged + 1] = not declared[parameter.name] and parameter or nil
      declared[parameter.name] = true
    end
  end
  return merged
end

-- A method goes, and its steps take the place of a call of its task. Like any cut, this need not
-- keep the model's meaning.
local function unfold(draft, try)
  for _, caller in ipairs { draft.network, table.unpack(draft.methods) } do
    for i, call in ipairs(caller.steps) do
      for m, method in ipairs(draft.methods) do
        if method.task.name == call.name and method ~= caller then
          if try({ draft, "methods", without(draft.methods, m, m) },
            { caller, "parameters", merged_parameters(caller, method) },
            spliced(caller, i, i, method)) then
            return
          end
        end
      end
    end
  end
end

---@param draft systole.check.Draft changed in place
---@param still_fails fun(): boolean
return function(draft, still_fails)
  local shrunk
  ---@type systole.check.Try
  local function try(...)
    local edits, old = { ... }, {}
    for i, edit in ipairs(edits) do
      old[i], edit[1][edit[2]] = edit[1][edit[2]], edit[3]
    end
    if still_fails() then
      shrunk = true
      return true
    end
    for i, edit in ipairs(edits) do
      edit[1][edit[2]] = old[i]
    end
    return false
  end
  repeat
    shrunk = false
    order_totally(draft, try)
    drop_items(draft, try)
    drop_objects(draft, try)
    drop_arguments(draft, try)
    simplify(draft, try)
    unfold(draft, try)
  until not shrunk
end
