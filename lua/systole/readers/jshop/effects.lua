-- Turns the delete and add lists of a JSHOP operator into effects.
--
-- JSHOP2 applies the entries one by one, so the premise of a `forall` sees what those before it
-- did. The condition of an effect sees the state before the action. Regression bridges the two: it
-- says of the earlier state what the premise says of the later.
local ir_node = require "systole.node"
local join = require("systole.readers.hddl.formulas").join

-- Regression can double a condition, and nest it further, with each entry.
local MOST_LITERALS, MOST_LEVELS = 2000, 10

---The effects of the entries so far, and how much the condition of each has grown.
---@class systole.jshop.History
---@field effects table<string, systole.Effect[]> by predicate, deletions first
---@field literals table<systole.Effect, integer>
---@field levels table<systole.Effect, integer>

---@param effect systole.Effect
---@param args systole.Term[]
---@return systole.Formula? formula that holds if the effect changes the atom; none if it cannot
local function changes(effect, args)
  local open, bindings, parts, variables = {}, {}, {}, {}
  for _, variable in ipairs(effect.variables) do
    open[variable.name] = true
  end
  for i, term in ipairs(effect.args) do
    if open[term] then
      bindings[term], open[term] = args[i], nil
    elseif (bindings[term] or term) ~= args[i] then
      term = bindings[term] or term
      if not (ir_node.is_variable(term) or ir_node.is_variable(args[i])) then
        return nil
      end
      parts[#parts + 1] = { kind = "equal", positive = true, args = { term, args[i] } }
    end
  end
  for _, variable in ipairs(effect.variables) do
    variables[#variables + 1] = open[variable.name] and ir_node.copy(variable) or nil
  end
  ir_node.extend(parts, ir_node.substitute(effect.condition, bindings))
  return variables[1] and { kind = "exists", variables = variables, parts = parts }
    or #parts == 1 and parts[1]
    or { kind = "and", parts = parts }
end

---@param history systole.jshop.History
---@param literal systole.Formula
---@param reader systole.Effect whose condition has the literal
---@return systole.Formula
local function regressed(history, literal, reader)
  local kept, added = { ir_node.atom(literal.predicate, literal.args) }, {}
  for _, effect in ipairs(history.effects[literal.predicate]) do
    local formula = history.literals[reader] <= MOST_LITERALS and changes(effect, literal.args)
    if formula then
      history.literals[reader] = history.literals[reader] + history.literals[effect]
      history.levels[reader] = math.max(history.levels[reader], history.levels[effect] + 1)
      if effect.positive then
        added[#added + 1] = formula
      else
        kept[#kept + 1] = ir_node.negate(formula)
      end
    end
  end
  local alternatives, whole = {}, {}
  join(alternatives, "or", "and", kept)
  join(whole, "and", "or", ir_node.extend(alternatives, added))
  local formula = #whole == 1 and whole[1] or { kind = "and", parts = whole }
  return literal.positive and formula or ir_node.negate(formula)
end

---@param history systole.jshop.History
---@param parts systole.Formula[] edited
---@param reader systole.Effect
local function regress(history, parts, reader)
  for i, part in ipairs(parts) do
    if part.parts then
      regress(history, part.parts, reader)
    else
      history.literals[reader] = history.literals[reader] + 1
      parts[i] = history.effects[part.predicate] and regressed(history, part, reader) or part
    end
  end
end

---Whether the outcome of a `forall` may depend on the order of the facts, as its own changes come
---while JSHOP2 is still proving its premise. A plain test of the one atom that changes is safe.
---@param effect systole.Effect
---@param scanned table<string, true> the predicates whose facts bind the premise's variables
---@param alone boolean whether the `forall` has no other atom
---@return boolean
local function disturbs_premise(effect, scanned, alone)
  local is_read, _, used = false, ir_node.variables { args = effect.args }
  local is_safe = not scanned[effect.predicate]
  ir_node.walk(effect.condition, function(part)
    if part.predicate == effect.predicate then
      is_read, is_safe = true, is_safe and ir_node.equal(part.args, effect.args)
    end
  end)
  for _, variable in ipairs(effect.variables) do
    is_safe = is_safe and (alone or used[variable.name])
  end
  return is_read and not is_safe and #effect.variables > 0
end

---JSHOP2 keeps the bindings of an operator's first use in a premise that is a lone test.
---@param tree systole.jshop.Tree
---@return boolean
local function keeps_bindings(tree)
  if tree.kind == "or" or (tree.kind == "and" and #tree.parts == 1) then
    for _, part in ipairs(tree.parts) do
      if keeps_bindings(part) then
        return true
      end
    end
    return false
  end
  return tree.kind == "not" or (tree.kind == "and" and #tree.parts == 0)
end

---@param scope systole.jshop.Scope
---@param written systole.jshop.Effect
---@return systole.Effect
local function translate(scope, written)
  local atom, symbols, entry = written.atom, scope.symbols, written.forall
  local predicate = symbols.predicates[atom.key].name
  local effect = { positive = written.positive, predicate = predicate, condition = {} }
  scope.scanned = {}
  effect.variables = scope:within({ negated = true, list = atom.list }, function()
    if entry then
      scope:quantify(written.variables, entry)
      scope:condition(written.condition, effect.condition)
    end
    scope:require_bound(atom.args, atom.list)
    effect.args = scope:bind(atom.args, atom.list)
  end)
  if entry and not symbols.by_manual then
    if disturbs_premise(effect, scope.scanned, #entry[4] == 1) then
      local format = "this 'forall' changes '%s', which its premise reads; Systole finds all its "
        .. "matches first, while JSHOP2 changes the facts as it goes, and may skip some"
      symbols:departure("notice", entry, format, atom.name)
    elseif keeps_bindings(written.condition) and ir_node.variables({ args = effect.args })[1] then
      local message = "with such a premise, JSHOP2 repeats the arguments of the operator's first "
        .. "use; Systole takes those of each use, as JSHOP2 does with (and PREMISE nil)"
      symbols:departure("notice", entry, message)
    end
  end
  return symbols.reading:locate(effect, atom.list)
end

---@param scope systole.jshop.Scope in which the operator's precondition has been read
---@param all_written systole.jshop.Effect[] the deletions and then the additions
---@return systole.Effect[]
return function(scope, all_written)
  local symbols, effects, recorded = scope.symbols, {}, 0
  local history = { effects = {}, literals = {}, levels = {} }
  for i, written in ipairs(all_written) do
    local effect, entry = translate(scope, written), written.forall
    effects[i], history.literals[effect], history.levels[effect] = effect, 1, 0
    if entry and not symbols.by_manual then
      while all_written[recorded + 1].forall ~= entry do
        recorded = recorded + 1
        local predicate = effects[recorded].predicate
        history.effects[predicate] = history.effects[predicate] or {}
        table.insert(history.effects[predicate], effects[recorded])
      end
      regress(history, effect.condition, effect)
      if history.literals[effect] > MOST_LITERALS or history.levels[effect] > MOST_LEVELS then
        symbols.reading:unsupported(entry, 1, "such long chains of effects that read each other")
      elseif history.levels[effect] > 0 then
        local message = "as in JSHOP2, this premise sees what the entries before it have changed"
        symbols:departure("remark", entry, message)
      end
    end
  end
  return effects
end
