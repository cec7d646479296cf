-- `systole bench`: compares pipelines and planners on a suite.
local arguments = require "systole.cli.arguments"
local core = require "systole.core"
local errors = require "systole.errors"
local output = require "systole.output"
local reports = require "systole.bench.reports"

local DEFAULTS = require("systole.bench.options").DEFAULTS

---@type systole.cli.Command
local command = {}

---@param parser table
function command.configure(parser)
  parser:usage "Usage: systole bench [OPTIONS] [SUITE]..."
  parser:description("Run each configuration on each problem, verify the plans, and report. "
    .. "Results are appended to a file as they come, and the same command resumes. With no SUITE, "
    .. "only report on that file.")
  parser:argument("suite", "Folders of problems, and suite files."):args "*":argname "SUITE"
  local function option(...)
    return arguments.option(parser, ...)
  end
  local function list(...)
    return option(...):count "*"
  end
  local function number(name, placeholder, description, default)
    return arguments.number(parser, name, placeholder, description:format(default))
  end
  local function labelled(field, convert)
    return function(args, _, text)
      args.configurations = args.configurations or {}
      local name, value = text:match "^([^=]+)=(.*)$"
      if not name then
        errors.raise("usage", "'%s' must start with a name and '='", text)
      end
      table.insert(args.configurations, { name = name, [field] = convert(value) })
    end
  end
  parser:group("Configurations",
    list("--passes", "PASSES", "A pipeline to try with each search."),
    option("--ablate", "PASSES", "Try every subset of these passes with each search."),
    list("--search", "SEARCH", "A search to try with each pipeline: a name, or a Lua file."),
    parser:flag("--optimize", "Have Systole improve each plan until it is optimal or time is up."),
    list("--config", "NAME=OPTIONS", "Try 'systole plan' with these options.")
      :action(labelled("arguments", require("systole.bench.shell").split)),
    list("--planner", "NAME=COMMAND",
      "Try another planner: a shell command with {domain} and {problem}.")
      :action(labelled("command", tostring)))
  parser:group("Running",
    list("--only", "TEXT", "Keep the problems whose DOMAIN/NAME contains a given text."),
    number("--time-limit", "SECONDS", "For each run (default: %d).", DEFAULTS.time_limit),
    number("--memory-limit", "MB", "For each run; 0 for none (default: %d).",
      DEFAULTS.memory_limit),
    number("--jobs", "N", "Runs at once (default: 1, or all that Slurm allows)."),
    option("--executor", "NAME", "local or slurm (default: local)."):choices { "local", "slurm" },
    list("--slurm-option", "OPTION", "For sbatch, as in --slurm-option=--partition=short."),
    number("--slurm-tasks", "N", "The greatest size of the job array (default: %d).",
      DEFAULTS.slurm_tasks))
  parser:group("Results",
    option("--results", "FILE", ("The results file (default: %s)."):format(DEFAULTS.results)),
    option("--format", "FORMAT", "Of the report on standard output: text, csv, markdown, latex, "
      .. "html or svg (default: text)."):convert(reports.format_named),
    list("--report", "FILE", "Also write a report to this .html, .svg, .tex, .md, .csv or .txt."))
  parser:option("--work"):hidden(true) -- how an executor starts a worker
  parser:epilog [[
Examples:
   systole bench problems/ --ablate typredicate,pullup,dejavu --search tfd --time-limit 10 --jobs 4
   systole bench suite.tsv --search auto --planner 'mine=./solve {domain} {problem}'
   systole bench --report report.html --report table.tex]]
end

---@param args table
---@return integer
function command.run(args)
  if args.work then
    require("systole.bench.worker").work(args.work)
    return 0
  end
  local formats = {}
  for i, path in ipairs(args.report) do
    formats[i] = reports.format_of(path)
    output.check_path(path)
  end
  local show, clear = require "systole.bench.progress"()
  core.catch_interrupt()
  local results, unfinished = require("systole").bench {
    suites = args.suite,
    only = args.only,
    passes = args.passes,
    ablate = args.ablate,
    search = args.search,
    optimize = args.optimize,
    configurations = args.configurations,
    time_limit = args.time_limit,
    memory_limit = args.memory_limit,
    jobs = args.jobs,
    results = args.results,
    executor = args.executor,
    slurm_options = args.slurm_option,
    slurm_tasks = args.slurm_tasks,
    progress = show,
  }
  clear()
  output.print(results:report(args.format))
  for i, path in ipairs(args.report) do
    output.write(path, results:report(formats[i]))
  end
  if unfinished then
    io.stderr:write(unfinished, "; the same command runs them again.\n")
  end
  return unfinished and 4 or 0
end

return command
