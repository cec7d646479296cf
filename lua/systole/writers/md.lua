-- Describes a model in Markdown, for people. Names are spelt as in HDDL, and stand in code spans.
local drafts = require "systole.writers.draft"
local index = require "systole.index"
local layout = require "systole.writers.layout"
local names = require "systole.writers.names"
local nodes = require "systole.writers.nodes"
local support = require "systole.writers.support"
local words = require "systole.words"

---@type systole.Writer
local md = { name = "md", extension = "md" }
md.supports = { "conditional-costs", "undefined-costs" }

---@param text string
---@return string
local function code(text)
  local fence = "`"
  while text:find(fence, 1, true) do
    fence = fence .. "`"
  end
  local padding = fence == "`" and "" or " "
  return fence .. padding .. layout.one_line(text) .. padding .. fence
end

---@generic T
---@param list T[]
---@param describe fun(item: T): string
---@return string[]
local function coded(list, describe)
  local texts = {}
  for i, item in ipairs(list) do
    texts[i] = code(describe(item))
  end
  return texts
end

---Adds a heading or label and a list under it, unless the list is empty.
---@param page string[] blocks of Markdown
---@param label string
---@param items string[]
---@param numbered? boolean
local function add_list(page, label, items, numbered)
  local lines = {}
  for i, item in ipairs(items) do
    lines[i] = (numbered and i .. ". " or "- ") .. item
  end
  page[#page + 1] = lines[1] and label .. "\n\n" .. table.concat(lines, "\n")
end

---@param page string[]
---@param parameters systole.Parameter[]
local function add_parameters(page, parameters)
  page[#page + 1] = parameters[1] and "Parameters: " .. code(nodes.parameters(parameters))
end

---@param page string[]
---@param network systole.Network
local function add_network(page, network)
  local steps, ordering = {}, {}
  for _, step in ipairs(network.steps) do
    if step.kind == "check" then
      steps[#steps + 1] = "check that " .. code(nodes.condition(step.condition))
    elseif step.kind == "call" then
      local guard = step.guard and (" (guard: %s)"):format(step.guard) or ""
      steps[#steps + 1] = code(layout.atom(step.name, step.args)) .. guard
    end
  end
  for i, pair in ipairs(network.ordering or {}) do
    ordering[i] = ("%d before %d"):format(pair[1], pair[2])
  end
  add_parameters(page, network.parameters)
  add_list(page, "Precondition:", coded(network.precondition, nodes.formula))
  add_list(page, network.ordering and "Steps, in any order:" or "Steps:", steps, true)
  page[#page + 1] = ordering[1] and "But " .. table.concat(ordering, ", ") .. "."
  page[#page + 1] = not steps[1] and "No steps." or nil
end

---@param page string[]
---@param draft systole.Draft
local function add_tasks(page, draft)
  local methods = index.methods_by_task(draft)
  page[#page + 1] = draft.tasks[1] and "## Tasks"
  for _, task in ipairs(draft.tasks) do
    page[#page + 1] = "### " .. code(nodes.signature(task))
    page[#page + 1] = not methods[task.name][1] and "No methods." or nil
    for _, method in ipairs(methods[task.name]) do
      local head = layout.atom(task.name, method.task.args)
      page[#page + 1] = ("#### Method %s for %s"):format(code(method.name), code(head))
      add_network(page, method)
    end
  end
end

---@param page string[]
---@param draft systole.Draft
local function add_actions(page, draft)
  page[#page + 1] = draft.actions[1] and "## Actions"
  for _, action in ipairs(draft.actions) do
    local remark = action.hidden and " (hidden)" or ""
    page[#page + 1] = "### " .. code(nodes.signature(action)) .. remark
    add_list(page, "Precondition:", coded(action.precondition, nodes.formula))
    local effects = drafts.join(coded(action.effects, nodes.effect), coded(action.cost, nodes.cost))
    add_list(page, "Effects:", effects)
  end
end

---@param objects systole.Object[]
---@param constant boolean
---@return string[] items one for each type
local function objects_by_type(objects, constant)
  local types, members = {}, {}
  for _, object in ipairs(objects) do
    if (object.constant or false) == constant then
      types[#types + 1] = not members[object.type] and object.type or nil
      members[object.type] = members[object.type] or {}
      table.insert(members[object.type], code(object.name))
    end
  end
  for i, type in ipairs(types) do
    types[i] = code(type) .. ": " .. table.concat(members[type], ", ")
  end
  return types
end

---@param draft systole.Draft
---@param remarks string[]
---@return string[] page
local function domain_page(draft, remarks)
  local page, counts, types, predicates = { "# Domain " .. code(draft.domain_name) }, {}, {}, {}
  for i, noun in ipairs { "type", "predicate", "task", "method", "action" } do
    counts[i] = words.count(#draft[noun .. "s"], noun)
  end
  page[2] = table.concat(counts, ", ") .. "."
  for i, type in ipairs(draft.types) do
    local parents = table.concat(coded(type.parents, tostring), " and of ")
    types[i] = code(type.name) .. (type.parents[1] and ", a kind of " .. parents or "")
  end
  local fluents = drafts.fluents(draft)
  for i, predicate in ipairs(draft.predicates) do
    local remark = fluents[predicate.name] and "" or " (rigid)"
    predicates[i] = code(nodes.signature(predicate)) .. remark
  end
  add_list(page, "## Notes", coded(remarks, tostring))
  add_list(page, "## Types", types)
  add_list(page, "## Constants", objects_by_type(draft.objects, true))
  add_list(page, "## Predicates", predicates)
  local functions = coded(draft.functions, nodes.signature)
  for i, declared in ipairs(draft.functions) do
    local gap = declared.partial and "undefined" or "zero"
    functions[i] = ("%s (%s where it has no value)"):format(functions[i], gap)
  end
  add_list(page, "## Functions", functions)
  add_tasks(page, draft)
  add_actions(page, draft)
  return page
end

---@param draft systole.Draft
---@return string[] page
local function problem_page(draft)
  local page = { "# Problem " .. code(draft.problem_name) }
  local aim = draft.has_costs and " Plans are measured by the cost of their actions." or ""
  page[2] = ("For the domain %s.%s"):format(code(draft.domain_name), aim)
  add_list(page, "## Objects", objects_by_type(draft.objects, false))
  if not draft.classical then
    page[#page + 1] = "## Initial network"
    add_network(page, draft.network)
  end
  add_list(page, "## Goal", coded(draft.goal, nodes.formula))
  add_list(page, "## Initial state", coded(draft.facts, layout.flat))
  add_list(page, "## Function values", coded(draft.values, nodes.value))
  return page
end

function md.write(model, note)
  local draft = drafts.new(model)
  local _, changes = names.respell(draft, "")
  local domain = domain_page(draft, support.remarks(draft, changes, note))
  return {
    domain = table.concat(domain, "\n\n") .. "\n",
    problem = table.concat(problem_page(draft), "\n\n") .. "\n",
  }
end

return md
