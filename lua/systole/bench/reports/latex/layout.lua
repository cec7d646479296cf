-- Cuts a table into pieces that each fit a page. Long names wrap, and the columns or rows that are
-- left over go to further pieces, which repeat the names or the header.

local text = require "systole.bench.reports.latex.text"

local layout = {}

-- In em of \footnotesize. LaTeX's article class has a little more at each of its sizes.
local PAGE_WIDTH, COLUMN_WIDTH = 38, 22.5
local BOLD = 1.16 -- how much wider a number is in bold
local MOST_LINES = 30 -- besides the header and the caption
local NARROWEST_NAMES = 9 -- names wrap to this before columns go to another piece
local INDENT = 1 -- that of \quad
local GAP = 0.8 -- between columns

layout.PADDING = "0.4" -- half the gap, written as TeX reads it in any locale

---@class systole.bench.Line
---@field cells systole.bench.Cell[]
---@field ruled? boolean a rule stands above it

---@class systole.bench.Piece
---@field header string[]
---@field lines systole.bench.Line[]
---@field is_wide boolean too wide for one column of two

local function rows_of(data)
  local rows = table.move(data.rows, 1, #data.rows, 1, {})
  rows[#rows + 1] = data.footer
  return rows
end

local function column_widths(data)
  local widths = {}
  for i, title in ipairs(data.header) do
    widths[i] = text.width(title)
  end
  for _, row in ipairs(rows_of(data)) do
    for i, cell in ipairs(row) do
      widths[i] = math.max(widths[i], text.width(cell.text) * (cell.best and BOLD or 1))
    end
  end
  return widths
end

-- Divides the columns from the second on into runs of at most `most` that fit beside the names.
local function column_runs(widths, most)
  local room, runs = PAGE_WIDTH - math.min(widths[1], NARROWEST_NAMES), {}
  for column = 2, #widths do
    local run, width = runs[#runs], GAP + widths[column]
    if not run or run.width + width > room or #run == most then
      run = { width = 0 }
      runs[#runs + 1] = run
    end
    run[#run + 1], run.width = column, run.width + width
  end
  return runs
end

-- As few runs as possible, and as even as that allows.
local function even_runs(widths)
  local fewest = #column_runs(widths)
  for most = math.ceil((#widths - 1) / fewest), #widths do
    local runs = column_runs(widths, most)
    if #runs == fewest then
      return runs
    end
  end
end

local function lines_of(row, run, room)
  local lines = {}
  for i, part in ipairs(text.wrap(row[1].text, room, INDENT)) do
    lines[i] = { cells = { { text = part, continues = i > 1 } } }
  end
  for i, column in ipairs(run) do
    lines[1].cells[i + 1] = row[column]
  end
  return lines
end

local function add_pieces(pieces, data, run, name_width)
  local header, room, piece = { data.header[1] }, PAGE_WIDTH - run.width, nil
  for i, column in ipairs(run) do
    header[i + 1] = data.header[column]
  end
  local function start_piece()
    piece = { header = header, lines = {}, is_wide = name_width + run.width > COLUMN_WIDTH }
    pieces[#pieces + 1] = piece
  end
  start_piece()
  for _, row in ipairs(rows_of(data)) do
    local lines = lines_of(row, run, room)
    for i, line in ipairs(lines) do
      local needed = i == 1 and math.min(#lines, MOST_LINES) or 1
      if #piece.lines + needed > MOST_LINES then
        start_piece()
      end
      line.ruled = row == data.footer and piece.lines[1] ~= nil
      table.insert(piece.lines, line)
    end
  end
end

---Whether all the columns fit side by side.
---@param data systole.bench.Table
---@return boolean
function layout.fits_across(data)
  return #column_runs(column_widths(data)) == 1
end

---@param data systole.bench.Table
---@return systole.bench.Piece[]
function layout.pieces(data)
  local widths, pieces = column_widths(data), {}
  for _, run in ipairs(even_runs(widths)) do
    add_pieces(pieces, data, run, widths[1])
  end
  return pieces
end

return layout
