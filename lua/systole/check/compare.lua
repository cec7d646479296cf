-- Judges what a pipeline does to one model: by the plans that the reference solver lists before and
-- after it, by the verifier, and by a real search.

local errors = require "systole.errors"
local features = require "systole.features"
local forest = require "systole.check.forest"
local models = require "systole.model"
local number = require "systole.number"
local reference = require "systole.check.reference"
local search = require "systole.check.search"
local solution = require "systole.check.solution"
local systole = require "systole"

---@alias systole.FaultKind
---| "lost" a plan is gone
---| "invalid" a plan or its tree is wrong in the original
---| "cost" a plan's cost has changed
---| "error" a pass or a search in Lua failed
---| "search" search and the reference solver disagree
---| "overestimate" by a heuristic that claims to be admissible

---@class systole.check.Verdict
---@field kind? systole.FaultKind if there is a fault
---@field message? string
---@field blames_search? boolean the fault is that of a search in Lua
---@field changed? boolean
---@field solvable? boolean nil if the reference solver could not tell
---@field inconclusive? boolean
---@field refusal? string why a pass or search refused the model
---@field estimates? integer how many of an admissible heuristic were tested
---@field excused? boolean the model is partially ordered, and the pipeline says that it loses plans

---@class systole.check.Case
---@field model systole.Model
---@field result systole.Model what the pipeline made of it
---@field options systole.CheckOptions
---@field effort integer of solving the original
---@field listing_effort integer
---@field excused boolean
---@field differs boolean whether the result does from the model
---@field root systole.check.Node|false|nil the solutions of the original
---@field bound number up to which length they are all

-- The fractions of the effort that solving and listing get. Where recursion makes a partial order
-- endless, all the effort is spent, to little gain; and its plans are many.
local SHARES = { total = { solving = 1, listing = 40 }, partial = { solving = 4, listing = 4 } }
local SPARE_VERIFICATIONS = 50 -- of plans longer than those that the original is known to have
local PARTIAL_SUPPORT = { {}, { "conditional-costs" }, { "undefined-costs" } }
local INVALID = "The result allows %s, which is invalid in the original: %s"

local spelt = solution.spelt

-- Why a solution of the result is not one of the original, if it is not.
local function objection_to(case, node)
  local text = solution.text(node)
  if not text then
    return "its marks form no tree"
  end
  local ok, valid, why = pcall(function()
    return systole.verify(case.model, case.result:restore(systole.read_plan(text)))
  end)
  if not ok and not errors.is(valid) then
    error(valid, 0)
  end
  if not valid or not ok and valid.kind ~= "limit" then
    local reason = ok and why:gsub("^<plan>[:%d]* ", "") or valid.message
    return ("%s\n%s"):format(reason, text:sub(1, -2))
  end
end

-- Verifies the solutions that the original seems to lack, and those with a mark not verified yet.
local function find_invalid(case, before, after)
  local verified, spare = {}, SPARE_VERIFICATIONS
  for _, actions in ipairs(after.texts) do
    local node = after.solutions[actions]
    local is_new = solution.visit(node, verified)
    if not is_new and not before.solutions[actions] then
      spare = spare - (after.lengths[actions] > case.bound and 1 or 0)
      is_new = spare >= 0
    end
    local objection = is_new and objection_to(case, node)
    if objection then
      return "invalid", INVALID:format(spelt(actions), objection)
    end
  end
end

local function cost_of(model, listing, actions)
  return model.has_costs and solution.cost(listing.solutions[actions]) or listing.lengths[actions]
end

local function find_lost(case, before, after)
  local must_keep = case.options.preserve == "plans" and not case.excused
  for _, actions in ipairs(before.texts) do
    if after.solutions[actions] then
      local old, new = cost_of(case.model, before, actions), cost_of(case.result, after, actions)
      if solution.is_dearer(old, new) or solution.is_dearer(new, old) then
        return "cost", ("The cost of %s was %s, and is now %s."):format(spelt(actions),
          number.rounded(old), number.rounded(new))
      end
    elseif before.lengths[actions] <= after.bound and must_keep then
      return "lost", ("The original has %s. The result has lost it."):format(spelt(actions))
    end
  end
end

local function some_plan(root)
  return spelt(solution.actions(root))
end

local function compare_solutions(case, new_root, new_bound)
  local old_root = case.root
  if old_root and new_root == false and not case.excused then
    return "lost", ("The original has %s. The result has none."):format(some_plan(old_root))
  end
  local objection = new_root and objection_to(case, new_root)
  if objection then
    return "invalid", INVALID:format(some_plan(new_root), objection)
  end
  local effort = case.listing_effort
  local before = forest.list(old_root or false, effort)
  local after = forest.list(new_root or false, old_root and 2 * effort or effort, before.bound)
  after.bound = math.min(after.bound, new_bound)
  local kind, message = find_invalid(case, before, after)
  -- A `restore` hook may reorder actions, so that the two lists cannot be matched.
  local any = systole.read_plan "==>\nroot\n<==\n"
  if kind or case.result:restore(any) ~= any then
    return kind, message
  end
  return find_lost(case, before, after)
end

-- A pass is handed a model without the features that it lacks, which is no work of its own.
local function is_only_restricted(model, fields)
  for _, supports in ipairs(model.has_costs and PARTIAL_SUPPORT or {}) do
    local client = { title = "check-pass", supports = supports, keeps_marks = true }
    local ok, ir = pcall(features.restrict, model:ir(), client)
    if ok and systole.node.equal(models.export(ir), fields) then
      return true
    end
  end
  return false
end

---@param pipeline systole.Pipeline
---@param model systole.Model
---@param options systole.CheckOptions complete
---@return systole.check.Verdict
return function(pipeline, model, options)
  local ok, result = pcall(pipeline.run, pipeline, model, { check = true, output = false })
  if not ok then
    if not errors.is(result) or result.kind ~= "pass" and result.kind ~= "unsupported" then
      error(result, 0)
    end
    return result.kind == "pass" and { kind = "error", message = errors.text(result) }
      or { inconclusive = true, refusal = result.message }
  end
  local order = model:is_partially_ordered() and "partial" or "total"
  local case = {
    model = model,
    result = result,
    options = options,
    effort = options.effort // SHARES[order].solving,
    listing_effort = options.effort // SHARES[order].listing,
    excused = order == "partial" and result.incomplete ~= nil,
  }
  local old, new = model:fields(), result:fields()
  local verdict = { excused = case.excused }
  case.differs = not systole.node.equal(old, new)
  verdict.changed = case.differs and not is_only_restricted(model, new)
  case.root, case.bound = reference.explore(old, case.effort)
  verdict.solvable, verdict.inconclusive = case.root and true, case.root == nil
  if case.differs then
    local new_root, new_bound = reference.explore(new, 2 * case.effort)
    verdict.inconclusive = verdict.inconclusive or new_root == nil
    verdict.kind, verdict.message = compare_solutions(case, new_root, new_bound)
  end
  if not verdict.kind then
    search(case, verdict)
  end
  return verdict
end
