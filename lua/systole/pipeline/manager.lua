-- The pass manager: runs a pipeline, and supplies the checks, dumps, timing and counters.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"

local manager = {}

---@class systole.RunOptions
---@field print_after? boolean|string|string[] all passes, or those named, as in "inline,pullup"
---@field diff? boolean show what each pass changed
---@field check? boolean check the IR after C passes too; it always is after Lua passes
---@field output? file*|false for dumps, diffs and what passes say; `io.stderr` if left out

---@class systole.ReportEntry
---@field name string
---@field seconds number
---@field counters table<string, number>

---An entry for each run of a pass. `tostring` gives a table.
---@alias systole.Report systole.ReportEntry[]

manager.OPTIONS = { print_after = "any", diff = "boolean", check = "boolean", output = "any" }

local Report = {
  __name = "systole.Report",
  __tostring = function(report)
    return require("systole.pipeline.listing").report(report)
  end,
}

---The state of one run of a pipeline.
---@class (private) systole.PipelineRun
---@field ir userdata
---@field lineage systole.Lineage its own
---@field report systole.Report
---@field settings systole.RunOptions
---@field printed table<string, boolean> the names and files of the passes to print after
---@field say fun(text: string)

---@param pipeline systole.Pipeline
---@param wanted? boolean|string|string[]
---@return table<string, boolean>
local function passes_to_print(pipeline, wanted)
  local printed = {}
  for _, names in ipairs(wanted and { pipeline:names(), pipeline:files() } or {}) do
    for _, name in ipairs(names) do
      printed[name] = wanted == true
    end
  end
  if wanted and wanted ~= true then
    local names = type(wanted) == "table" and table.concat(wanted, ",") or tostring(wanted)
    for name in names:gmatch "%s*([^,]*[^,%s])" do
      if printed[name] == nil then
        require("systole.unknown").raise("pass of this pipeline", name, printed)
      end
      printed[name] = true
    end
  end
  return printed
end

---Analyses narrow variables by the facts of rigid predicates, so every pass relies on those.
---@param trace systole.Trace
---@param ir userdata
local function rely_on_rigid(trace, ir)
  for name, is_rigid in pairs(trace.relied ~= true and core.rigid(ir) or {}) do
    trace.relied[name] = is_rigid or trace.relied[name]
  end
end

---@param run systole.PipelineRun
---@param stage systole.Stage
local function run_pass(run, stage)
  local pass, before = stage.pass, run.ir
  local started = core.clock()
  local lineage, trace = run.lineage, {}
  local counters
  if pass.transform then
    run.ir, counters, trace.relied, trace.moves = pass.transform(before, stage.options)
    trace.relied = trace.relied or true
  else
    local runner = require "systole.pass.runner"
    run.ir, counters, lineage.restores, trace = runner.run(stage, before, lineage, run.say)
  end
  if lineage.traces then
    rely_on_rigid(trace, before)
    rely_on_rigid(trace, run.ir)
    table.insert(lineage.traces, trace)
  end
  local seconds = core.clock() - started
  table.insert(run.report, { name = pass.name, seconds = seconds, counters = counters })
  if pass.transform and run.settings.check then
    local model = models.wrap(run.ir)
    model.methods = model.methods -- makes `ir` go through the import
    require("systole.pass.blame").check(pass, model, function() end)
  end
  if run.settings.diff then
    local diff = require("systole.pipeline.diff").text(models.wrap(before), models.wrap(run.ir))
    run.say(";; " .. stage.text .. (diff == "" and " changed nothing" or " changed:\n" .. diff))
  end
  if run.printed[pass.name] or run.printed[pass.file] then
    run.say((";; after %s:\n%s"):format(stage.text, models.wrap(run.ir)))
  end
end

local run_stages

---@param run systole.PipelineRun
---@param stage systole.Stage
local function run_to_fixpoint(run, stage)
  local same = require("systole.node").equal
  local before = models.wrap(run.ir):fields()
  for _ = 1, stage.options.limit do
    run_stages(run, stage.body)
    local after = models.wrap(run.ir):fields()
    if same(before, after) then
      return
    end
    before = after
  end
  errors.raise("pass", "%s has not settled after %d rounds", stage.text, stage.options.limit)
end

---@param run systole.PipelineRun
---@param stages systole.Stage[]
function run_stages(run, stages)
  for _, stage in ipairs(stages) do
    (stage.body and run_to_fixpoint or run_pass)(run, stage)
  end
end

---@param pipeline systole.Pipeline|systole.RecipeStep
---@param model systole.Model
---@param settings systole.RunOptions
---@return systole.Model
---@return systole.Report
function manager.run(pipeline, model, settings)
  models.expect(model, "the first argument of pipeline:run")
  settings = require "systole.fields"(settings, manager.OPTIONS, "pipeline:run")
  local output = settings.output
  if output and not (io.type(output) == "file" or type(output) == "table" and output.write) then
    errors.raise("usage", "the option 'output' of pipeline:run must be an open file, or false")
  end
  local ir = model:ir()
  local parent, is_literal = models.lineage(model, ir)
  local stages = table.move(pipeline.stages, 1, #pipeline.stages, 1, {})
  local run = {
    ir = ir,
    lineage = {
      original = parent.original,
      restores = parent.restores,
      traces = parent.traces and table.move(parent.traces, 1, #parent.traces, 1, {}),
    },
    report = setmetatable({}, Report),
    settings = settings,
    printed = passes_to_print(pipeline, settings.print_after),
  }
  function run.say(text)
    if output ~= false then
      local ok, why, code = (output or io.stderr):write(text, "\n")
      if not ok and why then
        require("systole.output").fail("the pipeline's output", why, code)
      end
    end
  end
  run_stages(run, stages)
  -- Only now, as the recipe does not lead to the models that the passes saw on the way.
  run.lineage = {
    original = parent.original,
    restores = run.lineage.restores,
    traces = run.lineage.traces,
    recipe = models.extend_recipe(parent, { stages = stages }),
  }
  return run.report[1] and models.wrap(run.ir, run.lineage, is_literal) or model:copy(), run.report
end

return manager
