-- Each shipped pass on the cases whose plans need tasks to interleave.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"

local FOLDER = "tests/cases-interleaving/"

local function outcome(model, passes)
  local plan, _, why = systole.plan((systole.pipeline(passes):run(model)))
  return plan and "plan" or why
end

describe("interleaved plans", function()
  local cases = {}
  for _, name in ipairs(helpers.list(FOLDER)) do
    local path = FOLDER .. name
    if not name:find "%." and helpers.read(path .. "/expect"):find "^plan" then
      cases[name] = systole.load(path .. "/domain.hddl", path .. "/problem.hddl")
    end
  end
  assert(next(cases))

  for passes in ([[typredicate pullup dejavu inline warp reorder ground inline,pullup,warp,ground
    examples/hoist.lua examples/specialise.lua]]):gmatch "%S+" do
    it("are kept by " .. passes, function()
      for name, model in pairs(cases) do
        assert.equal("plan", outcome(model, passes .. ",dejavu"), name)
      end
    end)
  end

  it("are kept by a restore hook that changes nothing", function()
    local idle = systole.pass "idle" { restore = function() end }
    for name, model in pairs(cases) do
      assert.equal("plan", outcome(model, { idle, "dejavu" }), name)
    end
  end)

  it("may be lost by macro and linearize, which say so", function()
    for _, pass in ipairs { "macro", "linearize" } do
      assert.equal("incomplete", outcome(cases["interleave-two-tasks"], pass), pass)
    end
  end)

  it("keep an inlined precondition apart from the action after it", function()
    local model = models.parse([[(:predicates (open) (shut))
      (:task outer) (:task inner)
      (:method by-inner :task (outer) :ordered-subtasks (inner))
      (:method while-open :task (inner) :precondition (open) :ordered-subtasks (lock))
      (:action lock :precondition (shut))
      (:action close :effect (and (not (open)) (shut)))]],
      "(:htn :subtasks (and (outer) (close))) (:init (open))")
    assert.equal("plan", outcome(model, "inline,pullup"))
  end)
end)
