-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus restricted
let mine = (\x. ret x) y
:assume q : A
let it = mu b. bind(ret y, x. [b] (ret x))
let last = it

:work mine
:step 1  -- beta
:step 1  -- sigma
:undo
let it = mu b. bind(ret y, x. [b] (ret x))
:set trace 77
