-- Runs the code on a page of the manual.
local assert = require "luassert"
local helpers = require "tests.helpers"
local lfs = require "lfs"

--- A pattern for a command's output, in which "..." stands for any text.
local function pattern_of(output)
  return "^" .. output:gsub("%p", "%%%0"):gsub("%%%.%%%.%%%.\n?", ".-") .. "$"
end

--- A Lua block that starts with "-- NAME.lua" is saved under that name. A console block's command
--- is run, and must print what the block shows. The other Lua blocks make up one script. A shell
--- block is only shown.
return function(path)
  local folder <close> = helpers.folder()
  assert(lfs.link(lfs.currentdir() .. "/examples", folder:file "examples", true))
  for _, name in ipairs { "domain.hddl", "problem.hddl" } do
    folder:file(name, helpers.read("examples/tea/" .. name))
  end
  local function run(arguments)
    local command = helpers.command_line() .. " " .. arguments
    return helpers.shell(("cd %s && %s 2>&1"):format(helpers.quote(folder.path), command))
  end
  local script = {}
  for language, text in helpers.read(path):gmatch "\n```(%a+)\n(.-\n)```" do
    local name = text:match "^%-%- ([%w_-]+%.lua)\n"
    if language == "console" then
      local arguments, output = text:match "^%$ systole (.-)\n(.*)"
      assert.matches(pattern_of(output), run(arguments).stdout)
    elseif name then
      folder:file(name, text)
    elseif language ~= "sh" then
      assert.equal("lua", language)
      script[#script + 1] = text
    end
  end
  assert.is_true(#script > 0)
  folder:file("page.lua", table.concat(script))
  local result = run "run page.lua"
  assert.same({ 0, "" }, { result.status, result.stdout })
end
