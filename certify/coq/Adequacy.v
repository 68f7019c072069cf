(* Adequacy. The rules of urm.llfp, taken as an inductive definition, derive eval for exactly the
   runs that halt. `numbers` is a list of %registers; with [], position p is register p. *)
From Coq Require Import NArith List Lia.
Require Import Machine Locks Syntax Meaning.
Require Signature Claims Oracles.
Local Open Scope N_scope.
Unset Lia Cache.

Module Rules.
  Inductive fetch : pgm -> nat -> ins -> Prop :=
  | fvn n : fetch void n Ht
  | fc0 I Q : fetch (cp I Q) 0 I
  | fcn I L Q n : fetch Q n L -> fetch (cp I Q) (S n) L.

  Inductive zero : store -> nat -> store -> Prop :=
  | zvn n : zero zeros n zeros
  | zc0 v s : zero (cs v s) 0 (cs 0 s)
  | zcn v n s t : zero s n t -> zero (cs v s) (S n) (cs v t).

  Inductive succ : store -> nat -> store -> Prop :=
  | svn n t : succ (cs 0 zeros) n t -> succ zeros n t
  | sc0 v s : succ (cs v s) 0 (cs (S v) s)
  | scn v n s t : succ s n t -> succ (cs v s) (S n) (cs v t).

  Inductive get : store -> nat -> nat -> Prop :=
  | gvn n : get zeros n 0
  | gc0 v s : get (cs v s) 0 v
  | gcn v n w s : get s n w -> get (cs v s) (S n) w.

  Inductive put : store -> nat -> nat -> store -> Prop :=
  | pvn n w t : put (cs 0 zeros) n w t -> put zeros n w t
  | pc0 v w s : put (cs v s) 0 w (cs w s)
  | pcn v n w s t : put s n w t -> put (cs v s) (S n) w (cs v t).

  Inductive step : pgm -> nat -> store -> nat -> store -> Prop :=
  | sZ P n i s t : fetch P n (Zr i) -> zero s i t -> step P n s (S n) t
  | sS P n i s t : fetch P n (Sc i) -> succ s i t -> step P n s (S n) t
  | sT P n i j v s t : fetch P n (Tr i j) -> get s i v -> put s j v t -> step P n s (S n) t
  | sJt P n i j k s : fetch P n (Jp i j k) -> lockF T (triple s i j) Eq (step P n s k s)
  | sJf P n i j k s : fetch P n (Jp i j k) -> lockF T (triple s i j) Neq (step P n s (S n) s)
  | sTr P n m q s t u : step P n s m t -> step P m t q u -> step P n s q u
  | sSame P n m s t s' t' : step P n s m t ->
      lockF Stores (both s s') Same (lockF Stores (both t t') Same (step P n s' m t'))
  | sLoop P n K (f : nat -> store) :
      (forall k : upto K, step P n (f (at_ K k)) n (f (S (at_ K k)))) ->
      step P n (f 0) n (f (S K)).

  Inductive eval : pgm -> nat -> store -> store -> Prop :=
  | e0 P n s : fetch P n Ht -> eval P n s s
  | e1 P n m s t : step P n s m t -> fetch P m Ht -> eval P n s t.

  Inductive diverges : pgm -> nat -> store -> Prop :=
  | dLoop P n (f : nat -> store) :
      (forall k : nat, step P n (f k) n (f (S k))) -> diverges P n (f 0)
  | dStep P n m s t : step P n s m t -> diverges P m t -> diverges P n s.
End Rules.
Import Rules Claims.

(* What is derived is true, since each rule is a lemma of Signature.v. *)

Lemma fetch_sound P n I : fetch P n I -> Signature.fetch P n I.
Proof. induction 1; auto using Signature.fvn, Signature.fc0, Signature.fcn. Qed.

Lemma zero_sound s i t : zero s i t -> Signature.zero s i t.
Proof. induction 1; auto using Signature.zvn, Signature.zc0, Signature.zcn. Qed.

