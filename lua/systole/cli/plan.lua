-- `systole plan`: finds a plan within the limits, and prints it or says why there is none.
local core = require "systole.core"
local errors = require "systole.errors"
local input = require "systole.cli.input"
local output = require "systole.output"
local plan_options = require "systole.planner.options"
local planner = require "systole.planner"
local prepare = require "systole.planner.prepare"

---@type systole.cli.Command
local command = {}

local UNSOLVABLE, GAVE_UP = 1, 4
local GRACE = 1 -- seconds that search has to stop by itself, and then the explanation to be made
local THREAD_STACK = 8 -- megabytes, which are mapped but hardly used

---@param parser table
function command.configure(parser)
  local arguments = require "systole.cli.arguments"
  local option, number = arguments.option, arguments.number
  parser:usage "Usage: systole plan [OPTIONS] DOMAIN PROBLEM"
  arguments.add_model(parser)
  arguments.add_pipeline(parser, table.concat(prepare.DEFAULT_PASSES, ","))
  option(parser, "--search", "SEARCH",
    "auto, tfd, astar, beam, mcts or ./mine.lua, with any options: 'tfd{depth_limit=50}' "
      .. "(default: auto).")
  number(parser, "--time-limit", "SECONDS", "Give up after this long, loading included.")
  number(parser, "--work-limit", "UNITS", "Give up after this much search, on any machine alike.")
  number(parser, "--memory-limit", "MB", "Give up rather than use more.")
  number(parser, "--seed", "N", "The same input and seed give the same plan.")
  number(parser, "--jobs", "N", "Search on N threads (default: 1).")
  number(parser, "--plans", "N", "Print up to N plans with distinct actions.")
  parser:flag("--first-plan", "Print the plan as search finds it, without shortening it.")
  parser:flag("--optimize", "Improve the plan until it is optimal, time is up, or Ctrl-C.")
  option(parser, "--format", "FORMAT", "ipc, hddl, actions, json, dot or html (default: ipc, and "
    .. "actions for a classical problem)."):choices(require("systole.plan").FORMATS)
  option(parser, "-o --output", "FILE", "Write to this file, wholly or not at all.")
  parser:flag("--stats", "Show the time and counters of each pass and of search.")
  parser:flag("--trace", "Show each step of search.")
  parser:option("--outcome-file"):hidden(true) -- how `bench` learns what an exit code leaves open
  parser:epilog [[
Examples:
   systole plan domain.hddl problem.hddl
   systole plan domain.hddl problem.hddl --optimize --time-limit 10
   systole plan domain.hddl problem.hddl --passes ./mine.lua,pullup --search tfd --diff --stats
   systole plan domain.hddl problem.hddl --format html -o plan.html]]
end

---Loading argparse would be an eighth of a small run.
---@param words string[]
---@return table?
function command.parse_plain(words)
  if #words == 2 and not words[1]:find "^%-" and not words[2]:find "^%-" then
    return { domain = words[1], problem = words[2] }
  end
end

---@param ... string
local function say(...)
  io.stderr:write(table.concat { ... }, "\n")
end

---@param cost number
---@return string
local function rounded(cost)
  return require("systole.number").rounded(cost)
end

---Checks all that can be checked before the model is loaded.
---@param args table
---@return systole.PlanOptions
local function options_from(args)
  local options = {
    search = args.search,
    time_limit = args.time_limit,
    work_limit = args.work_limit,
    memory_limit = args.memory_limit or plan_options.safe_memory(),
    seed = args.seed,
    jobs = args.jobs,
    optimize = args.optimize,
    shorten = not args.first_plan,
    hooks = args.trace and { observe = require("systole.cli.watch").trace },
  }
  local _, choice = plan_options.resolve(options)
  options.search = choice.search or options.search -- so that its file runs once
  if args.plans and args.plans < 1 then
    errors.raise("usage", "--plans needs a whole number above zero")
  elseif (args.plans or 1) > 1 and (args.optimize or args.format == "html") then
    errors.raise("usage", "--plans cannot go with %s", args.optimize and "--optimize" or "html")
  end
  if input.output_path(args) then
    output.check_path(args.output)
  end
  return options
end

---@param args table
---@param timeline systole.Timeline
---@return systole.Model
local function load_and_prepare(args, timeline)
  local passes = require("systole.pipeline").new(args.passes or prepare.DEFAULT_PASSES)
  local model = input.load(args.domain, args.problem, args.from)
  timeline.loaded = core.clock()
  local options = input.run_options(args)
  options.passes = passes
  function options.note(text)
    say("note: ", text)
  end
  model, timeline.report = prepare.run(model, options)
  return model
