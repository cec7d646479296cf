-- Line 1 of a case's `expect` is its verdict, and line 2 its point. The rest are the only possible
-- actions, or the place and symbol that the error must name.
local helpers = require "tests.helpers"

local STATUS = { plan = 0, unsolvable = 1, error = 2 }

describe("the conformance case", function()
  for _, name in ipairs(helpers.list "tests/cases") do
    it(name, function()
      local folder = "tests/cases/" .. name
      local domain, problem = folder .. "/domain.hddl", folder .. "/problem.hddl"
      local verdict, details = helpers.read(folder .. "/expect"):match "^(%a+)\n[^\n]*\n?(.*)"
      local run = helpers.systole("plan", domain, problem, "--format", "actions")
      assert.equal(STATUS[verdict], run.status, run.stderr)
      if verdict == "plan" then
        assert.equal(details, (run.stdout:lower():gsub("[()]", "")))
        local solution = folder .. "/solution.plan"
        assert.equal(0, helpers.systole("verify", domain, problem, solution).status)
      elseif verdict == "error" then
        local place, symbol = details:match "(%S+) (%S+)"
        assert.matches(place .. ":", run.stderr, 1, true)
        assert.matches(symbol == "-" and "" or symbol, run.stderr:lower(), 1, true)
      end
    end)
  end

  for _, name in ipairs(helpers.list "tests/cases-interleaving") do
    it(name, function()
      local folder = "tests/cases-interleaving/" .. name
      local domain, problem = folder .. "/domain.hddl", folder .. "/problem.hddl"
      local verdict, actions = helpers.read(folder .. "/expect"):match "^(%a+)\n[^\n]*\n?(.*)"
      for _, passes in ipairs { "typredicate,pullup,dejavu", "none" } do
        local options = { "--format", "actions", "--passes", passes }
        local run = helpers.systole("plan", domain, problem, table.unpack(options))
        assert.equal(STATUS[verdict], run.status, run.stderr)
        assert.equal(actions, (run.stdout:lower():gsub("[()]", "")))
      end
    end)
  end
end)
