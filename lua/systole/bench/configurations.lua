-- What an experiment compares: Systole under various options, and outside planners.

local core = require "systole.core"
local errors = require "systole.errors"
local files = require "systole.bench.files"
local shell = require "systole.bench.shell"

---Either options for `systole plan`, or the `command` of an outside planner.
---@class systole.bench.Configuration
---@field name? string by default made from the other fields
---@field passes? string as for `--passes`
---@field search? string as for `--search`
---@field optimize? boolean as `--optimize`
---@field arguments? string[] further arguments of `systole plan`
---@field command? string a shell command, with placeholders such as `{domain}` and `{problem}`

---A configuration as runs and results files know it.
---@class systole.bench.Contestant
---@field name string
---@field arguments? string[]
---@field command? string
---@field optimize? boolean it may have a plan when it is stopped
---@field short_name? string without the folders of its search's file
---@field digest? string changes whenever the code that would run does

local configurations = {}

local MOST_ABLATED = 8

-- The passes of a pipeline, as texts: commas inside brackets do not separate.
local function top_level_items(text)
  local masked, items = text:gsub("%b()", function(group)
    return ("_"):rep(#group)
  end):gsub("%b{}", function(group)
    return ("_"):rep(#group)
  end), {}
  for first, last in masked:gmatch "()[^,]+()" do
    items[#items + 1] = text:sub(first, last - 1):match "^%s*(.-)%s*$"
  end
  return items
end

---Every subset of a pipeline's passes, in their order, the smallest subsets first.
---@param pipeline string
---@return string[] pipelines
function configurations.ablate(pipeline)
  local passes, pipelines = top_level_items(pipeline), { "none" }
  if #passes > MOST_ABLATED then
    errors.raise("usage", "cannot ablate more than %d passes", MOST_ABLATED)
  end
  local function extend(chosen, first, size)
    if size == 0 then
      pipelines[#pipelines + 1] = chosen:sub(2)
      return
    end
    for i = first, #passes do
      extend(chosen .. "," .. passes[i], i + 1, size - 1)
    end
  end
  for size = 1, #passes do
    extend("", 1, size)
  end
  return pipelines
end

local function program_path(word)
  for folder in (os.getenv "PATH" or ""):gmatch "[^:]+" do
    if files.is_file(folder .. "/" .. word) then
      return folder .. "/" .. word
    end
  end
end

-- An outside planner is its template, its program and every file that the template names.
local function planner_sources(command)
  shell.fill(command, {})
  local words, sources = shell.split(command), {}
  sources[1] = words[1] and program_path(words[1])
  for i, word in ipairs(words) do
    local is_output = i > 1 and words[i - 1]:find ">$"
    sources[#sources + 1] = not is_output and files.is_file(word) and word or nil
  end
  return sources
end

-- Mistakes in the arguments show here, before any run starts.
local function parse_arguments(arguments)
  local parser = require "argparse"("systole plan")
  require("systole.cli.plan").configure(parser)
  local ok, parsed = parser:pparse { "domain", "problem", table.unpack(arguments) }
  if ok and (parsed.format or parsed.output or parsed.plans or parsed.outcome_file) then
    ok, parsed = false, "the plan must be printed as usual, so that it can be verified"
  end
  if not ok then
    errors.raise("usage", "in the configuration '%s': %s", table.concat(arguments, " "), parsed)
  end
  require("systole.planner.options").resolve { search = parsed.search }
  return parsed
end

-- Systole is the files of its passes, its search and its reader, and its compiled core.
local function systole_sources(parsed)
  local sources = parsed.passes and require("systole").pipeline(parsed.passes):files() or {}
  local of_search = require("systole.planner.options").search_files(parsed.search or "auto")
  table.move(of_search, 1, #of_search, #sources + 1, sources)
  sources[#sources + 1] = parsed.from and files.is_file(parsed.from) and parsed.from or nil
  table.insert(sources, (package.searchpath("systole.core", package.cpath)))
  return sources
end

local FIELDS = {
  name = "string",
  passes = "string",
  search = "string",
  optimize = "boolean",
  arguments = "strings",
  command = "string",
}

-- "../searches/beam.lua{width=5}" is "beam.lua{width=5}".
local function without_folders(search)
  local spec = require "systole.spec"
  local item = spec.parse(search)[1]
  local file = item.name:match "/([^/]+)$"
  return file and file .. spec.format_options(item.options)
end

local function name_of(passes, search, arguments)
  local details = { search }
  table.move(arguments, 1, #arguments, #details + 1, details)
  return (passes or "default") .. (details[1] and " (" .. table.concat(details, " ") .. ")" or "")
end

local function digest_of(command_line, sources)
  local parts = { command_line }
  for _, path in ipairs(sources) do
    parts[#parts + 1] = core.digest(files.read(path) or "")
  end
  return core.digest(table.concat(parts, "\n"))
end

local function contestant_of(configuration, optimize_all)
  local given = require "systole.fields"(configuration, FIELDS, "a configuration")
  if given.command then
    if given.passes or given.search or given.optimize or given.arguments[1] then
      errors.raise("usage", "a configuration with a command takes no options of Systole")
    end
    local digest = digest_of(given.command, planner_sources(given.command))
    return { name = given.name or given.command, command = given.command, digest = digest }
  end
  local arguments, further = {}, { table.unpack(given.arguments) }
  if (given.optimize or optimize_all) and not parse_arguments(further).optimize then
    further[#further + 1] = "--optimize"
  end
  arguments[1] = given.passes and "--passes=" .. given.passes
  arguments[#arguments + 1] = given.search and "--search=" .. given.search
  local parsed = parse_arguments(table.move(further, 1, #further, #arguments + 1, arguments))
  local short_search = not given.name and given.search and without_folders(given.search)
  return {
    name = given.name or name_of(given.passes, given.search, further),
    short_name = short_search and name_of(given.passes, short_search, further) or nil,
    arguments = arguments,
    optimize = parsed.optimize,
    digest = digest_of(shell.join(arguments), systole_sources(parsed)),
  }
end

-- Gives each contestant its short name, unless that could mean another, now or in the results file,
-- or the file has it under its long name.
local function shorten_names(contestants, path)
  local claims, declared = {}, nil
  for _, contestant in ipairs(contestants) do
    claims[contestant.name] = math.huge
  end
  for _, contestant in ipairs(contestants) do
    local short = contestant.short_name
    if short then
      claims[short], declared = (claims[short] or 0) + 1, declared or {}
    end
  end
  local results = declared and files.is_file(path) and require("systole.bench.results").read(path)
  for _, known in ipairs(results and results.configurations or {}) do
    declared[known.name] = require("dkjson").encode(known.arguments)
  end
  for _, contestant in ipairs(contestants) do
    local short = contestant.short_name
    if short and not declared[contestant.name] and claims[short] < math.huge then
      local is_own = declared[short] == require("dkjson").encode(contestant.arguments)
      local is_free = not declared[short] and claims[short] == 1
      contestant.name = (is_own or is_free) and short or contestant.name
    end
  end
end

---The pipelines crossed with the searches, then the configurations that were spelt out.
---@param options systole.bench.Options
---@return systole.bench.Contestant[]
function configurations.expand(options)
  local pipelines = options.ablate and configurations.ablate(options.ablate) or {}
  table.move(options.passes, 1, #options.passes, #pipelines + 1, pipelines)
  local list = {}
  if pipelines[1] or options.search[1] or not options.configurations[1] then
    for s = 1, math.max(#options.search, 1) do
      for p = 1, math.max(#pipelines, 1) do
        list[#list + 1] = { passes = pipelines[p], search = options.search[s] }
      end
    end
  end
  table.move(options.configurations, 1, #options.configurations, #list + 1, list)

  local contestants, digests = {}, {}
  for _, configuration in ipairs(list) do
    local contestant = contestant_of(configuration, options.optimize)
    if not digests[contestant.name] then
      digests[contestant.name], contestants[#contestants + 1] = contestant.digest, contestant
    elseif digests[contestant.name] ~= contestant.digest then
      errors.raise("usage", "two configurations are called '%s'", contestant.name)
    end
  end
  shorten_names(contestants, options.results)
  return contestants
end

return configurations
