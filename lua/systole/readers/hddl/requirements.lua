-- Reads `:requirements`. Features are judged where they are used, so most flags need no action.

-- These change the meaning of text that would otherwise be read.
local UNSUPPORTED = {
  [":open-world"] = "open worlds",
  [":true-negation"] = "open worlds",
  [":task-insertion"] = "inserted tasks",
}

local KNOWN = [[
  :strips :typing :equality :adl :negative-preconditions :disjunctive-preconditions
  :existential-preconditions :universal-preconditions :quantified-preconditions :conditional-effects
  :universal-effects :action-costs :hierarchy :htn :method-preconditions :htn-method-prec :fluents
  :numeric-fluents :object-fluents :durative-actions :duration-inequalities :continuous-effects
  :derived-predicates :timed-initial-literals :preferences :constraints :domain-axioms
]]

---A flag of another dialect is only for `lint`, while a misspelt one is always worth a word.
---@param reading systole.Reading
---@param list systole.List
---@param index integer
local function unknown(reading, list, index)
  local flags = {}
  for flag in KNOWN:gmatch "%S+" do
    flags[#flags + 1] = flag
  end
  local closest = require "systole.suggest"(list[index], flags)
  local advice = closest and ("; did you mean '%s'?"):format(closest) or ""
  local report, format = closest and reading.notice or reading.remark, "unknown requirement '%s'%s"
  report(reading, "unknown-requirement", list, index, format, list[index], advice)
end

---@param reading systole.Reading
---@param list systole.List
return function(reading, list)
  for i = 2, #list do
    local flag = type(list[i]) == "string" and list[i]:lower()
    if not flag then
      reading:expected(list, i, "a requirement such as ':typing'")
    elseif UNSUPPORTED[flag] then
      reading:unsupported(list, i, UNSUPPORTED[flag])
    elseif not KNOWN:gsub("\n", " "):find(" " .. flag .. " ", 1, true) then
      unknown(reading, list, i)
    end
  end
end
