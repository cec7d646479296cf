-- Edits to a prepared model. Passes rely on the problem, so an edit to it goes to the original
-- model, and the passes run again unless none relied on what changed. Any other edit is made to
-- what the passes give.
--
-- A table that the user has read stays the user's, and is never rewritten. So an edit is the
-- difference between the table and a snapshot of it, which is renewed once the edit has been made.
local Names = require "systole.edits.names"
local core = require "systole.core"
local facts = require "systole.edits.facts"
local merge = require "systole.edits.merge"
local models = require "systole.model"

local edits = {}

---@class (private) systole.Snapshot
---@field value any its content; that of the facts is their version
---@field table any what the field held
---@field steps? table what the network held

-- The fields whose edits stay with the prepared model.
local BY_HAND = { tasks = true, actions = true, methods = true }
BY_HAND.incomplete, BY_HAND.classical = true, true

---@param state systole.ModelState
---@return systole.Names
local function names_of(state)
  state.names = state.names or Names.new(state.ir, state.lineage)
  return state.names
end

---@param state systole.ModelState
---@param name string
---@param content? any a copy that nothing else holds
local function remember(state, name, content)
  local held = state.fields[name]
  state.snapshots[name] = {
    value = name == "facts" and facts.version(held) or content or merge.copy(held) or false,
    table = held,
    steps = name == "network" and type(held) == "table" and held.steps or nil,
  }
end

---Fills `state.fields[name]` from the model as it is now, before the user first reads or sets it.
---@param state systole.ModelState
---@param name string
---@param is_lazy boolean
function edits.expose(state, name, is_lazy)
  state.snapshots = state.snapshots or {}
  if state.snapshots[name] then
    return
  elseif name == "facts" then
    state.fields.facts = facts.view(state.ir, state.lineage, names_of(state))
  elseif is_lazy then
    if BY_HAND[name] or name == "network" or name == "goal" then
      pcall(edits.settle, state) -- an edit may be half made; its faults show when the model is used
    end
    state.fields[name] = core.export(state.ir, name)
    if name == "network" and not state.fields.network.steps[1]
      and core.export(models.source(state.lineage), name).steps[1] then
      require("systole.edits.problem").guard_emptied(state.fields.network.steps)
    end
  end
  remember(state, name, is_lazy and name ~= "facts" and core.export(state.ir, name))
end

---@param state systole.ModelState
---@param name string
---@return boolean
local function is_edited(state, name)
  local held, snapshot = state.fields[name], state.snapshots[name]
  local is_new = not rawequal(held, snapshot.table)
  if name == "facts" then
    return is_new or facts.version(held) ~= snapshot.value or facts.by_hand(held)[1] ~= nil
  elseif not merge.same(snapshot.value, held or false) then
    return true
  end
  -- What the user wrote replaces the original, even if the passes had made the same of that.
  -- A goal that they refuted, or a network that came out of a model, has just been put back.
  if name == "goal" then
    return is_new and not (held[1] and held[1].kind == "or" and not held[1].parts[1])
  end
  return name == "network" and (is_new and not getmetatable(held)
    or not is_new and held.steps ~= snapshot.steps and not (held.steps or {})[1])
end

---@param state systole.ModelState
---@return boolean
local function calls_new_helper(state)
  local network, old = state.fields.network, {}
  for _, step in ipairs(state.snapshots.network.value.steps or {}) do
    old[step.name or step] = true
  end
  local known = require("systole.index").by_name(core.export(state.ir, "tasks"))
  local steps = type(network) == "table" and network.steps
  for _, step in ipairs(type(steps) == "table" and steps or {}) do
    local name = type(step) == "table" and step.kind == "call" and step.name
    if name and not old[name] then
      if not names_of(state):restore_call { name = name, args = step.args } then
        return true
      end
      for _, task in ipairs(type(state.fields.tasks) == "table" and state.fields.tasks or {}) do
        if type(task) == "table" and task.name == name and not known[name] then
          return true
        end
      end
    end
  end
  return false
end

