local formats = require "tests.helpers.formats"
local reference = require "tests.helpers.reference"
local systole = require "systole"
local tolls = require "tests.helpers.tolls"

local UNDEFINED, CONDITIONAL = { abc = 7 }, { ac = 111, abc = 1222 }
local WITH_ZEROS = { ac = 0, aac = 0, abc = 7, acc = 0 }

local function with_zeros()
  local fields = tolls.undefined():fields()
  for _, declared in ipairs(fields.functions) do
    declared.partial = nil
  end
  return systole.model(fields)
end

describe("the verifier", function()
  it("refuses an action whose cost is undefined, and names the missing value", function()
    assert.same(UNDEFINED, tolls.verified(tolls.undefined()))
    local _, why = systole.verify(tolls.undefined(), tolls.plan "ac")
    assert.matches("its cost is undefined: (toll a c) has no value", tostring(why), 1, true)
  end)

  it("counts a summand for each binding for which its condition held before", function()
    assert.same(CONDITIONAL, tolls.verified(tolls.conditional()))
  end)

  it("counts a binding once, in however many ways its condition holds", function()
    local model = tolls.model [[(forall (?c - crate)
      (when (or (carried ?c) (exists (?t - town) (carried ?c))) (increase (total-cost) 1)))]]
    assert.equal(2, tolls.verified(model).ac)
  end)

  it("takes zero for a function that is not partial", function()
    assert.same(WITH_ZEROS, tolls.verified(with_zeros()))
  end)
end)

describe("written costs", function()
  for _, format in ipairs { "hddl", "json" } do
    it("keep their meaning in " .. format, function()
      assert.same(UNDEFINED, tolls.verified(formats.round_trip(tolls.undefined(), format)))
      assert.same(CONDITIONAL, tolls.verified(formats.round_trip(tolls.conditional(), format)))
      assert.same(WITH_ZEROS, tolls.verified(formats.round_trip(with_zeros(), format)))
    end)
  end

  it("keep the plans of random models, and the cost of the cheapest", function()
    local function summary(model)
      local plans = reference.plans(model, 4, 2000)
      local best = plans.all and systole.plan((systole.prepare(model)), { optimize = true })
      return plans.bound >= 4 and { plans.set, best and best.cost } or nil
    end
    local compared = 0
    for seed = 1, 150 do
      local model = reference.generate(seed, "total", true)
      local expected = model.has_costs and summary(model)
      for _, format in ipairs(expected and { "hddl", "json" } or {}) do
        local found = summary(formats.round_trip(model, format))
        assert.same(found and expected, found, format .. ", seed " .. seed)
        compared = compared + (found and next(found[1]) and 1 or 0)
      end
    end
    assert.is_true(compared >= 6, compared)
  end)

  it("keep their meaning in PDDL", function()
    local function cost(model)
      local plan = systole.read_plan "(pack x)\n(ride a c)\n"
      return systole.verify(formats.round_trip(model, "pddl"), plan) and plan.cost or nil
    end
    assert.same({ nil, 11, 0 },
      { cost(tolls.undefined()), cost(tolls.conditional()), cost(with_zeros()) })
    assert.matches(":conditional%-effects", systole.write(tolls.conditional(), "pddl").domain)
  end)

  it("are refused where the zeros are too many to list", function()
    local fields = { has_costs = true, classical = true, objects = {} }
    local parameters = systole.node.parameters "?a ?b ?c"
    for i = 1, 47 do
      fields.objects[i] = { name = "o" .. i }
    end
    fields.functions = { { name = "f", parameters = parameters } }
    local cost = { { name = "f", args = { "?a", "?b", "?c" } } }
    fields.actions = { { name = "go", parameters = parameters, cost = cost } }
    assert.equal("unsupported", formats.failure(systole.write, systole.model(fields), "pddl").kind)
  end)

  it("stay undefined in JSHOP, which cannot have them conditional", function()
    assert.same(UNDEFINED, tolls.found(formats.round_trip(tolls.undefined(), "jshop")))
    assert.same(WITH_ZEROS, tolls.found(formats.round_trip(with_zeros(), "jshop")))
    local fault = formats.failure(systole.write, tolls.conditional(), "jshop")
    assert.equal("unsupported", fault.kind)
    assert.matches("under 'when' or 'forall', as in the action 'ride'", fault.message)
  end)

  it("reach a user's writer only in a form that it supports", function()
    local writer = { extension = "txt" }
    function writer.write(model)
      return { model = tostring(model.actions[2].precondition) }
    end
    assert.equal("(and (in ?a) (toll-defined ?a ?b))",
      systole.write(tolls.undefined(), writer).model)
    assert.equal("unsupported", formats.failure(systole.write, tolls.conditional(), writer).kind)
    writer.supports = { "conditional-costs", "undefined-costs" }
    assert.equal("(in ?a)", systole.write(tolls.conditional(), writer).model)
  end)
end)

describe("the JSON version", function()
  local function text(model)
    return systole.write(model, "json").model
  end

  it("is 2 only if a cost may be undefined, or is conditional", function()
    for model, version in pairs {
      [tolls.undefined()] = "2",
      [tolls.model "(when (tired) (increase (total-cost) 1))"] = "2",
      [with_zeros()] = "1",
      [formats.case "action-costs"] = "1", -- each road has a toll
      [formats.optimised(formats.case "typredicate-supertype-read", "typredicate")] = "1",
    } do
      assert.equal(version, text(model):match '"version": (%d+)')
    end
  end)

  it("must be 2 for a file that has either", function()
    for _, model in ipairs { tolls.undefined(), tolls.conditional() } do
      local older = text(model):gsub('"version": 2', '"version": 1')
      local fault = formats.failure(systole.parse, older)
      assert.matches('needs "version": 2', fault.message)
    end
  end)

  it("1 keeps its zero if a value is taken out of the file", function()
    local document = require("dkjson").decode(text(formats.case "action-costs"))
    document.values = {}
    assert.equal(2, systole.plan(systole.parse(require("dkjson").encode(document))).cost)
  end)
end)
