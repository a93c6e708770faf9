:type callcc
:type cond
:type w ::_v a
:type <n | mu~ v. <w | v ::_v a>>
:assume g : A ->_v B
:type g w
:type (\f. f idv (f idn))
\f^n. pair (f idv) (f idn)
(\f. pair (f w) (f @_v w @_v (f @_n w))) y
:calculus lmm
:derive <\x. x | y :: a>
:step <\x. x | y :: a>
:derive
:derive callcc
:prove ((A -> B) -> A) -> A
:prove (A -> B) -> B -> A
:prove ~~A -> A
:calculus vc
:derive let(p, v. [a] ret v)
