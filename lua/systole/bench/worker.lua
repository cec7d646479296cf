-- One run: starts the planner, times it, and verifies its plan. This is a process of its own, here
-- or on a cluster's node, so that verifying one plan never delays the clock of another run.

local core = require "systole.core"
local dkjson = require "dkjson"
local files = require "systole.bench.files"
local number = require "systole.number"
local outcome_file = require "systole.bench.outcome_file"
local shell = require "systole.bench.shell"

---All that a worker needs to know.
---@class systole.bench.Job
---@field key string
---@field contestant systole.bench.Contestant
---@field problem systole.bench.Problem
---@field time_limit number
---@field memory_limit integer in megabytes, or 0 for none

local worker = {}

local SIGNAL_SECONDS = 0.5
local SECONDS_TO_TELL = 5 -- past the limit, for Systole to write its counters
local SECONDS_TO_PRINT = 20 -- past the limit, for it to check and print the best plan that it has
local MOST_QUOTED = 1000 -- bytes of a planner's standard error

local BY_EXIT_CODE = { "unsolvable", "error", "error", "gave-up" }

-- What the run times of common languages say when an allocation fails.
local OUT_OF_MEMORY = {
  "bad_alloc", "out of memory", "enough memory", "allocate memory", "memory exhausted",
  "memoryerror", "memory allocation",
}

