local models = require "tests.helpers.models"
local systole = require "systole"

local function outcome_of(model, options)
  local plan, _, outcome = systole.plan(model, options)
  assert.is_nil(plan)
  return outcome
end

describe("systole.plan", function()
  local tea = models.example "tea"
  local pigeons = systole.parse(models.pigeons())

  it("gives a verified plan with its figures", function()
    local plan = systole.plan(tea)
    assert.same({ 8, 8, false }, { #plan, plan.cost, plan.optimal })
    assert.is_true(plan.stats.nodes > 0)
    assert.is_true(systole.verify(tea, plan))
  end)

  it("tells a proof from giving up", function()
    local impossible = models.example("tea", "no-mint")
    assert.equal("unsolvable", outcome_of(impossible))
    impossible.incomplete = "a pass guessed"
    assert.equal("incomplete", outcome_of(impossible))
    assert.matches("a pass guessed", (select(2, systole.plan(impossible))))
    assert.equal("incomplete", outcome_of(tea, { search = "tfd{depth_limit=1}" }))
    assert.equal("time", outcome_of(pigeons, { time_limit = 0.01 }))
    assert.equal("memory", outcome_of(pigeons, { memory_limit = 0.001 }))
    assert.equal("interrupt", outcome_of(pigeons, { progress = function() return false end }))
  end)

  it("refuses the plan of a faulty pass", function()
    local careless = systole.pass "careless" {
      method = function(method)
        method.precondition = {}
        return method
      end,
    }
    local broken = systole.pipeline(careless):run(tea)
    local kind, message = models.failure(systole.plan, broken)
    assert.equal("pass", kind)
    assert.matches("fails its precondition", message)
    assert.is_false(systole.verify(tea, systole.plan(broken, { verify = false })))
  end)

  it("optimizes, and says when that is proven", function()
    local holiday = systole.prepare(models.example "holiday")
    local best = systole.plan(holiday, { optimize = true })
    assert.same({ 227, true }, { best.cost, best.optimal })
    holiday.incomplete = "a pass guessed"
    assert.is_false(systole.plan(holiday, { optimize = true }).optimal)
  end)

  it("keeps the best plan when it is stopped", function()
    local found
    local plan = systole.plan(systole.parse(models.pigeons(true)), {
      optimize = true,
      on_plan = function(first) found = first end,
      progress = function() return not found end,
    })
    assert.same({ 40, false }, { #plan, plan.optimal })
  end)

  for message, options in pairs {
    ["did you mean 'time_limit'"] = { timelimit = 1 },
    ["did you mean 'prune'"] = { hooks = { prun = print } },
    ["did you mean 'depth_limit'"] = { search = "tfd{depthlimit=1}" },
    ["unknown search 'bfs'"] = { search = "bfs" },
    ["must be a number"] = { time_limit = "1" },
    ["'seed' of systole.plan must be a whole number"] = { seed = 1.5 },
    ["number of jobs"] = { jobs = 0 },
    ["time limit"] = { time_limit = 0 / 0 },
    ["memory limit"] = { memory_limit = -1 },
  } do
    it("refuses options with: " .. message, function()
      local kind, said = models.failure(systole.plan, tea, options)
      assert.equal("usage", kind)
      assert.matches(message, said, 1, true)
    end)
  end
end)

describe("systole.plans", function()
  it("is not disturbed by later edits of the model", function()
    local model = models.example "tea"
    local next_plan = systole.plans(model)
    model.facts:remove("in-stock", "jasmine")
    assert.equal(8, #next_plan())
  end)

  it("gives each sequence of actions once, and then the reason", function()
    local seen, count = {}, 0
    local next_plan = systole.plans(models.example "tea")
    for plan in next_plan do
      assert.is_nil(seen[plan:format "actions"])
      seen[plan:format "actions"], count = true, count + 1
    end
    assert.equal(2, count)
    assert.equal("unsolvable", select(3, next_plan()))
  end)
end)

describe("systole.prepare", function()
  local function prepare(model, passes)
    local notes = {}
    local function note(text)
      notes[#notes + 1] = text
    end
    local prepared, report = systole.prepare(model, { passes = passes, note = note })
    assert.is_true(systole.verify(model, systole.plan(prepared)))
    return { report[1].name, #report, #notes }
  end

  it("adds dummy when search needs it, and says so", function()
    local model = models.example "lamps"
    assert.equal("unsupported", (models.failure(systole.plan, model)))
    assert.same({ "dummy", 2, 1 }, prepare(model, "dejavu"))
    assert.same({ "dejavu", 2, 0 }, prepare(model, "dejavu,dummy"))
  end)

  it("adds linearize only for a pass that fails on partial orders", function()
    local total_only = systole.pass "total-only" {
      method = function(method)
        assert(not method.ordering)
      end,
    }
    assert.same({ "dejavu", 1, 0 }, prepare(models.example "dinner", "dejavu"))
    assert.same({ "linearize", 2, 1 }, prepare(models.example "dinner", total_only))
  end)

  it("gives results that can go straight into systole.plan", function()
    assert.equal(8, #systole.plan(systole.prepare(models.example "tea")))
  end)
end)
