-- The report as Markdown tables.

local tables = require "systole.bench.reports.tables"

local function render(cell)
  local text = cell.text:gsub("[\\`*_%[%]<>|&~$]", "\\%0")
  return cell.best and "**" .. text .. "**" or text
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local parts = {}
  for _, data in ipairs(tables.printed(summary)) do
    local lines, widths = tables.aligned(data, render)
    local rule = {}
    for i, width in ipairs(widths) do
      rule[i] = ("-"):rep(math.max(width - 1, 1)) .. (i == 1 and "-" or ":")
    end
    table.insert(lines, 2, rule)
    for n, line in ipairs(lines) do
      lines[n] = "| " .. table.concat(line, " | ") .. " |"
    end
    parts[#parts + 1] = ("### %s\n\n%s"):format(data.title, table.concat(lines, "\n"))
    parts[#parts + 1] = data.note
  end
  return table.concat(parts, "\n\n") .. "\n"
end
