-- Laws of logic, as programs. Each is checked against its formula, and can be run.

let peirce : ((A -> B) -> A) -> A = callcc

-- Excluded middle changes its mind. It first answers "not A". To use that answer, one must
-- give it an A; it then jumps back, and answers again with that very A.
let lem : A \/ ~A = mu a. <Inr(\x. mu b. <Inl(x) | a>) | a>

-- Double negation. The refutation that f is given jumps out with the A.
let dne : ~~A -> A = \f. mu a. <f (\x. mu b. <x | a>) | case {}>

-- De Morgan's laws. The first three need no jump.
let not_or : ~(A \/ B) -> ~A /\ ~B = \f. (\x. f Inl(x), \y. f Inr(y))

let neither : ~A /\ ~B -> ~(A \/ B) =
  \p d. case p of {(f, g) => case d of {Inl(x) => f x, Inr(y) => g y}}

let not_both : ~A \/ ~B -> ~(A /\ B) =
  \d p. case p of {(x, y) => case d of {Inl(f) => f x, Inr(g) => g y}}

-- It claims "not A". Given an A, it goes back and claims "not B" instead.
let not_and : ~(A /\ B) -> ~A \/ ~B =
  \f. mu a. <Inl(\x. mu b. <Inr(\y. f (x, y)) | a>) | a>
