-- The options of `systole.bench`, with their defaults and checks.

local errors = require "systole.errors"

---Lists of strings may be given as one string.
---@class systole.bench.Options
---@field suites? string[] folders of problems, and suite files
---@field only? string[] keeps the problems whose DOMAIN/NAME contains one of these
---@field passes? string[] pipelines, each a configuration with each `search`
---@field ablate? string a pipeline, every subset of which joins `passes`
---@field search? string[]
---@field optimize? boolean every configuration of Systole runs with `--optimize`
---@field configurations? systole.bench.Configuration[] further ones
---@field time_limit? number in seconds, for each run
---@field memory_limit? integer in megabytes, for each run; 0 for none
---@field jobs? integer runs at once: by default one, or on Slurm as many as it allows
---@field results? string the path of the results file
---@field executor? "local"|"slurm"
---@field slurm_options? string[] further arguments of sbatch
---@field slurm_tasks? integer the greatest size of the job array
---@field progress? fun(done: integer, total: integer, run?: systole.bench.Run)

local options = {}

options.DEFAULTS = {
  time_limit = 60,
  memory_limit = 8192,
  results = "results.jsonl",
  executor = "local",
  slurm_tasks = 1000, -- Slurm's own default limit
  configurations = {},
  progress = function() end,
}

local FIELDS = {
  suites = "strings",
  only = "strings",
  passes = "strings",
  ablate = "string",
  search = "strings",
  optimize = "boolean",
  configurations = "table",
  time_limit = "number",
  memory_limit = "integer",
  jobs = "integer",
  results = "string",
  executor = "string",
  slurm_options = "strings",
  slurm_tasks = "integer",
  progress = "function",
}

---@param given systole.bench.Options
---@return systole.bench.Options
function options.complete(given)
  local complete = require "systole.fields"(given, FIELDS, "systole.bench")
  for name, default in pairs(options.DEFAULTS) do
    complete[name] = complete[name] or default
  end
  local fault = not (complete.time_limit > 0 and complete.time_limit < 1e8)
      and "the time limit must be a positive number of seconds"
    or (complete.memory_limit < 0 or complete.memory_limit >= 1 << 31)
      and "the memory limit must be a number of megabytes, or 0 for none"
    or (complete.jobs or 1) < 1 and "there must be at least one job"
    or complete.slurm_tasks < 1 and "there must be at least one task"
    or complete.executor ~= "local" and complete.executor ~= "slurm"
      and "the executor must be 'local' or 'slurm'"
  if fault then
    errors.raise("usage", fault)
  end
  return complete
end

return options
