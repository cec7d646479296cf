-- Puts parts of a model into the words that its author wrote. A reader makes up names where the IR
-- is stricter than its language; the text of the domain tells which those are.
local layout = require "systole.writers.layout"
local nodes = require "systole.writers.nodes"

---@class systole.explain.Names
---@field private subject systole.explain.Subject
---@field private written? table<string, true> the words of the domain in lower case, if it has a text
---@field private unwritten? string stands for a made-up variable, if the texts tell which those are
local Names = {}
Names.__index = Names

local WORD = '[^%s()",%[%]]+'
local LONGEST_FORMULA = 120 -- bytes

---@param subject systole.explain.Subject
---@return systole.explain.Names
function Names.new(subject)
  local origin = require("systole.model").origin(subject.model)
  local self = { subject = subject, written = origin and {} }
  for word in (origin and origin.domain.text or ""):gsub(";[^\n]*", ""):lower():gmatch(WORD) do
    self.written[word] = true
    for part in word:gmatch "%??[^?]+" do -- "at?x" is two words
      self.written[part] = true
    end
  end
  if origin and origin.problem then -- it has the variables of the network and the goal
    for variable in origin.problem.text:gmatch "%?[^%s()?;]*" do
      self.written[variable:lower()] = true
    end
    self.unwritten = "?"
  end
  return setmetatable(self, Names)
end

---A name that was numbered to tell it from a namesake loses the number.
---@param name string
---@return string? name nil if the author wrote nothing like it
function Names:as_written(name)
  while self.written and name and not self.written[name:lower()] do
    name = name:match "^(.+)%-%d+$"
  end
  return name
end

---@param term systole.Term
---@return string
function Names:term(term)
  return term:find "^%?" and (self:as_written(term) or self.unwritten) or term
end

---`(either a b)` is read as the type "either-a-b".
---@param name string
---@return string
function Names:type(name)
  local members = self.subject.subtypes[name]
  local is_made_up = name:find "^either%-" and members[2]
    and not (self.written and self.written[name:lower()])
  return is_made_up and layout.atom("either", members) or name
end

---@param name string of a task or an action
---@return string? name nil for the task that stands for a call through a variable
function Names:callee(name)
  if self.written and self.subject.actions[name] then
    local operator = self:as_written((self.subject.actions[name].hidden and "!!" or "!") .. name)
    return operator or self:as_written(name) or name
  end
  return self:as_written(name) or not name:find "^perform" and name or nil
end

---@param name string of a task or an action
---@param args systole.Term[]
---@return string
function Names:call(name, args)
  local words = { self:callee(name) }
  for _, term in ipairs(args) do
    words[#words + 1] = self:term(term)
  end
  return "(" .. table.concat(words, " ") .. ")"
end

---@param method systole.Method
---@return string name or, if it has none, its number among those of its task
function Names:method(method)
  local name = self:as_written(method.name)
  for number, other in ipairs(self.subject.methods_of[method.task.name]) do
    name = name or other == method and tostring(number) or nil
  end
  return name
end

---@param formula systole.Formula
---@param binding systole.explain.Binding
---@return systole.Formula
function Names:reworded(formula, binding)
  local copy = { kind = formula.kind, positive = formula.positive }
  if formula.args then
    local predicate = formula.predicate
    copy.predicate = predicate and (self:as_written(predicate) or predicate)
    copy.type, copy.args = formula.type and self:type(formula.type), {}
    for i, term in ipairs(formula.args) do
      copy.args[i] = self:term(binding[term] or term)
    end
    return copy
  end
  copy.variables, copy.parts = {}, {}
  for i, variable in ipairs(formula.variables or {}) do
    copy.variables[i] = { name = self:term(variable.name), type = self:type(variable.type) }
  end
  for i, part in ipairs(formula.parts) do
    copy.parts[i] = self:reworded(part, binding)
  end
  return copy
end

---@param formula systole.Formula
---@param binding? systole.explain.Binding
---@return string
function Names:formula(formula, binding)
  local cost = formula._cost
  if cost then
    local value = { kind = "atom", predicate = cost.name, args = cost.args }
    return "a value of " .. self:formula(value, binding)
  end
  local text = nodes.formula(self:reworded(formula, binding or {}))
  if #text > LONGEST_FORMULA and formula.parts then
    return text:sub(1, LONGEST_FORMULA):gsub("%s*%S*$", "") .. " ...)"
  end
  return text
end

---@param message string of `lint`
---@return string
function Names:message(message)
  return (message:gsub("[^%s()']+%-%d+%f[%s()'\0]", function(word)
    return not self.subject:is_object(word) and self:as_written(word) or nil
  end))
end

---@param items string[]
---@param most? integer how many to name
---@return string text such as "a, b and c", or "a, b and 4 more"
function Names.list(items, most)
  most = most or 4
  local shown = table.move(items, 1, #items > most and most - 1 or #items, 1, {})
  shown[#shown + 1] = #items > most and #items - #shown .. " more" or nil
  local last = table.remove(shown)
  return shown[1] and table.concat(shown, ", ") .. " and " .. last or last
end

return Names
