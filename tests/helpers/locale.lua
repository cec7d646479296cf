-- Runs Lua scripts in a host whose locale writes numbers differently. The locale is compiled into a
-- temporary folder from the sources of Debian's package `locales`.
local helpers = require "tests.helpers"

local Locale = {}
Locale.__index = Locale

--- `name` is a source such as "de_DE". Call `remove` on the result.
function Locale.new(name)
  local folder = helpers.folder()
  local run = helpers.shell(("localedef -i %s -f UTF-8 %s"):format(name,
    helpers.quote(folder:file(name .. ".UTF-8"))))
  assert(run.status == 0, run.stderr)
  return setmetatable({ folder = folder, name = name .. ".UTF-8" }, Locale)
end

--- What a script prints once it has set the locale. It has `systole` in scope.
function Locale:output(script)
  local start = ('local systole = require "systole"; assert(os.setlocale %q); '):format(self.name)
  local command = helpers.command_line("run", self.folder:file("script.lua", start .. script))
  local run = helpers.shell(("LOCPATH=%s %s"):format(helpers.quote(self.folder.path), command))
  assert(run.status == 0, run.stderr)
  return run.stdout
end

function Locale:remove()
  self.folder:remove()
end

return Locale
