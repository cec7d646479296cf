-- What a search in Lua gets as `ctx`.
local errors = require "systole.errors"
local searches = require "systole.search"

---A search may keep fields of its own here.
---@class systole.SearchContext
---@field model systole.Model the original one, whose names the nodes use
---@field options table<string, systole.OptionValue>
---@field package _counters table<string, number>
---@field package _seed integer
local Context = { __name = "systole.SearchContext" }
Context.__index = Context

---Adds to a counter, which `plan.stats`, `--stats` and `bench` report.
---@param name string
---@param amount? number 1 if left out
function Context:count(name, amount)
  local count = self._counters[name]
  if not count then
    searches.check_counter(name)
  end
  if amount ~= nil and not (math.type(amount) and math.abs(amount) < math.huge) then
    errors.raise("usage", "the amount to count must be a finite number, not %s", amount)
  end
  self._counters[name] = (count or 0) + (amount or 1)
end

---Like `math.random`, but it follows the search's seed, and leaves the program's numbers alone.
---@param low? integer with no `high`, it is that, and the range starts at 1
---@param high? integer
---@return number drawn from `low` to `high`, or without them from 0 up to but not including 1
function Context:random(low, high)
  if high == nil then
    low, high = low and 1, low
  end
  local size = math.type(low) and math.type(high) and math.tointeger(low)
    and math.tointeger(high - low + 1)
  if high ~= nil and not (size and size > 0) then
    errors.raise("usage", "ctx:random needs a range of whole numbers, not %s to %s", low, high)
  end
  self._seed = self._seed + 0x9e3779b97f4a7c15 -- SplitMix64
  local bits = (self._seed ~ self._seed >> 30) * 0xbf58476d1ce4e5b9
  bits = (bits ~ bits >> 27) * 0x94d049bb133111eb
  bits = (bits ~ bits >> 31) >> 11
  return size and bits % size + math.tointeger(low) or bits / (1 << 53)
end

---@param search systole.Search
---@param options table<string, systole.OptionValue>
---@param model systole.Model
---@param seed integer
---@return systole.SearchContext
---@return table<string, number> counters which it fills
return function(search, options, model, seed)
  local counters, own_options = {}, {}
  for _, counter in ipairs(search.counters) do
    counters[counter.name] = 0
  end
  for name, value in pairs(options) do
    own_options[name] = value
  end
  setmetatable(own_options, {
    __index = function(_, name)
      require("systole.unknown").raise("option", name, options)
    end,
  })
  local ctx = { model = model, options = own_options, _counters = counters, _seed = seed }
  return setmetatable(ctx, Context), counters
end