local function command_of(job, folder)
  local problem, contestant = job.problem, job.contestant
  if contestant.command then
    return shell.fill(contestant.command, {
      domain = problem.domain_file,
      problem = problem.problem_file,
      plan = folder .. "/plan",
      folder = folder,
      time_limit = number.text(job.time_limit),
      memory_limit = tostring(job.memory_limit),
    })
  end
  local arguments = { shell.systole(), "plan", "--outcome-file=" .. folder .. "/outcome" }
  if job.memory_limit > 0 then
    arguments[4] = "--memory-limit=" .. job.memory_limit
  end
  table.move(contestant.arguments, 1, #contestant.arguments, #arguments + 1, arguments)
  local inputs = { "--", problem.domain_file, problem.problem_file }
  return table.move(inputs, 1, #inputs, #arguments + 1, arguments)
end

local function last_words(path)
  local file <close> = io.open(path, "rb")
  if not file then
    return ""
  end
  file:seek("set", math.max(file:seek "end" - MOST_QUOTED, 0))
  local text = file:read "a":match "^%s*(.-)%s*$"
  return utf8.len(text) and text or (text:gsub("[\128-\255]", "?"))
end

local function has_died(ending)
  return not ending.status or ending.status > 128 -- which is how a shell reports a signal
end

-- The outcome of a process that ended in time, but not with a plan.
local function failure_of(job, ending, log, told)
  local status = ending.status
  if status == 126 or status == 127 then
    return "error"
  elseif not job.contestant.command then
    return told.invalid and "invalid" or told.memory and "memory" or BY_EXIT_CODE[status] or "crash"
  end
  for _, phrase in ipairs(OUT_OF_MEMORY) do
    if log:lower():find(phrase, 1, true) then
      return "memory"
    end
  end
  return has_died(ending) and "crash" or "gave-up"
end

local function claims_tree(text)
  return text:find("==>", 1, true) or require("systole.plan.hddl").find(text)
end

-- Sets the outcome of a run that printed `text`, unless that is no plan at all.
local function verify(job, text, run)
  local problem = job.problem
  local loaded, model = pcall(require("systole").load, problem.domain_file, problem.problem_file)
  if not loaded then
    run.outcome, run.message = "error", tostring(model)
    return
  end
  local claimed = claims_tree(text) or model.classical and ("\n" .. text):find "\n[ \t]*%("
  if claimed or model.classical then -- whose empty plan is no text
    local function warn(warning)
      if warning.code == "subtask-order" then
        run.misordered, run.message = true, run.message or warning.message
      end
    end
    local judged, plan, why =
      pcall(require("systole.verify").plan, model, claimed and text or "", { warn = warn })
    if judged and plan then
      run.outcome, run.length, run.cost = "solved", plan.length, plan.cost
    elseif claimed then
      local undecided = not judged and plan.kind ~= "input"
      run.outcome, run.message = undecided and "error" or "invalid", tostring(why or plan)
    end
  end
end

local function rounded(value, digits)
  return value and number.parse(number.format("%." .. digits .. "f", value))
end

---@param job systole.bench.Job
---@param folder string an empty one
---@return systole.bench.Run? run nil if this process was told to stop
local function attempt(job, folder)
  local words, output, log = command_of(job, folder), folder .. "/output", folder .. "/log"
  local start = core.clock()
  local child = core.spawn(words, output, log, job.memory_limit)
  local left = core.interrupted() and 0 or job.time_limit - (core.clock() - start)
  local ending, why = core.wait({ child }, left)
  local seconds = core.clock() - start
  local is_late = why == "time" or seconds >= job.time_limit
  local was_improving = job.contestant.optimize and outcome_file.read(folder .. "/outcome").found
  if why == "time" and not job.contestant.command and not core.interrupted() then
    core.kill(child, true) -- Systole then reports its counters, and the best plan that it has
    ending, why = core.wait({ child }, was_improving and SECONDS_TO_PRINT or SECONDS_TO_TELL)
  end
  core.kill(child) -- and all that it started
  ending = ending or core.wait { child }
  if why == "interrupt" or not ending or core.interrupted() then
    return nil
  end

  local told = job.contestant.command and {} or outcome_file.read(folder .. "/outcome")
  for name, value in pairs(told.counters or {}) do
    told.counters[name] = name:find "%.seconds$" and rounded(value, 6) or value
  end
  local run = {
    key = job.key,
    configuration = job.contestant.name,
    domain = job.problem.domain,
    problem = job.problem.name,
    seconds = rounded(seconds, 6),
    cpu_seconds = rounded(ending.cpu_seconds, 6),
    megabytes = rounded(ending.megabytes, 1),
    time_limit = job.time_limit,
    memory_limit = job.memory_limit,
    counters = told.counters,
    host = os.getenv "SLURMD_NODENAME",
    date = os.date "!%Y-%m-%dT%H:%M:%SZ",
  }
  if is_late and not (was_improving and ending.status == 0) then
    run.outcome = "timeout"
    return run
  elseif is_late then
    run.seconds = job.time_limit
  end
  local to_file = (job.contestant.command or ""):find "{plan}"
  local text = files.read(to_file and folder .. "/plan" or output)
  if text and not has_died(ending) and (ending.status == 0 or claims_tree(text)) then
    verify(job, text, run)
  end
  if not run.outcome then
    local said = last_words(log)
    run.outcome = failure_of(job, ending, said, told)
    run.message = said ~= "" and said or ending.status and "exit status " .. ending.status
      or "signal " .. ending.signal
  elseif run.outcome == "solved" and not job.contestant.command then
    run.optimal = told.optimal or false
  end
  return run
end

-- Slurm cancels a task by signalling all its processes, and the planner may be the first to die.
local function was_cancelled(run)
  return run.host and run.outcome ~= "solved" and run.outcome ~= "timeout"
    and (core.interrupted() or select(2, core.wait({}, SIGNAL_SECONDS)) == "interrupt")
end

---Does the job in the file `stem`.job, and leaves its result in `stem`.done.
---@param stem string
function worker.work(stem)
  core.catch_interrupt() -- so that the folder is removed, and a plan that is in hand is kept
  local job, folder = assert(files.read_json(stem .. ".job")), os.tmpname()
  assert(os.remove(folder))
  assert(require("lfs").mkdir(folder))
  local ok, run = pcall(attempt, job, folder)
  files.remove(folder)
  if not ok then
    error(tostring(run), 0)
  elseif run and not was_cancelled(run) then
    require("systole.output").write(stem .. ".done", dkjson.encode(run))
  end
end

return worker
