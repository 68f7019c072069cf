(* How an exported derivation binds a number.

   In LLFP, S^2 (S^3 x) and S^5 x are one term. On binary numbers, 2 + (3 + x) and 5 + x are equal
   but not convertible. So a variable is a counter, which is asked for its n-th successor: S^5 x is
   `up x 5`. Putting S^3 y for x in S^2 x gives `up y (3 + 2)`, which computes to `up y 5`. Every
   conversion of LLFP is then one of Coq, and a derivation needs no cast. *)
From Coq Require Import NArith.
Require Import Syntax Meaning Signature.
Local Open Scope N_scope.

Record counter : Set := { up : N -> N; up_adds : forall n : N, up n = n + up 0 }.

Definition from (start : N) : counter := {| up := fun n => n + start; up_adds := fun _ => eq_refl |}.

Lemma skip_adds m x n : up x (n + m) = n + up x m.
Proof. now rewrite up_adds, (up_adds x m), N.add_assoc. Qed.

Definition skip (m : N) (x : counter) : counter :=
  {| up := fun n => up x (n + m); up_adds := skip_adds m x |}.

Lemma up_1 x : up x 1 = S (up x 0).
Proof. rewrite up_adds. apply N.add_comm. Qed.

(* Restates a rule of the signature over counters. *)
Ltac restate rule := intros; rewrite ?up_1; eapply rule; eassumption.

(* The stores of a loop, which depend on the value of the round's counter and on nothing else. *)
Definition uniform (f : counter -> store) : Prop :=
  forall x y : counter, (forall n, up x n = up y n) -> f x = f y.

Ltac uniform :=
  let same := fresh "same" in
  intros ? ? same; cbv beta; rewrite ?same; reflexivity.

Lemma uniform_next f x : uniform f -> f (skip 1 x) = f (from (S (up x 0))).
Proof. intro same. apply same. intro n. cbn [up skip from]. now rewrite skip_adds, up_1. Qed.

Lemma sLoop' P n K f : uniform f ->
  (forall k : upto (up K 0),
     step P (up n 0) (f (from (at_ (up K 0) k))) (up n 0) (f (skip 1 (from (at_ (up K 0) k))))) ->
  step P (up n 0) (f (from 0)) (up n 0) (f (skip 1 K)).
Proof.
  intros same round. rewrite uniform_next by trivial. apply (sLoop _ _ _ (fun k => f (from k))).
  intro k. specialize (round k). now rewrite uniform_next in round.
Qed.

Lemma dLoop' P n f : uniform f ->
  (forall k : counter, step P (up n 0) (f k) (up n 0) (f (skip 1 k))) ->
  diverges P (up n 0) (f (from 0)).
Proof.
  intros same round. apply (dLoop _ _ (fun k => f (from k))).
  intro k. specialize (round (from k)). now rewrite uniform_next in round.
Qed.

(* Conversion unfolds counters and cells first, and the sums and judgments around them last. *)
Strategy expand [up from skip cell].
Strategy 1000 [plus minus times at_ upto Eq Neq Same].
Strategy 1000 [fetch zero succ get put step eval diverges].
