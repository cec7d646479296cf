-- Searches that are written in Lua, and searching a slice at a time.
local core = require "systole.core"
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local reference = require "tests.helpers.reference"
local systole = require "systole"

local holiday = systole.prepare(models.example "holiday")
local river = systole.prepare(models.example "river")

local function depth_first(node, seen)
  if node:is_goal() then
    return node
  end
  for child in node:successors() do
    local goal = not seen[child.key] and depth_first(child, rawset(seen, child.key, true))
    if goal then
      return goal
    end
  end
end

local plain = systole.search "plain" {
  options = { limit = 3 },
  counters = { "runs", "never" },
  run = function(space, ctx)
    ctx:count("runs", ctx.options.limit)
    return depth_first(space:root(), {})
  end,
}

describe("a search in Lua", function()
  it("has options and counters", function()
    local stats = systole.plan(river, { search = plain { limit = 7 } }).stats
    assert.same({ 7, 0 }, { stats.runs, stats.never })
    assert.is_true(stats.nodes > 0)
    assert.matches("did you mean 'limit'",
      select(2, models.failure(systole.plan, river, { search = plain { limt = 1 } })))
  end)

  it("proves nothing when it finds nothing", function()
    local model = models.example("tea", "no-mint")
    for _, search in ipairs { plain, "astar", "beam", "mcts",
      systole.search "blind" { heuristic = "blind" } } do
      assert.equal("incomplete", select(3, systole.plan(model, { search = search })))
    end
  end)

  it("lists plans, and improves them without claiming the last is optimal", function()
    local tea, count = models.example "tea", { auto = 0, [plain] = 0 }
    for search in pairs(count) do
      for _ in systole.plans(tea, { search = search }) do
        count[search] = count[search] + 1
      end
    end
    assert.is_true(count.auto > 1 and count.auto == count[plain])
    local best = systole.plan(holiday, { search = plain, optimize = true })
    assert.same({ 227, false }, { best.cost, best.optimal })
  end)

  it("finds a cheapest plan with A*, in Lua and built in", function()
    local built_in = systole.search "built-in" { strategy = "astar", heuristic = "tdg" }
    local hooked = systole.search "hooked" {
      strategy = "astar",
      heuristic = function(node) return node:estimate "least_cost" end,
    }
    local compared = 0
    for seed = 1, 60 do
      local model = reference.generate(seed, seed % 2 == 0 and "partial" or nil)
      local best = systole.plan(model, { optimize = true, work_limit = 200000 })
      for _, search in ipairs(best and best.optimal and { "astar", built_in, hooked } or {}) do
        local plan = systole.plan(model, { search = search, work_limit = 200000 })
        assert.near(best.cost, (plan or best).cost, 1e-9, "seed " .. seed)
        compared = compared + (plan and 1 or 0)
      end
    end
    assert.is_true(compared > 40)
  end)

  it("ships beam search and tree search, which follow the seed", function()
    for _, search in ipairs { "beam{width=1}", "beam{heuristic=goal_count}", "mcts" } do
      local plan = assert(systole.plan(river, { search = search, seed = 3 }))
      assert.equal(tostring(plan), tostring(systole.plan(river, { search = search, seed = 3 })))
    end
  end)

  it("joins the portfolio as a lane, all of which can be observed", function()
    local lanes, asked = {}, 0
    local search = systole.search "extra" {
      strategy = "lane",
      heuristic = function(node)
        asked = asked + 1
        return -node.length
      end,
      observe = function(node) lanes[node.lane] = true end,
    }
    systole.plan(systole.parse(models.pigeons()), { search = search, work_limit = 400000 })
    assert.is_true(asked > 0 and lanes.greedy and lanes.dive and lanes.novelty)
  end)

  it("is not changed by being observed", function()
    for _, search in ipairs { "auto", "tfd", "beam" } do
      local events = 0
      local hooks = { observe = function() events = events + 1 end }
      local seen = systole.plan(river, { search = search, hooks = hooks })
      local unseen = systole.plan(river, { search = search })
      assert.same({ tostring(unseen), unseen.stats.nodes }, { tostring(seen), seen.stats.nodes })
      assert.equal(seen.stats.decompositions + seen.stats.actions + seen.stats.dead_ends, events)
    end
  end)

  it("is stopped at a limit, even if it catches errors", function()
    local pigeons = systole.parse(models.pigeons())
    local stubborn = systole.search "stubborn" {
      run = function(space)
        while true do
          pcall(depth_first, space:root(), {})
        end
      end,
    }
    assert.equal("time", select(3, systole.plan(pigeons, { search = stubborn, time_limit = 0.02 })))
    assert.equal("work", select(3, systole.plan(pigeons, { search = plain, work_limit = 9999 })))
  end)

  for what, code in pairs {
    ["attempt to index a nil value"] = "run = function(space)\nreturn space:root().step.name end",
    ["did you mean 'tdg'"] = "heuristic = function(node)\nreturn node:estimate 'tgd' + 1 end",
    ["no predicate 'rich'"] = "prune = function(node)\nreturn not node:holds 'rich' end",
    ["must return a node that is a goal"] = "\nrun = function(space) return space:root() end",
  } do
    it("has its file and line named, and leaks nothing, on: " .. what, function()
      local folder <close> = helpers.folder()
      local source = 'return require "systole".search "mine" {' .. code .. "}"
      local path = folder:file("mine.lua", source)
      collectgarbage()
      local before = core.memory_in_use()
      local kind, message = models.failure(systole.plan, river, { search = path })
      assert.equal("pass", kind)
      assert.matches("mine.lua:2: search 'mine' failed: .*" .. what, message)
      collectgarbage()
      collectgarbage()
      assert.is_true(core.memory_in_use() <= before)
    end)
  end

  for message, definition in pairs {
    ["needs `run`"] = {},
    ["cannot have"] = { run = print, prune = print },
    ["needs a `heuristic`"] = { prune = print, strategy = "astar" },
    ["unknown strategy 'bfs'"] = { heuristic = print, strategy = "bfs" },
    ["unknown heuristic"] = { heuristic = "magic" },
    ["built%-in counter"] = { run = print, counters = { "nodes" } },
  } do
    it("is refused if it " .. message, function()
      assert.matches(message, select(2, models.failure(systole.search "bad", definition)))
    end)
  end
end)

