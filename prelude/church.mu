-- Church encodings: data as pure λ-terms.
--
-- This file is read without modes. In `modes` its names take the session's default mode,
-- so `:set mode v` runs the same definitions by value.

-- Combinators -----------------------------------------------------------------------

let I = \i. i
let K = \k y. k
let S = \f g x. f x (g x)
let id = I
let const = K
let compose = \f g x. f (g x)
let flip = \f x y. f y x

-- Fixed points. Y is for call-by-name; Z delays the recursion, for call-by-value.
let Y = \f. (\x. f (x x)) (\x. f (x x))
let Z = \f. (\x. f (\y. x x y)) (\x. f (\y. x x y))

-- The smallest loop.
let omega = \x. x x
let Omega = omega omega

-- Booleans: a boolean chooses one of two things ---------------------------------------

let true = \t f. t
let false = \t f. f
let if = \test yes no. test yes no
let not = \x. x false true
let and = \x y. x y false
let or = \x y. x true y

-- Pairs: a pair hands both its parts to a function ------------------------------------

let pair = \x y k. k x y
let fst = \both. both (\x y. x)
let snd = \both. both (\x y. y)

-- Numerals: 3 is \s z. s (s (s z)), which does something three times ------------------

let succ = \m s z. s (m s z)
let plus = \m j s z. m s (j s z)
let mult = \m j s z. m (j s) z

-- `pow m j` is m to the power j.
let pow = \m j s z. j m s z

-- Each round wraps the last one's result, and the first round skips its s.
let pred = \m s z. m (\g h. h (g s)) (\u. z) (\u. u)

-- `minus m j` is 0 if j is the larger.
let minus = \m j. j pred m
let iszero = \m. m (\x. false) true
let leq = \m j. iszero (minus m j)

-- Counts j up from 1, m times, multiplying. It needs no fixed point, so it ends by value too.
let fact = \m s z. m (\rest j. mult j (rest (succ j))) (\j. 1) 1 s z

-- Lists: a list is its own right fold -------------------------------------------------

let nil = \more done. done
let cons = \x list more done. more x (list more done)
let isnil = \list. list (\x rest. false) true
let head = \list. list (\x rest. x) nil
let tail = \list more done. list (\x rest g. g x (rest more)) (\g. done) (\x rest. rest)
let append = \list other more done. list more (other more done)
let map = \f list more done. list (\x. more (f x)) done
let length = \list s z. list (\x. s) z
let sum = \list. list plus 0
