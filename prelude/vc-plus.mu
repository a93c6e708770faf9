-- Values and computations, with data. No letter gives a mode here: a variable's place does.

let idv = \value. ret value
let idn = \delayed. delayed

-- Applies f twice, running the first result before the second call.
let twice = \f. ret (\x. mu a. let(f x, y. [a] f y))

let print = \x. mu a. out(x, [a] ret x)
let callcc = \f. mu a. [a] f (\x. mu b. [a] ret x)

let fst = \pair. mu a. case pair of {(x, y) => [a] ret x}
let snd = \pair. mu a. case pair of {(x, y) => [a] ret y}

let rec sum list = mu a. case list of {
  Nil => [a] ret 0,
  Cons(x, rest) => let(sum rest, total. [a] x + total)}
