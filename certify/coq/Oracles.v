(* Coq as the oracle. A closed side condition is decided by computing, and an open one is proved by
   linear arithmetic. No answer of the C++ oracles is believed. *)
From Coq Require Import NArith List Lia.
Require Import Locks Syntax Meaning Counters.
Local Open Scope N_scope.

Inductive guess : Set := guess_Eq (x : T) | guess_Neq (x : T) | guess_Same (x : Stores).

Definition holds (g : guess) : Prop :=
  match g with guess_Eq x => Eq x | guess_Neq x => Neq x | guess_Same x => Same x end.

(* r under one lock for each guess, the first outermost. *)
Fixpoint locks (guesses : list guess) (r : Prop) : Prop :=
  match guesses with
  | nil => r
  | guess_Eq x :: rest => lockF T x Eq (locks rest r)
  | guess_Neq x :: rest => lockF T x Neq (locks rest r)
  | guess_Same x :: rest => lockF Stores x Same (locks rest r)
  end.

Theorem unlock_each guesses r : locks guesses r -> Forall holds guesses -> r.
Proof.
  intros locked right. induction right as [| g rest first _ more]; trivial.
  apply more. destruct g; exact (top_unlock _ _ _ _ locked first).
Qed.

Lemma Eq_itself s i : Eq (triple s i i).
Proof. reflexivity. Qed.

Lemma Same_itself s : Same (both s s).
Proof. now intro. Qed.

Lemma Same_cells v w s t : v = w -> Same (both s t) -> Same (both (cs v s) (cs w t)).
Proof. intros -> rest [| p]; [trivial | exact (rest (Pos.pred_N p))]. Qed.

Lemma Same_left v s : v = 0 -> Same (both s zeros) -> Same (both (cs v s) zeros).
Proof. intros -> rest [| p]; [trivial | exact (rest (Pos.pred_N p))]. Qed.

Lemma Same_right w t : w = 0 -> Same (both zeros t) -> Same (both zeros (cs w t)).
Proof. intros -> rest [| p]; [trivial | exact (rest (Pos.pred_N p))]. Qed.

Fixpoint blank (s : store) : bool :=
  match s with zeros => true | cs v rest => (v =? 0) && blank rest end.

Fixpoint same (s t : store) : bool :=
  match s, t with
  | cs v s', cs w t' => (v =? w) && same s' t'
  | _, _ => blank s && blank t
  end.

Definition decide (g : guess) : bool :=
  match g with
  | guess_Eq (triple s i j) => cell s i =? cell s j
  | guess_Neq (triple s i j) => negb (cell s i =? cell s j)
  | guess_Same (both s t) => same s t
  end.

Lemma blank_cells s : blank s = true -> forall i, cell s i = 0.
Proof.
  induction s as [| v s more]; trivial. intros [first%N.eqb_eq rest]%andb_prop [| p]; cbn; auto.
Qed.

Lemma same_Same s : forall t, same s t = true -> Same (both s t).
Proof.
  induction s as [| v s more]; intros [| w t] [first rest]%andb_prop;
    [intro i; now rewrite !blank_cells .. |].
  apply Same_cells; [now apply N.eqb_eq | auto].
Qed.

Theorem decided g : decide g = true -> holds g.
Proof.
  destruct g as [[s i j] | [s i j] | [s t]]; [apply N.eqb_eq | | apply same_Same].
  intro differ. now apply N.eqb_neq, Bool.negb_true_iff.
Qed.

(* `unlock*` on closed subjects: one computation decides every lock of a window, each in turn. *)
Theorem unlock_all guesses r : locks guesses r -> forallb decide guesses = true -> r.
Proof.
  intros locked right. apply (unlock_each guesses r locked), Forall_forall.
  intros g inside. now apply decided, (proj1 (forallb_forall _ _) right).
Qed.

Definition yes : true = true := eq_refl.

(* The tactics for an open side condition. The exporter gives hints, which are instances of the
   next four lemmas, and the premise of each is proved before it is used. *)

Lemma times_left a b c : a = c -> times a b = c * b.
Proof. now intros ->. Qed.

Lemma times_right a b c : b = c -> times a b = c * a.
Proof. intros ->. apply N.mul_comm. Qed.

Lemma minus_exact a b : b <= a -> minus a b + b = a.
Proof. apply N.sub_add. Qed.

Lemma minus_stops a b : a <= b -> minus a b = 0.
Proof. apply N.sub_0_le. Qed.

Lemma Eq_positions s i j : i = j -> Eq (triple s i j).
Proof. now intros ->. Qed.

Lemma cells_at (P : T -> Prop) a b s i j : i = a -> j = b -> P (triple s a b) -> P (triple s i j).
Proof. now intros -> ->. Qed.

(* lia is taught `plus`, since to unfold it would cost Qed a conversion of exponential length. *)
#[global] Instance plus_for_lia : ZifyClasses.BinOp plus :=
  {| ZifyClasses.TBOp := BinInt.Z.add; ZifyClasses.TBOpInj := Znat.N2Z.inj_add |}.
Add Zify BinOp plus_for_lia.

(* Turns indices into numbers with bounds, and counters into sums. A `times` or a `minus` stays
   an unknown, of which only the hints say anything. *)
Ltac spell_out :=
  repeat match goal with
         | k : upto _ |- _ =>
             let bound := fresh "bound" in
             destruct k as [k bound]; revert bound
         end;
  cbv [at_ proj1_sig];
  repeat match goal with
         | |- context [up ?x (N.pos ?p)] => rewrite (up_adds x (N.pos p))
         end.

Ltac linear := lazymatch goal with |- ?a = ?a => reflexivity | _ => lia end.

(* The premise of a hint follows from the bounds and the hints before it. *)
Ltac settle :=
  repeat lazymatch goal with
         | |- (_ -> _) -> _ =>
             let hint := fresh "hint" in
             intro hint; lapply hint; clear hint; [intro | linear]
         | |- _ -> _ => intro
         end.

Ltac by_positions := spell_out; settle; apply Eq_positions; linear.

Ltac by_cells a b :=
  spell_out; settle; apply (cells_at _ a b);
  [linear | linear | cbv [Eq Neq cell Pos.pred_N Pos.pred_double]; linear].

Ltac by_stores :=
  spell_out; settle;
  repeat lazymatch goal with
         | |- Same (both ?s ?s) => apply Same_itself
         | |- Same (both (cs _ _) (cs _ _)) => apply Same_cells; [linear |]
         | |- Same (both (cs _ _) zeros) => apply Same_left; [linear |]
         | |- Same (both zeros (cs _ _)) => apply Same_right; [linear |]
         end.
