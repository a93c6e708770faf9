-- Values and computations. v and w are value variables; p and q are computation variables.

-- The identity on values, and on computations.
let idv = \value. ret value
let idn = \delayed. delayed

-- Booleans that take their branches by name.
let true = \yes. ret (\no^n. yes)
let false = \yes^n. ret (\no. no)

-- Applies v twice, running the first result before the second call.
let twice = \v. ret (\w. mu a. let(v w, w1. [a] v w1))

-- Runs p, and gives its result to v.
let then = \p. ret (\v. mu a. let(p, w. [a] v w))

-- Peirce's law: ((A -> M B) -> M A) -> M A.
let callcc = \v. mu a. [a] v (\w. mu b. [a] ret w)

-- The smallest loop.
let omega = \v. v v
let Omega = omega omega
