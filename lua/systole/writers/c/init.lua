-- Writes one C file that plans the model and needs nothing else: the runtime of runtime/, and then
-- the model compiled to functions and tables.
local Program = require "systole.writers.c.program"
local Unit = require "systole.writers.c.unit"
local asset = require "systole.writers.asset"
local drafts = require "systole.writers.draft"
local errors = require "systole.errors"
local index = require "systole.index"
local lower = require "systole.writers.lower"
local support = require "systole.writers.support"

---@type systole.Writer
local c = { name = "c", extension = "c" }
c.supports = { "conditional-costs" } -- any plan will do, so only undefined costs matter

local MODEL = [[
const Model *systole_compiled_model(void) {
  static const Model model = {
    model_names, model_lists, model_facts, model_indexes, model_first_methods,
    model_methods, model_steps, model_actions, %d, %s,
  };
  return &model;
}
]]

---Appends a file of the runtime, after those that it includes.
---@param parts string[]
---@param name string
---@param included table<string, true>
local function add_runtime(parts, name, included)
  if not included[name] then
    included[name] = true
    local text = asset("systole.writers.c", "runtime/" .. name)
    text = text:gsub('#include "(.-)"\n+', function(header)
      add_runtime(parts, header, included)
      return ""
    end)
    parts[#parts + 1] = text:gsub("\n$", "")
  end
end

---Last to first, as each fact goes to the front of its indexes.
---@param unit systole.CUnit
---@param facts string[][]
---@return integer[]
local function fact_numbers(unit, facts)
  local numbers = {}
  for position = #facts, 1, -1 do
    numbers[#numbers + 1] = #facts[position]
    for i, name in ipairs(facts[position]) do
      numbers[#numbers + 1] = (i == 1 and unit.predicates or unit.objects)[name]
    end
  end
  numbers[#numbers + 1] = 0
  return numbers
end

---@param unit systole.CUnit
---@param predicates systole.Signature[]
---@return integer[] positions
local function index_lists(unit, predicates)
  local positions = {}
  for i, predicate in ipairs(predicates) do
    local list = { #unit.indexes[predicate.name] }
    for _, columns in ipairs(unit.indexes[predicate.name]) do
      list = drafts.join(list, { #columns }, columns)
    end
    positions[i] = unit:list(list)
  end
  return positions
end

---@param draft systole.Draft
---@return string[] definitions
local function compile(draft)
  local unit = Unit.new(draft)
  local program, methods = Program.new(unit, draft), index.methods_by_task(draft)
  for _, action in ipairs(draft.actions) do
    program:add_action(action)
  end
  table.insert(draft.network.steps, { kind = "check", condition = draft.goal })
  program:add_method(draft.network)
  local first_methods, names = { 1 }, {}
  for i, task in ipairs(draft.tasks) do
    for _, method in ipairs(methods[task.name]) do
      program:add_method(method)
    end
    first_methods[i + 1] = #program.methods
  end
  for i, name in ipairs(unit.names) do
    names[i] = Unit.string(name)
  end
  local enumeration = "enum {\n  " .. table.concat(Unit.rows(unit.constants), "\n  ") .. "\n};"
  return drafts.join({ unit.constants[1] and enumeration }, unit.definitions, {
    Unit.array("int model_indexes", Unit.rows(index_lists(unit, draft.predicates))),
    Unit.array("int model_lists", Unit.rows(unit.lists)),
    Unit.array("char *const model_names", Unit.rows(names)),
    Unit.array("int model_facts", Unit.rows(fact_numbers(unit, draft.facts))),
    Unit.array("int model_first_methods", Unit.rows(first_methods)),
    Unit.array("Method model_methods", program.methods),
    Unit.array("Step model_steps", program.steps),
    Unit.array("Action model_actions", program.actions[1] and program.actions or { "{NULL, 0}," }),
    MODEL:format(program.action_slot_count, not draft.incomplete),
  })
end

function c.write(model, note)
  support.need_hierarchy(model, "the C planner")
  if model:is_partially_ordered() then
    local advice = "order it with the pass linearize"
    errors.raise("unsupported", "the C planner cannot express a partial order: %s", advice)
  end
  support.need_plain_marks(model, "the C planner")
  local draft = drafts.new(model)
  lower.task_types(draft)
  support.remarks(draft, {}, note)
  local title = ("A planner for the problem %s of the domain %s, written by Systole.")
  local parts = { Unit.comment(title:format(draft.problem_name, draft.domain_name)) }
  add_runtime(parts, "main.c", {})
  return { model = table.concat(drafts.join(parts, compile(draft)), "\n\n") }
end

return c
