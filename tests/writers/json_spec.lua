local formats = require "tests.helpers.formats"
local generate = require "systole.check.generate"
local helpers = require "tests.helpers"
local systole = require "systole"

local FIXTURE = "tests/fixtures/model-v1.json"

local function assert_round_trip(model, context)
  local back = formats.round_trip(model, "json")
  assert.same(model:fields(), back:fields(), context)
  assert.same(model.original:fields(), back.original:fields(), context)
end

describe("the JSON format", function()
  it("keeps each case, its verdict and its actions", function()
    for name, model, actions in formats.cases() do
      assert_round_trip(model, name)
      local plan, _, outcome = systole.plan(formats.round_trip(model, "json"))
      assert.equal(actions or "unsolvable", plan and formats.actions(plan) or outcome, name)
    end
  end)

  it("keeps random models, with what passes did and the original", function()
    for seed = 1, 20 do
      assert_round_trip(generate(seed), "seed " .. seed)
      local passes = "typredicate,warp,macro,pullup,dejavu{mode=paper}"
      assert_round_trip(formats.optimised(generate(seed), passes), "after passes, seed " .. seed)
    end
  end)

  it("keeps any name and every digit", function()
    assert_round_trip(formats.named(formats.ODD_NAMES))
    local model = formats.case "action-costs"
    model.values[1].value = 0.1 + 0.2
    assert_round_trip(model)
  end)

  it("refuses a name that is not UTF-8, and a restore hook", function()
    local fault = formats.failure(systole.write, formats.named { "\xFF" }, "json")
    assert.equal("unsupported", fault.kind)
    local pass = systole.pass "hooked" {
      run = function() end,
      restore = function(roots)
        return roots
      end,
    }
    local hooked = systole.pipeline({ pass }):run(formats.case "empty-plan")
    assert.matches("restore hook", formats.failure(systole.write, hooked, "json").message)
  end)

  it("reads and writes version 1 as it always has", function()
    local model = systole.load(FIXTURE)
    assert.equal(helpers.read(FIXTURE), systole.write(model, "json").model)
    local plan = assert(systole.plan(formats.optimised(model)))
    assert.equal("pack\nride hill vale\n", formats.actions(plan))
    assert.equal(9.5, plan.cost)
  end)

  it("reads the manual's model, which has no marks, and gives the manual's plan", function()
    local page = helpers.read "docs/json.md"
    local model, plan = page:match "```json\n(.-)```.-## Plan.-```json\n(.-)```"
    assert.equal(plan, systole.plan(systole.parse(model)):format "json")
  end)

  it("reads the manual's model of version 2", function()
    local page = helpers.read "docs/json.md"
    local model = systole.parse(page:match "## Model, version 2.-```json\n(.-)```")
    assert.equal(1, systole.plan(model).cost)
    model.facts:add "busy"
    assert.equal("unsolvable", select(3, systole.plan(model)))
  end)

  local HEAD = '{"format": "systole-model", "version": 1, '
    .. '"domain_name": "d", "problem_name": "p",\n'
  for text, message in pairs {
    [HEAD .. '"types": [}'] = "^<domain>:2:11: malformed JSON",
    [HEAD .. '"types": []} x'] = "^<domain>:2:14: .*more text",
    [HEAD .. '"tipes": []}'] = "did you mean 'types'",
    [HEAD .. '"types": [null]}'] = "^<domain>:.*types",
    [HEAD .. '"facts": [["p", 1]]}'] = "facts%[1%]: expected a list of a predicate",
    [HEAD .. '"facts": {"p": []}}'] = "facts: expected a list",
    [HEAD .. '"facts": [["p"]]}'] = "unknown predicate 'p'",
    [HEAD .. '"original": 3}'] = "expected a model",
    [HEAD .. '"marked": 1}'] = "marked",
    ['{"format": "systole-plan", "version": 1}'] = "this is not a model",
    ['{"format": "systole-model"}'] = 'expected "version": 1',
    [HEAD .. '"goal": ' .. ("["):rep(1000)] = "unterminated",
  } do
    it("reports " .. message, function()
      local fault = formats.failure(systole.parse, text)
      assert.equal("input", fault.kind)
      assert.matches(message, tostring(fault))
    end)
  end

  it("keeps hints in version 1", function()
    local path = "tests/cases/ordering-infix/"
    local model = systole.load(path .. "domain.hddl", path .. "problem.hddl")
    model.predicates[1].original = "older"
    local text = systole.write(model, "json").model
    for _, part in ipairs { '"version": 1', '"_written_order"', '"_original": "older"' } do
      assert.matches(part, text, 1, true)
    end
    assert_round_trip(model)
  end)

  it("takes whole numbers that are written with a point", function()
    local text = helpers.read(FIXTURE):gsub('(": %d+)([,\n}])', "%1.0%2")
    assert.same(systole.load(FIXTURE):fields(), systole.parse(text):fields())
  end)

  it("calls a later version unsupported", function()
    local fault = formats.failure(systole.parse, '{"format": "systole-model", "version": 3}')
    assert.equal("unsupported", fault.kind)
  end)
end)
