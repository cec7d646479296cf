-- What `bench` records besides outcomes, and the searches that it takes.
local experiment = require "tests.helpers.experiment"
local helpers = require "tests.helpers"
local lfs = require "lfs"
local systole = require "systole"

local TEA, ONLY = "examples/tea", "/problem.hddl"

local COUNTING_PASS = [[
return require("systole").pass "mine" {
  run = function(_, ctx)
    ctx:count("seen", 3)
    ctx:count("endless", math.huge)
  end,
}]]

local COUNTING_SEARCH = [[
return require("systole").search "mine" {
  options = { width = { default = 1 } },
  counters = { "width", "unused" },
  start = function(_, ctx)
    ctx:count("width", ctx.options.width)
  end,
  heuristic = function(node) return #node:tasks() end,
}]]

-- On its first call it finds a plan if `finds` is set. After that it never ends.
local ENDLESS_SEARCH = [[
local function dive(node)
  if node:is_goal() then return node end
  for child in node:successors() do
    local goal = dive(child)
    if goal then return goal end
  end
end
return require("systole").search "endless" {
  options = { finds = { default = false } },
  counters = { "rounds" },
  run = function(space, ctx)
    if ctx.options.finds and not ctx.has_run then
      ctx.has_run = true
      return dive(space:root())
    end
    while true do
      ctx:count "rounds"
      for _ in space:root():successors() do end
    end
  end,
}]]

