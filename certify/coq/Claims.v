(* From a judgment to a claim in the user's register numbers. A certificate packs its registers into
   positions 0, 1, 2, ...; giving them their numbers back changes nothing in a run. *)
From Coq Require Import NArith List Lia.
Require Import Machine Syntax Meaning Signature.
Import ListNotations.
Local Open Scope N_scope.
Unset Lia Cache.

(* The register at position p, by a list of %registers. It rises from `least` whatever the list. *)
Fixpoint register_from (least : N) (numbers : list N) (p : N) : N :=
  match numbers with
  | [] => least + p
  | n :: rest =>
      if p =? 0 then N.max least n else register_from (N.max least n + 1) rest (p - 1)
  end.

Lemma register_least numbers : forall least p, least <= register_from least numbers p.
Proof.
  induction numbers as [| n rest more]; intros least p; cbn; [apply N.le_add_r |].
  destruct (p =? 0); [apply N.le_max_l |]. eapply N.le_trans, more. lia.
Qed.

Lemma register_injective numbers : forall least p q,
  register_from least numbers p = register_from least numbers q -> p = q.
Proof.
  induction numbers as [| n rest more]; intros least p q; cbn; [apply N.add_cancel_l |].
  generalize (N.max least n). intro here.
  assert (above : forall i, register_from (here + 1) rest i <> here)
    by (intro i; pose proof (register_least rest (here + 1) i); lia).
  destruct (N.eqb_spec p 0), (N.eqb_spec q 0); intro same;
    [congruence | now destruct (above (q - 1)) | now destruct (above (p - 1)) |].
  apply more in same. lia.
Qed.

