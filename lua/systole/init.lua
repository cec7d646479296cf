-- The public API. Each part is loaded on first use, so a small run pays only for what it needs.

---@alias systole.Planner
---| fun(model: systole.Model, options?: systole.PlanOptions): systole.Plan?, string?, systole.Outcome?, table?
---@alias systole.Preparer
---| fun(model: systole.Model, options?: systole.PrepareOptions): systole.Model, systole.Report
---@alias systole.Linter
---| fun(domain: string, problem?: string, options?: { from?: string|systole.Reader }): systole.Finding[]

---@class systole
---@field add_pass_folder fun(folder: string)
---@field analyse fun(model: systole.Model): systole.Analysis
---@field bench fun(options: systole.bench.Options): systole.bench.Results, string?
---@field check_pass fun(passes: systole.Passes, options?: systole.CheckOptions): systole.CheckResult
---@field convert fun(model: systole.Model, format: systole.Format, folder: string): string[], string[]
---@field explain fun(model: systole.Model, options?: { time_limit?: number }): string
---@field facts fun(): systole.Facts
---@field fixpoint fun(passes: systole.Passes, options?: { limit?: integer }): systole.Pipeline
---@field follow fun(plan: systole.Plan, options?: systole.FollowOptions): systole.Execution
---@field lint systole.Linter
---@field load fun(domain: string, problem?: string, options?: systole.LoadOptions): systole.Model
---@field max_arity integer the most parameters of a predicate, task or action
---@field model fun(fields: systole.ModelFields): systole.Model
---@field node systole.node
---@field parse fun(domain: string, problem?: string, options?: systole.LoadOptions): systole.Model
---@field pass fun(name: string): fun(definition: systole.PassDefinition): systole.Pass
---@field passes fun(): systole.Pass[]
---@field pipeline fun(passes?: systole.Passes): systole.Pipeline
---@field plan systole.Planner
---@field plans fun(model: systole.Model, options?: systole.PlanOptions): fun(): systole.Plan?
---@field prepare systole.Preparer
---@field queue fun(): systole.Queue
---@field raise fun(kind: systole.ErrorKind, format: string, ...: any)
---@field read_plan fun(text: string): systole.Plan
---@field register_language fun(language: systole.Language)
---@field register_pass fun(pass: systole.Pass)
---@field search fun(name: string): fun(definition: systole.SearchDefinition): systole.Search
---@field space fun(model: systole.Model, options?: systole.PlanOptions): systole.Space
---@field start fun(model: systole.Model, options?: systole.PlanOptions): systole.Planning
---@field verify fun(model: systole.Model, plan: systole.Plan|string, options?: table): boolean, string?
---@field version string
---@field write fun(model: systole.Model, format?: systole.Format): systole.Texts, string[]
local systole = {}

-- Where each name lives: a module, and the field in it unless the module itself is meant.
local homes = {
  add_pass_folder = { "systole.pass.registry", "add_folder" },
  analyse = { "systole.analysis", "new" },
  bench = { "systole.bench" },
  check_pass = { "systole.check" },
  convert = { "systole.writers", "convert" },
  explain = { "systole.explain" },
  facts = { "systole.core", "facts" },
  fixpoint = { "systole.pipeline", "fixpoint" },
  follow = { "systole.acting" },
  lint = { "systole.lint" },
  load = { "systole.load", "files" },
  max_arity = { "systole.limits", "arity" },
  model = { "systole.model", "new" },
  node = { "systole.node" },
  parse = { "systole.load", "texts" },
  pass = { "systole.pass", "define" },
  passes = { "systole.pass.registry", "list" },
  pipeline = { "systole.pipeline", "new" },
  plan = { "systole.planner", "plan" },
  plans = { "systole.planner", "plans" },
  prepare = { "systole.planner.prepare", "run" },
  queue = { "systole.queue" },
  raise = { "systole.errors", "raise" },
  read_plan = { "systole.verify", "read" },
  register_language = { "systole.writers", "register_language" },
  register_pass = { "systole.pass.registry", "register" },
  search = { "systole.search", "define" },
  space = { "systole.search.space", "open" },
  start = { "systole.planner", "start" },
  verify = { "systole.verify", "check" },
  version = { "systole.version" },
  write = { "systole.writers", "write" },
}

return setmetatable(systole, {
  __index = function(_, name)
    local home = homes[name]
    if not home then
      return nil
    end
    local value = require(home[1])
    if home[2] then
      value = value[home[2]]
    end
    systole[name] = value
    return value
  end,
})
