-- Seeded problems on which a depth-first search finds a needlessly long plan: couriers carry parcels
-- over a ring of places with a few chords.
local systole = require "systole"

local WAYS = {
  right = [[(:method on :parameters (?c - courier ?to ?a ?b - place) :task (reach ?c ?to)
    :ordered-subtasks (and (walk ?c ?a ?b) (reach ?c ?to)))]],
  left = [[(:method on :parameters (?c - courier ?to ?a - place) :task (reach ?c ?to)
    :ordered-subtasks (and (reach ?c ?a) (walk ?c ?a ?to)))]],
  marked = [[(:method on :parameters (?c - courier ?to ?a ?b - place) :task (reach ?c ?to)
    :precondition (and (at ?c ?a) (not (marked ?c ?b)))
    :ordered-subtasks (and (mark ?c ?a) (walk ?c ?a ?b) (reach ?c ?to) (unmark ?c ?a)))]],
}

local HIERARCHY = [[
  (:task deliver :parameters (?p - parcel ?to - place))
  (:task reach :parameters (?c - courier ?to - place))
  (:method carry :parameters (?p - parcel ?from ?to - place ?c - courier) :task (deliver ?p ?to)
    :ordered-subtasks (and (reach ?c ?from) (take ?c ?p ?from) (reach ?c ?to) (leave ?c ?p ?to)))
  %s
  (:method there :parameters (?c - courier ?to - place) :task (reach ?c ?to)
    :precondition (at ?c ?to) :ordered-subtasks ())
  (:action mark :parameters (?c - courier ?a - place) :effect (marked ?c ?a))
  (:action unmark :parameters (?c - courier ?a - place) :effect (not (marked ?c ?a)))]]

local DOMAIN = [[(define (domain errands)
  (:requirements :typing :hierarchy :method-preconditions :negative-preconditions :action-costs
    :conditional-effects :universal-preconditions)
  (:types courier parcel place)
  (:predicates (at ?c - courier ?a - place) (lies ?p - parcel ?a - place) (road ?a ?b - place)
    (holds ?c - courier ?p - parcel) (marked ?c - courier ?a - place) (shaken ?p - parcel)
    (rough ?a - place))
  %s %s
  (:action walk :parameters (?c - courier ?a ?b - place)
    :precondition (and (at ?c ?a) (road ?a ?b))
    :effect (and (not (at ?c ?a)) (at ?c ?b) %s
      (forall (?p - parcel) (when (and (holds ?c ?p) (rough ?b)) (shaken ?p)))))
  (:action take :parameters (?c - courier ?p - parcel ?a - place)
    :precondition (and (at ?c ?a) (lies ?p ?a) (forall (?q - parcel) (not (holds ?c ?q))))
    :effect (and (not (lies ?p ?a)) (holds ?c ?p)))
  (:action leave :parameters (?c - courier ?p - parcel ?a - place)
    :precondition (and (at ?c ?a) (holds ?c ?p))
    :effect (and (not (holds ?c ?p)) (lies ?p ?a))))]]

local PROBLEM = [[(define (problem errands) (:domain errands)
  (:objects c1 c2 - courier %s - parcel %s - place) %s (:init %s) (:goal (and %s)) %s)]]

local errands = {}

--- The texts of a domain and a problem. The fields of `shape` are `way` ("right", "left" or
--- "marked"; without one the problem is classical), `unordered`, `priced`, `places` and `parcels`.
function errands.texts(seed, shape)
  local function random(count)
    seed = (seed * 1103515245 + 12345) % (1 << 31)
    return (seed >> 8) % count + 1
  end
  local size = shape.places or 8
  local places, parcels, facts, tasks, goals = {}, {}, {}, {}, {}
  local function add(list, text, ...)
    list[#list + 1] = text:format(...)
  end
  local is_joined = {}
  local function join(a, b)
    if a ~= b and not is_joined[a * size + b] then
      is_joined[a * size + b] = true
      add(facts, "(road x%d x%d)", a, b)
      add(facts, shape.priced and "(= (toll x%d x%d) %s)" or "", a, b, (random(9) - 1) / 2)
    end
  end
  for i = 1, size do
    add(places, "x%d", i)
    join(i, i % size + 1)
    join(i % size + 1, i)
    join(i, random(size))
  end
  add(facts, "(at c1 x%d) (at c2 x%d) (rough x%d)", random(size), random(size), random(size))
  for i = 1, shape.parcels or 3 do
    local to = random(size)
    add(parcels, "p%d", i)
    add(facts, "(lies p%d x%d)", i, random(size))
    add(tasks, "(deliver p%d x%d)", i, to)
    add(goals, "(lies p%d x%d)", i, to)
  end
  add(goals, shape.parcels and "" or "(shaken p1)") -- so that the cheapest way may not do
  local network = ("(:htn %s (and %s))"):format(shape.unordered and ":subtasks" or
    ":ordered-subtasks", table.concat(tasks, " "))
  return DOMAIN:format(shape.priced and "(:functions (total-cost) (toll ?a ?b - place))" or "",
      shape.way and HIERARCHY:format(WAYS[shape.way]) or "",
      shape.priced and "(increase (total-cost) (toll ?a ?b))" or ""),
    PROBLEM:format(table.concat(parcels, " "), table.concat(places, " "),
      shape.way and network or "", table.concat(facts, " "), table.concat(goals, " "),
      shape.priced and "(:metric minimize (total-cost))" or "")
end

--- The same as a model that is ready for search.
function errands.model(seed, shape)
  return (systole.prepare(systole.parse(errands.texts(seed, shape))))
end

return errands
