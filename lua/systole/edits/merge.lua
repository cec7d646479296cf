-- The three-way merge of a model's fields: what turned `base` into `mine` is done to `theirs`.
local merge = {}

local MAX_DEPTH = 2500 -- of tables; more than the IR allows, so only a cycle gets there

---@param key any
---@return boolean
local function is_private(key)
  return type(key) == "string" and key:byte() == 95 -- "_"
end

---Compares by content, without the fields that belong to the user. `a` must have no cycle.
---@param a any
---@param b any
---@return boolean
local function same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then
    return a == b
  end
  for key, value in next, a do
    if not same(value, rawget(b, key)) and not is_private(key) then
      return false
    end
  end
  for key in next, b do
    if rawget(a, key) == nil and not is_private(key) then
      return false
    end
  end
  return true
end
merge.same = same

---A copy without the fields that belong to the user. A cycle is left for the IR's check to find.
---@generic T
---@param value T
---@param visit? fun(node: table) gets each table of the copy, inner ones first
---@return T
function merge.copy(value, visit)
  local open = {}
  local function copy(item, depth)
    if type(item) ~= "table" or open[item] or depth > MAX_DEPTH then
      return item
    end
    local result = {}
    open[item] = true
    for key, field in next, item do
      if not is_private(key) then
        result[key] = copy(field, depth + 1)
      end
    end
    open[item] = nil
    if visit then
      visit(result)
    end
    return result
  end
  return copy(value, 0)
end

---A text that is the same for nodes that differ at most in what may be left out.
---@param value any
---@param open? table<table, true> the tables that it lies in
---@return string
local function text(value, open)
  open = open or {}
  if type(value) ~= "table" or open[value] then
    return type(value) == "table" and "..." or value and tostring(value) or ""
  end
  local parts = {}
  open[value] = true
  for key, field in next, value do
    local part = is_private(key) and "" or text(field, open)
    parts[#parts + 1] = part ~= "" and ("%s=%s"):format(key, part) or nil
  end
  open[value] = nil
  table.sort(parts)
  return parts[1] and "(" .. table.concat(parts, " ") .. ")" or ""
end
merge.text = text

---@param node table
---@return any
local function name(node)
  return node.name
end

-- For each kind of list that can be merged, what tells its items apart.
local KEYS = {
  goal = text,
  precondition = text,
  objects = function(object)
    return object.original or object.name
  end,
  values = function(value)
    return text { value.name, value.args }
  end,
}
for field in ("types predicates functions tasks actions methods parameters"):gmatch "%a+" do
  KEYS[field] = name
end

---@class (private) systole.Keyed
---@field order any[] the keys
---@field items table<any, table>

---@param list table
---@param key_of fun(node: table): any
---@return systole.Keyed? keyed none if the list is malformed
local function keyed(list, key_of)
  local order, items = {}, {}
  for _, item in ipairs(list) do
    local key = type(item) == "table" and key_of(item)
    if not key or items[key] and key_of ~= text then
      return nil
    elseif not items[key] then
      order[#order + 1], items[key] = key, item
    end
  end
  return (order[1] or next(list) == nil) and { order = order, items = items } or nil
end

---@param base systole.Keyed
---@param mine systole.Keyed
---@return boolean
local function is_reordered(base, mine)
  local position = 1
  for _, key in ipairs(mine.order) do
    while base.items[key] and base.order[position] ~= key do
      if position > #base.order then
        return true
      end
      position = position + 1
    end
  end
  return false
end

---The keys of `first` in their order. Each other key comes after the one that it follows in
---`second`, or last if only such keys follow it there.
---@param first systole.Keyed
---@param second systole.Keyed
---@return any[]
local function united(first, second)
  local START, after, anchor, run = {}, {}, nil, {}
  for _, key in ipairs(second.order) do
    if first.items[key] then
      after[anchor or START], anchor, run = run, key, {}
    else
      run[#run + 1] = key
    end
  end
  local order = after[START] or {}
  for _, key in ipairs(first.order) do
    order[#order + 1] = key
    table.move(after[key] or {}, 1, #(after[key] or {}), #order + 1, order)
  end
  return table.move(run, 1, #run, #order + 1, order)
end

---Decides where both sides have changed a thing in different ways, or `theirs` lacks an item that
---`mine` has changed or removed. `path` ends with the item's key, or the field's name.
---@alias systole.Referee fun(path: any[], mine: any, theirs: any): any

---@param base any
---@param mine any
---@param theirs any
---@param path any[] the names of the fields and the keys of the items that lead here
---@param referee systole.Referee
---@return any merged may share tables with `mine` and `theirs`
function merge.three(base, mine, theirs, path, referee)
  local key_of = #path % 2 == 1 and KEYS[path[#path]]
  local function descend(key, from, to, other)
    local below = { table.unpack(path) }
    below[#below + 1] = key
    return merge.three(from, to, other, below, referee)
  end
  if same(base, mine) then
    return theirs
  elseif same(base, theirs) or theirs ~= nil and same(theirs, mine) then
    return mine
  elseif type(base) ~= "table" or type(mine) ~= "table" or type(theirs) ~= "table" then
    return (mine ~= nil or theirs == nil) and referee(path, mine, theirs) or nil
  elseif key_of then
    local old, new, other = keyed(base, key_of), keyed(mine, key_of), keyed(theirs, key_of)
    if not (old and new and other) then
      return mine -- for the IR's check to refuse
    end
    local merged = {}
    for _, key in ipairs(is_reordered(old, new) and united(new, other) or united(other, new)) do
      merged[#merged + 1] = descend(key, old.items[key], new.items[key], other.items[key])
    end
    for _, key in ipairs(old.order) do
      if not new.items[key] and not other.items[key] then
        descend(key, old.items[key], nil, nil)
      end
    end
    return merged
  elseif #path % 2 == 1 then
    return referee(path, mine, theirs)
  end
  local merged = {}
  for _, side in ipairs { mine, theirs } do
    for field in next, side do
      local from, to = rawget(base, field), rawget(mine, field)
      merged[field] = descend(field, from, to, rawget(theirs, field))
    end
  end
  return merged
end

return merge
