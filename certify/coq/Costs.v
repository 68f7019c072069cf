(* What a formula claims of a program's steps, and how that follows from what its clock computes. *)
From Coq Require Import NArith.
Require Import Machine Formulas Clock.

(* As `computes`, where the value is the number of steps after which the program halts. *)
Definition costs (P : program) (s : listing) (claimed : outcome) : Prop :=
  match claimed with
  | gives steps => goes_on P s steps /\ halted P (after P s steps)
  | never => diverges P s
  | any => True
  end.

Theorem clock_costs c P s claimed : computes (clocked c P) (spread c s) c claimed -> costs P s claimed.
Proof.
  destruct claimed; cbn; trivial.
  - intros (j & stopped%halts_counted & <-). now destruct stopped as (? & ? & _).
  - intro never. now apply (clock_diverges c _ _ _ _ never).
Qed.
