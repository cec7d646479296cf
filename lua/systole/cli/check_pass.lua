-- `systole check-pass`: tests a pipeline or a search for invalid and lost plans.
local arguments = require "systole.cli.arguments"
local core = require "systole.core"
local errors = require "systole.errors"
local input = require "systole.cli.input"
local output = require "systole.output"
local systole = require "systole"

---@type systole.cli.Command
local command = {}

local MOST_PRINTED = 3000 -- bytes of a shrunk model

---@param parser table
function command.configure(parser)
  parser:usage("Usage: systole check-pass [OPTIONS] PASSES [DOMAIN PROBLEM]...\n"
    .. "       systole check-pass [OPTIONS] --search SEARCH [DOMAIN PROBLEM]...")
  parser:description("Run a pipeline on random small models and on your own, and compare the "
    .. "plans before and after. The first model that shows a fault is shrunk and written out.")
  parser:argument("passes", "The pipeline, as for 'plan --passes'."):args "?":argname "PASSES"
  parser:argument("files", "Your own models, which are tried first. The last may be one file.")
    :args "*":argname "DOMAIN PROBLEM"
  local option, number = arguments.option, arguments.number
  arguments.add_from(parser)
  number(parser, "--count", "N", "How many random models to try (default: 1000).")
  number(parser, "--seed", "N", "That of the first random model (default: 1).")
  option(parser, "--order", "ORDER", "total or partial for only such random models "
    .. "(default: both)."):choices { "total", "partial", "both" }
  option(parser, "--preserve", "WHAT", "plans to keep all, or solvability to keep at least one "
    .. "(default: plans)."):choices { "plans", "solvability" }
  option(parser, "--search", "SEARCH", "The search to run on each result (default: auto). One in "
    .. "Lua is tested for lost plans, errors and overestimates.")
  number(parser, "--effort", "N", "Steps of the reference solver on a model (default: 20000).")
  option(parser, "-o --output", "DIR", "The folder for the shrunk model (default: counterexample).")
  parser:epilog [[
Examples:
   systole check-pass ./mine.lua
   systole check-pass typredicate,./mine.lua,pullup --count 10000
   systole check-pass ./mine.lua domain.hddl problem.hddl --count 0
   systole check-pass --search ./my-search.lua]]
end

-- An earlier counterexample may still be wanted.
local function unused_folder()
  local folder, number = "counterexample", 1
  while require("lfs").symlinkattributes(folder) do
    number = number + 1
    folder = "counterexample-" .. number
  end
  return folder
end

local function save(model, folder)
  local format = model.classical and "pddl" or "hddl"
  local texts = systole.write(model, format)
  if #texts.domain + #texts.problem <= MOST_PRINTED then
    output.print("\n", texts.domain, "\n", texts.problem)
  end
  local paths = systole.convert(model, format, folder)
  output.print("\nWritten to ", table.concat(paths, " and "), ".\n")
end

-- With a search the passes may be left out, and the first word is then a model's file.
local function take_passes(args)
  local word = args.passes
  if not word and not args.search then
    errors.raise("usage", "name the passes to check, or give --search")
  elseif word and args.search and not word:find "%.lua$" and word:find "[./]"
    and require("lfs").attributes(word) then
    table.insert(args.files, 1, word)
    return nil
  end
  return word
end

---@param args table
---@return integer
function command.run(args)
  local passes, models, on_terminal = take_passes(args), {}, core.isatty(2)
  for i = 1, #args.files, 2 do
    models[#models + 1] = input.load(args.files[i], args.files[i + 1], args.from)
  end
  local result = systole.check_pass(passes, {
    count = args.count,
    seed = args.seed,
    order = args.order,
    models = models,
    preserve = args.preserve,
    search = args.search,
    effort = args.effort,
    progress = function(so_far)
      if on_terminal and so_far.checked % 50 == 0 then
        io.stderr:write(("\r%d models checked"):format(so_far.checked))
      end
    end,
  })
  io.stderr:write(on_terminal and "\r\27[K" or "")
  output.print(tostring(result), "\n")
  if result.failure then
    save(result.failure.model, args.output or unused_folder())
    return 1
  end
  return result.inconclusive == result.checked and 4 or 0
end

return command
