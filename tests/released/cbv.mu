-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus cbv
let mine = (\x. x) ((\y. y) z)
:assume q : A
let it = mu a. <(\y. y) z | mu~ x. <x | a>>
let last = it

:work mine
:step 1  -- beta
:step 1  -- pi
:undo
let it = mu a. <(\y. y) z | mu~ x. <x | a>>
:set trace 77
