local helpers = require "tests.helpers"
local systole = require "systole"

-- Files of this version must stay readable for ever. Its runs are made up, and its names hostile.
local FIXTURE = "tests/fixtures/results-v1.jsonl"

local function report(format)
  return systole.bench({ results = FIXTURE }):report(format)
end

local function contains(text, part)
  assert.matches(part, text, 1, true)
end

describe("a report", function()
  it("counts the last result of each run, and scores it", function()
    assert.equal([[
Domain                     Problems  a_b%  =cmd
-------------------------  --------  ----  ----
<script>alert(1)</script>         2     1     0
Lamps                             2     2     1
-------------------------  --------  ----  ----
Total                             4     3     1

Configuration  Solved  Agile  Quality  Length  Timeout  Invalid  Crash  Missing
-------------  ------  -----  -------  ------  -------  -------  -----  -------
a_b%                3   2.50     2.50     8.0        0        0      0        1
=cmd                1   1.00     1.00     4.0        0        1      1        1

4 problems in 2 domains, with a time limit of 100 s.
Agile: the IPC score for time. Quality: the sum of shortest known length / length.
Length: the mean over the 1 problem that all solved.
]], report())
  end)

  it("keeps names as text in CSV", function()
    contains(report "csv", "\na_b%,Lamps,p1.hddl,solved,0.004,8,8,0.003,4.1,100,8192\n")
    contains(report "csv", [[
'=cmd,<script>alert(1)</script>,"""a"",b|c.hddl",invalid,1,,,,,100,]])
  end)

  it("keeps names as text in Markdown and LaTeX, and marks the best", function()
    contains(report "markdown", [[| \<script\>alert(1)\</script\> |        2 | **1** |    0 |]])
    contains(report "latex", [[a\_b\% & =cmd \\]])
    contains(report "latex", [[\textless{}script\textgreater{}alert(1)]])
    contains(report "latex", [[\textbf{3}]])
  end)

  it("keeps names as text in HTML, and needs no other file", function()
    local page = report "html"
    assert.equal(2, select(2, page:gsub("<script", "")))
    assert.equal(2, select(2, page:gsub("</script", "")))
    contains(page, "&lt;img src=x onerror=alert(1)&gt;")
    assert.is_nil((page:gsub("&lt;img src=", ""):find "src="))
    assert.is_nil((page:find "href="))
  end)

  it("draws a point of the cactus plot for each solved problem, rising", function()
    local curves = {}
    for points in report("svg"):gmatch '<polyline points="(.-)"' do
      local heights = {}
      for y in points:gmatch ",([%d.]+)" do
        assert.is_true(tonumber(y) < (heights[#heights] or math.huge))
        heights[#heights + 1] = tonumber(y)
      end
      curves[#curves + 1] = #heights
    end
    assert.same({ 1, 3 }, curves)
  end)

  it("can be made in any format before anything is solved", function()
    local folder <close> = helpers.folder()
    for _, text in ipairs { "", helpers.read(FIXTURE):match '[^\n]*"timeout"[^\n]*' } do
      local results = systole.bench { results = folder:file("few.jsonl", text) }
      for _, format in ipairs(require("systole.bench.reports").FORMATS) do
        assert.is_nil((results:report(format):find "%f[%a]nan%f[%A]"), format)
      end
    end
  end)

  it("is refused for a later version or a damaged line", function()
    local folder <close> = helpers.folder()
    local run = helpers.read(FIXTURE):match '[^\n]*"crash"[^\n]*'
    for message, line in pairs {
      ["cannot read version 3"] = run:gsub('"version":1', '"version":3'),
      ["must map names to numbers"] = run:gsub(":1,", ':2,"counters":{"nodes":"many"},', 1),
      ["'optimal' must be a boolean"] = run:gsub(":1,", ':2,"optimal":1,', 1),
      ["'seconds' must be a number"] = run:gsub("0%.2", '"fast"'),
      ["unknown outcome 'smash'"] = run:gsub("crash", "smash"),
    } do
      local _, fault = pcall(systole.bench, { results = folder:file("bad.jsonl", "\n" .. line) })
      assert.same({ "input", 2 }, { fault.kind, fault.line })
      contains(fault.message, message)
    end
  end)
end)
