local helpers = require "tests.helpers"
local models = require "tests.helpers.models"

local expect = helpers.expect

local function plan_example(name, ...)
  local domain, problem = models.paths(name)
  return helpers.systole("plan", domain, problem, ...)
end

describe("systole plan", function()
  local folder
  before_each(function() folder = helpers.folder() end)
  after_each(function() folder:remove() end)

  local function pigeons_line(may_quit, ...)
    local domain, problem = models.pigeons(may_quit)
    return helpers.command_line("plan", folder:file("d", domain), folder:file("p", problem), ...)
  end

  local function pass(body)
    return folder:file("mine.lua",
      ("return require 'systole'.pass 'mine' { run = function(model) %s end }"):format(body))
  end

  --- Sends Ctrl-C once the command has written a word to standard error.
  local function interrupted(line, word)
    local log = helpers.quote(folder:file("log", ""))
    return helpers.shell(([[log=%s; %s --time-limit 30 2>"$log" & child=$!
      until grep -q %s "$log" || ! kill -0 $child; do sleep 0.01; done
      kill -INT $child; wait $child; status=$?; tail -n 1 "$log" >&2; exit $status]]):format(
      log, line, word))
  end

  it("prints each format", function()
    for format, start in pairs {
      ipc = "==>\n0 boil\n", actions = "%(boil%)\n", json = "{", dot = "digraph", html = "<!",
    } do
      expect(plan_example("tea", "--format", format), 0, "^" .. start, "^$")
    end
  end)

  it("says which pass it added, and prints a classical plan as PDDL", function()
    expect(plan_example "dinner", 0, "^==>", "^$")
    expect(plan_example "lamps", 0, "^%(press [%l-]+%)\n", "^note: .*dummy")
    assert.not_matches("%->", plan_example("lamps", "--format", "ipc").stdout)
  end)

  it("keeps statistics, traces and dumps off standard output", function()
    local plain = "^" .. plan_example("tea", "--search", "tfd").stdout:gsub("%p", "%%%0") .. "$"
    for _, case in ipairs {
      { "pullup.*\nnodes +%d+\n.*plan_length +8\n", "--stats" },
      { "decompose %(serve alice%) %-> serve%-a%-favourite.*apply +%(boil%)", "--trace" },
      { "%(:method serve%-a%-favourite", "--print-after", "pullup" },
      { "pullup.*\n%+", "--diff" },
    } do
      expect(plan_example("tea", "--search", "tfd", table.unpack(case, 2)), 0, plain, case[1])
    end
  end)

  it("prints several plans, or the best", function()
    expect(plan_example("tea", "--plans", "5"), 0, "^==>.*<==\n==>.*<==\n$", "found 2 of 5")
    expect(plan_example("holiday", "--optimize"), 0, "buy%-rail%-pass", "cost 227, proven optimal")
    expect(helpers.shell(pigeons_line(true, "--optimize", "--time-limit", "0.5")), 0, "39 shrug",
      "cost 40, the best found")
  end)

  it("explains why there is no plan", function()
    expect(helpers.systole("plan", models.paths("tea", "no-mint")), 1, "^$",
      "^no plan: .*%(serve dormouse%).*%(in%-stock %?leaves%)")
  end)

  it("interleaves tasks, and does not call a linearized problem unsolvable", function()
    local domain, problem = models.texts([[
      (:predicates (a) (b)) (:task left) (:task right)
      (:method l :task (left) :ordered-subtasks (and (give-a) (take-b)))
      (:method r :task (right) :ordered-subtasks (and (give-b) (take-a)))
      (:action give-a :effect (a)) (:action take-a :precondition (a))
      (:action give-b :effect (b)) (:action take-b :precondition (b))]],
      "(:htn :subtasks (and (left) (right)))")
    domain, problem = folder:file("d", domain), folder:file("p", problem)
    expect(helpers.systole("plan", domain, problem, "--format", "actions"), 0,
      "^%(give%-a%)\n%(give%-b%)\n", "^$")
    expect(helpers.systole("plan", domain, problem, "--passes", "linearize"), 4, "^$",
      "gave up: .*may have lost plans")
  end)

  it("prints no plan that a faulty pass made invalid", function()
    local faulty = pass "for _, method in ipairs(model.methods) do method.precondition = {} end"
    expect(plan_example("tea", "--passes", faulty), 5, "^$", "invalid in the original model")
  end)

  it("keeps the time limit in search and in a pass", function()
    expect(helpers.shell(pigeons_line(false, "--time-limit", "0.1")), 4, "^$", "time limit")
    expect(plan_example("tea", "--passes", pass "while true do end", "--time-limit", "0.05"),
      4, "^$", "^gave up: the time limit")
  end)

  it("stops at Ctrl-C in a pass and in search, and then prints the best plan so far", function()
    local domain, problem = models.paths "tea"
    local endless = pass "io.stderr:write 'started\\n' while true do end"
    expect(interrupted(helpers.command_line("plan", domain, problem, "--passes", endless),
      "started"), 4, "^$", "^gave up: interrupted")
    expect(interrupted(pigeons_line(false, "--trace"), "take"), 4, "^$", "^gave up: interrupted")
    expect(interrupted(pigeons_line(true, "--trace", "--optimize"), "fail"), 0, "39 shrug",
      "the best found")
  end)

  if not helpers.sanitized then
    it("keeps the memory limit in a pass, and is not killed under ulimit", function()
      local greedy = pass "local all = {} for i = 1, 1e9 do all[i] = ('x'):rep(1e6) end"
      expect(plan_example("tea", "--passes", greedy, "--memory-limit", "20"), 4, "^$", "memory")
      local domain, problem = models.paths "tea"
      expect(helpers.shell("ulimit -v 60000; "
        .. helpers.command_line("plan", domain, problem, "--passes", greedy)), 4, "^$", "memory")
    end)
  end

  it("shows the lower bound of a plan that it could not prove optimal", function()
    local line = pigeons_line(true, "--optimize", "--stats", "--work-limit", "5000000")
    expect(helpers.shell(line), 0, "39 shrug", "\nlower_bound +30\n.*the best found")
  end)

  it("never takes a full disk for success", function()
    local line = helpers.command_line("plan", models.paths "tea")
    expect(helpers.shell(line .. " >/dev/full"), 5, "^$", "No space left")
    expect(helpers.shell(helpers.command_line "--help" .. " >/dev/full"), 5, "^$", "No space left")
  end)

  it("replaces an output file wholly or not at all", function()
    local domain, problem = models.paths "tea"
    local path = folder:file("plan", "earlier")
    local line = helpers.command_line("plan", domain, problem, "--format", "html", "-o", path)
    expect(helpers.shell("ulimit -f 1; " .. line), 5, "^$", "cannot write .*plan: File too large")
    assert.same({ "plan" }, helpers.list(folder.path))
    assert.equal("earlier", helpers.read(path))
    local link = folder:file "link"
    assert(require("lfs").link("plan", link, true))
    expect(plan_example("tea", "-o", link), 0, "^$", "^$")
    assert.matches("^==>", helpers.read(path))
  end)
end)
