-- Reads the JSON form of a model, which docs/json.md defines. The core checks the fields.
local errors = require "systole.errors"

---@type systole.Reader
local json = { name = "json", one_file = true }

local VERSION = 1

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

---@param fields any
---@param marked boolean
---@return userdata ir
local function import(fields, marked)
  if type(fields) ~= "table" then
    errors.raise("input", "expected a model, got a %s", type(fields))
  end
  for _, predicate in ipairs(type(fields.predicates) == "table" and fields.predicates or {}) do
    if type(predicate) == "table" then
      predicate.original = predicate._original
    end
  end
  fields.facts = facts_of(fields.facts or {})
  return require("systole.core").import(fields, not marked)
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
    source:raise("input", at_version, 'expected "version": %d', VERSION)
  elseif version > VERSION then
    local message = "version %d of the JSON format is not supported; the newest is %d"
    source:raise("unsupported", at_version, message, version, VERSION)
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
