-- Finds the searches that are written in Lua: the shipped ones by name, and others by their file.
local errors = require "systole.errors"
local searches = require "systole.search"

local registry = { SHIPPED = { "astar", "beam", "mcts" } }

---@param name string of a search, or the path of its file
---@return string? path
function registry.file_of(name)
  if name:find "%.lua$" or name:find "/" then
    return name
  end
  return name:find "^[%w_]+$" and package.searchpath("systole.searches." .. name, package.path)
    or nil
end

---A file is read anew each time, so that a running script sees edits.
---@param name string of a search, or the path of its file
---@return systole.Search
function registry.find(name)
  local path = registry.file_of(name)
  if not path then
    local names = { "auto", "tfd", table.unpack(registry.SHIPPED) }
    require("systole.unknown").raise_choice("search", name, names)
  elseif (require("lfs").attributes(path, "mode") or "directory") == "directory" then
    errors.raise("usage", "cannot open the search file '%s'", path)
  end
  local search = require("systole.pass.blame").load(path, "search")
  if not searches.is(search) then
    local advice = 'a search file must end with: return systole.search "name" { ... }'
    error(errors.new("pass", advice, { file = path }))
  end
  search.file = path
  return search
end

return registry
