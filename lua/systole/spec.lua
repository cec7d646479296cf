-- Reads and writes specs such as `typredicate,./mine.lua,fixpoint(inline,pullup{rounds=2})`.
local errors = require "systole.errors"

local spec = {}

---@class systole.SpecItem
---@field name string
---@field options table<string, string|number|boolean>
---@field body? systole.SpecItem[] what a `fixpoint(...)` repeats

---@param text string
---@return systole.SpecItem[]
function spec.parse(text)
  local at = 1

  ---Skips the pattern and the spaces around it, and returns its capture.
  local function take(pattern)
    local _, last, capture = text:find("^%s*" .. pattern .. "%s*", at)
    at = last and last + 1 or at
    return capture
  end

  local function need(found, what)
    if not found then
      local place = at > #text and "at the end" or ("before '%s'"):format(text:sub(at))
      errors.raise("usage", "cannot read '%s': expected %s %s", text, what, place)
    end
    return found
  end

  local function quoted()
    return take '"([^"]*)"' or take "'([^']*)'"
  end

  local function word(stops)
    local found = take("([^%s" .. stops .. "][^" .. stops .. "]*)")
    return found and found:match "^.*%S"
  end

  local function value()
    local literal = quoted()
    if literal then
      return literal
    end
    local bare = need(word ",{}", "a value")
    if bare == "true" or bare == "false" then
      return bare == "true"
    end
    return require("systole.number").parse(bare) or bare
  end

  local function options()
    local given = {}
    if take "({)" and not take "(})" then
      repeat
        local key = need(take "([%w_-]+)", "an option's name"):gsub("-", "_")
        if given[key] ~= nil then
          errors.raise("usage", "cannot read '%s': the option '%s' is given twice", text, key)
        end
        given[key] = not take "(=)" or value()
      until not take "(,)"
      need(take "(})", "'}'")
    end
    return given
  end

  ---Outside `fixpoint(...)`, a path may hold parentheses.
  local function items(nested)
    local list = {}
    repeat
      local item = { name = take "(fixpoint)%s*%(" }
      if item.name then
        item.body = items(true)
        need(take "(%))", "')'")
      else
        item.name = quoted() or need(word(nested and ",{})" or ",{}"), "a name")
      end
      item.options = options()
      list[#list + 1] = item
    until not take "(,)"
    return list
  end

  local list = items(false)
  need(at > #text, "','")
  return list
end

---The part in braces, which is empty if there are no options.
---@param options table<string, string|number|boolean>
---@return string
function spec.format_options(options)
  local words = {}
  for key, value in pairs(options) do
    local is_bare = type(value) ~= "string"
      or (value:find "^%a[%w_.-]*$" and value ~= "true" and value ~= "false")
    local quote = is_bare and "" or value:find '"' and "'" or '"'
    local text = require("systole.number").format("%s", value)
    words[#words + 1] = key .. "=" .. quote .. text .. quote
  end
  table.sort(words)
  return words[1] and "{" .. table.concat(words, ",") .. "}" or ""
end

return spec