describe("bench", function()
  local folder, results

  before_each(function()
    folder = helpers.folder()
    results = folder:file "results.jsonl"
  end)

  after_each(function()
    folder:remove()
  end)

  local function bench(options)
    options.suites, options.only = options.suites or TEA, ONLY
    return experiment.run(results, options)
  end

  local function names(runs)
    local list = {}
    for i, run in ipairs(runs) do
      list[i] = run.configuration
    end
    return list
  end

  it("records each counter that the API gives, of search and of the passes", function()
    local model = systole.load(TEA .. "/domain.hddl", TEA .. "/problem.hddl")
    local prepared, report = systole.prepare(model)
    local expected = systole.plan(prepared).stats
    for _, entry in ipairs(report) do
      for name, value in pairs(entry.counters) do
        expected[entry.name .. "." .. name] = value
      end
    end
    local counters = bench({})[1].counters
    for _, timed in ipairs { "search", "typredicate", "pullup", "dejavu" } do
      assert.is_true(counters[timed .. ".seconds"] > 0)
      counters[timed .. ".seconds"] = nil
    end
    expected.seconds = nil
    assert.is_true(expected.nodes > 0)
    assert.same(expected, counters)
  end)

  it("records a user's own counters, and sums those of a pass that runs twice", function()
    local pass = folder:file("pass.lua", COUNTING_PASS)
    local search = folder:file("mine.lua", COUNTING_SEARCH) .. "{width=5}"
    bench { passes = pass .. "," .. pass, search = search }
    local run = experiment.runs(results)[1]
    assert.same({ 2, 6, 5, 0 },
      { run.version, run.counters["mine.seen"], run.counters.width, run.counters.unused })
    assert.is_nil(run.counters["mine.endless"])
  end)

  it("records the counters of runs without a plan, as far as they got", function()
    local suite = experiment.suite(folder, "lamps", 0)
    folder:file("lamps/problem.hddl", experiment.UNSOLVABLE)
    local pass = folder:file("pass.lua", COUNTING_PASS)
    local faulty = "return require('systole').search 'x' { run = function() error 'no' end }"
    local runs =
      bench { suites = suite, passes = pass, search = { "tfd", folder:file("x.lua", faulty) } }
    assert.same({ "unsolvable", "crash" }, { runs[1].outcome, runs[2].outcome })
    assert.is_true(runs[1].counters.dead_ends > 0)
    assert.same({ 3, 3 }, { runs[1].counters["mine.seen"], runs[2].counters["mine.seen"] })
  end)

  it("has counters at the time limit, and the plan of a run that was improving it", function()
    local endless = folder:file("endless.lua", ENDLESS_SEARCH)
    local searches = { endless, endless .. "{finds=true}" }
    bench { search = searches, optimize = true, time_limit = 2, jobs = 2 }
    local by_outcome = {}
    for _, run in ipairs(experiment.runs(results)) do
      by_outcome[run.outcome] = run
      assert.is_true(run.counters.rounds > 0 and run.seconds >= 2)
    end
    assert.equal("default (endless.lua --optimize)", by_outcome.timeout.configuration)
    assert.same({ 8, false }, { by_outcome.solved.length, by_outcome.solved.optimal })
  end)

  it("records whether a plan was proven optimal", function()
    local runs = bench {
      configurations = { {}, { optimize = true }, { name = "a", arguments = "--optimize" } },
    }
    assert.same({ "default", "default (--optimize)", "a" }, names(runs))
    assert.same({ false, true, true }, { runs[1].optimal, runs[2].optimal, runs[3].optimal })
  end)

  it("tells pipelines apart that solve the same problems", function()
    local run = helpers.systole("bench", TEA, "--results", results, "--memory-limit=0",
      "--only", ONLY, "--passes=none", "--passes=pullup", "--search=tfd")
    local function nodes(name)
      return tonumber(run.stdout:match("Nodes\n.-\n" .. name .. " [^\n]* (%S+)\n"))
    end
    local runs = experiment.runs(results)
    assert.equal(runs[1].counters.nodes, nodes "none")
    assert.equal(runs[2].counters.nodes, nodes "pullup")
    assert.is_true(nodes "pullup" ~= nodes "none")
  end)

  it("marks another planner's plan that the IPC's verifier would refuse", function()
    local plan = helpers.systole("plan", TEA .. "/domain.hddl", TEA .. "/problem.hddl").stdout
    local swapped = plan:gsub("(serve%-a%-favourite) (%d+) (%d+)", "%1 %3 %2", 1)
    local hddl = helpers.systole("plan", TEA .. "/domain.hddl", TEA .. "/problem.hddl",
      "--format=hddl").stdout
    local configurations = {}
    for i, text in ipairs { plan, swapped, "a log line\n" .. hddl } do
      configurations[i] = { command = ("cat %s #"):format(folder:file("plan" .. i, text)) }
    end
    local seen = {}
    for i, run in ipairs(bench { configurations = configurations }) do
      seen[i] = { run.outcome, run.version, run.misordered, run.message and "says why" }
    end
    assert.same({ { "solved", 1 }, { "solved", 2, true, "says why" }, { "solved", 1 } }, seen)
  end)

  it("resumes a file of version 1, and keeps its lines", function()
    local old = helpers.read "tests/fixtures/results-v1.jsonl"
    helpers.write(results, old)
    local before = systole.bench({ results = results }).runs
    assert.same({ 1, 0 }, { #bench {}, #bench {} })
    assert.equal(old, helpers.read(results):sub(1, #old))
    local after = systole.bench { results = results }
    assert.same(before, { table.unpack(after.runs, 1, #after.runs - 1) })
    for _, format in ipairs(require("systole.bench.reports").FORMATS) do
      assert.matches("default", after:report(format))
    end
  end)

  it("takes searches by name and by relative path, and runs one again after an edit", function()
    assert(lfs.mkdir(folder:file "my searches"))
    local function run(search_text)
      folder:file("my searches/mine.lua", search_text)
      local done = #experiment.runs(results)
      local result = helpers.shell(("cd %s && %s"):format(helpers.quote(folder.path),
        helpers.command_line("bench", lfs.currentdir() .. "/" .. TEA, "--memory-limit=0",
          "--only", ONLY, "--search=astar", "--search=my searches/mine.lua{width=5}")))
      helpers.expect(result, 0, "Total +1 +1 +1\n", "")
      return names { table.unpack(experiment.runs(results), done + 1) }
    end
    assert.same({ "default (astar)", "default (mine.lua{width=5})" }, run(COUNTING_SEARCH))
    assert.same({}, run(COUNTING_SEARCH))
    assert.same({ "default (mine.lua{width=5})" }, run(COUNTING_SEARCH .. " -- edited"))
  end)

  it("never gives one name to two searches", function()
    local paths = {}
    for i, name in ipairs { "a", "b", "c" } do
      assert(lfs.mkdir(folder:file(name)))
      paths[i] = folder:file(name .. "/mine.lua", COUNTING_SEARCH)
    end
    local a, b, c = table.unpack(paths)
    local function long(path)
      return "default (" .. path .. ")"
    end
    assert.same({ long(a), long(b) }, names(bench { search = { a, b } }))
    assert.same({}, bench { search = a })
    assert.same({ "default (mine.lua)" }, names(bench { search = c }))
    assert.same({}, bench { search = { a, b, c } })
    os.remove(results)
    bench { search = a }
    assert.same({ long(b) }, names(bench { search = b }))
  end)

  it("refuses a faulty search before it runs anything", function()
    local mine = folder:file("mine.lua", COUNTING_SEARCH)
    for message, search in pairs { ["absent.lua"] = "./absent.lua", width = mine .. "{widht=2}" } do
      helpers.expect(helpers.systole("bench", TEA, "--results", results, "--search", search), 2,
        "^$", message)
    end
    assert.is_nil((lfs.attributes(results)))
  end)
end)
