-- The members of a search node. Most come from the core; those here speak in the original names.
local core = require "systole.core"
local errors = require "systole.errors"

---@class systole.OpenTask
---@field name string
---@field args string[] an open variable shows as `?name`, and a second of that name as `?name#2`
---@field primitive boolean

---@class systole.SearchStep
---@field kind "decompose"|"apply"|"check"
---@field name? string of the task or action
---@field args? string[]
---@field method? string

---A state and the tasks that remain. One that a hook gets lasts until the hook returns.
---@class systole.SearchNode
---@field key string the same for nodes with the same state and tasks
---@field cost number of the actions so far
---@field length integer actions so far
---@field depth integer decompositions so far
---@field call? { name: string, args: string[] } the task or action that is next
---@field method? string the method under way; none in the initial network
---@field task? { name: string, args: string[] } what that method decomposes
---@field step? systole.SearchStep what led here
---@field lane string the strategy that made it
---@field is_goal fun(self: systole.SearchNode): boolean
---@field successors fun(self: systole.SearchNode): fun(): systole.SearchNode?
---@field tasks fun(self: systole.SearchNode): systole.OpenTask[]|{ ordering?: integer[][] }
---@field keep fun(self: systole.SearchNode): systole.SearchNode one that lasts
---@field holds fun(self: systole.SearchNode, predicate: string, ...: string|string[]): boolean
---@field facts fun(self: systole.SearchNode, predicate: string): string[][]
---@field state fun(self: systole.SearchNode): systole.Facts
---@field estimate fun(self: systole.SearchNode, heuristic: string): number
---@field is_dead_end fun(self: systole.SearchNode, test?: string): boolean
---@field plan fun(self: systole.SearchNode): systole.Plan
---@field blame fun(self: systole.SearchNode): string a line for each false condition of `call`

local DEAD_END_TESTS = { "lookahead", "landmarks", "reservations" }
local BASE = core.node_members()
local holds, facts, estimate = BASE._holds, BASE._facts, BASE._estimate

local heuristic_numbers = setmetatable({}, {
  __index = function(numbers, name)
    numbers[name] = require("systole.search").heuristic_number(name)
    return numbers[name]
  end,
})

---@param node systole.SearchNode
---@param name string
---@return number
function BASE.estimate(node, name)
  return estimate(node, heuristic_numbers[name or ""])
end

---@param node systole.SearchNode
---@param test? string all if left out
---@return boolean
function BASE.is_dead_end(node, test)
  for _, known in ipairs(DEAD_END_TESTS) do
    if test == known then
      return BASE._is_dead_end(node, test)
    end
  end
  if test ~= nil then
    require("systole.unknown").raise_choice("test", test, DEAD_END_TESTS)
  end
  node = node:keep()
  return BASE._is_dead_end(node, "landmarks") or BASE._is_dead_end(node, "reservations")
end

local function complain(members, name)
  local known = {}
  for member in pairs(members) do
    known[#known + 1] = not member:find "^_" and member or nil
  end
  require("systole.unknown").raise("field of a node", name, known)
end

---Adds the members that read the state.
---@param members table
---@param run systole.SearchRun
local function add_state(members, run)
  local lazy = setmetatable({}, {
    __index = function(lazy, key)
      if key == "original" then
        lazy[key] = run.model.original:copy()
      elseif key == "objects" then
        lazy[key] = require("systole.index").by_name(lazy.original.objects)
      else -- whether the node is one of the fixed orders
        local model = key and run.ordered or run.model
        lazy[key] = require("systole.search.predicates").homes(model, lazy.original)
      end
      return lazy[key]
    end,
  })

  local function home_of(node, predicate)
    return lazy[run.ordered and node._ordered or false][predicate == nil and "" or predicate]
  end

  ---The state of the original model, as far as it concerns a predicate that has no parts.
  local function original_state(node, home)
    if home.is_rigid then
      return lazy.original.facts
    end
    local state, why = node:plan()._data:state_after(run.model.original)
    return state or errors.raise("pass", "the actions so far fail in the original model: %s", why)
  end

  local function check_atom(predicate, home, args)
    args = type(args[1]) == "table" and args[1] or args
    if #args ~= home.arity then
      errors.raise("usage", "'%s' has arity %d", predicate, home.arity)
    end
    for _, name in ipairs(args) do
      if not lazy.objects[name] then
        errors.raise("usage", "the model has no object '%s'", name)
      end
    end
  end

  function members.holds(node, predicate, ...)
    local home, answer = home_of(node, predicate), nil
    local parts = home.parts
    for i = 1, parts and #parts or 0 do
      answer = holds(node, parts[i], ...)
      if answer then
        return true
      end
    end
    if answer == nil then
      check_atom(predicate, home, { ... })
    end
    return not parts and original_state(node, home):has(predicate, ...)
  end

  function members.facts(node, predicate)
    local home, list = home_of(node, predicate), {}
    for _, part in ipairs(home.parts or {}) do
      facts(node, part, list)
    end
    if not home.parts then
      for _, args in original_state(node, home):each(predicate) do
        list[#list + 1] = args
      end
    end
    return list
  end

  function members.state(node)
    local state = core.facts()
    for _, predicate in ipairs(lazy.original.predicates) do
      for _, args in ipairs(members.facts(node, predicate.name)) do
        state:add(predicate.name, args)
      end
    end
    return state
  end
end

---@param run systole.SearchRun
---@return table members of the nodes of that search
return function(run)
  local members = {}
  for name, member in pairs(BASE) do
    members[name] = member
  end
  members.blame = BASE._blame
  add_state(members, run)
  function members.plan(node)
    local data, cost = BASE._plan(node)
    local plan = run:wrap(data, cost, node._ordered)
    return node:is_goal() and run:finish(plan) or plan
  end
  return setmetatable(members, { __index = complain })
end
