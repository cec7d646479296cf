-- Reports the sections and fields of HDDL and PDDL that are misspelt or out of place, and says what
-- to write. It is loaded by the first such fault.
local sexpr = require "systole.sexpr"
local slips = require "systole.readers.slips"
local suggest = require "systole.suggest"

local word = sexpr.word

local misplaced = {}

-- By keyword, for where it is not known.
local SECTIONS = {
  [":objects"] = "a domain lists its objects in (:constants ...)",
  [":constants"] = "a problem lists its objects in (:objects ...)",
  [":operator"] = "write (:action NAME ...)",
  [":tasks"] = "a domain has a (:task NAME ...) for each task, and a problem (:htn :tasks ...)",
  [":task"] = "a problem lists its tasks in (:htn :ordered-subtasks (and ...))",
  [":initial"] = "write (:init ...)",
  [":initial-state"] = "write (:init ...)",
  [":state"] = "write (:init ...)",
}
local FIELDS = {
  [":params"] = ":parameters",
  [":args"] = ":parameters",
  [":arguments"] = ":parameters",
  [":pre"] = ":precondition",
  [":precond"] = ":precondition",
  [":condition"] = ":precondition",
  [":conditions"] = ":precondition",
  [":eff"] = ":effect",
  [":post"] = ":effect",
  [":postcondition"] = ":effect",
  [":postconditions"] = ":effect",
  [":steps"] = ":ordered-subtasks",
  [":ordered"] = ":ordered-subtasks",
  [":decomposition"] = ":ordered-subtasks",
}
local JOINED = { precondition = true, effect = true, subtasks = true }
JOINED.ordering, JOINED.constraints = true, true

---@param symbol string
---@return string keyword in lower case, with one ':', at the front
local function as_keyword(symbol)
  return ":" .. symbol:lower():match "^:*(.-):*$"
end

---@param list string[]
---@param item string
---@return boolean
local function has(list, item)
  return (" " .. table.concat(list, " ") .. " "):find(" " .. item .. " ", 1, true) ~= nil
end

---@param reading systole.Reading
---@param stub systole.List
---@param role "domain"|"problem"
---@param keywords table<"domain"|"problem", string[]>
function misplaced.section(reading, stub, role, keywords)
  local own, other = keywords[role], role == "domain" and "problem" or "domain"
  local keyword = as_keyword(stub[1])
  local sure, otherwise = slips.of_symbol(stub[1]) or SECTIONS[keyword], nil
  if has(own, keyword) then
    sure = ("write '%s'"):format(keyword)
  elseif not sure and has(keywords[other], keyword) then
    sure = ("it belongs in the %s"):format(other)
  elseif not stub[1]:find "^:" and not suggest(keyword, own) then
    otherwise = "is there a ')' too many before it?"
  else
    otherwise = "the sections are " .. table.concat(own, " ")
  end
  reading:unknown(stub, 1, ("in a %s, unknown section"):format(role), own, nil, sure, otherwise)
end

---@param section string
---@param keyword string
---@param known table<string, string>
---@return string? advice
local function field_advice(section, keyword, known)
  local meant = known[keyword] and keyword or FIELDS[keyword]
  if known[meant] then
    return ("write '%s'"):format(meant)
  elseif section ~= ":method" and section ~= ":htn" and keyword:find "tasks$" then
    return ("only a method has subtasks: write (:method NAME :task (...) %s ...)"):format(keyword)
  elseif section == ":htn" and keyword == ":task" then
    return "write ':tasks' or ':ordered-tasks'"
  end
end

---Reports an item of a task, action, method or `:htn` that should be one of its keywords.
---@param reading systole.Reading
---@param list systole.List
---@param index integer
---@param known table<string, string> the field that each keyword spells
---@return integer next the index to go on from
function misplaced.keyword(reading, list, index, known)
  local item, section = list[index], word(list)
  if type(item) == "string" then
    local sure = slips.of_symbol(item) or field_advice(section, as_keyword(item), known)
    if item:find "^:" then
      local keywords = {}
      for keyword in pairs(known) do
        keywords[#keywords + 1] = keyword
      end
      table.sort(keywords)
      local all = ("a (%s ...) has %s"):format(section, table.concat(keywords, " "))
      reading:unknown(list, index, "unknown keyword", known, nil, sure, all)
    else
      local is_name = index == 3 and section ~= ":htn" and type(list[4]) == "string"
      sure = sure or is_name and "a name has no spaces" or nil
      reading:expected(list, index, "a keyword such as ':parameters'", sure)
    end
    return index + (type(list[index + 1]) == "table" and 2 or 1)
  end
  local head, last, advice = word(item) or "", slips.last_list(list, index), nil
  local field = type(list[index - 1]) == "table" and word(list[index - 2])
  if known[head] and not (head == ":task" and type(item[2]) == "string") then
    advice = ("a keyword has no parentheses around it: write %s (...)"):format(head)
  elseif head:find "^:" then
    advice = "is a ')' missing before it?"
  elseif JOINED[known[field]] and word(list[index - 1]) == "and" then
    advice = "the (and ...) before it is closed too early"
  elseif JOINED[known[field]] then
    local format = "'%s' takes one list; write %s"
    reading:fault("syntax", list, index, format, field, slips.joined("and", list, index - 1, last))
    return last + 1
  elseif head:find "^%?" and known[field] == "parameters" then
    advice = "variables share one pair of parentheses: (?a - t ?b - u)"
  elseif head:find "^%?" or section == ":htn" then
    local keyword = head:find "^%?" and ":parameters" or ":ordered-subtasks"
    advice = ("write '%s' before it"):format(keyword)
  end
  reading:expected(list, index, "a keyword such as ':parameters'", advice)
  return last + 1
end

---Reports a field whose value is no list.
---@param reading systole.Reading
---@param list systole.List
---@param index integer of the keyword
---@return integer next the index to go on from
function misplaced.value(reading, list, index)
  local last, advice = index, nil
  while list[last + 1] and not (type(list[last + 1]) == "string" and list[last + 1]:find "^:") do
    last = last + 1
  end
  if last == index or word(list[last]) == "true" or word(list[last]) == "nil" then
    advice = "write () for an empty one"
  elseif not slips.of_item(reading.source, list, index + 1) then
    advice = ("write %s %s"):format(list[index], slips.joined(nil, list, index + 1, last))
  end
  reading:expected(list, index + 1, ("a list after '%s'"):format(list[index]), advice)
  return last + 1
end

return misplaced
