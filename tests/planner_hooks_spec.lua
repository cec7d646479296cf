local core = require "systole.core"
local models = require "tests.helpers.models"
local systole = require "systole"

describe("search hooks", function()
  local model = models.parse([[
    (:types side) (:predicates (at ?s - side) (tired))
    (:task trip) (:task move :parameters (?s - side))
    (:method tour :parameters (?s - side) :task (trip) :precondition (not (at ?s))
      :ordered-subtasks (and (move ?s) (rest)))
    (:method on-foot :parameters (?s - side) :task (move ?s) :ordered-subtasks (walk ?s))
    (:method by-air :parameters (?s - side) :task (move ?s) :ordered-subtasks (fly ?s))
    (:action walk :parameters (?s - side) :effect (and (at ?s) (tired)))
    (:action fly :parameters (?s - side) :effect (at ?s))
    (:action rest)]],
    "(:objects west east - side) (:htn :ordered-subtasks (trip)) (:init (at west))")

  local function plan_with(hooks)
    return systole.plan(model, { search = "tfd", hooks = hooks })
  end

  it("order a task's methods", function()
    assert.equal("walk", plan_with { order = function() end }:actions()[1].name)
    local function reverse(_, methods)
      return methods[2] and { methods[2], methods[1] }
    end
    assert.equal("fly", plan_with { order = reverse }:actions()[1].name)
  end)

  it("cannot prove a problem unsolvable by cutting", function()
    assert.equal("incomplete", select(3, plan_with { prune = function() return true end }))
    assert.equal("incomplete", select(3, plan_with { order = function() return {} end }))
  end)

  it("steer by a heuristic", function()
    local twice = model:copy()
    twice.network.steps = { { kind = "call", name = "move", args = { "east" } },
      { kind = "call", name = "move", args = { "west" } } }
    for first, sign in pairs { fly = 1, walk = -1 } do
      local function fatigue(node)
        return node.length == 0 and -2 or node:holds "tired" and sign or 0
      end
      local plan = systole.plan(twice, { hooks = { heuristic = fatigue } })
      assert.equal(first, plan:actions()[1].name)
    end
  end)

  it("observe events, with the state at each", function()
    local seen = {}
    plan_with { observe = function(node, event)
      if event == "apply" then
        seen[#seen + 1] = { node.call, node.method, node.task.name, node.length, node:holds "tired",
          #node:facts "at" }
      end
    end }
    assert.same({
      { { name = "walk", args = { "east" } }, "on-foot", "move", 0, false, 1 },
      { { name = "rest", args = {} }, "tour", "trip", 1, true, 2 },
    }, seen)
  end)

  for message, hooks in pairs {
    ["no predicate 'near'"] = { prune = function(node) node:holds "near" end },
    ["no object 'north'"] = { prune = function(node) node:holds("at", "north") end },
    ["no object 'south'"] = { prune = function(node) node:holds("at", { "south" }) end },
    ["has arity 1"] = { prune = function(node) node:holds "at" end },
    ["did you mean 'depth'"] = { prune = function(node) return node.dept end },
    ["not on offer"] = { order = function() return { "swim" } end },
    ["list of method names"] = { order = function() return 1 end },
    ["must return a number"] = { heuristic = function() end },
    ["my own fault"] = { observe = function() error "my own fault" end },
  } do
    it("fail without a leak on: " .. message, function()
      collectgarbage()
      local before = core.memory_in_use()
      assert.matches(message, select(2, models.failure(plan_with, hooks)), 1, true)
      collectgarbage()
      assert.is_true(core.memory_in_use() <= before)
    end)
  end

  it("cannot keep a node, or resume their own search", function()
    local kept, next_plan
    plan_with { prune = function(node) kept = node end }
    assert.equal("usage", (models.failure(function() return kept.depth end)))
    next_plan = systole.plans(model, { hooks = { prune = function() next_plan() end } })
    assert.matches("its own search", select(2, models.failure(next_plan)))
    assert.matches("has ended", select(2, models.failure(next_plan)))
  end)

  it("pass on an error of the progress function", function()
    local options = { jobs = 2, progress = function() error "stop here" end }
    local pigeons = systole.parse(models.pigeons())
    assert.matches("stop here", select(2, models.failure(systole.plan, pigeons, options)))
  end)
end)
