(* What a formula needs beyond Coq's own operations on binary numbers, and what it claims of a
   program. Of Coq's own, a - b stops at 0, a / 0 is 0, a mod 0 is a, and 0 ^ 0 is 1. *)
From Coq Require Import NArith.
Require Import Machine.
Local Open Scope N_scope.
Open Scope bool_scope.

Notation "a !=? b" := (negb (a =? b)) (at level 70) : N_scope.
Notation "a >? b" := (b <? a) (at level 70, only parsing) : N_scope.
Notation "a >=? b" := (b <=? a) (at level 70, only parsing) : N_scope.

(* `N.recursion start step n` applies `step i` to start, for each i from 0 that is below n. *)
Definition sum (n : N) (f : N -> N) : N := N.recursion 0 (fun i so_far => so_far + f i) n.
Definition product (n : N) (f : N -> N) : N := N.recursion 1 (fun i so_far => so_far * f i) n.
Definition fact (n : N) : N := product n (fun i => i + 1).
Definition fib (n : N) : N := fst (N.recursion (0, 1) (fun _ two => (snd two, fst two + snd two)) n).

(* The least i below n that passes the test, or n if there is none. *)
Definition least (n : N) (test : N -> bool) : N :=
  N.recursion 0 (fun i found => if found <? i then found else if test i then i else i + 1) n.

Definition recursion (n : N) (next : N -> N -> N) (first : N) : N := N.recursion first next n.
Definition binomial (a b : N) : N := product b (fun i => a - i) / fact b.
Definition through (n : N) : N := n + 1.
Definition some (n : N) (test : N -> bool) : bool := least n (fun i => test i) <? n.
Definition every (n : N) (test : N -> bool) : bool := least n (fun i => negb (test i)) =? n.
Definition divides (d a : N) : bool := a mod d =? 0.
Definition prime (a : N) : bool := (2 <=? a) && (least a (fun i => (2 <=? i) && divides i a) =? a).
Definition lcm (a b : N) : N := a * b / N.gcd a b.
Definition distance (a b : N) : N := (a - b) + (b - a).
Definition sg (a : N) : N := N.min a 1.
Definition log (b a : N) : N := least a (fun i => (b <? 2) || (a <? b ^ (i + 1))).

Inductive outcome : Set := gives (value : N) | never | any | halting | mu (test : N -> bool).

(* What an outcome claims of a run, given what it is for that to end with a value, and never to. *)
Definition claims (claimed : outcome) (ends_with : N -> Prop) (never_ends : Prop) : Prop :=
  match claimed with
  | gives value => ends_with value
  | never => never_ends
  | any => True
  | halting => exists value : N, ends_with value
  | mu test => (forall k : N, test k = true -> ends_with (least k test)) /\
               ((forall k : N, test k = false) -> never_ends)
  end.

Definition computes (P : program) (s : listing) (register : N) (claimed : outcome) : Prop :=
  claims claimed
    (fun value =>
       exists steps : N, halted P (after P s steps) /\ snd (after P s steps) register = value)
    (diverges P s).
