-- Rewrites what the standard languages lack into what they have. Each rewriting changes a respelt
-- draft in place, and keeps its sequences of actions.
local drafts = require "systole.writers.draft"
local index = require "systole.index"
local names = require "systole.writers.names"

local lower = {}

local MOST_ZEROS = 100000

---Declares a task that has `body` as its one method, and returns a call of it.
---@param draft systole.Draft
---@param spaces systole.Namespaces
---@param stem string
---@param parameters systole.Parameter[] of the task
---@param body systole.Network
---@return systole.Call
function lower.wrap(draft, spaces, stem, parameters, body)
  local name, args = spaces.task:fresh(stem), drafts.names(parameters)
  table.insert(draft.tasks, { name = name, parameters = parameters })
  table.insert(draft.methods, {
    name = spaces.method:fresh("m-" .. name),
    task = { name = name, args = args },
    parameters = body.parameters,
    precondition = body.precondition,
    steps = body.steps,
    ordering = body.ordering,
  })
  return { kind = "call", name = name, args = args }
end

---Makes each check a call of a task whose one method has the condition and no subtasks.
---@param draft systole.Draft
---@param spaces systole.Namespaces
function lower.checks(draft, spaces)
  for _, network in ipairs(drafts.join(draft.methods, { draft.network })) do
    for i, step in ipairs(network.steps) do
      if step.kind == "check" then
        local terms, parameters = drafts.terms(step), {}
        for _, parameter in ipairs(network.parameters) do
          parameters[#parameters + 1] = terms[parameter.name] and parameter or nil
        end
        local body = { parameters = parameters, precondition = step.condition, steps = {} }
        local stem = "check-" .. (network.name or "network")
        network.steps[i] = lower.wrap(draft, spaces, stem, parameters, body)
      end
    end
  end
end

---Moves an initial network into a method, where it may have what a problem's may not.
---@param draft systole.Draft
---@param spaces systole.Namespaces
function lower.network(draft, spaces)
  local call = lower.wrap(draft, spaces, "initial-network", {}, draft.network)
  draft.network = { parameters = {}, precondition = {}, steps = { call } }
end

---@param owner table an action, network or goal
---@param kept table<systole.Formula, true>
local function quantify_sortofs(owner, kept)
  local sortofs = {}
  drafts.walk(owner, function(node)
    sortofs[#sortofs + 1] = node.kind == "sortof" and not kept[node] and node or nil
  end)
  local fresh = sortofs[1] and names.variables(owner)
  for _, node in ipairs(sortofs) do
    local member = fresh(node.type)
    node.kind = node.positive and "exists" or "forall"
    node.variables = { { name = member, type = node.type } }
    node.parts = { { kind = "equal", positive = node.positive, args = { member, node.args[1] } } }
    node.type, node.args, node.positive = nil, nil, nil
  end
end

---Says `(sortof ?x - t)` as `(exists (?t - t) (= ?t ?x))` wherever it is not a network's constraint
---on a variable.
---@param draft systole.Draft
function lower.sortofs(draft)
  local owners = drafts.join(draft.actions, draft.methods, { draft.network, draft.goal })
  for _, owner in ipairs(owners) do
    local kept = {}
    for _, formula in ipairs(owner.steps and owner.precondition or {}) do
      kept[formula] = formula.kind == "sortof" and drafts.is_variable(formula.args[1]) or nil
    end
    quantify_sortofs(owner, kept)
  end
end

---Adds to each method the tests of its task's parameter types that its own types do not imply.
---@param draft systole.Draft
function lower.task_types(draft)
  local tasks, objects = index.by_name(draft.tasks), index.by_name(draft.objects)
  local is_subtype = drafts.subtyping(draft)
  for _, method in ipairs(draft.methods) do
    local variables = index.by_name(method.parameters)
    for i, term in ipairs(method.task.args) do
      local type = tasks[method.task.name].parameters[i].type
      if not is_subtype((variables[term] or objects[term]).type, type) then
        local test = { kind = "sortof", positive = true, args = { term }, type = type }
        table.insert(method.precondition, test)
      end
    end
  end
end

---Gives a function that is zero where it has no value those zeros, as in PDDL it would be
---undefined there. This is for `drafts.new`.
---@param fields systole.ModelFields
function lower.zeros(fields)
  local name = fields.functions[1] and require("systole.costs.gaps").new(fields):fill(MOST_ZEROS)
  if name then
    local message = "the function '%s' is zero wherever it has no value, which HDDL and PDDL "
      .. "cannot express in under %d values"
    require("systole.errors").raise("unsupported", message, name, MOST_ZEROS)
  end
end

---Declares as constants the objects that the domain mentions.
---@param draft systole.Draft
function lower.constants(draft)
  local mentioned = drafts.terms { draft.actions, draft.methods }
  for _, object in ipairs(draft.objects) do
    object.constant = object.constant or mentioned[object.name]
  end
end

return lower
