-- Follows the tokens of HDDL or PDDL whose parentheses do not balance, and notes the first list
-- that has an item which it cannot have. An atom with a list in it lacks its ")", and a list that
-- follows the one value of a field was shut out by a ")" too many.

-- How many items follow these words. Any other word that is no keyword heads an atom or a label.
local LENGTHS = {}
for length, words in pairs {
  [1] = "not :goal",
  [2] = "when imply forall exists = < > <= >= increase decrease assign :metric",
  [math.huge] = "define and or + - * / oneof preference",
} do
  for word in words:gmatch "%S+" do
    LENGTHS[word] = length
  end
end
local ONLY_LISTS = { define = true, ["and"] = true, ["or"] = true, ["not"] = true }
ONLY_LISTS[":init"], ONLY_LISTS[":predicates"], ONLY_LISTS[":goal"] = true, true, true
local HAS_FIELDS = { [":action"] = true, [":method"] = true, [":task"] = true, [":htn"] = true }

---@class systole.OpenList
---@field at integer
---@field head? string|false its first item; false if that is a list
---@field length integer how many items follow that
---@field last? string|integer the latest item: a symbol, or the position of a list's ")"

---Each clue is the position of a parenthesis, and the text and the position of what shows it wrong.
---@class systole.Shapes
---@field unclosed? [integer, string, integer] a "(" that should have been closed by then
---@field early? [integer, string, integer] a ")" that should come later
---@field unopened? [integer, string] a symbol that stands where only a list can
---@field private open systole.OpenList[]
---@field private field? string the latest keyword
---@field private unnamed? [integer, string, integer] a clue whose text is yet to come
local Shapes = {}
Shapes.__index = Shapes

---@param list systole.OpenList
---@return boolean
function Shapes:is_full(list)
  local head = list.head
  if LENGTHS[head] then
    return list.length >= LENGTHS[head]
  elseif not head or head:find "^:" or list.last == "-" then
    return false
  end
  return list.length > 0 or not (self.field or ""):find "tasks$" -- a label has one list
end

---@return boolean
function Shapes:wants_list()
  local list = self.open[#self.open]
  if not list or self.open[1].head ~= "define" then
    return false
  end
  return ONLY_LISTS[list.head] or (HAS_FIELDS[list.head] and list.last == self.field) or false
end

---@param position integer
function Shapes:enter(position)
  local open = self.open
  local list = open[#open]
  if list and open[1].head == "define" then
    if not self.unclosed and self:is_full(list) then
      self.unclosed = { list.at, "(", position }
      self.unnamed = self.unclosed
    elseif not self.early and HAS_FIELDS[list.head] and math.type(list.last) then
      self.early = { list.last, "(", position }
      self.unnamed = self.early
    end
  end
  open[#open + 1] = { at = position, length = 0 }
end

---@param item string|integer as in `last`
function Shapes:add(item)
  local list = self.open[#self.open]
  if list and list.head == nil then
    list.head = type(item) == "string" and item
    local outer = self.open[#self.open - 1]
    local is_stray = #self.open == 2 and math.type(outer.last) and not tostring(item):find "^:"
    if is_stray and outer.head == "define" and not self.early then
      self.early = { outer.last, "(" .. (list.head or ""), list.at }
    end
  elseif list then
    list.length, list.last = list.length + 1, item
  end
end

---@param token string
---@param position integer
function Shapes:take(token, position)
  local unnamed = self.unnamed
  self.unnamed = nil
  if token == "(" then
    self:enter(position)
  elseif token == ")" then
    self.open[#self.open] = nil
    self:add(position)
  else
    if unnamed then
      unnamed[2] = "(" .. token
    end
    if not self.unopened and self:wants_list() then
      self.unopened = { position, token }
    end
    self.field = token:find "^:" and token:lower() or self.field
    self:add(token:lower())
  end
end

---A section that ended where it should was not the one that lacks a ")".
function Shapes:start_section()
  if #self.open == 2 then
    self.unclosed = nil
  end
end

---@return systole.Shapes
return function()
  return setmetatable({ open = {} }, Shapes)
end
