-- The figures by which tables compare configurations, each declared once.

local number = require "systole.number"

local measures = {}

---@class systole.bench.Measure
---@field id string
---@field title string of its column
---@field long_title string
---@field of fun(score: systole.bench.Score): number?
---@field show fun(value: number): string
---@field least_is_best? boolean and it is taken over the problems that all solved
---@field applies? fun(summary: systole.bench.Summary): boolean if not to every experiment

local function decimals(count)
  return function(value)
    return number.format("%." .. count .. "f", value)
  end
end

-- At least three significant digits, and no exponent.
local function significant(value)
  local exponent = tonumber(("%.2e"):format(value):match "e(.*)") or 0
  return decimals(math.max(2 - exponent, 0))(value)
end

local function field(name)
  return function(score)
    return score[name]
  end
end

local function count(name)
  return function(score)
    return score.counts[name]
  end
end

local function contains(list, wanted)
  for _, item in ipairs(list) do
    if item == wanted then
      return true
    end
  end
  return false
end

local function seeks_optimality(summary)
  for i, configuration in ipairs(summary.configurations) do
    if summary.total.scores[i].counts.optimal > 0 then
      return true
    elseif summary.counters[1] and contains(configuration.arguments or {}, "--optimize") then
      return true -- without counters, the runs are too old to have recorded their proofs
    end
  end
  return false
end

local function counts_nodes(summary)
  return contains(summary.counters, "nodes")
end

---@type systole.bench.Measure[]
local ALL = {
  { id = "solved", title = "Solved", long_title = "Coverage",
    of = count "solved", show = decimals(0) },
  { id = "optimal", title = "Optimal", long_title = "Proven optimal",
    of = count "optimal", show = decimals(0), applies = seeks_optimality },
  { id = "agile", title = "Agile", long_title = "Agile score",
    of = field "agile", show = decimals(2) },
  { id = "quality", title = "Quality", long_title = "Quality score",
    of = field "quality", show = decimals(2) },
  { id = "length", title = "Length", long_title = "Mean plan length",
    of = field "length", show = decimals(1), least_is_best = true },
  { id = "seconds", title = "Seconds", long_title = "Seconds",
    of = field "seconds", show = significant, least_is_best = true },
  { id = "nodes", title = "Nodes", long_title = "Nodes",
    of = field "nodes", show = significant, least_is_best = true, applies = counts_nodes },
}

measures.SOLVED = ALL[1]

---Those that say something about an experiment.
---@param summary systole.bench.Summary
---@return systole.bench.Measure[]
function measures.of(summary)
  local list = {}
  for _, measure in ipairs(ALL) do
    list[#list + 1] = (not measure.applies or measure.applies(summary)) and measure or nil
  end
  return list
end

return measures
