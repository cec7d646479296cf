local courier = require "tests.helpers.courier"
local helpers = require "tests.helpers"
local systole = require "systole"

local drop_last = systole.pass "drop-last" {
  options = { keep = 1 },
  run = function(model, ctx)
    if #model.methods > ctx.options.keep then
      table.remove(model.methods)
      ctx:count "dropped"
    end
  end,
}

local PASS_FILE = 'return require("systole").pass "draft" { description = %q }'

describe("a pipeline", function()
  it("is built from specs, passes, pipelines and lists, and prints as a spec", function()
    local pipeline = systole.pipeline {
      "typredicate,none", drop_last { keep = 2 },
      { systole.fixpoint { "pullup{rounds=2}", drop_last } },
    }
    assert.equal("typredicate,drop-last{keep=2},fixpoint(pullup{rounds=2},drop-last)",
      tostring(pipeline))
    assert.same({ "typredicate", "drop-last", "pullup", "drop-last" }, pipeline:names())
    assert.equal(3, #pipeline)
    assert.equal("none", tostring(systole.pipeline()))
  end)

  it("chains, repeats, inserts, removes and reorders", function()
    local base = systole.pipeline "inline,warp"
    assert.equal("macro,inline,warp,ground", tostring("macro" .. base .. "ground"))
    assert.equal("inline,warp,inline,warp", tostring(base:rep(2)))
    local edited = systole.pipeline(base):insert("warp", "macro,ground"):append "reorder"
    assert.equal("inline,macro,ground,warp,reorder", tostring(edited))
    assert.equal("warp,inline,ground", tostring(edited:remove("macro"):remove(4):move("warp", 1)))
    assert.equal(3, edited:position "ground")
    assert.equal("inline,warp", tostring(base))
  end)

  for words, action in pairs {
    ["unknown pass 'pulup'; did you mean 'pullup'?"] = { systole.pipeline, "pulup" },
    ["did you mean 'rounds'?"] = { systole.pipeline, "pullup{round=1}" },
    ["must be a whole number, not 'many'"] = { systole.pipeline, "pullup{rounds=many}" },
    ["must be at least 0"] = { systole.pipeline, "pullup{rounds=-1}" },
    ["must be one of"] = { systole.pipeline, "dejavu{mode=papr}" },
    ["not of a function"] = { systole.pipeline, { print } },
    ["not of nil"] = { systole.pipeline, { "inline", nil, "warp" } },
    ["cannot open the pass file './absent.lua'"] = { systole.pipeline, "./absent.lua" },
    ["unknown stage 'warp'"] = { systole.pipeline().remove, systole.pipeline(), "warp" },
    ["has no position 2"] = { systole.pipeline().insert, systole.pipeline(), 2, "warp" },
    ["expected a model"] = { drop_last.run, drop_last, {} },
    ["did you mean 'diff'?"] = { drop_last.run, drop_last, courier.model(), { dif = true } },
    ["built-in"] = { systole.register_pass, systole.pass "pullup" {} },
  } do
    it("says: " .. words, function()
      courier.raises("usage", words, function()
        action[1](table.unpack(action, 2))
      end)
    end)
  end

  it("leaves its model untouched, and reports each pass", function()
    local model = courier.model()
    local result, report = systole.pipeline({ drop_last, "dejavu" }):run(model)
    assert.same(courier.model():fields(), model:fields())
    assert.equal(3, #result.methods)
    assert.same({ "drop-last", "dejavu" }, systole.node.names(report))
    assert.same({ dropped = 1 }, report[1].counters)
    assert.matches("^drop%-last +[%d.]+ ms  dropped 1\ndejavu +[%d.]+ ms", tostring(report))
  end)

  it("runs to a fixed point, or says that there is none", function()
    local result, report = systole.fixpoint(drop_last):run(courier.model())
    assert.same({ 1, 4 }, { #result.methods, #report })
    courier.raises("pass", "has not settled after 2 rounds", function()
      systole.fixpoint(drop_last, { limit = 2 }):run(courier.model())
    end)
  end)

  it("prints the model after the passes that are named", function()
    local options = { print_after = "drop-last" }
    local text = courier.output({ drop_last, "dejavu" }, courier.model(), options)
    assert.matches("^;; after drop%-last:\n.*%(:method onward.*%(:init %(road mill farm%)", text)
    assert.is_nil(text:find "arrived" or text:find "dejavu")
    courier.raises("usage", "did you mean 'dejavu'?", function()
      courier.output("dejavu", courier.model(), { print_after = { "dejavue" } })
    end)
  end)

  it("shows in which order a new task's methods are tried", function()
    local said = courier.output(systole.pass "move" {
      run = function(model)
        table.insert(model.tasks, { name = "sail", parameters = model.tasks[2].parameters })
        model.methods[2].task.name = "sail"
        table.insert(model.methods, 1, systole.node.method
          "(:method drift :parameters (?v ?p) :task (sail ?v ?p))")
      end,
    }, courier.model(), { diff = true })
    assert.matches("\n%+ %(:method drift\n.*%)\n%+ ; sail tries drift, by%-ferry\n$", said)
  end)

  it("shows what each pass changed", function()
    local edit = systole.pass "edit" {
      run = function(model)
        model.actions[1].precondition[2] = systole.node.atom("road", { "?from", "?to" })
        model.methods[2], model.methods[3] = model.methods[3], model.methods[2]
        table.remove(model.objects, 2)
        model.facts:remove("at", "blue", "mill")
        model.facts:add("ferry", "farm", "depot")
      end,
    }
    assert.equal([[
;; edit changed:
- (:objects blue - bike)
  (:action drive
    :parameters (?v - vehicle ?from - place ?to - place)
    :precondition (and
      (at ?v ?from)
+     (road ?from ?to)
    )
    :effect (and
      (not (at ?v ?from))
      (at ?v ?to)
    )
  )
- ; go tries by-ferry, onward, arrived
+ ; go tries onward, by-ferry, arrived
- (:init (at blue mill))
+ (:init (ferry farm depot))
;; drop-last{keep=9} changed nothing
]], (courier.output({ edit, drop_last { keep = 9 } }, courier.model(), { diff = true })))
  end)
end)

describe("the registry", function()
  it("lists C and Lua passes alike, all described", function()
    local passes = systole.passes()
    assert.equal("C", courier.find(passes, "pullup").language)
    assert.equal("Lua", courier.find(passes, "inline").language)
    for _, pass in ipairs(passes) do
      for _, described in ipairs(pass.file and { pass, table.unpack(pass.options) } or {}) do
        assert.matches("%w", described.description)
      end
    end
  end)

  it("finds a registered pass by name", function()
    systole.register_pass(drop_last)
    assert.equal(3, #systole.pipeline("drop-last{keep=2}"):run(courier.model()).methods)
  end)

  it("reads a pass file anew each time", function()
    local folder <close> = helpers.folder()
    local path = folder:file("mine.lua", PASS_FILE:format "first")
    assert.same({ path }, systole.fixpoint({ "pullup", path }):files())
    assert.matches("after " .. path, courier.output(path, courier.model(), { print_after = path }),
      1, true)
    folder:file("mine.lua", PASS_FILE:format "second")
    systole.add_pass_folder(folder.path)
    assert.equal("second", courier.find(systole.passes(), "mine").description)
    assert.same({ path }, systole.pipeline("mine"):files())
  end)

  it("searches SYSTOLE_PASS_PATH", function()
    local folder <close> = helpers.folder()
    folder:file("mine.lua", PASS_FILE:format "found on the path")
    local variable = "SYSTOLE_PASS_PATH=" .. helpers.quote("/absent:" .. folder.path)
    local result = helpers.shell(variable .. " " .. helpers.command_line "passes")
    assert.matches("found on the path", result.stdout)
  end)
end)
