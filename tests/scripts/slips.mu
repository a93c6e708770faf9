\x x
(\x. x))
<x | a)
<x>
f x = x
2 + 3
let in = x
x^m
mu a. <x | a> :: b :: \y. y
bind(x, y. [a] y)
:equal x
:set stpes 3
:set mode q
:calculus cbm
:step pi_let
:re
:export graph g.pdf
:undo
it
let loop = \x. loop x
:calculus vc
3
<v | a>
