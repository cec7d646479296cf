-- A tiny suite and stand-in planners, for the specs of `bench`.
local dkjson = require "dkjson"
local helpers = require "tests.helpers"
local lfs = require "lfs"

local experiment = {}

experiment.DOMAIN = [[
(define (domain lamps)
  (:predicates (lit ?lamp) (works ?lamp))
  (:task light :parameters (?lamp))
  (:method by-switch :parameters (?lamp) :task (light ?lamp) :ordered-subtasks (switch ?lamp))
  (:action switch :parameters (?lamp) :precondition (works ?lamp) :effect (lit ?lamp)))
]]

local PROBLEM = [[
(define (problem hall) (:domain lamps) (:objects a b)
  (:htn :ordered-subtasks (light a)) (:init (works %s)))
]]
experiment.SOLVABLE, experiment.UNSOLVABLE = PROBLEM:format "a", PROBLEM:format "b"

--- A shell command that prints the plan of the solvable problem.
experiment.PRINT_PLAN = [[printf '==>\n0 switch a\nroot 1\n1 light a -> by-switch 0\n<==\n']]

--- Makes a folder with the domain and `count` solvable problems, and returns its path.
function experiment.suite(folder, name, count)
  assert(lfs.mkdir(folder:file(name)))
  folder:file(name .. "/domain.hddl", experiment.DOMAIN)
  for i = 1, count do
    folder:file(("%s/p%d.hddl"):format(name, i), experiment.SOLVABLE)
  end
  return folder:file(name)
end

--- Runs an experiment to its end, by default without a memory limit, and returns the new runs.
function experiment.run(results, options)
  local new = {}
  options.results, options.memory_limit = results, options.memory_limit or 0
  function options.progress(_, _, run)
    new[#new + 1] = run
  end
  local _, unfinished = require("systole").bench(options)
  assert(not unfinished, unfinished)
  return new
end

--- The whole lines of a results file that are runs.
function experiment.runs(path)
  local runs = {}
  for line in (lfs.attributes(path) and helpers.read(path) or ""):gmatch "([^\n]*)\n" do
    local record = dkjson.decode(line)
    runs[#runs + 1] = record and record.kind == "run" and record or nil
  end
  return runs
end

--- Waits until `condition` holds, for at most a minute.
function experiment.await(condition)
  local core = require "systole.core"
  local deadline = core.clock() + 60
  while not condition() do
    assert(core.clock() < deadline, "waited in vain")
    core.wait({}, 0.01)
  end
end

return experiment
