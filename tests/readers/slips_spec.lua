-- One slip at a time in a sound model: the message points at the `^`, and says what to write.
local reading = require "tests.helpers.reading"
local systole = require "systole"

local DOMAIN = [[
(define (domain cleaner)
  (:requirements :hierarchy :typing)
  (:types room robot)
  (:constants dock - room)
  (:predicates (at ?r - robot ?x - room) (dirty ?x - room) (door ?a ?b - room) (calm))
  (:task clean :parameters (?x - room))
  (:method tidy :parameters (?r - robot ?x ?y - room)
    :task (clean ?x)
    :precondition (and (dirty ?x) (at ?r ?y))
    :subtasks (and
      (one (move ?r ?y ?x))
      (two (sweep ?r ?x)))
    :ordering (< one two))
  (:action move :parameters (?r - robot ?a ?b - room)
    :precondition (and (calm) (at ?r ?a) (door ?a ?b))
    :effect (and (not (at ?r ?a)) (at ?r ?b)))
  (:action sweep :parameters (?r - robot ?x - room)
    :precondition (at ?r ?x)
    :effect (not (dirty ?x))))]]
local PROBLEM = [[
(define (problem p) (:domain cleaner)
  (:objects r1 - robot hall bath - room)
  (:htn :ordered-tasks (and (clean bath)))
  (:init (calm) (at r1 hall) (door hall bath) (dirty bath))
  (:goal (at r1 bath)))]]

--- Replaces the first `sound` in the domain, or else in the problem.
local function edited(sound, slip)
  local function replaced(text)
    local first, last = text:find(sound, 1, true)
    return first and text:sub(1, first - 1) .. slip .. text:sub(last + 1)
  end
  return replaced(DOMAIN) or DOMAIN, replaced(DOMAIN) and PROBLEM or assert(replaced(PROBLEM))
end

