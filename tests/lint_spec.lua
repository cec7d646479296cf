local helpers = require "tests.helpers"
local json = require "dkjson"
local reading = require "tests.helpers.reading"
local systole = require "systole"

local DOMAIN = [[
(define (domain d) (:types cat bowl)
  (:predicates (fed ?c - cat) (full ?b - bowl))
  (:task care :parameters (?c - cat))
  (:method feeding :parameters (?c - cat ?b - bowl) :task (care ?c) :tasks (feed ?c ?b))
  (:action feed :parameters (?c - cat ?b - bowl) :precondition (full ?b) :effect (fed ?c))
  %s)]]
local PROBLEM = [[
(define (problem p) (:domain d) (:objects tom - cat tin - bowl) (:htn :tasks (care tom))
  (:init (full tin)) %s)]]

local function files(folder, domain, problem)
  return folder:file("domain", DOMAIN:format(domain or "")),
    folder:file("problem", PROBLEM:format(problem or ""))
end

local function lint(...)
  local folder <close> = helpers.folder()
  return systole.lint(files(folder, ...))
end

local function codes(findings)
  local all = {}
  for i, finding in ipairs(findings) do
    all[i] = finding.code
  end
  return table.concat(all, " ")
end

local function method(fields)
  return "(:method m :parameters (?c - cat) :task (care ?c) " .. fields .. ")"
end

-- For each warning, additions to the domain and the problem that cause it alone, at the `^`.
local WARNINGS = {
  { "type-mismatch", method ":precondition ^(full ?c)" },
  { "type-mismatch", "", "(:init ^(full tom))" },
  { "type-mismatch", method ":precondition (exists (?b - bowl) ^(= ?b ?c))" },
  { "cyclic-types", "(:types pet - ^pet cat - pet)" },
  { "duplicate-declaration", "(:predicates (^fed ?x))" },
  { "duplicate-declaration", "", "(:objects ^tom - cat)" },
  { "duplicate-fact", "", "(:init ^(full tin))" },
  { "unknown-requirement", "(:requirements :typing ^:typo)" },
  { "ignored-field", "(:predicates (calm))" .. method "^:effect (calm)" },
  { "object-in-domain", method ":precondition (full ^tin)" },
  { "unused-type", "(:types ^dog)" },
  { "unused-constant", "(:constants ^felix - cat)" },
  { "unused-object", "", "(:objects ^stone)" },
  { "unused-predicate", "(:predicates (^sleepy))" },
  { "unused-function", "(:functions (^price))" },
  { "unused-action", "(:action ^nap)" },
  { "unused-parameter", "(:method m :parameters (?c ^?d - cat) :task (care ?c))" },
  { "unused-parameter", method ":precondition (exists (^?d - cat) (fed ?c))" },
  { "contradictory-condition", method ":precondition (and (fed ?c) (not ^(fed ?c)))" },
  { "contradictory-condition", method ":constraints (not ^(= ?c ?c))" },
  { "impossible-condition", "(:predicates (hungry))" .. method ":precondition ^(hungry)" },
  {
    "complementary-effects",
    "(:action a :parameters (?c - cat) :effect (and (fed ?c) (not ^(fed ?c))))"
      .. method ":tasks (a ?c)",
  },
  { "task-without-method", "(:task ^play)" .. method ":tasks (play)" },
  {
    "no-finite-refinement",
    "(:task ^play) (:method on :task (play) :tasks (play))" .. method ":tasks (play)",
  },
  { "unachievable-goal", "", "(:goal (and (fed tom) (not ^(full tin))))" },
}

describe("lint", function()
  it("finds nothing in a sound model, with its problem or without", function()
    local folder <close> = helpers.folder()
    assert.same({}, systole.lint(files(folder)))
    assert.same({}, systole.lint((files(folder))))
    assert.same({}, lint(method ":precondition (or (fed ?c) (not (fed ?c)))"))
  end)

  for _, case in ipairs(WARNINGS) do
    it(("warns of %s in %s%s"):format(case[1], case[2], case[3] or ""), function()
      local findings = lint(reading.unmark(case[2]), (reading.unmark(case[3] or "")))
      local _, line, column =
        reading.unmark(case[3] and PROBLEM:format(case[3]) or DOMAIN:format(case[2]))
      assert.equal(case[1], codes(findings))
      assert.same(
        { "warning", line, column },
        { findings[1].severity, findings[1].line, findings[1].column }
      )
    end)
  end

  it("finds the tasks and methods that the problem cannot reach", function()
    assert.equal(
      "unused-task unreachable-method",
      codes(lint "(:task play) (:method p :task (play))")
    )
  end)

  it("reports all faults in one run, in the order of the text", function()
    local domain =
      "(:action a :parameters (?x - dog) :precondition (and (fd ?x) (fed)) :effect (oneof))"
    local findings =
      lint(domain .. method ":tasks (and (a ?c) (b))" .. "(:types ant)", "(:goal (fed tim))")
    local expected =
      "undeclared-type undeclared-predicate arity unsupported undeclared-task unused-type"
    assert.equal(expected .. " undeclared-object", codes(findings))
  end)

  it("goes on to the other file when one cannot be parsed", function()
    assert.equal("syntax syntax", codes(lint("(", ")")))
    assert.equal("unused-type syntax", codes(lint("(:types ant)", "(")))
    assert.equal("unreadable", codes(systole.lint "no such file"))
  end)

  it("checks JSHOP and JSON too", function()
    local folder <close> = helpers.folder()
    local shop = "(defdomain d ((:method (t) ((call > 1 2)) ((!b))) (:method (u) () ((u)))))"
    assert.equal(
      "unsupported undeclared-task no-finite-refinement",
      codes(systole.lint(folder:file("shop", shop)))
    )
    local model = systole.write(systole.load(files(folder, "(:action nap)")), "json").model
    assert.equal("unused-action", codes(systole.lint(folder:file("model", model))))
  end)

  it("has each code in its manual", function()
    local manual = helpers.read "docs/lint.md"
    for _, case in ipairs(WARNINGS) do
      assert.matches("`" .. case[1] .. "`", manual, 1, true)
    end
  end)
end)

describe("systole lint", function()
  it("exits with 0, 1 for warnings, and 2 for errors", function()
    local folder <close> = helpers.folder()
    assert.same({ status = 0, stdout = "", stderr = "" }, helpers.systole("lint", files(folder)))
    local run = helpers.systole("lint", files(folder, "(:action nap)"))
    assert.equal(1, run.status)
    assert.matches(
      "domain:6:12: warning: no task leads to the action 'nap' [unused-action]\n",
      run.stdout,
      1,
      true
    )
    assert.equal(2, helpers.systole("lint", files(folder, "(:derived (fed ?c) ())")).status)
  end)

  it("prints JSON", function()
    local folder <close> = helpers.folder()
    local domain = files(folder, "(:constants rex - dog)")
    local report = json.decode(helpers.systole("lint", "--format", "json", domain).stdout)
    local finding = { file = domain, line = 6, column = 21, severity = "error" }
    finding.code = "undeclared-type"
    finding.message = "undeclared type 'dog'; add it to (:types ...)"
    assert.same(
      { format = "systole-lint", version = 1, errors = 1, warnings = 0, findings = { finding } },
      report
    )
    assert.matches(
      '"findings":%[%]',
      helpers.systole("lint", "--format", "json", files(folder)).stdout
    )
  end)
end)
