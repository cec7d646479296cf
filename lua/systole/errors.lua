-- The error objects that the API raises. Their kind tells a caller whose fault it was.
local errors = {}

---@alias systole.ErrorKind
---| "usage"|"input"|"unsupported"|"pass"|"memory"|"limit"|"output"|"internal"

---@class systole.Place
---@field file? string
---@field line? integer
---@field column? integer counts characters from 1
---@field excerpt? string the line, and a caret under the column

---@class systole.Error: systole.Place
---@field kind systole.ErrorKind
---@field message string
---@field caller? { file: string, line: integer } where a script called the function that failed
---@field is_closed_pipe? boolean the output's reader has gone, which needs no telling
---@field severity? "error"|"warning" of a finding of `lint`
---@field code? string the stable name of a fault in a model, as `lint` reports it
---@field plan? systole.Plan the plan of search that the verifier refused
---@field reason? string why it did
local Error = { __name = "systole.Error" }

---For the command line: the function that runs a script, or false while there is no script.
---@type function|false|nil
errors.script_runner = nil

---Starts a message with as much of `FILE:LINE:COLUMN:` as is known, and ends it with the excerpt.
---@param place systole.Place
---@param message string
---@return string
function errors.describe(place, message)
  if place.line then
    local column = place.column and ":" .. place.column or ""
    message = ("%s:%d%s: %s"):format(place.file or "input", place.line, column, message)
  elseif place.file then
    message = place.file .. ": " .. message
  end
  return place.excerpt and message .. "\n" .. place.excerpt or message
end

---The text of an error that is told of, and not raised: it leaves out the caller.
---@param fault any
---@return string
function errors.text(fault)
  return errors.is(fault) and errors.describe(fault, fault.message) or tostring(fault)
end

function Error:__tostring()
  local text, caller = errors.text(self), self.caller
  if not caller or self.severity == "warning" then
    return text
  elseif self.file or self.line then
    return ("%s\n%s"):format(text, errors.describe(caller, "note: called from here"))
  end
  return errors.describe(caller, text)
end

---@param first integer as for `caller.find`
---@return table?
local function find_caller(first)
  if errors.script_runner == false then
    return nil
  end
  -- There may be no memory for this, and then the error is worth more than its place.
  local ok, caller = pcall(require, "systole.caller")
  return ok and caller.find(first + 1, errors.script_runner) or nil
end

function Error.__concat(left, right)
  return tostring(left) .. tostring(right)
end

---@param kind systole.ErrorKind
---@param message string
---@param place? systole.Place
---@return systole.Error
function errors.new(kind, message, place)
  place = place or {}
  return setmetatable({
    kind = kind,
    message = message,
    file = place.file,
    line = place.line,
    column = place.column,
    excerpt = place.excerpt,
    caller = find_caller(3), -- none if the script has made the error itself
  }, Error)
end

---@param kind systole.ErrorKind
---@param format string as for `string.format`
---@param ... any
function errors.raise(kind, format, ...)
  error(errors.new(kind, require("systole.number").format(format, ...)))
end

---@param value any what `pcall` caught
---@return boolean
function errors.is(value)
  return getmetatable(value) == Error
end

---Lua has a plain string for a lack of memory, which `require` wraps in words of its own.
---@param value any what `pcall` caught
---@return boolean
function errors.is_memory(value)
  if errors.is(value) and value.kind ~= "internal" then
    return value.kind == "memory"
  end
  local message = errors.is(value) and value.message or value
  return type(message) == "string"
    and (message:find "not enough memory" or message:find "failed to map") ~= nil
end

return errors
