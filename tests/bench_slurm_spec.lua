-- The Slurm executor against stand-ins for Slurm's commands. tests/slurm has it meet the real ones.
local core = require "systole.core"
local experiment = require "tests.helpers.experiment"
local helpers = require "tests.helpers"
local lfs = require "lfs"

-- The stand-ins share their folder. The array is number 77 on the cluster that the file `cluster`
-- names. It waits for two queries, or while the file `hold` is there, and then runs elsewhere.
local PRELUDE = [[
#!/bin/sh
state=$(dirname "$0"); home=$(cat "$state/cluster"); asked=
echo "$(basename "$0") $*" >>"$state/calls"
for word; do
  case $word in
    --clusters=*) asked=${word#*=} ;;
    --array=*) last=${word#*-*-*-} ;;
  esac
done
]]

local COMMANDS = {
  sbatch = [[
cp "$word" "$state/script"; echo "$last" >"$state/last"; echo 0 >"$state/queries"
echo "2 projects may use this queue"
echo "77${home:+;$home}"
]],
  squeue = [[
[ "$asked" = "$home" ] || { echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1; }
[ -z "$home" ] || echo "CLUSTER: $home"
[ -e "$state/script" ] && [ -z "$SQUEUE_STATES" ] || exit 0
queries=$(($(cat "$state/queries") + 1)); echo $queries >"$state/queries"
if [ $queries -le 2 ] || [ -e "$state/hold" ]; then echo "77_[0-1]"; exit; fi
for task in $(seq 0 "$(cat "$state/last")"); do
  (cd / && SLURM_ARRAY_TASK_ID=$task sh "$state/script")
done
rm "$state/script"
]],
  scancel = [[
[ "$asked" != "$home" ] || [ "$word" != 77 ] || [ -n "$SCANCEL_PARTITION" ] || rm "$state/script"
]],
}

describe("bench on Slurm", function()
  local folder

  before_each(function()
    folder = helpers.folder()
    experiment.suite(folder, "lamps", 2)
    for name, body in pairs(COMMANDS) do
      assert(os.execute("chmod +x " .. helpers.quote(folder:file(name, PRELUDE .. body))))
    end
    folder:file("cluster", "north")
  end)

  after_each(function()
    folder:remove()
  end)

  local function command(variables, ...)
    local here = helpers.quote(folder.path)
    return ("cd %s && exec env PATH=%s:\"$PATH\" %s %s"):format(here, here, variables,
      helpers.command_line("bench", "lamps", "--executor=slurm", "--memory-limit=0", ...))
  end

  local function finishes(variables, ...)
    helpers.expect(helpers.shell(command(variables, ...)), 0, "Total +2 +2\n", "")
    assert.equal(1, select(2, helpers.read(folder:file "calls"):gsub("sbatch", "")))
    assert.is_nil((lfs.attributes(folder:file "results.jsonl.pending")))
  end

  local function start_held(variables)
    folder:file("hold", "")
    local child =
      core.spawn({ "sh", "-c", command(variables) }, folder:file "out", folder:file "log")
    experiment.await(function()
      return lfs.attributes(folder:file "calls") and helpers.read(folder:file "calls"):find "squeue"
    end)
    return child
  end

  it("waits for an array on the cluster that sbatch names", function()
    finishes ""
  end)

  it("names no cluster if sbatch does not", function()
    folder:file("cluster", "")
    finishes ""
    assert.is_nil((helpers.read(folder:file "calls"):find "clusters"))
  end)

  it("sees the array whatever the user has squeue show", function()
    finishes "SQUEUE_STATES=RUNNING"
  end)

  it("follows it on that cluster after the submitter was killed", function()
    local child = start_held ""
    core.kill(child)
    core.wait { child }
    os.remove(folder:file "hold")
    finishes ""
  end)

  it("cancels it on that cluster", function()
    local child = start_held "SCANCEL_PARTITION=short"
    assert(os.execute("kill " .. child))
    assert.equal(4, core.wait({ child }).status)
    assert.is_nil((lfs.attributes(folder:file "script")))
  end)

  it("cancels it too if told to stop while it waits for an answer", function()
    folder:file("squeue", PRELUDE .. 'mkdir "$state/told" && kill $PPID && sleep 0.2\n'
      .. COMMANDS.squeue)
    helpers.expect(helpers.shell(command ""), 4, "", "2 of 2 runs were interrupted")
    assert.matches("scancel %-%-clusters=north 77\n$", helpers.read(folder:file "calls"))
  end)

  it("finds files by relative paths wherever a task starts", function()
    folder:file("mine.lua", "return require('systole').pass 'mine' { run = function() end }")
    folder:file("search.lua", "return require('systole').search 's' { prune = function() end }")
    finishes("", "--passes=./mine.lua", "--search=./search.lua")
  end)

  it("says so if sbatch prints no id", function()
    folder:file("sbatch", "#!/bin/sh\necho try later")
    helpers.expect(helpers.shell(command ""), 2, "^$", "sbatch printed no job id: try later")
  end)
end)
