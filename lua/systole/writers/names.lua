-- Gives the names of a draft spellings that the PDDL and SHOP families accept. These ignore letter
-- case, and no two names of one kind may meet.
local drafts = require "systole.writers.draft"
local fresh = require "systole.fresh"

local names = {}

---Whether a code point past ASCII is fit for a name: blanks and invisible characters are not.
---@param code integer
---@return boolean
function names.is_foreign_letter(code)
  local blank = code == 0x1680 or (code >= 0x2000 and code <= 0x206F) or code == 0x3000
  return code >= 0xC0 and not blank and code ~= 0xFEFF
end

---A letter, and then letters, digits, `-` and `_`.
---@param name string
---@param ascii? boolean no other letters count
---@return string
local function legal(name, ascii)
  if name:find "^%a[%w_-]*$" then
    return name
  end
  name = name:gsub(utf8.len(name) and utf8.charpattern or ".", function(character)
    local kept = character:find "[%w_-]"
      or (not ascii and #character > 1 and names.is_foreign_letter(utf8.codepoint(character)))
    return kept and character or "_"
  end)
  return name:find "^[%a\128-\255]" and name or "x" .. name
end

---@class systole.Namespace
---@field spellings table<string, string>
---@field package ascii? boolean
---@field package taken table<string, integer> by lower-case spelling
local Namespace = {}
Namespace.__index = Namespace

---A legal spelling that nothing else has.
---@param stem string
---@return string
function Namespace:fresh(stem)
  return fresh(self.taken, legal(stem, self.ascii))
end

---@param name string
---@return string
function Namespace:spell(name)
  local spelling = self.spellings[name] or self:fresh(name)
  self.spellings[name] = spelling
  return spelling
end

---@param reserved string words, between spaces
---@param declarations { name: string }[] those with a legal name have first call on it
---@param ascii? boolean the format has no other letters
---@return systole.Namespace
function names.namespace(reserved, declarations, ascii)
  local self = setmetatable({ spellings = {}, taken = {}, ascii = ascii }, Namespace)
  for word in reserved:gmatch "%S+" do
    fresh(self.taken, word)
  end
  for _, declaration in ipairs(declarations) do
    local name = declaration.name
    if legal(name, ascii) == name and not self.taken[name:lower()] then
      self:spell(name)
    end
  end
  return self
end

---@param owner table a respelt declaration, network or goal
---@return fun(stem: string): string fresh makes a variable that `owner` does not have
function names.variables(owner)
  local declared = {}
  drafts.walk(owner, function(node)
    declared[#declared + 1] = node.type and node.name and { name = node.name:sub(2) } or nil
  end)
  local space = names.namespace("", declared)
  return function(stem)
    return "?" .. space:fresh(stem)
  end
end

---@class systole.Namespaces
---@field type systole.Namespace
---@field object systole.Namespace
---@field predicate systole.Namespace of functions too
---@field task systole.Namespace of actions too
---@field method systole.Namespace

---@param owner table a declaration, network or goal, which is the scope of its variables
---@param spaces systole.Namespaces
---@param functions table<string, string>
---@param reserved string words that no variable may be named after
local function respell_within(owner, spaces, functions, reserved)
  local variables, tasks = names.namespace(reserved, {}, spaces.task.ascii), spaces.task.spellings
  local function term(name)
    return drafts.is_variable(name) and "?" .. variables:spell(name:sub(2))
      or spaces.object.spellings[name]
  end
  drafts.walk(owner, function(node)
    if node.type then
      node.type = spaces.type:spell(node.type)
      node.name = node.name and term(node.name)
    end
    if not node.args then
      return
    end
    for i, name in ipairs(node.args) do
      node.args[i] = term(name)
    end
    if node.predicate then
      node.predicate = spaces.predicate:spell(node.predicate)
    elseif node.children then
      node.task = tasks[node.task] or node.task
      node.method = spaces.method.spellings[node.method] or node.method
    elseif node.name then
      node.name = (node.kind == "call" or node == owner.task) and tasks[node.name]
        or functions[node.name]
    end
  end)
end

---Renames what must be renamed, in place.
---@param draft systole.Draft
---@param keywords string the format's reserved words, between spaces
---@param ascii? boolean the format has no other letters
---@param variable_keywords? string those that are reserved even after a "?"
---@return systole.Namespaces spaces for the names that the writer adds
---@return string[] changes a line for each renamed declaration
function names.respell(draft, keywords, ascii, variable_keywords)
  local calls, changes, functions = drafts.join(draft.tasks, draft.actions), {}, {}
  local spaces = {
    type = names.namespace(keywords .. " object number", draft.types, ascii),
    object = names.namespace(keywords, draft.objects, ascii),
    predicate = names.namespace(keywords .. " total-cost", draft.predicates, ascii),
    task = names.namespace(keywords, calls, ascii),
    method = names.namespace(keywords, draft.methods, ascii),
  }
  spaces.type.spellings.object = "object"
  local function rename(kind, declaration, spelling)
    if spelling ~= declaration.name then
      changes[#changes + 1] = ('%s "%s" is written %s'):format(kind, declaration.name, spelling)
      declaration.name = spelling
    end
  end
  for _, kind in ipairs { "type", "object", "predicate", "task", "action", "method" } do
    for _, declaration in ipairs(draft[kind .. "s"]) do
      rename(kind, declaration, (spaces[kind] or spaces.task):spell(declaration.name))
    end
  end
  for _, declaration in ipairs(draft.functions) do
    functions[declaration.name] = spaces.predicate:fresh(declaration.name)
    rename("function", declaration, functions[declaration.name])
  end
  for _, type in ipairs(draft.types) do
    for i, parent in ipairs(type.parents) do
      type.parents[i] = spaces.type:spell(parent)
    end
  end
  for _, object in ipairs(draft.objects) do
    object.type = spaces.type:spell(object.type)
  end
  local objects, predicates = spaces.object.spellings, spaces.predicate.spellings
  for _, fact in ipairs(draft.facts) do
    for i, name in ipairs(fact) do
      fact[i] = (i == 1 and predicates or objects)[name]
    end
  end
  local owners = drafts.join(draft.predicates, draft.functions, calls, draft.methods)
  for _, owner in ipairs(drafts.join(owners, { draft.values, draft.network, draft.goal })) do
    respell_within(owner, spaces, functions, variable_keywords or "")
  end
  draft.domain_name = names.namespace(keywords, {}, ascii):fresh(draft.domain_name)
  draft.problem_name = names.namespace(keywords, {}, ascii):fresh(draft.problem_name)
  return spaces, changes
end

return names