end

---Hands each plan to `emit`, and returns what `systole.plan` does: the last plan, or why there
---are no more.
---@param model systole.Model
---@param options systole.PlanOptions
---@param count integer
---@param told? systole.bench.OutcomeWriter
---@param emit fun(plan: systole.Plan)
local function search(model, options, count, told, emit)
  local line <close> = core.isatty(2) and not options.hooks
    and require("systole.cli.watch").progress_line()
  options.progress = line and function(stats)
    line:update(stats)
  end or nil
  function options.on_plan(plan)
    core.exit_after() -- a plan that was found in time is printed
    if told then
      told:plan_found()
    end
    if line then
      line.best = plan.cost
      line:clear()
    end
    if line and options.optimize then
      line:announce(plan)
    end
  end
  local next_plan = count > 1 and planner.plans(model, options)
  local plan, why, outcome, stats
  for _ = 1, count do
    core.catch_interrupt(true)
    plan, why, outcome, stats = (next_plan or planner.plan)(model, options)
    if not plan then
      break
    elseif line then
      line:clear()
    end
    if not core.interrupted() then -- else Ctrl-C has asked for this plan
      core.exit_on_interrupt() -- a write can block
    end
    emit(plan)
  end
  return plan, why, outcome, stats
end

---@param model systole.Model
---@param why string
---@param outcome systole.Outcome
---@return integer
local function report_failure(model, why, outcome)
  say(outcome == "unsolvable" and "no plan: " or "gave up: ", why)
  if outcome ~= "interrupt" and outcome ~= "memory" then
    core.exit_on_interrupt()
    core.exit_after(outcome == "time" and GRACE or nil)
    local explained, text = pcall(require "systole.explain", model,
      { time_limit = outcome == "time" and 0.1 or nil })
    if explained and text then -- a failure to explain must not change the answer
      say(text)
    end
  end
  return outcome == "unsolvable" and UNSOLVABLE or GAVE_UP
end

---@param args table
---@param told? systole.bench.OutcomeWriter
---@return integer code
local function plan_and_print(args, told)
  local timeline = { started = core.clock() }
  local options = options_from(args)
  core.limit_memory((options.memory_limit + THREAD_STACK * ((args.jobs or 1) - 1)) * (1 << 20))
  core.exit_after(args.time_limit)
  local model = load_and_prepare(args, timeline)
  if told then
    told:passes(timeline.report)
  end
  if args.trace and model.original.classical then
    options.hooks.observe = require("systole.cli.watch").trace_actions
  end

  options.memory_limit = plan_options.memory_left(options.memory_limit)
  if args.time_limit then
    options.time_limit = math.max(timeline.started + args.time_limit - core.clock(), 0)
    core.exit_after(options.time_limit + GRACE)
  end
  local format = args.format or model.original.classical and "actions" or "ipc"
  local texts, path = {}, input.output_path(args)
  local plan, why, outcome, stats = search(model, options, args.plans or 1, told, function(found)
    local text = found:format(format)
    text = texts[1] and format == "actions" and "\n" .. text or text
    texts[#texts + 1] = path and text or ""
    if not path then
      output.print(text)
    end
  end)
  if told then
    told:search(plan and plan.stats or stats, plan, outcome)
  end
  if path and texts[1] then
    output.write(path, table.concat(texts))
  end

  if args.stats then
    require("systole.cli.watch").print_stats(timeline, plan and plan.stats or stats, plan)
  end
  if not texts[1] then
    return report_failure(model, why, outcome)
  elseif not plan then
    say(("note: found %d of %d plans: "):format(#texts, args.plans),
      outcome == "unsolvable" and "there are no more" or why)
  elseif args.optimize then
    say("cost ", rounded(plan.cost), ", ",
      plan.optimal and "proven optimal" or "the best found")
  elseif plan.still_shrinking then
    say(("note: the plan's cost fell from %s to %s and was still falling; --optimize goes on")
      :format(rounded(plan.first_cost), rounded(plan.cost)))
  end
  return 0
end

---@param args table
---@return integer
function command.run(args)
  local told <close> = args.outcome_file
    and require("systole.bench.outcome_file").open(args.outcome_file)
  return plan_and_print(args, told)
end

return command
