---@meta
-- The IR as Lua sees it: plain tables that refer to each other by name. csrc/ir/model.h is the C
-- form. Names are compared exactly; readers resolve letter case to the declared spelling.
-- A list that is left out counts as empty, and is always present in a model that has been checked.

---An object's name, or a variable's, which starts with "?".
---@alias systole.Term string

---@class systole.Parameter
---@field name string starts with "?"
---@field type string

---`object` is implicit and holds every object. `(either a b)` is read as a new parent of both.
---@class systole.Type
---@field name string
---@field parents string[]

---@class systole.Object
---@field name string
---@field type string
---@field constant? boolean declared by the domain
---@field original? string the name that plans show, if a pass renamed the object

---Declares a predicate, a function or a compound task.
---@class systole.Signature
---@field name string
---@field parameters systole.Parameter[]

---@class systole.Predicate: systole.Signature
---The predicate of the loaded model whose facts, with the same arguments, this one holds all or a
---part of. Present only if a pass renamed or split that.
---@field original? string

---@class systole.Function: systole.Signature
---Where it has no value, it is undefined rather than zero. An action is inapplicable if a summand
---of its cost that counts is undefined.
---@field partial? boolean

---In negation normal form: only the literals (atom, equal, sortof) have `positive` and `args`.
---@class systole.Formula
---@field kind "atom"|"equal"|"sortof"|"and"|"or"|"forall"|"exists"
---@field positive? boolean
---@field predicate? string of an atom
---@field args? systole.Term[]
---@field type? string of a sortof
---@field variables? systole.Parameter[] of a quantifier
---@field parts? systole.Formula[] the alternatives of an `or`; otherwise a conjunction

---A conjunction.
---@alias systole.Condition systole.Formula[]

---For all `variables` for which `condition` held before the action, adds or deletes an atom.
---An action's deletions come before its additions.
---@class systole.Effect
---@field positive boolean
---@field predicate string
---@field args systole.Term[]
---@field variables systole.Parameter[]
---@field condition systole.Condition

---A summand of an action's cost: a `value`, or the function `name` of `args`. It counts once for
---each choice of `variables` for which `condition` held before the action. A checked model has
---both of these lists, or neither if both are empty.
---@class systole.Cost
---@field value? number
---@field name? string
---@field args? systole.Term[]
---@field variables? systole.Parameter[]
---@field condition? systole.Condition

---@class systole.Call
---@field kind "call"
---@field name string a task or an action
---@field args systole.Term[]
---@field guard? "table"|"once" how search treats recursion here; "once" may lose plans

---@class systole.Check
---@field kind "check"
---@field condition systole.Condition

---A node of the original tree. The marks along a solution are that tree in postfix order.
---@class systole.Mark
---@field kind "mark"
---@field task string the original task or action
---@field method? string the original method; none for an action
---@field args systole.Term[]
---@field children integer

---@alias systole.Step systole.Call|systole.Check|systole.Mark

---@class systole.Action
---@field name string
---@field parameters systole.Parameter[]
---@field precondition systole.Condition
---@field effects systole.Effect[]
---@field cost systole.Cost[] used if the model `has_costs`
---@field marks systole.Mark[] none for a helper action, several for fused ones
---@field hidden? boolean part of the tree, but left out of plain lists of actions

---@class systole.Network
---@field parameters systole.Parameter[]
---@field precondition systole.Condition
---@field steps systole.Step[]
---Present only in a partial order: pairs of positions in `steps`, the smaller first. The steps are
---then calls followed by marks.
---@field ordering? [integer, integer][]
---If a reader sorted the calls: their positions, in the order of the text.
---@field written_order? integer[]

---@class systole.Method: systole.Network
---@field name string
---@field task { name: string, args: systole.Term[] }

---@class systole.FunctionValue
---@field name string
---@field args string[]
---@field value number

---What a reader returns and a model holds.
---@class systole.ModelFields
---@field domain_name string
---@field problem_name string
---@field types systole.Type[]
---@field objects systole.Object[]
---@field predicates systole.Predicate[]
---@field functions systole.Function[] rigid and numeric, for costs
---@field values systole.FunctionValue[]
---@field tasks systole.Signature[]
---@field actions systole.Action[]
---@field methods systole.Method[]
---@field facts systole.Facts the initial state, which stays in C
---@field network systole.Network
---@field goal systole.Condition
---@field has_costs? boolean if not, a plan costs its length
---@field classical? boolean no hierarchy: any sequence of actions that reaches the goal is a plan
---@field incomplete? string why this model may have fewer plans than the one it came from
