-- Follows the plans of random models, and disturbs them.
local generate = require "systole.check.generate"
local systole = require "systole"
local node = systole.node

local SCALE = tonumber(os.getenv "SYSTOLE_TEST_SCALE") or 1
local LIMIT = { work_limit = 30000 }

local function plan_of(model)
  return systole.plan((systole.prepare(model)), LIMIT)
end

local function text_of(task)
  return tostring(node.call(task.name, task.args))
end

local function flip_fact(model, facts)
  local predicate, args = model.predicates[math.random(#model.predicates)], {}
  for i = 1, #predicate.parameters do
    args[i] = model.objects[math.random(#model.objects)].name
  end
  return facts:add(predicate.name, args) or facts:remove(predicate.name, args)
end

--- The positions of a task's first and last actions.
local function span(task)
  if not task.children then
    return task.id + 1, task.id + 1
  end
  local first, last = math.huge, 0
  for _, child in ipairs(task.children) do
    local from, to = span(child)
    first, last = math.min(first, from), math.max(last, to)
  end
  return first, last
end

--- The initial tasks that are not finished, in a total order and from the plan alone.
local function unfinished_roots(plan, done)
  local calls = {}
  for _, root in ipairs(plan:tree()) do
    local first, last = span(root)
    calls = first <= done and {} or calls
    calls[#calls + 1] = (last == 0 or last > done) and node.call(root.name, root.args) or nil
  end
  return calls
end

--- The same from the execution, which also knows them after a repair.
local function unfinished_tasks(execution)
  local calls, seen = {}, {}
  for _, task in ipairs(execution:tasks()) do
    while task.within do
      task = task.within
    end
    calls[#calls + 1] = not seen[task] and node.call(task.name, task.args) or nil
    seen[task] = true
  end
  return calls
end

--- The plan with the remaining tasks done as in `rest`, or nothing if some of them look alike.
local function joined(plan, execution, rest)
  local by_text, by_id = {}, {}
  for _, root in ipairs(rest:tree()) do
    if by_text[text_of(root)] then
      return nil
    end
    by_text[text_of(root)] = root
  end
  for _, task in ipairs(execution:tasks()) do
    by_id[task.id] = assert(by_text[text_of(task)])
  end
  local lines, tasks = { "==>" }, {}
  local function add_action(action, offset)
    lines[#lines + 1] = ("%d %s"):format(action.id + offset, text_of(action):sub(2, -2))
  end
  local function ids(children, offset)
    local list = {}
    for i, child in ipairs(children) do
      local shift = offset == 0 and by_id[child.id] and 10000 or offset
      child = offset == 0 and by_id[child.id] or child
      list[i] = child.id + shift
      if child.children then
        local line = ("%d %s -> %s "):format(list[i], text_of(child):sub(2, -2), child.method)
        line = line .. ids(child.children, shift)
        tasks[#tasks + 1] = line
      end
    end
    return table.concat(list, " ")
  end
  for i = 1, execution.done do
    add_action(plan:actions()[i], 0)
  end
  for _, action in ipairs(rest:actions()) do
    add_action(action, 10000)
  end
  lines[#lines + 1] = "root " .. ids(plan:tree(), 0)
  return table.concat(lines, "\n") .. "\n" .. table.concat(tasks, "\n") .. "\n<==\n"
end

local function each_plan(order, count, visit)
  for seed = 1, count * SCALE do
    math.randomseed(seed)
    local model = generate(seed, order)
    local plan = model.objects[1] and model.predicates[1] and plan_of(model)
    if plan and #plan > 0 then
      visit(model, plan, ("%s seed %d"):format(order, seed))
    end
  end
end

for _, order in ipairs { "total", "partial" } do
  describe("in a " .. order .. " order", function()
    it("the rest of an undisturbed plan works, and so does any plan of what remains", function()
      local count = 0
      each_plan(order, 100, function(model, plan, label)
        local execution = systole.follow(plan)
        for _ = 1, #plan do
          local rest = execution:advance():model()
          execution.facts = execution.facts:copy() -- so that it has to look again
          assert.same({ true }, { execution:check() }, label)
          assert(rest.facts == plan._data:state_after(model, execution.done), label)
          local other = plan_of(rest)
          local text = other and joined(plan, execution, other)
          if text then
            count = count + 1
            assert.same({ true }, { systole.verify(model, text) }, label)
          end
        end
      end)
      assert.is_true(count > 50)
    end)

    it("repair succeeds if the unfinished initial tasks have a plan, again and again", function()
      local broken, repaired = 0, 0
      each_plan(order, 250, function(model, plan, label)
        local execution = systole.follow(plan)
        for round = 1, 4 do
          execution:advance(math.random(0, #execution.plan - execution.done) // 2)
          local calls = unfinished_tasks(execution)
          if round == 1 and order == "total" then
            assert.same(unfinished_roots(plan, execution.done), calls, label)
          end
          for _ = 1, 8 do
            assert(not execution:check() or flip_fact(model, execution.facts))
          end
          -- Any order that the tasks may have will do, and they come in such a one.
          local anew = model:copy()
          anew.facts, anew.network = execution.facts:copy(), { steps = calls }
          local is_fresh = execution.done == 0 and model.network.precondition[1]
          local expected = not is_fresh and plan_of(anew)
          local works = execution:check()
          local rest, why = execution:repair { work_limit = not expected and 30000 or nil }
          assert(rest or not expected and not works, label .. ": " .. tostring(why))
          broken, repaired = broken + (works and 0 or 1), repaired + (rest and not works and 1 or 0)
          if not rest then
            break
          end
          assert.same({ true }, { systole.verify(rest.model, tostring(rest)) }, label)
          assert(rest.model.facts == execution.facts and not (works and rest.replanned[1]), label)
          execution = round == 2 and systole.follow(rest) or execution
        end
      end)
      assert.is_true(repaired > 10 and broken > repaired, broken .. " " .. repaired)
    end)
  end)
end
