-- Turns JSHOP's methods and task lists into methods and networks.
--
-- What a method means depends on which arguments its caller has bound. So a task is translated
-- once for each mode that it is called in; see calls.lua.
local actions = require "systole.readers.jshop.actions"
local calls = require "systole.readers.jshop.calls"
local namer = require "systole.readers.jshop.namer"
local new_scope = require "systole.readers.jshop.scope"
local order = require "systole.readers.order"

---@class systole.jshop.Version
---@field id string the task's key and the mode
---@field head systole.jshop.Atom
---@field mode string
---@field name string in the model

---@class systole.jshop.Translation
---@field symbols systole.jshop.Symbols
---@field versions table<string, systole.jshop.Version> by id
---@field queue systole.jshop.Version[]
---@field modes table<string, integer> how many versions each task has
---@field checks [systole.jshop.Operator, string][] the modes that operators are called in
---@field left_open table<string, true> by id and position: a method may not bind that argument
---@field unsettled? systole.List the head of a method that added to `left_open`
---@field partial? boolean whether any network is partially ordered
---@field task_name fun(stem: string): string
---@field method_name fun(stem: string): string
local Translation = {}
Translation.__index = Translation

---@param head systole.jshop.Atom of a call or a method
---@param mode string
---@return systole.jshop.Version
function Translation:version(head, mode)
  local id, symbols = head.key .. " " .. mode, self.symbols
  if not self.versions[id] then
    self.modes[head.key] = (self.modes[head.key] or 0) + 1
    symbols.reading:check_limit(head.list, "modes", self.modes[head.key], "ways to call one task")
    local first = symbols.methods[head.key][1]
    head = first and first.head or head
    local name = self.task_name(head.name == "?" and "perform" or head.name)
    self.versions[id] = { id = id, head = head, mode = mode, name = name }
    table.insert(self.queue, self.versions[id])
  end
  return self.versions[id]
end

