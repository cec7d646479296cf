-- Takes the text of an HDDL 1.1 plan apart. It checks the form, and not whether the labels link up.
local limits = require "systole.limits"
local sexpr = require "systole.sexpr"

local word = sexpr.word

---A labelled task or action, `(label (name args))`.
---@class (private) systole.Occurrence
---@field label string
---@field call string[] the name and the arguments
---@field at integer its position
---@field method? string[] the name and the arguments, in an entry of the decomposition
---@field subtasks? systole.Occurrence[] likewise

---@class (private) systole.PlanText
---@field names table<"domain"|"problem", { name: string, position: integer }>
---@field root? { at: integer, parameters: string[], subtasks: systole.Occurrence[] }
---@field entries systole.Occurrence[] of the decomposition
---@field actions? systole.Occurrence[] as listed
---@field actions_at? integer
---@field ordered? boolean whether the actions run as listed
---@field ordering { at: integer, [1]: string, [2]: string }[] pairs of labels

---@class (private) systole.PlanParser
---@field source systole.Source
---@field plan systole.PlanText
local Parser = {}
Parser.__index = Parser

---@param list systole.List
---@param index? integer
---@param format string
---@param ... any
function Parser:fail(list, index, format, ...)
  self.source:raise("input", sexpr.position(self.source, list, index), format, ...)
end

---@param list systole.List
---@param first integer
---@param known table<string, string> the field that each keyword spells
---@return table<string, integer> at where each field's value is in `list`
function Parser:fields(list, first, known)
  local at = {}
  for index = first, #list, 2 do
    local keyword = type(list[index]) == "string" and word(list[index])
    if not keyword then
      self:fail(list, index, "expected a keyword; several items stand in '(and ...)'")
    elseif not known[keyword] then
      self:fail(list, index, "%s", require("systole.unknown").message("keyword", keyword, known))
    elseif at[known[keyword]] then
      self:fail(list, index, "'%s' repeats the field '%s'", keyword, list[at[known[keyword]] - 1])
    elseif type(list[index + 1]) ~= "table" then
      self:fail(list, index + 1, "expected a list after '%s'", keyword)
    end
    at[known[keyword]] = index + 1
  end
  return at
end

---@param list systole.List
---@return string[]
function Parser:names(list)
  for index, name in ipairs(list) do
    if type(name) ~= "string" or name:find "^%?" then
      self:fail(list, index, "expected a name: a plan has no variables or nested terms")
    end
  end
  return list
end

---@param parent systole.List
---@param index integer
---@return string[]
function Parser:call(parent, index)
  if type(parent[index]) ~= "table" or #parent[index] == 0 then
    self:fail(parent, index, "expected a name and its arguments, in parentheses")
  end
  return self:names(parent[index])
end

---@param list systole.List
---@return systole.Occurrence
function Parser:occurrence(list)
  if type(list[1]) ~= "string" or type(list[2]) ~= "table" then
    self:fail(list, nil, "expected a label and a task, as in '(t1 (fetch cup))'")
  elseif #list[2] > limits.arity + 1 then
    self:fail(list, 2, "a task has at most %d arguments", limits.arity)
  end
  return { label = list[1], call = self:call(list, 2), at = list.at }
end

