-- Turns the fault that stops a part of `lint` into a finding.
local errors = require "systole.errors"

---Calls `body`, and adds the fault in the input that stops it, if any.
---@param findings systole.Finding[]
---@param body fun()
---@return systole.Finding? fault
return function(findings, body)
  local ok, fault = xpcall(body, function(caught)
    return type(caught) == "string" and debug.traceback(caught, 2) or caught
  end)
  if ok then
    return nil
  elseif not errors.is(fault) or (fault.kind ~= "input" and fault.kind ~= "unsupported") then
    error(fault, 0)
  end
  fault.severity = "error"
  if fault.kind == "unsupported" then
    fault.code = fault.kind
  end
  fault.code = fault.code or fault.line and "syntax" or "unreadable"
  findings[#findings + 1] = fault
  return fault
end
