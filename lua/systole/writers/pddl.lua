-- Writes the classical part of a model as PDDL, and says what it drops.
local define = require "systole.writers.define"
local drafts = require "systole.writers.draft"
local lower = require "systole.writers.lower"
local names = require "systole.writers.names"
local strict = require "systole.writers.strict"
local support = require "systole.writers.support"
local words = require "systole.words"

---@type systole.Writer
local pddl = { name = "pddl", extension = "pddl" }
pddl.supports = { "conditional-costs", "undefined-costs" }

-- With those of PDDL 2.1 and 3.
local KEYWORDS = define.KEYWORDS .. " maximize is-violated duration total-time number always "
  .. "sometime within at-most-once sometime-after sometime-before always-within hold-during "
  .. "hold-after after supply-demand name"

local DROPPED = "PDDL has no hierarchy: dropped the initial network, %s and %s, so any sequence "
  .. "of actions that reaches the goal is a plan"

function pddl.write(model, note)
  local draft, losses = drafts.new(model, lower.zeros), {}
  if not draft.classical then
    local tasks = words.count(#draft.tasks, "task")
    losses[1] = DROPPED:format(tasks, words.count(#draft.methods, "method"))
    losses[2] = not draft.goal[1] and "the goal is empty, so the empty plan solves it" or nil
    if model.original ~= model then
      losses[#losses + 1] = "passes may have moved preconditions from actions into methods"
    end
  end
  draft.tasks, draft.methods, draft.network = {}, {}, { steps = {}, precondition = {} }
  local spaces, changes = names.respell(draft, KEYWORDS, true, KEYWORDS)
  strict.types(draft)
  lower.sortofs(draft)
  lower.constants(draft)
  strict.signatures(draft)
  strict.some_action(draft, spaces)
  strict.constant_formulas(draft)
  draft.network = nil
  for _, loss in ipairs(losses) do
    note(loss)
  end
  local remarks = drafts.join(losses, support.remarks(draft, changes, note))
  return {
    domain = strict.space_time_words(define.domain(draft, remarks)),
    problem = strict.space_time_words(define.problem(draft)),
  }
end

return pddl