---The lists in `(and ...)`, none for `()`, or a lone list.
---@param list? systole.List
---@return systole.List[]
function Parser:items(list)
  if word(list) ~= "and" then
    return { list and #list > 0 and list or nil }
  end
  for index = 2, #list do
    if type(list[index]) ~= "table" then
      self:fail(list, index, "expected a list")
    end
  end
  return table.move(list, 2, #list, 1, {})
end

---@param list? systole.List
---@return systole.Occurrence[]
function Parser:occurrences(list)
  local occurrences = {}
  for i, item in ipairs(self:items(list)) do
    occurrences[i] = self:occurrence(item)
    if item[3] then
      self:fail(item, 3, "expected ')' after the task")
    end
  end
  return occurrences
end

local ROOT_FIELDS = { [":parameters"] = "parameters", [":subtasks"] = "subtasks" }
local ENTRY_FIELDS = { [":method"] = "method", [":subtasks"] = "subtasks" }
local NETWORK_FIELDS = {
  [":ordered-tasks"] = "tasks",
  [":ordered-subtasks"] = "tasks",
  [":tasks"] = "tasks",
  [":subtasks"] = "tasks",
  [":ordering"] = "ordering",
}

---@param list systole.List
function Parser:entry(list)
  if word(list) ~= ":root" then
    local entry, at = self:occurrence(list), self:fields(list, 3, ENTRY_FIELDS)
    if not at.method then
      self:fail(list, nil, "the task '%s' has no ':method'", entry.label)
    end
    entry.method, entry.subtasks = self:call(list, at.method), self:occurrences(list[at.subtasks])
    table.insert(self.plan.entries, entry)
  elseif self.plan.root then
    self:fail(list, 1, "a plan has only one ':root'")
  else
    local at = self:fields(list, 2, ROOT_FIELDS)
    local parameters = self:names(list[at.parameters] or {})
    self.plan.root =
      { at = list.at, parameters = parameters, subtasks = self:occurrences(list[at.subtasks]) }
  end
end

---@param list systole.List
function Parser:decomposition(list)
  for index = 2, #list do
    if type(list[index]) ~= "table" then
      self:fail(list, index, "expected '(:root ...)' or a task, in parentheses")
    end
    self:entry(list[index])
  end
  if not self.plan.root then
    self:fail(list, nil, "the decomposition has no ':root'")
  end
end

---@param list systole.List
function Parser:network(list)
  local plan, at = self.plan, self:fields(list, 2, NETWORK_FIELDS)
  plan.actions, plan.actions_at = self:occurrences(list[at.tasks]), list.at
  plan.ordered = at.tasks and word(list[at.tasks - 1]):find "^:ordered" ~= nil
  for i, pair in ipairs(self:items(list[at.ordering])) do
    if #self:names(pair) ~= 3 or (pair[1] ~= "<" and pair[2] ~= "<") then
      self:fail(pair, nil, "expected an ordering of the form (< first second)")
    end
    plan.ordering[i] = { pair[1] == "<" and pair[2] or pair[1], pair[3], at = pair.at }
  end
end

---@param list systole.List
function Parser:model_name(list)
  if #self:names(list) ~= 2 then
    self:fail(list, nil, "expected one name after '%s'", list[1])
  end
  self.plan.names[word(list):sub(2)] = { name = list[2], position = list.at }
end

local SECTIONS = {
  [":domain"] = Parser.model_name,
  [":problem"] = Parser.model_name,
  [":requirements"] = Parser.names,
  [":decomposition"] = Parser.decomposition,
  [":htn"] = Parser.network,
}

---@param source systole.Source whose first list is `(define (plan`
---@return systole.PlanText
return function(source)
  local plan = { names = {}, entries = {}, ordering = {} }
  local parser = setmetatable({ source = source, plan = plan }, Parser)
  local define, seen = sexpr.expand(source, sexpr.read(source)[1]), {}
  for index = 3, #define do
    local keyword = type(define[index]) == "table" and word(define[index])
    if not keyword then
      parser:fail(define, index, "expected a section, such as '(:htn ...)'")
    elseif not SECTIONS[keyword] then
      local message = require("systole.unknown").message("section of a plan", keyword, SECTIONS)
      parser:fail(define[index], 1, "%s", message)
    elseif seen[keyword] then
      parser:fail(define[index], 1, "a plan has only one '%s'", keyword)
    end
    seen[keyword] = true
    SECTIONS[keyword](parser, define[index])
  end
  if not plan.actions then
    parser:fail(define, nil, "the plan has no ':htn' with its actions")
  end
  return plan
end
