-- Where a node's state has the facts of the original model's predicates, after any passes.
local errors = require "systole.errors"
local index = require "systole.index"
local nodes = require "systole.node"

local predicates = {}

---With neither `parts` nor `is_rigid`, the facts follow from the original actions so far.
---@class (private) systole.PredicateHome
---@field arity integer
---@field parts? string[] predicates of the searched model that hold its facts between them
---@field is_rigid? boolean in the original model

---The effects on some predicates, as a set of texts without the predicate.
---@param effects systole.Effect[]
---@param names table<string, true>
---@param found table<string, true>
---@param bindings? table<string, string>
---@return table<string, true> found
local function collect_effects(effects, names, found, bindings)
  for _, effect in ipairs(effects) do
    if names[effect.predicate] then
      local words = { effect.positive and "+" or "-", effect.condition[1] and "when" or "" }
      for _, term in ipairs(effect.args) do
        words[#words + 1] = bindings and bindings[term] or term
      end
      found[table.concat(words, " ")] = true
    end
  end
  return found
end

---Whether each searched action does to the parts just what the actions that it stands for do to
---the predicate.
---@param searched systole.Model
---@param actions table<string, systole.Action> the original ones
---@param name string
---@param parts table<string, true>
---@return boolean
local function have_same_effects(searched, actions, name, parts)
  for _, action in ipairs(searched.actions) do
    local expected = {}
    for _, mark in ipairs(action.marks) do
      local original, bindings = not mark.method and actions[mark.task], {}
      for i, parameter in ipairs(original and original.parameters or {}) do
        bindings[parameter.name] = mark.args[i]
      end
      collect_effects(original and original.effects or {}, { [name] = true }, expected, bindings)
    end
    if not nodes.equal(expected, collect_effects(action.effects, parts, {})) then
      return false
    end
  end
  return true
end

---@param searched systole.Model
---@param original systole.Model
---@param name string
---@param parts string[]
---@return boolean
local function have_same_facts(searched, original, name, parts)
  local count = 0
  for _, part in ipairs(parts) do
    for _, args in searched.facts:each(part) do
      count = count + (original.facts:has(name, args) and 1 or math.huge)
    end
  end
  return count == original:count(name)
end

---@param searched systole.Model
---@param original systole.Model
---@param declared systole.Signature of the original
---@return systole.PredicateHome
local function find_home(searched, original, declared)
  local name, home = declared.name, { arity = #declared.parameters }
  local parts, is_part = {}, {}
  for _, predicate in ipairs(searched.predicates) do
    if (predicate.original or predicate.name) == name and #predicate.parameters == home.arity then
      parts[#parts + 1], is_part[predicate.name] = predicate.name, true
    end
  end
  local is_intact = parts[1] and have_same_facts(searched, original, name, parts)
    and have_same_effects(searched, index.by_name(original.actions), name, is_part)
  if is_intact then
    home.parts = parts
  else
    home.is_rigid = require("systole.analysis").new(original).rigid[name]
  end
  return home
end

---A table that gives the home of each name when asked, and raises an error for an unknown one. A
---name of the original model means what it does there.
---@param model systole.Model the searched one
---@param original systole.Model a copy that may be read freely
---@return table<string, systole.PredicateHome>
function predicates.homes(model, original)
  local is_original = model.original == model
  local searched = is_original and original or require("systole.model").wrap(model:ir())
  return setmetatable({}, {
    __index = function(homes, name)
      local declared = not is_original and index.by_name(original.predicates)[name]
      local own = index.by_name(searched.predicates)[name]
      if not (declared or own) then
        local closest = type(name) == "string"
          and require "systole.suggest"(name, nodes.names(original.predicates))
        errors.raise("usage", "the model has no predicate '%s'%s", name,
          closest and ("; did you mean '%s'?"):format(closest) or "")
      end
      homes[name] = declared and find_home(searched, original, declared)
        or { arity = #own.parameters, parts = { name } }
      return homes[name]
    end,
  })
end

return predicates
