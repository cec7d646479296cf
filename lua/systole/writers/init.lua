-- The registry of writers, and `systole.write` and `systole.convert` on top of it.
local errors = require "systole.errors"

local writers = {}

---The texts of `domain` and `problem`, or of `model` in a one-file format.
---@alias systole.Texts { domain?: string, problem?: string, model?: string }

---@class systole.Writer
---@field name string
---@field extension string of its files, without the dot
---@field supports? systole.Feature[] it gets a model that has no others
---Must leave the model as it is. `note` tells the user of something dropped or changed.
---@field write fun(model: systole.Model, note: fun(text: string)): systole.Texts

---@alias systole.Language systole.Reader|systole.Writer one table may be both

---A format's name, the path of a Lua file that returns a writer, or a writer.
---@alias systole.Format string|systole.Writer

writers.FORMATS = { "hddl", "jshop", "pddl", "json", "md", "dot", "c" }

local PARTS = { "domain", "problem", "model" }

local registered = {} ---@type table<string, systole.Writer>

---@param path string
---@return any
local function run_file(path)
  local chunk, why = loadfile(path, "t")
  if not chunk then
    errors.raise("usage", "cannot load the language: %s", why)
  end
  return chunk()
end

---@param name string
---@return systole.Writer
local function built_in(name)
  for _, known in ipairs(writers.FORMATS) do
    if known == (name == "markdown" and "md" or name) then
      return require("systole.writers." .. known)
    end
  end
  return require("systole.unknown").raise_choice("format", name, writers.FORMATS)
end

---@param format systole.Format
---@return systole.Writer
function writers.find(format)
  local writer = format
  if type(format) == "string" and format:find "%.lua$" then
    writer = run_file(format)
  elseif type(format) == "string" then
    return registered[format:lower()] or built_in(format:lower())
  end
  local complete = type(writer) == "table"
    and type(writer.write) == "function"
    and type(writer.extension) == "string"
    and writer.extension:find "^[%w_][%w_.+-]*$"
  if not complete then
    local what = type(format) == "string" and format .. " must return" or "a format is a name or"
    errors.raise("usage", "%s a table with a function 'write' and a file 'extension'", what)
  end
  return writer
end

---This is `systole.register_language`. It lets `from` and `systole.write` take the language's name,
---and detection try it first.
---@param language systole.Language
function writers.register_language(language)
  if type(language) ~= "table" or type(language.name) ~= "string"
    or not (language.read or language.write) then
    errors.raise("usage", "a language is a table with a 'name', and 'read' or 'write'")
  end
  local writer = language.write and writers.find(language)
  if language.read then
    require("systole.readers").register(language)
  end
  registered[language.name:lower()] = writer or registered[language.name:lower()]
end

---@param texts any
---@return boolean
local function are_texts(texts)
  local parts = {}
  for part, text in pairs(type(texts) == "table" and texts or {}) do
    parts[#parts + 1] = type(text) == "string" and tostring(part) or "?"
  end
  table.sort(parts)
  return table.concat(parts, " ") == "domain problem" or table.concat(parts, " ") == "model"
end

---The model as the writer may see it.
---@param model systole.Model
---@param writer systole.Writer
---@return systole.Model
local function restricted(model, writer)
  local models, ir = require "systole.model", model:ir()
  local client = { title = "the writer of ." .. writer.extension, supports = writer.supports }
  local plain = require("systole.features").restrict(ir, client)
  return plain == ir and model or models.wrap(plain, (models.lineage(model, ir)), true)
end

---@param model systole.Model
---@param writer systole.Writer
---@param notes string[] appended to
---@return systole.Texts
local function run(model, writer, notes)
  local texts = writer.write(restricted(model:literal(), writer), function(text)
    notes[#notes + 1] = tostring(text)
  end)
  if not are_texts(texts) then
    local expected = "{ domain = text, problem = text } or { model = text }"
    errors.raise("pass", "the writer of .%s must return %s", writer.extension, expected)
  end
  return texts
end

---Raises an error of kind "unsupported" if the format cannot express the model. If that has been
---through passes and is partially ordered, it is first tried again with fixed orders.
---@param model systole.Model
---@param format? systole.Format "hddl" if left out
---@return systole.Texts texts
---@return string[] notes what was dropped or changed
function writers.write(model, format)
  local writer, notes = writers.find(format or "hddl"), {}
  require("systole.model").expect(model, "what to write")
  if model.original ~= model and model:is_partially_ordered() then
    local ok, result = pcall(run, model, writer, notes)
    if ok then
      return result, notes
    elseif not (errors.is(result) and result.kind == "unsupported") then
      error(result, 0)
    end
    model = require "systole.planner.fixed_orders"(model)
    notes = { "the format cannot take this partial order, so the pass linearize ran first" }
  end
  return run(model, writer, notes), notes
end

---@param folder string
local function make_folder(folder)
  local lfs = require "lfs"
  for stop in (folder .. "/"):gmatch "[^/]()/" do
    local path = folder:sub(1, stop - 1)
    local made, why = lfs.mkdir(path)
    if not made and lfs.attributes(path, "mode") ~= "directory" then
      errors.raise("output", "cannot make the folder %s: %s", path, why)
    end
  end
end

---Writes `domain.EXT` and `problem.EXT`, or `model.EXT`, and makes the folder if need be.
---@param model systole.Model
---@param format systole.Format
---@param folder string
---@return string[] paths
---@return string[] notes what was dropped or changed
function writers.convert(model, format, folder)
  if type(folder) ~= "string" or folder == "" then
    errors.raise("usage", "convert needs the name of a folder to write to")
  end
  local writer, paths = writers.find(format), {}
  local texts, notes = writers.write(model, writer)
  make_folder(folder)
  for _, part in ipairs(PARTS) do
    if texts[part] then
      paths[#paths + 1] = ("%s/%s.%s"):format(folder:gsub("/+$", ""), part, writer.extension)
      require("systole.output").write(paths[#paths], texts[part])
    end
  end
  return paths, notes
end

return writers
