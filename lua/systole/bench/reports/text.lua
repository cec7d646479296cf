-- The report for a terminal.

local tables = require "systole.bench.reports.tables"

local function layout(data)
  local lines, widths = tables.aligned(data, function(cell)
    return cell.text
  end)
  local rule = {}
  for i, width in ipairs(widths) do
    rule[i] = ("-"):rep(width)
  end
  if data.footer then
    table.insert(lines, #lines, rule)
  end
  table.insert(lines, 2, rule)
  for n, line in ipairs(lines) do
    lines[n] = table.concat(line, "  ")
  end
  return table.concat(lines, "\n")
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local parts, notes = {}, {}
  for i, data in ipairs(tables.printed(summary)) do
    parts[i], notes[#notes + 1] = layout(data) .. "\n\n", data.note
  end
  return table.concat(parts) .. table.concat(notes, "\n") .. "\n"
end
