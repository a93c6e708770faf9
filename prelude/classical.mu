-- Classical terms: μ names the place where a result is wanted, and a cut can jump there.

-- Peirce's law, ((A -> B) -> A) -> A. The function g gets a way to return at once.
let callcc = \g. mu a. <g | (\y. mu b. <y | a>) :: a>
let peirce = callcc

-- `catch (\k. … throw k 3 …)` is 3 if the throw is reached.
let catch = callcc
let throw = \escape result. escape result

-- Lafont's choice: the critical pair between two answers. By name it is y, by value x,
-- and in `lmm` it can be either.
let lafont = \x y. mu a. <mu b. <x | a> | mu~ z. <y | a>>
let choice = lafont

-- The product of a list. At a zero it jumps out, and never looks at the rest.
-- Both branches wait behind \u, so this works by value too.
let product = \list. mu exit.
  <list (\x rest sofar. iszero x (\u. mu b. <0 | exit>) (\u. rest (mult sofar x)) I) I 1 | exit>
