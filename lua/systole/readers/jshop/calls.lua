-- The arguments of a JSHOP subtask, and its mode, which has a letter for each argument: "b" for
-- bound, "f" for free, and "s" for bound on some paths only.
--
-- By JSHOP2's manual, what a subtask binds is bound for those after it. In its program that
-- reaches no other subtask, so each that tests a free variable gets a variable of its own. One that
-- only hands it on prints it unbound there, and so may share the value of the first.
local calls = {}

---@param scope systole.jshop.Scope
---@param args systole.Term[]
---@return string
function calls.mode(scope, args)
  local letters, first = {}, {}
  for i, term in ipairs(args) do
    local bound = scope:is_bound(term)
    letters[i] = bound and "b" or bound == nil and "f" or "s"
    if first[term] and not bound and scope.symbols.by_manual then -- binding one binds the other
      letters[i], letters[first[term]] = "s", "s"
    end
    first[term] = first[term] or i
  end
  return table.concat(letters)
end

---The terms of a call, as JSHOP2's program has them.
---@param scope systole.jshop.Scope
---@param call systole.jshop.Atom
---@return systole.Term[]
function calls.separate_terms(scope, call)
  local symbols, terms = scope.symbols, {}
  for i, term in ipairs(call.args) do
    local bound = scope:is_bound(term)
    terms[i] = term
    if not bound then
      symbols.is_tested = symbols.is_tested or require "systole.readers.jshop.tested"(symbols)
    end
    if not bound and symbols.is_tested(call, i) then
      if scope.tested[term] and bound == false then
        local feature = "subtasks that share a variable that only some paths bind ('%s')"
        symbols.reading:unsupported(call.list, nil, feature:format(term))
      elseif scope.tested[term] then
        local format = "as in JSHOP2, this subtask binds '%s' anew, whatever an earlier one chose; "
          .. "to share it, bind it in a method's precondition"
        symbols:departure("notice", call.list, format, term)
        terms[i] = symbols:fresh_variable(term)
      end
      scope.tested[term] = true
    end
  end
  return terms
end

---Of unordered tasks that share a free variable, any may be the one to bind it.
---@param scope systole.jshop.Scope
---@param tree systole.jshop.Tree
---@param part integer which of the unordered parts `tree` is in
---@param users table<string, integer>
function calls.doubt_shared_variables(scope, tree, part, users)
  for _, term in ipairs(tree.args or {}) do
    users[term] = users[term] or part
    if users[term] ~= part and not scope:is_bound(term) then
      scope:term(term)
      scope.bound[term] = false
    end
  end
  for _, inner in ipairs(tree.parts or {}) do
    calls.doubt_shared_variables(scope, inner, part, users)
  end
end

return calls
