-- The findings of `lint` that bear on an explanation. They come from the model, which may have been
-- built or edited in Lua; its text, if it has one, only gives them their places.
local models = require "systole.model"
local new_inspection = require "systole.lint.inspection"
local new_reading = require "systole.readers.reading"

local MOST_FINDINGS = 3
local MOST_FACTS = 10000 -- whose types are checked
local MOST_TYPES = 300 -- checking them takes time in the square of their number
local LONGEST_TEXT = 200000 -- bytes, which are read again for the places

---@param node table
---@param _ table?
---@param about table<string, true>
---@return boolean?
local function names_it(node, _, about)
  return about[node.predicate or node.name]
end

---For each code that can be why there is no plan, whether a finding is about the right things.
---@type table<string, fun(node: table, owner: table?, about: table<string, true>): boolean?>
local BEARS = {
  ["task-without-method"] = names_it,
  ["no-finite-refinement"] = names_it,
  ["unused-task"] = names_it,
  ["unused-action"] = names_it,
  ["unachievable-goal"] = function(node, _, about)
    return about[require("systole.writers.nodes").formula(node)]
  end,
  ["impossible-condition"] = names_it,
  ["complementary-effects"] = names_it,
  ["contradictory-condition"] = function(_, owner, about)
    return about[owner.name]
  end,
  ["type-mismatch"] = function(node, owner, about)
    local is_use = owner and owner.name and node.kind
    return about[node.predicate or node.name] and (not is_use or about[owner.name])
  end,
}

---@param fields systole.ModelFields
---@param about table<string, true>
---@return systole.Formula[]
local function facts_about(fields, about)
  local facts = {}
  for _, predicate in ipairs(fields.predicates) do
    if about[predicate.name] and #facts + fields.facts:count(predicate.name) <= MOST_FACTS then
      for name, args in fields.facts:each(predicate.name) do
        facts[#facts + 1] = { predicate = name, args = args }
      end
    end
  end
  return facts
end

---@param subject systole.explain.Subject
---@return table<string, string|false> places by code and message; false if there are several
local function places_in(subject)
  local origin, places = models.origin(subject.model), {}
  local size = origin and #origin.domain.text + (origin.problem and #origin.problem.text or 0)
  if size and size <= LONGEST_TEXT and #subject.fields.types <= MOST_TYPES then
    local lint = require "systole.lint.sources"
    for _, finding in ipairs(lint(origin.domain, origin.problem, origin.from)) do
      local key = finding.code .. finding.message
      places[key] = places[key] == nil and finding.line ~= nil
        and ("%s:%d:%d: "):format(finding.file, finding.line, finding.column)
    end
  end
  return places
end

---@param context systole.explain.Context
---@param about table<string, true> the names that the explanation is about
---@return string[] lines
return function(context, about)
  local fields, found, lines = context.subject.fields, {}, {}
  if not next(about) then
    return lines
  end
  local facts = facts_about(fields, about)
  local reading = new_reading { findings = {}, origins = {}, faulty = {}, facts = facts }
  local inspection = new_inspection(reading, fields, true)
  function inspection.warn(_, code, node, owner, format, ...)
    local message = format:format(...)
    if BEARS[code] and BEARS[code](node, owner, about) and not found[code .. message] then
      found[#found + 1], found[code .. message] = { code = code, message = message }, true
    end
  end
  local checks = { "logic", "hierarchy", #fields.types <= MOST_TYPES and "types" or nil }
  for _, check in ipairs(checks) do
    require("systole.lint." .. check).check(inspection)
  end
  local places = found[1] and places_in(context.subject)
  for i = 1, math.min(#found, MOST_FINDINGS) do
    local code, message = found[i].code, found[i].message
    local place = places[code .. message] or ""
    lines[i] = ("%swarning: %s [%s]"):format(place, context.names:message(message), code)
  end
  return lines
end
