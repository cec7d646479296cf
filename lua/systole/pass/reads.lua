-- Records which initial facts a Lua pass reads or writes. Its result can rest on no others.
local core = require "systole.core"

local reads = {}

---@class systole.Reads
---@field predicates table<string, boolean>
---@field all? boolean
---@field view? systole.Facts what the pass was given as its facts

-- C reads `_store` to compare the facts or to build a model from them.
local View = {}
local metatable = {
  __index = function(self, key)
    if key == "_store" then
      self._reads.all = true
      return self._facts
    end
    return View[key]
  end,
}

for _, name in ipairs { "add", "remove", "has", "count", "each", "copy" } do
  View[name] = function(self, predicate, ...)
    local facts = self._facts
    if predicate == nil or name == "copy" then
      self._reads.all = true
    elseif type(predicate) == "string" then
      self._reads.predicates[predicate] = true
    end
    return facts[name](facts, predicate, ...)
  end
end

---@param facts systole.Facts
---@param record systole.Reads filled as the view is used
---@return systole.Facts view
function reads.watch(facts, record)
  record.view = core.facts_view(setmetatable({ _facts = facts, _reads = record }, metatable))
  return record.view
end

---Whether a pass has put other facts or objects in its model.
---@param state systole.ModelState
---@return boolean has_other_facts
---@return boolean has_other_objects
function reads.replaced(state)
  local objects = state.fields.objects
  local old = objects and core.export(state.ir, "objects")
  local differ = objects and #objects ~= #old
  for i, object in ipairs(objects or {}) do
    differ = differ or object.name ~= old[i].name
  end
  return not rawequal(state.fields.facts, state.reads.view), differ or false
end

return reads
