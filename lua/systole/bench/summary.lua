-- The figures of an experiment, from its results alone.

local files = require "systole.bench.files"
local results_file = require "systole.bench.results"

local added, sorted_keys = results_file.added, files.sorted_keys

local SHORTEST_TIME = 1e-6 -- seconds, as a geometric mean cannot take a zero

---What one configuration achieved on some problems.
---@class systole.bench.Score
---@field counts table<systole.bench.Outcome|"missing"|"optimal"|"misordered", integer>
---@field agile number
---@field quality number for each problem solved, the shortest known plan's length over this one's
---@field length? number the mean, over the problems that every configuration solved
---@field seconds? number the geometric mean over those problems
---@field nodes? number likewise, if each of those runs has that counter

---@class systole.bench.Row
---@field domain string
---@field name string
---@field runs table<integer, systole.bench.Run> by configuration

---@class systole.bench.Group
---@field name string
---@field problems systole.bench.Row[]
---@field scores systole.bench.Score[] by configuration
---@field common integer how many of the problems every configuration solved

---@class systole.bench.Summary
---@field configurations systole.bench.Contestant[] those that have runs
---@field domains systole.bench.Group[]
---@field total systole.bench.Group
---@field time_limits number[] ascending
---@field counters string[] the names of all that some run has: those of search, then those of passes

---The IPC's agile score: 1 up to a second, then falling with the logarithm to 0 at the limit.
---@param run systole.bench.Run
---@return number
local function agile_score(run)
  return run.seconds <= 1 and 1 or math.max(0, 1 - math.log(run.seconds) / math.log(run.time_limit))
end

local function length_of(run)
  return run.length
end

local function log_seconds(run)
  return math.log(math.max(run.seconds, SHORTEST_TIME))
end

local function log_nodes(run)
  local nodes = (added(run, "counters") or {}).nodes
  return nodes and math.log(math.max(nodes, 1))
end

-- There is none if a run lacks the value, as means over different problems do not compare.
local function mean(rows, configuration, value_of)
  local sum = 0.0
  for _, row in ipairs(rows) do
    local value = value_of(row.runs[configuration])
    if not value then
      return nil
    end
    sum = sum + value
  end
  return rows[1] and sum / #rows
end

-- Returns whether every configuration solved it.
local function add_problem(group, row)
  local shortest, solvers = math.huge, 0
  for _, run in pairs(row.runs) do
    if run.outcome == "solved" then
      shortest, solvers = math.min(shortest, run.length), solvers + 1
    end
  end
  for i, score in ipairs(group.scores) do
    local run = row.runs[i]
    local outcome = run and run.outcome or "missing"
    score.counts[outcome] = score.counts[outcome] + 1
    if outcome == "solved" then
      score.agile = score.agile + agile_score(run)
      score.quality = score.quality + (run.length == shortest and 1 or shortest / run.length)
      for _, mark in ipairs { "optimal", "misordered" } do
        score.counts[mark] = score.counts[mark] + (added(run, mark) and 1 or 0)
      end
    end
  end
  return solvers == #group.scores
end

local function group_of(name, problems, width)
  local group = { name = name, problems = problems, scores = {} }
  for i = 1, width do
    local counts = { missing = 0, optimal = 0, misordered = 0 }
    for _, outcome in ipairs(results_file.OUTCOMES) do
      counts[outcome] = 0
    end
    group.scores[i] = { counts = counts, agile = 0, quality = 0 }
  end
  local common = {}
  for _, row in ipairs(problems) do
    common[#common + 1] = add_problem(group, row) and row or nil
  end
  group.common = #common
  for i, score in ipairs(group.scores) do
    local seconds, nodes = mean(common, i, log_seconds), mean(common, i, log_nodes)
    score.length = mean(common, i, length_of)
    score.seconds, score.nodes = seconds and math.exp(seconds), nodes and math.exp(nodes)
  end
  return group
end

local function counter_names(runs)
  local of_pass = {}
  for _, run in ipairs(runs) do
    for name in pairs(added(run, "counters") or {}) do
      of_pass[name] = of_pass[name] or name ~= "search.seconds" and name:find(".", 1, true) ~= nil
    end
  end
  return sorted_keys(of_pass, function(a, b)
    return of_pass[a] == of_pass[b] and a < b or of_pass[b] and not of_pass[a]
  end)
end

---@param results systole.bench.Results
---@return systole.bench.Summary
return function(results)
  local columns, limits, configurations = {}, {}, {}
  for _, run in ipairs(results.runs) do
    columns[run.configuration], limits[run.time_limit] = 0, true
  end
  for _, configuration in ipairs(results.configurations) do
    if columns[configuration.name] then
      table.insert(configurations, configuration)
      columns[configuration.name] = #configurations
    end
  end

  local rows = {}
  for _, run in ipairs(results.runs) do
    local in_domain = rows[run.domain] or {}
    local row = in_domain[run.problem] or { domain = run.domain, name = run.problem, runs = {} }
    rows[run.domain], in_domain[run.problem] = in_domain, row
    row.runs[columns[run.configuration]] = run
  end
  local domains, everything = {}, {}
  for i, domain in ipairs(sorted_keys(rows, files.precedes)) do
    local problems = {}
    for j, name in ipairs(sorted_keys(rows[domain], files.precedes)) do
      problems[j], everything[#everything + 1] = rows[domain][name], rows[domain][name]
    end
    domains[i] = group_of(domain, problems, #configurations)
  end
  return {
    configurations = configurations,
    domains = domains,
    total = group_of("Total", everything, #configurations),
    time_limits = sorted_keys(limits),
    counters = counter_names(results.runs),
  }
end
