-- Makes a totally ordered draft partially ordered. Tasks that are merely unordered seldom depend on
-- each other, so most drafts also get two that must interleave.

local ordering = require "systole.check.ordering"

local EXCHANGE_CHANCE = 60 -- per cent, as are the next two
local LOOSEN_CHANCE = 45 -- of each network
local KEEP_CHANCE = 30 -- of each pair of steps in a loosened network

-- What two unordered tasks do with the signals 1 and 2, step by step. A negative number is the
-- signal's absence. A step that gives nothing may become a method's precondition.
local EXCHANGES = {
  { -- a question and its answer
    { { gives = 1 }, { needs = 2 } },
    { { needs = 1, gives = 2 } },
  },
  { -- a window
    { { gives = 1 }, { gives = -1 } },
    { { needs = 1 } },
  },
  { -- before and after
    { { needs = -1 }, { needs = 1 } },
    { { gives = 1 } },
  },
  { -- a threat, which only takes plans away
    { { gives = 1 }, { needs = 1 } },
    { { gives = -1 } },
  },
  { -- each waits for the other
    { { gives = 1 }, { needs = 2 } },
    { { gives = 2 }, { needs = 1 } },
  },
}

---Two tasks that signal to each other.
---@class systole.check.Exchange
---@field drafter systole.check.Drafter
---@field signals { name: string, parameters: systole.Parameter[], positive: boolean }[]
local Exchange = {}
Exchange.__index = Exchange

-- A new predicate. If it starts true, its absence is the signal.
function Exchange:signal(number)
  local drafter = self.drafter
  if not self.signals[number] then
    local name, positive = "p" .. #drafter.model.predicates + 1, drafter.random:chance(75)
    local parameters = drafter:parameters { 0, 0, 1 }
    table.insert(drafter.model.predicates, { name = name, parameters = parameters })
    if not positive then
      drafter:add_facts({ name }, parameters, 100)
    end
    self.signals[number] = { name = name, parameters = parameters, positive = positive }
  end
  return self.signals[number]
end

-- The literals, none or one, for a signed number. Their variables join `parameters`.
function Exchange:literals(number, parameters)
  if not number then
    return {}
  end
  local signal, args = self:signal(math.abs(number)), {}
  for i, parameter in ipairs(signal.parameters) do
    args[i] = "?s" .. #parameters + 1
    table.insert(parameters, { name = args[i], type = parameter.type })
  end
  local positive = signal.positive == (number > 0)
  return { { kind = "atom", positive = positive, predicate = signal.name, args = args } }
end

function Exchange:new_task(precondition, parameters)
  local model = self.drafter.model
  local task = { name = "task" .. #model.tasks + 1, parameters = {} }
  local method = { name = "m" .. #model.methods + 1, task = { name = task.name, args = {} } }
  method.parameters, method.precondition, method.steps = parameters, precondition, {}
  table.insert(model.tasks, task)
  table.insert(model.methods, method)
  return task, method
end

-- A new action that takes the step, or a task with an empty method.
function Exchange:callee(step)
  local model, parameters = self.drafter.model, {}
  local precondition = self:literals(step.needs, parameters)
  if not step.gives and self.drafter.random:chance(30) then
    return (self:new_task(precondition, parameters))
  end
  local action = { name = "a" .. #model.actions + 1, parameters = parameters, cost = {} }
  action.precondition, action.effects = precondition, self:literals(step.gives, parameters)
  for _, effect in ipairs(action.effects) do
    effect.kind, effect.variables, effect.condition = nil, {}, {}
  end
  table.insert(model.actions, action)
  return action
end

-- Each argument is a new variable, so that the call is possible.
local function call_of(callee, network)
  local args = {}
  for i, parameter in ipairs(callee.parameters) do
    args[i] = "?s" .. #network.parameters + 1
    table.insert(network.parameters, { name = args[i], type = parameter.type })
  end
  return { kind = "call", name = callee.name, args = args }
end

-- Spreads the steps over each method of a task, except those that go on with the same task.
function Exchange:play(role, task)
  local random, callees = self.drafter.random, {}
  for _, method in ipairs { table.unpack(self.drafter.model.methods) } do
    local takes_part, position = method.task.name == task, 0
    for _, step in ipairs(method.steps) do
      takes_part = takes_part and step.name ~= task
    end
    for i, step in ipairs(takes_part and role or {}) do
      if i == 1 and not step.gives and random:chance(50) then
        table.insert(method.precondition, self:literals(step.needs, method.parameters)[1])
      else
        callees[i] = callees[i] or self:callee(step)
        position = random:between(position + 1, #method.steps + 1)
        table.insert(method.steps, position, call_of(callees[i], method))
      end
    end
  end
end

-- Puts a partner beside a call of a task, or of a new one. Returns the network, and where they are.
local function add_exchange(drafter)
  local random, model = drafter.random, drafter.model
  local self = setmetatable({ drafter = drafter, signals = {} }, Exchange)
  local network = random:chance(30) and model.methods[1] or model.network
  local position = random:between(1, math.max(#network.steps, 1))
  local host = network.steps[position]
  if not (host and host.name:find "^task") or network.task and host.name == network.task.name then
    host = call_of(self:new_task({}, {}), network)
    table.insert(network.steps, position, host)
  end
  local roles, swap = random:pick(EXCHANGES), random:between(0, 1)
  local partner = call_of(self:new_task({}, {}), network)
  table.insert(network.steps, position + random:between(0, 1), partner)
  self:play(roles[1 + swap], host.name)
  self:play(roles[2 - swap], partner.name)
  return network, position
end

---@param drafter systole.check.Drafter whose model is complete
return function(drafter)
  local random, model = drafter.random, drafter.model
  local meeting, position
  if random:chance(EXCHANGE_CHANCE) or not model.network.steps[2] then
    meeting, position = add_exchange(drafter)
  else
    meeting, position = model.network, random:between(1, #model.network.steps - 1)
  end
  for _, network in ipairs { model.network, table.unpack(model.methods) } do
    local keep = random:chance(LOOSEN_CHANCE) and KEEP_CHANCE or 100
    network.ordering = ordering.of(#network.steps, function(earlier, later)
      return not (network == meeting and earlier == position and later == position + 1)
        and random:chance(keep)
    end)
  end
end
