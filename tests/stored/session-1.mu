-- A mutilde session, format 1. Restore it with: mutilde -i FILE
:set strategy innermost

:calculus modes
let two = 2
let four = plus two two
let two = 3

:calculus vc
:assume v : X -> M X
let again = \w. v w

:calculus modes
:set mode v
let it = 2
let last = it

:work <mu a. <two | a> | mu~ x^n. <x | b>>
:step 2  -- eta_mu
:step 2  -- eta_mut_n
:undo
let it = <\s^n. \z^n. s @_n (s @_n (s @_n z)) | mu~ x^n. <x | b>>
:set steps 5000
