-- The plan page in a real browser. Run it with `build/busted tests/browser`.
local browser = require "tests.helpers.browser"
local formats = require "tests.helpers.formats"
local models = require "tests.helpers.models"
local systole = require "systole"

local TOOLS = [[
  const texts = (selector) => $$(selector).map((found) => found.textContent);
  const press = (selector, key, more) =>
    $(selector).dispatchEvent(new KeyboardEvent("keydown", { key, ...more }));
  const find = (query, more) => (($("#search").value = query), press("#search", "Enter", more));
  const chosen = (list) => $(`${list} [aria-selected=true]`);
  const inSight = (list) => {
    const [box, row] = [$(list), chosen(list)].map((found) => found.getBoundingClientRect());
    return row.top >= box.top - 1 && row.bottom <= box.bottom + 1;
  };
]]

local function visit(model, script, picture)
  return browser.visit(assert(systole.plan(model)):format "html", TOOLS .. script, picture)
end

describe("the plan page", function()
  it("shows the tree beside the actions, and what each changed", function()
    local seen = visit(formats.case "action-costs", [[
      return { summary: $("#summary").textContent, tree: texts("#tree .name"),
        actions: texts("#actions .name"), added: texts("#actions .added"),
        deleted: texts("#actions .deleted"), overview: texts(".span") };
    ]], "plan-small")
    assert.same({
      summary = "Domain turnpike · 2 actions · 1 task · cost 9",
      tree = { "travel", "pack", "ride" },
      actions = { "pack", "ride" },
      added = { "packed", "in vale" },
      deleted = { "in hill" },
      overview = { "travel vale" },
    }, seen)
  end)

  it("opens and closes tasks by mouse and by key", function()
    local counts = visit(formats.chain(3), [[
      return [
        () => {},
        () => $$("#tree .toggle")[2].click(),
        () => press("#tree", "ArrowRight"),
        () => press("#tree", "ArrowLeft"),
        () => $("#collapse").click(),
        () => $$("#actions .row")[1].click(),
        () => $("#expand").click(),
      ].map((act) => (act(), $$("#tree .row").length));
    ]])
    assert.same({ 7, 3, 7, 3, 1, 5, 7 }, counts)
  end)

  it("marks a task's actions, and gives their net change", function()
    local seen = visit(formats.chain(4), [[
      $$("#tree .row")[2].click();
      return [texts("#actions .within .number"), texts("footer .added"), texts("footer .deleted")];
    ]])
    assert.same({ { "2", "3", "4" }, { "at n4" }, { "at n1" } }, seen)
  end)

  describe("for tasks that interleave", function()
    -- Each job takes three steps, in the order given; a step is the job's number.
    local function visit_jobs(count, steps, script, picture)
      local objects, calls, lines, own = {}, {}, { "==>" }, {}
      for job = 1, count do
        objects[job], calls[job], own[job] = "j" .. job, "(job j" .. job .. ")", {}
      end
      for id, job in ipairs(steps) do
        lines[#lines + 1] = ("%d %s j%d"):format(id, #own[job] < 2 and "work" or "finish", job)
        table.insert(own[job], id)
      end
      local roots = {}
      for job, ids in ipairs(own) do
        roots[job] = 1000 + job
        own[job] = ("%d job j%d -> do %d %d\n%d prepare j%d -> twice %d %d"):format(
          1000 + job, job, 2000 + job, ids[3], 2000 + job, job, ids[1], ids[2])
      end
      local model = models.parse([[
        (:predicates (done ?j)) (:task job :parameters (?j)) (:task prepare :parameters (?j))
        (:method do :parameters (?j) :task (job ?j) :ordered-tasks (and (prepare ?j) (finish ?j)))
        (:method twice :parameters (?j) :task (prepare ?j) :subtasks (and (work ?j) (work ?j)))
        (:action work :parameters (?j)) (:action finish :parameters (?j) :effect (done ?j))]],
        ("(:objects %s) (:htn :subtasks (and %s))"):format(
          table.concat(objects, " "), table.concat(calls)))
      local plan = systole.read_plan(("%s\nroot %s\n%s"):format(
        table.concat(lines, "\n"), table.concat(roots, " "), table.concat(own, "\n")))
      return browser.visit(plan:format("html", model), TOOLS .. script, picture)
    end

    it("gives each a lane, and paints where its own actions run", function()
      local seen = visit_jobs(3, { 2, 1, 2, 1, 1, 2, 3, 3, 3 }, [[
        const bars = $$(".span").map((bar) =>
          `${bar.title},${bar.offsetTop / 24},${bar.style.backgroundImage.match(/busy/g).length}`);
        return { bars, owners: texts("#actions .owner"), summary: $("#summary").textContent,
          within: texts("#actions .within .number"), hint: texts("footer .hint"),
          added: texts("footer .added") };
      ]], "plan-interleaved")
      assert.same({
        bars = { "job j2,0,3", "prepare j2,1,2", "job j1,2,2", "prepare j1,3,2", "job j3,0,1",
          "prepare j3,1,1" },
        owners = { "job j2", "job j1", "job j2", "job j1", "job j1", "job j2" },
        summary = "Domain d · 9 actions · 6 tasks · interleaved",
        within = { "2", "4", "5" },
        hint = { "3 of the actions 2 to 5, in all:" },
        added = { "done j1" },
      }, seen)
    end)

    it("leaves room for the lists when there are many lanes", function()
      local steps = {}
      for step = 1, 120 do
        steps[step] = (step - 1) % 40 + 1
      end
      local seen = visit_jobs(40, steps, [[
        return [new Set($$(".span").map((bar) => bar.offsetTop)).size, $$(".span").length,
          $("#overview").offsetHeight < innerHeight / 2];
      ]], "plan-many-lanes")
      assert.same({ 40, 40, true }, seen)
    end)
  end)

  it("finds names, forwards and backwards", function()
    local seen = visit(formats.chain(3), [[
      const count = (query, shiftKey) => (find(query, { shiftKey }), $("#found").value);
      return [count("STEP"), count("step"), count("step", true), count("step", true), count("z")];
    ]])
    assert.same({ "1 of 3", "2 of 3", "1 of 3", "3 of 3", "none" }, seen)
  end)

  it("keeps any name as text", function()
    local names = { "</script><img src=x onerror=throw(1)>", "<!--<script>", "&lt; {{data}}" }
    local seen = visit(formats.named(names), [[
      return [texts("#actions .name"), document.title, $$("img").length];
    ]], "plan-names")
    assert.same({ names, "Plan for " .. names[1], 0 }, seen)
  end)

  it("says when the plan is empty", function()
    local model = formats.case "empty-plan"
    model.network.steps = {}
    assert.equal("The plan is empty.", visit(model:copy(), [[return $("footer").textContent;]]))
  end)

  it("reaches every row of 200,000 actions, with few elements", function()
    local seen = visit(formats.chain(200000), [[
      const seen = {};
      press("#actions", "End");
      seen.last = [$("#actions [aria-selected=true] .number").textContent, inSight("#actions")];
      find("step n123455 n123456");
      seen.found = [chosen("#tree").ariaLevel, inSight("#tree"), inSight("#actions")];
      seen.few = $$("*").length < 2000;
      return seen;
    ]], "plan-large")
    assert.same({ last = { "200,000", true }, found = { "123457", true, true }, few = true }, seen)
  end)
end)
