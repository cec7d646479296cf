-- Hands the facts of an initial state to C as they are matched. A Lua table for each would take
-- most of the time and memory that loading needs.
local core = require "systole.core"
local sexpr = require "systole.sexpr"

---What a language says about its facts. The first two return nothing if in any doubt.
---@class systole.FactSyntax
---@field predicate fun(symbol: string, arity: integer): string? its name in the model
---@field object fun(symbol: string): string? likewise
---@field other fun(list: systole.List) reads any item that is not a plain fact, or refuses it

---@param reading systole.Reading
---@param stub systole.List
---@param first integer the index of the first fact
---@param facts systole.Facts
---@param syntax systole.FactSyntax
return function(reading, stub, first, facts, syntax)
  local wants_places = reading.facts ~= nil
  local plain = wants_places and function() end
    or core.fact_adder(facts, syntax.predicate, syntax.object)
  sexpr.stream(reading.source, stub, first, plain, function(item, position)
    if type(item) == "string" then
      local advice = require("systole.readers.slips").of_stray(reading.source, item, position)
        or "each fact has parentheses of its own"
      local format = "expected a fact, but found '%s'; %s"
      reading:fault("syntax", { at = position }, nil, format, item, advice)
    else
      syntax.other(item)
    end
  end)
end
