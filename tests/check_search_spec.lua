-- check-pass on searches that are written in Lua.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

-- Breadth first, and blind to a node whose `key` it has seen.
local function breadth_first(key, is_goal)
  return systole.search "breadth" {
    run = function(space)
      local queue, seen = { space:root() }, {}
      for _, node in ipairs(queue) do
        if (is_goal or node.is_goal)(node) then
          return node
        end
        for child in node:successors() do
          queue[#queue + 1], seen[key(child)] = not seen[key(child)] and child or nil, true
        end
      end
    end,
  }
end

local function whole_key(node)
  return node.key
end

local function admissible(heuristic)
  return systole.search "guess" { strategy = "astar", admissible = true, heuristic = heuristic }
end

local function fault_of(search, passes)
  local result = systole.check_pass(passes, { search = search })
  local failure = assert(result.failure)
  assert.is_true(#failure.model.methods <= 3 and #failure.model.actions <= 2)
  return failure, tostring(result)
end

describe("check_pass with a search", function()
  it("finds nothing in a complete one, or in a heuristic that claims nothing", function()
    local greedy = systole.search "greedy" {
      heuristic = function(node)
        return 10 * #node:tasks()
      end,
    }
    for _, search in ipairs { breadth_first(whole_key), greedy } do
      local result = systole.check_pass(nil, { search = search, count = 40 })
      assert(not result.failure, tostring(result))
      assert.is_true(result.solvable > 10 and result.inconclusive < 15)
      assert.is_nil(result.estimates)
    end
  end)

  it("reports a plan that is lost to a wrong key or to pruning, and blames no pass", function()
    local by_depth = breadth_first(function(node)
      return node.depth .. " " .. node.length
    end)
    local failure, report = fault_of(by_depth, "dejavu")
    assert.same({ "lost", "breadth" }, { failure.kind, failure.search, failure.pass })
    assert.matches("the search breadth loses a plan", report)
    local shallow = systole.search "shallow" {
      prune = function(node)
        return node.depth > 0
      end,
    }
    assert.equal("lost", fault_of(shallow).kind)
  end)

  it("blames a pass for its own fault", function()
    local failure = fault_of(breadth_first(whole_key), "dejavu{mode=paper}")
    assert.same({ "dejavu{mode=paper}" }, { failure.pass, failure.search })
  end)

  it("reports a node that is no goal, and an error with its line", function()
    local failure = fault_of(breadth_first(whole_key, function(node)
      return node.length > 0
    end))
    assert.matches("must return a node that is a goal", failure.message)
    failure = fault_of(admissible(function(node)
      return node.call.args[1]:len() * 0
    end))
    assert.equal("error", failure.kind)
    assert.matches("check_search_spec.lua:%d+: search 'guess' failed", failure.message)
    assert.matches("must return a number", fault_of(admissible(function() end)).message)
  end)

  it("reports an overestimate, also one that only costs or a dead end show", function()
    local failure = fault_of(admissible(function(node)
      local actions = 0
      for _, task in ipairs(node:tasks()) do
        actions = actions + (task.primitive and 1 or 0)
      end
      return actions
    end))
    assert.equal("overestimate", failure.kind)
    assert.is_true(failure.model.has_costs)
    assert.equal("overestimate", fault_of(admissible "least_steps").kind)
    assert.matches("gives inf", fault_of(admissible(function(node)
      return node.length > 0 and math.huge or 0
    end)).message)
  end)

  it("clears the built-in heuristics that are admissible", function()
    for _, name in ipairs { "least_cost", "tdg" } do
      local result = systole.check_pass(nil, { search = admissible(name), count = 40 })
      assert(not result.failure, tostring(result))
      assert.is_true(result.estimates > 100)
    end
  end)

  it("takes a search that never ends for inconclusive", function()
    local circling = systole.search "circling" {
      run = function(space)
        while true do
          space:root():successors()()
        end
      end,
    }
    local options = { search = circling, count = 0, models = { models.example "tea" } }
    local result = systole.check_pass(nil, options)
    assert.same({ 1 }, { result.inconclusive, result.failure })
  end)
end)

describe("systole check-pass --search", function()
  it("needs no passes, also before a model of one's own", function()
    local run = helpers.systole("check-pass", "--search", "astar", "--count=0", models.paths "tea")
    assert.equal(0, run.status, run.stderr)
    assert.matches("^1 model checked: 1 solvable, 0 inconclusive", run.stdout)
  end)

  it("exits 2 with neither passes nor a search, and on an unknown search", function()
    assert.equal(2, helpers.systole("check-pass").status)
    assert.equal(2, helpers.systole("check-pass", "--search", "astra").status)
  end)
end)

describe("the page on check-pass", function()
  it("works word for word", function()
    require "tests.helpers.manual" "docs/check-pass.md"
  end)
end)
