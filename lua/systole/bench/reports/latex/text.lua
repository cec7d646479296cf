-- Any text as LaTeX sets it without a package: how it is written, how wide it is, where it wraps.

local text = {}

---Stands for a character that LaTeX's own fonts lack. A paper may define it first, to print #2.
text.FALLBACK = [[\providecommand{\systolechar}[2]{[U+#1]}]]

local COMMANDS = {
  ["\\"] = "\\textbackslash{}",
  ["~"] = "\\textasciitilde{}",
  ["^"] = "\\textasciicircum{}",
  ["<"] = "\\textless{}",
  [">"] = "\\textgreater{}",
  ["|"] = "\\textbar{}",
  ['"'] = "\\texttt{\\char34}",
  -- At the start of a row, these would be read as part of the \\ before it.
  ["["] = "{[}",
  ["*"] = "{*}",
  -- These would join the character before them in a ligature.
  ["`"] = "{`}",
  ["'"] = "{'}",
}
for special in ("#$%&_{}"):gmatch "." do
  COMMANDS[special] = "\\" .. special
end

-- Upper bounds on the widths of Computer Modern's characters, in em. Times is narrower.
local WIDTHS = {}
for width, characters in pairs {
  [0.28] = "il.,:;!|[]'`",
  [0.34] = "fj-",
  [0.40] = "rstI()",
  [0.45] = "cez ",
  [0.50] = "ago0123456789/\\{}*^~$",
  [0.56] = 'bdhknpquvxyJS?_"àáâãäåçèéêëìíîïñòóôõöùúûüýÿøßćčěłńňőřśšůűźżž',
  [0.79] = "wABCDEFGHKLNOPQRTUVXYZ&+=<>@ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝØæœĆČĚŁŃŇŐŘŚŠŮŰŹŻŽ",
  [0.84] = "m#%",
  [1.03] = "MWÆŒ",
} do
  for character in characters:gmatch(utf8.charpattern) do
    WIDTHS[character] = width
  end
end
local FALLBACK_WIDTH, HEX_DIGIT_WIDTH = 2.2, 0.79

local function characters_of(plain)
  plain = utf8.len(plain) and plain or plain:gsub("[\128-\255]", "?")
  return plain:gsub("[\0-\31\127]", " "):gmatch(utf8.charpattern)
end

local function code_of(character)
  return ("%04X"):format(utf8.codepoint(character))
end

---@param plain string
---@return string latex
function text.escape(plain)
  local parts, previous = {}, nil
  for character in characters_of(plain) do
    local is_ligature = character == previous and character:find "^[-,]"
    parts[#parts + 1] = COMMANDS[character] or is_ligature and "{}" .. character
      or WIDTHS[character] and character
      or ("\\systolechar{%s}{%s}"):format(code_of(character), character)
    previous = character
  end
  return table.concat(parts)
end

---@param plain string
---@return number em no less than it takes
function text.width(plain)
  local width = 0
  for character in characters_of(plain) do
    width = width + (WIDTHS[character] or FALLBACK_WIDTH + HEX_DIGIT_WIDTH * #code_of(character))
  end
  return width
end

---Breaks a text into lines, after a comma, a space or the like where there is one.
---@param plain string
---@param width number in em
---@param indent number how much of that to leave free if it takes several lines
---@return string[] lines
function text.wrap(plain, width, indent)
  if text.width(plain) <= width then
    return { plain }
  end
  local lines, line, word = {}, "", ""
  for character in characters_of(plain) do
    local longer = word .. character
    if line ~= "" and text.width(line .. longer) > width - indent then
      lines[#lines + 1], line = line, ""
    end
    if word ~= "" and text.width(longer) > width - indent then
      lines[#lines + 1], longer = word, character
    end
    word = longer
    if character:find "^[, /_-]" then
      line, word = line .. word, ""
    end
  end
  lines[#lines + 1] = line .. word
  return lines
end

return text
