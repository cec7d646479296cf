-- Running out of memory, and errors in a user's code, end cleanly and leave nothing behind.
local core = require "systole.core"
local errors = require "systole.errors"
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

local function settled_memory()
  collectgarbage()
  collectgarbage() -- what a finalized object anchored goes only now
  return core.memory_in_use()
end

local function ran_out(problem)
  return problem == "not enough memory" or errors.is(problem) and problem.kind == "memory"
end

--- Fails each allocation of `action` in turn. It must run out of memory or give its usual result.
local function fail_each(action)
  local expected, before, failures = action(), settled_memory(), 0
  for fuse = 1, math.huge do
    core.fail_allocation(fuse)
    local ok, result = pcall(action)
    local reached = core.fail_allocation(0) == 0
    if ok or not ran_out(result) then
      assert.same(expected, result, "allocation " .. fuse)
    else
      failures = failures + 1
    end
    if not reached then
      break
    end
  end
  assert.is_true(failures > 0)
  assert.is_true(settled_memory() <= before)
end

local function plan_text(model, options)
  local plan, why, outcome = systole.plan(model, options)
  if outcome == "memory" then
    errors.raise("memory", "%s", why)
  end
  return plan and tostring(plan) or outcome
end

describe("when each C allocation fails in turn", function()
  for _, language in ipairs { "hddl", "jshop", "json" } do
    it("loads " .. language, function()
      local texts = systole.write(models.example "tea", language)
      fail_each(function()
        return systole.parse(texts.model or texts.domain, texts.problem):count "in-stock"
      end)
    end)
  end

  for _, pass in ipairs { "typredicate", "pullup", "dejavu", "dejavu{mode=paper}", "inline" } do
    it("runs " .. pass, function()
      local model, pipeline = models.example "dungeon", systole.pipeline(pass)
      fail_each(function()
        local _, report = pipeline:run(model)
        return report[1].counters
      end)
    end)
  end

  it("explains", function()
    local model = models.example("tea", "no-mint")
    fail_each(function()
      return systole.explain(model)
    end)
  end)

  it("exports and imports", function()
    local model = models.example "holiday"
    fail_each(function()
      return systole.model(model:fields()):fields().facts:copy():count()
    end)
  end)

  it("analyses, and one analysis answers rightly afterwards", function()
    local model = models.example "river"
    local action = model:fields().actions[1]
    local function questions(analysis)
      local range = analysis:range(action, action.parameters[1].name)
      return { range, analysis.rigid, analysis.reachable, analysis.recursive, analysis.interleaved,
        #analysis.needs[action.name], #analysis.effects[action.name] }
    end
    local expected = questions(systole.analyse(model))
    fail_each(function()
      local analysis = systole.analyse(model)
      local ok, problem = pcall(questions, analysis)
      assert.same(expected, questions(analysis))
      return ok or error(problem, 0)
    end)
  end)

  for name, case in pairs {
    auto = { "dungeon", {} },
    tfd = { "tea", { search = "tfd" } },
    ["the cheapest plan"] = { "holiday", { optimize = true } },
    ["an algorithm in Lua"] = { "tea", { search = "beam" } },
    ["a heuristic"] = { "river", { hooks = { heuristic = function(node) return node.depth end } } },
  } do
    it("searches with " .. name, function()
      local model = systole.prepare(models.example(case[1]))
      fail_each(function()
        local text = plan_text(model, case[2])
        return text:match "^==>" or text -- which plan is found may depend on the memory
      end)
    end)
  end

  for _, name in ipairs { "tea", "dinner" } do
    it("walks the space of " .. name, function()
      local model = systole.prepare(models.example(name))
      fail_each(function()
        local node = systole.space(model):root():successors()():keep()
        return { node:tasks(), node.step, node:blame(), node:state():count(), #node:plan(),
          node:estimate "least_cost", node:is_dead_end() }
      end)
    end)
  end

  it("searches a slice at a time", function()
    local model = systole.prepare(models.example "tea")
    fail_each(function()
      local planning <close> = systole.start(model)
      local plan, why, outcome
      repeat
        plan, why, outcome = planning:resume { work = 50 }
      until outcome ~= "paused"
      return plan and plan.model.domain_name or errors.raise(outcome, "%s", why)
    end)
  end)

  it("searches on two threads", function()
    local model = systole.prepare(models.example "river")
    fail_each(function()
      return plan_text(model, { jobs = 2 }):match "^==>"
    end)
  end)

  for _, name in ipairs { "dungeon", "dinner", "lamps" } do
    it("reads, verifies and prints a plan for " .. name, function()
      local model = models.example(name)
      local text = plan_text((systole.prepare(model)))
      fail_each(function()
        local plan = systole.read_plan(text)
        return { systole.verify(model, plan), #plan:changes(model), plan:format("actions", model),
          tostring(plan:with_tree(plan:tree())) }
      end)
    end)
  end

  it("says why a plan is invalid", function()
    local text = plan_text(models.example "tea")
    local model = systole.load("examples/tea/domain.hddl", "examples/tea/no-mint.hddl")
    fail_each(function()
      return { systole.verify(model, text) }
    end)
  end)
end)

describe("an error in a user's code", function()
  local function raise()
    error("on purpose", 0)
  end

  local function leaks_nothing(action)
    local model = models.example "dungeon"
    local before = settled_memory()
    local ok, problem = pcall(action, model)
    assert.is_false(ok)
    assert.matches("on purpose", tostring(problem))
    problem = nil -- luacheck: no unused
    assert.is_true(settled_memory() <= before and model ~= nil)
  end

  for _, callback in ipairs { "run", "action", "method", "call" } do
    it("leaks nothing from a pass's " .. callback, function()
      leaks_nothing(function(model)
        systole.pipeline({ "pullup", systole.pass "raises" { [callback] = raise } }):run(model)
      end)
    end)
  end

  for _, hook in ipairs { "order", "prune", "heuristic", "observe" } do
    it("leaks nothing from the hook " .. hook, function()
      leaks_nothing(function(model)
        systole.plan(model, { hooks = { [hook] = raise } })
      end)
    end)
  end
end)

describe("many load-and-plan calls in one Lua state", function()
  it("keep memory flat", function()
    local run = helpers.systole("run", "tests/scale/repeat.lua", 400)
    local samples = {}
    for lua_size, c_size in run.stdout:gmatch "\n *%d+ +(%d+) +(%d+)" do
      samples[#samples + 1] = { lua = tonumber(lua_size), c = tonumber(c_size) }
    end
    assert.equal(4, #samples, run.stderr)
    assert.is_true(samples[4].lua < samples[2].lua + 20, run.stdout)
    assert.equal(samples[1].c, samples[4].c)
  end)
end)