---@param symbols systole.jshop.Symbols
---@param call systole.jshop.Atom
local function refuse_unknown(symbols, call)
  local reading, known, index = symbols.reading, {}, 1
  for _, operator in pairs(symbols.operators) do
    known[operator.head.name:lower()] = operator.head
  end
  for _, head in ipairs(symbols.heads) do
    known[head.name:lower()] = head
  end
  while call.list[index] ~= call.name do
    index = index + 1
  end
  local namesake = known[call.name:lower()]
  if namesake then
    local format = "'%s' takes %d arguments, but has %d"
    return reading:fault("arity", call.list, index, format, call.name, #namesake.args, #call.args)
  end
  reading:unknown(call.list, index, "no operator or method for", known, "undeclared-task")
end

---@param scope systole.jshop.Scope
---@param call systole.jshop.Atom
---@return systole.Call
function Translation:call(scope, call)
  local symbols, mode = self.symbols, calls.mode(scope, call.args)
  local operator = symbols.operators[call.key]
  local version = symbols.methods[call.key] and self:version(call, mode)
  if not (operator or version) then
    refuse_unknown(symbols, call)
  end
  local step = { kind = "call", args = {} }
  for i, term in ipairs(symbols.by_manual and call.args or calls.separate_terms(scope, call)) do
    step.args[i] = scope:term(term)
    if symbols.by_manual then
      scope.bound[term] = scope:is_bound(term) or not (version and self.left_open[version.id .. i])
    end
  end
  if operator then
    step.name = operator.action.name
    if mode:find "[fs]" then
      table.insert(self.checks, { operator, mode })
    end
    for i = #call.args + 1, #operator.action.parameters do
      step.args[i] = scope:term(symbols:fresh_variable(operator.action.parameters[i].name))
    end
  elseif version then
    step.name = version.name
  end
  return symbols.reading:locate(step, call.list)
end

---@param scope systole.jshop.Scope
---@param tree systole.jshop.Tree
---@param steps systole.Step[] gets the calls
---@param constraints [integer, integer][] gets their order
---@param after integer[] the steps that come directly before `tree`
---@return integer[] last the steps that come directly before what follows `tree`
function Translation:steps(scope, tree, steps, constraints, after)
  if tree.kind == "atom" then
    steps[#steps + 1] = self:call(scope, tree)
    for _, earlier in ipairs(after) do
      constraints[#constraints + 1] = { earlier, #steps }
    end
    self.symbols.reading:check_limit(tree.list, "names", #constraints, "ordering constraints")
    return { #steps }
  elseif tree.kind == "ordered" then
    for _, part in ipairs(tree.parts) do
      after = self:steps(scope, part, steps, constraints, after)
    end
    return after
  end
  local before, users, last = scope.bound, {}, {}
  for i, part in ipairs(self.symbols.by_manual and tree.parts or {}) do
    calls.doubt_shared_variables(scope, part, i, users)
  end
  local bindings = {}
  for i, part in ipairs(tree.parts) do
    scope.bound = setmetatable({}, { __index = before })
    local ends = self:steps(scope, part, steps, constraints, after)
    table.move(ends, 1, ends == after and 0 or #ends, #last + 1, last)
    bindings[i] = scope.bound
  end
  for _, bound in ipairs(bindings) do
    for variable, surely in pairs(bound) do
      before[variable] = before[variable] or surely
    end
  end
  scope.bound = before
  return #last > 0 and last or after
end

---Sets the `parameters`, `steps` and `ordering` of `network`.
---@param scope systole.jshop.Scope
---@param tasks systole.jshop.Tree
---@param network systole.Network
function Translation:network(scope, tasks, network)
  local constraints = {}
  network.parameters, network.steps = scope.level.variables, {}
  self:steps(scope, tasks, network.steps, constraints, {})
  order(network, constraints)
  self.partial = self.partial or network.ordering ~= nil
end

---@param version systole.jshop.Version
---@param rule systole.jshop.Rule
---@param position integer of the branch
---@return systole.Method
function Translation:method(version, rule, position)
  local scope, branch, args = new_scope(self.symbols), rule.branches[position], {}
  for i, term in ipairs(rule.head.args) do
    local letter = version.mode:sub(i, i)
    args[i] = scope:term(term)
    if letter ~= "f" then
      scope.bound[term] = scope:is_bound(term) or letter == "b"
    end
  end
  local name = self.method_name(branch.label or version.name .. "-method")
  local method, failures = { name = name, task = { name = version.name, args = args } }, {}
  for i = 1, position - 1 do
    local failure = { kind = "not", parts = { rule.branches[i].condition }, list = rule.head.list }
    scope:condition(failure, failures)
  end
  method.precondition = scope:condition(branch.condition)
  table.move(failures, 1, #failures, #method.precondition + 1, method.precondition)
  self:network(scope, branch.tasks, method)
  if branch.tasks.kind == "unordered" and #branch.tasks.parts > 1 then
    local message = "JSHOP2 keeps the written order in a method's outermost ':unordered', and "
      .. "Systole does not; write ((:unordered ...)) for both to take any order"
    self.symbols:departure("notice", branch.tasks.list, message)
  end
  for i, term in ipairs(self.symbols.by_manual and rule.head.args or {}) do
    if not scope:is_bound(term) and not self.left_open[version.id .. i] then
      self.left_open[version.id .. i], self.unsettled = true, rule.head.list
    end
  end
  return self.symbols.reading:locate(method, branch.list, branch.index)
end

---Translates the versions from `first` on, and those that they call.
---@param first integer
function Translation:drain(first)
  local symbols, fields = self.symbols, self.symbols.fields
  while self.queue[first] do
    local version = self.queue[first]
    local task = { name = version.name, parameters = symbols.placeholders(#version.mode) }
    table.insert(fields.tasks, symbols.reading:locate(task, version.head.list, 1))
    for _, rule in ipairs(symbols.methods[version.head.key]) do
      for position = 1, #rule.branches do
        table.insert(fields.methods, self:method(version, rule, position))
      end
    end
    first = first + 1
  end
end

---One attempt, which takes a subtask to bind each argument that is not in `left_open`.
---@param symbols systole.jshop.Symbols
---@param goal { source: systole.Source, tasks: systole.jshop.Tree }
---@param left_open table<string, true>
---@return systole.jshop.Translation
local function attempt(symbols, goal, left_open)
  local fields, reading, domain = symbols.fields, symbols.reading, symbols.reading.source
  local self = setmetatable({
    symbols = symbols,
    versions = {},
    queue = {},
    modes = {},
    checks = {},
    left_open = left_open,
    task_name = namer(fields.actions),
    method_name = namer(),
  }, Translation)
  fields.tasks, fields.methods, fields.network = {}, {}, { precondition = {} }
  reading.source = goal.source
  self:network(new_scope(symbols), goal.tasks, fields.network)
  reading.source = domain
  self:drain(1)
  for _, head in ipairs(symbols.heads) do
    if not self.modes[head.key] then
      self:version(head, ("b"):rep(#head.args))
      self:drain(#self.queue)
    end
  end
  return self
end

---Sets the tasks, the methods and the network of the model.
---@param symbols systole.jshop.Symbols
---@param goal { source: systole.Source, tasks: systole.jshop.Tree } the problem's task list
return function(symbols, goal)
  local translation, attempts = attempt(symbols, goal, {}), 1
  while translation.unsettled do
    local what = "levels of tasks that pass on an unbound variable"
    symbols.reading:check_limit(translation.unsettled, "nesting", attempts, what)
    translation, attempts = attempt(symbols, goal, translation.left_open), attempts + 1
  end
  for _, check in ipairs(translation.checks) do
    actions.check_call(symbols, check[1], check[2])
  end
  if translation.partial and symbols.immediate then
    symbols.reading:report(symbols.immediate)
  end
end