describe("a search in slices", function()
  it("finds the plan of a search in one go, from any coroutine", function()
    for _, search in ipairs { "auto", "tfd", "astar" } do
      local planning <close> = systole.start(river, { search = search })
      local plan, slices, outcome = nil, 0, "paused"
      while outcome == "paused" do
        slices = slices + 1
        plan, outcome = coroutine.wrap(function()
          local found, _, how = planning:resume { work = 50 }
          return found, how
        end)()
      end
      assert.is_true(slices > 3)
      assert.equal(tostring(systole.plan(river, { search = search })), tostring(plan))
    end
  end)

  it("goes on to cheaper plans, and then keeps its answer", function()
    local planning, costs = systole.start(holiday, { optimize = true }), {}
    repeat
      local plan, _, outcome = planning:resume { seconds = 0.001 }
      costs[#costs + 1] = plan and plan.cost
    until outcome == "unsolvable"
    assert.equal(227, costs[#costs])
    assert.equal("unsolvable", select(3, planning:resume()))
  end)

  it("counts work across slices", function()
    local planning = systole.start(systole.parse(models.pigeons()), { work_limit = 5000 })
    assert.equal("paused", select(3, planning:resume { work = 3000 }))
    local _, _, outcome, stats = planning:resume { work = 3000 }
    assert.is_true(outcome == "work" and stats.work >= 5000 and stats.work < 6000)
  end)
end)

describe("a queue", function()
  it("gives items by priority, second priority and age", function()
    local queue, entries = systole.queue(), {}
    math.randomseed(1)
    for age = 1, 300 do
      entries[age] = { math.random(5), math.random(3), age }
      queue:push(entries[age], entries[age][1], entries[age][2])
    end
    table.sort(entries, function(a, b)
      return (a[1] * 10 + a[2]) * 1000 + a[3] < (b[1] * 10 + b[2]) * 1000 + b[3]
    end)
    for _, entry in ipairs(entries) do
      assert.equal(entry, (queue:pop()))
    end
    assert.same({ 0 }, { #queue, queue:pop() })
  end)
end)
