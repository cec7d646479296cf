-- What `systole.explain` says of random models is held against exhaustive search.
local reference = require "tests.helpers.reference"
local solver = require "systole.check.reference"
local systole = require "systole"

local COUNT = 150
local EFFORT, MOST_STATES = 5000, 4

local WORDS = {}
for word in ("not and or forall exists sortof either = - object"):gmatch "%S+" do
  WORDS[word] = true
end

local function words_of(text)
  local words = {}
  for word in text:gmatch "[^%s()]+" do
    words[#words + 1] = word
  end
  return words
end

local function declarations_of(fields)
  local declared = {}
  for _, kind in ipairs {
    "types", "objects", "predicates", "functions", "tasks", "actions", "methods",
  } do
    for _, item in ipairs(fields[kind]) do
      declared[item.name] = item
    end
  end
  return declared
end

--- The first states that plain search meets, each as a store of facts.
local function states_of(model, fields)
  local states, seen, events = {}, {}, 0
  local function observe(node)
    events = events + 1
    local facts, keys = systole.facts(), {}
    for _, predicate in ipairs(events <= 300 and fields.predicates or {}) do
      for _, args in ipairs(node:facts(predicate.name)) do
        facts:add(predicate.name, args)
        keys[#keys + 1] = predicate.name .. " " .. table.concat(args, " ")
      end
    end
    table.sort(keys)
    local key = table.concat(keys, ",")
    states[#states + 1], seen[key] = events <= 300 and not seen[key] and facts or nil, true
  end
  systole.plan(systole.prepare(model, { passes = "dejavu" }), {
    search = "tfd{domain_filtering=false,fixed_orders=false}",
    hooks = { observe = observe },
    progress = function()
      return events < 300
    end,
  })
  return states
end

--- Whether the reference solver finds a plan once some fields are replaced; nil if it cannot tell.
local function solves(fields, changes)
  for name, value in pairs(fields) do
    changes[name] = changes[name] or value
  end
  changes.classical = nil
  return solver.solve(systole.model(changes):fields(), EFFORT)
end

--- A network that has the variables among `args` for parameters, with their types in `owner`.
local function network_over(args, owner)
  local types, network = {}, { parameters = {} }
  systole.node.walk(owner, function(node)
    for _, variable in ipairs(node.parameters or node.variables or {}) do
      types[variable.name] = variable.type
    end
  end)
  for _, term in ipairs(args) do
    local parameter = types[term] and { name = term, type = types[term] }
    network.parameters[#network.parameters + 1] = parameter
    types[term] = nil
  end
  return network
end

--- The network that is solvable from a state if a line's claim is false there.
local function counterexample(line, owner, declared)
  local text = line:match "needs (%b()), which is unreachable"
    or line:match "needs (%b()), which is false.*, and nothing"
    or line:match "needs (%b()), which cannot be done"
  local args = words_of(text or "")
  local positive = args[1] ~= "not" or not table.remove(args, 1)
  local name = table.remove(args, 1)
  if not declared[name] then
    return nil
  end
  local network = network_over(args, owner)
  if line:find "cannot be done" then
    network.steps = { { kind = "call", name = name, args = args } }
  else
    network.precondition = { { kind = "atom", positive = positive, predicate = name, args = args } }
  end
  return network
end

local function check_claims(model, fields, text, tally)
  local declared, states = declarations_of(fields), states_of(model, fields)
  local owners = { [0] = text:find "^The goal" and fields.goal or fields.network }
  for margin, line in text:gmatch "\n( *)([^\n]*)" do
    local name = line:match "^method (%S+)" or line:match "^action (%S+)"
    owners[#margin] = declared[name] or owners[#margin - 2]
    local network = counterexample(line, owners[#margin], declared)
    for i, facts in ipairs(network and states or {}) do
      if network.precondition or i <= MOST_STATES then
        assert.is_not_true(solves(fields, { facts = facts, network = network, goal = {} }), line)
        tally.claims = tally.claims + 1
      end
    end
  end
end

local function check_frontier(fields, headline, tally)
  local count = tonumber(headline:match "in no way that allows task (%d+)")
  for tasks, is_solvable in pairs(count and { [count - 1] = true, [count] = false } or {}) do
    local network = { parameters = fields.network.parameters }
    network.precondition = fields.network.precondition
    network.steps = table.move(fields.network.steps, 1, tasks, 1, {})
    if not fields.network.ordering then
      assert.are_not.equal(not is_solvable, solves(fields, { network = network, goal = {} }))
      tally.frontiers = tally.frontiers + 1
    end
  end
end

local function check_names(fields, text)
  local declared = declarations_of(fields)
  for formula in text:gsub("%(%d+ of %d+ ways shown%)", ""):gmatch "%b()" do
    for _, word in ipairs(words_of(formula)) do
      assert(declared[word] or WORDS[word] or word:find "^%?" or word == "...", word)
    end
  end
  for name in text:gmatch "\n *method (%S+)" do
    assert(declared[name], name)
  end
end

local REASONS = {
  "which is false", "which is unreachable", "which stays false", "no values satisfy", "in a circle",
  "has no method", "no object is", "is not of type", "is only for", "the problem gives none",
}

local function has_reason(text)
  for _, reason in ipairs(REASONS) do
    if text:find(reason, 1, true) then
      return true
    end
  end
  return false
end

local function generate(seed, order)
  if order ~= "classical" then
    return reference.generate(seed, order)
  end
  local fields = reference.generate(seed):fields()
  fields.classical, fields.tasks, fields.methods, fields.network = true, {}, {}, {}
  for _, action in ipairs(fields.actions) do
    local effect = action.effects[1]
    if effect and not table.concat(effect.args):find "?" then
      local literal = { kind = "atom", predicate = effect.predicate, args = effect.args }
      literal.positive = effect.positive
      table.insert(fields.goal, literal)
    end
  end
  return systole.model(fields)
end

describe("the explanation of a random model", function()
  for _, order in ipairs { "total", "partial", "classical" } do
    it("is true, and has a reason if there is no plan: " .. order, function()
      local tally = { unsolvable = 0, claims = 0, frontiers = 0 }
      for seed = 1, COUNT do
        local model = generate(seed, order)
        local fields, text = model:fields(), systole.explain(model)
        local ok, fault = pcall(function()
          local solvable, headline = solver.solve(fields, EFFORT), text:match "[^\n]*"
          if solvable then
            assert.is_nil(text:find "cannot" or text:find "unreachable" or text:find "in no way")
          elseif solvable == false then
            tally.unsolvable = tally.unsolvable + 1
            assert(headline:find "%b()" or headline:find "goal" or headline:find "initial network")
            assert(has_reason(text), "no reason")
          end
          check_names(fields, text)
          check_frontier(fields, headline, tally)
          if headline:find ":$" then
            check_claims(model, fields, text, tally)
          end
        end)
        assert(ok, ("seed %d: %s\n%s"):format(seed, tostring(fault), text))
      end
      assert.is_true(tally.unsolvable > COUNT / 10 and tally.claims > COUNT / 10)
    end)
  end
end)
