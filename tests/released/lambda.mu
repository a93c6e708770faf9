-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus lambda
let mine = (\x. x) ((\y. y) z)
:assume q : A
let it = (\x. x) z
let last = it

:work mine
:step 1  -- beta_v
:step 1  -- beta_v
:undo
let it = (\x. x) z
:set trace 77
