-- Runs jobs as one Slurm job array. The spool, the inputs and Systole itself must be on a file
-- system that the nodes share.

local core = require "systole.core"
local errors = require "systole.errors"
local files = require "systole.bench.files"
local output = require "systole.output"
local shell = require "systole.bench.shell"

local SPARE_SECONDS = 60 -- for each run, to load the model and verify the plan
local SPARE_MEGABYTES = 256
local MOST_FAILED_QUERIES = 5 -- in a row: a busy controller may time out now and then

-- Variables by which a user narrows what squeue shows and what scancel cancels. They could hide the
-- array, which would then seem to have ended.
local FILTERS = {
  squeue = { "ACCOUNT", "LICENSES", "NAMES", "PARTITION", "QOS", "STATES", "USERS" },
  scancel = { "ACCOUNT", "INTERACTIVE", "NAME", "PARTITION", "QOS", "STATE", "USER", "WCKEY" },
}

-- Relative paths start from the submitter's folder, wherever Slurm is told to start the task.
local SCRIPT = [[
#!/bin/sh
cd %s || exit
spool=%s
for key in $(awk "(NR - 1) %% %d == $SLURM_ARRAY_TASK_ID" <"$spool/slurm.keys"); do
  %s bench --work="$spool/$key" 2>>"$spool/slurm.log"
done
]]

---@class (private) systole.bench.SlurmSession
---@field spool systole.bench.Spool
---@field interrupted? boolean during a wait, of which `core.interrupted` does not learn

local function wait(session, children, seconds)
  local ending, why = core.wait(children, seconds)
  session.interrupted = session.interrupted or why == "interrupt"
  return ending
end

local function is_interrupted(session)
  return session.interrupted or core.interrupted()
end

-- Returns what a command of Slurm's printed, or nil and its complaint.
local function ask(session, words)
  local folder = session.spool.folder
  local answer, complaint = folder .. "/slurm.answer", folder .. "/slurm.complaint"
  local command = { "env" }
  for _, filter in ipairs(FILTERS[words[1]] or {}) do
    table.move({ "-u", words[1]:upper() .. "_" .. filter }, 1, 2, #command + 1, command)
  end
  local child = core.spawn(table.move(words, 1, #words, #command + 1, command), answer, complaint)
  local ending
  repeat -- an interrupt must not leave a submitted array unknown
    ending = wait(session, { child })
  until ending
  local printed, why = files.read(answer), files.read(complaint) or ""
  os.remove(answer)
  os.remove(complaint)
  if ending.status == 0 then
    return printed
  end
  why = ending.status == 127 and "it is not installed" or why:match "^%s*(.-)%s*$"
  return nil, ("%s failed: %s"):format(words[1], why)
end

-- An array goes by what `sbatch --parsable` prints: "ID", or "ID;CLUSTER" if one was chosen. A
-- site's wrapper may print other lines around it.
local function array_in(answer)
  for line in answer:gmatch "[^\r\n]+" do
    local array = line:match "^%s*(%d+)%s*$" or line:match "^%s*(%d+;%S+)%s*$"
    if array then
      return array
    end
  end
end

-- An id means something only to its own cluster.
local function address_of(array)
  local id, cluster = array:match "^(%d*);?(%S*)"
  return id, cluster ~= "" and "--clusters=" .. cluster or nil
end

-- Returns whether some task of the array has not ended, or nil and a complaint.
local function is_queued(array, session)
  local id, cluster = address_of(array)
  local listed, why =
    ask(session, { "squeue", "--noheader", "--format=%i", "--jobs=" .. id, cluster })
  if listed then
    return ("\n" .. listed):find("\n%s*" .. id) ~= nil -- "CLUSTER: NAME" may head an empty list
  elseif why:find "Invalid job id" then
    return false -- it ended so long ago that Slurm has forgotten it
  end
  return nil, why
end

local function submit(jobs, session, options)
  local spool = session.spool
  local keys, tasks = {}, math.min(#jobs, options.slurm_tasks)
  for i, job in ipairs(jobs) do
    spool:post(job)
    keys[i] = job.key .. "\n"
  end
  output.write(spool.folder .. "/slurm.keys", table.concat(keys))
  local script, systole = spool.folder .. "/slurm.sh", shell.join { shell.systole() }
  local here = shell.join { require("lfs").currentdir() }
  output.write(script, SCRIPT:format(here, shell.join { spool.folder }, tasks, systole))

  local seconds = math.ceil(#jobs / tasks) * (options.time_limit + SPARE_SECONDS)
  local words = {
    "sbatch",
    "--parsable",
    "--job-name=systole",
    "--output=/dev/null",
    ("--array=0-%d%s"):format(tasks - 1, options.jobs and "%" .. options.jobs or ""),
    "--time=" .. math.ceil(seconds / 60),
    options.memory_limit > 0 and "--mem=" .. options.memory_limit + SPARE_MEGABYTES or nil,
  }
  table.move(options.slurm_options, 1, #options.slurm_options, #words + 1, words)
  words[#words + 1] = script:find "^/" and script or "./" .. script
  local answer, why = ask(session, words)
  os.remove(script)
  local array = answer and array_in(answer)
    or errors.raise("usage", "%s", why or "sbatch printed no job id: " .. answer)
  output.write(spool.folder .. "/slurm.array", array)
  return array
end

-- Gathers results until the array has left the queue. Returns the jobs that have none, or nil after
-- an interrupt, which cancels the array.
local function follow(array, jobs, session)
  local spool, pause, failures = session.spool, 0.25, 0
  repeat
    local queued, why = is_queued(array, session)
    local ended = queued == false
    failures = why and failures + 1 or 0
    if failures == MOST_FAILED_QUERIES then
      errors.raise("usage", "%s\nThe same command goes on following array %s.", why, array)
    end
    jobs = spool:gather(jobs)
    if not ended and not is_interrupted(session) then
      wait(session, {}, pause)
    end
    if not ended and is_interrupted(session) then
      local id, cluster = address_of(array)
      ask(session, cluster and { "scancel", cluster, id } or { "scancel", id })
      return nil
    end
    pause = math.min(pause * 1.25, 30) -- the controller is shared
  until ended
  os.remove(spool.folder .. "/slurm.array")
  os.remove(spool.folder .. "/slurm.keys")
  if files.read(spool.folder .. "/slurm.log") == "" or #jobs == 0 then
    os.remove(spool.folder .. "/slurm.log")
  end
  return jobs
end

---@param jobs systole.bench.Job[]
---@param spool systole.bench.Spool
---@param options systole.bench.Options
---@return boolean? interrupted
return function(jobs, spool, options)
  local session = { spool = spool } ---@type systole.bench.SlurmSession
  local earlier = files.read(spool.folder .. "/slurm.array") -- its submitter was killed
  if earlier then
    jobs = follow(earlier, jobs, session)
  end
  if jobs and jobs[1] and not is_interrupted(session) then
    jobs = follow(submit(jobs, session, options), jobs, session)
  end
  return not jobs or is_interrupted(session)
end
