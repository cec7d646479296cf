-- The few things that experiments do with files and folders.

local dkjson = require "dkjson"
local lfs = require "lfs"

local files = {}

---@param path string
---@return string? text nil if it cannot be read
function files.read(path)
  local file <close> = io.open(path, "rb")
  return file and file:read "a"
end

---@param path string
---@return table? value nil if it cannot be read
function files.read_json(path)
  return (dkjson.decode(files.read(path) or "null"))
end

---@param path string
---@return boolean
function files.is_file(path)
  return lfs.attributes(path, "mode") == "file"
end

---@param path string
---@return boolean
function files.is_folder(path)
  return lfs.attributes(path, "mode") == "directory"
end

---Orders names as people do: p2 before p10, and letter case aside.
---@param a string
---@param b string
---@return boolean
function files.precedes(a, b)
  local function padded(name)
    return (name:lower():gsub("0*(%d+)", function(digits)
      return ("%03d%s"):format(#digits, digits)
    end))
  end
  local first, second = padded(a), padded(b)
  return first < second or first == second and a < b
end

---@generic Key
---@param set table<Key, any>
---@param precedes? fun(a: Key, b: Key): boolean
---@return Key[]
function files.sorted_keys(set, precedes)
  local keys = {}
  for key in pairs(set) do
    keys[#keys + 1] = key
  end
  table.sort(keys, precedes)
  return keys
end

---@param folder string
---@return string[] names sorted, without "." and ".."
function files.list(folder)
  local names = {}
  for name in lfs.dir(folder) do
    names[#names + 1] = name ~= "." and name ~= ".." and name or nil
  end
  table.sort(names, files.precedes)
  return names
end

---Removes a file, or a folder with all that it holds. Links are not followed.
---@param path string
function files.remove(path)
  if lfs.symlinkattributes(path, "mode") == "directory" then
    for _, name in ipairs(files.list(path)) do
      files.remove(path .. "/" .. name)
    end
  end
  os.remove(path)
end

return files
