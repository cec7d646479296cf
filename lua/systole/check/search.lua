-- Judges a real search on what a pipeline made of a model, by what the reference solver knows. That
-- ignores guards, so only a real search shows what they lose.

local errors = require "systole.errors"
local solution = require "systole.check.solution"
local systole = require "systole"

local SECONDS, MEGABYTES = 2, 512

local AMPLE, SCANT = 50, 2 -- units of a search's work for each of the reference solver's effort
local SUCCESSORS_SHARE = 40 -- testing a heuristic gets this fraction of the effort

local INCONCLUSIVE = { time = true, work = true, memory = true, interrupt = true }

-- The fixed orders find most plans first, which would hide the faults of the other lanes.
local BUILT_IN = { total = { "auto" }, partial = { "auto", "auto{fixed_orders=false}" } }

-- A search may never end, so it gets little work where little can be learnt from it.
local function work_limit(case, is_in_lua)
  if case.root or case.root == false and not is_in_lua then
    return AMPLE * case.options.effort
  elseif is_in_lua or case.result:is_partially_ordered() then
    return SCANT * case.options.effort
  end
  return nil -- a model too large for the reference solver, whose plan can still be verified
end

local function limits(search, work)
  return { search = search, time_limit = SECONDS, memory_limit = MEGABYTES, work_limit = work }
end

-- With the hidden actions, as the reference solver counts.
local function length_of(plan)
  return (select(2, plan:format "ipc":match "^.-\nroot":gsub("\n%d", "")))
end

-- What it means that a search raised an error.
local function judge_error(fault, verdict, is_in_lua)
  if not errors.is(fault) then
    error(fault, 0)
  elseif fault.kind == "pass" then
    local kind = is_in_lua and not fault.plan and "error" or "invalid"
    return kind, kind == "error" and errors.text(fault) or fault.message
  elseif fault.kind ~= "unsupported" and fault.kind ~= "limit" and fault.kind ~= "memory" then
    error(fault, 0)
  end
  verdict.inconclusive = true
  verdict.refusal = fault.kind == "unsupported" and fault.message or verdict.refusal
end

---@return systole.FaultKind?
---@return string? message
local function judge(case, verdict, search, is_in_lua)
  local options = limits(search, work_limit(case, is_in_lua))
  local ok, plan, why, outcome = pcall(systole.plan, case.result, options)
  if not ok then
    return judge_error(plan, verdict, is_in_lua)
  elseif plan and not case.root and length_of(plan) <= case.bound then
    return "search", ("Search finds a plan that the reference solver missed:\n%s"):format(plan)
  elseif INCONCLUSIVE[outcome] then
    verdict.inconclusive = true
  elseif not plan and case.root and not (case.excused and outcome == "incomplete") then
    return outcome == "incomplete" and "lost" or "search",
      ("The original has %s. Search finds none%s: %s"):format(
        solution.spelt(solution.actions(case.root)), case.differs and " in the result" or "", why)
  end
end

local function judge_claim(case, verdict, choice)
  local ok, found, tested = pcall(require "systole.check.admissible", case.result, choice,
    limits(choice.search), case.options.effort // SUCCESSORS_SHARE)
  if not ok then
    return judge_error(found, verdict, true)
  end
  verdict.estimates = tested
  return found and "overestimate", found
end

---Fills in the verdict.
---@param case systole.check.Case
---@param verdict systole.check.Verdict
return function(case, verdict)
  local given, choice = case.options.search, case.options.choice
  local searches = BUILT_IN[case.result:is_partially_ordered() and "partial" or "total"]
  if given and not choice.definition then
    searches = { given }
  elseif given and not case.differs then
    searches = {}
  end
  for _, search in ipairs(searches) do
    verdict.kind, verdict.message = judge(case, verdict, search)
    if verdict.kind then
      verdict.message = verdict.message .. (search == "auto" and "" or "\nThe search is " .. search)
      return
    end
  end

  -- A search in Lua comes after the built-in one, so that it is not blamed for a pass's fault.
  if choice.definition then
    if choice.definition.admissible and case.root ~= false then
      verdict.kind, verdict.message = judge_claim(case, verdict, choice)
    end
    if not verdict.kind then
      verdict.kind, verdict.message = judge(case, verdict, choice.search, true)
    end
    verdict.blames_search = verdict.kind and verdict.kind ~= "search" or nil
  end
end
