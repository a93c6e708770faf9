-- Values and computations, without control: `let` sequences, and {P/p} only names.

-- The identity on values, and on computations.
let idv = \value. ret value
let idn = \delayed. delayed

-- Booleans that take their branches by name.
let true = \yes. ret (\no^n. yes)
let false = \yes^n. ret (\no. no)

-- Applies v twice, running the first result before the second call.
let twice = \v. ret (\w. let(v w, w1. v w1))

-- Runs p, and gives its result to v.
let then = \p. ret (\v. let(p, w. v w))

-- The smallest loop.
let omega = \v. v v
let Omega = omega omega
