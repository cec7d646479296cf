-- Measures what searching from Lua costs, on each problem of a suite file:
--   build/systole run tests/scale/lua_search.lua SUITE.tsv
-- It times breadth-first search over the space, and greedy search with a heuristic that does
-- nothing, in Lua and in C. Times are CPU times, and include starting the search.
local systole = require "systole"

local WORK = 1000000
local LEAST_SECONDS = 0.1 -- a shorter run is repeated

local suite = ...
local folder = suite:match "^.*/" or ""

local successors
local breadth_first = systole.search "breadth-first" {
  run = function(space)
    local queue, seen = { space:root() }, {}
    for _, node in ipairs(queue) do
      if node:is_goal() then
        return node
      end
      for child in node:successors() do
        successors = successors + 1
        if not seen[child.key] then
          seen[child.key] = true
          queue[#queue + 1] = child
        end
      end
    end
  end,
}
local in_lua = systole.search "in-lua" { heuristic = function() return 0 end }
local in_c = systole.search "in-c" { heuristic = "blind" }

--- The seconds of one run, and of all.
local function time(model, search)
  collectgarbage()
  local started, runs = os.clock(), 0
  repeat
    systole.plan(model, { search = search, work_limit = WORK, verify = false })
    runs = runs + 1
  until os.clock() - started >= LEAST_SECONDS
  local seconds = os.clock() - started
  return seconds / runs, seconds
end

local rates, ratios = {}, {}
for line in io.lines(suite) do
  local domain, problem = line:match "\t(.-)\t(.*)"
  local model = systole.prepare(systole.load(folder .. domain, folder .. problem))
  successors = 0
  local _, seconds = time(model, breadth_first)
  rates[#rates + 1] = successors / seconds
  ratios[#ratios + 1] = time(model, in_lua) / time(model, in_c)
end

local function report(what, format, values)
  table.sort(values)
  local text = ("%%s: median %s, least %s, most %s"):format(format, format, format)
  print(text:format(what, values[(#values + 1) // 2], values[1], values[#values]))
end
report("successors a second", "%.0f", rates)
report("time with a Lua heuristic over that with a C one", "%.2f", ratios)
