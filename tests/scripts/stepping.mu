plus 2 3
plsu 2 3
\xy. x
<n | mu~ v. <w | v ::_v a>>
:redexes <\v. v | w ::_n a>
:step
:step 3
:calculus cbv
plus 2 2
:equal plus 2 2 == 4
:calculus cbn
:equal plus 2 2 == 4
:set strategy innermost
:trace (\x. y) ((\z. z) u)
:set strategy head
:trace (\x. f x) ((\z. z) u)
:calculus lambda
:trace Omega
:graph Omega
:calculus vc
:work (\q. q) (v w)
:step beta_e
:undo
:redo
:calculus ivc
:work (\v. ret v) w
:step beta_e
