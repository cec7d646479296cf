local formats = require "tests.helpers.formats"
local generate = require "systole.check.generate"
local helpers = require "tests.helpers"
local reference = require "systole.check.reference"
local systole = require "systole"
local tolls = require "tests.helpers.tolls"

--- Compiles a model's planner, which must give no warning, and runs it.
local function run(model, flags, host)
  local folder <close> = helpers.folder()
  local source = systole.convert(model, "c", folder.path)[1]
  local program = helpers.quote(folder:file "model")
  source = helpers.quote(host and folder:file("host.c", host) or source)
  local command = "cc -std=c11 -Wall -Wextra -pedantic %s %s -o %s"
  local build = helpers.shell(command:format(flags or "", source, program))
  assert.same({ status = 0, stdout = "", stderr = "" }, build)
  return helpers.shell(program)
end

local function assert_solves(model, context, flags)
  local result = run(model, flags)
  assert.equal(0, result.status, context)
  assert(systole.verify(model, result.stdout))
end

describe("the C writer", function()
  for _, name in ipairs {
    "effect-forall-when",
    "empty-plan",
    "htn-parameters",
    "left-recursion-same-state",
    "method-type-narrower",
    "precondition-exists-forall",
  } do
    it("solves " .. name, function()
      assert_solves(formats.case(name))
    end)
  end

  it("prints the original tree after passes, and optimises without warnings", function()
    local model = systole.load("examples/dinner/domain.hddl", "examples/dinner/problem.hddl")
    local passes = "typredicate,inline,macro,warp,pullup,dejavu"
    assert_solves(formats.optimised(model, passes), passes, "-O2")
  end)

  it("agrees with the reference solver on random models", function()
    for seed = 1, 6 do
      local model = generate(seed)
      local written = seed % 2 == 0 and formats.optimised(model) or model
      if reference.solve(model) then
        assert_solves(written, "seed " .. seed)
      else
        assert.truthy(({ [1] = true, [4] = true })[run(written).status], "seed " .. seed)
      end
    end
  end)

  it("says there is no plan only after a complete search", function()
    local model = formats.case "tail-recursion-unsolvable"
    assert.equal(1, run(model).status)
    model.incomplete = "a pass dropped methods"
    assert.equal(4, run(model).status)
    assert.equal(4, run(formats.case "left-recursion-unsolvable").status)
  end)

  it("finds a short plan behind a vast subtree", function()
    local lights = {}
    for i = 1, 40 do
      lights[i] = "light" .. i
    end
    assert_solves(systole.parse(
      [[(define (domain d) (:predicates (on ?x) (done)) (:task top) (:task wander)
        (:method long :task (top) :ordered-subtasks (wander))
        (:method short :task (top) :ordered-subtasks (finish))
        (:method more :parameters (?x) :task (wander)
          :ordered-subtasks (and (light ?x) (wander) (finish)))
        (:action light :parameters (?x) :precondition (not (on ?x)) :effect (on ?x))
        (:action finish :effect (done)))]],
      ("(define (problem p) (:domain d) (:objects %s) (:htn :ordered-subtasks (top)))"):format(
        table.concat(lights, " ")
      )
    ), nil, "-DSYSTOLE_MEMORY_LIMIT=100")
  end)

  it("needs no deep stack, and gives up at its memory limit", function()
    local model = formats.chain(10000)
    assert_solves(model)
    local result = run(model, "-DSYSTOLE_MEMORY_LIMIT=1")
    assert.same({ status = 4, stdout = "", stderr = "gave up: out of memory\n" }, result)
  end)

  it("can be embedded, and keeps any name", function()
    local result = run(formats.named(formats.ODD_NAMES), "", [[
      #define SYSTOLE_NO_MAIN
      #include "model.c"
      int main(void) {
        SystolePlan plan;
        SystoleOutcome outcome = systole_plan(&plan);
        for (int i = plan.first_root; i >= 0; i = plan.nodes[i].next_sibling) {
          printf("%s|", plan.nodes[plan.nodes[i].first_child].args[0]);
        }
        systole_free_plan(&plan);
        return outcome;
      }
    ]])
    assert.equal(table.concat(formats.ODD_NAMES, "|") .. "|", result.stdout)
  end)

  it("takes an action only where its cost is defined", function()
    assert_solves(tolls.undefined())
    assert_solves(tolls.model("(when (in ?a) (increase (total-cost) (toll ?a ?b)))",
      "(= (toll a b) 3) (= (toll b c) 4)"))
    local fine = "(forall (?c - crate) (when (carried ?c) (increase (total-cost) (weight ?c))))"
    assert_solves(tolls.model(fine, "(= (weight x) 1) (= (weight y) 1)"))
    assert.equal(1, run(tolls.model(fine, "(= (weight x) 1)")).status)
  end)

  it("fixes the orders of a prepared model, and says so", function()
    local model = systole.load("examples/dinner/domain.hddl", "examples/dinner/problem.hddl")
    local _, notes = systole.write(formats.optimised(model), "c")
    assert.matches("the pass linearize ran first", notes[1])
  end)

  it("refuses a partial order", function()
    local model = formats.chain(1)
    model.network.steps[2], model.network.ordering = model.network.steps[1], {}
    assert.matches("linearize", formats.failure(systole.write, model, "c").message)
  end)
end)
