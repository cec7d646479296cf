local helpers = require "tests.helpers"
local reading = require "tests.helpers.reading"
local systole = require "systole"

local DOMAIN = [[
(define (domain orchard) (:predicates (pruned) (ripe) (noted))
  (:task tend %s) (:task rest %s)
  (:method tending :task (tend) %s :subtasks (prune))
  (:action prune :effect (pruned)))]]
local PROBLEM = "(define (problem p) (:domain orchard) (:htn :tasks (tend)) (:goal %s))"

local function load(goal, tend, rest, method)
  local messages = {}
  local function warn(warning)
    messages[#messages + 1] = warning.message
  end
  local domain = DOMAIN:format(tend, rest, method)
  return systole.parse(domain, PROBLEM:format(goal), { warn = warn }), messages
end

local function outcome(model)
  return (select(3, systole.plan(model)))
end

describe("a precondition or an effect that HDDL does not have", function()
  it("is ignored on a task, with a warning for each", function()
    local model, messages = load("(pruned)", ":precondition (ripe) :effect (not (pruned))", "", "")
    assert.same({ "prune" }, reading.all_plans(model))
    assert.matches("precondition of the task 'tend' is ignored, as by the IPC", messages[1])
    assert.matches("effect of the task 'tend' is ignored, as by the IPC", messages[2])
    assert.equal("unsolvable", outcome((load("(ripe)", ":effect (ripe)", "", ""))))
  end)

  it("is ignored on a method, and then 'no plan' is no proof if it could have mattered", function()
    local model, messages = load("(ripe)", "", "", ":effect (and (RIPE))")
    assert.matches("method 'tending' is ignored, while the IPC's parser applies it", messages[1])
    assert.equal("incomplete", outcome(model))
    assert.equal("unsolvable", outcome((load("(ripe)", "", "", ":effect (noted)"))))
    assert.same({ "prune" }, reading.all_plans((load("(pruned)", "", "", ":effect (pruned)"))))
  end)

  it("needs no warning if it is empty", function()
    assert.same({}, select(2, load("()", ":precondition () :effect (and)", "", ":effect ()")))
  end)

  it("is told once for its kind when loading, and each time by lint", function()
    local _, messages = load("()", ":effect (ripe)", ":effect (noted)", "")
    assert.equal(1, #messages)
    assert.matches("(and 1 more like it)", messages[1], 1, true)

    local folder <close> = helpers.folder()
    local domain = folder:file("domain", DOMAIN:format(":effect (ripe)", ":effect (noted)", ""))
    local codes = {}
    for i, finding in ipairs(systole.lint(domain)) do
      codes[i] = finding.code
    end
    assert.same({ "ignored-field", "task-without-method", "ignored-field" }, codes)
  end)
end)
