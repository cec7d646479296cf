-- What the verifier says of the rest of a plan in the current state. csrc/acting has the course
-- and the trial.
local core = require "systole.core"
local errors = require "systole.errors"
local models = require "systole.model"

local outlooks = {}

---What all the courses that descend from one plan share.
---@class systole.Setting
---@field model systole.Model the original of the first plan; nothing else holds it
---@field ir userdata its own
---@field guarded? userdata the same with guards on its recursion

---@class systole.Outlook
---@field setting systole.Setting
---@field course userdata
---@field trial userdata
---@field verdict "valid"|"invalid"
---@field why? string
---@field fault? integer the node that fails first; none if it is the goal or the network
---@field possible integer how many of the actions can be done
---@field cost? number
---@field plan userdata the rest, as a plan of the remaining problem
---@field is_shared? boolean so that it must be left to the collector

---Raises an error unless the verifier has let something be made of a plan.
---@generic T
---@param kind systole.ErrorKind whose fault an invalid plan is
---@param result? T|false
---@param why? string
---@param is_undecided? boolean
---@return T result
function outlooks.need_valid(kind, result, why, is_undecided)
  if is_undecided then
    errors.raise("limit", "cannot tell whether the plan is valid: %s", why)
  end
  return result or errors.raise(kind, "the plan is invalid: %s", why)
end

---@param setting systole.Setting
---@param course userdata
---@param facts systole.Facts
---@return systole.Outlook
function outlooks.new(setting, course, facts)
  local trial, outlook
  if core.facts_version(facts) then
    trial, outlook = course:try(facts)
  end
  if not trial then
    local fields = models.export(setting.ir)
    fields.facts = facts or false
    core.import(fields) -- which says what is wrong
    errors.raise("usage", "the facts of an execution must be a store")
  end
  outlooks.need_valid("internal", course, outlook.why, outlook.verdict == "undecided")
  outlook.setting, outlook.course, outlook.trial = setting, course, trial
  return outlook
end

---Frees an outlook that is no longer needed. Its memory is then used again while it is still in
---the cache, which halves the time of a repair.
---@param outlook systole.Outlook
function outlooks.discard(outlook)
  if not outlook.is_shared then
    local _ <close> = outlook.course
    local _ <close> = outlook.trial
    local _ <close> = outlook.plan
  end
end

---The remaining problem.
---@param outlook systole.Outlook
---@return systole.Model
function outlooks.model(outlook)
  return models.derive(outlook.trial:model(), outlook.setting.model)
end

---A new course, after some actions. If the rest worked, it still does in the state that they lead to.
---@param outlook systole.Outlook
---@param count integer
---@return userdata course
function outlooks.course_after(outlook, count)
  local course = outlook.trial:after(count, false)
  if outlook.verdict == "valid" and core.is_partially_ordered(outlook.setting.ir)
    and select(2, course:try(outlook.trial:state(count))).verdict ~= "valid" then
    return outlook.trial:after(count, true) -- a method was chosen ahead of its actions
  end
  return course
end

return outlooks
