(* Soundness of versions 2 and 3. This file names exactly the constants of arithmetic.llfp and
   recursion.llfp: a test is a boolean, a proposition is one of Coq's, and each rule is proved. Two
   cannot keep their spelling: if is if_, and mod is mod_. *)
From Coq Require Import NArith Lia.
Require Formulas.
Require Import Machine Locks Syntax Meaning Signature.
Local Open Scope N_scope.
Unset Lia Cache.

Definition test : Set := bool.
Definition le (a b : nat) : test := a <=? b.
Definition and (t u : test) : test := andb t u.
Definition not (t : test) : test := negb t.

Definition if_ (t : test) (a b : nat) : nat := if t then a else b.
Definition div (a b : nat) : nat := a / b.
Definition mod_ (a b : nat) : nat := a mod b.
Definition pow (a n : nat) : nat := a ^ n.
Definition fact (n : nat) : nat := Formulas.fact n.
Definition fib (n : nat) : nat := Formulas.fib n.
Definition gcd (a b : nat) : nat := N.gcd a b.
Definition sqrt (a : nat) : nat := N.sqrt a.
Definition sum (n : nat) (f : nat -> nat) : nat := Formulas.sum n f.
Definition product (n : nat) (f : nat -> nat) : nat := Formulas.product n f.
Definition least (n : nat) (f : nat -> test) : nat := Formulas.least n f.

Definition lt (a b : nat) : test := le (S a) b.
Definition ge (a b : nat) : test := le b a.
Definition gt (a b : nat) : test := le (S b) a.
Definition eq (a b : nat) : test := and (le a b) (le b a).
Definition ne (a b : nat) : test := not (eq a b).
Definition or (t u : test) : test := not (and (not t) (not u)).
Definition min (a b : nat) : nat := if_ (le a b) a b.
Definition max (a b : nat) : nat := if_ (le a b) b a.

Definition prop : Type := Prop.
Definition is (t : test) : prop := t = true.
Definition also (A B : prop) : prop := A /\ B.
Definition imp (A B : prop) : prop := A -> B.
Definition all (A : nat -> prop) : prop := forall n : nat, A n.
Definition pf (A : prop) : Prop := A.
Definition holds (t : test) : Prop := pf (is t).

Local Lemma holds_le a b : holds (le a b) <-> a <= b.
Proof. apply N.leb_le. Qed.

Local Lemma holds_eq a b : holds (eq a b) <-> a = b.
Proof.
  cbv [holds pf is eq and le]. rewrite Bool.andb_true_iff, !N.leb_le.
  split; [intros []; now apply N.le_antisymm | intros ->; split; apply N.le_refl].
Qed.

Local Lemma holds_or t u : (t = false -> holds u) -> holds (or t u).
Proof. destruct t, u; try reflexivity. now intros ->. Qed.

Local Lemma recursion_S (A : Type) (start : A) step n :
  N.recursion start step (S n) = step n (N.recursion start step n).
Proof. unfold S. rewrite N.add_1_r. apply (N.peano_rect_succ (fun _ => A)). Qed.

Lemma alsoI A B : pf A -> pf B -> pf (also A B).
Proof. now split. Qed.

Lemma alsoL A B : pf (also A B) -> pf A.
Proof. now intros []. Qed.

Lemma alsoR A B : pf (also A B) -> pf B.
Proof. now intros []. Qed.

Lemma impI A B : (pf A -> pf B) -> pf (imp A B).
Proof. trivial. Qed.

Lemma impE A B : pf (imp A B) -> pf A -> pf B.
Proof. trivial. Qed.

Lemma allI A : (forall n : nat, pf (A n)) -> pf (all A).
Proof. trivial. Qed.

Lemma allE A : pf (all A) -> forall n : nat, pf (A n).
Proof. trivial. Qed.

Lemma subst (A : nat -> prop) a b : holds (eq a b) -> pf (A a) -> pf (A b).
Proof. now intros ->%holds_eq. Qed.

Lemma ind (A : nat -> prop) : pf (A 0) -> (forall n, pf (A n) -> pf (A (S n))) -> forall n, pf (A n).
Proof. apply count_up. Qed.

Lemma cases t A : (holds t -> pf A) -> (holds (not t) -> pf A) -> pf A.
Proof. intros yes no. destruct t; [now apply yes | now apply no]. Qed.

