-- The metatables of exported nodes. They make a node print as HDDL, and catch a misspelt field.
local kinds = {}

-- The fields of all nodes: one kind of node may be asked for those of another.
local FIELDS = {}
for field in ([[name type parents constant original parameters kind positive predicate args
  variables parts condition value guard task method children precondition effects cost marks hidden
  steps ordering partial written_order]]):gmatch "%S+" do
  FIELDS[field] = true
end

-- What HDDL or habit calls a field.
local SYNONYMS = { subtasks = "steps", arguments = "args", terms = "args", params = "parameters" }

local is_harmless = setmetatable({}, { __index = FIELDS })

---A name that is far from every field is the user's own, or a library's probe.
local function missing_field(_, key)
  if type(key) == "string" and not is_harmless[key] then
    if SYNONYMS[key] then
      error(("unknown field '%s'; did you mean '%s'?"):format(key, SYNONYMS[key]), 2)
    elseif key:find "^%a" and #key > 4 and require "systole.suggest"(key, FIELDS) then
      error(require("systole.unknown").message("field", key, FIELDS), 2)
    end
    is_harmless[key] = true
  end
end

---@param name string a printer of systole.writers.nodes
---@return fun(node: table): string
local function printer(name)
  return function(node)
    return require("systole.writers.nodes")[name](node)
  end
end

local function typed_name(node)
  return node.name .. " - " .. (node.type or "object")
end

local printers = {
  parameter = typed_name,
  object = typed_name,
  head = printer "step",
  type = function(node)
    local words = {}
    for i, parent in ipairs(node.parents or {}) do
      words[i] = node.name .. " - " .. parent
    end
    return words[1] and table.concat(words, " ") or node.name
  end,
}
for kind in ("formula condition effect step action method network task signature"):gmatch "%a+" do
  printers[kind] = printer(kind)
end

---By kind of node; csrc/lua/export.c reads this.
---@type table<string, table>
kinds.metatables = {}

for kind, show in pairs(printers) do
  kinds.metatables[kind] = {
    __tostring = show,
    __index = kind ~= "condition" and missing_field or nil,
  }
end

return kinds
