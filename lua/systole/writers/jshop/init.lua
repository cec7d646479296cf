-- Writes JSHOP as JSHOP2 defines it. Each method is a `:method` of its own with one branch, as the
-- branches of one `:method` would mean if-then-else.
local Conditions = require "systole.writers.jshop.conditions"
local Effects = require "systole.writers.jshop.effects"
local drafts = require "systole.writers.draft"
local errors = require "systole.errors"
local find_pauses = require "systole.writers.jshop.pauses"
local index = require "systole.index"
local layout = require "systole.writers.layout"
local lower = require "systole.writers.lower"
local name_classes = require "systole.writers.jshop.classes"
local names = require "systole.writers.names"
local nest = require "systole.writers.jshop.order"
local support = require "systole.writers.support"

---@type systole.Writer
local jshop = { name = "jshop", extension = "jshop" }

local KEYWORDS = "defdomain defproblem def-problem-set and or not imply forall exists nil call "
  .. "assign eval enforce setof bagof list member stdlib"

---@class systole.JshopWriting
---@field conditions systole.JshopConditions
---@field effects systole.JshopEffects
---@field paused table<systole.Method, true> the methods that start with `pause`, if they have calls
---@field pause string the call of an operator that does nothing
---@field has_pause? boolean whether it was used
---@field heads table<string, string> the spelling of each task and action, with its `!` or `!!`
---@field cost? fun(action: systole.Action): string, string?

