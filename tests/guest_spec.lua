-- Systole as a guest: in a script, and in a host program.
local experiment = require "tests.helpers.experiment"
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

describe("an error of the API", function()
  local FILE = debug.getinfo(1, "S").short_src
  local model = models.example "tea"

  local function failure(action)
    local ok, fault = pcall(action)
    assert.is_false(ok)
    local caller = { file = FILE, line = debug.getinfo(action, "S").linedefined }
    assert.same(caller, fault.caller, tostring(fault))
    return fault, ("%s:%d: "):format(FILE, caller.line)
  end

  it("starts with the caller's place if it has none of its own", function()
    for _, action in ipairs {
      function() systole.plan(model, { time_limt = 1 }) end,
      function() systole.pipeline "pulup" end,
      function() systole.model { goal = { 1 } } end,
      function() model.facts:add("clean", 1) end,
      function() systole.write(model, "tex") end,
      function() systole.raise("usage", "no") end,
      function() systole.bench { jobs = "two" } end,
      function() systole.check_pass "pulup" end,
    } do
      local fault, place = failure(action)
      assert.equal(place .. fault.message, tostring(fault))
      assert.same({}, { fault.file, fault.line })
    end
  end)

  it("starts with its own place if it has one", function()
    local fault, place = failure(function() systole.parse("(define (domain d)\n (", "") end)
    assert.matches("^" .. fault.file:gsub("%p", "%%%0") .. ":%d+:%d+: ", tostring(fault))
    assert.equal("\n" .. place .. "note: called from here", tostring(fault):match "\n[^\n]*$")
    assert.is_nil(fault.message:find(FILE, 1, true))
  end)

  it("gives both the line of a failing pass and that of the call that ran it", function()
    local pass = systole.pass "bad" { run = function() error "no" end }
    local fault = failure(function() pass:run(model) end)
    assert.same({ FILE, fault.caller.line - 1 }, { fault.file, fault.line })
  end)

  it("names the script under `systole run`, and no source under another command", function()
    local folder <close> = helpers.folder()
    local script = folder:file("a.lua", 'local systole = require "systole"\nsystole.plan(3)')
    local run = helpers.systole("run", script)
    assert.equal(2, run.status)
    assert.equal(script .. ":2: expected a model", run.stderr:match "^.-a model")
    folder:file("a.lua", 'return require "systole".plan(3)')
    helpers.expect(helpers.systole("run", script), 2, "^$", "^systole: expected a model")
    for _, words in ipairs { { "run" }, { "run", "absent" }, { "plan", "a", "b" } } do
      assert.is_nil(helpers.systole(table.unpack(words)).stderr:find "%.lua:%d", words[1])
    end
  end)
end)

describe("a host program", function()
  -- `package.loadlib` calls these, and they need nothing of Lua's.
  local HOST = [[
    #include <signal.h>
    #include <stdio.h>
    #include <unistd.h>
    static const int signals[] = {SIGALRM, SIGCHLD, SIGINT, SIGTERM, SIGPIPE, SIGXFSZ};
    static volatile sig_atomic_t children;
    static void handler(int number) { children += number == SIGCHLD; }
    int arm(void *L) {
      struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
      for (int i = 0; i < 6; i++) sigaction(signals[i], &action, NULL);
      alarm(1000);
      return 0;
    }
    int ignore_children(void *L) { signal(SIGCHLD, SIG_IGN); return 0; }
    int report(void *L) {
      struct sigaction action;
      sigset_t mask;
      sigprocmask(SIG_BLOCK, NULL, &mask);
      int kept = 0;
      for (int i = 0; i < 6; i++) {
        sigaction(signals[i], NULL, &action);
        kept += action.sa_handler == handler && !sigismember(&mask, signals[i]);
      }
      printf("%d handlers, alarm %d, children %d\n", kept, alarm(0) > 500, children > 0);
      return 0;
    }]]

  local SCRIPT = [[
    local systole, library, suite, domain, problem = require "systole", ...
    assert(package.loadlib(library, "arm"))()
    local model = systole.load(domain, problem)
    assert(systole.plan(systole.prepare(model), { time_limit = 9, jobs = 2, optimize = true }))
    systole.explain(model)
    systole.check_pass("pullup", { count = 2 })
    local function bench(name)
      local options = { suites = suite, results = suite .. name, memory_limit = 0 }
      assert(not select(2, systole.bench(options)))
    end
    bench "1"
    package.loadlib(library, "report")()
    package.loadlib(library, "ignore_children")()
    bench "2"]]

  it("keeps its alarm and its signal handlers", function()
    local folder <close> = helpers.folder()
    local library = folder:file "host.so"
    helpers.expect(helpers.shell(("cc -shared -fPIC -w %s -o %s"):format(
      helpers.quote(folder:file("host.c", HOST)), helpers.quote(library))), 0, "^$", "^$")
    local run = helpers.systole("run", folder:file("host.lua", SCRIPT), library,
      experiment.suite(folder, "lamps", 1), models.paths "tea")
    helpers.expect(run, 0, "^6 handlers, alarm 1, children 1\n$", "^$")
  end)
end)
