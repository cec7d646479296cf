-- Tests that are repeated whenever the world changes in a way that could make them pass.
local terms = require "systole.node.terms"

---@class systole.explain.Watcher
---@field test fun(): boolean whether there is no need to repeat it
---@field is_over? boolean
---@field is_due? boolean

---A key is the sign and the predicate of a literal or an effect.
---@class systole.explain.Watchers
---@field private subject systole.explain.Subject
---@field private by_key table<string, systole.explain.Watcher[]>
---@field private keys table<table, string[]> by what is read
---@field private changed string[]|table<string, true> the keys of the news, in order and as a set
local Watchers = {}
Watchers.__index = Watchers

---@param subject systole.explain.Subject
---@return systole.explain.Watchers
function Watchers.new(subject)
  return setmetatable({ subject = subject, by_key = {}, keys = {}, changed = {} }, Watchers)
end

---@param literal systole.Formula|systole.Effect
---@return string
local function key_of(literal)
  return (literal.positive and "+" or "-") .. literal.predicate
end

---Calls `test` now, and after each change to what it reads, until it returns true.
---@param reader systole.Condition|systole.Action
---@param test fun(): boolean
function Watchers:add(reader, test)
  local subject, keys = self.subject, self.keys[reader]
  if not keys then
    keys = {}
    local read = reader.effects and { subject:needs(reader), reader.effects } or reader
    terms.walk(read, function(node)
      local may_change = rawget(node, "kind") and subject:suppliers_of(node)[1]
      keys[#keys + 1] = may_change and key_of(node) or nil
    end)
    self.keys[reader] = keys
  end
  local watcher = { test = test }
  for _, key in ipairs(keys) do -- before the test, as an action may enable more of itself
    self.by_key[key] = self.by_key[key] or {}
    table.insert(self.by_key[key], watcher)
  end
  watcher.is_over = test()
end

---@param effect systole.Effect that has widened the world
function Watchers:notify(effect)
  local key, changed = key_of(effect), self.changed
  if self.by_key[key] and not changed[key] then
    changed[#changed + 1], changed[key] = key, true
  end
end

---Repeats the tests that read what has changed, each once.
---@return boolean any whether anything had changed
function Watchers:rerun()
  local changed, due = self.changed, {}
  self.changed = {}
  for _, key in ipairs(changed) do
    local waiting = {}
    for _, watcher in ipairs(self.by_key[key]) do
      if not watcher.is_over then
        waiting[#waiting + 1] = watcher
        due[#due + 1], watcher.is_due = not watcher.is_due and watcher or nil, true
      end
    end
    self.by_key[key] = waiting
  end
  for _, watcher in ipairs(due) do
    watcher.is_due, watcher.is_over = false, watcher.test()
  end
  return changed[1] ~= nil
end

return Watchers