Section Numbering.
  Variable numbers : list N.
  Let name : N -> N := register_from 0 numbers.

  Definition rename (I : instruction) : instruction :=
    match I with
    | Z n => Z (name n)
    | Machine.S n => Machine.S (name n)
    | Machine.T m n => Machine.T (name m) (name n)
    | J m n q => J (name m) (name n) q
    | HALT => HALT
    end.

  Fixpoint listing_from (p : N) (s : store) : listing :=
    match s with
    | zeros => []
    | cs 0 rest => listing_from (S p) rest
    | cs v rest => (name p, v) :: listing_from (S p) rest
    end.

  Definition program_of (P : pgm) : program := map rename (decode P).
  Definition listing_of (s : store) : listing := listing_from 0 s.

  (* r' holds each value of r under its name, and nothing else. *)
  Definition renames (r r' : registers) : Prop :=
    (forall p, r' (name p) = r p) /\ (forall n, (forall p, name p <> n) -> r' n = 0).

  Lemma name_eqb p q : (name p =? name q) = (p =? q).
  Proof.
    apply Bool.eq_true_iff_eq. rewrite !N.eqb_eq. split; [apply register_injective | congruence].
  Qed.

  Lemma load_elsewhere s n : forall p, (forall i, name (p + i) <> n) -> load (listing_from p s) n = 0.
  Proof.
    induction s as [| v s more]; intros p unnamed; trivial.
    assert (load (listing_from (S p) s) n = 0)
      by (apply more; intro i; unfold S; now rewrite <- N.add_assoc).
    destruct v; trivial. cbn. unfold assign. destruct (N.eqb_spec n (name p)); trivial.
    destruct (unnamed 0). now rewrite N.add_0_r.
  Qed.

  Lemma load_named s : forall p i, load (listing_from p s) (name (p + i)) = cell s i.
  Proof.
    induction s as [| v s more]; intros p i; trivial.
    destruct (zero_or_successor i) as [-> | [j ->]].
    - rewrite N.add_0_r. destruct v; cbn; [| unfold assign; now rewrite N.eqb_refl].
      apply load_elsewhere. intros i same%register_injective. unfold S in same. lia.
    - rewrite cell_S, <- (more (S p)). replace (p + S j) with (S p + j) by (unfold S; lia).
      destruct v; trivial. cbn. unfold assign. rewrite name_eqb, (proj2 (N.eqb_neq _ _)); trivial.
      unfold S. lia.
  Qed.

  Lemma load_renames s : renames (cell s) (load (listing_of s)).
  Proof. split; [apply (load_named s 0) | intro n; apply (load_elsewhere s n 0)]. Qed.

  Lemma assign_renames r r' i v : renames r r' -> renames (assign r i v) (assign r' (name i) v).
  Proof.
    intros [named others]. unfold assign. split; [intro p; now rewrite name_eqb, named |].
    intros n unnamed. destruct (N.eqb_spec n (name i)); [now destruct (unnamed i) | auto].
  Qed.

  (* Whether a number is a name need not be decided, since the equation to be proved can be. *)
  Lemma renames_agree r r' u u' : renames r r' -> renames u u' -> (agree r u <-> agree r' u').
  Proof.
    intros [named others] [named' others']. split; intros same n; [| now rewrite <- named, same].
    destruct (N.eq_dec (r' n) (u' n)) as [| differ]; trivial.
    assert (forall p, name p <> n) by (intros p <-; now rewrite named, named', same in differ).
    now rewrite others, others'.
  Qed.

  Lemma instruction_renamed P : forall q,
    instruction_at (map rename P) q = rename (instruction_at P q).
  Proof. induction P; intro q; cbn; trivial. now destruct (q =? 1). Qed.

  Lemma run_renamed P s k :
    let c := run (decode P) k (state_of 0 s) in
    let c' := after (program_of P) (listing_of s) k in
    fst c' = fst c /\ renames (snd c) (snd c').
  Proof.
    unfold after. induction k as [| k earlier] using count_up; [exact (conj eq_refl (load_renames s)) |].
    cbv zeta in *. rewrite !run_S.
    destruct (run (decode P) k _) as [q r], (run (program_of P) k _) as [q' r'].
    destruct earlier as [here same]. cbn in *. subst q'.
    unfold program_of. rewrite instruction_renamed.
    destruct (instruction_at (decode P) q); cbn; rewrite ?(proj1 same); auto using assign_renames.
  Qed.

  Lemma halted_renamed P s k :
    halted (decode P) (run (decode P) k (state_of 0 s)) <->
    halted (program_of P) (after (program_of P) (listing_of s) k).
  Proof.
    unfold halted. rewrite (proj1 (run_renamed P s k)). unfold program_of.
    rewrite instruction_renamed. now destruct instruction_at.
  Qed.

  Lemma shows_renamed P s t k :
    agree (snd (run (decode P) k (state_of 0 s))) (cell t) <->
    shows (after (program_of P) (listing_of s) k) (listing_of t).
  Proof. apply renames_agree; [apply run_renamed | apply load_renames]. Qed.

  Theorem eval_halts P s t : eval P 0 s t <-> halts (program_of P) (listing_of s) (listing_of t).
  Proof.
    split; intros (k & stopped & final); exists k;
      (split; [now apply halted_renamed | now apply shows_renamed]).
  Qed.

  Theorem diverges_diverges P s : diverges P 0 s <-> Machine.diverges (program_of P) (listing_of s).
  Proof. split; intros never k stopped; now apply (never k), halted_renamed. Qed.

  Theorem step_reaches P s n t :
    step P 0 s n t -> reaches (program_of P) (listing_of s) (n + 1) (listing_of t).
  Proof.
    intros (_ & k & _ & here & final). exists k.
    split; [now rewrite (proj1 (run_renamed P s k)) | now apply shows_renamed].
  Qed.
End Numbering.

(* Proves a claim from the derivation of `result`, by computing its program and stores. *)
Ltac conclude numbers derivation :=
  let proof :=
    lazymatch goal with
    | |- halts _ _ _ => constr:(proj1 (eval_halts numbers _ _ _) derivation)
    | |- Machine.diverges _ _ => constr:(proj1 (diverges_diverges numbers _ _) derivation)
    | |- reaches _ _ _ _ => constr:(step_reaches numbers _ _ _ _ derivation)
    end in
  refine (eq_ind _ (fun claim : Prop => claim) proof _ _);
  first [apply f_equal4 | apply f_equal3 | apply f_equal2]; vm_compute; reflexivity.
