-- What `systole.check_pass` returns, and how it reads.

local words = require "systole.words"

---@class systole.CheckFailure
---@field kind systole.FaultKind
---@field message string what is wrong on `model`
---@field model systole.Model shrunk
---@field pass? string the stage after which the fault first shows; none if it does without any
---@field search? string the search in Lua, if the fault is its own; there is then no `pass`
---@field seed? integer of the random model that it was shrunk from
---@field index? integer in `models`, if it was shrunk from one of those

---@class systole.CheckCounts
---@field checked integer models
---@field changed integer
---@field solvable integer
---@field inconclusive integer
---@field refused integer by a pass or search, as unsupported; these are inconclusive too
---@field incomplete integer partially ordered ones, of which the pipeline says that it loses plans

---@class systole.CheckResult: systole.CheckCounts
---@field pipeline string
---@field partial systole.CheckCounts of the partially ordered models alone
---@field refusal? string the first reason that was given
---@field estimates? integer how many of an admissible heuristic were tested
---@field failure? systole.CheckFailure
local Result = { __name = "systole.CheckResult" }

local HEADLINES = {
  lost = "%s loses a plan",
  invalid = "%s allows an invalid plan",
  cost = "%s changes the cost of a plan",
  error = "%s fails",
  search = "search is wrong after %s",
  overestimate = "%s claims to be admissible, and overestimates",
}

local function counted(counts, pipeline)
  return ("%s%d solvable, %d inconclusive."):format(
    pipeline == "none" and "" or counts.changed .. " changed by the pipeline, ", counts.solvable,
    counts.inconclusive)
end

-- The lines that say how much was tested.
local function coverage(result)
  local partial, pipeline = result.partial, result.pipeline
  local lines =
    { ("%s checked: %s"):format(words.count(result.checked, "model"), counted(result, pipeline)) }
  if partial.checked == result.checked then
    lines[2] = result.checked == 1 and "It is partially ordered." or "All are partially ordered."
  elseif partial.checked > 0 then
    lines[2] = ("Of these, %d partially ordered: %s"):format(partial.checked,
      counted(partial, pipeline))
  end
  if result.refused > 0 then
    local kind = partial.refused == result.refused and "partially ordered model" or "model"
    lines[#lines + 1] = ("Refused as unsupported, %s: %s"):format(words.count(result.refused, kind),
      result.refusal)
  end
  if result.incomplete > 0 then
    lines[#lines + 1] = ("The pipeline says that it may lose plans of %s, so that was no fault.")
      :format(words.count(result.incomplete, "partially ordered model"))
  end
  if result.estimates then
    lines[#lines + 1] = ("The heuristic's claim to be admissible was tested at %s.")
      :format(words.count(result.estimates, "node"))
  end
  return lines
end

local function no_fault(result)
  local partial = result.partial
  if result.pipeline ~= "none" and result.changed == 0 then
    return "No fault found, but the pipeline changed no model."
  elseif result.pipeline ~= "none" and partial.checked > 0 and partial.changed == 0 then
    return "No fault found, but the pipeline changed no partially ordered model."
  end
  return "No fault found."
end

-- A pass may have been written with only total orders in mind.
local function about_order(result)
  local failure, total = result.failure, result.checked - result.partial.checked
  local text = "The fault needs a partial order, where the actions of unordered tasks interleave."
  if total > 0 then
    text = ("%s\nNone showed in %s."):format(text, words.count(total, "totally ordered model"))
  end
  if failure.pass then
    text = text .. "\nIf the pass is only for total orders, run linearize before it, or check it "
      .. "with --order total."
  end
  return text
end

function Result:__tostring()
  local lines, failure = coverage(self), self.failure
  if not failure then
    lines[#lines + 1] = no_fault(self)
    return table.concat(lines, "\n")
  end
  local culprit = failure.search and "the search " .. failure.search or failure.pass
  local headline = culprit and HEADLINES[failure.kind]:format(culprit)
    or "search is wrong, even with no pass"
  local origin = failure.seed and ("the random model with seed %d"):format(failure.seed)
    or ("your model %d"):format(failure.index)
  lines[#lines + 1] = ("Fault: %s, on a model shrunk from %s."):format(headline, origin)
  lines[#lines + 1] = failure.message
  lines[#lines + 1] = failure.model:is_partially_ordered() and about_order(self) or nil
  return table.concat(lines, "\n")
end

local function no_counts()
  return { checked = 0, changed = 0, solvable = 0, inconclusive = 0, refused = 0, incomplete = 0 }
end

local results = {}

---@param pipeline systole.Pipeline
---@return systole.CheckResult
function results.new(pipeline)
  local result = no_counts()
  result.pipeline, result.partial = tostring(pipeline), no_counts()
  return setmetatable(result, Result)
end

---@param result systole.CheckResult
---@param model systole.Model
---@param verdict systole.check.Verdict
function results.count(result, model, verdict)
  local is_counted = {
    checked = true,
    changed = verdict.changed,
    solvable = verdict.solvable,
    inconclusive = verdict.inconclusive and not verdict.kind,
    refused = verdict.refusal,
    incomplete = verdict.excused,
  }
  for _, counts in ipairs { result, model:is_partially_ordered() and result.partial or nil } do
    for name, value in pairs(is_counted) do
      counts[name] = counts[name] + (value and 1 or 0)
    end
  end
  result.refusal = result.refusal or verdict.refusal
  if verdict.estimates then
    result.estimates = (result.estimates or 0) + verdict.estimates
  end
end

return results