Lemma absurd A : holds (le 1 0) -> pf A.
Proof. discriminate. Qed.

Lemma notE t : holds t -> holds (not t) -> holds (le 1 0).
Proof. now destruct t. Qed.

Lemma andI t u : holds t -> holds u -> holds (and t u).
Proof. now destruct t. Qed.

Lemma andL t u : holds (and t u) -> holds t.
Proof. now destruct t. Qed.

Lemma andR t u : holds (and t u) -> holds u.
Proof. now destruct t. Qed.

Lemma lePoly a b : lockF test (le a b) Leq (holds (le a b)).
Proof. exact (fun guard => guard). Qed.

Lemma leUse a b k c d :
  holds (le c d) -> holds (le (plus a (times k d)) (plus b (times k c))) -> holds (le a b).
Proof.
  intros used%holds_le%(N.mul_le_mono_l _ _ k) rest%holds_le. apply holds_le.
  unfold plus, times in rest. lia.
Qed.

Lemma leNot a b : holds (not (le a b)) -> holds (lt b a).
Proof. intros above%Bool.negb_true_iff%N.leb_gt. apply holds_le. unfold S. lia. Qed.

Lemma ifYes t a b : holds (or (not t) (eq (if_ t a b) a)).
Proof. apply holds_or. intros ->%Bool.negb_false_iff. now apply holds_eq. Qed.

Lemma ifNo t a b : holds (or t (eq (if_ t a b) b)).
Proof. apply holds_or. intros ->. now apply holds_eq. Qed.

Lemma minusExact a b : holds (or (lt a b) (eq (plus (minus a b) b) a)).
Proof. apply holds_or. intros big%N.leb_gt. apply holds_eq, N.sub_add. unfold S in big. lia. Qed.

Lemma minusStops a b : holds (or (le b a) (eq (minus a b) 0)).
Proof. apply holds_or. intros small%N.leb_gt. now apply holds_eq, N.sub_0_le, N.lt_le_incl. Qed.

Lemma divMod a b : holds (eq (plus (times b (div a b)) (mod_ a b)) a).
Proof. apply holds_eq. symmetry. apply N.div_mod'. Qed.

Lemma divZero a b : holds (or (lt 0 b) (eq (div a b) 0)).
Proof. apply holds_or. intros ->%N.leb_gt%N.lt_1_r. now destruct a. Qed.

Lemma modBelow a b : holds (or (le b 0) (lt (mod_ a b) b)).
Proof.
  apply holds_or. intros some%N.leb_gt%N.neq_0_lt_0. apply holds_le.
  unfold S. rewrite N.add_1_r. now apply N.le_succ_l, N.mod_lt.
Qed.

Lemma pow0 a : holds (eq (pow a 0) 1).
Proof. reflexivity. Qed.

Lemma powS a n : holds (eq (pow a (S n)) (times (pow a n) a)).
Proof. apply holds_eq. unfold pow, S. now rewrite N.pow_add_r, N.pow_1_r. Qed.

Lemma fact0 : holds (eq (fact 0) 1).
Proof. reflexivity. Qed.

Lemma factS n : holds (eq (fact (S n)) (times (fact n) (S n))).
Proof. apply holds_eq, recursion_S. Qed.

Lemma fib0 : holds (eq (fib 0) 0).
Proof. reflexivity. Qed.

Lemma fib1 : holds (eq (fib 1) 1).
Proof. reflexivity. Qed.

Lemma fibS n : holds (eq (fib (S (S n))) (plus (fib n) (fib (S n)))).
Proof. apply holds_eq. unfold fib, Formulas.fib. now rewrite !recursion_S. Qed.

Lemma gcd0 a : holds (eq (gcd a 0) a).
Proof. apply holds_eq, N.gcd_0_r. Qed.

Lemma gcdSwap a b : holds (eq (gcd a b) (gcd b a)).
Proof. apply holds_eq, N.gcd_comm. Qed.

Lemma gcdAdd a b q : holds (eq (gcd a (plus b (times q a))) (gcd a b)).
Proof. apply holds_eq, N.gcd_add_mult_diag_r. Qed.

Lemma sqrtLow a : holds (le (times (sqrt a) (sqrt a)) a).
Proof. apply holds_le, N.sqrt_spec'. Qed.

Lemma sqrtHigh a : holds (lt a (times (S (sqrt a)) (S (sqrt a)))).
Proof. apply holds_le. unfold S. rewrite !N.add_1_r. apply N.le_succ_l, N.sqrt_spec'. Qed.

