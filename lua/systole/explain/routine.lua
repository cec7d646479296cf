-- Compiles a method or a network for the relaxation: a list of checks and calls, which starts with
-- the precondition and ends with any goal.
local terms = require "systole.node.terms"

---@class systole.explain.Step
---@field condition? systole.Condition of a check
---@field call? systole.Call
---@field is_goal? boolean
---@field types systole.explain.Types
---@field variables string[] that get their values from `question`
---@field question? integer of a check, or of a call that must choose values before it is made
---@field live string[] the variables that matter from here on, and that may have a value by now
---@field needed table<string, true> those of a call's variables that matter after it
---@field successors integer[] in a partial order
---@field predecessors integer how many

---@class systole.explain.Routine
---@field owner systole.Method|systole.Network
---@field head systole.Term[]
---@field types systole.explain.Types
---@field steps systole.explain.Step[]
---@field empty? systole.Parameter one whose type has no object
---@field fixed systole.explain.Binding the variables whose types have one object

local NONE = {}

---A callee sees an open argument as any object of its parameter's type. So a variable of a narrower
---type, or one that is passed twice, gets its values first.
---@param subject systole.explain.Subject
---@param call systole.Call
---@param types systole.explain.Types
---@return string[]
local function chosen_early(subject, call, types)
  local variables, uses = {}, {}
  for i, term in ipairs(call.args) do
    local wanted = subject.callees[call.name].parameters[i].type
    local is_narrower = types[term] and not subject.supertypes[wanted][types[term]]
    if uses[term] ~= "early" and (is_narrower or types[term] and uses[term]) then
      variables[#variables + 1], uses[term] = term, "early"
    end
    uses[term] = uses[term] or "late"
  end
  return variables
end

---@param subject systole.explain.Subject
---@param owner systole.Method|systole.Network
---@param goal? systole.Condition
---@return systole.explain.Step[]
local function steps_of(subject, owner, goal)
  local types = subject:types_of(owner)
  local steps = { { condition = owner.precondition, types = types } }
  for _, step in ipairs(owner.steps) do
    if step.kind ~= "mark" then
      steps[#steps + 1] = step.kind == "call" and { call = step } or { condition = step.condition }
      steps[#steps].types, steps[#steps].successors, steps[#steps].predecessors = types, {}, 0
    end
  end
  for _, pair in ipairs(owner.ordering or NONE) do
    local before, after = steps[pair[1] + 1], steps[pair[2] + 1]
    table.insert(before.successors, pair[2] + 1)
    after.predecessors = after.predecessors + 1
  end
  steps[#steps + 1] = goal and { condition = goal, is_goal = true, types = subject:types_of(goal) }
  return steps
end

---@param world systole.explain.World
---@param owner systole.Method|systole.Network
---@param binds boolean whether steps give values to variables; if not, only the head does
---@param goal? systole.Condition
---@return systole.explain.Routine
return function(world, owner, binds, goal)
  local subject, head = world.subject, owner.task and owner.task.args or NONE
  local steps, last_use = steps_of(subject, owner, goal), {}
  for position, step in ipairs(steps) do
    step.variables = terms.variables(step.call or step.condition)
    for _, variable in ipairs(step.variables) do
      last_use[variable] = position
    end
  end
  for _, term in ipairs(head) do
    last_use[term] = math.huge
  end

  local live, met = {}, {}
  for position, step in ipairs(steps) do
    world.effort:spend(50 + #live)
    local outlasting, next_live = {}, {}
    step.live, step.needed = live, {}
    for _, variable in ipairs(live) do
      next_live[#next_live + 1] = last_use[variable] > position and variable or nil
    end
    for _, variable in ipairs(binds and step.variables or NONE) do
      if last_use[variable] > position then
        outlasting[#outlasting + 1], step.needed[variable] = variable, true
        next_live[#next_live + 1], met[variable] = not met[variable] and variable or nil, true
      end
    end
    live = next_live
    step.variables = step.call and binds and chosen_early(subject, step.call, step.types)
      or outlasting
    if step.condition or step.variables[1] then
      step.question = world:question(step.types, step.condition or NONE, step.variables)
    end
  end
  return {
    owner = owner,
    head = head,
    types = subject:types_of(owner),
    steps = steps,
    empty = subject:find_empty(owner.parameters),
    fixed = subject:only_values(owner),
  }
end
