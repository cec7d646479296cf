-- What differs between two models, as HDDL: each changed declaration, with "-" and "+" lines.
local listing = require "systole.pipeline.listing"

local diff = {}

local LONGEST_SHOWN_WHOLE = 60 -- lines; of a longer declaration only the changes are shown
local MAX_LINE_PAIRS = 250000 -- beyond which two runs of lines are not searched for common ones

---@param text? string
---@return string[]
local function lines_of(text)
  local lines = {}
  for line in (text or ""):gmatch "[^\n]+" do
    lines[#lines + 1] = line
  end
  return lines
end

---Where `old[i]` and `new[j]` first differ, tells whether the old line should go rather than the
---new one come, so that the most lines are kept.
---@param old string[]
---@param new string[]
---@return fun(i: integer, j: integer): boolean
local function aligner(old, new)
  local first, last_old, last_new = 1, #old, #new
  while old[first] and old[first] == new[first] do
    first = first + 1
  end
  while math.min(last_old, last_new) >= first and old[last_old] == new[last_new] do
    last_old, last_new = last_old - 1, last_new - 1
  end
  local common = {} -- the most lines that can be kept from i and j on
  local function kept(i, j)
    return common[i] and common[i][j] or 0
  end
  if (last_old - first) * (last_new - first) <= MAX_LINE_PAIRS then
    for i = last_old, first, -1 do
      common[i] = {}
      for j = last_new, first, -1 do
        common[i][j] = old[i] == new[j] and kept(i + 1, j + 1) + 1
          or math.max(kept(i + 1, j), kept(i, j + 1))
      end
    end
  end
  return function(i, j)
    return j > #new or (i <= last_old and kept(i + 1, j) >= kept(i, j + 1))
  end
end

---@param out string[] appended to
---@param old string[]
---@param new string[]
local function compare_lines(out, old, new)
  local goes, i, j = aligner(old, new), 1, 1
  while old[i] or new[j] do
    if old[i] == new[j] then
      out[#out + 1] = (i == 1 or #old <= LONGEST_SHOWN_WHOLE) and "  " .. old[i] or nil
      i, j = i + 1, j + 1
    elseif goes(i, j) then
      out[#out + 1], i = "- " .. old[i], i + 1
    else
      out[#out + 1], j = "+ " .. new[j], j + 1
    end
  end
end

---@param entries systole.ListingEntry[]
---@return table<string, string>
local function texts_by_key(entries)
  local texts = {}
  for _, entry in ipairs(entries) do
    texts[entry.key] = entry.text
  end
  return texts
end

---Whether a task's methods come in an order that the lines on each method do not tell: one in
---which the new ones follow the old, and those are as they were.
---@param was string[]
---@param is string[]
---@param old table<string, string> the texts of the model before
---@return boolean
local function is_new_order(was, is, old)
  local position, has_met_new = 0, false
  for _, name in ipairs(is) do
    if not old["methods " .. name] then
      has_met_new = true
    else
      repeat
        position = position + 1
      until was[position] == name or not was[position]
      if has_met_new or not was[position] then
        return true
      end
    end
  end
  return false
end

---@param out string[] appended to
---@param before systole.Model
---@param after systole.Model
---@param old table<string, string> the texts of `before`
local function compare_orders(out, before, after, old)
  local names, by_task = require("systole.node").names, require("systole.index").methods_by_task
  local old_methods, new_methods = by_task(before), by_task(after)
  local function add(sign, task, methods)
    local line = ("%s ; %s tries %s"):format(sign, task, table.concat(methods, ", "))
    out[#out + 1] = methods[1] and line or nil
  end
  for _, task in ipairs(after.tasks) do
    local was, is = names(old_methods[task.name] or {}), names(new_methods[task.name])
    if not was[1] or is_new_order(was, is, old) then
      add("-", task.name, was)
      add("+", task.name, is)
    end
  end
end

---@param out string[] appended to
---@param sign string
---@param facts systole.Facts
---@param other systole.Facts
local function add_missing_facts(out, sign, facts, other)
  for predicate, args in facts:each() do
    if not other:has(predicate, args) then
      out[#out + 1] = sign .. listing.fact(predicate, args)
    end
  end
end

---@param before systole.Model
---@param after systole.Model
---@return string text empty if nothing differs
function diff.text(before, after)
  local out, old_entries, new_entries = {}, listing.entries(before), listing.entries(after)
  local old, new = texts_by_key(old_entries), texts_by_key(new_entries)
  for _, entry in ipairs(old_entries) do
    if not new[entry.key] then
      compare_lines(out, lines_of(entry.text), {})
    end
  end
  for _, entry in ipairs(new_entries) do
    if old[entry.key] ~= entry.text then
      compare_lines(out, lines_of(old[entry.key]), lines_of(entry.text))
    end
  end
  compare_orders(out, before, after, old)
  if before.facts ~= after.facts then
    add_missing_facts(out, "- ", before.facts, after.facts)
    add_missing_facts(out, "+ ", after.facts, before.facts)
  end
  return table.concat(out, "\n")
end

return diff
