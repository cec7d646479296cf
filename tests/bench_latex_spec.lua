-- Measures the LaTeX tables without TeX. tests/latex/compile.lua has TeX do it.
local made_up = require "tests.helpers.made_up_results"

-- In points, for the article class at 12 pt, whose \footnotesize is cmr10 on lines 12 pt apart.
local PAGE, COLUMN, HEIGHT, EM, LINE = 390, 229.5, 548, 10, 12
local RULES_AND_CAPTION = 130

local WIDTHS = {}
for width, characters in pairs {
  [2.78] = "il.,:;!|[]'`",
  [3.34] = "fj- ",
  [3.95] = "rstI()",
  [4.45] = "cez",
  [5.00] = "ago0123456789/*",
  [5.56] = "bdhknpquvxyS?",
  [8.34] = "m",
  [9.17] = "M",
  [10.28] = "W",
} do
  for character in characters:gmatch "." do
    WIDTHS[character] = width
  end
end

local function width_of(cell)
  local scale = cell:find "\\textbf" and 1.15 or 1
  local width = cell:find "\\quad" and EM or 0
  cell = cell:gsub("\\systolechar{(%x+)}%b{}", "[U+%1]"):gsub("\\quad ", ""):gsub("\\textbf", "")
    :gsub("\\texttt%b{}", "?"):gsub("\\textbar", "|"):gsub("\\textless", "<")
    :gsub("\\textgreater", ">"):gsub("\\%a+", "/"):gsub("\\[{}_$]", "/"):gsub("[\\{}]", "")
  for character in cell:match("^%s*(.-)%s*$"):gmatch(utf8.charpattern) do
    width = width + (WIDTHS[character] or #character > 1 and 5.56 or 7.78) * scale
  end
  return width
end

-- Each float, with its width, the room that it has, and its lines of cells.
local function floats_in(latex)
  local floats = {}
  for star, padding, body in
    latex:gmatch "\\begin{table(%*?)}.-\\footnotesize.-{([%d.]+)em}.-\\toprule\n(.-)\\bottomrule"
  do
    local lines, widths = {}, {}
    for line in body:gsub("\\midrule\n", ""):gmatch "(.-) \\\\\n" do
      lines[#lines + 1] = {}
      for cell in (line .. " & "):gmatch "(.-) & " do
        table.insert(lines[#lines], cell:match "^%s*(.-)%s*$")
        widths[#lines[#lines]] = math.max(widths[#lines[#lines]] or 0, width_of(cell))
      end
    end
    local width = (#widths - 1) * 2 * tonumber(padding) * EM
    for _, column in ipairs(widths) do
      width = width + column
    end
    floats[#floats + 1] = { width = width, room = star == "*" and PAGE or COLUMN, lines = lines }
  end
  return floats
end

describe("the LaTeX report", function()
  for shape, results_of in pairs(made_up.SHAPES) do
    it("fits the page for this experiment: " .. shape, function()
      local floats = floats_in(results_of():report "latex")
      assert.is_true(#floats >= 3)
      for _, float in ipairs(floats) do
        assert.is_true(float.width <= float.room, ("%g pt wide"):format(float.width))
        assert.is_true(#float.lines * LINE + RULES_AND_CAPTION <= HEIGHT)
      end
    end)
  end

  it("keeps each table of a three-pass ablation in one piece", function()
    local floats = floats_in(made_up.SHAPES.ablation():report "latex")
    assert.equal(3, #floats)
    assert.same({ "Configuration", "Solved", "Agile", "Quality", "Length", "Seconds", "Nodes" },
      floats[2].lines[1])
  end)

  it("has each figure once when it cuts a table up", function()
    local latex, cells = made_up.SHAPES.large():report "latex", 0
    local seen = {}
    for _, float in ipairs(floats_in(latex)) do
      local header = float.lines[1]
      for n = 2, header[1] == "Domain" and #float.lines or 0 do
        for i = 2, #header do
          local place = float.lines[n][1] .. " " .. header[i]
          assert.is_nil(seen[place])
          seen[place], cells = float.lines[n][i], cells + 1
        end
      end
    end
    assert.same({ 91 * 65, "1", "90" }, { cells, seen["Domain77 (33)"], seen["Total (64)"] })
    assert.matches("\\clearpage", latex)
  end)

  it("loses nothing of a name that it wraps", function()
    local name = "typredicate,pullup{rounds=2},dejavu," .. ("x"):rep(100) .. " (tfd)"
    local lines = floats_in(made_up.results({ { configuration = name } }):report "latex")[2].lines
    local parts = {}
    for n = 2, #lines do
      parts[n - 1] = lines[n][1]:gsub("\\quad ", ""):gsub("\\", "")
    end
    assert.is_true(#parts > 2)
    assert.equal("(1)" .. name:gsub(" ", ""), (table.concat(parts):gsub(" ", "")))
  end)

  it("writes what LaTeX's fonts lack or would join so that it prints as it is", function()
    local latex = made_up.results({ { configuration = 'é λ a---b "c" !`' } }):report "latex"
    assert.matches([[é \systolechar{03BB}{λ} a-{}-{}-b \texttt{\char34}c\texttt{\char34} !{`}]],
      latex, 1, true)
    assert.matches("^[^\n]*\n\\providecommand{\\systolechar}", latex)
  end)
end)
