-- The registry of writers, and `systole convert`.
local formats = require "tests.helpers.formats"
local helpers = require "tests.helpers"
local systole = require "systole"

local DOMAIN, PROBLEM = "examples/tea/domain.hddl", "examples/tea/problem.hddl"
local LANGUAGE, RECIPE = "examples/recipes/language.lua", "examples/recipes/toast.recipe"

local FILES = {
  hddl = { "domain.hddl", "problem.hddl" },
  jshop = { "domain.jshop", "problem.jshop" },
  pddl = { "domain.pddl", "problem.pddl" },
  md = { "domain.md", "problem.md" },
  json = { "model.json" },
  dot = { "model.dot" },
  c = { "model.c" },
}

describe("systole convert", function()
  for format, files in pairs(FILES) do
    it("writes " .. format .. ", the same in every run, and leaves the model alone", function()
      local folder <close> = helpers.folder()
      local out = folder:file "new 'one'/out"
      local run = helpers.systole("convert", DOMAIN, PROBLEM, "--to", format, "-o", out)
      assert.same({ 0, "" }, { run.status, run.stdout })
      assert.same(files, helpers.list(out))
      local model = systole.load(DOMAIN, PROBLEM)
      local before, texts = model:fields(), systole.write(model, format)
      for _, file in ipairs(files) do
        assert.equal(texts[file:match "%a+"], helpers.read(out .. "/" .. file))
      end
      assert.same(before, model:fields())
    end)
  end

  it("runs passes, and prints when there is no folder", function()
    local case = "tests/cases/left-recursion-same-state/"
    local domain, problem = case .. "domain.hddl", case .. "problem.hddl"
    local run = helpers.systole("convert", "--passes", "dejavu", "--to", "hddl", domain, problem)
    assert.matches("^%(define %(domain.*; guard: table.*%(define %(problem", run.stdout)
  end)

  it("puts notes on standard error", function()
    local run = helpers.systole("convert", DOMAIN, PROBLEM, "--to", "pddl")
    assert.matches("^note: PDDL", run.stderr)
  end)

  it("is exit 2 for a format that it cannot find", function()
    for format, message in pairs { jsho = "did you mean 'jshop'", ["no.lua"] = "no.lua" } do
      local run = helpers.systole("convert", DOMAIN, PROBLEM, "--to", format)
      assert.equal(2, run.status)
      assert.matches(message, run.stderr)
    end
  end)

  it("is exit 3, and writes nothing, for what a format cannot express", function()
    local folder <close> = helpers.folder()
    local files = { "examples/lamps/domain.pddl", "examples/lamps/problem.pddl" }
    for _, format in ipairs { "hddl", "jshop", "dot", "c" } do
      local run = helpers.systole("convert", "--to", format, "-o", folder.path, table.unpack(files))
      assert.equal(3, run.status)
      assert.matches("classical problem", run.stderr)
    end
    assert.same({}, helpers.list(folder.path))
  end)

  it("is exit 5 when it cannot write", function()
    local folder <close> = helpers.folder()
    local run = helpers.systole("convert", DOMAIN, PROBLEM, "--to", "c", "-o", folder:file("x", ""))
    assert.equal(5, run.status)
    assert.matches("cannot make the folder", run.stderr)
  end)

  for _, format in ipairs { "hddl", "jshop" } do
    it("keeps names apart in " .. format .. ", and lists those that it respells", function()
      local model = formats.named(formats.ODD_NAMES)
      local texts, notes = systole.write(model, format)
      assert.matches("respelt", notes[1])
      assert.matches('; object "a b" is written a_b%-2\n', texts.domain)
      local actions = systole.plan(formats.round_trip(model, format)):actions()
      local seen = {}
      for _, action in ipairs(actions) do
        assert.is_nil(seen[action.args[1]:lower()])
        seen[action.args[1]:lower()] = true
      end
      assert.equal(#formats.ODD_NAMES, #actions)
      assert.same({ "a_b", "caf_" }, { actions[7].name, actions[16].name })
    end)
  end
end)

describe("a user's language", function()
  it("is read and written with one file", function()
    local run = helpers.systole("plan", RECIPE, "--from", LANGUAGE, "--format", "actions")
    assert.equal("(slice)\n(toast)\n(spread-jam)\n", run.stdout)
    run = helpers.systole("convert", RECIPE, "--from", LANGUAGE, "--to", LANGUAGE)
    assert.equal(helpers.read(RECIPE), run.stdout)
    assert.equal(3, helpers.systole("convert", DOMAIN, PROBLEM, "--to", LANGUAGE).status)
  end)

  it("may be a table, and gives notes", function()
    local language = { extension = "txt" }
    function language.write(model, note)
      note "only the name"
      return { model = model.domain_name }
    end
    local results = { systole.write(formats.chain(1), language) }
    assert.same({ { model = "chain" }, { "only the name" } }, results)
  end)

  it("is told what is wrong with it", function()
    local folder <close> = helpers.folder()
    for code, expected in pairs {
      ["return {}"] = { 2, "must return a table with a function 'write'" },
      ["return {extension = 'x', write = function() end}"] = { 5, "{ model = text }" },
      ["return {extension = 'x',\nwrite = function(m) return #m.oops end}"] = { 5, "mine.lua:2:" },
    } do
      local run = helpers.systole("convert", DOMAIN, PROBLEM, "--to", folder:file("mine.lua", code))
      assert.equal(expected[1], run.status)
      assert.matches(expected[2], run.stderr, 1, true)
    end
  end)
end)