Lemma sum0 f : holds (eq (sum 0 f) 0).
Proof. reflexivity. Qed.

Lemma sumS f n : holds (eq (sum (S n) f) (plus (sum n f) (f n))).
Proof. apply holds_eq, recursion_S. Qed.

Lemma product0 f : holds (eq (product 0 f) 1).
Proof. reflexivity. Qed.

Lemma productS f n : holds (eq (product (S n) f) (times (product n f) (f n))).
Proof. apply holds_eq, recursion_S. Qed.

Local Lemma least_is_least f n :
  let m := least n f in m <= n /\ (m < n -> f m = true) /\ forall i, i < m -> f i = false.
Proof.
  induction n as [| n (bound & found & first)] using count_up.
  - repeat split; [discriminate | discriminate | now intros []].
  - unfold least, Formulas.least. rewrite recursion_S. fold (Formulas.least n f) (least n f).
    unfold S. destruct (N.ltb_spec (least n f) n) as [| none].
    { split; [exact (N.le_trans _ _ _ bound (N.le_add_r n 1)) | auto]. }
    rewrite (N.le_antisymm _ _ bound none) in first.
    destruct (f n) eqn:here; [auto using N.le_add_r |].
    repeat split; [reflexivity | now intros ?%N.lt_irrefl |].
    intro i. rewrite N.add_1_r, N.lt_succ_r, N.lt_eq_cases. intros [| ->]; auto.
Qed.

Lemma leastBound f n : holds (le (least n f) n).
Proof. apply holds_le, least_is_least. Qed.

Lemma leastHolds f n : holds (or (le n (least n f)) (f (least n f))).
Proof. apply holds_or. intros below%N.leb_gt. now apply least_is_least. Qed.

Lemma leastFirst f n i : holds (or (le (least n f) i) (not (f i))).
Proof. apply holds_or. intros below%N.leb_gt%least_is_least. now rewrite below. Qed.

Lemma sEq P n m s t i j a b : get t i a -> get t j b -> holds (eq a b) ->
  lockF T (triple t i j) Eq (step P n s m t) -> step P n s m t.
Proof. intros <- <- same%holds_eq locked. exact (locked same). Qed.

Lemma sNeq P n m s t i j a b : get t i a -> get t j b -> holds (ne a b) ->
  lockF T (triple t i j) Neq (step P n s m t) -> step P n s m t.
Proof.
  intros <- <- differ locked. apply locked. intros same%holds_eq. discriminate (notE _ same differ).
Qed.

Lemma sVt P n i j k s a b : fetch P n (Jp i j k) -> get s i a -> get s j b ->
  lockF T (triple (cs a (cs b zeros)) 0 1) Eq (step P n s k s).
Proof. intros fetched <- <- same. exact (sJt _ _ _ _ _ s fetched same). Qed.

Lemma sVf P n i j k s a b : fetch P n (Jp i j k) -> get s i a -> get s j b ->
  lockF T (triple (cs a (cs b zeros)) 0 1) Neq (step P n s (S n) s).
Proof. intros fetched <- <- differ. exact (sJf _ _ _ _ _ s fetched differ). Qed.

Inductive outcome : Set :=
  | gives (v : nat) | never | any | cond (t : test) (O Q : outcome)
  | lasts (k : nat) | arrives (m : nat) (t : store) | halting | mu (f : nat -> test).

Fixpoint computes (P : pgm) (n : nat) (s : store) (r : nat) (claimed : outcome) : prop :=
  let after steps := run (decode P) steps (state_of n s) in
  let ends v := exists steps : N, halted (decode P) (after steps) /\ snd (after steps) r = v in
  match claimed with
  | gives v => ends v
  | never => diverges P n s
  | any => True
  | cond t yes no => if t then computes P n s r yes else computes P n s r no
  | lasts k => forall steps : N, halted (decode P) (after steps) -> k <= steps
  | arrives m t => step P n s m t
  | halting => exists v : nat, ends v
  | mu f => (forall k, f k = true -> ends (least k f)) /\
            ((forall k, f k = false) -> diverges P n s)
  end.

Lemma cLasts0 P n s r : pf (computes P n s r (lasts 0)).
Proof. intros steps _. apply N.le_0_l. Qed.

