-- Shows how far an experiment has got: a bar on a terminal, and otherwise a line for each run.

local core = require "systole.core"
local number = require "systole.number"

local BAR_WIDTH = 30

---@param seconds number
---@return string
local function duration(seconds)
  seconds = math.ceil(seconds)
  return ("%d:%02d:%02d"):format(seconds // 3600, seconds // 60 % 60, seconds % 60)
end

---A function for the `progress` option of `systole.bench`, and one that clears the bar.
---@return fun(done: integer, total: integer, run?: systole.bench.Run) show
---@return fun() clear
return function()
  local on_terminal, start = core.isatty(2), core.clock()
  local new, solved, faults = 0, 0, 0

  local function clear()
    io.stderr:write(on_terminal and "\r\27[K" or "")
  end

  local function show(done, total, run)
    clear()
    if run then
      local faulty = require("systole.bench.results").FAULTS[run.outcome]
      new, faults = new + 1, faults + (faulty and 1 or 0)
      solved = solved + (run.outcome == "solved" and 1 or 0)
      if faulty or not on_terminal then
        local why = faulty and run.message and ": " .. run.message:match "[^\n]*" or ""
        io.stderr:write(number.format("[%d/%d] %s on %s/%s: %s in %.3f s%s\n", done, total,
          run.configuration, run.domain, run.problem, run.outcome, run.seconds, why))
      end
    elseif done > 0 then
      io.stderr:write(("%d of %d runs are done already.\n"):format(done, total))
    end
    if on_terminal and done < total then
      local filled = BAR_WIDTH * done // total
      local left = new > 0 and duration((core.clock() - start) / new * (total - done)) or "?"
      io.stderr:write(("%s%s %d/%d, %d solved, %d faulty, %s left"):format(("█"):rep(filled),
        ("░"):rep(BAR_WIDTH - filled), done, total, solved, faults, left))
    end
  end

  return show, clear
end
