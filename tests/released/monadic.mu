-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus monadic
let mine = mu a. bind(ret y, x. [a] (\z. z) x)
:assume q : A
let it = mu a. [a] ((\z. z) y)
let last = it

:work mine
:step 1  -- sigma
:step 1  -- eta_mu
:undo
let it = mu a. [a] ((\z. z) y)
:set trace 77
