-- What `systole plan` shows of a search on standard error: a trace, progress and statistics.
local core = require "systole.core"
local layout = require "systole.writers.layout"
local number = require "systole.number"

local watch = {}

local FIRST_UPDATE, UPDATE_INTERVAL = 0.3, 0.1 -- seconds
local CLEAR_LINE = "\r\27[K"

---An `observe` hook that writes a line for each event.
---@param node systole.SearchNode
---@param event string
function watch.trace(node, event)
  local call = event == "decompose" and node.task or node.call
  local what = call and layout.atom(call.name, call.args)
    or node.method and "a check of " .. node.method
    or "the goal"
  local method = event == "decompose" and node.method and " -> " .. node.method or ""
  local line = ("%6d %6d  %-9s %s%s  [%s]\n"):format(node.depth, node.length, event, what, method,
    node.lane)
  local ok, why, code = io.stderr:write(line)
  if not ok then
    require("systole.output").fail("the trace", why, code)
  end
end

---The same for a classical problem, whose only tasks are those that passes have made up.
---@param node systole.SearchNode
---@param event string
function watch.trace_actions(node, event)
  local is_action = event == "apply" or event == "fail" and node.call and node:tasks()[1].primitive
  if is_action then
    watch.trace(node, event)
  end
end

---One line of a terminal that is rewritten as search goes on.
---@class (private) systole.ProgressLine
---@field best? number the cost of the best plan so far
---@field due number
local Line = {}
Line.__index = Line

---@return systole.ProgressLine
function watch.progress_line()
  return setmetatable({ due = FIRST_UPDATE }, Line)
end

---@param cost number
---@param stats table<string, number>
---@return string
local function cost_and_bound(cost, stats)
  local bound = math.min(stats.bound or 0, cost)
  return "cost " .. number.rounded(cost)
    .. (bound > 0 and ", lower bound " .. number.rounded(bound) or "")
end

---@param stats table<string, number>
function Line:update(stats)
  if stats.seconds >= self.due then
    self.due = stats.seconds + UPDATE_INTERVAL
    local state = self.best and "best " .. cost_and_bound(self.best, stats)
      or ("furthest %d actions"):format(stats.longest_prefix)
    io.stderr:write(("%ssearching: %.1f s, %d nodes, %d MB, %s"):format(CLEAR_LINE, stats.seconds,
      stats.nodes, core.memory_in_use() >> 20, state))
  end
end

---Leaves a line about a plan above the one that is rewritten.
---@param plan systole.Plan
function Line:announce(plan)
  local stats = assert(plan.stats)
  self:clear()
  io.stderr:write(("%.1f s: %s\n"):format(stats.seconds, cost_and_bound(plan.cost, stats)))
end

function Line:clear()
  if self.due > FIRST_UPDATE then
    io.stderr:write(CLEAR_LINE)
  end
end
Line.__close = Line.clear

---@class (private) systole.Timeline
---@field started number
---@field loaded number
---@field report systole.Report

---@param timeline systole.Timeline
---@param stats table<string, number>
---@param plan? systole.Plan
function watch.print_stats(timeline, stats, plan)
  local lines = { (tostring(timeline.report):gsub("\n$", "")) }
  local function add(name, format, value)
    lines[#lines + 1] = ("%-18s " .. format):format(name, value)
  end
  local is_shown, own = { seconds = true, bound = true }, {}
  for _, counter in ipairs(core.search_counters()) do
    add(counter.name, "%d", stats[counter.name] or 0)
    is_shown[counter.name] = true
  end
  for name in pairs(stats) do
    own[#own + 1] = not is_shown[name] and name or nil
  end
  table.sort(own)
  for _, name in ipairs(own) do
    add(name, "%s", stats[name])
  end
  if plan then
    add("plan_length", "%d", #plan)
    add("plan_cost", "%s", number.rounded(plan.cost))
  end
  if stats.bound then
    add("lower_bound", "%s", number.rounded(stats.bound))
  end
  add("load_time", "%.4f s", timeline.loaded - timeline.started)
  add("search_time", "%.4f s", stats.seconds)
  add("total_time", "%.4f s", core.clock() - timeline.started)
  add("peak_memory", "%.1f MB", core.peak_memory() / (1 << 20))
  io.stderr:write(table.concat(lines, "\n"), "\n")
end

return watch
