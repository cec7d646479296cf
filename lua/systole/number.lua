-- Numbers as text, and back. Lua's own conversions use the decimal point of the host's locale, and
-- round to 14 digits. These use "." everywhere, and keep whole numbers exact.
local number = {}

local ROUND_TRIP_DIGITS, SHOWN_DIGITS = 17, 14

---Reads a decimal such as "7", "-2.5" or "1e3", and nothing else: no blanks, "2,5" or "0x10".
---@param text any
---@return number? value an integer if the text is one that fits
function number.parse(text)
  if type(text) ~= "string" then
    return nil
  end
  local sign, whole, point, fraction, rest = text:match "^([-+]?)(%d*)(%.?)(%d*)(.*)$"
  local exponent = rest == "" and "0" or rest:match "^[eE]([-+]?%d+)$"
  if not exponent or whole .. fraction == "" then
    return nil
  elseif point .. rest == "" then
    return tonumber(text)
  end
  -- Without its point, the text means the same in every locale.
  local shift = math.max(-1e15, math.min(tonumber(exponent), 1e15)) - #fraction
  return tonumber(("%s%s%se%d"):format(sign, whole, fraction, shift))
end

---@param value number finite
---@param precision integer significant digits
---@return string decimal without an exponent or trailing zeros
local function decimal(value, precision)
  local scientific = ("%." .. precision - 1 .. "e"):format(value)
  local sign, first, others, exponent = scientific:match "^(-?)(%d)%D*(%d*)e(.*)$"
  local digits, places = (first .. others):gsub("0+$", ""), tonumber(exponent) + 1
  if places <= 0 then
    return sign .. "0." .. ("0"):rep(-places) .. digits
  elseif places >= #digits then
    return sign .. digits .. ("0"):rep(places - #digits)
  end
  return sign .. digits:sub(1, places) .. "." .. digits:sub(places + 1)
end

---@param value number
---@return string? text if there is no fraction to round
local function without_fraction(value)
  if math.tointeger(value) then
    return ("%d"):format(value)
  elseif value ~= value or value == math.floor(value) then
    return ("%.0f"):format(value)
  end
end

---For files: the shortest decimal, without an exponent, that reads back as exactly `value`.
---@param value number
---@return string
function number.text(value)
  local text = without_fraction(value)
  for precision = SHOWN_DIGITS + 1, text and 0 or ROUND_TRIP_DIGITS do
    text = decimal(value, precision)
    if number.parse(text) == value then
      break
    end
  end
  return text --[[@as string]]
end

---For people: hides the error of a sum such as 0.1 + 0.2. No digit before the point is lost.
---@param value number
---@return string
function number.rounded(value)
  local is_small = math.abs(value) < 10 ^ (SHOWN_DIGITS - 2)
  return without_fraction(value) or is_small and decimal(value, SHOWN_DIGITS) or number.text(value)
end

---`string.format`, with "." in each number that it converts.
---@param format string
---@param ... any
---@return string
function number.format(format, ...)
  local values, index = table.pack(...), 0
  local plain = format:gsub("%%([-+ #%d.]*)(.)", function(modifiers, conversion)
    index = index + (conversion == "%" and 0 or 1)
    local value = values[index]
    if math.type(value) and conversion:find "[eEfgGs]" then
      local text = ("%" .. modifiers .. conversion):format(value)
      values[index] = text:gsub("(%d)[^%deE ]+", "%1.", 1)
      return "%s"
    end
  end)
  return plain:format(table.unpack(values, 1, values.n))
end

return number
