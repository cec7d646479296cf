-- Compiles the LaTeX reports: `build/busted tests/latex/compile.lua`. Needs Debian's
-- texlive-latex-base and texlive-latex-recommended. PDFS names a folder to keep the pages in.
local helpers = require "tests.helpers"
local made_up = require "tests.helpers.made_up_results"

local PAPER = [[
\documentclass[%s]{article}
\usepackage{booktabs}
\begin{document}
Text.
\input{report}
\end{document}
]]

describe("pdflatex", function()
  for shape, results_of in pairs(made_up.SHAPES) do
    it("sets the report of this experiment within the margins: " .. shape, function()
      local folder <close> = helpers.folder()
      folder:file("report.tex", results_of():report "latex")
      for _, options in ipairs { "10pt", "11pt,a4paper", "12pt", "twocolumn", "12pt,twocolumn" } do
        folder:file("paper.tex", PAPER:format(options))
        local run = helpers.shell(("cd %s && pdflatex -interaction=nonstopmode paper"):format(
          helpers.quote(folder.path)))
        assert.equal(0, run.status, run.stdout .. run.stderr)
        local log = helpers.read(folder:file "paper.log")
        for _, complaint in ipairs { "Overfull", "Float too large", "Missing character" } do
          assert.is_nil(log:match(complaint .. "[^\n]*\n[^\n]*"), options)
        end
        if os.getenv "PDFS" then
          helpers.write(("%s/%s %s.pdf"):format(os.getenv "PDFS", shape, options),
            helpers.read(folder:file "paper.pdf"))
        end
      end
    end)
  end
end)
