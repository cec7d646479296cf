local generate = require "systole.check.generate"
local models = require "tests.helpers.models"
local systole = require "systole"

describe("the built-in passes", function()
  for i, passes in ipairs {
    "typredicate,pullup,dejavu",
    "dejavu,pullup{rounds=1},typredicate,pullup",
    "pullup{trim=false},dejavu,typredicate",
  } do
    it("keep all plans of random models: " .. passes, function()
      local result = systole.check_pass(passes, { count = 80, seed = 1000 * i })
      assert(not result.failure, tostring(result))
      assert.equal(0, result.incomplete)
    end)
  end

  it("add no plan by linearize", function()
    local result = systole.check_pass("linearize", { count = 60, order = "partial" })
    assert(not result.failure, tostring(result))
    assert.equal(60, result.changed)
  end)

  it("settle when they are repeated", function()
    local repeated = systole.fixpoint("typredicate,pullup,dejavu", { limit = 10 })
    for seed = 1, 40 do
      local settled = repeated:run(generate(seed))
      assert.equal(tostring(settled), tostring(repeated:run(settled)))
    end
  end)

  it("cope with a cycle of thousands of tasks, each with its own effect", function()
    local size, predicates, sections = 3000, {}, {}
    for i = 1, size do
      predicates[i] = ("(p%d)"):format(i)
      sections[i] = ([[(:task t#) (:action a# :effect (p#))
        (:method m# :task (t#) :ordered-subtasks (and (a#) (t%d)))]])
        :format(i % size + 1):gsub("#", i)
    end
    local domain = "(:predicates (open) " .. table.concat(predicates) .. ")"
      .. table.concat(sections) .. "(:method last :task (t" .. size .. ") :precondition (open))"
    local function run(facts)
      local model = models.parse(domain, "(:htn :subtasks (t1)) (:init " .. facts .. ")")
      return (systole.pipeline "typredicate,pullup,dejavu":run(model))
    end
    assert.equal(size - 1, #assert(systole.plan(run "(open)")) % size)
    assert.equal("(or)", tostring(run "".network.precondition))
  end)
end)
