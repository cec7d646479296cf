-- The JSHOP reader: the language of JSHOP2, as far as it is logic over finitely many objects.
local actions = require "systole.readers.jshop.actions"
local add_tasks = require "systole.readers.jshop.tasks"
local axioms = require "systole.readers.jshop.axioms"
local core = require "systole.core"
local errors = require "systole.errors"
local find_definition = require "systole.readers.definition"
local items = require "systole.readers.jshop.items"
local lpeg = require "lpeg"
local new_parser = require "systole.readers.jshop.syntax"
local new_reading = require "systole.readers.reading"
local new_symbols = require "systole.readers.jshop.symbols"
local read_facts = require "systole.readers.facts"
local sexpr = require "systole.sexpr"

local jshop = { name = "jshop" }

local ROLES = { defdomain = "domain", defproblem = "problem" }
local FORMS = {
  domain = { text = "(defdomain NAME (ITEM...))", length = 3 },
  problem = { text = "(defproblem NAME DOMAIN (FACT...) (TASK...))", length = 5 },
}

-- The s-expression layer ends a symbol at an inner "?", which JSHOP does not.
local gap = lpeg.S " \t\n\v\f()" + ";" * (1 - lpeg.S "\n") ^ 0
local letter = 1 - lpeg.S " \t\n\v\f();?"
local whole_symbols = (gap + (letter + "?") * letter ^ 0 * lpeg.P "?" ^ -1 * #(gap + -1)) ^ 0

---@param source systole.Source
---@return boolean
function jshop.detect(source)
  return ROLES[sexpr.first_word(source)] ~= nil
end

---@param reading systole.Reading
---@param source systole.Source
---@param role "domain"|"problem"
---@return systole.List outline
local function open(reading, source, role)
  local form, length = FORMS[role].text, FORMS[role].length
  local definition = find_definition(reading, source, role, function(list)
    return ROLES[sexpr.word(list)]
  end, form)
  local stop = whole_symbols:match(source.text)
  if stop <= #source.text then
    reading:unsupported({ at = stop }, nil, "names with a '?' inside")
  end
  if role == "problem" and #definition > length and #definition % 2 == 1 then
    reading:unsupported(definition, length + 1, "several problems in one file")
  elseif #definition ~= length or type(definition[2]) ~= "string" then
    error(reading:finding("syntax", definition, 1, "expected %s", form))
  end
  return definition
end

---@param symbols systole.jshop.Symbols
---@param stub systole.List
local function read_state(symbols, stub)
  local reading, facts, syntax = symbols.reading, symbols.fields.facts, {}

  function syntax.predicate(symbol, arity)
    local signature = symbols.predicates[symbols.key(symbol, arity)]
    return signature and signature.name
  end

  function syntax.object(symbol)
    return not symbol:find "^%?" and symbol:lower() ~= "nil" and symbols:object(symbol, stub) or nil
  end

  function syntax.other(list)
    local parser = new_parser(symbols)
    local atom = parser:atom(list)
    if next(parser.variables) then
      reading:unsupported(list, nil, "variables in the initial state")
    elseif atom then
      local predicate = symbols:predicate(atom.name, #atom.args, list)
      reading:note_fact(reading:locate({ predicate = predicate, args = atom.args }, list), facts)
    end
  end

  read_facts(reading, stub, 1, facts, syntax)
end

---@param symbols systole.jshop.Symbols
---@param source systole.Source
---@return systole.jshop.Tree tasks
local function read_problem(symbols, source)
  local reading, parser = symbols.reading, new_parser(symbols)
  local problem = open(reading, source, "problem")
  symbols.in_domain, symbols.fields.problem_name = false, problem[2]
  if type(problem[3]) == "string" then
    reading:match_domain(problem, 3, symbols.fields.domain_name)
  else
    reading:expected(problem, 3, "the name of the domain")
  end
  if parser:list(problem, 4, "a list of facts") == problem[4] then
    read_state(symbols, problem[4])
  end
  problem[5] = type(problem[5]) == "table" and sexpr.expand(source, problem[5]) or problem[5]
  return parser:tasks(problem, 5)
end

---@param domain_source systole.Source
---@param problem_source systole.Source?
---@param reading systole.Reading
---@param by_manual boolean
---@return systole.ModelFields
local function read(domain_source, problem_source, reading, by_manual)
  local domain = open(reading, domain_source, "domain")
  local fields = { domain_name = domain[2], problem_name = domain[2], facts = core.facts() }
  fields.types, fields.objects, fields.predicates, fields.functions = {}, {}, {}, {}
  fields.values, fields.actions, fields.goal = {}, {}, {}
  local symbols, operators = new_symbols(reading, fields, by_manual), {}

  domain[3] = type(domain[3]) == "table" and sexpr.expand(domain_source, domain[3]) or domain[3]
  local body = new_parser(symbols):list(domain, 3, "operators, methods and axioms")
  for i = 1, #body do
    operators[#operators + 1] = items.parse(symbols, body, i)
  end
  local tasks = problem_source and read_problem(symbols, problem_source)
  tasks = tasks or { kind = "ordered", parts = {} }

  reading.source = domain_source
  items.add_dispatches(symbols)
  axioms.check(symbols)
  actions.add(symbols, operators)
  add_tasks(symbols, { source = problem_source or domain_source, tasks = tasks })
  return fields
end

---Reads as `read` does, and holds back what there is to tell.
---@param domain systole.Source
---@param problem systole.Source?
---@param by_manual boolean
---@return systole.ModelFields? fields
---@return systole.Finding[] findings the warnings, or else the fault
local function try(domain, problem, by_manual)
  local warnings = {}
  local reading = new_reading {
    warn = function(warning)
      warnings[#warnings + 1] = warning
    end,
  }
  local ok, result = pcall(read, domain, problem, reading, by_manual)
  if ok then
    return result, warnings
  elseif not errors.is(result) or (result.kind ~= "input" and result.kind ~= "unsupported") then
    error(result, 0)
  end
  return nil, { result }
end

---A model means what it does to JSHOP2's program. If that cannot be expressed, and what it means by
---JSHOP2's manual can, it is read in that way.
---@param domain systole.Source
---@param problem systole.Source?
---@param reading systole.Reading
---@return systole.ModelFields
function jshop.read(domain, problem, reading)
  local fields, findings = try(domain, problem, false)
  if fields and not reading.findings then
    for _, warning in ipairs(findings) do
      reading:warning(warning)
    end
    return fields
  end
  local by_manual = not fields and try(domain, problem, true) ~= nil
  if by_manual then
    local format = "the model is read as JSHOP2's manual says, and JSHOP2 may find other plans, "
      .. "since in its program's reading %s"
    findings[1].kind, findings[1].code = "input", "jshop2-departure"
    findings[1].message = format:format(findings[1].message)
    reading:warning(findings[1])
  end
  return read(domain, problem, reading, by_manual)
end

return jshop
