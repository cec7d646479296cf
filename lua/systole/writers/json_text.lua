-- Lays out JSON for reading and diffing. dkjson's own encoder rounds numbers to 14 digits, and
-- gives every field a line.
local errors = require "systole.errors"
local json = require "dkjson"

local json_text = {}

local WIDTH = 100

---The blanks and invisible characters that reading a file would normalise.
---@param character string
---@return string?
local function escape_blank(character)
  local code = utf8.codepoint(character)
  if not require("systole.writers.names").is_foreign_letter(code) then
    return ("\\u%04x"):format(code)
  end
end

---@param text string
---@return string
function json_text.string(text)
  if not text:find '[%c"\\\128-\255]' then
    return '"' .. text .. '"'
  elseif not utf8.len(text) then
    local shown = require("systole.writers.layout").one_line(text)
    errors.raise("unsupported", "JSON cannot express the name '%s', which is not UTF-8", shown)
  end
  return (json.quotestring(text):gsub("[\194-\244][\128-\191]*", escape_blank))
end

json_text.number = require("systole.number").text

---@param value any
---@param margin string
---@param keys string[]
---@return string
local function encode(value, margin, keys)
  if type(value) == "string" then
    return json_text.string(value)
  elseif type(value) ~= "table" then
    return type(value) == "number" and json_text.number(value) or tostring(value)
  end
  local items, inner, is_array = {}, margin .. "  ", value[1] ~= nil or not next(value)
  for i, item in ipairs(is_array and value or keys) do
    if is_array then
      items[i] = encode(item, inner, keys)
    elseif value[item] ~= nil then
      items[#items + 1] = '"' .. item .. '": ' .. encode(value[item], inner, keys)
    end
  end
  local opening, closing = is_array and "[" or "{", is_array and "]" or "}"
  local line = table.concat(items, ", ")
  if #margin + #line <= WIDTH - 20 then
    return opening .. line .. closing
  end
  local lines = table.concat(items, ",\n" .. inner)
  return opening .. "\n" .. inner .. lines .. "\n" .. margin .. closing
end

---@param value table in which an empty table is an array
---@param keys string those of its objects, in the order to write them, between spaces
---@return string
function json_text.encode(value, keys)
  local list = {}
  for key in keys:gmatch "%S+" do
    list[#list + 1] = key
  end
  return encode(value, "", list) .. "\n"
end

return json_text