-- By the sound text: what is written instead, and words of the message.
local SLIPS = {
  ["(define (domain cleaner)"] = {
    { "(define (^problem cleaner)", "the header should say 'domain'" },
    { "(define ^(domain cleaner", "still open at '(:requirements' on line 2" },
    { "(define (^domain my cleaner)", "a name has no spaces" },
    { "^(defin (domain cleaner)", "start (define (domain NAME)" },
    { "^// mine\n(define (domain cleaner)", "a comment starts with ';'" },
    { "^```pddl\n(define (domain cleaner)", "remove the lines of backticks" },
  },
  ["(:types room robot)"] = {
    { "(^types room robot)", "write ':types'" },
    { "(^: types room robot)", "straight after the ':'" },
    { "^:types room robot)", "a '(' is missing before ':types'" },
    { "(:types ^(room) (robot))", "a name has no parentheses" },
    { "(:types room robot) ^# kinds", "a comment starts with ';'" },
    { "(^:objects attic)", "in (:constants ...)" },
    { "(^:init)", "it belongs in the problem" },
  },
  ["(dirty ?x - room)"] = {
    { "^(dirty ?x - room", "still open at '(door'" },
    { "(dirty ?x - room)^)", "ends the list before '(door'" },
    { "(dirty ^room)", "write '?NAME - room'" },
    { "(dirty ^x - room)", "write '?x'" },
  },
  [":parameters (?x - room)"] = {
    { "^(?x - room)", "write ':parameters' before it" },
    { ":parameters ^?x - room", "write :parameters (?x - room)" },
    { "^parameters: (?x - room)", "write ':parameters'" },
    { "^(:parameters (?x - room))", "no parentheses around it" },
    { "^:params (?x - room)", "write ':parameters'" },
    { "^:subtasks (sweep)", "only a method has subtasks" },
    { "^:purpose (calm)", "a (:task ...) has :parameters" },
  },
  [":task (clean ?x)"] = {
    { ":task (clean ?x ^- room)", "types do not belong in a call, only in declarations" },
    { ":task ^clean ?x", "write :task (clean ?x)" },
    { ":task (^wash ?x)", "declare it with (:task ...)" },
  },
  ["(and (dirty ?x) (at ?r ?y))"] = {
    { "(dirty ?x) ^(at ?r ?y)", "write (and (dirty ?x) (at ?r ?y))" },
    { "(^(dirty ?x) (at ?r ?y))", "write (and (dirty ?x) (at ?r ?y))" },
    { "^and (dirty ?x) (calm)", "inside parentheses: (and (dirty ?x) ...)" },
    { "(and (calm)) ^(dirty ?x)", "closed too early" },
    { "((dirty ?x) ^and (calm))", "write (and A B)" },
    { "(and (dirty ?x)^, (calm))", "not commas" },
    { "(and ^at(?r, ?y))", "inside the parentheses: (at ?r ?y)" },
    { "(and ^not (calm))", "(not (calm))" },
    { "(^not (dirty ?x) (calm))", "give each its own (not ...)" },
    { "(^not dirty ?x)", "write (not (dirty ?x))" },
    { "(^!dirty ?x)", "write (not (dirty ?x))" },
    { "(?x ^!= ?y)", "write (not (= ?a ?b))" },
    { "(^!= ?x ?y)", "write (not (= ?a ?b))" },
    { "(^when (calm) (dirty ?x))", "write (imply A B)" },
    { "(^forall ?z - room (dirty ?z))", "write (forall (?variable - type) FORMULA)" },
    { "(^forall (?z) (dirty ?z) (calm))", "join them: (and (dirty ?z) (calm))" },
    { "(^room ?x)", "it is a type" },
    { "(^sweep ?r ?x)", "it is an action, not a predicate" },
    { "(^shiny ?x)", "add it to (:predicates ...)" },
    { "(^at ?r)", "it is declared as (at ?r - robot ?x - room)" },
    { "(at ?r ^- robot ?y -room)", "write (at ?r ?y)" },
    { "(at ^(?r ?y))", "write (at ?r ?y)" },
    { "(at ^?r, ?y)", "not commas" },
    { "(^at ?r ? y)", "straight after the '?'" },
    { "(at ?r ^y)", "write '?y'" },
    { "(at ?r ^?dock)", "write 'dock'" },
    { "(at ?r ^?z)", "add '?z - TYPE' to the ':parameters' of 'tidy'" },
    { "(at ?r ^cellar)", "add it to (:constants ...)" },
    { "(and (dirty ?x ^(at ?r ?y)))", "is a ')' missing before it?" },
    { "^true", "write () for an empty one" },
  },
  ["(one (move ?r ?y ?x))"] = {
    { "^(one (move ?r ?y ?x)", "still open at '(two' on line 12" },
    { "(one ^move ?r ?y ?x)", "write (one (move ?r ?y ?x))" },
    { "^one: (move ?r ?y ?x)", "a label goes inside: (one (...))" },
    { "(one (^tidy ?x))", "it is a method" },
    { "(move (^mvoe ?r ?y ?x))", "did you mean 'move'?" },
    { "(move ^(?r ?y ?x))", "write (move ?r ?y ?x)" },
    { "(^not (dirty ?x))", "subtasks are only calls" },
    { "(one (move ?r ?y ?x) ^(sweep ?r ?x))", "more than one subtask" },
  },
  ["(< one two)"] = {
    { "(< ^move sweep)", "label the subtasks" },
    { "(< ^(move ?r ?y ?x) (sweep ?r ?x))", "label the subtasks" },
    { "^(< one two one)", "write (and (< a b) (< b c))" },
  },
  ["(?r - robot ?a ?b - room)"] = {
    { "(?r ^robot ?a ?b - room)", "write '?r - robot'" },
    { "(?r: ^robot ?a ?b - room)", "write '?r - robot'" },
    { "(robot - ^?r ?a ?b - room)", "write '?r - robot'" },
    { "(^(?r - robot) (?a ?b - room))", "share one pair of parentheses" },
    { "(?r - robot ?a ?b -^)", "a type after '-'" },
    { "^[?r - robot ?a ?b - room]", "only round parentheses" },
  },
  ["(calm) (at ?r ?a) (door"] = {
    { "^(calm (at ?r ?a) (door", "still open at '(at'" },
    { "(calm) (at ?r ?a)^) (door", "ends the list before '(door'" },
  },
  ["(not (at ?r ?a))"] = {
    { "^(not (at ?r ?a)", "still open at '(at'" },
    { "(not ^at ?r ?a)", "write (not (at ?r ?a))" },
    { "(^when (calm) (dirty ?a) (calm))", "join them: (and (dirty ?a) (calm))" },
    { "(^if (calm) (dirty ?a))", "(when CONDITION EFFECT)" },
    { "(^delete (at ?r ?a))", "write (not ATOM)" },
  },
  ["(:action sweep"] = { { "^:action sweep", "a '(' is missing before ':action'" } },
  ["(problem p)"] = { { "(^domain p)", "the header should say 'problem'" } },
  ["r1 - robot hall"] = {
    { "robot - ^r1 hall", "write 'r1 - robot'" },
    { "^?r1 - robot hall", "only a variable starts with '?'" },
  },
  [":ordered-tasks (and (clean bath))"] = {
    { "^(clean bath)", "write ':ordered-subtasks' before it" },
    { ":tasks (clean bath) ^(clean hall)", "write (and (clean bath) (clean hall))" },
    { ":tasks (^(clean bath))", "write (clean bath)" },
  },
  ["(at r1 hall)"] = {
    { "^(at r1 hall", "still open at '(door'" },
    { "(at r1 hall)^)", "ends the list before '(door'" },
    { "^at r1 hall)", "a '(' is missing before 'at'" },
    { "^at(r1, hall)", "inside the parentheses: (at r1 hall)" },
    { "(at ^?r hall)", "name an object here" },
    { '(at r1 ^"hall")', "no quotes" },
    { "(at r1 ^box\u{2013}room)", "write a plain '-'" },
    { "(at r1 ^\27[31mhall\27[0m)", "colour code" },
    { "(at r1 ^attic)", "add it to (:objects ...)" },
    { "(at r1 hall ^- room)", "write (at r1 hall)" },
  },
  ["(:goal (at r1 bath))"] = {
    { "(^:goal (at r1 bath) (calm))", "join them: (and (at r1 bath) (calm))" },
    { "(^:goal at r1 bath)", "write (:goal (at r1 bath))" },
    { "(:goal (^clean bath))", "it is a task, not a predicate" },
  },
}

