-- Results files with made-up runs, for the specs of reports.
local dkjson = require "dkjson"
local helpers = require "tests.helpers"
local systole = require "systole"

local made_up = {}

--- The results of these runs. What a run leaves out is that of a plan found in a second.
function made_up.results(runs)
  local folder <close> = helpers.folder()
  local lines = {}
  for i, run in ipairs(runs) do
    local line = { version = 2, kind = "run", domain = "d", problem = "p", outcome = "solved",
      seconds = 1, length = 1, time_limit = 100 }
    for field, value in pairs(run) do
      line[field] = value
    end
    lines[i] = dkjson.encode(line) .. "\n"
  end
  return systole.bench { results = folder:file("results.jsonl", table.concat(lines)) }
end

local OUTCOMES = { "unsolvable", "timeout", "memory", "gave-up", "error", "invalid", "crash" }

-- All solve the first problem of each domain, with figures up to `largest`. With `fails`, the
-- second one ends in every way that there is.
local function experiment(configurations, domains, largest, fails)
  local runs = {}
  for d, domain in ipairs(domains) do
    for c, name in ipairs(configurations) do
      runs[#runs + 1] = { configuration = name, domain = domain, seconds = 0.002 * c,
        length = largest // c, counters = { nodes = largest * largest // c },
        optimal = fails, misordered = fails }
      runs[#runs + 1] = fails and c + d > 2 and { configuration = name, domain = domain,
        problem = "q", outcome = OUTCOMES[(c + d) % #OUTCOMES + 1], time_limit = 100 * c } or nil
    end
  end
  return made_up.results(runs)
end

local function numbered(stem, count)
  local names = {}
  for i = 1, count do
    names[i] = stem .. i
  end
  return names
end

local AWKWARD = {
  [[./solve --in {domain} "$HOME" 'a' `b` 50% #1 a&b x_y ~^\ <|> --- !` ?` ,,]],
  "[first]", "*star", ("W"):rep(60), ("m"):rep(90), "Größe-naïve-Łódź", "計画器 λ→∞ þ 🙂",
  "tab\tand\nline", "bad\255byte", ("long/path/"):rep(12) .. "search.lua{width=5}",
}

--- Experiments of every shape that a page must hold, by name.
made_up.SHAPES = {
  narrow = function()
    return experiment({ "a", "b" }, { "Tea" }, 9)
  end,
  ablation = function()
    local names = {}
    for i, passes in ipairs { "none", "typredicate", "pullup", "dejavu", "typredicate,pullup",
      "typredicate,dejavu", "pullup,dejavu", "typredicate,pullup,dejavu" } do
      names[i] = passes .. " (tfd)"
    end
    return experiment(names, { "Monroe-Partially-Observable", table.unpack(numbered("Lamps", 23)) },
      900)
  end,
  ["wide headers"] = function()
    return experiment({ ("W"):rep(30), ("M"):rep(30) }, { "Tea" }, 9)
  end,
  awkward = function()
    return experiment(AWKWARD, AWKWARD, 1000000, true)
  end,
  ["endless name"] = function()
    return experiment({ ("word "):rep(500), "b" }, { ("x"):rep(2000) }, 9)
  end,
  large = function()
    return experiment(numbered("pipeline", 64), numbered("Domain", 90), 99)
  end,
}

return made_up
