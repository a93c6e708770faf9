-- A mutilde session, format 1. Restore it with: mutilde -i FILE

:calculus modes
let mine = (\v. v) ((\n. n) w)
:assume q : A
let it = mu a. <(\n. n) @_n w | mu~ v. <v | a>>
let last = it

:work mine
:step 1  -- beta_v
:step 1  -- pi
:undo
let it = mu a. <(\n. n) @_n w | mu~ v. <v | a>>
:set trace 77
