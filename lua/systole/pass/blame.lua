-- Runs a pass's Lua code, and turns its failures into errors that name the pass, file and line.
local errors = require "systole.errors"

local blame = {}

-- These say nothing against the pass in which they are raised.
local BLAMELESS = { unsupported = true, limit = true, memory = true, output = true, pass = true }

---@param source string as the debug library gives it
---@return string
local function file_of(source)
  return source:match "^[@=](.*)" or "[string]"
end

---The innermost line of `source` that is running.
---@param source string
---@return integer?
local function running_line(source)
  for level = 2, 200 do
    local frame = debug.getinfo(level, "Sl")
    if not frame or frame.source == source then
      return frame and frame.currentline > 0 and frame.currentline or nil
    end
  end
end

---@param subject string
---@param problem any
---@param place systole.Place
---@return any error
local function accuse(subject, problem, place)
  if errors.is(problem) and BLAMELESS[problem.kind] then
    return problem
  end
  return errors.new("pass", ("%s: %s"):format(subject, errors.text(problem)), place)
end

---Calls `action(...)`, and starts the message of an error in it with `subject`.
---@param subject string
---@param code function whose file the error points to
---@param action function
---@param ... any
---@return any
function blame.protect(subject, code, action, ...)
  local place
  local ok, result = xpcall(action, function(problem)
    local info = debug.getinfo(code, "S")
    local line = running_line(info.source) or info.linedefined
    if type(problem) == "string" then
      local prefix = ("%s:%d: "):format(info.short_src, line)
      problem = problem:sub(1, #prefix) == prefix and problem:sub(#prefix + 1) or problem
    end
    place = { file = file_of(info.source), line = line }
    return problem
  end, ...)
  if not ok then -- Lua calls no handler for a lack of memory
    error(place and accuse(subject, result, place) or result, 0)
  end
  return result
end

---Calls `action(...)`. An error gets the line of `callback`'s file that was running, or else the
---line on which `callback` starts.
---@param pass systole.Pass
---@param callback function
---@param action function
---@param ... any
---@return any
function blame.call(pass, callback, action, ...)
  return blame.protect(("pass '%s' failed"):format(pass.name), callback, action, ...)
end

---Checks the model that a pass leaves.
---@param pass systole.Pass
---@param model systole.Model
---@param suspect fun(message: string): function? the callback that answers for a fault
---@return userdata ir
function blame.check(pass, model, suspect)
  local ok, result = pcall(model.ir, model)
  if ok then
    return result
  elseif not errors.is(result) then
    error(result, 0)
  end
  local callback = suspect(result.message)
  local info = callback and debug.getinfo(callback, "S")
  local place = info and { file = file_of(info.source), line = info.linedefined }
  error(accuse(("pass '%s' left an invalid model"):format(pass.name), result, place))
end

---Runs a pass file, and returns what it does.
---@param path string
---@param noun? string what the file defines, if not a "pass"
---@return any
function blame.load(path, noun)
  local chunk, why = loadfile(path, "t")
  if not chunk then
    local line, message = why:match ":(%d+): (.*)"
    error(errors.new("pass", message or why, { file = path, line = tonumber(line) }))
  end
  return blame.protect(("the %s file failed"):format(noun or "pass"), chunk, chunk)
end

return blame
