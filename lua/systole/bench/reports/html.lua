-- The report as one HTML page that needs no other file and no network.

local chart = require "systole.bench.reports.chart"
local measures = require "systole.bench.reports.measures"
local number = require "systole.number"
local results = require "systole.bench.results"
local tables = require "systole.bench.reports.tables"

local escape = chart.escape

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Experiment report</title>
<style>
%s</style>
</head>
<body><main>
<h1>Experiment report</h1>
<p>%s</p>
%s</main></body>
</html>
]]

local function swatch(configuration)
  return ('<i style="background:%s"></i>'):format((chart.colour(configuration)))
end

-- Long names may wrap after their commas.
local function wrapping(text)
  return (escape(text):gsub(",", ",<wbr>"))
end

local function row_of(cells, prefix)
  local parts = {}
  for i, cell in ipairs(cells) do
    local class = cell.best and ' class="best"' or cell.fault and ' class="fault"' or ""
    local style = cell.share and number.format(' style="--share:%.2f"', cell.share) or ""
    local content = (i == 1 and prefix or "") .. escape(cell.text)
    parts[i] = ("<td%s%s>%s</td>"):format(class, style, content)
  end
  return "<tr>" .. table.concat(parts) .. "</tr>\n"
end

-- With the class "heat" the configurations are columns, and with "overview" they are rows.
local function table_of(data, class)
  local header, rows = {}, {}
  for i, title in ipairs(data.header) do
    header[i] = ("<th>%s%s</th>"):format(class == "heat" and i > 2 and swatch(i - 2) or "",
      wrapping(title))
  end
  for i, cells in ipairs(data.rows) do
    rows[i] = row_of(cells, class == "overview" and swatch(i) or "")
  end
  local footer = data.footer and "<tfoot>" .. row_of(data.footer, "") .. "</tfoot>\n" or ""
  return ('<table class="%s">\n<thead><tr>%s</tr></thead>\n<tbody>\n%s</tbody>\n%s</table>\n')
    :format(class, table.concat(header), table.concat(rows), footer)
    .. (data.note and ('<p class="note">%s</p>\n'):format(escape(data.note)) or "")
end

local function by_domain(summary, names)
  local labels, panes = {}, {}
  for i, measure in ipairs(measures.of(summary)) do
    local data = tables.by_domain(summary, names, measure)
    data.note = measure.least_is_best and "Over the problems that all solved." or nil
    labels[i] = ('<input type="radio" name="tab" id="%s"%s><label for="%s">%s</label>\n'):format(
      measure.id, i == 1 and " checked" or "", measure.id, measure.long_title)
    panes[i] = ('<div class="%s">%s</div>\n'):format(measure.id, table_of(data, "heat"))
  end
  return number.format('<div class="tabs" style="--column:%.1f%%">\n%s%s</div>\n', 68 / #names,
    table.concat(labels), table.concat(panes))
end

local function faults(summary)
  local rows = {}
  for _, problem in ipairs(summary.total.problems) do
    for i, configuration in ipairs(summary.configurations) do
      local run = problem.runs[i]
      local is_fault = run and results.FAULTS[run.outcome]
      rows[#rows + 1] = (is_fault or results.added(run, "misordered")) and {
        { text = is_fault and run.outcome or "misordered", fault = is_fault },
        { text = configuration.name },
        { text = problem.domain .. "/" .. problem.name },
        { text = run.message or "" },
      } or nil
    end
  end
  local header = { "Outcome", "Configuration", "Problem", "Message" }
  return rows[1] and table_of({ header = header, rows = rows }, "notes")
end

local function commands(summary)
  local rows = {}
  for _, configuration in ipairs(summary.configurations) do
    local arguments = configuration.arguments
    local command = arguments and "systole plan " .. table.concat(arguments, " ")
      or configuration.command
    rows[#rows + 1] = command and { { text = configuration.name }, { text = command } }
  end
  return rows[1] and table_of({ header = { "Configuration", "Command" }, rows = rows }, "notes")
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local names, sections = tables.names(summary), {}
  local function add(title, content)
    sections[#sections + 1] = content
      and ("<section>\n<h2>%s</h2>\n%s</section>\n"):format(title, content)
  end
  if names[1] then
    add("Overview", table_of(tables.overview(summary, names), "overview"))
    add("Failures", table_of(tables.failures(summary, names), "overview"))
    add("Problems solved in a given time", require "systole.bench.reports.svg"(summary))
    add("Head to head", require "systole.bench.reports.scatter"(summary))
    add("By domain", by_domain(summary, names))
    add("Faults", faults(summary))
    add("What was run", commands(summary))
  end
  local style = require "systole.writers.asset"("systole.bench.reports.html", "report.css")
  return PAGE:format(style, tables.setting(summary), table.concat(sections))
end
