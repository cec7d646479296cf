-- Splits a domain or a problem into its sections, which may come in any order.
local find_definition = require "systole.readers.definition"
local limits = require "systole.limits"
local sexpr = require "systole.sexpr"

local SECTIONS = {
  domain = {
    ":requirements",
    ":types",
    ":constants",
    ":predicates",
    ":functions",
    ":task",
    ":action",
    ":method",
  },
  problem = {
    ":domain",
    ":requirements",
    ":objects",
    ":htn",
    ":init",
    ":goal",
    ":metric",
    ":length",
  },
}
local NAME_LISTS =
  { [":types"] = true, [":constants"] = true, [":predicates"] = true, [":objects"] = true }
local SINGLE = { [":domain"] = true, [":htn"] = true, [":goal"] = true, [":metric"] = true }

-- Sections that only one of the two files has.
local TELLTALES = {
  [":types"] = "domain",
  [":predicates"] = "domain",
  [":task"] = "domain",
  [":action"] = "domain",
  [":domain"] = "problem",
  [":htn"] = "problem",
  [":init"] = "problem",
}

local UNSUPPORTED = {
  [":durative-action"] = "durative actions",
  [":durative-method"] = "durative methods",
  [":derived"] = "derived predicates",
  [":axiom"] = "axioms",
  [":process"] = "processes",
  [":event"] = "events",
  [":constraints"] = "trajectory constraints",
  [":timeless"] = "timeless facts",
  [":extends"] = "domains that extend others",
  [":situation"] = "situations",
  [":safety"] = "safety constraints",
}

---@class systole.Sections
---@field source systole.Source
---@field definition systole.List
---@field name string
---@field [string] systole.List[] by keyword; `:init` is left as stubs

---@param definition systole.List
---@return string?
local function role_of(definition)
  local role = type(definition[2]) == "table" and sexpr.word(definition[2])
  return sexpr.word(definition) == "define" and SECTIONS[role] and role or nil
end

---Refuses a definition whose header names the other role, if its sections are those of `role`.
---@param reading systole.Reading
---@param definition systole.List
---@param role "domain"|"problem"
local function check_header(reading, definition, role)
  for i = 3, #definition do
    local told = type(definition[i]) == "table" and TELLTALES[sexpr.word(definition[i])]
    if told == role then
      local format = "the header should say '%s', as the file has a (%s ...): write (%s NAME)"
      error(reading:finding("syntax", definition[2], 1, format, role, definition[i][1], role))
    elseif told then
      return
    end
  end
end

---@param reading systole.Reading
---@param list systole.List a stub
---@param role "domain"|"problem"
local function refuse(reading, list, role)
  local feature = UNSUPPORTED[sexpr.word(list)]
  if not feature then
    return require("systole.readers.hddl.misplaced").section(reading, list, role, SECTIONS)
  end
  list = sexpr.expand(reading.source, list)
  local body = #list == 2 and type(list[2]) == "table" and list[2]
  if #list > 1 and not (body and #body <= (sexpr.word(body) == "and" and 1 or 0)) then
    reading:unsupported(list, 1, feature)
  end
end

---@param names systole.Names
---@param source systole.Source
---@param role "domain"|"problem"
---@return systole.Sections
return function(names, source, role)
  local reading = names.reading
  local form = ("(define (%s NAME)"):format(role)
  local definition = find_definition(reading, source, role, function(list)
    local found = role_of(list)
    if found and found ~= role then
      check_header(reading, list, role)
    end
    return found
  end, form)
  local title = sexpr.expand(source, definition[2])
  local name = reading:takes(title, 1) and names:new_name(title, 2, "the " .. role)
  local sections = { source = source, definition = definition, name = name or role }
  for _, keyword in ipairs(SECTIONS[role]) do
    sections[keyword] = {}
  end
  for i = 3, #definition do
    local stub = definition[i]
    local keyword = type(stub) == "table" and sexpr.word(stub)
    if not keyword then
      local what = ("a section such as (%s ...)"):format(SECTIONS[role][3])
      local is_keyword = type(stub) == "string" and stub:find "^:."
      local advice = is_keyword and "is a '(' missing, or a ')' too many, before it?" or nil
      reading:expected(definition, i, what, advice)
    elseif not (keyword:find "^:" and sections[keyword]) then
      refuse(reading, stub, role)
    elseif SINGLE[keyword] and #sections[keyword] > 0 then
      local format = "the %s has a section '%s' already; merge the two"
      reading:fault("syntax", stub, 1, format, role, keyword)
    else
      if NAME_LISTS[keyword] then -- refused before it fills the memory
        local count = sexpr.count_names(source, stub, limits.names)
        reading:check_limit(stub, "names", count, keyword:sub(2))
      end
      table.insert(sections[keyword], keyword == ":init" and stub or sexpr.expand(source, stub))
    end
  end
  return sections
end
