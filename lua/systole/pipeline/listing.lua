-- Shows a model as it is in the IR, with its checks, guards and marks, and shows reports.
local layout = require "systole.writers.layout"
local nodes = require "systole.writers.nodes"
local number = require "systole.number"

local listing = {}

---@class systole.ListingEntry
---@field key string stays the same when a pass edits the declaration
---@field text string

---All but the facts, a declaration an entry.
---@param model systole.Model
---@return systole.ListingEntry[]
function listing.entries(model)
  local entries = {}
  local function add(key, text)
    entries[#entries + 1] = { key = key, text = text }
  end
  local function add_each(field, show)
    for _, node in ipairs(model[field]) do
      add(field .. " " .. node.name, show(node))
    end
  end
  for _, flag in ipairs { "domain_name", "problem_name", "classical", "has_costs", "incomplete" } do
    if model[flag] then
      add(flag, ("; %s: %s"):format(flag, model[flag]))
    end
  end
  add_each("types", function(declared)
    return ("(:types %s)"):format(declared)
  end)
  add_each("objects", function(object)
    local remark = object.original and " ; shown as " .. object.original or ""
    return ("(:%s %s)%s"):format(object.constant and "constants" or "objects", object, remark)
  end)
  for _, field in ipairs { "predicates", "functions" } do
    add_each(field, function(signature)
      return ("(:%s %s)%s"):format(field, signature, signature.partial and " ; partial" or "")
    end)
  end
  for _, field in ipairs { "tasks", "methods", "actions" } do
    add_each(field, tostring)
  end
  add("network", tostring(model.network))
  if model.goal[1] then
    add("goal", ("(:goal %s)"):format(nodes.condition_block(model.goal, "")))
  end
  for _, value in ipairs(model.values) do
    add("values " .. layout.atom(value.name, value.args), ("(:init %s)"):format(nodes.value(value)))
  end
  return entries
end

---@param predicate string
---@param args string[]
---@return string
function listing.fact(predicate, args)
  return ("(:init %s)"):format(layout.atom(predicate, args))
end

---@param model systole.Model
---@return string
function listing.text(model)
  model = model:copy()
  local lines = {}
  for i, entry in ipairs(listing.entries(model)) do
    lines[i] = entry.text
  end
  for predicate, args in model.facts:each() do
    lines[#lines + 1] = listing.fact(predicate, args)
  end
  return table.concat(lines, "\n")
end

---A line for each run of a pass, with its time and those of its counters that are not zero.
---@param report systole.Report
---@return string
function listing.report(report)
  local lines, width = {}, 0
  for _, entry in ipairs(report) do
    width = math.max(width, #entry.name)
  end
  for i, entry in ipairs(report) do
    local counters = {}
    for name, value in pairs(entry.counters) do
      counters[#counters + 1] = value ~= 0 and number.format("%s %s", name, value) or nil
    end
    table.sort(counters)
    local name = entry.name .. (" "):rep(width - #entry.name)
    local time = number.format("%s %9.2f ms", name, entry.seconds * 1000)
    lines[i] = counters[1] and time .. "  " .. table.concat(counters, ", ") or time
  end
  return table.concat(lines, "\n")
end

return listing
