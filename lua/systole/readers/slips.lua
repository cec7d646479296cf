-- Recognises the slips that newcomers make in any s-expression language, and says what to write.
-- It is asked only about text that is at fault already.
local sexpr = require "systole.sexpr"

local slips = {}

local LONGEST_SHOWN = 60 -- bytes

---A list as text, cut short if it is long.
---@param item string|systole.List|(string|systole.List)[]
---@return string
function slips.text(item)
  if type(item) == "string" then
    return item
  end
  local texts, length = {}, 0
  for i, inner in ipairs(item) do
    texts[i] = slips.text(inner)
    length = length + #texts[i] + 1
    if length > LONGEST_SHOWN and i > 1 then
      texts[i] = "..."
      break
    end
  end
  return "(" .. table.concat(texts, " ") .. ")"
end

---The text of a list that has `head`, and then the items of `list` from `first` to `last`.
---@param head string?
---@param list systole.List
---@param first integer
---@param last? integer
---@return string
function slips.joined(head, list, first, last)
  return slips.text(table.move(list, first, last or #list, head and 2 or 1, { head }))
end

---@param list systole.List
---@param first integer
---@return integer last the end of the run of lists that starts at `first`
function slips.last_list(list, first)
  while type(list[first + 1]) == "table" do
    first = first + 1
  end
  return first
end

-- Patterns of symbols that come from other notations.
local FOREIGN = {
  { "^//", "a comment starts with ';'" },
  { "^/%*", "a comment starts with ';', on each of its lines" },
  { "^[#%%]", "a comment starts with ';'" },
  { "^%-%-", "a comment starts with ';'" },
  { "^```", "remove the lines of backticks around the model" },
  { ",", "separate items with spaces, not commas" },
  { "[][{}]", "only round parentheses group items" },
  { "^[\"']", "a name takes no quotes" },
  { "\xE2\x80[\x90-\x94]", "it has a word processor's dash; write a plain '-'" },
  { "^%?$", "write a variable's name straight after the '?'" },
  { "^:$", "write a keyword straight after the ':'" },
}

---@param symbol string
---@return string? advice
function slips.of_symbol(symbol)
  for _, entry in ipairs(FOREIGN) do
    if symbol:find(entry[1]) then
      return entry[2]
    end
  end
end

---About a symbol that stands where a list should.
---@param source systole.Source
---@param symbol string
---@param position integer
---@return string? advice
function slips.of_stray(source, symbol, position)
  local args = symbol:find "^%a" and source.text:match("^%(([^()\n;]*)%)", position + #symbol)
  if args then
    args = (" " .. args):gsub("[%s,]+", " "):gsub(" $", "")
    return ("the name goes inside the parentheses: (%s%s)"):format(symbol, args)
  end
  return slips.of_symbol(symbol)
end

local CONNECTIVES = { ["and"] = true, ["or"] = true, ["not"] = true, imply = true, when = true }
local UNARY = { ["not"] = true, [":goal"] = true }

---@param list systole.List
---@return string? advice if it is like `(not at ?x)`
local function unwrapped(list)
  local is_bare = UNARY[sexpr.word(list)] and type(list[2]) == "string"
  return is_bare and ("write (%s %s)"):format(list[1], slips.joined(nil, list, 2)) or nil
end

---About an item that is not what was expected.
---@param source systole.Source
---@param list systole.List
---@param index integer
---@return string? advice
function slips.of_item(source, list, index)
  local item = type(list[index]) == "string" and list[index]:lower()
  if not item then
    return nil
  elseif CONNECTIVES[item] and index > 1 and type(list[index + 1]) == "table" then
    local rest = item == "not" and "" or " ..."
    return ("it goes inside parentheses: (%s %s%s)"):format(item, slips.text(list[index + 1]), rest)
  elseif list[1] == "=" and (item == "true" or item == "false") then
    return "list an atom to make it true; all others are false"
  end
  return slips.of_stray(source, list[index], sexpr.position(source, list, index)) or unwrapped(list)
end

---About a list that should be a leading symbol and `count` more items.
---@param list systole.List
---@param count integer
---@return string? advice
function slips.of_length(list, count)
  local head, has_extra = sexpr.word(list), #list > count + 1
  for _, item in ipairs(list) do
    if type(item) == "string" and slips.of_symbol(item) then
      return slips.of_symbol(item)
    end
  end
  if unwrapped(list) then
    return unwrapped(list)
  elseif has_extra and (head == "domain" or head == "problem" or head == ":domain") then
    return "a name has no spaces"
  elseif head == "not" and has_extra then
    return "give each its own (not ...)"
  elseif (head == "forall" or head == "exists") and count == 2 then
    local variable = sexpr.word(list[2])
    if type(list[2]) ~= "table" or not (variable and variable:find "^%?") then
      return ("write (%s (?variable - type) FORMULA)"):format(head)
    end
  end
  if has_extra and type(list[count + 1]) == "table" and type(list[count + 2]) == "table" then
    return "join them: " .. slips.joined("and", list, count + 1)
  end
end

return slips
