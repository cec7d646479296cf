-- Reads the JSON form of a model, which docs/json.md defines. The core checks the fields.
local errors = require "systole.errors"

---@type systole.Reader
local json = { name = "json", one_file = true }

local VERSION = 2

---@param value any
---@return table[] tables the items of a list that has not been checked yet
local function tables_in(value)
  local tables = {}
  for _, item in ipairs(type(value) == "table" and value or {}) do
    tables[#tables + 1] = type(item) == "table" and item or nil
  end
  return tables
end

---The oldest version of the format that can hold a document.
---@param document table
---@return integer version
---@return string? feature that asks for it
function json.version_of(document)
  for _, fields in ipairs(tables_in { document, document.original }) do
    for _, declared in ipairs(tables_in(fields.functions)) do
      if declared.partial then
        return 2, "a partial function"
      end
    end
    for _, action in ipairs(tables_in(fields.actions)) do
      for _, summand in ipairs(tables_in(action.cost)) do
        if summand.condition or summand.variables then
          return 2, "a cost with a condition or variables"
        end
      end
    end
  end
  return 1
end

function json.detect(source)
  return source.text:find "^%s*{" ~= nil
end

---@param source systole.Source
---@return table
local function decode(source)
  -- A null becomes false, so that it leaves no hole in an array.
  local ok, document, position, why = pcall(require("dkjson").decode, source.text, 1, false, nil)
  if not ok then
    source:raise("input", 1, "the JSON is malformed, or nested too deeply")
  elseif why then
    local reason = why:gsub(" at line %d+, column %d+", "")
    source:raise("input", math.min(position, #source.text), "malformed JSON: %s", reason)
  end
  local rest = source.text:find("%S", position)
  if rest then
    source:raise("input", rest, "malformed JSON: there is more text after its end")
  end
  if type(document) ~= "table" or document.format ~= "systole-model" then
    source:raise("input", 1, 'this is not a model: it lacks "format": "systole-model"')
  end
  return document
end

---@param rows any
---@return systole.Facts
local function facts_of(rows)
  local facts = require("systole.core").facts()
  if type(rows) ~= "table" or (next(rows) and not rows[1]) then
    errors.raise("input", "facts: expected a list")
  end
  for i = 1, #rows do
    local row = rows[i]
    local valid = type(row) == "table" and row[1] ~= nil
    for j = 1, valid and #row or 0 do
      valid = valid and type(row[j]) == "string"
    end
    if not valid then
      errors.raise("input", "facts[%d]: expected a list of a predicate and objects", i)
    end
    facts:add(row[1], table.move(row, 2, #row, 1, {}))
  end
  return facts
end

---Makes partial the functions that say `_partial`, unless an edit of the file has left one a gap:
---there a reader that ignores the key would take zero.
---@param ir userdata
---@param stored table[] the functions as the file has them
---@return userdata ir
local function with_idle_flags(ir, stored)
  local fields, gaps
  for i, declared in ipairs(stored) do
    if declared._partial == true then
      fields = fields or require("systole.model").export(ir)
      gaps = gaps or require("systole.costs.gaps").new(fields)
      fields.functions[i].partial = declared.partial or not gaps:any(declared.name)
    end
  end
  return fields and require("systole.core").import(fields, false) or ir
end

---@param fields any
---@param marked boolean
---@return userdata ir
local function import(fields, marked)
  if type(fields) ~= "table" then
    errors.raise("input", "expected a model, got a %s", type(fields))
  end
  for _, predicate in ipairs(tables_in(fields.predicates)) do
    predicate.original = predicate.original or predicate._original
  end
  for _, networks in ipairs { tables_in(fields.methods), tables_in { fields.network } } do
    for _, network in ipairs(networks) do
      network.written_order = network.written_order or network._written_order
    end
  end
  fields.facts = facts_of(fields.facts or {})
  local ir = require("systole.core").import(fields, not marked)
  return with_idle_flags(ir, tables_in(fields.functions))
end

---@param document table
---@return systole.Model
local function model_of(document)
  local models = require "systole.model"
  local marked, original = document.marked or false, document.original
  if type(marked) ~= "boolean" then
    errors.raise("input", "marked: expected true or false")
  end
  document.format, document.version, document.marked, document.original = nil, nil, nil, nil
  local lineage = original and { original = models.wrap(import(original, marked)), restores = {} }
  return models.wrap(import(document, marked), lineage or nil)
end

function json.read(source, problem)
  if problem and problem.text ~= source.text then
    problem:raise("input", 1, "%s holds its problem too: give no other file", source.name)
  end
  local document = decode(source)
  local at_version = source.text:find '"version"' or 1
  local version = math.type(document.version) and math.tointeger(document.version) or 0
  if version < 1 then
    source:raise("input", at_version, 'expected "version": 1 or 2')
  elseif version > VERSION then
    local message = "version %d of the JSON format is not supported; the newest is %d"
    source:raise("unsupported", at_version, message, version, VERSION)
  end
  local needed, feature = json.version_of(document)
  if needed > version then
    source:raise("input", at_version, '%s needs "version": %d', feature, needed)
  end
  local ok, result = pcall(model_of, document)
  if ok then
    return result
  elseif errors.is(result) and result.kind ~= "memory" then
    source:raise("input", 1, "%s", result.message)
  end
  error(result, 0)
end

return json
