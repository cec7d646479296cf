local helpers = require "tests.helpers"
local models = require "tests.helpers.models"

describe("a pipe whose reader has gone", function()
  it("ends every command quietly, though not with success", function()
    local folder <close> = helpers.folder()
    local domain, problem = models.paths "tea"
    local fifo = helpers.quote(folder:file "fifo")
    assert(os.execute("mkfifo " .. fifo))
    local unread = ("exec 3<>%s 4>%s 3<&-; trap '' PIPE; "):format(fifo, fifo)
    for _, words in ipairs {
      { "--help" },
      { "passes" },
      { "plan", domain, problem },
      { "convert", domain, problem, "--to", "hddl" },
      { "verify", domain, problem, folder:file("plan", "==>\nroot\n<==\n") },
      { "lint", domain, problem, "--format", "json" },
      { "check-pass", "dejavu", "--count", "1" },
      { "run", folder:file("a.lua", "print(1)") },
    } do
      local line = helpers.command_line(table.unpack(words))
      local run = helpers.shell(unread .. line .. " >&4")
      assert.same({ 5, "" }, { run.status, run.stderr }, line)
    end
  end)
end)