Lemma succ_sound s i t : succ s i t -> Signature.succ s i t.
Proof. induction 1; auto using Signature.svn, Signature.sc0, Signature.scn. Qed.

Lemma get_sound s i v : get s i v -> Signature.get s i v.
Proof. induction 1; auto using Signature.gvn, Signature.gc0, Signature.gcn. Qed.

Lemma put_sound s i w t : put s i w t -> Signature.put s i w t.
Proof. induction 1; auto using Signature.pvn, Signature.pc0, Signature.pcn. Qed.

Lemma step_sound P n s m t : step P n s m t -> Signature.step P n s m t.
Proof.
  induction 1.
  - eapply Signature.sZ; eauto using fetch_sound, zero_sound.
  - eapply Signature.sS; eauto using fetch_sound, succ_sound.
  - eapply Signature.sT; eauto using fetch_sound, get_sound, put_sound.
  - eapply Signature.sJt; eauto using fetch_sound.
  - eapply Signature.sJf; eauto using fetch_sound.
  - eapply Signature.sTr; eassumption.
  - eapply Signature.sSame; eassumption.
  - now apply Signature.sLoop.
Qed.

Lemma eval_sound P n s t : eval P n s t -> Signature.eval P n s t.
Proof. destruct 1; eauto using Signature.e0, Signature.e1, fetch_sound, step_sound. Qed.

Lemma diverges_sound P n s : diverges P n s -> Signature.diverges P n s.
Proof. induction 1; eauto using Signature.dLoop, Signature.dStep, step_sound. Qed.

(* What the machine does is derived, since some rule always applies. *)

Lemma fetch_total P : forall n, exists I, fetch P n I.
Proof.
  induction P as [| I Q more]; intro n; [eauto using fetch |].
  destruct (zero_or_successor n) as [-> | [m ->]]; [| destruct (more m)]; eauto using fetch.
Qed.

Lemma zero_total i : forall s, exists t, zero s i t.
Proof.
  induction i as [| i more] using count_up; intros [| v s]; try destruct (more s); eauto using zero.
Qed.

Lemma succ_total i : forall s, exists t, succ s i t.
Proof.
  induction i as [| i more] using count_up; intros [| v s];
    [| | destruct (more zeros) | destruct (more s)]; eauto using succ.
Qed.

Lemma get_total i : forall s, exists v, get s i v.
Proof.
  induction i as [| i more] using count_up; intros [| v s]; try destruct (more s); eauto using get.
Qed.

Lemma put_total w i : forall s, exists t, put s i w t.
Proof.
  induction i as [| i more] using count_up; intros [| v s];
    [| | destruct (more zeros) | destruct (more s)]; eauto using put.
Qed.

Lemma next_derived P n s :
  fetch P n Ht \/
  exists m t, step P n s m t /\ alike (next (decode P) (state_of n s)) (state_of m t).
Proof.
  destruct (fetch_total P n) as [I fetched]. cbn [next state_of].
  rewrite (fetch_sound _ _ _ fetched). destruct I as [| i | i | i j | i j k]; [now left | right ..].
  - destruct (zero_total i s) as [t written]. exists (S n), t.
    split; [eauto using sZ | split; [trivial | apply zero_sound, written]].
  - destruct (succ_total i s) as [t written]. exists (S n), t.
    split; [eauto using sS | split; [trivial | apply succ_sound, written]].
  - destruct (get_total i s) as [v read], (put_total v j s) as [t written]. exists (S n), t.
    split; [eauto using sT |]. cbn. rewrite (get_sound _ _ _ read).
    split; [trivial | apply put_sound, written].
  - cbn. destruct (N.eqb_spec (cell s i) (cell s j)) as [guess | guess].
    + exists k, s. split; [exact (sJt P n i j k s fetched guess) | apply alike_refl].
    + exists (S n), s. split; [exact (sJf P n i j k s fetched guess) | apply alike_refl].