Lemma cLastsS P n m s t r k :
  step P n s m t -> pf (computes P m t r (lasts k)) -> pf (computes P n s r (lasts (S k))).
Proof.
  intros (going & a & some & path) later steps stopped.
  destruct (zero_or_successor steps) as [-> | [b ->]]; [now destruct going |].
  apply N.add_le_mono_r, later, (halted_alike _ (run (decode P) (a + b) (state_of n s))).
  - eapply run_chain, alike_refl. trivial.
  - revert stopped. apply halted_later. unfold S. lia.
Qed.

Lemma cStep P n m s t r O : step P n s m t -> pf (computes P m t r O) -> pf (computes P n s r O).
Proof.
  intro first.
  assert (ends : forall v, computes P m t r (gives v) -> computes P n s r (gives v)).
  { destruct first as (_ & a & _ & path). intros v (b & stopped & <-). exists (a + b).
    pose proof (run_chain _ _ b _ _ _ path (alike_refl _)) as same.
    split; [exact (halted_alike _ _ _ (alike_sym _ _ same) stopped) | apply same]. }
  induction O as [v | | | [] | k | q u | | f]; trivial.
  - apply ends.
  - now apply dStep.
  - intros later steps stopped. apply (N.le_trans _ (S k)); [apply N.le_add_r |].
    exact (cLastsS _ _ _ _ _ _ _ first later steps stopped).
  - now apply sTr.
  - intros [v later]. exists v. now apply ends.
  - intros [found none]. split; [intros k passes; now apply ends, found |].
    intro fails. exact (dStep _ _ _ _ _ first (none fails)).
Qed.

Lemma cGives P n s r v w :
  fetch P n Ht -> get s r v -> holds (eq v w) -> pf (computes P n s r (gives w)).
Proof. intros fetched <- <-%holds_eq. now exists 0. Qed.

Lemma cNever P n s r : diverges P n s -> pf (computes P n s r never).
Proof. trivial. Qed.

Lemma cAny P n s r : pf (computes P n s r any).
Proof. exact I. Qed.

Lemma cCond P n s r t O Q :
  (holds t -> pf (computes P n s r O)) -> (holds (not t) -> pf (computes P n s r Q)) ->
  pf (computes P n s r (cond t O Q)).
Proof. intros yes no. destruct t; [now apply yes | now apply no]. Qed.

Lemma dLasts P n s r : (forall k : nat, pf (computes P n s r (lasts k))) -> diverges P n s.
Proof. intros long steps stopped%(long (S steps)). unfold S in stopped. lia. Qed.

Lemma cArrives P n m s t r : step P n s m t -> pf (computes P n s r (arrives m t)).
Proof. trivial. Qed.

Lemma sArrives P n m s t r : pf (computes P n s r (arrives m t)) -> step P n s m t.
Proof. trivial. Qed.

(* recursion.llfp *)
Definition through (n : nat) : nat := plus n 1.
Definition some (n : nat) (f : nat -> test) : test := lt (least n f) n.
Definition every (n : nat) (f : nat -> test) : test := eq (least n (fun i => not (f i))) n.
Definition divides (d a : nat) : test := eq (mod_ a d) 0.
Definition prime (a : nat) : test :=
  and (le 2 a) (eq (least a (fun i => and (le 2 i) (divides i a))) a).
Definition lcm (a b : nat) : nat := div (times a b) (gcd a b).
Definition distance (a b : nat) : nat := plus (minus a b) (minus b a).
Definition sg (a : nat) : nat := min a 1.
Definition log (b a : nat) : nat := least a (fun i => or (lt b 2) (lt a (pow b (plus i 1)))).

Definition rec (n : nat) (f : nat -> nat -> nat) (a : nat) : nat := Formulas.recursion n f a.

Lemma rec0 f a : holds (eq (rec 0 f a) a).
Proof. now apply holds_eq. Qed.

Lemma recS f a n : holds (eq (rec (S n) f a) (f n (rec n f a))).
Proof. apply holds_eq, recursion_S. Qed.

Definition binomial (a b : nat) : nat := Formulas.binomial a b.

Local Lemma falling_S a n :
  product (S n) (fun i => a - i) = product n (fun i => a - i) * (a - n).
Proof. apply recursion_S. Qed.

Local Lemma fact_S n : fact (S n) = fact n * (n + 1).
Proof. apply recursion_S. Qed.

