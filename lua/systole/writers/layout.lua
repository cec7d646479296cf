-- Lays out s-expressions, for the formats that people read and diff.
local layout = {}

local WIDTH = 100

---Finished text, or a list in parentheses whose first item stays on the opening line.
---@alias systole.Expression string|systole.Expression[]

---@param expression systole.Expression
---@return string
function layout.flat(expression)
  if type(expression) == "string" then
    return expression
  end
  local items = {}
  for i, item in ipairs(expression) do
    items[i] = layout.flat(item)
  end
  return "(" .. table.concat(items, " ") .. ")"
end

---@param expression systole.Expression
---@param room integer
---@return integer left negative if the expression does not fit
local function room_after(expression, room)
  if type(expression) == "string" then
    return room - #expression
  end
  room = room - 1
  for _, item in ipairs(expression) do
    if room < 0 then
      break
    end
    room = room_after(item, room - 1)
  end
  return room
end

---One line if that fits, and else an item a line.
---@param expression systole.Expression
---@param margin string the indentation of the line on which it starts
---@return string
function layout.fit(expression, margin)
  if type(expression) == "string" or room_after(expression, WIDTH - #margin) >= 0 then
    return layout.flat(expression)
  end
  local lines, inner = {}, margin .. "  "
  for i, item in ipairs(expression) do
    lines[i] = layout.fit(item, i == 1 and margin .. " " or inner)
  end
  return "(" .. table.concat(lines, "\n" .. inner) .. ")"
end

---An item a line and the closing parenthesis on its own, so that a changed item is one line of a
---diff, and any item may end with a comment.
---@param head string
---@param items systole.Expression[]
---@param margin string the indentation of the line on which it starts
---@return string
function layout.block(head, items, margin)
  if #items == 0 then
    return "(" .. head .. ")"
  end
  local lines, inner = { "(" .. head }, margin .. "  "
  for i, item in ipairs(items) do
    lines[i + 1] = layout.fit(item, inner)
  end
  return table.concat(lines, "\n" .. inner) .. "\n" .. margin .. ")"
end

---Fills lines with words, and leaves room for a margin of up to four columns.
---@param words string[]
---@param lines? string[] appended to
---@return string[] lines
function layout.fill(words, lines)
  lines = lines or {}
  local first, width = 1, 4
  for i, word in ipairs(words) do
    if i > first and width + #word > WIDTH then
      lines[#lines + 1] = table.concat(words, " ", first, i - 1)
      first, width = i, 4
    end
    width = width + #word + 1
  end
  lines[#lines + 1] = words[1] and table.concat(words, " ", first)
  return lines
end

---@param name string
---@param args? string[]
---@return string
function layout.atom(name, args)
  return args and args[1] and "(" .. name .. " " .. table.concat(args, " ") .. ")"
    or "(" .. name .. ")"
end

---Spells out control characters and bytes that are not UTF-8, so that the text is one valid line.
---@param text string
---@return string
function layout.one_line(text)
  return (text:gsub(utf8.len(text) and "%c" or "[%c\128-\255]", function(character)
    return ("\\x%02x"):format(character:byte())
  end))
end

---@param text string
---@return string
function layout.comment(text)
  return "; " .. layout.one_line(text)
end

---@param remarks string[]
---@return string lines
function layout.comments(remarks)
  local lines = {}
  for i, remark in ipairs(remarks) do
    lines[i] = layout.comment(remark) .. "\n"
  end
  return table.concat(lines)
end

return layout
