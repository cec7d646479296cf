-- Finds the arguments that a JSHOP task looks at, itself or through its subtasks. The others are
-- only handed on, to end in the plan or in effects.

---@param tree systole.jshop.Tree
---@param visit fun(term: systole.Term, atom: systole.jshop.Atom, position: integer)
local function each_term(tree, visit)
  for position, term in ipairs(tree.args or {}) do
    visit(term, tree --[[@as systole.jshop.Atom]], position)
  end
  for _, part in ipairs(tree.parts or {}) do
    each_term(part, visit)
  end
end

---@param key string of a task or an operator
---@param position integer
---@return string
local function place(key, position)
  return key .. " " .. position
end

---@param symbols systole.jshop.Symbols
---@return fun(call: systole.jshop.Atom, position: integer): boolean
return function(symbols)
  local pending, callers = {}, {} -- places that are tested; by place, those that hand on to it

  local function scan(head, branches)
    local places = {}
    for position, term in ipairs(head.args) do
      if places[term] or not term:find "^%?" then -- matching the head is a test
        pending[#pending + 1] = place(head.key, position)
        pending[#pending + 1] = places[term]
      end
      places[term] = place(head.key, position)
    end
    for _, branch in ipairs(branches) do
      each_term(branch.condition, function(term)
        pending[#pending + 1] = places[term]
      end)
      each_term(branch.tasks or {}, function(term, call, position)
        local callee = place(call.key, position)
        callers[callee] = callers[callee] or {}
        callers[callee][#callers[callee] + 1] = places[term]
      end)
    end
  end

  for _, operator in pairs(symbols.operators) do
    scan(operator.head, { { condition = operator.precondition } })
  end
  for _, rules in pairs(symbols.methods) do
    for _, rule in ipairs(rules) do
      scan(rule.head, rule.branches)
    end
  end
  local tested = {}
  while #pending > 0 do
    local found = table.remove(pending)
    local more = not tested[found] and callers[found] or {}
    tested[found] = true
    table.move(more, 1, #more, #pending + 1, pending)
  end
  return function(call, position)
    return tested[place(call.key, position)] or false
  end
end