Local Lemma falling_shifted a n :
  product (S n) (fun i => S a - i) = product n (fun i => a - i) * (a + 1).
Proof.
  induction n as [| n earlier] using count_up; rewrite falling_S; [now rewrite N.sub_0_r |].
  rewrite earlier, falling_S. replace (S a - S n) with (a - n) by (unfold S; lia). ring.
Qed.

(* Pascal's rule shows that the quotient is exact. *)
Local Lemma falling_whole a : forall n, (fact n | product n (fun i => a - i)).
Proof.
  induction a as [| a earlier] using count_up; intro n;
    (destruct (zero_or_successor n) as [-> | [m ->]]; [apply N.divide_refl |]).
  - rewrite falling_S, N.mul_0_r. apply N.divide_0_r.
  - rewrite falling_shifted. destruct (N.le_gt_cases m a) as [within | beyond].
    + replace (a + 1) with ((a - m) + (m + 1)) by lia.
      rewrite N.mul_add_distr_l, <- falling_S. apply N.divide_add_r; [apply earlier |].
      rewrite fact_S. apply N.mul_divide_mono_r, earlier.
    + enough (product m (fun i => a - i) = 0) as -> by apply N.divide_0_r.
      clear earlier. induction m as [| m less] using count_up; [now destruct a |].
      rewrite falling_S. replace (a - m) with 0 by (unfold S in beyond; lia). apply N.mul_0_r.
Qed.

Local Lemma fact_positive n : fact n <> 0.
Proof. induction n using count_up; [discriminate | rewrite fact_S; nia]. Qed.

Local Lemma binomial_whole a n : binomial a n * fact n = product n (fun i => a - i).
Proof.
  change (binomial a n) with (product n (fun i => a - i) / fact n).
  destruct (falling_whole a n) as [q ->]. now rewrite N.div_mul by apply fact_positive.
Qed.

Lemma binomial0 a : holds (eq (binomial a 0) 1).
Proof. reflexivity. Qed.

Lemma binomialS a n :
  holds (eq (times (binomial a (S n)) (S n)) (times (binomial a n) (minus a n))).
Proof.
  apply holds_eq, (N.mul_cancel_r _ _ _ (fact_positive n)).
  transitivity (binomial a (S n) * fact (S n)); [rewrite fact_S; unfold times, S; ring |].
  rewrite binomial_whole, falling_S, <- binomial_whole. unfold times, minus. ring.
Qed.

Local Lemma holds_divides d a : holds (divides d a) <-> (d | a).
Proof.
  unfold divides. rewrite holds_eq. destruct d; [| now apply N.mod_divide].
  replace (mod_ a 0) with a by now destruct a.
  split; [intros ->; apply N.divide_refl | apply N.divide_0_l].
Qed.

Local Lemma divides_both a b c d e f :
  ((a | b) -> (c | d) -> (e | f)) -> holds (or (not (and (divides a b) (divides c d))) (divides e f)).
Proof.
  intro law. apply holds_or. intros [one other]%Bool.negb_false_iff%andb_prop.
  apply holds_divides, law; now apply holds_divides.
Qed.

Lemma gcdDivides a b : holds (divides (gcd a b) a).
Proof. apply holds_divides, N.gcd_divide_l. Qed.

Lemma gcdGreatest a b d : holds (or (not (and (divides d a) (divides d b))) (divides d (gcd a b))).
Proof. apply divides_both, N.gcd_greatest. Qed.

Lemma lcmLeast a b m : holds (or (not (and (divides a m) (divides b m))) (divides (lcm a b) m)).
Proof.
  apply divides_both. replace (lcm a b) with (N.lcm a b); [apply N.lcm_least |].
  destruct (N.eq_dec (N.gcd a b) 0) as [[-> ->]%N.gcd_eq_0 | positive]; trivial.
  now apply N.lcm_equiv1.
Qed.

Lemma cHalting P n s r v : pf (computes P n s r (gives v)) -> pf (computes P n s r halting).
Proof. now exists v. Qed.

Lemma cMu f P n s r :
  (forall k : nat, holds (f k) -> pf (computes P n s r (gives (least k f)))) ->
  ((forall k : nat, holds (not (f k))) -> pf (computes P n s r never)) ->
  pf (computes P n s r (mu f)).
Proof.
  intros found none. split; [exact found |]. intro fails. apply none. intro k. now rewrite fails.
Qed.
