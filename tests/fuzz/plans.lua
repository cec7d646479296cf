-- Whatever is done to a plan's text, verifying gives a verdict or an input error. A plan that is
-- called valid must stay so when it is printed or rebuilt, and every view must be able to show it.
local errors = require "systole.errors"
local generate = require "systole.check.generate"
local mutate = require "tests.fuzz.mutate"
local new_random = require "systole.check.random"
local systole = require "systole"
local trees = require "tests.helpers.trees"

local SPANS = { "%d+", "%d+", "%f[%S]%S+", "%f[%S]%S+", "%f[^\n][^\n]*\n", "%-> [^\n]*" }
local WORDS = {
  "==>", "<==", "root", "->", "\n", "\r", "0", "1", "7", "-1", "2147483647", "2147483648", "007",
  "99999999999999999999", "(", ")", "()", ";", "__top", "?x", "é", "\xFF\xFE", "0: (", "[1]", ",",
  "a[b,,c]", "[]", "2.5e1: (", "1e999: (",
}

local HDDL_WORDS = {
  ":root", ":method", ":subtasks", ":parameters", ":tasks", ":ordered-tasks", ":ordering", ":htn",
  ":decomposition", "and", "()", "(and)", "(< a0 a1)", ":ordering (< a1 a0)", "a0", "t9", "?x", "é",
  "(a0 (x))", ";", "(", ")", "(define (plan",
}

local function solved(model)
  local prepared = systole.prepare(model)
  return { model = model, plan = systole.plan(prepared, { time_limit = 5 }) }
end

local EXAMPLES = {}
for _, name in ipairs { "tea", "dungeon", "river", "holiday", "dinner", "lamps" } do
  local path = ("examples/%s/%%s.%s"):format(name, name == "lamps" and "pddl" or "hddl")
  EXAMPLES[#EXAMPLES + 1] = solved(systole.load(path:format "domain", path:format "problem"))
end

local function check(model, text, random)
  local ok, valid, why = xpcall(systole.verify, debug.traceback, model, text)
  if not ok then
    assert(errors.is(valid) and (valid.kind == "input" or valid.kind == "unsupported"), valid)
    return false
  end
  assert(valid or why:find "%a", "a verdict without a reason")
  local readable, plan = pcall(systole.read_plan, text)
  assert(readable or errors.is(plan) and (not valid or model.classical), plan)
  if readable then
    assert(#plan:actions() == #plan and plan:tree() and plan:format "actions")
    assert(not valid or systole.verify(model, tostring(plan)), "printing made the plan invalid")
    systole.verify(random:pick(EXAMPLES).model, plan:with_tree(plan:tree()))
    assert(not valid or plan:format(random:pick { "json", "dot", "html" }, model))
    assert(not valid or systole.verify(model, plan:format("hddl", model)), "invalid as HDDL")
    assert(not valid or systole.verify(model, plan:format("ipc", model), { warn = error }))
  end
  return valid
end

return function(seed)
  local random = new_random(seed)
  local case = random:chance(50) and solved(generate(seed // 8)) or {}
  if random:chance(25) then
    case = trees.generate(seed, 8, true)
    case.plan = systole.verify(case.model, case.plan) and systole.read_plan(case.plan)
  end
  case = case.plan and case or random:pick(EXAMPLES)
  local format = random:chance(case.model.classical and 70 or 5) and "actions" or "ipc"
  local text = random:chance(35)
      and mutate(case.plan:format("hddl", case.model), random, HDDL_WORDS)
    or mutate(case.plan:format(format), random, WORDS, SPANS)
  local ok, result = xpcall(check, debug.traceback, case.model, text, random)
  assert(ok, ("%s\n%s"):format(result, text))
  return result
end
