-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus cbn
let mine = (\x. y) (f z)
:assume q : A
let it = mu a. <f z | mu~ x. <y | a>>
let last = it

:work mine
:step 1  -- beta
:step 1  -- sigma
:undo
let it = mu a. <f z | mu~ x. <y | a>>
:set trace 77
