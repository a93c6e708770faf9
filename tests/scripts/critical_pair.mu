:dilemma
⟨μa.c|μ̃x.c'⟩
:redexes <mu a. c | mu~ v. c'>
:redexes \y. mu b. <mu a. <y | b> | mu~ x^v. <y | b>>
:trace (\v. w) (mu a. <n | b>)
:calculus cbn
:redexes <mu a. c | mu~ x. c'>
:calculus cbv
:redexes
:calculus lmm
:redexes
:nf
:step pi
:undo
:step 1
:history
:redexes <mu a. <y | a> | mu~ x. <x | b>>
:graph <mu a. <\x. x | y :: b> | mu~ x. <z | b>>
:calculus vc
:dilemma
