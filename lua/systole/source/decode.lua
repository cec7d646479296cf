-- Turns text as editors save it into UTF-8 with plain spaces and "\n" line ends.
local errors = require "systole.errors"
local lpeg = require "lpeg"

local P, R = lpeg.P, lpeg.R

-- Without a byte-order mark, a wide encoding shows in the zeros around its first ASCII letters.
-- `unit` is for `string.unpack`.
local WIDE_ENCODINGS = {
  { name = "UTF-32", unit = "<I4", starts = { "^\xFF\xFE\0\0", "^[^\0]\0\0\0" } },
  { name = "UTF-32", unit = ">I4", starts = { "^\0\0\xFE\xFF", "^\0\0\0[^\0]" } },
  { name = "UTF-16", unit = "<I2", starts = { "^\xFF\xFE", "^[^\0]\0" } },
  { name = "UTF-16", unit = ">I2", starts = { "^\xFE\xFF", "^\0[^\0]" } },
}

local ARCHIVES = { "^\x1F\x8B", "^PK\3\4", "^BZh%d1AY", "^\xFD7zXZ", "^\x28\xB5\x2F\xFD" }

-- Bytes 0x80 to 0x9F of Windows-1252. Above them it is Latin-1, whose bytes are code points.
local WINDOWS_1252 = {
  utf8.codepoint(
    "€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ",
    1,
    -1
  ),
}

local SPACES = "\u{85}\u{A0}\u{1680}\u{2000}\u{2001}\u{2002}\u{2003}\u{2004}\u{2005}\u{2006}"
  .. "\u{2007}\u{2008}\u{2009}\u{200A}\u{2028}\u{2029}\u{202F}\u{205F}\u{3000}"
local INVISIBLES = "\u{AD}\u{200B}\u{200E}\u{200F}\u{202A}\u{202C}\u{2060}\u{FEFF}"

---@param characters string
---@return userdata pattern
local function any_of(characters)
  local choice = P(false)
  for character in characters:gmatch(utf8.charpattern) do
    choice = choice + character
  end
  return choice
end

local ordinary = (R "\0\127" - lpeg.S "\r\26") ^ 1
local untidy = (P "\r\r\n" + "\r\n" + "\r") / "\n"
  + any_of(SPACES) / " "
  + (any_of(INVISIBLES) + P "\26" * lpeg.S "\r\n" ^ 0 * -1) / "" -- DOS ends a file with Ctrl-Z
local tidy = lpeg.Cs((ordinary + untidy + 1) ^ 0)

---@param bytes string
---@param patterns string[]
---@return boolean
local function starts_like(bytes, patterns)
  for _, pattern in ipairs(patterns) do
    if bytes:find(pattern) then
      return true
    end
  end
  return false
end

---@param bytes string
---@param unit string
---@return string? text nil if it is damaged
local function from_wide(bytes, unit)
  local width, pieces, codes, position = unit:packsize(), {}, {}, 1
  if #bytes % width ~= 0 then
    return nil
  end
  while position <= #bytes do
    local code
    code, position = unit:unpack(bytes, position)
    if code & ~0x3FF == 0xD800 and position <= #bytes then
      local low = unit:unpack(bytes, position)
      if low & ~0x3FF == 0xDC00 then
        code, position = 0x10000 + ((code & 0x3FF) << 10 | low & 0x3FF), position + width
      end
    end
    codes[#codes + 1] = math.min(code, 0x110000)
    if #codes == 4096 or position > #bytes then
      pieces[#pieces + 1], codes = utf8.char(table.unpack(codes)), {}
    end
  end
  local text = table.concat(pieces)
  return utf8.len(text) and text
end

---Keeps what is valid UTF-8 and takes each other byte for Windows-1252, as files that several
---people have edited mix the two.
---@param bytes string
---@return string text tidied
---@return integer[] guessed the position of each line's first such character
local function from_mixed(bytes)
  local pieces, guessed, size, position, line_noted = {}, {}, 0, 1, false
  while true do
    local _, stray = utf8.len(bytes, position)
    local valid = tidy:match(bytes:sub(position, stray and stray - 1))
    if not stray then
      return table.concat(pieces) .. valid, guessed
    end
    local byte = bytes:byte(stray)
    local character = tidy:match(utf8.char(WINDOWS_1252[byte - 0x7F] or byte))
    line_noted = line_noted and not valid:find("\n", 1, true)
    if #character > 1 and not line_noted then
      guessed[#guessed + 1], line_noted = size + #valid + 1, true
    end
    pieces[#pieces + 1] = valid .. character
    size, position = size + #valid + #character, stray + 1
  end
end

---@param bytes string
---@param name string
---@return string text
---@return integer[] guessed
return function(bytes, name)
  local function refuse(reason)
    error(errors.new("input", reason, { file = name }))
  end
  if starts_like(bytes, ARCHIVES) then
    refuse "this is a compressed file; unpack it first"
  end
  for _, encoding in ipairs(WIDE_ENCODINGS) do
    if starts_like(bytes, encoding.starts) then
      bytes = from_wide(bytes, encoding.unit)
        or refuse(("this is a binary file, or damaged %s"):format(encoding.name))
      break
    end
  end
  local zero = bytes:find("\0", 1, true)
  if zero then
    local _, breaks = bytes:sub(1, zero):gsub("\n", "")
    refuse(("this is a binary file, or text with a stray NUL byte on line %d"):format(breaks + 1))
  end
  return from_mixed(bytes)
end
