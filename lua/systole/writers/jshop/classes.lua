-- JSHOP2 compiles a domain and a problem to Java classes, which take their names in lower case.
local fresh = require "systole.fresh"

local RESERVED = [[
  abstract assert boolean break byte case catch char class const continue default do double else
  enum extends false final finally float for goto if implements import instanceof int interface java
  long native new null package permits private protected public record return sealed short static
  strictfp super switch synchronized this throw throws transient true try var void volatile while
  yield
]]

---Respells the names of the domain and the problem as two identifiers of Java.
---@param draft systole.Draft respelt
---@param changes string[] gets a line for each
return function(draft, changes)
  local taken = {}
  for word in RESERVED:gmatch "%S+" do
    fresh(taken, word)
  end
  for _, role in ipairs { "domain", "problem" } do
    local name = draft[role .. "_name"]
    local spelling = fresh(taken, (name:gsub("[^A-Za-z0-9_]", "_")), "_")
    if spelling ~= name then
      changes[#changes + 1] = ('%s "%s" is written %s'):format(role, name, spelling)
    end
    draft[role .. "_name"] = spelling
  end
end
