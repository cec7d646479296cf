-- Bends a respelt draft to what other tools ask of HDDL and PDDL, beyond what our own reader does.
local drafts = require "systole.writers.draft"
local index = require "systole.index"
local names = require "systole.writers.names"

local strict = {}

local TYPED_FIELDS =
  { "objects", "predicates", "functions", "tasks", "methods", "actions", "network", "goal" }

---Types on a cycle are equal, so the first of them stands for all. Other tools refuse a cycle.
---@param draft systole.Draft
function strict.types(draft)
  local supertypes, kept, stand_in = require "systole.supertypes"(draft.types), {}, {}
  for _, type in ipairs(drafts.join({ { name = "object" } }, draft.types)) do
    for name in pairs(stand_in[type.name] and {} or supertypes[type.name]) do
      stand_in[name] = supertypes[name][type.name] and type.name or stand_in[name]
    end
  end
  local parents, listed = {}, {}
  for _, type in ipairs(draft.types) do
    local name = stand_in[type.name]
    if name == type.name and name ~= "object" then
      parents[name] = {}
      table.insert(kept, { name = name, parents = parents[name] })
    end
    for _, parent in ipairs(name ~= "object" and type.parents or {}) do
      local edge = name .. " " .. stand_in[parent]
      if stand_in[parent] ~= name and not listed[edge] then
        listed[edge] = true
        table.insert(parents[name], stand_in[parent])
      end
    end
  end
  local has_merged = #kept < #draft.types
  draft.types = kept
  for _, field in ipairs(has_merged and TYPED_FIELDS or {}) do
    drafts.walk(draft[field], function(node)
      node.type = node.type and stand_in[node.type]
    end)
  end
end

---Makes `object` the type of each predicate's and function's parameter that is given a term of a
---type outside its own. To us these types are documentation, but VAL checks them.
---@param draft systole.Draft
function strict.signatures(draft)
  local is_subtype, objects = drafts.subtyping(draft), index.by_name(draft.objects)
  local signatures = index.by_name(draft.predicates, draft.functions)
  local function admit(name, position, term, variables)
    local parameter = signatures[name].parameters[position]
    if not is_subtype((variables[term] or objects[term]).type, parameter.type) then
      parameter.type = "object"
    end
  end
  for _, fact in ipairs(draft.facts) do
    for i = 2, #fact do
      admit(fact[1], i - 1, fact[i], objects)
    end
  end
  local owners = drafts.join(draft.actions, draft.methods, { draft.goal, draft.values })
  for _, owner in ipairs(owners) do
    local variables = {}
    drafts.walk(owner, function(node)
      for _, variable in ipairs(node.parameters or node.variables or {}) do
        variables[variable.name] = variable
      end
      local name = node.predicate or not node.kind and node ~= owner.task and node.name
      for i, term in ipairs(name and node.args or {}) do
        admit(name, i, term, variables)
      end
    end)
  end
end

---A PDDL domain must have an action. This one never applies.
---@param draft systole.Draft
---@param spaces systole.Namespaces
function strict.some_action(draft, spaces)
  draft.actions[1] = draft.actions[1]
    or { name = spaces.task:fresh "no-action", precondition = { { kind = "or", parts = {} } } }
end

---Says true and false by a quantified equality, as VAL's grammar has no `(or)` and no inner `(and)`.
---@param draft systole.Draft
function strict.constant_formulas(draft)
  for _, owner in ipairs(drafts.join(draft.actions, { draft.goal })) do
    local empty = {}
    drafts.walk(owner, function(node)
      empty[#empty + 1] = node.parts and not node.parts[1] and node or nil
    end)
    local fresh = empty[1] and names.variables(owner)
    for _, node in ipairs(empty) do
      local truth, name = node.kind ~= "or", fresh "any"
      node.parts[1] = {
        kind = truth and "forall" or "exists",
        variables = { { name = name, type = "object" } },
        parts = { { kind = "equal", positive = truth, args = { name, name } } },
      }
    end
  end
end

---VAL takes "at start", "at end" and "over all" for keywords anywhere, but not with two blanks.
---@param text string of a PDDL file
---@return string
function strict.space_time_words(text)
  return (text:gsub("%f[%w_-]([aAoO]%a%a?%a?) %f[%a]()", function(word, after)
    local phrase = (word .. " " .. text:sub(after, after + 4)):lower()
    local is_keyword = phrase == "at start" or phrase:find "^at end" or phrase:find "^over all"
    return is_keyword and word .. "  " or nil
  end))
end

return strict
