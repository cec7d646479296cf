-- A model: an immutable C IR, of which each field becomes Lua tables when it is first read. From
-- then on the tables may change at any time, so `ir` imports them afresh. A model that only C
-- passes and search look at never leaves C. The edits of a prepared model go through systole.edits.
local core = require "systole.core"

local models = {}

---@class systole.Model: systole.ModelFields
---@field original systole.Model the model as loaded; itself if no pass ran
---@field package _state systole.ModelState
local Model = {}

---@class (private) systole.ModelState
---@field ir userdata
---@field fields table<string, any> the names and flags, and whatever else has been exported
---@field exposed? boolean whether `fields` may differ from `ir`
---@field lineage? systole.Lineage none if no pass ran
---@field is_literal? boolean edits apply to the model itself even if it is prepared, as in a pass
---@field reads? systole.Reads of the pass that is editing the model
---@field snapshots? table<string, systole.Snapshot> of a prepared model's fields, to find edits by
---@field names? systole.Names
---@field origin? table the texts that it was read from; that of a prepared model is in its original

---@class systole.Lineage
---@field original systole.Model
---@field restores (fun(plan: systole.Plan): systole.Plan)[] the passes' hooks, the last pass first
---@field recipe? systole.RecipeStep[] how the model was made; unknown if it was read from a file
---@field traces? systole.Trace[] one for each run of a pass; unknown in the same case
---@field positions? table<string, integer> of the original's objects

---A pipeline, an edit by hand, or with neither field, `systole.prepare`.
---@class systole.RecipeStep
---@field stages? systole.Stage[]
---@field edit? systole.HandEdit

-- For each field, whether it is exported on demand.
local IS_LAZY = {
  domain_name = false,
  problem_name = false,
  has_costs = false,
  classical = false,
  incomplete = false,
  types = true,
  objects = true,
  predicates = true,
  functions = true,
  values = true,
  tasks = true,
  actions = true,
  methods = true,
  facts = true,
  network = true,
  goal = true,
}

local metatable = { __name = "systole.Model" }

---For the pass manager.
---@param ir userdata
---@param lineage? systole.Lineage
---@param is_literal? boolean
---@param reads? systole.Reads
---@return systole.Model
function models.wrap(ir, lineage, is_literal, reads)
  local state = { ir = ir, fields = core.export_header(ir), lineage = lineage }
  state.is_literal, state.reads = is_literal, reads
  return setmetatable({ _state = state }, metatable)
end

---@param model systole.Model
---@return systole.ModelState
local function first_state(model)
  local lineage = model._state.lineage
  return (lineage and lineage.original or model)._state
end

---@param model systole.Model
---@param origin table what it was read from, which all that is made of it keeps
function models.set_origin(model, origin)
  first_state(model).origin = origin
end

---@param model systole.Model
---@return table? origin
function models.origin(model)
  return first_state(model).origin
end

---A model that no pass has run on, with the origin of another.
---@param ir userdata
---@param source systole.Model
---@return systole.Model
function models.derive(ir, source)
  local model = models.wrap(ir)
  model._state.origin = models.origin(source)
  return model
end

---For the pass manager: what a model that is made from this one starts with.
---@param model systole.Model
---@param ir userdata the model's current IR
---@return systole.Lineage
---@return boolean? is_literal
function models.lineage(model, ir)
  local state = model._state
  local lineage = state.lineage
    or { original = models.derive(ir, model), restores = {}, recipe = {}, traces = {} }
  return lineage, state.is_literal
end

---The IR that the passes were given, whatever a user has since done to `original`.
---@param lineage systole.Lineage
---@return userdata
function models.source(lineage)
  return lineage.original._state.ir
end

