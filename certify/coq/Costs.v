(* What a formula claims of a program's steps, and how that follows from what its clock computes. *)
From Coq Require Import NArith.
Require Import Machine Formulas Clock.

(* As `computes`, where the value is the number of steps after which the program halts. *)
Definition costs (P : program) (s : listing) (claimed : outcome) : Prop :=
  claims claimed (fun steps => goes_on P s steps /\ halted P (after P s steps)) (diverges P s).

Theorem clock_costs c P s claimed : computes (clocked c P) (spread c s) c claimed -> costs P s claimed.
Proof.
  assert (ends : forall steps,
    (exists j, halted (clocked c P) (after (clocked c P) (spread c s) j) /\
               snd (after (clocked c P) (spread c s) j) c = steps) ->
    goes_on P s steps /\ halted P (after P s steps))
    by (intros steps (j & stopped%halts_counted & <-); now destruct stopped as (? & ? & _)).
  assert (endless := fun never => clock_diverges c P s _ _ never eq_refl).
  destruct claimed; cbn; auto; [intros [steps ends_there]; exists steps | intros [found none]]; auto.
Qed.
