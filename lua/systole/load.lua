-- From files or text to a model: picks the reader and runs it.
local errors = require "systole.errors"
local models = require "systole.model"
local new_reading = require "systole.readers.reading"
local readers = require "systole.readers"
local source = require "systole.source"

local load = {}

local LARGEST_KEPT = 1 << 20 -- bytes of a problem's text that a model keeps, for explanations
local OPTIONS = { from = "any", warn = "function" }

---@class systole.LoadOptions
---@field from? string|systole.Reader a language's name or Lua file; by default, the content decides
---@field warn? fun(finding: systole.Finding) gets doubts that do not stop loading

---@param input systole.Source?
local function refuse_if_empty(input)
  if input and not input.text:find "%S" then
    error(errors.new("input", "the file is empty", { file = input.name, line = 1, column = 1 }))
  end
end

---@param domain systole.Source
---@return systole.Reader
local function detect(domain)
  local reader = readers.detect(domain)
  if not reader then
    local start = domain.text:find "%f[^\n\0][ \t]*[^%s;]"
    if not start then
      domain:raise("input", 1, "the file is empty but for comments")
    end
    local position, symbol = domain.text:match("()(%S+)", start)
    local advice = require("systole.readers.slips").of_symbol(symbol)
      or "HDDL and PDDL start (define (domain NAME)"
    local format = "expected a model in one of the languages %s; %s"
    domain:raise("input", position, format, table.concat(readers.names(), ", "), advice)
  end
  return reader --[[@as systole.Reader]]
end

---@param domain systole.Source
---@param problem systole.Source?
---@param from? string|systole.Reader
---@param reading systole.Reading
---@return systole.ModelFields|systole.Model
---@return systole.Reader
function load.fields(domain, problem, from, reading)
  local reader = from and readers.get(from)
  refuse_if_empty(domain)
  refuse_if_empty(problem)
  reader = reader or detect(domain)
  if not (problem or reader.one_file or reading.findings) then
    errors.raise("usage", "%s holds no problem; give the problem's file after it", domain.name)
  end
  reading.source = domain
  local fields = reader.read(domain, problem, reading)
  if type(fields) ~= "table" then
    errors.raise("usage", "a reader must return the fields of a model, not %s", type(fields))
  end
  return fields, reader
end

---@param domain any
---@param problem any
---@param what string
local function check_arguments(domain, problem, what)
  if type(domain) ~= "string" or (problem ~= nil and type(problem) ~= "string") then
    errors.raise("usage", "the domain and the problem must be given as %s", what)
  end
end

---@param domain_path string
---@param problem_path string?
---@return systole.Source domain
---@return systole.Source? problem
function load.read_sources(domain_path, problem_path)
  check_arguments(domain_path, problem_path, "paths")
  local domain = source.read(domain_path)
  if problem_path == domain_path then -- a pipe can be read only once
    return domain, domain
  end
  return domain, problem_path and source.read(problem_path)
end

---@param domain systole.Source
---@param problem systole.Source?
---@param options? systole.LoadOptions
---@return systole.Model
local function model_of(domain, problem, options)
  options = require "systole.fields"(options, OPTIONS, "systole.load")
  local fields = load.fields(domain, problem, options.from, new_reading { warn = options.warn })
  local model = models.is(fields) and fields or models.new(fields)
  problem = problem and #problem.text <= LARGEST_KEPT and problem or nil
  models.set_origin(model, { domain = domain, problem = problem, from = options.from })
  return model
end

---This is `systole.load`.
---@param domain_path string "-" is standard input
---@param problem_path string? none for a language that keeps a model in one file
---@param options? systole.LoadOptions
---@return systole.Model
function load.files(domain_path, problem_path, options)
  local domain, problem = load.read_sources(domain_path, problem_path)
  return model_of(domain, problem, options)
end

---This is `systole.parse`.
---@param domain_text string
---@param problem_text string?
---@param options? systole.LoadOptions
---@return systole.Model
function load.texts(domain_text, problem_text, options)
  check_arguments(domain_text, problem_text, "strings")
  local problem = problem_text and source.new(problem_text, "<problem>")
  return model_of(source.new(domain_text, "<domain>"), problem, options)
end

return load
