-- The command line: picks a command, parses its arguments, and turns errors into exit codes.
-- Each command is a module of this folder, loaded only when it is used.
local errors = require "systole.errors"
local output = require "systole.output"

local cli = {}

---@class systole.cli.Command
---@field configure fun(command: table) declares the arguments on an argparse command
---@field parse_plain? fun(words: string[]): table? the arguments, if they need no parser
---@field run fun(args: table): integer returns the exit code

local COMMANDS = {
  { "plan", "Find a plan and print it" },
  { "verify", "Check a plan, and say which step fails and why" },
  { "convert", "Write a model in another language" },
  { "lint", "Report modelling mistakes" },
  { "passes", "List the passes and their options" },
  { "check-pass", "Test a pipeline or a search on random models" },
  { "bench", "Compare pipelines and planners on a suite" },
  { "run", "Run a Lua script with the systole module on its path" },
}

local EPILOG = [[
Examples:
   systole plan domain.hddl problem.hddl > plan.txt
   systole verify domain.hddl problem.hddl plan.txt
   systole plan domain.hddl problem.hddl --passes ./mine.lua,pullup --diff
   systole COMMAND --help

Exit codes:
   0  plan found, plan valid, or job done
   1  proven unsolvable, plan invalid, or a fault found
   2  usage or input error
   3  a feature that is not supported
   4  gave up: time, memory, interrupt, or an incomplete search
   5  a pass or the program failed, or the output could not be written]]

-- For each module, its Debian package and its rock.
local DEPENDENCIES = {
  argparse = { "lua-argparse", "argparse" },
  dkjson = { "lua-dkjson", "dkjson" },
  lfs = { "lua-filesystem", "luafilesystem" },
  lpeg = { "lua-lpeg", "lpeg" },
}

local EXIT_CODES = { usage = 2, input = 2, unsupported = 3, memory = 4, limit = 4 }
local FAILED = 5

---@param text string
local function print_and_exit(text)
  output.print(text, "\n")
  os.exit(0)
end

---@param name string
---@param description string
---@return table parser that reports as Systole does, where argparse would exit with code 1
local function new_parser(name, description)
  local parser = require "argparse"(name, description)
  function parser.error(command, message)
    errors.raise("usage", "%s\nTry '%s --help'.", message, command:_get_fullname())
  end
  return parser:help_max_width(100):usage_max_width(100):add_help {
    action = function()
      print_and_exit(parser:get_help())
    end,
  }
end

---Handles a command line that does not start with a command.
---@param argv string[]
---@return integer
local function run_without_command(argv)
  local parser = new_parser("systole", "A hierarchical task network planner, scripted in Lua.")
  parser:epilog(EPILOG)
  parser:flag("--version", "Show the version and exit."):action(function()
    print_and_exit("systole " .. require "systole.version")
  end)
  for _, entry in ipairs(COMMANDS) do
    parser:command(entry[1]):summary(entry[2])
  end
  if argv[1] then
    parser:parse(argv)
  end
  io.stderr:write(parser:get_help(), "\n")
  return EXIT_CODES.usage
end

---@param argv string[]
---@return integer
local function dispatch(argv)
  if argv[1] == "help" then
    argv = { argv[2] or "--help", argv[2] and "--help" }
  end
  -- A script's writes may be unchecked, so a closed pipe must end it. Ctrl-C is an error there, so
  -- that it can clean up.
  if argv[1] ~= "run" then
    require("systole.core").catch_write_signals()
    require("systole.core").exit_on_interrupt()
  end
  for _, entry in ipairs(COMMANDS) do
    if entry[1] == argv[1] then
      local command = require("systole.cli." .. entry[1]:gsub("-", "_"))
      local words = table.move(argv, 2, #argv, 1, {})
      local args = command.parse_plain and command.parse_plain(words)
      if not args then
        local parser = new_parser("systole " .. entry[1], entry[2] .. ".")
        command.configure(parser)
        args = parser:parse(words)
      end
      local code = command.run(args)
      output.print()
      return code
    end
  end
  return run_without_command(argv)
end

---@param fault any
---@return systole.Error
local function as_error(fault)
  errors.script_runner = false
  if errors.text(fault):find "interrupted!$" then -- the interpreter's word for Ctrl-C
    return errors.new("limit", "interrupted")
  elseif errors.is(fault) then
    return fault
  end
  local module = tostring(fault):match "module '([%w_]+)' not found"
  local packages = DEPENDENCIES[module]
  if packages then
    return errors.new("internal", ("the Lua module %s is missing. Get it with `apt-get install %s` "
      .. "or `luarocks --lua-version 5.4 install %s`."):format(module, table.unpack(packages)))
  end
  local trace = debug.traceback(tostring(fault), 2)
  local hint = trace:find "\n\t%?:" and "\n(SYSTOLE_DEBUG=1 shows the places marked ?)" or ""
  return errors.new("internal", trace .. hint)
end

---Runs a command line, and returns its exit code.
---@param argv string[]
---@return integer
function cli.main(argv)
  errors.script_runner = false
  local ok, result = xpcall(dispatch, as_error, argv)
  if ok then
    return result
  end
  if not errors.is(result) or errors.is_memory(result) then -- Lua calls no handler for the first
    io.stderr:write "gave up: the memory limit was reached\n"
    return EXIT_CODES.memory
  end
  if not result.is_closed_pipe then
    io.stderr:write((result.file or result.caller) and "" or "systole: ", tostring(result), "\n")
  end
  return EXIT_CODES[result.kind] or FAILED
end

return cli
