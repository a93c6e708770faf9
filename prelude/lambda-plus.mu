-- Here the program passes its own continuations.

let unit value k = k value
let callcc f k = f (\x j. k x) k

-- Prints x, and goes on with the continuation.
let print x k = out(x, k x)
