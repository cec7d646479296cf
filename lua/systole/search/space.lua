-- The search space as a script or a search's `run` sees it.
local errors = require "systole.errors"

local spaces = {}

---@class systole.Space
---@field model systole.Model the original one, whose names the nodes use
---@field bound number only plans that cost less are wanted, and no others are in the space
---@field package _run systole.SearchRun
local Space = { __name = "systole.Space" }
Space.__index = Space

---The initial state and the initial task network.
---@return systole.SearchNode
function Space:root()
  return self._run:need_search():root()
end

---The value of the search's own `heuristic`.
---@param node systole.SearchNode
---@return number
function Space:estimate(node)
  local run = self._run
  local heuristic = run.choice.definition and run.choice.definition.heuristic
  if not heuristic then
    errors.raise("usage", "this space is of a search that has no heuristic; see node:estimate")
  elseif getmetatable(node) ~= "systole.SearchNode" then
    errors.raise("usage", "space:estimate needs a node, not %s", node)
  end
  return type(heuristic) == "string" and node:estimate(heuristic) or heuristic(node, run.ctx)
end

---The counters so far, as in `plan.stats`.
---@return table<string, number>
function Space:stats()
  return self._run:stats()
end

---@param run systole.SearchRun
---@return systole.Space
function spaces.new(run)
  return setmetatable({ model = run.model.original, bound = math.huge, _run = run }, Space)
end

---This is `systole.space`.
---@param model systole.Model
---@param options? systole.PlanOptions
---@return systole.Space
function spaces.open(model, options)
  return require("systole.planner.run").new(model, options, true).space
end

return spaces
