local bodies = require "tests.helpers.bodies"

local DOMAIN = [[(:types truck plane - vehicle vehicle parcel ghost - thing place)
  (:predicates (at ?x - thing ?p - place))
  (:action drive :parameters (?t - truck ?p - place) :effect (at ?t ?p))
  (:action fly :parameters (?a - plane ?p - place) :effect (at ?a ?p))
  (:action take :parameters (?x - parcel ?p - place) :precondition (at ?x ?p))]]

local function split(more_domain, more_problem)
  return bodies.after("typredicate", DOMAIN .. (more_domain or ""),
    [[(:objects t - truck a - plane x - parcel g - ghost p - place)
    (:htn :ordered-subtasks (and (take x p) (drive t p)))]] .. (more_problem or "(:init (at x p))"))
end

describe("typredicate", function()
  it("splits at the leaves, with the facts and the goal", function()
    local after, model = split(nil, "(:init (at x p) (at a p)) (:goal (at t p))")
    assert.equal("| (at-truck ?t ?p)", after.drive)
    assert.equal("(at-parcel ?x ?p) |", after.take)
    assert.equal("(at-truck t p)", tostring(model.goal))
    assert.equal("(at-truck ?x - truck ?p - place)", tostring(model.predicates[1]))
    assert.equal("at", model.predicates[1].original)
    assert.is_true(model.facts:has("at-plane", "a", "p"))
    assert.equal(2, model:count())
    assert.equal("take drive", bodies.plan(model))
  end)

  it("splits at an inner type where that is used", function()
    local after =
      split "(:action see :parameters (?v - vehicle ?p - place) :precondition (at ?v ?p))"
    assert.equal("| (at-vehicle ?t ?p)", after.drive)
    assert.equal("| (at-vehicle ?a ?p)", after.fly)
    assert.equal("(at-vehicle ?v ?p) |", after.see)
    assert.equal("(at-parcel ?x ?p) |", after.take)
  end)

  it("keeps whole a predicate that is used at the top, even under a quantifier", function()
    local after = split [[(:action sweep :parameters (?p - place)
      :effect (forall (?x - thing) (not (at ?x ?p))))]]
    assert.equal("| (at ?t ?p)", after.drive)
  end)

  it("leaves facts that nothing names where they were", function()
    local _, model = split(nil, "(:init (at x p) (at g p))")
    assert.is_true(model.facts:has("at", "g", "p"))
  end)

  it("keeps a fact that only the goal names", function()
    local _, model = split(nil, "(:init (at x p) (at g p)) (:goal (at g p))")
    assert.equal("take drive", bodies.plan(model))
  end)

  it("takes rigid unary preconditions for types", function()
    local after, model = bodies.after("typredicate", [[(:predicates (cat ?x) (dog ?x) (fed ?x))
      (:action milk :parameters (?x) :precondition (cat ?x) :effect (fed ?x))
      (:action bone :parameters (?x) :precondition (dog ?x) :effect (fed ?x))]],
      [[(:objects c d) (:htn :ordered-subtasks (bone d)) (:init (cat c) (dog d)) (:goal (fed d))]])
    assert.equal("(cat ?x) | (fed-cat ?x)", after.milk)
    assert.equal("(fed-dog d)", tostring(model.goal))
  end)

  it("does not take a name that is in use", function()
    local after = split "(:action at-truck)"
    assert.equal("| (at-truck-2 ?t ?p)", after.drive)
  end)
end)
