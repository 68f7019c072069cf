(* The constants of arithmetic.llfp and recursion.llfp that take a function, restated over
   families and counters. *)
From Coq Require Import NArith.
Require Import Syntax Signature Counters Arithmetic.
Local Open Scope N_scope.

Definition all' (A : family prop) : prop := all (fun n => value A (from n)).
Definition sum' (n : N) (f : family N) : N := sum n (fun i => value f (from i)).
Definition product' (n : N) (f : family N) : N := product n (fun i => value f (from i)).
Definition least' (n : N) (f : family test) : N := least n (fun i => value f (from i)).
Definition rec' (n : N) (f : family (family N)) (a : N) : N :=
  rec n (fun i before => value (value f (from i)) (from before)) a.
Definition mu' (f : family test) : outcome := mu (fun i => value f (from i)).

Lemma allI' A : (forall n : counter, pf (value A n)) -> pf (all' A).
Proof. intro each. apply allI. intro n. apply each. Qed.

Lemma allE' A : pf (all' A) -> forall n : counter, pf (value A n).
Proof. intros each n. rewrite value_from. exact (allE _ each _). Qed.

Lemma subst' A a b : holds (eq (up a 0) (up b 0)) -> pf (value A a) -> pf (value A b).
Proof. rewrite (value_from A a), (value_from A b). apply (subst (fun n => value A (from n))). Qed.

Lemma ind' A : pf (value A (from 0)) -> (forall n, pf (value A n) -> pf (value A (skip 1 n))) ->
  forall n, pf (value A n).
Proof.
  intros base more n. rewrite value_from. apply (ind (fun n => value A (from n))); trivial.
  intro k. specialize (more (from k)). now rewrite value_next in more.
Qed.

Lemma sum0' f : holds (eq (sum' 0 f) 0).
Proof. apply sum0. Qed.

Lemma sumS' f n : holds (eq (sum' (up n 1) f) (plus (sum' (up n 0) f) (value f n))).
Proof. rewrite up_1, value_from. apply (sumS (fun i => value f (from i))). Qed.

Lemma product0' f : holds (eq (product' 0 f) 1).
Proof. apply product0. Qed.

Lemma productS' f n : holds (eq (product' (up n 1) f) (times (product' (up n 0) f) (value f n))).
Proof. rewrite up_1, value_from. apply (productS (fun i => value f (from i))). Qed.

Lemma leastBound' f n : holds (le (least' (up n 0) f) (up n 0)).
Proof. apply leastBound. Qed.

Lemma leastHolds' f n :
  holds (or (le (up n 0) (least' (up n 0) f)) (value f (from (least' (up n 0) f)))).
Proof. apply (leastHolds (fun i => value f (from i))). Qed.

Lemma leastFirst' f n i : holds (or (le (least' (up n 0) f) (up i 0)) (not (value f i))).
Proof. rewrite value_from. apply (leastFirst (fun i => value f (from i))). Qed.

Lemma dLasts' P n s r :
  (forall k : counter, pf (computes P (up n 0) s (up r 0) (lasts (up k 0)))) ->
  diverges P (up n 0) s.
Proof. intro long. apply (dLasts _ _ _ (up r 0)). intro k. exact (long (from k)). Qed.

Lemma rec0' f a : holds (eq (rec' 0 f (up a 0)) (up a 0)).
Proof. apply rec0. Qed.

Lemma recS' f a n :
  holds (eq (rec' (up n 1) f (up a 0)) (value (value f n) (from (rec' (up n 0) f (up a 0))))).
Proof.
  rewrite up_1, (value_from f). apply (recS (fun i before => value (value f (from i)) (from before))).
Qed.

Lemma cMu' f P n s r :
  (forall k : counter,
     holds (value f k) -> pf (computes P (up n 0) s (up r 0) (gives (least' (up k 0) f)))) ->
  ((forall k : counter, holds (not (value f k))) -> pf (computes P (up n 0) s (up r 0) never)) ->
  pf (computes P (up n 0) s (up r 0) (mu' f)).
Proof.
  intros found none. apply cMu; [intro k; exact (found (from k)) |].
  intro fails. apply none. intro k. rewrite value_from. apply fails.
Qed.

(* Restates any other rule of the two. Successors there stand on more than variables. *)
Ltac restate_law rule :=
  intros; rewrite ?(up_adds _ 2), ?(up_adds _ 1), ?(N.add_comm 1), ?(N.add_comm 2),
    ?(N.add_assoc _ 1 1 : _ + 2 = _);
  eapply rule; revgoals; eassumption.

(* Conversion unfolds the definitions of the signature first, and its constants last. *)
Strategy 1000 [le and not if_ div mod_ pow fact fib gcd sqrt all' sum' product' least'].
Strategy 1000 [binomial rec' mu'].
Strategy 1000 [is also imp pf computes].
