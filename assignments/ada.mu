-- An example of a submission for homework.toml. Its answer to q3 is wrong, and q5 is left out.
:calculus cbv

:answer q1 <\x. x | (mu b. <y | b>) :: a>
  =eta> <\x. x | y :: a>
  =beta> <y | mu~ x. <x | a>>
  =sigma> <y | a>

:goal ((A -> B) -> A) -> A
:by a
:by f
:by b'
:by x b
:by x b
:qed q2

let q3 = \x. \y. x

:answer q4 (X -> Y) -> X -> Y
