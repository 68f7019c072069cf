(* From the judgment `computes` to a claim in the user's register numbers, whose formula is written
   with Coq's own operations. *)
From Coq Require Import NArith List Lia.
Require Formulas.
Require Import Machine Syntax Meaning Signature Claims Counters Arithmetic Families.
Import ListNotations.
Local Open Scope N_scope.
Unset Lia Cache.

Fixpoint verdict (claimed : outcome) : Formulas.outcome :=
  match claimed with
  | gives v => Formulas.gives v
  | never => Formulas.never
  | cond t yes no => if t then verdict yes else verdict no
  | halting => Formulas.halting
  | mu f => Formulas.mu f
  | _ => Formulas.any
  end.

(* That `stated` is the verdict. Two tests that agree everywhere need not be equal without an axiom. *)
Definition says (stated : Formulas.outcome) (claimed : outcome) : Prop :=
  match stated, verdict claimed with
  | Formulas.mu f, Formulas.mu g => forall i : N, f i = g i
  | one, other => one = other
  end.

Lemma same_recursion (step step' : N -> N -> N) start n n' : n = n' ->
  (forall i x, step i x = step' i x) -> N.recursion start step n = N.recursion start step' n'.
Proof.
  intros <- same. induction n as [| n earlier] using count_up; trivial.
  now rewrite !Arithmetic.recursion_S, earlier.
Qed.

(* What was derived carries over to any other account of how the run ends. *)
Lemma says_claims P s r claimed stated (ends_with : N -> Prop) (never_ends : Prop) :
  pf (computes P 0 s r claimed) -> says stated claimed ->
  (forall v, pf (computes P 0 s r (gives v)) -> ends_with v) -> (diverges P 0 s -> never_ends) ->
  Formulas.claims stated ends_with never_ends.
Proof.
  intros proved same ends endless. unfold says in same.
  induction claimed as [v | | | [] | | | | g]; cbn [verdict] in same; auto;
    destruct stated as [| | | | f]; try discriminate; cbn [Formulas.claims]; auto.
  - injection same as ->. auto.
  - destruct proved as [v given]. exists v. auto.
  - destruct proved as [found none]. split.
    + intros k passes. replace (Formulas.least k f) with (least k g).
      * apply ends, found. now rewrite <- same.
      * apply same_recursion; trivial. intros i x. now rewrite same.
    + intro fails. apply endless, none. intro k. now rewrite <- same.
Qed.

Section Numbering.
  Variable numbers : list N.
  Let name : N -> N := register_from 0 numbers.

  (* l lists the cells of s from position p, and may leave out any that holds 0. *)
  Fixpoint lists (p : N) (s : store) (l : listing) : Prop :=
    match s, l with
    | zeros, _ => l = []
    | cs v rest, [] => v = 0 /\ lists (S p) rest []
    | cs v rest, (n, w) :: others =>
        if name p =? n then v = w /\ lists (S p) rest others else v = 0 /\ lists (S p) rest l
    end.

  Lemma lists_agree s : forall p l, lists p s l -> agree (load (listing_from numbers p s)) (load l).
  Proof.
    induction s as [| v s rest]; intros p l; [now intros -> |].
    destruct l as [| [n w] l]; [intros [-> listed]; now apply rest |].
    cbn [lists]. destruct (N.eqb_spec (name p) n) as [<- |]; intros [-> listed]; [| now apply rest].
    destruct w; [| now apply assign_agree, rest].
    intro i. cbn. unfold assign. destruct (N.eqb_spec i (name p)) as [-> |]; [| now apply rest].
    apply load_elsewhere. intros j same%register_injective. unfold S in same. lia.
  Qed.

  Theorem computes_computes P s r claimed Q l n stated :
    pf (computes P 0 s r claimed) -> (Q, n) = (program_of numbers P, name r) -> lists 0 s l ->
    says stated claimed -> Formulas.computes Q l n stated.
  Proof.
    intros proved [= -> ->] listed%lists_agree said.
    assert (same : forall k, Meaning.alike (after (program_of numbers P) (listing_of numbers s) k)
                                           (after (program_of numbers P) l k))
      by (intro k; now apply run_alike).
    apply (says_claims _ _ _ _ _ _ _ proved said).
    - intros v (k & stopped & <-). exists k. split.
      + now apply (halted_alike _ _ _ (same k)), halted_renamed.
      + rewrite <- (proj2 (same k)). apply run_renamed.
    - intros endless k stopped%(halted_alike _ _ _ (alike_sym _ _ (same k))).
      now apply (endless k), (halted_renamed numbers).
  Qed.
End Numbering.

(* The theorem and the derivation write the same formula with different words. *)
Lemma eqb_is a b : (a =? b) = eq a b.
Proof. apply Bool.eq_true_iff_eq. rewrite N.eqb_eq. symmetry. apply Arithmetic.holds_eq. Qed.

Lemma min_is a b : N.min a b = min a b.
Proof. unfold N.min, min, le, N.leb. now destruct (a ?= b). Qed.

Lemma max_is a b : N.max a b = max a b.
Proof. unfold N.max, max, le, N.leb. now destruct (a ?= b). Qed.

Lemma orb_is t u : orb t u = or t u.
Proof. now destruct t, u. Qed.

Lemma same_unary {A B : Type} (f g : A -> B) a a' : (forall x, f x = g x) -> a = a' -> f a = g a'.
Proof. now intros same <-. Qed.

Lemma same_binary {A B : Type} (f g : A -> A -> B) a b a' b' :
  (forall x y, f x y = g x y) -> a = a' -> b = b' -> f a b = g a' b'.
Proof. now intros same <- <-. Qed.

Lemma same_base a a' : a = a' -> a = 0 + a'.
Proof. trivial. Qed.

Lemma same_successors k a a' : a = a' -> a + k = k + a'.
Proof. intros <-. apply N.add_comm. Qed.

Lemma same_lt a b a' b' next : 1 + a' = next -> a = a' -> b = b' -> (a <? b) = le next b'.
Proof.
  intros <- <- <-. apply Bool.eq_true_iff_eq. unfold le.
  now rewrite N.ltb_lt, N.leb_le, N.add_1_l, N.le_succ_l.
Qed.

Lemma same_if (t : bool) a b t' a' b' :
  t = t' -> a = a' -> b = b' -> (if t then a else b) = if_ t' a' b'.
Proof. now intros <- <- <-. Qed.

Lemma same_cond (t : bool) O Q t' O' Q' :
  t = t' -> says O O' -> says Q Q' -> says (if t then O else Q) (cond t' O' Q').
Proof. intros <-. now destruct t. Qed.

Lemma same_gives a a' : a = a' -> says (Formulas.gives a) (gives a').
Proof. now intros <-. Qed.

Lemma same_gives_if O t a b :
  says O (cond t (gives a) (gives b)) -> says O (gives (if_ t a b)).
Proof. now destruct t. Qed.

Lemma same_mu f f' : (forall i, f i = value f' (from i)) -> says (Formulas.mu f) (mu' f').
Proof. trivial. Qed.

Lemma same_rec n f a n' f' a' :
  n = n' -> a = a' -> (forall i x, f i x = value (value f' (from i)) (from x)) ->
  Formulas.recursion n f a = rec' n' f' a'.
Proof. intros count <-. now apply same_recursion. Qed.

Lemma same_sum n f n' f' :
  n = n' -> (forall i, f i = value f' (from i)) -> Formulas.sum n f = sum' n' f'.
Proof. intros bound same. apply same_recursion; trivial. intros i x. now rewrite same. Qed.

Lemma same_product n f n' f' :
  n = n' -> (forall i, f i = value f' (from i)) -> Formulas.product n f = product' n' f'.
Proof. intros bound same. apply same_recursion; trivial. intros i x. now rewrite same. Qed.

Lemma same_least n f n' f' :
  n = n' -> (forall i, f i = value f' (from i)) -> Formulas.least n f = least' n' f'.
Proof. intros bound same. apply same_recursion; trivial. intros i x. now rewrite same. Qed.

(* Proves that the theorem's formula, on the left, is the derivation's, form by form. Every term
   is given, since unification would compute a test, and that could take for ever. *)
Ltac same_form :=
  let indexed rule := refine (rule _ _); [| intro; cbv [value up from]] in
  lazymatch goal with
  | |- ?a = ?a => reflexivity
  | |- says Formulas.never _ => exact (eq_refl Formulas.never)
  | |- says Formulas.any _ => exact (eq_refl Formulas.any)
  | |- says Formulas.halting _ => exact (eq_refl Formulas.halting)
  | |- says (Formulas.mu ?f) (mu' ?g) => refine (same_mu f g _); intro; cbv [value up from]
  | |- says (Formulas.gives ?a) (gives ?b) => refine (same_gives a b _)
  | |- ?a = 0 + ?b => refine (same_base a b _)
  | |- ?a + ?k = ?k + ?b => refine (same_successors k a b _)
  | |- (?a <? ?b) = le (?k + ?c) ?d =>
      let j := eval vm_compute in (N.pred k) in
      refine (same_lt a b (j + c) d (k + c) (N.add_assoc 1 j c) _ _)
  | |- (?a <? ?b) = le ?k ?d => refine (same_lt a b a d k eq_refl _ _)
  | |- says (if ?t then ?O else ?Q) (cond ?u ?R ?U) => refine (same_cond t O Q u R U _ _ _)
  | |- says ?O (gives (if_ ?t ?a ?b)) => refine (same_gives_if O t a b _)
  | |- (if ?t then ?a else ?b) = if_ ?u ?c ?d => refine (same_if t a b u c d _ _ _)
  | |- Formulas.sum ?n ?f = sum' ?m ?g => indexed (same_sum n f m g)
  | |- Formulas.product ?n ?f = product' ?m ?g => indexed (same_product n f m g)
  | |- Formulas.least ?n ?f = least' ?m ?g => indexed (same_least n f m g)
  | |- Formulas.recursion ?n ?f ?a = rec' ?m ?g ?b =>
      refine (same_rec n f a m g b _ _ _); [| | intros ? ?; cbv [value up from]]
  (* Behind a lock, the claim was read with these definitions unfolded. *)
  | |- (if _ then _ else _) = min _ _ => unfold min at 1
  | |- says (if _ then _ else _) (gives (min _ _)) => unfold min at 1
  | |- (if _ then _ else _) = _ => unfold max at 1
  | |- says (if _ then _ else _) _ => unfold max at 1
  | |- andb _ _ = eq _ _ => unfold eq at 1
  | |- negb _ = or _ _ => unfold or at 1
  | |- ?f ?a ?b = ?g ?c ?d =>
      refine (same_binary f g a b c d _ _ _);
      [first [exact eqb_is | exact min_is | exact max_is | exact orb_is | reflexivity] | ..]
  | |- ?f ?a = ?g ?c => refine (same_unary f g a c (fun _ => eq_refl) _)
  end; [same_form ..].

Ltac conclude numbers derivation :=
  lazymatch type of derivation with pf (computes ?P _ ?s ?r ?claimed) =>
  lazymatch goal with |- Formulas.computes ?Q ?l ?n ?stated =>
    refine (computes_computes numbers P s r claimed Q l n stated derivation _ _ _)
  end end;
  [ vm_compute; reflexivity
  | vm_compute; repeat apply conj; reflexivity
  | cbv [up from ge ne Formulas.through Formulas.some Formulas.every Formulas.divides
         Formulas.prime Formulas.lcm Formulas.distance Formulas.sg Formulas.log]; same_form ].
