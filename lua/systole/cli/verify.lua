-- `systole verify`: checks a plan, and says which step fails and why.
local arguments = require "systole.cli.arguments"
local input = require "systole.cli.input"
local output = require "systole.output"

---@type systole.cli.Command
local command = {}

---@param parser table
function command.configure(parser)
  parser:usage "Usage: systole verify [OPTIONS] DOMAIN PROBLEM PLAN"
  parser:argument("files", "The domain, the problem and the plan; - is standard input. A model "
    .. "in one file needs no problem."):args "2-3"
  arguments.add_from(parser)
  parser:epilog [[
The plan is in the IPC format or that of HDDL 1.1, or is lines of (action args) for a classical
problem. The exit code is 0 if it is valid and 1 if not.

Examples:
   systole verify domain.hddl problem.hddl plan.txt
   systole plan domain.hddl problem.hddl | systole verify domain.hddl problem.hddl -]]
end

---@param warning systole.PlanWarning
local function warn(warning)
  io.stderr:write(require("systole.errors").describe(warning, "warning: " .. warning.message), "\n")
end

---@param args table
---@return integer
function command.run(args)
  local plan_path = table.remove(args.files)
  local model = input.load(args.files[1], args.files[2], args.from)
  local source = require("systole.source").read(plan_path)
  local plan, why = require("systole.verify").plan(model, source, { warn = warn })
  if not plan then
    output.print("invalid: ", why, "\n")
    return 1
  end
  local length = require("systole.words").count(#plan, "action")
  local cost = require("systole.number").rounded(plan.cost)
  output.print(("valid: %s, cost %s\n"):format(length, cost))
  return 0
end

return command
