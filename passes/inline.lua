-- A task with one method offers no choice, so a call of it can give way to that method's steps.
local systole = require "systole"

---@param call systole.Step
---@param ctx systole.Context
---@return systole.Method?
local function sole_method(call, ctx)
  local methods = call.kind == "call" and ctx.methods_of[call.name]
  if methods and #methods == 1 and not methods[1].ordering and not ctx.recursive[call.name] then
    return methods[1]
  end
end

---@param host systole.Method|systole.Network
---@param ctx systole.Context
local function inline_into(host, ctx)
  local replacements, size = {}, #host.steps
  for _, call in ipairs(host.steps) do
    local method = sole_method(call, ctx)
    if method and size + #method.steps <= ctx.options.limit then
      replacements[call] = ctx:instantiate(method, call, host)
      if replacements[call] then
        size = size + #replacements[call] - 1
        ctx:count "inlined"
      end
    end
  end
  systole.node.splice(host, replacements)
end

return systole.pass "inline" {
  description = "replace each call of a task that has one method by that method's steps",
  supports = { "conditional-costs", "undefined-costs" },
  options = {
    limit = { default = 64, min = 0, description = "the most steps that a method may grow to" },
  },
  run = function(_, ctx)
    -- Callees come before their callers, so that whole chains collapse in one run.
    local hosts = ctx:networks()
    local function height(host)
      return host.task and ctx.component[host.task.name] or math.huge
    end
    table.sort(hosts, function(a, b)
      return height(a) < height(b)
    end)
    for _, host in ipairs(hosts) do
      if not host.ordering then
        inline_into(host, ctx)
      end
    end
    ctx:remove_unreachable()
  end,
}
