-- The HDDL reader. HDDL extends PDDL, so a model without any hierarchy is read as classical.
local core = require "systole.core"
local declarations = require "systole.readers.hddl.declarations"
local effects = require "systole.readers.hddl.effects"
local formulas = require "systole.readers.hddl.formulas"
local new_names = require "systole.readers.hddl.names"
local operators = require "systole.readers.hddl.operators"
local read_requirements = require "systole.readers.hddl.requirements"
local read_sections = require "systole.readers.hddl.sections"
local read_state = require "systole.readers.hddl.state"
local sexpr = require "systole.sexpr"

local hddl = { name = "hddl" }

---@param source systole.Source
---@return boolean
function hddl.detect(source)
  return sexpr.first_word(source) == "define"
end

---@param names systole.Names
---@param domain systole.Sections
---@return systole.Draft[]
local function declare_domain(names, domain)
  local fields, drafts = names.fields, {}
  for _, list in ipairs(domain[":requirements"]) do
    read_requirements(names.reading, list)
  end
  declarations.types(names, domain[":types"])
  for _, list in ipairs(domain[":constants"]) do
    declarations.objects(names, list, true)
  end
  for _, list in ipairs(domain[":predicates"]) do
    declarations.predicates(names, list)
  end
  for _, list in ipairs(domain[":functions"]) do
    declarations.functions(names, list)
  end
  for _, section in ipairs { "task", "method", "action" } do
    for _, list in ipairs(domain[":" .. section]) do
      local draft = operators.head(names, list)
      drafts[#drafts + 1], names.primitive[draft.node] = draft, section == "action" or nil
      if draft.node.name then
        local kind = section == "method" and section or "task"
        names:declare(kind, draft.node, fields[section .. "s"], list, 2)
      end
    end
  end
  return drafts
end

---Comes before the domain's bodies, as many use as constants what only the problem declares.
---@param names systole.Names
---@param problem systole.Sections
local function declare_objects(names, problem)
  for _, list in ipairs(problem[":objects"]) do
    declarations.objects(names, list)
  end
end

---@param names systole.Names
---@param list systole.List
local function read_metric(names, list)
  local counts_steps = sexpr.word(list[3]) == "total-time" and not names.fields.has_costs
  local supported = effects.is_total_cost(list[3]) or counts_steps
  if #list ~= 3 or sexpr.word(list[2]) ~= "minimize" or not supported then
    names.reading:unsupported(list, 1, "metrics other than (:metric minimize (total-cost))")
  end
end

---@param names systole.Names
---@param problem systole.Sections
local function read_problem(names, problem)
  local fields, reading = names.fields, names.reading
  local htn, goal, metric = problem[":htn"][1], problem[":goal"][1], problem[":metric"][1]
  for _, list in ipairs(problem[":requirements"]) do
    read_requirements(reading, list)
  end
  if htn then
    local draft = operators.head(names, htn)
    operators.body(names, draft)
    fields.network = reading:locate(draft.node, htn, 1)
  elseif not fields.classical then
    local message = "the domain has a hierarchy, but the problem has no (:htn ...) to start from; "
      .. "add (:htn :ordered-subtasks (and (TASK ARGUMENT ...)))"
    reading:fault("missing-section", problem.definition, 2, message)
  elseif not goal then
    reading:fault("missing-section", problem.definition, 2, "the problem has no (:goal ...)")
  end
  read_state(names, problem[":init"])
  if goal and #goal > 1 and reading:takes(goal, 1) then
    formulas.condition(names, goal, 2, fields.goal)
  end
  if metric then
    read_metric(names, metric)
  end
end

---@param domain_source systole.Source
---@param problem_source systole.Source?
---@param reading systole.Reading
---@param flat? boolean refuse a hierarchy
---@return systole.ModelFields
function hddl.read(domain_source, problem_source, reading, flat)
  local names = new_names(reading)
  local fields = names.fields
  local domain = read_sections(names, domain_source, "domain")
  local problem = problem_source and read_sections(names, problem_source, "problem")
  fields.domain_name, fields.problem_name = domain.name, problem and problem.name or domain.name
  fields.facts, fields.network = core.facts(), { parameters = {}, precondition = {}, steps = {} }
  local task = domain[":task"][1] or domain[":method"][1]
  local hierarchy = task or problem and problem[":htn"][1]
  fields.classical = not hierarchy or nil
  if flat and hierarchy then
    reading.source = task and domain_source or reading.source
    reading:fault("syntax", hierarchy, 1, "'%s' is HDDL, not PDDL", hierarchy[1])
  end

  reading.source = domain_source
  local drafts = declare_domain(names, domain)
  if problem then
    local target = problem[":domain"][1]
    reading.source = problem.source
    if target and reading:takes(target, 1) and names:new_name(target, 2, "the domain") then
      reading:match_domain(target, 2, domain.name)
    end
    declare_objects(names, problem)
  end
  reading.source, names.in_domain = domain_source, true
  for _, draft in ipairs(drafts) do
    operators.body(names, draft)
  end
  if problem then
    reading.source, names.in_domain = problem.source, false
    read_problem(names, problem)
  end
  if names.annotations[1] then
    reading.source = domain_source
    require "systole.readers.hddl.annotations"(names)
  end
  return fields
end

---Reads a piece of HDDL on its own. Names are kept as written, and are not checked.
---@param kind "condition"|"effect"|"step"|"action"|"method"|"task"
---@param text string
---@return table node a list, for a condition or an effect
function hddl.fragment(kind, text)
  return require "systole.readers.hddl.fragment"(kind, text)
end

return hddl