---@param state systole.ModelState
---@param edited string[] fields of the problem, other than the facts
---@param store systole.Facts in the original names
---@return userdata ir of the original model with these edits
local function edit_original(state, edited, store)
  local original = models.source(state.lineage)
  local ir = not edited[1] and core.facts_version(store) and core.with_facts(original, store)
  if ir then
    return ir
  end
  local fields, names = models.export(original), names_of(state)
  for _, name in ipairs(edited) do
    local held, snapshot = state.fields[name], state.snapshots[name]
    fields[name] = require("systole.edits.problem").carry(name, {
      before = names:restore(snapshot.value),
      after = names:restore(held),
      is_new = not rawequal(held, snapshot.table),
      has_new_steps = snapshot.steps and type(held) == "table" and held.steps ~= snapshot.steps,
    }, fields[name])
  end
  fields.facts = store
  return core.import(fields)
end

---@param lineage systole.Lineage
---@param changes table
---@return systole.Lineage
local function with(lineage, changes)
  for field, value in pairs(lineage) do
    changes[field] = changes[field] or value
  end
  return changes
end

---@param ir userdata
---@param lineage systole.Lineage
---@param edit systole.HandEdit
---@return userdata
---@return systole.Lineage
local function edit_by_hand(ir, lineage, edit)
  ir = require("systole.edits.by_hand").apply(ir, edit)
  return ir, with(lineage, { recipe = models.extend_recipe(lineage, { edit = edit }) })
end

---Does to a new original model all that was done to the old one.
---@param original systole.Model
---@param recipe? systole.RecipeStep[]
---@return userdata
---@return systole.Lineage
local function prepare_anew(original, recipe)
  local ir = original:ir()
  local lineage = models.lineage(original, ir)
  for _, step in ipairs(recipe or models.extend_recipe {}) do
    if step.edit then
      ir, lineage = edit_by_hand(ir, lineage, step.edit)
    else
      local model, settings = models.wrap(ir, lineage), { output = false }
      model = step.stages and require("systole.pipeline.manager").run(step, model, settings)
        or require("systole.planner.prepare").run(model, settings)
      ir = model:ir()
      lineage = models.lineage(model, ir)
    end
  end
  return ir, lineage
end

---@param state systole.ModelState
---@param edited string[] fields of the problem, other than the facts
---@param has_new_facts boolean
---@return userdata
---@return systole.Lineage
local function edit_problem(state, edited, has_new_facts)
  local lineage, store = state.lineage, state.fields.facts
  local before = core.export(models.source(lineage), "facts")
  local after = not has_new_facts and before
    or core.facts_version(store) and facts.original(store, names_of(state), before)
    or store -- for the IR's check to refuse
  local original = models.derive(edit_original(state, edited, after), lineage.original)
  local ir = not edited[1] and facts.patch(state.ir, lineage, before, after)
  if ir then
    return ir, with(lineage, { original = original })
  end
  return prepare_anew(original, lineage.recipe)
end

---Brings `state.ir` and `state.lineage` up to date with the fields. An error changes nothing.
---@param state systole.ModelState
function edits.settle(state)
  local all, of_problem = {}, {}
  local edit = { before = {}, after = {}, facts = facts.by_hand(state.fields.facts) }
  for name, snapshot in pairs(state.snapshots or {}) do
    if is_edited(state, name) then
      all[name] = true
      if BY_HAND[name] or name == "network" and calls_new_helper(state) then
        edit.before[name] = snapshot.value
        edit.after[name] = merge.copy(state.fields[name] or false)
      elseif name ~= "facts" then
        of_problem[#of_problem + 1] = name
      end
    end
  end
  if next(all) == nil then
    return
  end
  local ir, lineage = state.ir, state.lineage
  if all.facts or of_problem[1] then
    ir, lineage = edit_problem(state, of_problem, all.facts)
  end
  if next(edit.before) or edit.facts[1] then
    edit.doubt = edit.facts[1] and "facts that a pass made were edited by hand"
      or edit.before.network and "the network was edited by hand to call a helper task" or nil
    ir, lineage = edit_by_hand(ir, lineage, edit)
  end
  if state.names and (lineage.traces ~= state.lineage.traces or next(edit.before)) then
    state.names = Names.new(ir, lineage, state.names)
  end
  state.ir, state.lineage = ir, lineage
  facts.refresh(state.fields.facts, ir, lineage, state.names)
  local header = core.export_header(ir)
  state.fields.incomplete, state.fields.classical = header.incomplete, header.classical
  all.incomplete, all.classical = true, true
  for name in pairs(all) do
    remember(state, name)
  end
end

return edits
