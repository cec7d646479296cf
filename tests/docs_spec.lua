-- Runs the code in the manual's pages on Lua, and the scripts in examples/.
local helpers = require "tests.helpers"
local run_page = require "tests.helpers.manual"
local systole = require "systole"

describe("the manual", function()
  it("has a pass tutorial that works word for word", function()
    run_page "docs/passes.md"
  end)

  it("has a search tutorial that works word for word", function()
    run_page "docs/writing-a-search.md"
  end)

  it("has API examples that work", function()
    run_page "docs/lua-api.md"
    run_page "docs/plans.md"
    run_page "docs/search-api.md"
  end)

  it("has a page on acting that works", function()
    run_page "docs/acting.md"
  end)

  it("and the annotations name all of the public API", function()
    local page, source = "", helpers.read "lua/systole/init.lua"
    for _, name in ipairs(helpers.list "docs") do
      page = page .. helpers.read("docs/" .. name)
    end
    for name in source:gmatch '\n  ([%w_]+) = { "systole' do
      assert.truthy(systole[name], name)
      assert.truthy(page:find("`systole%." .. name .. "%f[^%w_]"), name)
      assert.truthy(source:find("---@field " .. name .. " ", 1, true), name)
    end
    for name in pairs(systole.node) do
      assert.truthy(page:find("`node." .. name .. "(", 1, true), name)
    end
  end)
end)

describe("the example", function()
  local OUTPUTS = {
    ["act.lua"] = "anew: %(fetch blue%-cup%).*anew: %(serve hatter%).* mint hatter%)\n$",
    ["build_model.lua"] = "%(climb floor3 floor4%)\n$",
    ["cheaper_plans.lua"] = "cost 227: buy%-rail%-pass [^\n]*\n$",
    ["compare_pipelines.lua"] = "\ninline,macro,dejavu +%d+ nodes\n$",
    ["heuristic.lua"] = "^%(carry goat farm market%).*%d+ nodes\n$",
    ["print_tree.lua"] = "^%(serve alice%) by serve%-a%-favourite\n  %(heat%-water%).*8 actions\n$",
  }

  for _, name in ipairs(helpers.list "examples") do
    if OUTPUTS[name] then
      it(name .. " runs", function()
        local result = helpers.systole("run", "examples/" .. name)
        assert.same({ 0, "" }, { result.status, result.stderr })
        assert.matches(OUTPUTS[name], result.stdout)
      end)
    elseif name:find "%.lua$" then
      it(name .. " is a sound pass", function()
        local result = systole.check_pass("examples/" .. name, { count = 40 })
        assert(not result.failure, tostring(result))
        assert.is_true(result.changed > 0)
      end)
    end
  end
end)
