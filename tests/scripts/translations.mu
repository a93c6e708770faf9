:cps callcc
:translate w ::_v a
:translate lmm \v. v
:cps +nf <x | x>
:cps (A ->_v B) ->_n C
:translate \x. x x
:work <\v. v | w :: a>
:simulate vc
:follow
:calculus lmm
:translate modes <mu a. c | mu~ x. c'>
:work <mu a. c | mu~ x. c'>
:simulate vc 2
:calculus ivc
:translate let(p, v. {v w/q} q)
:calculus lambda
:translate x
