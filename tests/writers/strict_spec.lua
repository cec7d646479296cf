-- What VAL and pandaPIparser were found to refuse, though our own reader takes it.
local formats = require "tests.helpers.formats"
local models = require "tests.helpers.models"
local systole = require "systole"

--- Both written files on one line, without comments.
local function written(model, format)
  local texts = systole.write(model, format)
  return ((texts.domain .. texts.problem):gsub(";[^\n]*", ""):gsub("%s*\n%s*", " "))
end

local function pddl(domain, problem)
  return written(models.parse(domain, "(:htn :subtasks ()) " .. (problem or "")), "pddl")
end

local function assert_has(text, part)
  assert.matches(part, text, 1, true)
end

describe("written PDDL", function()
  it("gives every action a precondition and an effect", function()
    assert_has(pddl "(:action a)", "(:action a :parameters () :precondition (and) :effect (and) )")
  end)

  it("has an action, which never applies, even if the model has none", function()
    local model = models.parse("(:predicates (p))", "(:htn :subtasks ()) (:objects o)")
    local again = formats.round_trip(model, "pddl")
    assert.same({ "no-action" }, systole.node.names(again.actions))
    assert.is_false(systole.verify(again, "(no-action)"))
  end)

  it("has a section of types wherever it says `- object`", function()
    assert_has(pddl "(:predicates (p ?x))", "(:types object ) (:predicates (p ?x - object)")
  end)

  it("has no `(or)`, and no `(and)` within a formula", function()
    local model = models.parse("(:predicates (p)) (:action yes) (:action no)",
      "(:htn :subtasks ())")
    local truth, falsity = { kind = "and" }, { kind = "or" }
    model.actions[1].precondition = { { kind = "or", parts = { systole.node.atom "p", truth } } }
    model.actions[2].precondition = { falsity }
    local text = written(model, "pddl"):gsub(":effect %(and%)", ""):gsub(":goal %(and%)", "")
    assert.same({}, { text:match "%(or%)", text:match "%(and%)" })
    local again = formats.round_trip(model, "pddl")
    assert.is_true(systole.verify(again, "(yes)"))
    assert.is_false(systole.verify(again, "(no)"))
  end)

  it("declares predicates and functions with types that fit all their uses", function()
    local text = pddl([[(:types a b) (:predicates (p ?x ?y - a) (q ?x - a) (r ?x - a))
      (:functions (f ?x - a) (total-cost))
      (:action go :parameters (?x - object ?y - a) :precondition (p ?x ?y)
        :effect (and (forall (?z - b) (r ?z)) (increase (total-cost) (f ?x))))]],
      "(:objects o - b) (:init (q o))")
    assert_has(text, "(p ?x - object ?y - a) (q ?x - object) (r ?x - object)")
    assert_has(text, "(f ?x - object)")
  end)

  it("respells the keywords of later PDDL, in variables too", function()
    local text = pddl "(:types name) (:action always :parameters (?duration ?and - name))"
    assert_has(text, "(:action always-2 :parameters (?duration-2 - name-2 ?and-2 - name-2)")
  end)

  it("keeps `at` and `start` from reading as one keyword", function()
    local text = pddl("(:predicates (at ?x) (over ?x) (cat ?x))",
      "(:objects Start end all a) (:init (at Start) (at end) (at a) (over all) (cat end))")
    assert_has(text, "(at  Start) (at  end) (at a) (over  all) (cat end)")
  end)
end)

for _, format in ipairs { "hddl", "pddl" } do
  describe("written " .. format, function()
    it("has only ASCII names", function()
      local model = models.parse("(:action café :parameters (?é))", "(:htn :subtasks ())")
      assert.is_nil(written(model, format):find "[\128-\255]")
    end)

    it("has one type for those on a cycle", function()
      local model = models.parse([[(:types c - b a - b b - a a - top)
        (:action go :parameters (?x - a ?y - top))]], "(:objects o - a r - c) (:htn :subtasks ())")
      local again = formats.round_trip(model, format)
      assert.same({ "b - top", "c - b", "top" },
        { tostring(again.types[1]), tostring(again.types[2]), tostring(again.types[3]) })
      assert_has(written(model, format), "(?x - b ?y - top)")
      assert.equal("b", again.objects[1].type)
    end)
  end)
end
