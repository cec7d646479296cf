-- Runs one Lua pass: its callbacks by the rules of pandoc's filters, and then the check of the IR.
local blame = require "systole.pass.blame"
local contexts = require "systole.pass.context"
local models = require "systole.model"

local runner = {}

---What a callback's result stands for.
---@param result any
---@param callback string its name
---@return table[]? nodes nil to keep the node
function runner.replacement(result, callback)
  if result ~= nil and type(result) ~= "table" then
    local rule = "return nothing to keep the node, a node to replace it, or a list ({} removes it)"
    error(("the callback '%s' returned a %s: %s"):format(callback, type(result), rule), 0)
  end
  local is_node = result and result[1] == nil and next(result) ~= nil
  return is_node and { result } or result
end

---A callback may add to the list that it is visiting. Such nodes are kept, and not visited.
---@param list table[]
---@param visit fun(node: table): table[]?
---@return table<table, table[]> replacements by node
local function collect(list, visit)
  local replacements = {}
  for _, node in ipairs(table.move(list, 1, #list, 1, {})) do
    replacements[node] = visit(node)
  end
  return replacements
end

---@param kind "action"|"task"|"method"
---@return fun(callback: function, ctx: systole.Context)
local function declarations(kind)
  local field = kind .. "s"
  return function(callback, ctx)
    local replacements = collect(ctx.model[field], function(node)
      return runner.replacement(callback(node, ctx), kind)
    end)
    if next(replacements) then
      local old, new = ctx.model[field], {}
      for i = 1, #old do
        local nodes = replacements[old[i]] or { old[i] }
        table.move(nodes, 1, #nodes, #new + 1, new)
      end
      ctx.model[field] = new
    end
  end
end

local function calls(callback, ctx)
  for _, method in ipairs(ctx:networks()) do
    ctx.method = method
    local replacements = collect(method.steps or {}, function(step)
      return step.kind == "call" and runner.replacement(callback(step, ctx), "call") or nil
    end)
    if next(replacements) then
      require("systole.node").splice(method, replacements)
    end
  end
  ctx.method = nil
end

local function start(callback, ctx)
  callback(ctx.model, ctx)
end

local function whole_model(callback, ctx)
  local result = callback(ctx.model, ctx)
  if result ~= nil and not models.is(result) then
    error(("'run' returned a %s: return nothing, or a model"):format(type(result)), 0)
  end
  ctx.model = result or ctx.model
end

-- In the order in which they run. `edits` is what the paths of their likely faults start with.
local PHASES = {
  { name = "start", apply = start },
  { name = "call", apply = calls, edits = "%.steps" },
  { name = "action", apply = declarations "action", edits = "^actions" },
  { name = "task", apply = declarations "task", edits = "^tasks" },
  { name = "method", apply = declarations "method", edits = "^methods" },
  { name = "run", apply = whole_model },
}

---The last callback that is handed the faulty part, or else the last of all.
---@param definition systole.PassDefinition
---@param message string
---@return function?
local function suspect(definition, message)
  local likely, last
  for _, phase in ipairs(PHASES) do
    local callback = definition[phase.name]
    likely = phase.edits and message:find(phase.edits) and callback or likely
    last = callback or last
  end
  return likely or last
end

---@param stage systole.Stage
---@param ir userdata
---@param lineage systole.Lineage
---@param say fun(text: string)
---@return userdata ir
---@return table<string, number> counters
---@return function[] restores the hooks so far
---@return systole.Trace
function runner.run(stage, ir, lineage, say)
  local pass, counters = stage.pass, {}
  local definition = assert(pass.definition)
  local client = { title = ("the pass '%s'"):format(pass.name), keeps_marks = true }
  local reads = { predicates = {} }
  client.supports = definition.supports
  ir, reads.all = require("systole.features").restrict(ir, client)
  local before = models.wrap(ir, lineage, true, reads)
  local given = models.wrap(ir, lineage, true, reads)
  local ctx = contexts.new(given, before, stage.options, counters, say)
  for _, phase in ipairs(PHASES) do
    local callback = definition[phase.name]
    if callback then
      blame.call(pass, callback, function()
        phase.apply(callback, ctx)
        if not models.is(ctx.model) then
          error("ctx.model must stay a model", 0)
        end
      end)
    end
  end
  if before.incomplete and not ctx.model.incomplete then
    ctx.model.incomplete = before.incomplete
  end
  -- A hook may read the facts at any later time.
  local has_read_all = reads.all or definition.restore or ctx.model ~= given
  ir = blame.check(pass, ctx.model, function(message)
    return suspect(definition, message)
  end)
  -- A model that `run` returns may come from a pipeline whose passes have hooks of their own.
  local restores = { table.unpack(models.lineage(ctx.model, ir).restores) }
  if #restores < #lineage.restores then
    restores = { table.unpack(lineage.restores) }
  end
  if definition.restore then
    table.insert(restores, 1, require("systole.pass.restore").hook(pass, ctx))
  end
  local has_other_facts, has_other_objects = require("systole.pass.reads").replaced(given._state)
  local trace = { renames = has_other_objects or ctx.model ~= given }
  trace.relied = (has_read_all or has_other_facts or has_other_objects) and true or reads.predicates
  return ir, counters, restores, trace
end

return runner
