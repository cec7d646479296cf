-- What a search in Lua is shown, and what becomes of its mistakes.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

local tea = systole.prepare(models.example "tea")

local function first_goal(node)
  if node:is_goal() then
    return node
  end
  for child in node:successors() do
    local goal = first_goal(child)
    if goal then
      return goal
    end
  end
end

local function running(run, options)
  options = options or {}
  options.search = systole.search "mine" { run = run }
  return options
end

local function refuses(pattern, ...)
  local ok, problem = pcall(...)
  assert.is_false(ok)
  assert.matches(pattern, problem.message)
end

describe("hooks", function()
  for _, passes in ipairs { "typredicate,pullup,dejavu", "ground", "warp", "inline" } do
    it("get only the original names after " .. passes, function()
      for _, example in ipairs { "dinner", "dungeon" } do
        local text, seen = helpers.read((models.paths(example))), {}
        local function observe(node)
          for _, field in ipairs { "call", "task", "step" } do
            seen[node[field] and node[field].name or "("] = true
          end
          seen[node.method or "("] = true
          for owner, predicate in node:blame():gmatch "(%S+): %(([^%s()]+)" do
            seen[owner], seen[predicate] = owner ~= "check" or nil, true
          end
        end
        local function order(_, methods)
          seen[methods[1] or "("] = true
        end
        local model = systole.prepare(models.example(example), { passes = passes })
        assert(systole.plan(model, { hooks = { observe = observe, order = order } }))
        assert.is_not_nil(next(seen, (next(seen))))
        for name in pairs(seen) do
          assert.is_not_nil(text:find(name, 1, true), name)
        end
      end
    end)
  end

  it("trace only the actions of a classical problem", function()
    local run = helpers.systole("plan", "--trace", "examples/lamps/domain.pddl",
      "examples/lamps/problem.pddl")
    helpers.expect(run, 0, "press", "apply +%(press")
    assert.is_nil(run.stderr:find "reach%-goal" or run.stderr:find "try%-")
  end)
end)

describe("a search's run", function()
  for _, method in ipairs { "resume", "close" } do
    it("cannot " .. method .. " its own search, which the error ends", function()
      local planning
      planning = systole.start(tea, running(function()
        planning[method](planning)
      end, { time_limit = 5 }))
      refuses("cannot resume or close its own search", planning.resume, planning)
      refuses("the search has ended", planning.resume, planning)
    end)
  end

  it("cannot return a node of another space", function()
    refuses("of the space that it was given", systole.plan, tea, running(function()
      return first_goal(systole.space(tea):root())
    end))
  end)

  it("ends when it returns the same goal again", function()
    for _, optimize in ipairs { false, true } do
      local next_plan = systole.plans(tea, running(function(space, ctx)
        ctx.goal = ctx.goal or first_goal(space:root())
        return ctx.goal
      end, { optimize = optimize }))
      assert.is_not_nil((next_plan()))
      assert.equal("incomplete", (select(3, next_plan())))
    end
  end)

  it("draws from a range, and is told of wrong numbers", function()
    local drawn = {}
    systole.plan(tea, running(function(_, ctx)
      for _ = 1, 50 do
        drawn[ctx:random(5, 7)] = true
      end
      for _, limit in ipairs { 0, -5, 2.5, "3" } do
        refuses("whole numbers", ctx.random, ctx, limit)
      end
      refuses("finite number", ctx.count, ctx, "steps", 0 / 0)
    end))
    assert.same({ [5] = true, [6] = true, [7] = true }, drawn)
    local queue = systole.queue()
    refuses("a priority is a number", queue.push, queue, "item", 1, "second")
  end)
end)
