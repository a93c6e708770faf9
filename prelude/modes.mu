-- Terms that mix modes. v and w are value variables; n, p and q are computation variables.

-- The identity, by value and by name.
let idv = \value^v. value
let idn = \delayed^n. delayed

-- A conditional that takes its test by value and its branches by name:
-- `cond true 1 Omega` is 1.
let cond = \v p q. v p q

-- Runs its first argument, drops the value, and goes on with the second.
let seq = \first^v second^n. second

-- Passes an argument to a by-name function after running it once.
let strict = \function^n value^v. function @_n value

-- Lafont's choice, settled each way by the mode of one variable.
let choosev = \p q. mu a. <mu b. <p | a> | mu~ v. <q | a>>
let choosen = \p q. mu a. <mu b. <p | a> | mu~ n. <q | a>>
