-- Writes standard HDDL.
local define = require "systole.writers.define"
local drafts = require "systole.writers.draft"
local lower = require "systole.writers.lower"
local names = require "systole.writers.names"
local strict = require "systole.writers.strict"
local support = require "systole.writers.support"

---@type systole.Writer
local hddl = { name = "hddl", extension = "hddl" }
hddl.supports = { "conditional-costs", "undefined-costs" }

---@param network systole.Network
---@return boolean
local function has_only_constraints(network)
  for _, formula in ipairs(network.precondition) do
    local on_variable = formula.kind == "sortof" and drafts.is_variable(formula.args[1])
    if formula.kind ~= "equal" and not on_variable then
      return false
    end
  end
  return true
end

function hddl.write(model, note)
  support.need_hierarchy(model, "HDDL")
  local draft = drafts.new(model, lower.zeros)
  local spaces, changes = names.respell(draft, define.KEYWORDS, true)
  strict.types(draft)
  if not has_only_constraints(draft.network) then
    lower.network(draft, spaces)
  end
  lower.checks(draft, spaces)
  lower.sortofs(draft)
  lower.constants(draft)
  local remarks = support.remarks(draft, changes, note)
  return { domain = define.domain(draft, remarks), problem = define.problem(draft) }
end

return hddl