Qed.

Lemma eval_back P n s m t u : step P n s m t -> eval P m t u -> eval P n s u.
Proof. intros first rest. destruct rest; eauto using e1, sTr. Qed.

Lemma run_derived P k : forall n s,
  let last := run (decode P) k (state_of n s) in
  halted (decode P) last -> exists t, eval P n s t /\ agree (snd last) (cell t).
Proof.
  induction k as [| k more] using count_up; intros n s; cbv zeta.
  - intro stopped. exists s. split; [apply e0 | easy].
    destruct (fetch_total P n) as [I fetched]. unfold halted in stopped. cbn in stopped.
    rewrite (fetch_sound _ _ _ fetched) in stopped. now destruct I.
  - destruct (next_derived P n s) as [fetched | (m & t & first & same)].
    + rewrite run_halted by exact (fetch_sound _ _ _ fetched). intros _. exists s.
      split; [now apply e0 | easy].
    + unfold S. rewrite N.add_comm, run_add. apply (run_alike (decode P) k) in same. intro stopped.
      destruct (more m t (halted_alike _ _ _ same stopped)) as (u & rest & final).
      exists u. split; [eapply eval_back; eassumption |]. intro i. rewrite <- final. apply same.
Qed.

Theorem adequacy numbers P s t :
  halts (program_of numbers P) (listing_of numbers s) (listing_of numbers t) <->
  exists t', eval P 0 s t' /\ Same (both t' t).
Proof.
  rewrite <- eval_halts. split.
  - intros (k & stopped & final). destruct (run_derived P k 0 s stopped) as (t' & derived & same).
    exists t'. split; trivial. intro i. now rewrite <- same.
  - intros (t' & (k & stopped & final)%eval_sound & same). exists k. split; trivial.
    intro i. now rewrite final.
Qed.

(* The theorem leaves out no program but those that halt by a jump to 0, which the signature
   writes as a jump past the end. *)
Theorem every_program_is_covered (Q : program) :
  (forall m n, ~ In (J m n 0) Q) -> exists P, program_of nil P = Q.
Proof.
  induction Q as [| I Q more]; intro none; [now exists void |].
  destruct more as [P <-]; [intros m n inside; apply (none m n); now right |].
  destruct I as [n | n | m n | m n q |];
    [now exists (cp (Zr n) P) | now exists (cp (Sc n) P) | now exists (cp (Tr m n) P) | |
     now exists (cp Ht P)].
  destruct (zero_or_successor q) as [-> | [k ->]]; [destruct (none m n); now left |].
  now exists (cp (Jp m n k) P).
Qed.

Theorem diverges_excludes_halting numbers P s t :
  diverges P 0 s -> ~ halts (program_of numbers P) (listing_of numbers s) t.
Proof.
  intros never%diverges_sound%(diverges_diverges numbers) (k & stopped & _). exact (never k stopped).
Qed.

Corollary diverges_excludes_eval P n s t : diverges P n s -> ~ eval P n s t.
Proof. intros never%diverges_sound (k & stopped & _)%eval_sound. exact (never k stopped). Qed.

(* Speculation is sound: a derivation under any locks is valid once its guesses hold. *)
Theorem step_under_locks numbers guesses P s n t :
  Oracles.locks guesses (step P 0 s n t) -> Forall Oracles.holds guesses ->
  reaches (program_of numbers P) (listing_of numbers s) (n + 1) (listing_of numbers t).
Proof. intros locked right. eapply step_reaches, step_sound, Oracles.unlock_each; eassumption. Qed.

Theorem eval_under_locks numbers guesses P s t :
  Oracles.locks guesses (eval P 0 s t) -> Forall Oracles.holds guesses ->
  halts (program_of numbers P) (listing_of numbers s) (listing_of numbers t).
Proof. intros locked right. eapply eval_halts, eval_sound, Oracles.unlock_each; eassumption. Qed.
