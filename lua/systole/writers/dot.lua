-- Draws the task hierarchy for Graphviz. A task is a card that lists its methods and their steps.
-- Actions are named on the cards and not drawn, as edges to them would bury the hierarchy.
local drafts = require "systole.writers.draft"
local graphviz = require "systole.writers.graphviz"
local index = require "systole.index"

---@type systole.Writer
local dot = { name = "dot", extension = "dot" }
dot.supports = { "conditional-costs", "undefined-costs" }

local MOST_STEPS = 12 -- shown of one method
local MOST_ARGUMENT_BYTES = 36 -- shown of one call

local CARD = [[
%s [label=<<table border="1" cellborder="0" cellspacing="0" cellpadding="2" color="%s">
    <tr><td port="head" cellpadding="5" bgcolor="%s">%s</td></tr>
    %s
  </table>>];]]

---@param args string[]
---@return string[]
local function shortened(args)
  local shown, width = {}, 0
  for i, arg in ipairs(args) do
    width = width + #arg + 1
    if width > MOST_ARGUMENT_BYTES and i < #args then
      shown[i] = "…"
      break
    end
    shown[i] = arg
  end
  return shown
end

---@param rows string[] appended to
---@param label string
local function add_row(rows, label)
  rows[#rows + 1] = ('<tr><td align="left" port="r%d">%s</td></tr>'):format(#rows + 1, label)
end

---@param rows string[] appended to
---@param network systole.Network|systole.Method
---@param ids table<string, string> of the tasks' cards
---@param add_edge fun(callee: string) from the last row
local function add_network(rows, network, ids, add_edge)
  local task, linked, count = network.task, {}, 0
  rows[#rows + 1] = "<hr/>"
  if task then
    local head = table.concat(drafts.join({ network.name }, shortened(task.args)), " ")
    add_row(rows, "<i>" .. graphviz.text(head) .. "</i>")
  end
  for _, step in ipairs(network.steps) do
    if step.kind == "call" then
      local recurs = task and step.name == task.name
      local colour = ids[step.name] and graphviz.TASK or graphviz.ACTION
      count = count + 1
      if count <= MOST_STEPS then
        local bullet = graphviz.text(network.ordering and "  •  " or ("  %d  "):format(count))
        local call = graphviz.call(step.name, shortened(step.args), colour)
        add_row(rows, bullet .. call .. (recurs and " ↻" or ""))
      elseif count == MOST_STEPS + 1 then
        add_row(rows, graphviz.text("  and more", graphviz.MUTED))
      end
      if ids[step.name] and not recurs and not linked[step.name] then
        linked[step.name] = true
        add_edge(ids[step.name])
      end
    end
  end
  if count == 0 then
    add_row(rows, graphviz.text("  no steps", graphviz.MUTED))
  end
end

---@param statements string[] appended to
---@param id string
---@param title string
---@param networks (systole.Network|systole.Method)[]
---@param ids table<string, string>
local function add_card(statements, id, title, networks, ids)
  local rows, edges = {}, {}
  for _, network in ipairs(networks) do
    add_network(rows, network, ids, function(callee)
      edges[#edges + 1] = ("%s:r%d:e -> %s:head:w;"):format(id, #rows, callee)
    end)
  end
  local body = table.concat(rows, "\n    ")
  table.insert(statements, CARD:format(id, graphviz.LINE, graphviz.TASK_FILL, title, body))
  table.move(edges, 1, #edges, #statements + 1, statements)
end

function dot.write(model)
  require("systole.writers.support").need_hierarchy(model, "a drawing of the task hierarchy")
  local draft = drafts.new(model)
  local ids, methods = {}, index.methods_by_task(draft)
  for i, task in ipairs(draft.tasks) do
    ids[task.name] = "task" .. i
  end
  local heading = ("<b>%s:</b>  %s, <i>methods </i> and %s"):format(
    graphviz.text(draft.domain_name),
    graphviz.text("tasks", graphviz.TASK),
    graphviz.text("actions", graphviz.ACTION)
  )
  local statements = { ("graph [ranksep=0.7, label=<%s>]"):format(heading), "node [shape=plain]" }
  add_card(statements, "root", "<b>initial network</b>", { draft.network }, ids)
  for _, task in ipairs(draft.tasks) do
    local title = graphviz.call(task.name, shortened(drafts.names(task.parameters)), graphviz.TASK)
    add_card(statements, ids[task.name], title, methods[task.name], ids)
  end
  return { model = graphviz.digraph("hierarchy", statements) }
end

return dot