---@param lineage { recipe?: systole.RecipeStep[] }
---@param step? systole.RecipeStep
---@return systole.RecipeStep[] recipe in which the default passes stand in for unknown ones
function models.extend_recipe(lineage, step)
  local recipe = lineage.recipe or { {} }
  recipe = table.move(recipe, 1, #recipe, 1, {})
  recipe[#recipe + 1] = step
  return recipe
end

---All fields, in a plain table.
---@param ir userdata
---@return systole.ModelFields
function models.export(ir)
  local fields = core.export_header(ir)
  for name, is_lazy in pairs(IS_LAZY) do
    if is_lazy then
      fields[name] = core.export(ir, name)
    end
  end
  return fields
end

---@param value any
---@return boolean
function models.is(value)
  return getmetatable(value) == metatable
end

---Raises a usage error unless `value` is a model.
---@param value any
---@param role string such as "the first argument of systole.plan"
function models.expect(value, role)
  if not models.is(value) then
    require("systole.errors").raise("usage", "expected a model as %s, not %s", role,
      require("systole.unknown").kind_of(value))
  end
end

---Checks the fields and takes a snapshot of them. Each action without `marks` gets its mark, and so
---does each method without a mark step.
---@param fields systole.ModelFields
---@return systole.Model
function models.new(fields)
  return models.wrap(core.import(models.is(fields) and fields:fields() or fields, true))
end

---@param state systole.ModelState
---@return boolean
local function is_prepared(state)
  return state.lineage ~= nil and not state.is_literal
end

---@param state systole.ModelState
---@param name string
---@return any
local function exported(state, name)
  if state.fields[name] ~= nil then
    return state.fields[name]
  elseif is_prepared(state) then
    require("systole.edits").expose(state, name, true)
    return state.fields[name]
  end
  local value = core.export(state.ir, name)
  if state.reads and name == "facts" then
    value = require("systole.pass.reads").watch(value, state.reads)
  elseif state.reads and (name == "objects" or name == "predicates") then
    -- So a pass can rename one, and the user still sees the old name.
    for _, node in ipairs(value) do
      node.original = node.original or node.name
    end
  end
  state.fields[name] = value
  return value
end

---Checks the model, and gives its C form.
---@param state systole.ModelState
---@return userdata
local function current(state)
  if not state.exposed then
    return state.ir
  elseif is_prepared(state) then
    require("systole.edits").settle(state)
    return state.ir
  end
  for name, is_lazy in pairs(IS_LAZY) do
    if is_lazy and name ~= "objects" then
      exported(state, name)
    end
  end
  local had_read_all = state.reads and state.reads.all
  local ir = core.import(state.fields, false, not state.fields.objects and state.ir or nil)
  if state.reads then
    state.reads.all = had_read_all -- the check of the IR is no reading
  end
  return ir
end

---The C form for an analysis, which reads only the facts of rigid predicates.
---@param model systole.Model
---@return userdata
function models.ir_to_analyse(model)
  local state = model._state
  local ir = current(state)
  for name, is_rigid in pairs(state.reads and core.rigid(ir) or {}) do
    state.reads.predicates[name] = is_rigid or state.reads.predicates[name]
  end
  return ir
end

function metatable:__index(key)
  local state = self._state
  if IS_LAZY[key] then
    state.exposed = true
    return exported(state, key)
  elseif key == "original" then
    if state.reads then
      state.reads.all = true
    elseif is_prepared(state) then
      current(state)
    end
    return state.lineage and state.lineage.original or self
  end
  local is_known = IS_LAZY[key] ~= nil or Model[key] or type(key) ~= "string"
  if not is_known and #key > 4 and require "systole.suggest"(key, IS_LAZY) then
    error(require("systole.unknown").message("field of a model", key, IS_LAZY), 2)
  end
  return Model[key] or state.fields[key]
end

function metatable:__newindex(key, value)
  if IS_LAZY[key] == nil then
    error(require("systole.unknown").message("field of a model", key, IS_LAZY), 2)
  elseif IS_LAZY[key] and value == nil then
    value = key == "facts" and core.facts() or {}
  end
  local state = self._state
  if is_prepared(state) then
    require("systole.edits").expose(state, key, IS_LAZY[key])
  end
  state.exposed, state.fields[key] = true, value
end

function metatable:__tostring()
  return require("systole.pipeline.listing").text(self)
end

---Not public. Checks the model, and gives its C form. That never changes.
---@return userdata
function Model:ir()
  local state = self._state
  if state.reads then
    state.reads.all = true
  end
  return current(state)
end

---@return systole.Model
function Model:copy()
  local ir, state = self:ir(), self._state
  return state.lineage and models.wrap(ir, state.lineage, state.is_literal)
    or models.derive(ir, self)
end

---Not public. A copy for a writer, whose facts know only the names that it declares.
---@return systole.Model
function Model:literal()
  local copy = self:copy()
  copy._state.is_literal = copy._state.lineage ~= nil
  return copy
end

---A checked copy of all fields, in a plain table.
---@return systole.ModelFields
function Model:fields()
  return models.export(self:ir())
end

---Counts the initial facts.
---@param predicate? string all if left out
---@return integer
function Model:count(predicate)
  return exported(self._state, "facts"):count(predicate)
end

---@return boolean
function Model:is_partially_ordered()
  return core.is_partially_ordered(current(self._state))
end

---Not public. Runs the `restore` hooks of the passes that made this model.
---@param plan systole.Plan
---@return systole.Plan
function Model:restore(plan)
  local lineage = self._state.lineage
  for _, hook in ipairs(lineage and lineage.restores or {}) do
    plan = hook(plan)
  end
  return plan
end

return models
