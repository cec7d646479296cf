-- What a reader tells about its input. Loading stops at the first fault. Linting collects them
-- all, so a reader goes on as best it can when one of these methods returns.
local errors = require "systole.errors"
local limits = require "systole.limits"
local sexpr = require "systole.sexpr"

local LONGEST_QUOTED = 200 -- characters
local SUGGESTION_EFFORT = 200000 -- names compared in all, lest many findings take quadratic time

---@class systole.Finding: systole.Error
---@field code string
---@field severity "error"|"warning"

---A list, or one of its items.
---@class systole.Origin
---@field source systole.Source
---@field list systole.List
---@field index? integer

---@class systole.Reading
---@field source systole.Source the one being read; a reader sets it as it goes
---@field findings? systole.Finding[] present when linting
---@field origins? table<table, systole.Origin> where each node was written; present when linting
---@field facts? systole.Formula[] the initial state with its origins; likewise
---@field faulty? systole.List[] those that were not read in full; likewise
---@field private compared integer how many names were searched for suggestions
---@field mismatch? systole.Finding that the problem names another domain
---@field warn? fun(finding: systole.Finding) gets the notices when loading
local Reading = {}
Reading.__index = Reading

---@return table slips loaded by the first fault
local function slips()
  return require "systole.readers.slips"
end

---@param advice string?
---@return string ending for a message
local function advised(advice)
  return advice and "; " .. advice or ""
end

---@param text any
---@return any
local function shortened(text)
  local cut = type(text) == "string" and utf8.offset(text, LONGEST_QUOTED + 1)
  return cut and cut <= #text and text:sub(1, cut - 1) .. "..." or text
end

---@param code string
---@param list systole.List
---@param index? integer
---@param format string
---@param ... any
---@return systole.Finding
function Reading:finding(code, list, index, format, ...)
  local values = table.pack(...)
  for i = 1, values.n do
    values[i] = shortened(values[i])
  end
  local finding = errors.new(
    code == "unsupported" and code or "input",
    format:format(table.unpack(values, 1, values.n)),
    self.source:place(sexpr.position(self.source, list, index))
  ) --[[@as systole.Finding]]
  finding.code, finding.severity = code, "error"
  return finding
end

---Reports what makes the model unusable.
---@param code string stable, and listed in docs/lint.md
---@param list systole.List
---@param index? integer the item at fault; none for the list itself
---@param format string
---@param ... any
---@return nil
function Reading:fault(code, list, index, format, ...)
  self:report(self:finding(code, list, index, format, ...))
  table.insert(self.faulty, list)
end

---@param finding systole.Finding a fault
function Reading:report(finding)
  if self.findings then
    return table.insert(self.findings, finding)
  elseif self.mismatch and self.mismatch.file == finding.file then
    finding.message = ("%s (%s)"):format(finding.message, self.mismatch.message)
  end
  error(finding)
end

---Reports what only `lint` shows. The arguments are those of `fault`.
---@param ... any
---@return nil
function Reading:remark(...)
  if self.findings then
    self:notice(...)
  end
end

---Reports a doubt that is worth telling even when loading. The arguments are those of `fault`.
---@param ... any
---@return nil
function Reading:notice(...)
  self:warning(self:finding(...))
end

---@param finding systole.Finding
function Reading:warning(finding)
  finding.severity = "warning"
  if self.findings then
    table.insert(self.findings, finding)
  elseif self.warn then
    self.warn(finding)
  end
end

---@param list systole.List
---@param index integer
---@param what string
---@param advice? string what to write
---@return nil
function Reading:expected(list, index, what, advice)
  local item = list[index]
  local found = type(item) == "table" and "a list" or item and "'" .. item .. "'" or "nothing"
  advice = advice or slips().of_item(self.source, list, index)
  self:fault("syntax", list, index, "expected %s, but found %s%s", what, found, advised(advice))
end

---@param list systole.List
---@param index? integer
---@param feature string in the plural
---@return nil
function Reading:unsupported(list, index, feature)
  self:fault("unsupported", list, index, "%s are not supported", feature)
end

---@param list systole.List
---@param index integer
---@param what string
---@param candidates table the known names, as `systole.suggest` takes them
---@param code? string
---@param sure? string advice that beats a similar spelling
---@param otherwise? string advice for when there is none
---@return nil
function Reading:unknown(list, index, what, candidates, code, sure, otherwise)
  local names = {}
  for key, value in pairs(self.compared < SUGGESTION_EFFORT and candidates or {}) do
    local name = type(key) == "string" and key or value
    names[#names + 1] = not name:find " " and name or nil -- keys with a space are the reader's own
  end
  self.compared = self.compared + #names
  local suggest = require "systole.suggest"
  local closest = self.compared < SUGGESTION_EFFORT and suggest(list[index], names)
  local advice = sure or closest and ("did you mean '%s'?"):format(closest) or otherwise
  self:fault(code or "syntax", list, index, "%s '%s'%s", what, list[index], advised(advice))
end

---Checks that `list` is its leading symbol and `count` more items.
---@param list systole.List
---@param count integer
---@param code? string
---@param otherwise? string advice for when it is no common slip
---@return boolean?
function Reading:takes(list, count, code, otherwise)
  if #list - 1 == count then
    return true
  end
  local format, plural = "'%s' takes %d argument%s, but has %d%s", count == 1 and "" or "s"
  local advice = advised(slips().of_length(list, count) or otherwise)
  self:fault(code or "syntax", list, 1, format, list[1], count, plural, #list - 1, advice)
end

---@param list systole.List
---@param limit string a field of `systole.limits`
---@param count integer
---@param what string
function Reading:check_limit(list, limit, count, what)
  if count > limits[limit] then
    error(self:finding("limit", list, nil, "more %s than the limit of %d", what, limits[limit]))
  end
end

---Published problems often misname their domain, so that alone is no fault. When such a problem
---does have faults, though, the wrong domain is their likely cause.
---@param list systole.List
---@param index integer the name of the domain that the problem asks for
---@param given string
function Reading:match_domain(list, index, given)
  if list[index]:lower() ~= given:lower() then
    local format = "the problem is for the domain '%s', but the domain given is '%s'"
    self:notice("wrong-domain", list, index, format, list[index], given)
    self.mismatch = self:finding("wrong-domain", list, index, format, list[index], given)
  end
end

---Remembers where an IR node was written, for the checks of `lint`.
---@generic Node: table
---@param node Node
---@param list systole.List
---@param index? integer
---@return Node
function Reading:locate(node, list, index)
  if self.origins then
    self.origins[node] = { source = self.source, list = list, index = index }
  end
  return node
end

---Adds an atom to the initial state, and shows it to `lint`.
---@param atom systole.Formula
---@param facts systole.Facts
function Reading:note_fact(atom, facts)
  local is_new = facts:add(atom.predicate, atom.args)
  if self.facts then
    table.insert(self.facts, atom)
    if not is_new and self.faulty[#self.faulty] ~= self.origins[atom].list then
      self:remark("duplicate-fact", self.origins[atom].list, nil, "this fact is listed twice")
    end
  end
end

---@param fields table any of the fields of a reading
---@return systole.Reading
return function(fields)
  fields.compared = 0
  return setmetatable(fields, Reading)
end
