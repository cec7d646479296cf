-- Where JSHOP2's program departs from its manual. Unless a test says otherwise, the plans are those
-- that the program finds.
local helpers = require "tests.helpers"
local reading = require "tests.helpers.reading"
local systole = require "systole"

local DOMAIN = [[(defdomain d ((:operator (!say ?x) () () ())
  (:operator (!pick ?x) ((p ?x)) () ()) (:operator (!use ?x) ((q ?x)) () ()) %s))]]

--- All plans, and all warnings as one text.
local function read(items, facts, tasks)
  local warnings = ""
  local function warn(warning)
    warnings = warnings .. warning.message
  end
  local problem = ("(defproblem p d (%s) (%s))"):format(facts, tasks)
  return reading.all_plans(systole.parse(DOMAIN:format(items), problem, { warn = warn })), warnings
end

describe("the JSHOP reader, as JSHOP2's program", function()
  it("lets the premise of an effect see the entries before it", function()
    local moved = "(:operator (!o ?y) () ((p ?y)) ((forall (?x) (p ?x) ((q ?x)))))"
    assert.same({ { "o a, use b" }, "" }, { read(moved, "(p a) (p b)", "(!o a) (!use ?x)") })
    local copied = "(:operator (!o) () () ((p c) (forall (?x) (p ?x) ((q ?x)))))"
    assert.same({ "o, use a", "o, use c" }, (read(copied, "(p a)", "(!o) (!use ?x)")))
    local emptied = [[(:operator (!o) () ((forall (?x) (p ?x) ((p ?x))))
      ((forall (?x) (p ?x) ((q ?x)))))]]
    assert.same({}, (read(emptied, "(p a)", "(!o) (!use a)")))
  end)

  it("does not let a forall hide a bound variable", function()
    local items = "(:operator (!go ?x) ((forall (?x) (q ?x) (p ?x))) () ())"
    assert.same({ "go a" }, (read(items, "(q a) (q b) (p a)", "(!go a)")))
    assert.same({}, (read(items, "(q a) (q b) (p a)", "(!go b)")))
    local effect = "(:operator (!o ?x) () () ((forall (?x) (p ?x) ((q ?x)))))"
    assert.same({ "o a, use a" }, (read(effect, "(p a) (p b)", "(!o a) (!use ?y)")))
  end)

  it("leaves a forall's variable unbound if the premise does not bind it", function()
    local items = "(:method (t) ((forall (?x) () (p ?x))) ((!say a)))"
    assert.same({ "say a" }, (read(items, "(p a) (q b)", "(t)")))
  end)

  it("keeps a subtask's binding from the others that test the variable", function()
    local items = "(:method (t) () ((!pick ?x) (u ?x))) (:method (u ?y) () ((!use ?y)))"
    local plans, warnings = read(items, "(p a) (q b)", "(t)")
    assert.same({ "pick a, use b" }, plans)
    assert.matches("binds '?x' anew", warnings, 1, true)
  end)

  it("has lint tell of what it follows without a warning", function()
    local folder <close> = helpers.folder()
    local items = [[(:operator (!go ?x) ((forall (?x) (q ?x) (p ?x))) ((p ?x))
      ((forall (?y) (p ?y) ((q ?y)))))]]
    local count = 0
    for _, finding in ipairs(systole.lint(folder:file("domain", DOMAIN:format(items)))) do
      count = count + (finding.code == "jshop2-departure" and 1 or 0)
    end
    assert.equal(2, count)
  end)
end)

describe("the JSHOP reader, unlike JSHOP2's program", function()
  it("gives a value to a variable that the program would print unbound", function()
    assert.same({ { "pick a, say a" }, "" }, { read("", "(p a) (q b)", "(!pick ?x) (!say ?x)") })
  end)

  it("finds all matches of a forall that changes its own premise, and warns", function()
    local items = "(:operator (!o) () ((forall (?x) (p ?x) ((p ?x)))) ())"
    local plans, warnings = read(items, "(p a) (p b)", "(!o) (!pick ?x)")
    assert.same({}, plans)
    assert.matches("may skip some", warnings)
    local safe = "(:operator (!o) () ((forall (?x) ((q ?x) (p ?x)) ((p ?x)))) ())"
    assert.same({ { "o, pick b" }, "" }, { read(safe, "(p a) (p b) (q a)", "(!o) (!pick ?x)") })
  end)

  it("takes each use's arguments in a premise that is a lone test, and warns", function()
    local items = "(:operator (!o ?x) () () ((forall () (not (r)) ((q ?x)))))"
    local plans, warnings = read(items, "", "(!o a) (!o b) (!use b)")
    assert.same({ "o a, o b, use b" }, plans)
    assert.matches("the operator's first use", warnings)
  end)

  it("keeps a method's outermost :unordered, and warns", function()
    local plans, warnings = read("(:method (t) () (:unordered (!say a) (!say b)))", "", "(t)")
    assert.same({ "say a, say b", "say b, say a" }, plans)
    assert.matches("outermost ':unordered'", warnings)
    local nested = "(:method (t) () ((:unordered (!say a) (!say b))))"
    assert.same({ plans, "" }, { read(nested, "", "(t)") })
  end)

  local chain = ("(forall (?x) (p ?x) ((q ?x))) (forall (?x) (q ?x) ((p ?x)))"):rep(20)
  for plan, case in pairs {
    ["pick a, o a"] = { "(:operator (!o ?x) ((not (q ?x))) () ())", "(!pick ?x) (!o ?x)" },
    ["o, use a"] = { "(:operator (!o) () () ((forall (?x) () ((q ?x)))))", "(!o) (!use a)" },
    ["o, pick a"] = { "(:operator (!o) () () (" .. chain .. "))", "(!o) (!pick a)" },
  } do
    it("follows the manual where it cannot follow the program, and warns: " .. plan, function()
      local plans, warnings = read(case[1], "(p a) (q b)", case[2])
      assert.same({ plan }, plans)
      assert.matches("read as JSHOP2's manual says", warnings)
    end)
  end
end)
