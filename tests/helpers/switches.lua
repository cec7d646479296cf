-- Random models whose conditional effects read what they change. A model runs its one action a few
-- times, and then tells the state in its plan.
local new_random = require "systole.check.random"
local systole = require "systole"

local ATOMS = { "(on)", "(p a)", "(p b)", "(r a a)", "(r a b)", "(r b a)", "(r b b)" }

return function(seed)
  local random = new_random(seed)
  local function literal(terms)
    local atom = random:pick { "(on)", "(p %s)", "(p %s)", "(r %s %s)", "(r %s %s)" }
    atom = atom:format(random:pick(terms), random:pick(terms))
    return random:chance(60) and atom or "(not " .. atom .. ")"
  end
  local function effect()
    local is_quantified = random:chance(50)
    local terms = is_quantified and { "?x", "?y", "?y", "?z" } or { "?x", "?x", "a" }
    local condition = random:pick {
      "(and)",
      literal(terms),
      literal(terms),
      ("(%s %s %s)"):format(random:pick { "and", "or" }, literal(terms), literal(terms)),
      ("(exists (?e) (and (r ?e ?x) %s))"):format(literal { "?e", "?x" }),
    }
    local text = ("(when %s (and %s %s))"):format(condition, literal(terms), literal(terms))
    return is_quantified and "(forall (?y ?z) " .. text .. ")" or text
  end
  local reports, calls, facts = {}, { "(go a) (go b) (go a)" }, {}
  for i, atom in ipairs(ATOMS) do
    reports[i] = ([[(:task tell#) (:action true# :precondition @)
      (:method yes# :task (tell#) :subtasks (true#))
      (:method no# :task (tell#) :precondition (not @))]]):gsub("[#@]", { ["#"] = i, ["@"] = atom })
    calls[i + 1], facts[#facts + 1] = ("(tell%d)"):format(i), random:chance(50) and atom or nil
  end
  return systole.parse(
    ([[(define (domain d) (:constants a b) (:predicates (on) (p ?x) (r ?x ?y))
      (:action go :parameters (?x) :effect (and %s)) %s)]]):format(
      table.concat(random:list({ 1, 2, 3 }, effect), " "),
      table.concat(reports, " ")
    ),
    ("(define (problem p) (:domain d) (:htn :ordered-subtasks (and %s)) (:init %s))"):format(
      table.concat(calls, " "),
      table.concat(facts, " ")
    )
  )
end
