-- The `facts` of a prepared model: a view that takes the original names as well as the prepared
-- ones, and keeps a store in each.
local core = require "systole.core"
local models = require "systole.model"
local reliance = require "systole.edits.reliance"

local facts = {}

---@class (private) systole.FactChange
---@field verb "add"|"remove"
---@field predicate string
---@field args string[]

---@class systole.PreparedFacts: systole.Facts
---@field _store systole.Facts in the prepared names
---@field _source systole.Facts in the original names
---@field _by_hand systole.FactChange[] the changes to facts that a pass made
---@field _names systole.Names
---@field _lineage systole.Lineage
local View = {}
View.__index = View

---@param ... any a fact's objects, or their list
---@return any[]
local function listed(...)
  local first = ...
  return select("#", ...) == 1 and type(first) == "table" and first or { ... }
end

---@param self systole.PreparedFacts
---@param verb "add"|"remove"
---@param predicate string
---@param args string[]
---@return boolean changed
local function change_by_hand(self, verb, predicate, args)
  local changed = self._store[verb](self._store, predicate, args)
  if changed then
    args = { table.unpack(args) }
    table.insert(self._by_hand, { verb = verb, predicate = predicate, args = args })
  end
  return changed
end

function View:add(predicate, ...)
  self._store:has(predicate, ...) -- checks the arguments
  local names, args = self._names, listed(...)
  if names.made[predicate] then
    return change_by_hand(self, "add", predicate, args)
  end
  local whole, originals = names.predicates[predicate] or predicate, names:arguments(args)
  local is_new = self._source:add(whole, originals)
  if is_new then
    self._store:add(reliance.follow(self._lineage, whole, originals), args)
  end
  return is_new
end

function View:remove(predicate, ...)
  self._store:has(predicate, ...)
  local names, args = self._names, listed(...)
  local whole = names.predicates[predicate] or predicate
  if not self._source:remove(whole, names:arguments(args)) then
    return change_by_hand(self, "remove", predicate, args)
  end
  self._store:remove(whole, args)
  for _, part in ipairs(names.parts[whole] or {}) do
    self._store:remove(part, args)
  end
  return true
end

function View:has(predicate, ...)
  return self._store:has(predicate, ...)
    or self._source:has(predicate, self._names:arguments(listed(...)))
end

---The store that has all the facts of a predicate.
---@param self systole.PreparedFacts
---@param predicate? string
---@return systole.Facts
local function store_of(self, predicate)
  local is_moved = predicate and (self._names.parts[predicate] or self._store:count(predicate) == 0)
  return is_moved and self._source or self._store
end

function View:count(predicate)
  return store_of(self, predicate):count(predicate)
end

function View:each(predicate)
  return store_of(self, predicate):each(predicate)
end

function View:copy()
  local copy = { _store = self._store:copy(), _source = self._source:copy(), _by_hand = {} }
  copy._names, copy._lineage = self._names, self._lineage
  table.move(self._by_hand, 1, #self._by_hand, 1, copy._by_hand)
  return core.facts_view(setmetatable(copy, View))
end

---@param ir userdata
---@param lineage systole.Lineage
---@param names systole.Names
---@return systole.PreparedFacts
function facts.view(ir, lineage, names)
  local view = { _source = core.export(models.source(lineage), "facts"), _by_hand = {} }
  view._store, view._names, view._lineage = core.export(ir, "facts"), names, lineage
  return core.facts_view(setmetatable(view, View))
end

---@param store any
---@return boolean
local function is_view(store)
  return core.facts_version(store) ~= nil and store._source ~= nil
end

---Lets a view show the model that its changes have led to.
---@param store systole.Facts
---@param ir userdata
---@param lineage systole.Lineage
---@param names systole.Names
function facts.refresh(store, ir, lineage, names)
  if is_view(store) then
    ---@cast store systole.PreparedFacts
    store._store, store._names, store._lineage = core.export(ir, "facts"), names, lineage
    store._by_hand = {}
  end
end

---A number that differs after any change to the store.
---@param store any
---@return integer? version none if it is no store
function facts.version(store)
  return is_view(store) and core.facts_version(store._source) or core.facts_version(store)
end

---@param store any
---@return systole.FactChange[]
function facts.by_hand(store)
  return is_view(store) and store._by_hand or {}
end

---The initial state of the original model that a store stands for.
---@param store systole.Facts a view, or any store that the user put in its place
---@param names systole.Names
---@param before systole.Facts that of the original model so far
---@return systole.Facts
function facts.original(store, names, before)
  if is_view(store) then
    return store._source
  end
  local source = core.facts()
  for predicate, args in store:each() do
    if not names.made[predicate] then
      source:add(names.predicates[predicate] or predicate, names:arguments(args))
    end
  end
  -- A store that came from the prepared model cannot hold the predicates that a pass dropped.
  for predicate, args in before:each() do
    local is_dropped = not (names.declared[predicate] or names.parts[predicate])
    if is_dropped and store:count(predicate) == 0 then
      source:add(predicate, args)
    end
  end
  return source
end

---Gives a prepared model the facts of `after`, if no pass relied on those that differ.
---@param ir userdata
---@param lineage systole.Lineage
---@param before systole.Facts in the original names
---@param after systole.Facts
---@return userdata? ir
function facts.patch(ir, lineage, before, after)
  local store = core.export(ir, "facts")
  for verb, changed in pairs { add = { after, before }, remove = { before, after } } do
    for _, args in ipairs(core.facts_beyond(changed[1], changed[2])) do
      local home, is_free = reliance.follow(lineage, table.remove(args, 1), args)
      if not is_free then
        return nil
      end
      store[verb](store, home, args)
    end
  end
  return core.with_facts(ir, store)
end

return facts
