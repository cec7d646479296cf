-- The report as LaTeX tables, to be included in a paper that uses the booktabs package.

local layout = require "systole.bench.reports.latex.layout"
local tables = require "systole.bench.reports.tables"
local text = require "systole.bench.reports.latex.text"

local MOST_WAITING = 16 -- floats; LaTeX fails when too many wait for a page

local TABLE = [[
\begin{%s}
\centering
{\footnotesize\setlength{\tabcolsep}{%sem}
\begin{tabular}{@{}l%s@{}}
\toprule
%s
\bottomrule
\end{tabular}\par}
\caption{%s}
\end{%s}
]]

local function render(cell)
  local latex = (cell.continues and "\\quad " or "") .. text.escape(cell.text)
  return cell.best and "\\textbf{" .. latex .. "}" or latex
end

local function table_of(piece, caption)
  local rows = {}
  for i, line in ipairs(piece.lines) do
    rows[i] = line.cells
  end
  local lines = tables.aligned({ header = piece.header, rows = rows }, render)
  for n, cells in ipairs(lines) do
    local ruled = n == 2 or n > 2 and piece.lines[n - 1].ruled
    lines[n] = (ruled and "\\midrule\n" or "") .. table.concat(cells, " & ") .. " \\\\"
  end
  local environment = piece.is_wide and "table*" or "table"
  return TABLE:format(environment, layout.PADDING, ("r"):rep(#piece.header - 1),
    table.concat(lines, "\n"), caption, environment)
end

---@param summary systole.bench.Summary
---@return string
return function(summary)
  local printed, parts = tables.printed(summary), {}
  if not layout.fits_across(printed[1]) then
    printed = tables.printed(summary, true)
  end
  for _, data in ipairs(printed) do
    for i, piece in ipairs(layout.pieces(data)) do
      local caption = i > 1 and data.title .. ", continued."
        or data.title .. "." .. (data.note and " " .. data.note or "")
      local flush = #parts > 0 and #parts % MOST_WAITING == 0 and "\\clearpage\n" or ""
      parts[#parts + 1] = flush .. table_of(piece, caption)
    end
  end
  local body = table.concat(parts, "\n")
  local fallback = body:find("\\systolechar{", 1, true) and text.FALLBACK .. "\n" or ""
  return "% Needs \\usepackage{booktabs}.\n" .. fallback .. "\n" .. body
end
