-- Picks the few reasons that are worth reading, and lays them out: the way to the likeliest first
-- cause, and beside it the other methods and actions that could have helped.
local rank = require "systole.explain.ranking"

local MOST_LINES = 12
local MOST_SIBLINGS = 3
local MOST_ASIDE = 2 -- lines below a sibling
local MOST_BEYOND = 3 -- lines below the first cause
local FIRST_LINES, LAST_LINES = 4, 6 -- of a chain that is too long

---@class systole.explain.Choice
---@field shown table<systole.explain.Reason, true>
---@field told table<string, true> the literals of those
---@field count integer

---@param reason systole.explain.Reason
---@return systole.explain.Reason[] chain from it to its first cause, and on to what would supply that
local function chain_from(reason)
  local chain, beyond = {}, nil
  while reason and beyond ~= 0 do
    chain[#chain + 1] = reason
    beyond = beyond and beyond - 1 or reason.is_cause and MOST_BEYOND or nil
    reason = reason.best
  end
  return chain
end

---@param chain systole.explain.Reason[]
---@return systole.explain.Reason[] chain with a gap in its middle if it is too long
local function shortened(chain)
  if #chain <= MOST_LINES then
    return chain
  end
  local text = ("and so on, through %d more reasons"):format(#chain - FIRST_LINES - LAST_LINES)
  local gap = { text = text, children = { chain[#chain - LAST_LINES + 1] } }
  local short, before = table.move(chain, 1, FIRST_LINES, 1, {}), chain[FIRST_LINES]
  for i, child in ipairs(before.children) do
    before.children[i] = child == before.best and gap or child
  end
  gap.group, gap.doubt, short[#short + 1] = before.best.group, before.best.doubt, gap
  return table.move(chain, #chain - LAST_LINES + 1, #chain, #short + 1, short)
end

---@param choice systole.explain.Choice
---@param reasons systole.explain.Reason[]
local function show(choice, reasons)
  for _, reason in ipairs(reasons) do
    choice.shown[reason], choice.told[reason.literal or reason.text] = true, true
  end
  choice.count = choice.count + #reasons
end

---The ways that a reason could have been otherwise: of each group of its children, the likeliest.
---@param reason systole.explain.Reason
---@return systole.explain.Reason[]
local function ways_of(reason)
  local ways, places = {}, {}
  for _, child in ipairs(reason.children or {}) do
    local key = child.group or child
    places[key] = places[key] or #ways + 1
    local rival = ways[places[key]]
    ways[places[key]] = rival and rival.doubt <= child.doubt and rival or child
  end
  return ways
end

---Adds the likeliest siblings of a chain, and then their own causes, as far as they fit.
---@param choice systole.explain.Choice
---@param chain systole.explain.Reason[]
local function add_siblings(choice, chain)
  local siblings = {}
  for _, reason in ipairs(chain) do
    local ways = reason == chain[#chain] and {} or ways_of(reason)
    for _ = 2, MOST_SIBLINGS do
      local best
      for _, way in ipairs(choice.count < MOST_LINES and ways or {}) do
        best = not choice.shown[way] and (not best or way.doubt < best.doubt) and way or best
      end
      siblings[#siblings + 1] = best
      show(choice, { best })
    end
  end
  for _, sibling in ipairs(siblings) do
    local more = sibling.best and chain_from(sibling.best) or {}
    local last = more[#more]
    local is_told = last and choice.told[last.literal or last.text]
    local is_news = last and not (last.why or last.circular or is_told)
    if is_news and #more <= MOST_ASIDE and choice.count + #more <= MOST_LINES then
      show(choice, more)
    end
  end
end

---@param choice systole.explain.Choice
---@param reason systole.explain.Reason
---@param margin string
---@param lines string[]
---@param about table<string, true>
local function lay_out(choice, reason, margin, lines, about)
  local ways, shown = ways_of(reason), {}
  for _, way in ipairs(ways) do
    shown[#shown + 1] = choice.shown[way] and way or nil
  end
  for _, name in ipairs(reason.about or {}) do
    about[name] = true
  end
  local count = #ways + (reason.omitted or 0)
  local ending = #shown == count and ":" or (" (%d of %d ways shown):"):format(#shown, count)
  lines[#lines + 1] = margin .. reason.text .. (shown[1] and ending or "")
  for _, way in ipairs(shown) do
    lay_out(choice, way, margin .. "  ", lines, about)
  end
end

---@param top systole.explain.Reason
---@param about table<string, true> gets the names that the lines are about
---@return string[] lines
return function(top, about)
  rank(top)
  local choice, lines = { shown = {}, told = {}, count = 0 }, {}
  local chain = shortened(chain_from(top))
  show(choice, chain)
  add_siblings(choice, chain)
  lay_out(choice, top, "", lines, about)
  return lines
end
