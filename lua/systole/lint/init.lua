-- Lints the files of a model. The work is in sources.lua.
local guarded = require "systole.lint.guarded"
local lint_sources = require "systole.lint.sources"
local load = require "systole.load"

---This is `systole.lint`. It raises no error for a fault in the files.
---@param domain_path string
---@param problem_path? string
---@param options? { from?: string|systole.Reader }
---@return systole.Finding[] findings in the order of the text
return function(domain_path, problem_path, options)
  local from = require "systole.fields"(options, { from = "any" }, "systole.lint").from
  local findings, domain, problem = {}, nil, nil
  local fault = guarded(findings, function()
    domain, problem = load.read_sources(domain_path, problem_path)
  end)
  findings = fault and findings or lint_sources(domain, problem, from)
  for _, finding in ipairs(findings) do
    finding.caller = nil -- it is returned, not raised
  end
  return findings
end
