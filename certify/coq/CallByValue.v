(* The call-by-value lambda calculus, the first case study of the LLFP paper (see Locks.v). Its
   constants are variables of a section, so each theorem is about every model of them. *)
Require Import Locks.

Section CallByValue.
  Variable term : Set.
  Variable free : nat -> term.
  Variable app : term -> term -> term.
  Variable lam : (term -> term) -> term.

  Definition Val (N : term) : Prop := (exists n, N = free n) \/ (exists M, N = lam M).

  Variable eq : term -> term -> Prop.
  Hypothesis refl : forall M, eq M M.
  Hypothesis symm : forall M N, eq M N -> eq N M.
  Hypothesis trans : forall M N P, eq M N -> eq N P -> eq M P.
  Hypothesis eq_app : forall M N P Q, eq M N -> eq P Q -> eq (app M P) (app N Q).
  Hypothesis betav : forall M N, lockF term N Val (eq (app (lam M) N) (M N)).
  Hypothesis csiv : forall M N, (forall x, lockF term x Val (eq (M x) (N x))) -> eq (lam M) (lam N).

  Let identity : term := lam (fun y => y).

  (* Nobody decides whether x is a value: the lock that csiv asks for guards the one of betav. *)
  Theorem reduce_under_binder z :
    eq (lam (fun x => app z (app identity x))) (lam (fun x => app z x)).
  Proof.
    apply csiv. intros x guard.
    refine (guarded_unlock term x Val _ (fun _ => eq (app z (app identity x)) (app z x))
              _ (betav (fun y => y) x) guard).
    intro reduced. apply lock, eq_app; [apply refl | exact reduced].
  Qed.

  (* At the top there is no guard, and Coq stands in for the oracle. *)
  Theorem reduce_at_top n : eq (app identity (free n)) (free n).
  Proof. apply (top_unlock term (free n) Val _ (betav (fun y => y) (free n))). left. eauto. Qed.

  Theorem values_meet n : eq (app identity (free n)) (app (lam (fun _ => free n)) identity).
  Proof.
    apply (trans _ _ _ (reduce_at_top n)), symm.
    apply (top_unlock term identity Val _ (betav (fun _ => free n) identity)).
    right. now exists (fun y => y).
  Qed.
End CallByValue.
