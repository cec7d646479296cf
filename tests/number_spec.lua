local Locale = require "tests.helpers.locale"
local number = require "systole.number"

describe("numbers as text", function()
  it("keeps whole numbers exact, with no exponent", function()
    for text, value in pairs {
      ["0"] = -0.0,
      ["7"] = 7.0,
      ["1000000000000000"] = 1e15,
      ["9007199254740991"] = 2 ^ 53 - 1,
      ["18446744073709551616"] = 2 ^ 64,
      ["inf"] = math.huge,
    } do
      assert.same({ text, text }, { number.text(value), number.rounded(value) })
    end
  end)

  it("writes the shortest decimal, and rounds only for people", function()
    assert.equal("-0.00000025", number.text(-2.5e-7))
    assert.equal("0.30000000000000004", number.text(0.1 + 0.2))
    assert.equal("0.3", number.rounded(0.1 + 0.2))
    assert.equal("1", number.rounded(1 - 2 ^ -53))
    assert.equal("123456789012345.5", number.rounded(123456789012345.5))
  end)

  it("reads back every float that it writes", function()
    math.randomseed(1)
    for _ = 1, 2000 do
      local value = (math.random() - 0.5) * 10.0 ^ math.random(-320, 300)
      assert.equal(value, number.parse(number.text(value)))
      assert.equal(value, tonumber(number.text(value)))
    end
  end)

  it("reads decimals and nothing else", function()
    for _, text in ipairs { "7", "+7", "-2.5", ".5", "5.", "1e3", "1.25E-2", "1e999", "1e-999" } do
      assert.equal(tostring(tonumber(text)), tostring(number.parse(text)))
    end
    assert.equal(math.huge, number.parse("1.5e" .. ("9"):rep(30)))
    for _, text in ipairs { "", ".", "-", "2,5", "0x10", " 1", "1e", "e1", "1.2.3", "inf", {} } do
      assert.is_nil(number.parse(text))
    end
  end)

  it("formats as string.format does", function()
    local format, values = "%s|%5.1f%%|%-8s|%d|%g|%.2e|%q", { "a,b", 2, 0.5, 3, 1e20, -1.5, "%s" }
    assert.equal(format:format(table.unpack(values)), number.format(format, table.unpack(values)))
  end)
end)

describe("a host with a decimal comma", function()
  local MODEL = [=[
    local domain = [[(define (domain d) (:functions (total-cost) (toll))
      (:action a :effect (and (increase (total-cost) 2.5) (increase (total-cost) (toll)))))]]
    local problem = "(define (problem p) (:domain d) (:htn :subtasks (a)) (:init (= (toll) 0.25)))"
    local model = systole.parse(domain, problem)
  ]=]
  local german

  setup(function()
    german = Locale.new "de_DE"
    assert.equal("2,5\n", german:output "print(2.5)")
  end)

  teardown(function()
    german:remove()
  end)

  it("gets points from every writer, and reads them back", function()
    local output = german:output(MODEL .. [[
      for _, format in ipairs { "hddl", "pddl", "json", "jshop", "md" } do
        local texts = systole.write(model, format)
        local text, cost = texts.model or texts.domain .. texts.problem, 0
        local again = format ~= "md" and systole.parse(texts.model or texts.domain, texts.problem)
        for _, summand in ipairs(again and again.actions[1].cost or {}) do
          cost = cost + (summand.value or again.values[1].value)
        end
        print(format, text:match "%d,%d", text:match "2%.7?5", math.tointeger(cost * 100))
      end]])
    assert.equal("hddl\tnil\t2.5\t275\npddl\tnil\t2.5\t275\njson\tnil\t2.5\t275\n"
      .. "jshop\tnil\t2.75\t275\nmd\tnil\t2.5\t0\n", output)
  end)

  it("gets points in listings, plans, and what passes say", function()
    local output = german:output(MODEL .. [[
      local plan = systole.plan(model)
      print(model, plan:format "json", plan:format "html":match '"cost":[^\n]*')
      systole.pass "say" { run = function(_, ctx) ctx:say("%s and %.2f", 1.5, 2) end }
        :run(model, { output = io.stdout })]])
    for _, text in ipairs { "cost) 2.5)", "(toll) 0.25)", '": 2.75', '":2.75', "1.5 and 2.00" } do
      assert.matches(text, output, 1, true)
    end
  end)

  it("does not read a comma as a point", function()
    assert.matches("expected a number",
      german:output(MODEL .. [[print(pcall(systole.parse, domain:gsub("%.", ","), problem))]]))
  end)
end)
