-- The monad and its control operator, for `monadic` and `restricted`.

let unit = \value. ret value

-- Monad multiplication: M (M A) -> M A.
let join = \m. mu a. bind(m, x. [a] x)

-- Runs m, and gives its result to f.
let then = \m. ret (\f. mu a. bind(m, x. [a] f x))

-- Runs m, and applies the plain function f to its result.
let fmap = \f m. mu a. bind(m, x. [a] ret (f x))

-- Peirce's law: ((A -> M B) -> M A) -> M A.
let callcc = \f. mu a. [a] f (\x. mu b. [a] ret x)
