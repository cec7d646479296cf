-- Shortening: what it gains, when it is left out, and what limits do to it.
local errands = require "tests.helpers.errands"
local helpers = require "tests.helpers"
local systole = require "systole"

local DIVE = "auto{novelty=false}"
local LONG = { way = "right", places = 40, parcels = 12 }

local function plan_with(model, options)
  options.search = options.search or DIVE
  return assert(systole.plan(model, options))
end

describe("shortening", function()
  local long, first, short

  setup(function()
    long = errands.model(1, LONG)
    first, short = plan_with(long, { shorten = false }), plan_with(long, {})
  end)

  it("comes to the optimum on small problems", function()
    for _, shape in ipairs { { way = "right" }, { way = "left", priced = true }, { places = 4 } } do
      local model = errands.model(2, shape)
      local best = plan_with(model, { optimize = true, shorten = false })
      assert.same({ true, best.cost }, { best.optimal, plan_with(model, {}).cost })
    end
  end)

  it("drops the needless actions of a classical plan", function()
    local model = systole.prepare(systole.load("tests/fixtures/detours/domain.hddl",
      "tests/fixtures/detours/problem.hddl"))
    local plan = plan_with(model, { search = "auto{novelty=false,relaxed_plan=false}" })
    assert.is_true(plan.first_cost > 100)
    assert.same({ 11, 11 }, { #plan, #assert(systole.plan(model)) })
  end)

  it("takes most of the detours out of a long plan", function()
    assert.is_true(3 * #short < #first)
    assert.same({ #first, #first }, { short.first_cost, first.first_cost })
  end)

  it("counts as work, and as nothing else", function()
    assert.is_true(short.stats.work > first.stats.work)
    assert.equal(first.stats.nodes, short.stats.nodes)
  end)

  it("is left out by a switch, for tfd, for hooks that steer and for searches in Lua", function()
    local model = errands.model(1, { way = "right", parcels = 2 })
    for _, options in ipairs {
      { search = "auto{novelty=false,shorten=false}" },
      { search = "tfd" },
      { search = "beam" },
      { hooks = { prune = function() return false end } },
      { hooks = { order = function(_, methods) return methods end } },
      { hooks = { heuristic = function(node) return -node.depth end } },
    } do
      local plan = plan_with(model, options)
      options.shorten = false
      local plain = plan_with(model, options)
      assert.same({ tostring(plain), plain.stats.work }, { tostring(plan), plan.stats.work })
    end
  end)

  it("hands out the best plan so far at a limit on work", function()
    local last = math.huge
    for eighth = 0, 8 do
      local spare = (short.stats.work - first.stats.work) * eighth // 8
      local plan = plan_with(long, { work_limit = first.stats.work + 1 + spare })
      assert.is_true(plan.cost <= last and (eighth > 0 or plan.cost == first.cost))
      last = plan.cost
    end
    assert.equal(short.cost, last)
  end)

  it("hands it out when it is stopped", function()
    for _, share in ipairs { 0.1, 0.8 } do
      local stop = first.stats.work + share * (short.stats.work - first.stats.work)
      local plan = plan_with(long, { progress = function(stats) return stats.work < stop end })
      assert.is_true(plan.cost <= first.cost and plan.stats.work < short.stats.work)
    end
  end)

  it("loses no plan for lack of memory", function()
    local starved = 0
    for quarter = 1, 16 do
      local limit = quarter / 4
      if systole.plan(long, { search = DIVE, memory_limit = limit, shorten = false }) then
        starved = starved + (plan_with(long, { memory_limit = limit }).cost > short.cost and 1 or 0)
      end
    end
    assert.is_true(starved > 0)
  end)

  it("keeps several plans distinct, and shortens each", function()
    local seen, count = {}, 0
    for plan in systole.plans(errands.model(3, { way = "right" }), { search = DIVE }) do
      assert.is_nil(seen[plan:format "actions"])
      assert.is_true(plan.cost < plan.first_cost)
      seen[plan:format "actions"], count = true, count + 1
      if count == 5 then
        break
      end
    end
    assert.equal(5, count)
  end)

  it("goes on with optimize, where a complete search is hopeless", function()
    local model = errands.model(2, { way = "right", priced = true, places = 200, parcels = 10 })
    local plan = plan_with(model, {})
    local options = { optimize = true, work_limit = plan.stats.work + 6000000 }
    assert.is_true(plan_with(model, options).cost < plan.cost)
  end)

  it("is the default of the command line, which has a flag against it", function()
    local folder <close> = helpers.folder()
    local domain, problem = errands.texts(1, LONG)
    local function length(...)
      local run = helpers.systole("plan", folder:file("d.hddl", domain),
        folder:file("p.hddl", problem), "--search", DIVE, "--format", "actions", ...)
      assert.equal(0, run.status, run.stderr)
      return select(2, run.stdout:gsub("\n", "")), run.stderr
    end
    assert.equal(#short, (length()))
    assert.same({ #first, "" }, { length "--first-plan" })
    local _, note = length("--work-limit", (first.stats.work + short.stats.work) // 2)
    assert.matches("^note: the plan's cost fell from " .. #first .. " .*%-%-optimize", note)
  end)

  it("has a page that works", function()
    require "tests.helpers.manual" "docs/short-plans.md"
  end)
end)
