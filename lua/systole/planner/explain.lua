-- The former home of `systole.explain`.
return require "systole.explain"
