// The menu of examples. Each is a script, and names the calculus that it needs.

export const FIRST_SCREEN = String.raw`:work (\x. f x x) ((\y. y) z)`;

export const EXAMPLES: Record<string, string> = {
  "A program with two answers": String.raw`:calculus modes+
:work (\x. x + x) (print 21)
:compare`,
  "An argument that never ends": String.raw`:calculus plain
:work (\x. y) Omega
:compare`,
  "The critical pair": String.raw`:calculus lmm
:work <mu a. <\x. x | y :: b> | mu~ v. <z | b>>
:graph`,
  "A jump": String.raw`:calculus modes+
1 + callcc (\k. 10 + k 2)`,
  "An infinite list": String.raw`:calculus modes+
:set mode n
take 5 (map (\n. n * n) (from 1))`,
  "Church numerals": String.raw`:calculus plain
plus 1 2`,
  "A step, in continuation-passing style": String.raw`:calculus modes
:work <\v. v | w :: a>
:simulate lambda`,
  "Prove excluded middle": String.raw`:calculus modes+
:goal A \/ ~A`,
  "Prove one of De Morgan's laws": String.raw`:calculus modes+
:goal ~(A \/ B) -> ~A /\ ~B`,
};
