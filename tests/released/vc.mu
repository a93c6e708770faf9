-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus vc
let mine = (\v. ret v) w
:assume q : M A
let it = mu b. let(ret w, v. [b] (ret v))
let last = it

:work mine
:step 1  -- beta_v
:step 1  -- sigma_v
:undo
let it = mu b. let(ret w, v. [b] (ret v))
:set trace 77
