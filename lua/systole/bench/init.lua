-- `systole.bench`: runs every configuration on every problem, except where the results file has
-- that very run already.

local Spool = require "systole.bench.spool"
local configurations = require "systole.bench.configurations"
local core = require "systole.core"
local errors = require "systole.errors"
local files = require "systole.bench.files"
local number = require "systole.number"
local results_file = require "systole.bench.results"

---@param contestants systole.bench.Contestant[]
---@param options systole.bench.Options
---@return systole.bench.Job[] jobs problem by problem, so that early results compare fairly
local function jobs_of(contestants, options)
  local jobs, digests = {}, {}
  local function digest(path)
    digests[path] = digests[path]
      or core.digest(files.read(path) or errors.raise("input", "cannot read %s", path))
    return digests[path]
  end
  local limits = number.format("%.17g %d", options.time_limit, options.memory_limit)
  for _, problem in ipairs(require("systole.bench.suite").find(options.suites, options.only)) do
    local inputs = digest(problem.domain_file) .. digest(problem.problem_file)
    for _, contestant in ipairs(contestants) do
      local parts =
        { contestant.name, contestant.digest, problem.domain, problem.name, inputs, limits }
      jobs[#jobs + 1] = {
        key = core.digest(table.concat(parts, "\0")),
        contestant = contestant,
        problem = problem,
        time_limit = options.time_limit,
        memory_limit = options.memory_limit,
      }
    end
  end
  return jobs
end

---Runs an experiment, or with no `suites` only reads its results.
---@param given systole.bench.Options
---@return systole.bench.Results results all that the file holds
---@return string? unfinished why some runs have no result; the same call will try them again
return function(given)
  local options = require("systole.bench.options").complete(given)
  if not options.suites[1] then
    return results_file.read(options.results)
  end
  local contestants = configurations.expand(options)
  local jobs = jobs_of(contestants, options)
  local results <close> = results_file.open(options.results)
  for _, contestant in ipairs(contestants) do
    results:declare(contestant)
  end

  local done
  local spool = Spool.new(options.results .. ".pending", results, function(run)
    if done then
      done = done + 1
      options.progress(done, #jobs, run)
    end
  end)
  local pending = spool:gather(jobs)
  done = #jobs - #pending
  options.progress(done, #jobs)
  local execute = require("systole.bench.executors." .. options.executor)
  local interrupted = execute(pending, spool, options)
  local missing = #spool:gather(pending)
  spool:tidy()
  if missing > 0 then
    local fate = interrupted and "were interrupted or not started" or "were lost"
    return results, ("%d of %d runs %s"):format(missing, #jobs, fate)
  end
  return results
end
