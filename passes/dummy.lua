-- Gives a classical problem the hierarchy that says nothing: stop at the goal, or take any action.
local systole = require "systole"

return systole.pass "dummy" {
  description = "give a classical problem a hierarchy in which any action may come next",
  supports = { "conditional-costs", "undefined-costs" },

  run = function(model, ctx)
    if not model.classical then
      return
    end
    local task = { name = ctx:fresh "reach-goal", args = {} }
    local go_on = { kind = "call", name = task.name, args = {}, guard = "table" }
    table.insert(model.tasks, { name = task.name, parameters = {} })
    table.insert(model.methods, { name = ctx:fresh "stop", task = task, precondition = model.goal })
    for _, action in ipairs(model.actions) do
      local args = systole.node.names(action.parameters)
      table.insert(model.methods, {
        name = ctx:fresh("try-" .. action.name),
        task = task,
        parameters = action.parameters,
        steps = { { kind = "call", name = action.name, args = args }, go_on },
      })
      ctx:count "methods"
    end
    model.network, model.classical = { steps = { go_on } }, false
  end,
}
