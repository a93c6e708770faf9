-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus lmm
let mine = <mu a. <y | b> | mu~ x. <z | b>>
:assume q : A
let it = <mu a. <y | b> | mu~ x. <z | b>>
let last = it

:work mine
:step 1  -- sigma
:undo
let it = <mu a. <y | b> | mu~ x. <z | b>>
:set trace 77
