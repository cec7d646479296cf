-- Reports the hierarchy as a context-free grammar: tasks are its nonterminals, actions its
-- terminals. Every plan is a word of it.
local systole = require "systole"

---@param method systole.Method|systole.Network
---@param ctx systole.Context
---@return string
local function right_side(method, ctx)
  local symbols = {}
  for _, step in ipairs(method.steps) do
    if step.kind == "call" then
      table.insert(symbols, ctx.actions[step.name] and step.name or "<" .. step.name .. ">")
    end
  end
  if method.ordering then
    return "{ " .. table.concat(symbols, ", ") .. " }"
  end
  return symbols[1] and table.concat(symbols, " ") or "()"
end

return systole.pass "grammar" {
  description = "report the hierarchy as a grammar; braces hold partially ordered subtasks",
  supports = { "conditional-costs", "undefined-costs" },
  start = function(model, ctx)
    ctx:say("start ::= %s", right_side(model.network, ctx))
  end,
  task = function(task, ctx)
    local sides, seen = {}, {}
    for _, method in ipairs(ctx.methods_of[task.name]) do
      local side = right_side(method, ctx)
      sides[#sides + 1] = not seen[side] and side or nil
      seen[side] = true
    end
    ctx:count("productions", #sides)
    ctx:say("<%s> ::= %s", task.name, sides[1] and table.concat(sides, "\n  | ") or "; no method")
  end,
}
