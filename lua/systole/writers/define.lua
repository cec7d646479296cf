-- The two `(define ...)` files that HDDL and PDDL share. PDDL's have no network, tasks or methods.
local drafts = require "systole.writers.draft"
local layout = require "systole.writers.layout"
local nodes = require "systole.writers.nodes"

local define = {}

define.KEYWORDS = "define domain problem and or not imply forall exists when either increase "
  .. "decrease assign scale-up scale-down preference minimize sortof typeof"

local REQUIREMENTS = [[hierarchy typing method-preconditions negative-preconditions equality
  disjunctive-preconditions existential-preconditions universal-preconditions conditional-effects
  action-costs]]

local REQUIREMENT_OF_KIND = {
  equal = "equality",
  ["or"] = "disjunctive-preconditions",
  exists = "existential-preconditions",
  forall = "universal-preconditions",
}

---@param draft systole.Draft
---@return string[] lines
local function requirements(draft)
  local used = { hierarchy = draft.network ~= nil, typing = true }
  used["action-costs"] = draft.has_costs
  drafts.walk({ draft.actions, draft.methods, draft.goal, draft.network }, function(node)
    if REQUIREMENT_OF_KIND[node.kind] then
      used[REQUIREMENT_OF_KIND[node.kind]] = true
    end
    if node.kind and node.positive == false then
      used["negative-preconditions"] = true
    elseif node.steps and node.task and node.precondition[1] then
      used["method-preconditions"] = true
    elseif not node.kind and node.condition and (node.condition[1] or node.variables[1]) then
      used["conditional-effects"] = true
    end
  end)
  local words = {}
  for name in REQUIREMENTS:gmatch "%S+" do
    words[#words + 1] = used[name] and ":" .. name or nil
  end
  return layout.fill(words)
end

---Reading declares a type where it is first mentioned. To keep the order of the types, a line waits
---for the turn of the later of its two.
---@param types systole.Type[]
---@return string[] lines
local function type_lines(types)
  local positions, waiting, lines = { object = 0 }, {}, {}
  for position, type in ipairs(types) do
    positions[type.name], waiting[position] = position, {}
  end
  for position = #types, 1, -1 do
    local type, turn = types[position], position
    for _, parent in ipairs(type.parents[1] and type.parents or { "object" }) do
      turn = math.max(turn, positions[parent])
      table.insert(waiting[turn], type.name .. " - " .. parent)
    end
  end
  for _, group in ipairs(waiting) do
    table.move(group, 1, #group, #lines + 1, lines)
  end
  return lines
end

---@param objects systole.Object[]
---@param constant boolean
---@return string[] lines
local function object_lines(objects, constant)
  local lines, run, type = {}, {}, nil
  local function end_run()
    if run[1] then
      run[#run] = run[#run] .. " - " .. type
      layout.fill(run, lines)
      run = {}
    end
  end
  for _, object in ipairs(objects) do
    if (object.constant or false) == constant then
      if object.type ~= type then
        end_run()
      end
      run[#run + 1], type = object.name, object.type
      if object.original then
        end_run()
        lines[#lines + 1] = layout.comment(object.name .. " was " .. object.original)
      end
    end
  end
  end_run()
  return lines
end

---@param sections string[] appended to
---@param keyword string
---@param lines string[]
local function add_section(sections, keyword, lines)
  sections[#sections + 1] = lines[1] and layout.block(keyword, lines, "  ")
end

---@param head string
---@param remarks string[]
---@param sections string[]
---@return string
local function file(head, remarks, sections)
  local body = table.concat(sections, "\n\n  ")
  return layout.comments(remarks) .. "(define " .. head .. "\n  " .. body .. "\n)\n"
end

---@param draft systole.Draft
---@param remarks string[] comments for the top
---@return string
function define.domain(draft, remarks)
  local sections, predicates, functions = {}, {}, {}
  for i, predicate in ipairs(draft.predicates) do
    predicates[i] = nodes.signature(predicate)
  end
  functions[1] = draft.has_costs and "(total-cost) - number" or nil
  for _, declaration in ipairs(draft.functions) do
    functions[#functions + 1] = nodes.signature(declaration) .. " - number"
  end
  add_section(sections, ":requirements", requirements(draft))
  local least_types = draft.network and {} or { "object" } -- VAL takes no `- object` without them
  add_section(sections, ":types", draft.types[1] and type_lines(draft.types) or least_types)
  add_section(sections, ":constants", object_lines(draft.objects, true))
  add_section(sections, ":predicates", predicates)
  add_section(sections, ":functions", functions)
  local tasks = {}
  for i, task in ipairs(draft.tasks) do
    tasks[i] = nodes.task(task)
  end
  sections[#sections + 1] = tasks[1] and table.concat(tasks, "\n  ")
  for _, method in ipairs(draft.methods) do
    sections[#sections + 1] = nodes.method(method, "  ")
  end
  for _, action in ipairs(draft.actions) do
    action.cost = draft.has_costs and action.cost or {}
    sections[#sections + 1] = nodes.action(action, "  ", not draft.network)
  end
  return file(layout.atom("domain", { draft.domain_name }), remarks, sections)
end

---@param draft systole.Draft
---@return string
function define.problem(draft)
  local sections, init = { layout.atom(":domain", { draft.domain_name }) }, {}
  add_section(sections, ":objects", object_lines(draft.objects, false))
  sections[#sections + 1] = draft.network and nodes.network(draft.network, "  ")
  for i, fact in ipairs(draft.facts) do
    init[i] = "(" .. table.concat(fact, " ") .. ")"
  end
  for _, value in ipairs(draft.values) do
    init[#init + 1] = nodes.value(value)
  end
  init[#init + 1] = draft.has_costs and "(= (total-cost) 0)" or nil
  sections[#sections + 1] = layout.block(":init", init, "  ")
  if draft.goal[1] or not draft.network then
    sections[#sections + 1] = "(:goal " .. nodes.condition_block(draft.goal, "  ") .. ")"
  end
  sections[#sections + 1] = draft.has_costs and "(:metric minimize (total-cost))" or nil
  return file(layout.atom("problem", { draft.problem_name }), {}, sections)
end

return define
