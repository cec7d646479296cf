-- In a partial order, other actions may come between a method's precondition and its first action.
-- JSHOP2 goes straight from the one to the other, so such a method must start with a pause: an
-- action that does nothing.
local drafts = require "systole.writers.draft"
local index = require "systole.index"

---@param draft systole.Draft
---@return table<systole.Method, true> methods those that need a pause
return function(draft)
  local methods, fluents = index.methods_by_task(draft), drafts.fluents(draft)
  local pending, seen, paused = {}, {}, {}
  for _, network in ipairs(drafts.join(draft.methods, { draft.network })) do
    pending[#pending + 1] = network.ordering and network or nil
  end
  while #pending > 0 do
    for _, step in ipairs(table.remove(pending).steps) do
      local is_new = step.kind == "call" and not seen[step.name]
      for _, method in ipairs(is_new and methods[step.name] or {}) do
        pending[#pending + 1], seen[step.name] = method, true
        drafts.walk(method.precondition, function(node)
          paused[method] = paused[method] or fluents[node.predicate]
        end)
      end
    end
  end
  return paused
end
