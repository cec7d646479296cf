-- What the specs of the writers and the plan views share: models, and ways to compare them.
local helpers = require "tests.helpers"
local systole = require "systole"

local formats = {}

--- The model lacks the order in which its text lists subtasks, as writers list them sorted.
function formats.case(name)
  local folder = "tests/cases/" .. name
  local model = systole.load(folder .. "/domain.hddl", folder .. "/problem.hddl")
  model.network.written_order = nil
  for _, method in ipairs(model.methods) do
    method.written_order = nil
  end
  return model
end

--- The cases that load: `for name, model, actions in formats.cases()`, with no actions if there is
--- no plan.
function formats.cases()
  return coroutine.wrap(function()
    for _, name in ipairs(helpers.list "tests/cases") do
      local expect = not name:find "%." and helpers.read("tests/cases/" .. name .. "/expect")
      local verdict, actions = (expect or ""):match "^(%a+)\n[^\n]*\n?(.*)"
      if verdict == "plan" or verdict == "unsolvable" then
        coroutine.yield(name, formats.case(name), verdict == "plan" and actions or nil)
      end
    end
  end)
end

function formats.optimised(model, passes)
  return (systole.prepare(model, { passes = passes }))
end

function formats.round_trip(model, format)
  local texts = systole.write(model, format)
  return systole.parse(texts.model or texts.domain, texts.problem)
end

--- A plan's actions in lower case, a line each.
function formats.actions(plan)
  local lines = {}
  for i, action in ipairs(plan:actions()) do
    lines[i] = table.concat({ action.name, table.unpack(action.args) }, " "):lower() .. "\n"
  end
  return table.concat(lines)
end

--- The costs of all plans by their actions, or "many".
function formats.solutions(model)
  local costs, count = {}, 0
  for plan in systole.plans(model) do
    costs[formats.actions(plan)], count = plan.cost, count + 1
    if count > 10 then
      return "many"
    end
  end
  return costs
end

--- The error that `action` raises.
function formats.failure(action, ...)
  local ok, fault = pcall(action, ...)
  assert(not ok, "expected an error")
  return fault
end

--- Names that are syntax somewhere, or that meet when letter case or punctuation is lost.
formats.ODD_NAMES = {
  "<script>alert(1)</script>",
  "<!--",
  'say "hi"',
  "back\\N\\",
  "*/ ??/",
  "a b",
  "a_b",
  "A_B",
  "a;b",
  "(x)",
  "and",
  "nil",
  "7",
  "&amp; `tick` {{data}} %1",
  "line\nbreak",
  "café",
  "no\u{A0}break",
}

--- A model that has each name as a type, an object, a predicate, a variable and a method, and nearly
--- so as a task and an action. Its one plan has an action for each name.
function formats.named(names)
  local fields = { domain_name = names[1], problem_name = names[1], facts = systole.facts() }
  for _, list in ipairs { "types", "objects", "predicates", "tasks", "methods", "actions" } do
    fields[list] = {}
  end
  fields.network = { steps = {} }
  for i, name in ipairs(names) do
    local parameters, args = { { name = "?" .. name, type = name } }, { "?" .. name }
    fields.types[i], fields.objects[i] = { name = name }, { name = name, type = name }
    fields.predicates[i] = { name = name, parameters = parameters }
    fields.tasks[i] = { name = name .. "!" }
    fields.methods[i] = {
      name = name,
      task = { name = name .. "!" },
      parameters = parameters,
      steps = { { kind = "call", name = name, args = args } },
    }
    fields.actions[i] = {
      name = name,
      parameters = parameters,
      precondition = { { kind = "atom", positive = true, predicate = name, args = { name } } },
      effects = { { positive = false, predicate = name, args = args } },
    }
    fields.facts:add(name, name)
    fields.network.steps[i] = { kind = "call", name = name .. "!" }
  end
  return systole.model(fields)
end

--- A model whose one plan has `length` actions, each a level deeper in the tree than the last.
function formats.chain(length)
  local objects, facts = {}, {}
  for i = 1, length do
    objects[i], facts[i] = "n" .. i, ("(next n%d n%d)"):format(i - 1, i)
  end
  return systole.parse(
    [[(define (domain chain) (:predicates (at ?a) (next ?a ?b)) (:task walk :parameters (?a ?z))
      (:method stop :parameters (?z) :task (walk ?z ?z))
      (:method go-on :parameters (?a ?b ?z) :task (walk ?a ?z) :precondition (next ?a ?b)
        :ordered-subtasks (and (step ?a ?b) (walk ?b ?z)))
      (:action step :parameters (?a ?b) :effect (and (not (at ?a)) (at ?b))))]],
    ([[(define (problem far) (:domain chain) (:objects n0 %s)
      (:htn :ordered-subtasks (walk n0 n%d)) (:init (at n0) %s))]]):format(
      table.concat(objects, " "),
      length,
      table.concat(facts, " ")
    )
  )
end

--- The texts that Graphviz draws for a graph, a line each.
function formats.drawn(dot)
  local folder <close> = helpers.folder()
  local run = helpers.shell("dot -Tjson " .. helpers.quote(folder:file("graph.dot", dot)))
  assert(run.status == 0 and run.stderr == "", run.stderr)
  local texts, graph = {}, require("dkjson").decode(run.stdout)
  for _, node in ipairs(graph.objects) do
    for _, operation in ipairs(node._ldraw_) do
      texts[#texts + 1] = operation.text
    end
  end
  return table.concat(texts, "\n"), graph
end

return formats
