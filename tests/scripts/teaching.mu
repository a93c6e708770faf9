:compare (\v. w) (mu a. <n | b>)
:calculus cbn
:compare K y Omega
:calculus modes
:check <mu a. <w | a> | mu~ v. <v | b>>
  =pi>    <w | mu~ v. <v | b>>
  =sigma> <w | b>
  normal
:check <mu a. <w | a> | b> =sigma> <w | b>
:check <\x. x | y :: a> =beta> <y | a>
:check <y | mu~ x. <\y. x | a>> =sigma> <\y. y | a>
:check <n | mu~ v. <v | v :: a>> =sigma> <n | n :: a>
:check <\v. v | w :: a> =beta> <v | a>
:check <w | mu~ v. <v | a>> normal
:check plus 1 1 =*> 2 == \f x. f (f x) normal
:check plus 1 1 =*> 3
:set graph 50
:check Y f =*> x
:calculus lmm
:verify 9
