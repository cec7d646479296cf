local helpers = require "tests.helpers"
local new_random = require "systole.check.random"
local systole = require "systole"

local PRESERVING =
  { "typredicate", "pullup", "dejavu", "inline", "macro", "warp", "reorder", "ground" }

local function faulty(name)
  return ("tests/fixtures/faulty/%s.lua"):format(name)
end

local DOMAIN = [[
(define (domain d) (:predicates (p)) (:task t)
  (:method short :task (t) :ordered-subtasks (a))
  (:method long :task (t) :ordered-subtasks (and (t) (a)))
  (:action a))
]]
local PROBLEM = "(define (problem p) (:domain d) (:htn :ordered-subtasks (t)))"

describe("check_pass", function()
  it("finds nothing in any pass that preserves plans", function()
    for n, name in ipairs(PRESERVING) do
      local result = systole.check_pass(name, { count = 30, seed = 1000 * n })
      assert(not result.failure, tostring(result))
      local undecided = result.partial.inconclusive
      assert(result.changed > 0 and undecided < 7 and result.inconclusive < undecided + 3,
        name .. tostring(result))
    end
  end)

  it("finds nothing in random pipelines of them", function()
    local random = new_random(1)
    for n = 1, 12 do
      local passes = random:list({ 2, 3, 4, 5 }, function()
        return random:pick(PRESERVING)
      end)
      local result = systole.check_pass(passes, { count = 8, seed = 100 * n })
      assert(not result.failure, result.pipeline .. "\n" .. tostring(result))
    end
  end)

  for _, case in ipairs {
    { faulty "pullup_past_effects", "lost" },
    { faulty "drop_factless", "lost" },
    { faulty "drop_left_recursion", "lost" },
    { faulty "drop_unused_variables", "invalid" },
    { faulty "widen_types", "invalid" },
    { faulty "cancel_effects" },
    { faulty "swap_mark_arguments", "invalid" },
    { faulty "flatten_costs", "cost" },
    { faulty "drop_cost_conditions", "cost" },
    { faulty "define_costs", "invalid" },
    { faulty "assume_subtasks", "error" },
    { "dejavu{mode=paper}", "lost" },
  } do
    local passes, kind = case[1], case[2]
    it("catches and shrinks " .. passes, function()
      local failure = assert(systole.check_pass(passes).failure)
      assert.equal(kind or failure.kind, failure.kind)
      local model = failure.model
      assert.is_true(#model.methods <= 3 and #model.actions <= 2, tostring(model))
      assert.is_true(#model.objects <= 2 and #model.predicates <= 2, tostring(model))

      local texts = systole.write(model)
      local again = { count = 0, models = { systole.parse(texts.domain, texts.problem) } }
      assert.equal(failure.kind, systole.check_pass(passes, again).failure.kind)
      assert.is_nil(systole.check_pass("none", again).failure)
    end)
  end

  it("notices a lost plan in a model that stays solvable, unless that is allowed", function()
    local options = { count = 0, models = { systole.parse(DOMAIN, PROBLEM) } }
    local failure = systole.check_pass(faulty "drop_left_recursion", options).failure
    assert.equal(1, failure.index)
    assert.equal("The original has the plan (a). The result has lost it.", failure.message)
    options.preserve = "solvability"
    assert.is_nil(systole.check_pass(faulty "drop_left_recursion", options).failure)
  end)

  it("names the pass of a pipeline that is to blame, and the seed", function()
    local passes = "typredicate," .. faulty "drop_left_recursion" .. ",dejavu"
    local failure = systole.check_pass(passes).failure
    assert.equal(faulty "drop_left_recursion", failure.pass)
    assert.truthy(systole.check_pass(passes, { count = 1, seed = failure.seed }).failure)
  end)

  it("reports marks that form no tree", function()
    local greedy = systole.pass "greedy" {
      method = function(method)
        method.steps[#method.steps].children = 9
      end,
    }
    assert.truthy(systole.check_pass(greedy).failure)
  end)

  it("verifies what a pass makes of a classical or a partially ordered model", function()
    local classical = systole.parse("(define (domain d) (:predicates (p)) (:action a :effect (p)))",
      "(define (problem p) (:domain d) (:init) (:goal (p)))")
    local result = systole.check_pass("dummy", { count = 0, models = { classical } })
    assert.same({ 1, 0 }, { result.changed, result.inconclusive })
    assert.is_nil(result.failure)

    local unordered =
      systole.parse(DOMAIN, "(define (problem p) (:domain d) (:htn :subtasks (and (t) (a))))")
    local options = { count = 0, models = { unordered } }
    assert.is_nil(systole.check_pass("linearize", options).failure)
    local skip = systole.pass "skip" {
      run = function(model)
        table.remove(model.network.steps)
      end,
    }
    assert.equal("invalid", systole.check_pass({ "linearize", skip }, options).failure.kind)
  end)

  it("counts the models that were changed, solvable and inconclusive", function()
    local pass = systole.pass "idle" { run = function() end }
    local idle = systole.check_pass(pass, { count = 20, order = "total" })
    assert.same({ 20, 0, 0 }, { idle.checked, idle.changed, idle.inconclusive })
    assert.is_true(idle.solvable > 0 and idle.solvable < 20)
    assert.matches("changed no model", tostring(idle))
    local starved = { count = 0, effort = 1, models = { systole.parse(DOMAIN, PROBLEM) } }
    assert.equal(1, systole.check_pass("dejavu", starved).inconclusive)
  end)

  it("refuses options that make no sense", function()
    for message, options in pairs {
      ["did you mean 'count'"] = { cont = 1 },
      ["must be a whole number"] = { seed = 1.5 },
      ["count must be positive"] = { count = 0 },
      ["expected a model"] = { models = { "domain.hddl" } },
      ["'plans' or 'solvability'"] = { preserve = "all" },
    } do
      local _, fault = pcall(systole.check_pass, "none", options)
      assert.equal("usage", fault.kind)
      assert.matches(message, fault.message)
    end
  end)
end)

describe("systole check-pass", function()
  it("exits 0 when it finds nothing", function()
    local run = helpers.systole("check-pass", "dejavu", "--count", 20)
    assert.equal(0, run.status, run.stderr)
    assert.matches("^20 models checked: %d+ changed.*No fault found.\n$", run.stdout)
  end)

  it("exits 1 and writes a model that shows the fault, keeping an earlier one", function()
    local folder <close> = helpers.folder()
    local pass = folder:file("my pass.lua", helpers.read(faulty "drop_left_recursion"))
    local function check(...)
      return helpers.shell(("cd %s && %s"):format(helpers.quote(folder.path),
        helpers.command_line("check-pass", pass, ...)))
    end
    assert.matches("Written to counterexample/domain.hddl", check().stdout)
    local run = check("counterexample/domain.hddl", "counterexample/problem.hddl", "--count", 0)
    assert.equal(1, run.status, run.stderr)
    assert.matches("loses a plan, on a model shrunk from your model 1", run.stdout)
    assert.same({ "domain.hddl", "problem.hddl" }, helpers.list(folder:file "counterexample-2"))
  end)

  it("exits 4 when no model was conclusive, and 2 on half a model", function()
    local folder <close> = helpers.folder()
    local domain, problem = folder:file("d.hddl", DOMAIN), folder:file("p.hddl", PROBLEM)
    local run = helpers.systole("check-pass", "none", domain, problem, "--count=0", "--effort=1")
    assert.equal(4, run.status)
    assert.equal(2, helpers.systole("check-pass", "none", domain).status)
  end)
end)
