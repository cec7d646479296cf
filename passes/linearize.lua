-- Orders partially ordered networks by what their tasks need and change: a task goes after those
-- that may achieve its needs, and before those that may destroy them. A short network becomes
-- several alternatives, best first. Tasks no longer interleave, so plans may be lost.
local systole = require "systole"

-- Only this many of the calls that are left compete for the next place, so the time is linear.
local WINDOW = 8

---@class (private) systole.PartialOrder
---@field calls systole.Call[]
---@field marks systole.Mark[]
---@field successors integer[][] by call
---@field waiting integer[] by call: its predecessors that have no place yet
---@field urge fun(first: integer, second: integer): integer how many reasons ask for this order

---@param network systole.Network
---@param ctx systole.Context
---@return systole.PartialOrder
local function read(network, ctx)
  local order = { calls = {}, marks = {}, successors = {}, waiting = {} }
  local calls, needs, urges = order.calls, {}, {}
  for i, step in ipairs(network.steps) do
    table.insert(step.kind == "call" and calls or order.marks, step)
    order.successors[i], order.waiting[i], urges[i] = {}, 0, {}
  end
  for _, pair in ipairs(network.ordering) do
    table.insert(order.successors[pair[1]], pair[2])
    order.waiting[pair[2]] = order.waiting[pair[2]] + 1
  end

  local function count_needs(of, affects, other)
    needs[of] = needs[of] or ctx:needs_of(calls[of])
    local count = 0
    for _, literal in ipairs(needs[of]) do
      count = count + (affects(ctx, network, calls[other], literal) and 1 or 0)
    end
    return count
  end

  local achieves, destroys = ctx.may_achieve, ctx.may_destroy
  function order.urge(first, second)
    urges[first][second] = urges[first][second]
      or count_needs(second, achieves, first) + count_needs(first, destroys, second)
    return urges[first][second]
  end
  return order
end

---The positions in `left` of the calls that may come next, best first. A call's regret counts the
---reasons for others to precede it. The written order breaks ties.
---@param order systole.PartialOrder
---@param left integer[] calls that have no place yet, in written order
---@return integer[]
local function candidates(order, left)
  local ready, regret = {}, {}
  for i, call in ipairs(left) do
    ready[#ready + 1] = order.waiting[call] == 0 and i or nil
  end
  for _, i in ipairs(ready[2] and ready or {}) do
    regret[i] = 0
    for j, other in ipairs(left) do
      local balance = j == i and 0 or order.urge(other, left[i]) - order.urge(left[i], other)
      regret[i] = regret[i] + math.max(balance, 0)
    end
  end
  table.sort(ready, function(a, b)
    return regret[a] < regret[b] or regret[a] == regret[b] and a < b
  end)
  return ready
end

---@param order systole.PartialOrder
---@param call integer
---@param change integer -1 when the call gets a place, and 1 when it loses it
local function release(order, call, change)
  for _, successor in ipairs(order.successors[call]) do
    order.waiting[successor] = order.waiting[successor] + change
  end
end

---Places the best call again and again, until the rest fit in the window.
---@param order systole.PartialOrder
---@return systole.Step[] placed
---@return integer[] left
local function place_greedily(order)
  local placed, left = {}, {}
  for call in ipairs(order.calls) do
    if #left == WINDOW then
      local best = table.remove(left, candidates(order, left)[1])
      release(order, best, -1)
      placed[#placed + 1] = order.calls[best]
    end
    left[#left + 1] = call
  end
  return placed, left
end

---@param order systole.PartialOrder
---@param limit integer
---@return systole.Step[][] bodies up to `limit` orders of the calls, each followed by the marks
local function linearizations(order, limit)
  local bodies, placed, left = {}, place_greedily(order)
  local function extend()
    if not left[1] then
      local body = table.move(placed, 1, #placed, 1, {})
      bodies[#bodies + 1] = table.move(order.marks, 1, #order.marks, #body + 1, body)
    end
    for _, i in ipairs(candidates(order, left)) do
      if #bodies < limit then
        local call = table.remove(left, i)
        release(order, call, -1)
        placed[#placed + 1] = order.calls[call]
        extend()
        placed[#placed] = nil
        release(order, call, 1)
        table.insert(left, i, call)
      end
    end
  end
  extend()
  return bodies
end

---Makes the network totally ordered, and returns its bodies, best first.
---@param network systole.Network|systole.Method
---@param ctx systole.Context
---@return systole.Step[][]
local function linearize(network, ctx)
  local order = read(network, ctx)
  local bodies = linearizations(order, #order.calls <= WINDOW and ctx.options.orders or 1)
  ctx.model.incomplete = ctx.model.incomplete or "linearize keeps only some orders of the tasks"
  network.ordering, network.steps = nil, bodies[1]
  ctx:count "networks"
  ctx:count("orders", #bodies)
  return bodies
end

---@param method systole.Method
---@param bodies systole.Step[][]
---@param ctx systole.Context
---@return systole.Method[]
local function alternatives(method, bodies, ctx)
  local methods = {}
  for i, steps in ipairs(bodies) do
    methods[i] = {
      name = i == 1 and method.name or ctx:fresh(method.name),
      task = method.task,
      parameters = method.parameters,
      precondition = method.precondition,
      steps = steps,
    }
  end
  return methods
end

return systole.pass "linearize" {
  description = "order partially ordered networks by what their tasks need and change",
  supports = { "conditional-costs", "undefined-costs" },
  options = {
    orders = { default = 6, min = 1, description = "how many orders of a short network to keep" },
  },

  method = function(method, ctx)
    return method.ordering and alternatives(method, linearize(method, ctx), ctx)
  end,

  -- The initial network's alternatives become the methods of a helper task, which has no mark.
  run = function(model, ctx)
    local network = model.network
    local bodies = network.ordering and linearize(network, ctx)
    if bodies and bodies[2] then
      local task = { name = ctx:fresh "initial-tasks", args = {} }
      local root = { name = ctx:fresh "initial-order", task = task }
      root.parameters, root.precondition = network.parameters, network.precondition
      table.insert(model.tasks, { name = task.name, parameters = {} })
      table.move(alternatives(root, bodies, ctx), 1, #bodies, #model.methods + 1, model.methods)
      model.network = { steps = { { kind = "call", name = task.name, args = {} } } }
    end
  end,
}