---@param items systole.Expression[]
---@param margin string
---@return string
local function list(items, margin)
  local unordered = items[1] == ":unordered"
  local rest = unordered and table.move(items, 2, #items, 1, {}) or items
  return layout.block(unordered and items[1] or "", rest, margin)
end

---@param writing systole.JshopWriting
---@param action systole.Action
---@return string
local function operator(writing, action)
  local args, conditions = drafts.names(action.parameters), writing.conditions
  local precondition = conditions:binding(action.parameters, action.precondition, args)
  local deleted, added = writing.effects:lists(action)
  local cost
  if writing.cost then
    cost, precondition[#precondition + 1] = writing.cost(action)
  end
  return layout.block(":operator " .. layout.atom(writing.heads[action.name], args), {
    list(precondition, "    ") .. " ; precondition",
    list(deleted, "    ") .. " ; delete",
    list(added, "    ") .. " ; add",
    cost and cost .. " ; cost",
  }, "  ")
end

---@param writing systole.JshopWriting
---@param network systole.Network|systole.Method without checks
---@return systole.Expression[]
local function task_list(writing, network)
  local calls = {}
  for _, step in ipairs(network.steps) do
    calls[#calls + 1] = step.kind == "call" and layout.atom(writing.heads[step.name], step.args)
      or nil
  end
  local nested = not network.ordering and calls or nest(calls, network.ordering)
  if not nested then
    local message = "JSHOP cannot express the partial order of %s, which is not series-parallel: "
      .. "order it with the pass linearize"
    local owner = network.name and ("method '%s'"):format(network.name) or "the initial network"
    errors.raise("unsupported", message, owner)
  end
  return nested
end

---@param writing systole.JshopWriting
---@param method systole.Method
---@return string
local function method_text(writing, method)
  local task = method.task
  local precondition = writing.conditions:binding(method.parameters, method.precondition, task.args)
  local tasks = task_list(writing, method)
  if tasks[1] == ":unordered" then -- JSHOP2 takes a method's outermost list to be ordered
    tasks = { tasks }
  end
  if writing.paused[method] and tasks[1] then
    tasks, writing.has_pause = drafts.join({ writing.pause }, tasks), true
  end
  return layout.block(":method " .. layout.atom(task.name, task.args), {
    method.name,
    list(precondition, "    "),
    list(tasks, "    "),
  }, "  ")
end

---A problem is only facts and ground tasks: the rest moves into a method, the goal as a last check.
---@param draft systole.Draft
---@param spaces systole.Namespaces
local function lower_problem(draft, spaces)
  if draft.network.parameters[1] or draft.network.precondition[1] then
    lower.network(draft, spaces)
  end
  if draft.goal[1] then
    local network = draft.network
    local body = { parameters = {}, precondition = draft.goal, steps = {} }
    local calls = 0
    for _, step in ipairs(network.steps) do
      calls = calls + (step.kind == "mark" and 0 or 1)
    end
    for position = 1, network.ordering and calls or 0 do
      table.insert(network.ordering, { position, calls + 1 })
    end
    local last = network.ordering and calls + 1 or #network.steps + 1
    table.insert(network.steps, last, lower.wrap(draft, spaces, "goal", {}, body))
  end
end

---JSHOP knows a task only by its methods, so one without any gets one that never applies.
---@param draft systole.Draft
---@param spaces systole.Namespaces
local function declare_tasks(draft, spaces)
  local methods = index.methods_by_task(draft)
  for _, task in ipairs(draft.tasks) do
    if not methods[task.name][1] then
      table.insert(draft.methods, {
        name = spaces.method:fresh("no-" .. task.name),
        task = { name = task.name, args = drafts.names(task.parameters) },
        parameters = task.parameters,
        precondition = { { kind = "or", parts = {} } },
        steps = {},
      })
    end
  end
end

---@param remarks string[]
---@param head string
---@param items string[]
---@return string
local function file(remarks, head, items)
  return layout.comments(remarks) .. "(" .. head .. "\n  " .. table.concat(items, "\n\n  ")
end

function jshop.write(model, note)
  support.need_hierarchy(model, "JSHOP")
  local draft = drafts.new(model)
  local spaces, changes = names.respell(draft, KEYWORDS, true)
  name_classes(draft, changes)
  lower_problem(draft, spaces)
  lower.checks(draft, spaces)
  lower.task_types(draft)
  declare_tasks(draft, spaces)

  local conditions, heads, items = Conditions.new(spaces.predicate), {}, {}
  local cost = draft.has_costs and require "systole.writers.jshop.costs"(draft, spaces.predicate)
  local writing = {
    conditions = conditions,
    effects = Effects.new(draft, conditions, spaces.predicate),
    paused = find_pauses(draft),
    pause = layout.atom("!!" .. spaces.task:fresh "pause"),
    heads = heads,
    cost = cost or nil,
  }
  for _, task in ipairs(draft.tasks) do
    heads[task.name] = task.name
  end
  for i, action in ipairs(draft.actions) do
    heads[action.name] = (action.hidden and "!!" or "!") .. action.name
    items[i] = operator(writing, action)
  end
  for _, method in ipairs(draft.methods) do
    items[#items + 1] = method_text(writing, method)
  end
  if writing.has_pause or not items[1] then -- JSHOP2 refuses an empty domain
    items[#items + 1] = ("(:operator %s () () () 0)"):format(writing.pause)
  end
  items[#items + 1] = conditions.same and ("(:- (%s ?x ?x) nil)"):format(conditions.same)

  local facts, members = {}, drafts.membership(draft)
  for _, used in ipairs(conditions.types) do
    for _, object in ipairs(members(used.type)) do
      facts[#facts + 1] = layout.atom(used.predicate, { object })
    end
  end
  for _, fact in ipairs(draft.facts) do
    facts[#facts + 1] = layout.flat(fact)
  end
  local problem = { list(facts, "  "), list(task_list(writing, draft.network), "  ") }
  local remarks, domain_name = support.remarks(draft, changes, note), draft.domain_name
  return {
    domain = file(remarks, ("defdomain %s ("):format(domain_name), items) .. "\n))\n",
    problem = file({}, ("defproblem %s %s"):format(draft.problem_name, domain_name), problem)
      .. "\n)\n",
  }
end

return jshop
