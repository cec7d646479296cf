-- Small models with undefined and conditional costs.
local systole = require "systole"

local tolls = {}

local DOMAIN = [[(define (domain tolls) (:types town crate)
  (:predicates (in ?t - town) (tired) (carried ?c - crate))
  (:functions (total-cost) (toll ?a ?b - town) (fine ?t - town) (weight ?c - crate))
  (:task travel :parameters (?b - town))
  (:method direct :parameters (?a ?b - town) :task (travel ?b) :ordered-subtasks (ride ?a ?b))
  (:method detour :parameters (?a ?via ?b - town) :task (travel ?b)
    :ordered-subtasks (and (ride ?a ?via) (ride ?via ?b)))
  (:action pack :parameters (?c - crate) :effect (carried ?c))
  (:action ride :parameters (?a ?b - town) :precondition (in ?a)
    :effect (and (not (in ?a)) (in ?b) (tired) %s)))]]

local PROBLEM = [[(define (problem trip) (:domain tolls) (:objects a b c - town x y z - crate)
  (:htn :ordered-subtasks (and (pack x) (pack y) (travel c))) (:init (in a) %s))]]

--- The traveller packs x and y, and rides from a to c, directly or by one other town.
function tolls.model(cost, values)
  return systole.parse(DOMAIN:format(cost), PROBLEM:format(values or ""))
end

--- Only the way by b has a toll, of 7.
function tolls.undefined()
  return tolls.model("(increase (total-cost) (toll ?a ?b))", "(= (toll a b) 3) (= (toll b c) 4)")
end

--- A ride costs 1 and the weight of what is carried, of which z has none. A second ride also costs
--- the fine of the town that it leaves, which only b has.
function tolls.conditional()
  return tolls.model([[(increase (total-cost) 1)
    (when (tired) (increase (total-cost) (fine ?a)))
    (forall (?c - crate) (when (carried ?c) (increase (total-cost) (weight ?c))))]],
    "(= (fine b) 1000) (= (weight x) 10) (= (weight y) 100)")
end

--- The cost of each plan that search finds, by the towns on its way.
function tolls.found(model)
  local costs = {}
  for plan in systole.plans(model) do
    local towns = "a"
    for _, action in ipairs(plan:actions()) do
      towns = towns .. (action.name == "ride" and action.args[2] or "")
    end
    costs[towns] = plan.cost
  end
  return costs
end

--- The text of the plan that takes this way, such as "abc".
function tolls.plan(towns)
  local lines, ids = { "==>", "0 pack x", "1 pack y" }, ""
  for i = 2, #towns do
    table.insert(lines, ("%d ride %s %s"):format(i, towns:sub(i - 1, i - 1), towns:sub(i, i)))
    ids = ids .. " " .. i
  end
  table.insert(lines, "root 0 1 9")
  table.insert(lines, "9 travel c -> " .. (#towns == 2 and "direct" or "detour") .. ids)
  return table.concat(lines, "\n") .. "\n<==\n"
end

--- The same as `found`, by the verifier alone.
function tolls.verified(model)
  local costs = {}
  for _, towns in ipairs { "ac", "aac", "abc", "acc" } do
    local plan = systole.read_plan(tolls.plan(towns))
    costs[towns] = systole.verify(model, plan) and plan.cost or nil
  end
  return costs
end

return tolls
