-- `systole run`: runs a Lua script with the module on its path.
local errors = require "systole.errors"
local output = require "systole.output"

---@type systole.cli.Command
local command = {}

---@param parser table
function command.configure(parser)
  parser:argument("script", "A Lua file; - is standard input."):action(function(args, key, script)
    args[key] = script
    if script == "--help" or script == "-h" then
      output.print(parser:get_help(), "\n")
      os.exit(0)
    end
  end)
  parser:argument("arguments", "Passed on as they are, in `arg` and `...`."):args "*"
  parser:handle_options(false)
  parser:epilog [[
Examples:
   systole run experiment.lua domain.hddl problem.hddl
   echo 'print(require "systole".version)' | systole run -]]
end

---As Lua's `print`, which would take a full disk for success.
---@param ... any
local function checked_print(...)
  local texts = table.pack(...)
  for i = 1, texts.n do
    texts[i] = tostring(texts[i])
  end
  output.print(table.concat(texts, "\t"), "\n")
end

---@param args table
---@return integer
function command.run(args)
  local chunk, why = loadfile(args.script ~= "-" and args.script or nil)
  if not chunk then
    errors.raise("input", "%s", why)
  end
  ---@cast chunk function
  local words = { [-1] = arg and arg[-1], [0] = args.script } -- as the interpreter would set them
  _G.arg = table.move(args.arguments, 1, #args.arguments, 1, words)
  -- The script finds the modules that lie beside it.
  package.path = package.path .. ";" .. (args.script:match "^.*/" or "./") .. "?.lua"
  _G.print = checked_print
  errors.script_runner = command.run
  chunk(table.unpack(args.arguments))
  return 0
end

return command
