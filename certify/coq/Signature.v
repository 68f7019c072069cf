(* Soundness. Each judgment of urm.llfp is defined as a statement about the machine, and each rule
   is proved. With Syntax.v, this file names exactly the constants of the signature. *)
From Coq Require Import NArith Lia.
Require Import Machine Locks Syntax Meaning.
Local Open Scope N_scope.
Unset Lia Cache.

(* Proves a goal about every register, for the first one and then for the rest. *)
Local Ltac by_position :=
  let i := fresh "i" in
  intro i; destruct (zero_or_successor i) as [-> | [? ->]]; unfold assign;
  rewrite ?cell_S, ?S_eqb_S, ?(N.eqb_sym 0), ?S_eqb_0; trivial.

Definition fetch (P : pgm) (n : nat) (I : ins) : Prop :=
  instruction_at (decode P) (n + 1) = decode_one I.

Lemma fvn n : fetch void n Ht.
Proof. reflexivity. Qed.

Lemma fc0 I Q : fetch (cp I Q) 0 I.
Proof. reflexivity. Qed.

Lemma fcn I L Q n : fetch Q n L -> fetch (cp I Q) (S n) L.
Proof. unfold fetch. intros <-. apply instruction_at_S. Qed.

Definition get (s : store) (i v : nat) : Prop := cell s i = v.

Lemma gvn n : get zeros n 0.
Proof. reflexivity. Qed.

Lemma gc0 v s : get (cs v s) 0 v.
Proof. reflexivity. Qed.

Lemma gcn v n w s : get s n w -> get (cs v s) (S n) w.
Proof. unfold get. now rewrite cell_S. Qed.

Definition put (s : store) (i w : nat) (t : store) : Prop := agree (assign (cell s) i w) (cell t).

Lemma pvn n w t : put (cs 0 zeros) n w t -> put zeros n w t.
Proof. intros padded i. rewrite <- padded. apply assign_agree. now intros []. Qed.

Lemma pc0 v w s : put (cs v s) 0 w (cs w s).
Proof. by_position. Qed.

Lemma pcn v n w s t : put s n w t -> put (cs v s) (S n) w (cs v t).
Proof. intro rest. by_position. apply rest. Qed.

Definition zero (s : store) (i : nat) (t : store) : Prop := put s i 0 t.

Lemma zvn n : zero zeros n zeros.
Proof. intro i. unfold assign. now destruct (i =? n). Qed.

Lemma zc0 v s : zero (cs v s) 0 (cs 0 s).
Proof. apply pc0. Qed.

Lemma zcn v n s t : zero s n t -> zero (cs v s) (S n) (cs v t).
Proof. apply pcn. Qed.

Definition succ (s : store) (i : nat) (t : store) : Prop := put s i (cell s i + 1) t.

Lemma svn n t : succ (cs 0 zeros) n t -> succ zeros n t.
Proof. destruct n; apply pvn. Qed.

Lemma sc0 v s : succ (cs v s) 0 (cs (S v) s).
Proof. apply pc0. Qed.

Lemma scn v n s t : succ s n t -> succ (cs v s) (S n) (cs v t).
Proof. unfold succ. rewrite cell_S. apply pcn. Qed.

Definition step (P : pgm) (n : nat) (s : store) (m : nat) (t : store) : Prop :=
  moves (decode P) (state_of n s) (state_of m t).

Local Ltac execute fetched :=
  apply moves_once; unfold halted; cbn [next state_of fst]; rewrite fetched; [discriminate | cbn].

Lemma sZ P n i s t : fetch P n (Zr i) -> zero s i t -> step P n s (S n) t.
Proof. intros fetched written. execute fetched. now split. Qed.

Lemma sS P n i s t : fetch P n (Sc i) -> succ s i t -> step P n s (S n) t.
Proof. intros fetched written. execute fetched. now split. Qed.

Lemma sT P n i j v s t : fetch P n (Tr i j) -> get s i v -> put s j v t -> step P n s (S n) t.
Proof. intros fetched <- written. execute fetched. now split. Qed.

Lemma sJt P n i j k s : fetch P n (Jp i j k) -> lockF T (triple s i j) Eq (step P n s k s).
Proof. intros fetched guess%N.eqb_eq. execute fetched. now rewrite guess. Qed.

Lemma sJf P n i j k s : fetch P n (Jp i j k) -> lockF T (triple s i j) Neq (step P n s (S n) s).
Proof. intros fetched guess%N.eqb_neq. execute fetched. now rewrite guess. Qed.

Lemma sTr P n m q s t u : step P n s m t -> step P m t q u -> step P n s q u.
Proof. apply moves_trans. Qed.

Lemma sSame P n m s t s' t' : step P n s m t ->
  lockF Stores (both s s') Same (lockF Stores (both t t') Same (step P n s' m t')).
Proof. intros path before later. revert path. apply moves_alike; now split. Qed.

Lemma sLoop P n K (f : nat -> store) :
  (forall k : upto K, step P n (f (at_ K k)) n (f (S (at_ K k)))) -> step P n (f 0) n (f (S K)).
Proof.
  intro round. enough (forall k, k <= K -> step P n (f 0) n (f (S k))) by auto using N.le_refl.
  induction k as [| k earlier] using count_up; intro le; [exact (round (exist _ 0 le)) |].
  eapply sTr, (round (exist _ (S k) le)). apply earlier. unfold S in le. lia.
Qed.

Definition eval (P : pgm) (n : nat) (s t : store) : Prop :=
  exists steps : N,
    let last := run (decode P) steps (state_of n s) in
    halted (decode P) last /\ agree (snd last) (cell t).

Lemma e0 P n s : fetch P n Ht -> eval P n s s.
Proof. intro fetched. now exists 0. Qed.

Lemma e1 P n m s t : step P n s m t -> fetch P m Ht -> eval P n s t.
Proof.
  intros (_ & steps & _ & path) fetched. exists steps.
  split; [exact (halted_alike _ _ _ (alike_sym _ _ path) fetched) | apply path].
Qed.

Definition diverges (P : pgm) (n : nat) (s : store) : Prop := endless (decode P) (state_of n s).

Lemma dLoop P n (f : nat -> store) :
  (forall k : nat, step P n (f k) n (f (S k))) -> diverges P n (f 0).
Proof. exact (endless_rounds (decode P) (fun k => state_of n (f k))). Qed.

Lemma dStep P n m s t : step P n s m t -> diverges P m t -> diverges P n s.
Proof. apply endless_back. Qed.
