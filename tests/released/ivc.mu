-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus ivc
let mine = let(let(ret w, v. ret v), v1. ret v1)
:assume q : M A
let it = let(ret w, v. let(ret v, v1. ret v1))
let last = it

:work mine
:step 1  -- pi_let
:step 1  -- sigma_v
:undo
let it = let(ret w, v. let(ret v, v1. ret v1))
:set trace 77
