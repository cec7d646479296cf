-- `systole passes`: lists the passes, or the searches, with their options.
local output = require "systole.output"
local systole = require "systole"

---@type systole.cli.Command
local command = {}

---@param parser table
function command.configure(parser)
  parser:flag("--search", "List the searches, their switches and the heuristics instead.")
  parser:epilog [[
Examples:
   systole passes
   systole plan domain.hddl problem.hddl --passes 'typredicate,dejavu{mode=paper}']]
end

---@param option systole.Option
---@return string
local function option_line(option)
  local choices = option.choices and " (" .. table.concat(option.choices, "|") .. ")" or ""
  return ("    %-26s %s%s\n"):format(("%s=%s"):format(option.name, option.default),
    option.description, choices)
end

---@return table[] entries like passes
local function list_searches()
  local core, registry = require "systole.core", require "systole.search.registry"
  local entries = {
    {
      name = "auto, tfd",
      language = "C",
      description = "Give switches as in --search 'auto{NAME=VALUE}'",
      options = core.search_switches(),
    },
  }
  for _, name in ipairs(registry.SHIPPED) do
    local search = registry.find(name)
    entries[#entries + 1] =
      { name = name, language = "Lua", description = search.description, options = search.options }
  end
  for _, heuristic in ipairs(core.search_heuristics()) do
    local kind = heuristic.admissible and "admissible heuristic: " or "heuristic: "
    entries[#entries + 1] = {
      name = heuristic.name,
      language = "C",
      description = kind .. heuristic.description,
      options = {},
    }
  end
  return entries
end

---@param args table
---@return integer
function command.run(args)
  local entries = args.search and list_searches() or systole.passes()
  for _, pass in ipairs(entries) do
    output.print(("%-14s %-3s  %s\n"):format(pass.name, pass.language, pass.description))
    for _, option in ipairs(pass.options) do
      output.print(option_line(option))
    end
  end
  return 0
end

return command
