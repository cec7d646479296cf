-- Which child stands for which call of a method, where the plan does not say.
local helpers = require "tests.helpers"
local models = require "tests.helpers.models"
local systole = require "systole"
local trees = require "tests.helpers.trees"

--- The verdict, and the warning or else the reason.
local function judge(model, plan)
  local warning
  local valid, why = systole.verify(model, plan, {
    warn = function(given)
      warning = given
    end,
  })
  return valid, warning or why
end

local function ipc(lines)
  return "==>\n" .. lines:gsub("%s*|%s*", "\n") .. "\n<==\n"
end

--- The pattern for each number from `first` to `last`, with `#` for it and `@` for the next.
local function each(first, last, pattern)
  local parts = {}
  for i = first, last do
    parts[#parts + 1] = pattern:gsub("#", i):gsub("@", i + 1)
  end
  return table.concat(parts, " ")
end

describe("the order of a plan's subtask ids", function()
  local domain, problem = models.texts([[
    (:task t) (:task e) (:method none :task (e)) (:action a) (:action b) (:action c)
    (:method total :task (t) :subtasks (and (y (b)) (x (a))) :ordering (< x y))
    (:method partial :task (t) :subtasks (and (x (a)) (y (b)) (z (c))) :ordering (< x y))
    (:method alike :task (t) :subtasks (and (x (a)) (y (a)) (z (c))) :ordering (< x y))
    (:method empty :task (t) :ordered-subtasks (and (e) (a) (b)))]], "(:htn :subtasks (t))")
  local model = systole.parse(domain, problem)

  -- pandaPIparser accepts just the first lists.
  for _, case in ipairs {
    { "0 a | 1 b | root 9 | 9 t -> total ", { "0 1" }, { "1 0" } },
    { "0 a | 1 b | 2 c | root 9 | 9 t -> partial ", { "0 1 2", "2 0 1", "0 2 1" }, { "1 0 2" } },
    { "0 a | 1 a | 2 c | root 9 | 9 t -> alike ", { "0 1 2", "2 0 1" }, { "1 0 2", "2 1 0" } },
    { "0 a | 1 b | root 9 | 2 e -> none | 9 t -> empty ", { "2 0 1" }, { "0 1 2", "0 2 1" } },
  } do
    it("draws a warning unless method " .. case[1]:match "(%a+) $" .. " allows it", function()
      for _, ids in ipairs(case[2]) do
        assert.same({ true }, { judge(model, ipc(case[1] .. ids)) })
      end
      for _, ids in ipairs(case[3]) do
        local valid, warning = judge(model, ipc(case[1] .. ids))
        assert.same({ true, "subtask-order" }, { valid, warning.code })
        assert.same({ true }, { judge(model, ipc(case[1] .. warning.message:match "[ %d]+$")) })
      end
    end)
  end

  local misordered = ipc "0 a | 1 b | root 9 | 9 t -> total 1 0"

  it("changes nothing for callers that do not ask", function()
    assert.equal(1, select("#", systole.verify(model, misordered)))
    assert.is_true(systole.verify(model, misordered:gsub("9", "8")))
    assert.equal("usage", (models.failure(systole.verify, model, misordered, { warn = true })))
  end)

  it("is mended by printing the plan with its model", function()
    local plan = systole.read_plan(misordered)
    assert.equal(misordered, plan:format "ipc")
    assert.equal(misordered:gsub("1 0", "0 1"), plan:format("ipc", model))
  end)

  it("is a warning of the command, on standard error", function()
    local folder <close> = helpers.folder()
    local run = helpers.systole("verify", folder:file("d.hddl", domain),
      folder:file("p.hddl", problem), folder:file("plan", misordered))
    assert.same({ 0, "valid: 2 actions, cost 2\n" }, { run.status, run.stdout })
    assert.matches("plan:5: warning: task 9 %(t%): method total .* list them as 0 1\n", run.stderr)
  end)
end)

describe("many alike subtasks", function()
  local function with(objects, network, more)
    return models.parse([[
      (:predicates (lit) (fits ?x ?y)) (:task t) (:task glance) (:task top)
      (:method dark :task (t) :subtasks (note)) (:method skip :task (t))
      (:method bright :task (t) :precondition (lit) :subtasks (note))
      (:method glimpse :task (glance) :precondition (lit))
      (:action on :effect (lit)) (:action off :effect (not (lit))) (:action note)
      (:action use :parameters (?x))]] .. (more or ""),
      ("(:objects %s) (:htn %s)"):format(objects, network))
  end

  it("do not hide one whose precondition never holds", function()
    local model = with("", ":subtasks (and (on)" .. ("(t)"):rep(60) .. ")")
    local plan = each(1, 60, "# note |") .. "0 on | root 0 " .. each(1, 60, "10#")
      .. each(1, 59, "| 10# t -> dark #") .. "| 1060 t -> bright 60"
    assert.matches("task 1060 %(t%): method bright fails", (select(2, judge(model, ipc(plan)))))
  end)

  it("do not hide an ordering that is broken", function()
    local model = with("", ":subtasks (and (z (on)) " .. each(1, 60, "(n# (note))")
      .. ") :ordering (and " .. each(1, 31, "(< n# z)") .. ")")
    local function plan(before)
      return ipc(each(1, before, "# note |") .. "0 on |" .. each(before + 1, 60, "# note |")
        .. "root " .. each(0, 60, "#"))
    end
    assert.is_true((judge(model, plan(31))))
    assert.is_false((judge(model, plan(30))))
  end)

  it("are not tried in every order to see how soon their task can end", function()
    local model = with("", ":subtasks (and (a (top)) (b (off)) (c (on))) :ordering (< a b)",
      "(:method m :task (top) :subtasks (and (glance)" .. ("(note)"):rep(60) .. "))")
    local notes = each(3, 62, "# note |")
    local tree = "root 90 1 2 | 91 glance -> glimpse | 90 top -> m " .. each(3, 62, "#") .. " 91"
    assert.is_true((judge(model, ipc(notes .. "2 on | 1 off |" .. tree))))
    assert.is_false((judge(model, ipc(notes .. "1 off | 2 on |" .. tree))))
  end)

  it("may form many chains", function()
    local model = with("", ":subtasks (and "
      .. each(1, 40, "(a# (on)) (b# (note)) (c# (on)) (d# (off))")
      .. ") :ordering (and " .. each(1, 40, "(< a# b#) (< b# c#) (< c# d#)") .. ")")
    local function plan(middle)
      local words = ("on "):rep(30) .. ("note "):rep(20) .. ("on "):rep(20) .. middle
        .. ("note "):rep(20) .. ("on "):rep(30)
      local lines = {}
      for word in (words .. ("off "):rep(40 - #middle // 4)):gmatch "%a+" do
        lines[#lines + 1] = #lines + 1 .. " " .. word
      end
      return ipc(table.concat(lines, "|") .. "| root " .. each(1, 160, "#"))
    end
    assert.is_true((judge(model, plan(("off "):rep(10)))))
    assert.is_false((judge(model, plan(("off "):rep(11)))))
  end)

  it("may have no actions", function()
    local function model(skips)
      return with("", ":ordered-subtasks (and " .. ("(t)"):rep(skips + 20) .. "(on)"
        .. ("(t)"):rep(60 - skips) .. ")")
    end
    local function plan(before)
      return ipc(each(1, before, "# note |") .. "0 on |" .. each(before + 1, 40, "# note |")
        .. "root 0 " .. each(1, 40, "10# 20#") .. each(1, 40, "| 10# t -> dark # | 20# t -> skip"))
    end
    assert.is_true((judge(model(10), plan(30))))
    assert.is_false((judge(model(10), plan(31))))
  end)

  it("may each be kept to some children by the precondition", function()
    local function model(last)
      local made = with(each(1, 40, "o#"), ":subtasks (top)", "(:constants " .. each(1, 40, "k#")
        .. ") (:method m :task (top) :parameters (" .. each(1, 40, "?x#")
        .. ") :precondition (and " .. each(1, 40, "(fits k# ?x#)")
        .. ") :subtasks (and " .. each(1, 40, "(use ?x#)") .. "))")
      for call = 1, 40 do
        for object = 1, call > 20 and last or 40 do
          made.facts:add("fits", "k" .. call, "o" .. object)
        end
      end
      return made
    end
    local plan = ipc(each(1, 40, "# use o# |") .. "root 0 | 0 top -> m " .. each(1, 40, "#"))
    assert.is_true((judge(model(20), plan)))
    assert.matches("method m fails its precondition", (select(2, judge(model(19), plan))))
  end)
end)

describe("on random interleaved plans, some of them spoilt, the verifier", function()
  it("agrees with brute force, and prints what it accepts in forms that it accepts", function()
    local counts = { [true] = 0, [false] = 0, warned = 0 }
    for seed = 1, 400 do
      local case = trees.generate(seed, 7, seed % 3 == 0)
      local valid, remark = judge(case.model, case.plan)
      assert.equal(trees.is_valid(case), valid, "seed " .. seed)
      local kind = valid and remark and "warned" or valid
      counts[kind] = counts[kind] + 1
      if valid then
        assert.equal(trees.is_valid(case, true), not remark, "seed " .. seed)
        local hddl = systole.read_plan(case.plan):format("hddl", case.model)
        assert.same({ true }, { judge(case.model, hddl) }, "seed " .. seed)
        local sorted = systole.read_plan(hddl):format("ipc", case.model)
        assert.same({ true }, { judge(case.model, sorted) }, "seed " .. seed)
      end
    end
    assert.is_true(counts[true] > 100 and counts[false] > 100 and counts.warned > 30)
  end)
end)
