local models = require "tests.helpers.models"
local systole = require "systole"

local TEXT = "==>\n0 boil\n1 take cup\nroot 2 1\n2 heat-water -> put-the-kettle-on 0\n<==\n"

describe("systole.read_plan", function()
  it("reads what a plan prints", function()
    assert.equal(TEXT, tostring(systole.read_plan(TEXT)))
  end)

  for name, text in pairs {
    ["a log around it"] = "search ==> done (1 s)\n(warning)\n" .. TEXT .. "time: 1 s\n==>\n9 x",
    ["a prefix before the arrow"] = "[planner] " .. TEXT,
    ["CRLF and a byte-order mark"] = "\u{feff}" .. TEXT:gsub("\n", "\r\n"),
    ["UTF-16"] = "\xff\xfe" .. TEXT:gsub(".", "%0\0"),
    ["tabs, comments and blank lines"] = TEXT:gsub(" ", "\t"):gsub("\n", " ; note\n\n"),
    ["parentheses and no end"] = TEXT:gsub("take cup", "(%0)"):gsub("\n<==\n", ""),
    ["arguments in brackets"] = TEXT:gsub("take cup", "take[cup]"):gsub("water", "%0[]"),
    ["brackets on a __top task"] = TEXT:gsub("root 2 1", "root 3\n3 __top[] -> __top_method 2 1"),
  } do
    it("reads a plan with " .. name, function()
      assert.equal(TEXT, tostring(systole.read_plan(text)))
    end)
  end

  it("reads the lines of classical planners", function()
    local plan = systole.read_plan "found:\n(boil)\n 0.001: (take cup) [1]\n; cost = 2 (unit)"
    assert.equal("(boil)\n(take cup)\n", plan:format "actions")
  end)

  it("splits arguments in brackets at commas, unless the model has such a name", function()
    local plan = systole.read_plan "==>\n0 pour[tea,cup] slowly\n1 a[1]\nroot 0 1"
    assert.same({ "tea", "cup", "slowly" }, plan:actions()[1].args)
    assert.is_true(systole.verify(models.parse([[
      (:constants tea cup slowly) (:action pour :parameters (?a ?b ?c)) (:action a[1] )]],
      "(:htn :ordered-subtasks (and (pour tea cup slowly) (a[1] )))"), plan))
  end)

  for text, order in pairs {
    ["2: (b)\n10: (c)\n1: (a)"] = "abc",
    ["0.10: (b) [1]\n.1 : (c) [1]\n9e-2:(a)\n1E1: (d)"] = "abcd",
    ["5: (c) (d)\n(e)\n0: (a)\n(b)"] = "abcde",
    ["2. (a)\n1. (b)"] = "ab",
  } do
    it("orders actions by their time stamps: " .. order, function()
      local names = {}
      for turn, action in ipairs(systole.read_plan(text):actions()) do
        names[turn] = action.name
        assert.equal(turn - 1, action.id)
      end
      assert.equal(order, table.concat(names))
    end)
  end

  for text, message in pairs {
    [" \n"] = "<plan>:1:1: the file is empty",
    ["no solution"] = "<plan>:1:1: no plan",
    ["==>\nboil"] = "<plan>:2:1: expected an id",
    ["==>\nroot 2147483648"] = "<plan>:2:6: expected an id",
    ["==>\n0"] = "<plan>:2:2: expected the name of an action",
    ["==>\n0 t -> m"] = "<plan>:2:5: expected the root line",
    ["==>\nroot 0\n0 t"] = "<plan>:3:4: expected `-> METHOD`",
    ["==>\nroot 0\n0 t ->"] = "<plan>:3:7: expected the name of a method",
    ["==>\nroot\nroot"] = "<plan>:3:1: a plan has only one root line",
    ["(boil)\n(take"] = "<plan>:2:1: this parenthesis is not closed",
    ["==>\nroot 1"] = "<plan>:2: id 1 is used but not defined",
  } do
    it("says " .. message, function()
      local kind, said = models.failure(systole.read_plan, text)
      assert.equal("input", kind)
      assert.equal(message, said:sub(1, #message))
    end)
  end
end)

describe("a plan", function()
  local boil = { id = 0, name = "boil", args = {} }
  local take = { id = 1, name = "take", args = { "cup" } }

  it("gives its actions and its tree", function()
    local plan = systole.read_plan(TEXT)
    assert.equal(2, #plan)
    assert.same({ boil, take }, plan:actions())
    assert.same({
      { id = 2, name = "heat-water", args = {}, method = "put-the-kettle-on", children = { boil } },
      take,
    }, plan:tree())
  end)

  it("can be given another tree", function()
    local plan = systole.read_plan(TEXT)
    local roots = plan:tree()
    assert.equal(TEXT, tostring(plan:with_tree(roots)))
    assert.equal("(take cup)\n(boil)\n", plan:with_tree { roots[2], roots[1] }:format "actions")
    roots[1].children[1] = roots[1]
    assert.equal("usage", (models.failure(plan.with_tree, plan, roots)))
  end)

  it("tells what each action really changed", function()
    local plan = systole.plan(models.parse([[
      (:constants x) (:predicates (p ?x) (q) (r))
      (:action a :effect (and (p x) (not (q)) (not (r)) (r)))]],
      "(:htn :ordered-subtasks (and (a) (a))) (:init (q) (r))"))
    assert.same({
      { added = { { "p", "x" } }, deleted = { { "q" } } },
      { added = {}, deleted = {} },
    }, plan:changes())
  end)

  it("leaves hidden actions out of the plain list only", function()
    local model = models.parse("(:action a) (:action b)", "(:htn :ordered-subtasks (and (a) (b)))")
    model.actions[1].hidden = true
    local plan = systole.plan(model)
    assert.equal("(b)\n", plan:format "actions")
    assert.equal("==>\n0 a\n1 b\nroot 0 1\n<==\n", plan:format "ipc")
  end)

  it("refuses an unknown format", function()
    local plan = systole.read_plan(TEXT)
    assert.matches("did you mean 'html'", select(2, models.failure(plan.format, plan, "htm")))
  end)
end)
