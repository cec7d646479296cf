-- Writing results so that a failure is never silent and never leaves half a file.
local errors = require "systole.errors"

local output = {}

local MAX_LINKS = 40
local EPIPE = 32 -- on Linux, macOS and the BSDs

---@param what string
---@param why string
---@param code? integer the system's number for the failure
function output.fail(what, why, code)
  local fault = errors.new("output", ("cannot write %s: %s"):format(what, why))
  fault.is_closed_pipe = code == EPIPE or nil
  error(fault)
end

---@param path string
---@return string path of the file itself, so that replacing it keeps the links to it
local function follow_links(path)
  local lfs = require "lfs"
  for _ = 1, MAX_LINKS do
    if lfs.symlinkattributes(path, "mode") ~= "link" then
      break
    end
    local target = lfs.symlinkattributes(path, "target")
    path = target:find "^/" and target or (path:match "^.*/" or "") .. target
  end
  return path
end

---@param path string
---@param text string
---@return boolean? ok
---@return string? why
---@return integer? code
local function write_in_place(path, text)
  local file, why = io.open(path, "wb")
  if not file then
    return nil, why
  end
  local written, write_failure, write_code = file:write(text)
  local closed, close_failure, close_code = file:close()
  return written and closed, write_failure or close_failure, write_code or close_code
end

---@param path string
---@param text string
---@return boolean? ok
---@return string? why
local function replace(path, text)
  -- Unlike `math.random`, which a script may have seeded, these differ between processes.
  local stamp = math.floor(require("systole.core").clock() * 1e9)
  local temporary = ("%s.%p.%x.tmp"):format(path, {}, stamp)
  local ok, why = write_in_place(temporary, text)
  if ok then
    ok, why = os.rename(temporary, path)
  end
  if not ok then
    os.remove(temporary)
  end
  return ok, why
end

---Replaces the file at `path` with `text`, wholly or not at all. A device or a pipe is written to.
---@param path string
---@param text string
function output.write(path, text)
  local mode = require("lfs").attributes(path, "mode")
  local ok, why, code
  if mode and mode ~= "file" or path:find "^/dev/std" or path:find "^/dev/fd/" then
    ok, why, code = write_in_place(path, text)
  else
    ok, why = replace(follow_links(path), text)
  end
  if not ok then
    output.fail(path, tostring(why):gsub("^.*: ", ""), code)
  end
end

---Raises now the error that `write` is sure to raise for a wrong path, before long work is done.
---@param path string
function output.check_path(path)
  local lfs = require "lfs"
  local why = lfs.attributes(path, "mode") == "directory" and "it is a folder"
    or lfs.attributes(path:match "^.*/" or ".", "mode") ~= "directory" and "there is no such folder"
  if why then
    errors.raise("output", "cannot write %s: %s", path, why)
  end
end

---Writes to standard output, and raises an error if the text did not get there.
---@param ... string
function output.print(...)
  local ok, why, code = io.stdout:write(...)
  if ok then
    ok, why, code = io.stdout:flush()
  end
  if not ok then
    output.fail("to standard output", why, code)
  end
end

return output
