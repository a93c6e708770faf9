-- Terms that mix modes. v and w are value variables; n, p and q are computation variables.

-- The identity, by value and by name.
let idv = \v. v
let idn = \n. n

-- A conditional that takes its test by value and its branches by name:
-- `cond true 1 Omega` is 1.
let cond = \v p q. v p q

-- Runs its first argument, drops the value, and goes on with the second.
let seq = \v p. p

-- Passes an argument to a by-name function after running it once.
let strict = \p v. p @_n v

-- Lafont's choice, settled each way by the mode of one variable.
let choosev = \p q. mu a. <mu b. <p | a> | mu~ v. <q | a>>
let choosen = \p q. mu a. <mu b. <p | a> | mu~ n. <q | a>>
