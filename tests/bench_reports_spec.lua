local helpers = require "tests.helpers"
local made_up = require "tests.helpers.made_up_results"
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

Configuration  Solved  Agile  Quality  Length  Seconds
-------------  ------  -----  -------  ------  -------
a_b%                3   2.50     2.50     8.0  0.00400
=cmd                1   1.00     1.00     4.0    0.500

Configuration  Timeout  Invalid  Crash  Missing
-------------  -------  -------  -----  -------
a_b%                 0        0      0        1
=cmd                 0        1      1        1

4 problems in 2 domains, with a time limit of 100 s.
Agile: the IPC score for time. Quality: the sum of shortest known length / length.
Over the 1 problem that all solved, Length is the mean,
and Seconds the geometric mean.
]], report())
  end)

  it("takes time and nodes over the problems that all solved, and never over fewer", function()
    local function run(configuration, problem, seconds, nodes, outcome)
      return { configuration = configuration, problem = problem, seconds = seconds,
        counters = nodes and { nodes = nodes }, outcome = outcome }
    end
    local text = made_up.results({
      run("a", "p", 0.01, 10), run("a", "q", 1, 1000), run("a", "r", 50, 1e9),
      run("b", "p", 0.5, 0), run("b", "q", 0.5, 4e6), run("b", "r", 100, 7, "timeout"),
      run("c", "p", 2, 5), run("c", "q", 8), run("c", "r", 1, 5),
    }):report "markdown"
    assert.matches("| Seconds | +Nodes |", (text:gsub(" +", " ")))
    assert.matches("\n| a [^\n]* %*%*0%.100%*%* | +%*%*100%*%* |\n", text)
    assert.matches("\n| b [^\n]* 0%.500 | +2000 |\n", text)
    assert.matches("\n| c [^\n]* 4%.00 | +%- |\n", text)
  end)

  it("counts optimal and misordered plans among the solved, and apart", function()
    local results = made_up.results {
      { configuration = "a", optimal = true },
      { configuration = "a", problem = "q", optimal = false },
      { configuration = "b", misordered = true, message = "ids 2 and 1" },
      { configuration = "b", problem = "q" },
    }
    assert.matches("Solved +Optimal .-\na +2 +1 .-\nb +2 +0 ", results:report())
    assert.matches("Crash +Misordered\n.-\na +0 +0 +0 +0\nb +0 +0 +0 +1\n", results:report())
    contains(results:report "html", "<td>misordered</td><td>b</td><td>d/p</td><td>ids 2 and 1</td>")
  end)

  it("puts new columns last in CSV, and mixes the versions", function()
    local results = made_up.results {
      { configuration = "old", version = 1, counters = "its author's own", optimal = "perhaps" },
      { configuration = "new", optimal = false,
        counters = { ["a.b"] = 0.5, nodes = math.maxinteger, cost = 3, ["x,y"] = -1 } },
    }
    assert.equal("configuration,domain,problem,outcome,seconds,length,cost,cpu_seconds,megabytes,"
      .. 'time_limit,memory_limit,optimal,misordered,search.cost,nodes,"x,y",a.b\n'
      .. "old,d,p,solved,1,1,,,,100,,,,,,,\n"
      .. "new,d,p,solved,1,1,,,,100,,0,,3,9223372036854775807,-1,0.5\n", results:report "csv")
    assert.equal("its author's own", results.runs[1].counters)
    assert.is_nil((results:report("html"):find "Optimal"))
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

  it("is the same in a host that writes a decimal comma", function()
    local locale = require("tests.helpers.locale").new "de_DE"
    finally(function()
      locale:remove()
    end)
    local formats, expected = require("systole.bench.reports").FORMATS, {}
    for i, format in ipairs(formats) do
      expected[i] = report(format)
    end
    assert.equal(table.concat(expected), locale:output(([[
      os.setlocale("C", "collate") -- the order of names is the host's to choose
      for format in (%q):gmatch "%%a+" do
        io.write(systole.bench({ results = %q }):report(format))
      end]]):format(table.concat(formats, " "), FIXTURE)))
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
