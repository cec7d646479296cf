local browser = require "tests.helpers.browser"
local made_up = require "tests.helpers.made_up_results"
local systole = require "systole"

local page = systole.bench({ results = "tests/fixtures/results-v1.jsonl" }):report "html"

describe("the report page", function()
  it("shows hostile names as text, and runs none of them", function()
    local seen = browser.visit(page, [[
      return {
        elements: $$("main img, td b, td script, title b").length,
        domain: $(".heat td").textContent,
        message: $(".notes td:last-child").textContent,
        legend: $$("svg .name").map(name => name.textContent),
        tip: $("#points title").textContent,
      };]], "report")
    assert.same({
      elements = 0,
      domain = "<script>alert(1)</script>",
      message = "<img src=x onerror=alert(1)>",
      legend = { "=cmd", "a_b%" },
      tip = "Lamps/p1.hddl\na_b%: 0.004 s, 8 actions\n=cmd: 0.5 s, 4 actions",
    }, seen)
  end)

  it("redraws the scatter plot for any two configurations, by time or by length", function()
    local views = browser.visit(page, [[
      const choose = (id, index) => {
        $(id).selectedIndex = index;
        $(id).dispatchEvent(new Event("change"));
      };
      const view = () => ({
        axes: [$("#axis0").textContent, $("#axis1").textContent],
        wins: $$(".controls b").map(count => +count.textContent),
        points: $$("#points circle").map(point => [point.cx, point.cy].map(at => at.baseVal.value)),
        grids: $$("[data-grid]").filter(grid => !grid.style.display).map(grid => grid.dataset.grid),
      });
      const views = [view()];
      choose("#across", 1);
      choose("#up", 0);
      views.push(view());
      choose("#measure", 1);
      return [...views, view()];]])
    local first, swapped, by_length = table.unpack(views)
    assert.same({ { "a_b%", "=cmd" }, { 2, 0 }, { "Time" } },
      { first.axes, first.wins, first.grids })
    assert.same({ { "=cmd", "a_b%" }, { 0, 2 } }, { swapped.axes, swapped.wins })
    assert.same({ { 1, 1 }, { "Plan length" } }, { by_length.wins, by_length.grids })
    -- The axes span 1 ms to 100 s in 440 pixels from (100, 480). The second point is at 10 s, and
    -- unsolved by the other configuration.
    assert.near(100 + 440 * 4 / 5, first.points[2][1], 0.1)
    assert.is_true(first.points[2][2] < 480 - 440)
    assert.near(480 - 440 * 4 / 5, swapped.points[2][2], 0.1)
  end)

  it("plots any counter, with zeros, failures and runs that lack it", function()
    local function run(configuration, problem, counters, outcome)
      return { configuration = configuration, problem = problem, counters = counters,
        outcome = outcome }
    end
    local own = '"><b>mine'
    local counted = made_up.results({
      run("a", "p", { nodes = 10, [own] = 0 }), run("b", "p", { nodes = 1000, [own] = 100 }),
      run("a", "q", { nodes = 100 }), run("b", "q", { nodes = 5000000 }, "timeout"),
      run("a", "r", { nodes = 100, ["pullup.hoisted"] = 1 }), run("b", "r"),
    }):report "html"
    local views = browser.visit(counted, [[
      return Object.fromEntries([...$("#measure").options].map(option => {
        option.selected = true;
        $("#measure").dispatchEvent(new Event("change"));
        const grid = $$("[data-grid]").find(grid => !grid.style.display);
        return [option.textContent, {
          points: $$("#points circle").map(point => [point.cx, point.cy]
            .map(at => Math.round(at.baseVal.value))),
          tips: $$("#points title").map(tip => tip.textContent),
          ticks: [...new Set([...grid.querySelectorAll("text")].map(tick => tick.textContent))],
          note: $("#unmeasured").textContent,
        }];
      }));]], "counters")
    assert.same({
      points = { { 100, 40 }, { 320, 18 } },
      tips = {
        "d/p\na: 1 s, 1 actions, 10 nodes\nb: 1 s, 1 actions, 1000 nodes",
        "d/q\na: 1 s, 1 actions, 100 nodes\nb: timeout, 5000000 nodes",
      },
      ticks = { "10", "100", "1k" },
      note = "Problems not shown, as a run lacks this measure: 1.",
    }, views.nodes)
    assert.same({ { { 100, 40 } }, { "0", "100" } }, { views[own].points, views[own].ticks })
    assert.same({}, views["pullup.hoisted"].points)
    assert.same({ 3, "" }, { #views.Time.points, views.Time.note })
  end)

  it("shows one table by domain at a time", function()
    local totals = browser.visit(page, [[
      return $$(".tabs label").map(label => {
        label.click();
        return $$(".heat").filter(table => table.offsetHeight)
          .map(table => table.tFoot.rows[0].cells[2].textContent).join();
      });]])
    assert.same({ "3", "2.50", "2.50", "8.0", "0.00400" }, totals)
  end)

  it("keeps every label inside its plot", function()
    for _, html in ipairs { page, made_up.SHAPES.awkward():report "html" } do
      assert.same({}, browser.visit(html, [[
        return $$("svg text").filter(text => {
          const box = text.getBoundingClientRect();
          const plot = text.closest("svg").getBoundingClientRect();
          return box.width && (box.left < plot.left || box.right > plot.right
            || box.top < plot.top || box.bottom > plot.bottom);
        }).map(text => text.textContent);]]))
    end
  end)
end)
