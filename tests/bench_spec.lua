local core = require "systole.core"
local experiment = require "tests.helpers.experiment"
local helpers = require "tests.helpers"
local lfs = require "lfs"
local systole = require "systole"

-- AddressSanitizer reserves more address space than any limit allows.
local SANITIZED = require("tests.build").sanitized

local PASS = "return require('systole').pass 'mine' { run = function() %s end }"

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
    return experiment.run(results, options)
  end

  local function run_of(command, options)
    options = options or {}
    options.suites = lfs.attributes(folder:file "lamps") and folder:file "lamps"
      or experiment.suite(folder, "lamps", 1)
    options.configurations = { { command = command } }
    return bench(options)[1]
  end

  it("runs Systole on each problem, and records verified results", function()
    local suite = experiment.suite(folder, "lamps", 1)
    folder:file("lamps/p2.hddl", experiment.UNSOLVABLE)
    folder:file("lamps/p3.hddl", "(define (problem")
    local runs = bench { suites = suite, passes = "pullup", search = "tfd" }
    assert.same(runs, experiment.runs(results))
    assert.same({ "pullup (tfd)", "lamps", "p1.hddl", "solved", 1 },
      { runs[1].configuration, runs[1].domain, runs[1].problem, runs[1].outcome, runs[1].length })
    assert.is_true(runs[1].seconds > 0 and runs[1].megabytes > 0)
    assert.same({ "unsolvable", "error" }, { runs[2].outcome, runs[3].outcome })
    assert.matches("p3.hddl:1:", runs[3].message)
    assert.same({ "lamps", "results.jsonl" }, helpers.list(folder.path))
  end)

  it("ablates every subset of a pipeline", function()
    local names, suite = {}, experiment.suite(folder, "lamps", 1)
    for i, run in ipairs(bench { suites = suite, ablate = "pullup{rounds=1,trim=false},dejavu" }) do
      names[i] = run.configuration
    end
    local pullup = "pullup{rounds=1,trim=false}"
    assert.same({ "none", pullup, "dejavu", pullup .. ",dejavu" }, names)
  end)

  it("tells a pass that fails from one that gives an invalid plan", function()
    local suite = experiment.suite(folder, "lamps", 0)
    folder:file("lamps/p.hddl", experiment.UNSOLVABLE)
    local lax =
      "return require('systole').pass 'x' { action = function(a) a.precondition = {} end }"
    local runs = bench {
      suites = suite,
      passes = { folder:file("lax.lua", lax), folder:file("a.lua", PASS:format "error 'invalid'") },
    }
    assert.same({ "invalid", "crash" }, { runs[1].outcome, runs[2].outcome })
  end)

  it("does not go by the words of Systole's messages", function()
    local words = "the plan that search found is invalid; the memory limit"
    local runs = bench {
      suites = experiment.suite(folder, "lamps", 1),
      passes = {
        folder:file("a.lua", PASS:format(("error %q"):format(words))),
        folder:file("b.lua", PASS:format(("require 'systole'.raise('limit', %q)"):format(words))),
        folder:file("c.lua", PASS:format "require 'systole'.raise('memory', 'full')"),
      },
    }
    assert.same({ "crash", "gave-up", "memory" },
      { runs[1].outcome, runs[2].outcome, runs[3].outcome })
  end)

  it("judges an outside planner by its plan and its end", function()
    local plan = experiment.PRINT_PLAN
    for command, outcome in pairs {
      ["echo log; " .. plan .. " #"] = "solved",
      [plan .. " > {plan} #"] = "solved",
      ["cd {folder} && mkdir sub && touch sub/litter && " .. plan .. " #"] = "solved",
      [plan:gsub("switch a", "switch b") .. " #"] = "invalid",
      ["echo '==> garbage' #"] = "invalid",
      ["echo no plan #"] = "gave-up",
      ["exit 1 #"] = "gave-up",
      [plan .. "; kill -SEGV $$ #"] = "crash",
      ["./no-such-planner"] = "error",
    } do
      assert.equal(outcome, run_of(command).outcome, command)
    end
  end)

  it("verifies the plans of a classical problem", function()
    assert(lfs.mkdir(folder:file "lamps"))
    folder:file("lamps/domain.pddl",
      "(define (domain d) (:predicates (p)) (:action a :effect (p)))")
    folder:file("lamps/p.pddl", "(define (problem p) (:domain d) (:init) (:goal (p)))")
    assert.equal("solved", bench({ suites = folder:file "lamps" })[1].outcome)
    assert.equal(2, run_of("echo '(a)'; echo '(a)' #").length)
    assert.equal("invalid", run_of("echo '(b)' #").outcome)
    assert.equal("gave-up", run_of("echo sorry #").outcome)
  end)

  it("ends a run, and all that it started, at the time limit", function()
    local pipe = folder:file "pipe"
    assert(os.execute("mkfifo " .. helpers.quote(pipe)))
    local reader = io.popen("cat " .. helpers.quote(pipe)) -- ends when no writer is left
    local run = run_of(("{ sleep 20; echo survived; } > %s & wait #"):format(pipe),
      { time_limit = 0.3 })
    assert.equal("timeout", run.outcome)
    assert.is_true(run.seconds >= 0.3)
    assert.equal("", reader:read "a")
    reader:close()
  end)

  it("limits memory", function()
    if SANITIZED then
      return pending "no limit on memory works under a sanitizer"
    end
    local hungry = [[lua5.4 -e 'local text = ("x"):rep(1 << 28)' #]]
    assert.equal("memory", run_of(hungry, { memory_limit = 100 }).outcome)
    local runs = bench { suites = folder:file "lamps", memory_limit = 100 }
    assert.equal("solved", runs[1].outcome)
  end)

  it("runs several jobs at once", function()
    local meet = ("touch {problem}.here; until [ -e %s/p1.hddl.here -a -e %s/p2.hddl.here ]; do "
      .. "sleep 0.01; done; "):gsub("%%s", folder:file "lamps") .. experiment.PRINT_PLAN
    local suite = experiment.suite(folder, "lamps", 2)
    local runs = bench { suites = suite, configurations = { { command = meet } }, jobs = 2 }
    assert.same({ "solved", "solved" }, { runs[1].outcome, runs[2].outcome })
  end)

  it("passes any file name to a planner as one word, never as code", function()
    local name = [[-a b 'c' "d" $(touch hacked) `touch hacked`;%s{problem}\]]
    local suite = experiment.suite(folder, name, 0)
    folder:file(name .. "/" .. name .. ".hddl", experiment.SOLVABLE)
    local configurations = { {} }
    for i, test in ipairs { "{problem}", "'{problem}'", '"{problem}"', "\"`echo`\"{domain}" } do
      configurations[i + 1] = { command = "test -f " .. test .. " && " .. experiment.PRINT_PLAN }
    end
    local runs = bench { suites = suite, configurations = configurations }
    assert.equal(5, #runs)
    for _, run in ipairs(runs) do
      assert.same({ name, "solved" }, { run.domain, run.outcome })
    end
    assert.is_nil((lfs.attributes "hacked"))
  end)

  it("runs again only what an edit or a new limit concerns", function()
    local suite, pass = experiment.suite(folder, "lamps", 2), folder:file("p.lua", PASS:format "")
    local script = folder:file("planner.sh", experiment.PRINT_PLAN)
    local function count(time_limit)
      local configurations = { { passes = pass }, { command = "sh " .. script } }
      return #bench { suites = suite, configurations = configurations, time_limit = time_limit }
    end
    assert.equal(4, count())
    assert.equal(0, count())
    folder:file("lamps/p2.hddl", experiment.UNSOLVABLE)
    assert.equal(2, count())
    folder:file("p.lua", PASS:format "--[[ edited ]]")
    assert.equal(2, count())
    folder:file("planner.sh", "exit 1")
    assert.equal(2, count())
    assert.equal(4, count(30))
    assert.equal(4, #systole.bench({ results = results }).runs)
  end)

  it("resumes after a line that was cut short at any place", function()
    local options = { suites = experiment.suite(folder, "lamps", 2) }
    bench(options)
    local text = helpers.read(results)
    for length = #text:match "^(.*\n)." + 1, #text - 2 do
      helpers.write(results, text:sub(1, length))
      assert.equal(1, #systole.bench({ results = results }).runs, length)
    end
    assert.equal("p2.hddl", bench(options)[1].problem)
    assert.equal(2, #systole.bench({ results = results }).runs)
    assert.equal(0, #bench(options))
  end)

  for signal, gentle in pairs { SIGKILL = false, SIGTERM = true } do
    it("resumes after " .. signal .. " with nothing lost or counted twice", function()
      local suite, gate = experiment.suite(folder, "lamps", 4), folder:file "gate"
      local planner = ("slow=case {problem} in *p3.hddl) touch %s; sleep ${NAP:-0};; esac; %s")
        :format(gate .. "-reached", experiment.PRINT_PLAN)
      local words =
        { "bench", suite, "--results", results, "--memory-limit=0", "--planner", planner }
      local child = core.spawn({ "env", "NAP=60", helpers.command, table.unpack(words) },
        folder:file "out", folder:file "log")
      experiment.await(function()
        return lfs.attributes(gate .. "-reached")
      end)
      assert.matches("another experiment", helpers.systole(table.unpack(words)).stderr)
      core.kill(child, gentle)
      assert.equal(gentle and 4 or nil, core.wait({ child }).status)
      assert.equal(2, #experiment.runs(results))

      os.remove(gate .. "-reached")
      local resumed = helpers.systole(table.unpack(words))
      assert.equal(0, resumed.status, resumed.stderr)
      assert.matches("2 of 4 runs are done already", resumed.stderr)
      assert.matches("Total +4 +4\n", resumed.stdout)
      assert.equal(4, #experiment.runs(results))
    end)
  end

  it("leaves alone a file that holds something else", function()
    helpers.write(results, "my notes\n")
    local run = helpers.systole("bench", experiment.suite(folder, "lamps", 1), "--results", results)
    assert.equal(2, run.status)
    assert.matches("results.jsonl:1: this is not a line of a results file", run.stderr)
    assert.equal("my notes\n", helpers.read(results))
  end)

  it("refuses mistakes before it runs anything", function()
    local suite = experiment.suite(folder, "lamps", 1)
    for message, arguments in pairs {
      ["did you mean 'pullup'"] = { "--passes", "pulup" },
      ["unknown search 'tdf'"] = { "--search", "tdf" },
      ["unknown option '%-%-sead'"] = { "--config", "x=--sead 1" },
      ["two configurations are called 'x'"] = { "--planner", "x=a", "--config", "x=--seed 1" },
      ["printed as usual"] = { "--config", "x=--format dot" },
      ["must start with a name"] = { "--planner", "./solve" },
      ["unclosed '"] = { "--planner", "x=echo '" },
      ["must end in"] = { "--report", "report.pdf" },
      ["positive number"] = { "--time-limit", "0" },
      ["found no problem"] = { "--only", "nothing" },
    } do
      local run = helpers.systole("bench", suite, "--results", results, table.unpack(arguments))
      assert.equal(2, run.status, message)
      assert.matches(message, run.stderr)
      assert.is_nil((lfs.attributes(results)))
    end
  end)

  it("writes reports, now or later", function()
    local suite, page = experiment.suite(folder, "lamps", 1), folder:file "page.html"
    local run = helpers.systole("bench", suite, "--results", results, "--memory-limit=0",
      "--config", "mine=--passes 'pullup{rounds=1}' --seed 3", "--format=csv")
    assert.matches("\nmine,lamps,p1.hddl,solved,", run.stdout)
    run = helpers.systole("bench", "--results", results, "--report", page)
    assert.matches("lamps +1 +1\n", run.stdout)
    assert.matches("systole plan --passes pullup{rounds=1} --seed 3", helpers.read(page), 1, true)
  end)
end)
