-- Says where the parentheses of a source went wrong. The count fails only at the end of the file,
-- so the first keyword at a depth where it cannot stand is taken as the sign of the real fault.
-- In HDDL and PDDL, the shapes of the lists before it often tell the very parenthesis.
local limits = require "systole.limits"
local lpeg = require "lpeg"
local new_shapes = require "systole.sexpr.shapes"

local S = lpeg.S

local letter = lpeg.R("!~", "\128\255") - S "();"
local passed = (S " \t\n\v\f" + ";" * (1 - S "\n") ^ 0) ^ 0
local token = passed * lpeg.Cp() * lpeg.C(letter ^ 1 + 1) * lpeg.Cp()

local DEFINITIONS = { define = true, defdomain = true, defproblem = true }
local SECTIONS, FIELDS = {}, {}
for word in
  (
    ":requirements :types :constants :predicates :functions :task :method :action "
    .. ":domain :objects :htn :init :goal :metric :operator :-"
  ):gmatch "%S+"
do
  SECTIONS[word] = true
end
for word in
  (
    ":parameters :task :precondition :effect :subtasks :tasks :ordered-subtasks "
    .. ":ordered-tasks :ordering :order :constraints"
  ):gmatch "%S+"
do
  FIELDS[word] = true
end

---@class systole.ParenthesisScan
---@field open integer[] the positions of the unclosed parentheses
---@field shapes systole.Shapes
---@field section? integer the depth of the open section
---@field section_end? integer where the last section was closed
---@field definition_end? integer where the first definition was closed
---@field unclosed? [integer, string, integer] a "(" that is still open at a keyword, and where
---@field early? [integer, string, integer] a ")" that shuts a keyword out, and where

---@param scan systole.ParenthesisScan
---@param word string
---@param position integer
---@param leads boolean whether it follows a "("
local function note_keyword(scan, word, position, leads)
  local open, section = scan.open, scan.section
  if leads and (SECTIONS[word] or DEFINITIONS[word]) then
    if section then
      scan.unclosed = scan.unclosed or scan.shapes.unclosed or { open[#open - 1], word, position }
    elseif SECTIONS[word] then
      scan.section = #open
      scan.shapes:start_section()
      if scan.definition_end then
        scan.early = scan.early or scan.shapes.early or { scan.definition_end, word, position }
      end
    end
  elseif FIELDS[word] and not leads then
    if section and #open > section then
      scan.unclosed = scan.unclosed or scan.shapes.unclosed or { open[#open], word, position }
    elseif not section and scan.section_end then
      scan.early = scan.early or scan.shapes.early or { scan.section_end, word, position }
    end
  end
end

---@param source systole.Source
---@param clue [integer, string, integer]
---@param format string
local function blame(source, clue, format)
  source:raise("input", clue[1], format, clue[2], source:place(clue[3]).line)
end

---@param source systole.Source
---@param scan systole.ParenthesisScan
---@param position integer
local function close(source, scan, position)
  local depth = #scan.open
  local early, unopened = scan.early or scan.shapes.early, scan.shapes.unopened
  if depth == 0 and unopened and not (early and early[3] <= unopened[1]) then
    source:raise("input", unopened[1], "a '(' is missing before '%s'", unopened[2])
  elseif depth == 0 and early then
    blame(source, early, "a ')' too many: this one ends the list before '%s' on line %d")
  elseif depth == 0 then
    source:raise("input", position, "a ')' too many: this one closes nothing")
  elseif depth == scan.section then
    scan.section, scan.section_end = nil, position
  elseif depth == 1 then
    scan.definition_end = scan.definition_end or position
  end
  scan.open[depth] = nil
end

---Raises the fault, if there is one.
---@param source systole.Source
return function(source)
  local scan, previous = { open = {}, shapes = new_shapes() }, nil
  local open, position, text, after = scan.open, token:match(source.text)
  while position do
    scan.shapes:take(text, position)
    if text == "(" then
      open[#open + 1] = position
      if #open > limits.nesting then
        break
      end
    elseif text == ")" then
      close(source, scan, position)
    elseif source.text:find("^\27%[", position) then
      source:raise("input", position, "a terminal's colour code; save the text without them")
    elseif not letter:match(text) then
      source:raise("input", position, "unexpected control character (code %d)", text:byte())
    else
      note_keyword(scan, text:lower(), position, previous == "(")
    end
    previous = text
    position, text, after = token:match(source.text, after)
  end
  local unclosed = scan.unclosed or #open <= limits.nesting and scan.shapes.unclosed
  if #open > 0 and unclosed then
    blame(source, unclosed, "a ')' is missing: this '(' is still open at '%s' on line %d")
  elseif #open > limits.nesting then
    source:raise("input", position, "nesting is deeper than the limit of %d", limits.nesting)
  elseif #open > 0 then
    source:raise("input", open[#open], "a ')' is missing: this '(' is still open at the file's end")
  end
end
