-- Tests the claim that a heuristic never overestimates. It walks the start of the search space, and
-- holds each estimate against the cheapest way to a goal that it has seen. A part that it has not
-- seen could only make that way cheaper, so what it reports is sure.

local blame = require "systole.pass.blame"
local number = require "systole.number"
local solution = require "systole.check.solution"
local systole = require "systole"

---The nodes with one key.
---@class systole.check.Place
---@field node systole.SearchNode the first
---@field sources { place: systole.check.Place, cost: number, step: systole.SearchStep }[]
---@field to_go? number the cost of the cheapest known way to a goal
---@field onward? { place: systole.check.Place, step: systole.SearchStep } the start of that way

-- Breadth first, until `limit` successors have been made.
local function walk(space, limit)
  local root = { node = space:root(), sources = {} }
  local places, by_key = { root }, { [root.node.key] = root }
  for _, place in ipairs(places) do -- which grows meanwhile
    for child in place.node:successors() do
      local key = child.key
      if not by_key[key] then
        by_key[key] = { node = child, sources = {} }
        places[#places + 1] = by_key[key]
      end
      local cost = child.cost - place.node.cost
      table.insert(by_key[key].sources, { place = place, cost = cost, step = child.step })
      limit = limit - 1
      if limit <= 0 then
        return places
      end
    end
  end
  return places
end

local function find_ways(places)
  local changed = {}
  for _, place in ipairs(places) do
    if place.node:is_goal() then
      place.to_go, changed[#changed + 1] = 0, place
    end
  end
  for _, place in ipairs(changed) do -- which grows meanwhile
    for _, source in ipairs(place.sources) do
      local earlier, to_go = source.place, place.to_go + source.cost
      if to_go < (earlier.to_go or math.huge) then
        earlier.to_go, earlier.onward = to_go, { place = place, step = source.step }
        changed[#changed + 1] = earlier
      end
    end
  end
end

-- A hook is asked only where a compound task comes next, and may rely on that.
local function is_rated(definition, node)
  if definition.run or type(definition.heuristic) == "string" then
    return true
  end
  local call = node.call
  for _, task in ipairs(call and node:tasks() or {}) do
    if task.name == call.name then
      return not task.primitive
    end
  end
  return false
end

local function listed(calls, otherwise)
  local texts = {}
  for i, call in ipairs(calls) do
    texts[i] = ("(%s)"):format(table.concat({ call.name, table.unpack(call.args) }, " "))
  end
  return texts[1] and table.concat(texts, " ") or otherwise
end

local function describe(place, estimate)
  local rest, onward = {}, place.onward
  while onward do
    rest[#rest + 1] = onward.step.kind == "apply" and onward.step or nil
    onward = onward.place.onward
  end
  return ("The heuristic gives %s where the rest can cost %s.\n"
    .. "Actions so far: %s\nRemaining tasks: %s\nA way to finish: %s"):format(
    number.rounded(estimate), number.rounded(place.to_go),
    listed(place.node:plan():actions(), "none"), listed(place.node:tasks(), "none"),
    listed(rest, "no action"))
end

---@param model systole.Model
---@param choice systole.SearchChoice whose heuristic claims to be admissible
---@param options systole.PlanOptions with that search
---@param limit integer how many successors to make
---@return string? overestimate the first that it finds, in words
---@return integer tested estimates
return function(model, choice, options, limit)
  local space, definition = systole.space(model, options), choice.definition
  local places = walk(space, limit)
  find_ways(places)
  local function estimate(node)
    local value = space:estimate(node)
    if type(value) ~= "number" or value ~= value then
      error("the heuristic must return a number", 0)
    end
    return value
  end
  local subject = ("search '%s' failed"):format(choice.name)
  local code = type(definition.heuristic) == "function" and definition.heuristic or estimate
  local tested = 0
  for _, place in ipairs(places) do
    if place.to_go and is_rated(definition, place.node) then
      local value = blame.protect(subject, code, estimate, place.node)
      tested = tested + 1
      if solution.is_dearer(value, place.to_go) then
        return describe(place, value), tested
      end
    end
  end
  return nil, tested
end
