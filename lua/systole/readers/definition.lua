-- Finds the one definition that a domain or problem file holds, in any s-expression language.
local sexpr = require "systole.sexpr"

---@param reading systole.Reading
local function notice_guessed_encoding(reading)
  local source = reading.source
  for _, position in ipairs(source.guessed) do
    local start = position
    while start > 1 and not source.text:find("^[;\n]", start) do
      start = start - 1
    end
    if source.text:sub(start, start) ~= ";" then
      local advice = "this is not UTF-8, and is read as Windows-1252; save the file as UTF-8"
      return reading:notice("encoding", { at = position }, nil, advice)
    end
  end
end

---@param item string|systole.List|nil outside the definition
---@return string?
local function advice_on(item)
  return type(item) == "string" and require("systole.readers.slips").of_symbol(item) or nil
end

---Makes `source` the one being read. Its faults end the reading, even when linting.
---@param reading systole.Reading
---@param source systole.Source
---@param role "domain"|"problem"
---@param role_of fun(definition: systole.List): string? which of the two a list defines
---@param form string how the definition starts, for messages
---@return systole.List outline
return function(reading, source, role, role_of, form)
  reading.source = source
  notice_guessed_encoding(reading)
  local file = sexpr.read(source)
  local first = sexpr.word(file[1]) == "in-package" and 2 or 1
  local definition = type(file[first]) == "table" and sexpr.outline(source, file[first])
  local found = definition and role_of(definition)
  if #file == 0 then
    source:raise("input", 1, "the file is empty but for comments")
  elseif not found then
    local format, advice = "expected a %s, which starts %s%s", advice_on(file[first])
    advice = advice and "; " .. advice or ""
    error(reading:finding("syntax", file, first, format, role, form, advice))
  elseif found ~= role then
    local format = "expected a %s, but this is a %s; %s"
    local advice = role == "domain" and "give the domain first and the problem second"
      or "both files are domains, and the second should start " .. form
    error(reading:finding("swapped-files", file, first, format, role, found, advice))
  elseif file[first + 1] then
    local format = "unexpected text after the %s, which ends on line %d; %s"
    local advice = advice_on(file[first + 1])
      or sexpr.word(file[first + 1]) == sexpr.word(definition) and "give each a file of its own"
      or "is there a ')' too many before it?"
    local last = source:place(sexpr.position(source, definition, #definition + 1))
    reading:fault("syntax", file, first + 1, format, role, last.line, advice)
  end
  return definition
end
