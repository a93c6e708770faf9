-- The README's pictures. Run it in this folder.
:calculus lmm
:work <mu a. <\x. x | y :: b> | mu~ v. <z | b>>
:export! graph fork.svg
:calculus modes
:work <mu a. <\x. x | y :: b> | mu~ v. <z | b>>
:export! graph meet.svg
