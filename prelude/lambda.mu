-- The continuations monad, where a computation of A has type ~~A.

-- The paper's DNeg: a value as a computation.
let unit = \value k. k value

-- Runs m, and gives its result to f.
let then = \m f k. m (\x. f x k)

-- Runs a computation with the identity as its continuation.
let run = \m. m (\x. x)

-- Peirce's law, with the continuation in plain sight.
let callcc = \f k. f (\x j. k x) k
