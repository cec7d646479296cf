-- Finds the line of a script that has called into Systole.
local caller = {}

local MAX_LEVELS = 200

local folders ---@type string[]?

---@return string[] prefixes of the sources of the modules and the shipped passes
local function own_folders()
  local found = {}
  for _, module in ipairs { "systole.caller", "systole.passes.dummy" } do
    local path = package.searchpath(module, package.path)
    found[#found + 1] = path and "@" .. path:match "^.*/"
  end
  found[#found + 1] = debug.getinfo(1, "S").source:match "^@.*/"
  return found
end

---@param frame debuginfo
---@return boolean
local function is_own(frame)
  if frame.currentline <= 0 then -- C, or a module's stripped bytecode
    return true
  end
  folders = folders or own_folders()
  for _, folder in ipairs(folders) do
    if frame.source:sub(1, #folder) == folder then
      return true
    end
  end
  return false
end

---The innermost line that is running outside Systole.
---@param first integer the least level at which it may be, where 1 is this function's caller
---@param boundary? function the one that runs the script, where the search ends
---@return { file: string, line: integer }?
function caller.find(first, boundary)
  for level = 2, MAX_LEVELS do
    local frame = debug.getinfo(level, "Slf")
    if not frame or frame.func == boundary then
      return nil
    elseif not is_own(frame) then
      local file = frame.source:match "^[@=](.*)" or frame.short_src
      return level > first and { file = file, line = frame.currentline } or nil
    end
  end
end

return caller