local function warnings(sound, slip)
  local messages, domain, problem = {}, edited(sound, slip)
  local function warn(warning)
    messages[#messages + 1] = warning.message
  end
  systole.parse(domain, problem, { warn = warn })
  return messages
end

describe("a slip in HDDL", function()
  for sound, slips in pairs(SLIPS) do
    for _, slip in ipairs(slips) do
      it("gets advice: " .. slip[1], function()
        reading.refuses("input", slip[2], edited(sound, slip[1]))
      end)
    end
  end

  it("in a declaration is named where the name is used", function()
    local function message(...)
      return select(2, pcall(systole.parse, edited(...))).message
    end
    assert.matches("declared as 'hall,': separate", message("hall bath -", "hall, bath -"))
    assert.matches("write '?r - TYPE'", message("(?r - robot ?a", "(?r-robot ?a"), 1, true)
  end)

  it("that does not stop loading gets a warning", function()
    assert.same({}, warnings(":typing", ":typing :some-other-dialect"))
    assert.same(
      { "unknown requirement ':hierachy'; did you mean ':hierarchy'?" },
      warnings(":hierarchy", ":hierachy")
    )
    assert.matches("a comment starts with ';'", warnings("room robot)", "room robot # two\n)")[1])
  end)

  it("of a stray NUL byte gets its line", function()
    local _, fault = pcall(systole.parse, edited("dock", "dock\0"))
    assert.matches("NUL byte on line 4", fault.message)
  end)

  it("of giving two domains is not called a swap", function()
    reading.refuses("input", "both files are domains", DOMAIN, "^" .. DOMAIN)
  end)
end)
