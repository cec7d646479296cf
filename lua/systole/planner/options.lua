-- The options of `systole.plan`: checks them, and turns them into those of the core.
local checked = require "systole.fields"
local core = require "systole.core"
local errors = require "systole.errors"

local options = {}

---@alias systole.SearchEvent "decompose"|"apply"|"fail"

---The first three are called at compound tasks.
---@class systole.Hooks
---@field order? fun(node: systole.SearchNode, methods: string[]): string[]? those to try, in order
---@field prune? fun(node: systole.SearchNode): boolean
---@field heuristic? fun(node: systole.SearchNode): number makes search best-first, least first
---@field observe? fun(node: systole.SearchNode, event: systole.SearchEvent)

---@class systole.PlanOptions
---@field search? string|systole.Search "auto", "tfd" or one in Lua, with options: "beam{width=4}"
---@field time_limit? number in seconds
---@field work_limit? integer in the units of the counter `work`
---@field memory_limit? number of search, in MB; by default a safe share of the machine
---@field seed? integer
---@field jobs? integer threads
---@field optimize? boolean go on until the plan is proven optimal or a limit is reached
---@field shorten? boolean false gives each plan just as search finds it
---@field verify? boolean false skips the check against the original model
---@field hooks? systole.Hooks
---@field progress? fun(stats: table<string, number>): boolean? called often; false stops search
---@field on_plan? fun(plan: systole.Plan) gets each plan as search finds it, before it is verified

local MEGABYTE = 1 << 20
local SAFE_SHARE = 0.75
local MAX_JOBS = 256
local ALGORITHMS = { auto = true, tfd = true }
local HOOKS = {
  order = "function",
  prune = "function",
  heuristic = "function",
  observe = "function",
}
local TYPES = {
  search = "any",
  work_limit = "integer",
  time_limit = "number",
  memory_limit = "number",
  seed = "integer",
  jobs = "integer",
  optimize = "boolean",
  shorten = "boolean",
  verify = "boolean",
  hooks = "table",
  progress = "function",
  on_plan = "function",
}

---@param acceptable any
---@param name string
---@param expected string
local function need(acceptable, name, expected)
  if not acceptable then
    errors.raise("usage", "the %s must be %s", name, expected)
  end
end

---@return number bytes that the process's control group allows
local function container_memory()
  local file <close> = io.open "/sys/fs/cgroup/memory.max"
    or io.open "/sys/fs/cgroup/memory/memory.limit_in_bytes"
  return file and file:read "n" or math.huge
end

---The memory that the process can use without being killed.
---@return number megabytes
function options.safe_memory()
  return SAFE_SHARE * math.min(core.memory_available(), container_memory()) / MEGABYTE
end

---What is left for search of a limit on the whole process.
---@param megabytes number
---@return number megabytes
function options.memory_left(megabytes)
  local used = (core.memory_in_use() + collectgarbage "count" * 1024) / MEGABYTE
  return math.max(0.9 * (megabytes - used), 1) -- the rest is the allocator's own
end

---A search with the values of its options.
---@class (private) systole.SearchChoice
---@field name string
---@field switches table<string, systole.OptionValue> of the core
---@field search? systole.Search unless it is "auto" or "tfd"
---@field definition? systole.SearchDefinition likewise
---@field options? table<string, systole.OptionValue> likewise

---@param text string
---@return systole.SpecItem
local function parse_search(text)
  local items = require("systole.spec").parse(text)
  if items[2] or items[1].body then
    errors.raise("usage", "unknown search '%s'; give just one", text)
  end
  return items[1]
end

---The files of the Lua code that a spec names.
---@param spec string
---@return string[]
function options.search_files(spec)
  local name = parse_search(spec).name
  return { not ALGORITHMS[name] and require("systole.search.registry").file_of(name) or nil }
end

---A search in Lua takes the core's switches too, unless it has an option of the same name.
---@param wanted string|systole.Search
---@return systole.SearchChoice
function options.search(wanted)
  if ALGORITHMS[wanted] then
    return { name = wanted --[[@as string]], switches = {} }
  end
  local search, name, given = wanted, nil, nil
  if type(wanted) == "string" then
    local item = parse_search(wanted)
    name, given = item.name, item.options
    search = not ALGORITHMS[name] and require("systole.search.registry").find(name)(given) or nil
  elseif not require("systole.search").is(wanted) then
    errors.raise("usage", "the option 'search' of systole.plan must be a string or a search")
  end
  ---@cast search systole.Search?
  local declared, own = {}, {}
  for _, option in ipairs(search and search.options or {}) do
    declared[#declared + 1], own[option.name] = option, option
  end
  for _, switch in ipairs(core.search_switches()) do
    if math.type(switch.default) then
      switch.min, switch.max = 0, 0x7fffffff
    end
    declared[#declared + 1] = not own[switch.name] and switch or nil
  end
  name, given = search and search.name or name, search and search.given or given
  local switches = require("systole.pass.options").resolve(name, declared, given)
  for option in pairs(own) do
    own[option], switches[option] = switches[option], nil
  end
  local choice = { name = name, switches = switches, search = search, options = own }
  choice.definition = search and search.definition
  return choice
end

---@param given systole.PlanOptions
---@return table settings for `core.search`
---@return systole.SearchChoice
function options.resolve(given)
  given = checked(given, TYPES, "systole.plan")
  checked(given.hooks, HOOKS, "systole.plan", "hook")
  need((given.time_limit or 0) >= 0, "time limit", "zero or more seconds")
  need((given.memory_limit or 1) > 0, "memory limit", "more than zero megabytes")
  need((given.work_limit or 0) >= 0, "work limit", "zero or more units")
  local choice = options.search(given.search or "auto")
  local settings, definition = choice.switches, choice.definition
  settings.tfd = not definition and choice.name == "tfd"
  if definition and not definition.run then
    settings.strategy, settings.weight = definition.strategy, definition.weight
    settings.heuristic = type(definition.heuristic) == "string"
      and require("systole.search").heuristic_number(definition.heuristic) or nil
  end
  if given.shorten == false or definition then
    settings.shorten = false
  end
  settings.seed, settings.jobs = given.seed, given.jobs or 1
  need(settings.jobs >= 1 and settings.jobs <= MAX_JOBS, "number of jobs", "from 1 to " .. MAX_JOBS)
  local megabytes = given.memory_limit or options.memory_left(options.safe_memory())
  settings.memory_limit = math.ceil(math.min(megabytes, 1 << 40) * MEGABYTE)
  return settings, choice
end

return options
