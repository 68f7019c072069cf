(* From a claim about a program with a clock to one about the steps of the program without it. The
   clock is register c, and the registers from c on move up by one to make room for it. *)
From Coq Require Import NArith List Lia.
Require Import Machine Meaning Claims.
Import ListNotations.
Local Open Scope N_scope.
Unset Lia Cache.

Section Counting.
  Variable c : N.

  Definition room (n : N) : N := if n <? c then n else n + 1.

  Definition tick (I : instruction) : instruction := match I with HALT => HALT | _ => S c end.

  Definition moved (I : instruction) : instruction :=
    match I with
    | Z n => Z (room n)
    | S n => S (room n)
    | T m n => T (room m) (room n)
    | J m n q => J (room m) (room n) (2 * q - 1)
    | HALT => HALT
    end.

  Fixpoint clocked (P : program) : program :=
    match P with [] => [] | first :: rest => tick first :: moved first :: clocked rest end.

  Fixpoint spread (s : listing) : listing :=
    match s with [] => [] | (n, v) :: rest => (room n, v) :: spread rest end.

  Fixpoint without (s : listing) : listing :=
    match s with
    | [] => []
    | (n, v) :: rest => if n =? c then without rest else (if n <? c then n else n - 1, v) :: without rest
    end.

  Lemma room_eqb m n : (room m =? room n) = (m =? n).
  Proof.
    apply Bool.eq_true_iff_eq. rewrite !N.eqb_eq. unfold room.
    destruct (N.ltb_spec m c), (N.ltb_spec n c); lia.
  Qed.

  Lemma room_free n : (room n =? c) = false /\ (c =? room n) = false.
  Proof. rewrite !N.eqb_neq. unfold room. destruct (N.ltb_spec n c); lia. Qed.

  Lemma load_spread s : load (spread s) c = 0 /\ forall n, load (spread s) (room n) = load s n.
  Proof.
    induction s as [| [m v] s [free same]]; [now split |]. cbn. unfold assign.
    split; [now rewrite (proj2 (room_free m)) | intro n; now rewrite room_eqb, same].
  Qed.

  Lemma load_without t n : load (without t) n = load t (room n).
  Proof.
    induction t as [| [m v] t same]; trivial. cbn. unfold assign at 1.
    destruct (N.eqb_spec m c) as [-> | other]; [now rewrite (proj1 (room_free n)) |].
    cbn. unfold assign. rewrite same, <- room_eqb. unfold room at 2.
    destruct (N.ltb_spec m c) as [below | above]; [now rewrite (proj2 (N.ltb_lt m c)) |].
    rewrite (proj2 (N.ltb_ge _ _)), N.sub_add by lia. trivial.
  Qed.

  Lemma nothing_at_0 P : instruction_at P 0 = HALT.
  Proof. now induction P. Qed.

  Lemma pair_at P : forall q,
    instruction_at (clocked P) (2 * q - 1) = tick (instruction_at P q) /\
    instruction_at (clocked P) (2 * q) = moved (instruction_at P q).
  Proof.
    induction P as [| I P later]; intro q; [now split |].
    destruct (N.eq_dec q 0) as [-> |]; [now rewrite !nothing_at_0 |].
    destruct (N.eq_dec q 1) as [-> |]; [now split |].
    cbn [clocked instruction_at]. rewrite !(proj2 (N.eqb_neq _ 1)) by lia.
    replace (2 * q - 1 - 1) with (2 * (q - 1)) by lia. apply later.
  Qed.

  Variable P : program.

  (* y is x with k on the clock, before the tick of its instruction. *)
  Definition tracks (k : N) (x y : state) : Prop :=
    fst y = 2 * fst x - 1 /\ snd y c = k /\ forall n, snd y (room n) = snd x n.

  Lemma halted_tracks k x y : tracks k x y -> (halted (clocked P) y <-> halted P x).
  Proof.
    intros [here _]. unfold halted. rewrite here, (proj1 (pair_at P _)). now destruct instruction_at.
  Qed.

  Lemma tick_and_step k x y : tracks k x y -> ~ halted P x ->
    let between := next (clocked P) y in
    fst between = 2 * fst x /\ ~ halted (clocked P) between /\
    tracks (k + 1) (next P x) (next (clocked P) between).
  Proof.
    destruct x as [q r], y as [q' r']. unfold tracks, halted. cbn [fst snd].
    intros (-> & <- & same) going.
    assert (q <> 0) by (intros ->; now rewrite nothing_at_0 in going).
    assert (next (clocked P) (2 * q - 1, r') = (2 * q, assign r' c (r' c + 1))) as ->.
    { unfold next. rewrite (proj1 (pair_at P q)), N.sub_add by lia. now destruct instruction_at. }
    unfold next. cbn [fst]. rewrite (proj2 (pair_at P q)).
    assert (free := fun n => proj1 (room_free n)). assert (free' := fun n => proj2 (room_free n)).
    destruct (instruction_at P q) as [n | n | m n | m n target |]; [.. | easy];
      cbn [moved fst snd]; unfold assign; rewrite ?free, ?free', ?same, N.eqb_refl;
      repeat split; try discriminate; try (intro i; now rewrite ?room_eqb, free, same); try lia.
    destruct (r m =? r n); lia.
  Qed.

  Variable s : listing.
  Let plain : N -> state := after P s.
  Let timed : N -> state := after (clocked P) (spread s).

  Lemma tracks_at_first : tracks 0 (plain 0) (timed 0).
  Proof. split; [trivial | apply load_spread]. Qed.

  (* Every state of the run with a clock tracks one of the plain run, or is the tick after such. *)
  Lemma in_step j : exists k y, goes_on P s k /\ tracks k (plain k) y /\
    (timed j = y \/ ~ halted P (plain k) /\ timed j = next (clocked P) y).
  Proof.
    induction j as [| j (k & y & so_far & track & place)] using count_up.
    - exists 0, (timed 0). split; [now intros [] | auto using tracks_at_first].
    - unfold timed, after in *. rewrite run_S. destruct place as [-> | [going ->]].
      + exists k, y. do 2 (split; trivial).
        destruct (instruction_at P (fst (plain k))) eqn:I; [right; split; [congruence | trivial] .. |].
        left. apply (run_halted _ 1), (halted_tracks _ _ _ track), I.
      + eexists (Syntax.S k), _. split; [| split; [| now left]].
        * intros i less. destruct (N.eq_dec i k) as [-> |]; trivial.
          apply so_far. unfold Syntax.S in less. lia.
        * unfold plain, after. rewrite run_S. now apply tick_and_step.
  Qed.

  Lemma halts_counted j : halted (clocked P) (timed j) ->
    let k := snd (timed j) c in
    goes_on P s k /\ halted P (plain k) /\ forall n, snd (plain k) n = snd (timed j) (room n).
  Proof.
    destruct (in_step j) as (k & y & so_far & track & [-> | [going ->]]); intro stopped.
    - apply (halted_tracks _ _ _ track) in stopped. destruct track as (_ & -> & same). now auto.
    - now apply (tick_and_step _ _ _ track going) in stopped.
  Qed.

  Theorem clock_halts P' s' t' steps t : halts P' s' t' ->
    (P', s', load t' c, without t') = (clocked P, spread s, steps, t) -> halts_in steps P s t.
  Proof.
    intros (j & stopped & final) [= -> -> <- <-]. rewrite <- final.
    destruct (halts_counted j stopped) as (so_far & ends & same). repeat split; trivial.
    intro n. rewrite load_without, <- final. apply same.
  Qed.

  Theorem clock_reaches P' s' q' t' steps q t : reaches P' s' q' t' ->
    (P', s', q' + 1, load t' c, without t') = (clocked P, spread s, 2 * q, steps, t) ->
    reaches_in steps P s q t.
  Proof.
    intros (j & here & final) equal.
    assert (odd : q' + 1 = 2 * q) by congruence. injection equal as -> -> _ <- <-.
    unfold shows in final. fold timed in here, final.
    destruct (in_step j) as (k & y & so_far & track & [place | [going place]]); rewrite place in *.
    - destruct track as (there & count & same). rewrite <- final, count. repeat split; trivial.
      + fold plain. lia.
      + intro n. now rewrite load_without, <- final, same.
    - destruct (tick_and_step _ _ _ track going) as [even _]. lia.
  Qed.

  Theorem clock_diverges P' s' : diverges P' s' -> (P', s') = (clocked P, spread s) -> diverges P s.
  Proof.
    intros never [= -> ->].
    assert (going : forall k j, tracks k (plain k) (timed j) -> ~ halted P (plain k))
      by (intros k j track stopped; now apply (never j), (halted_tracks _ _ _ track)).
    assert (always : forall k, exists j, tracks k (plain k) (timed j)).
    { induction k as [| k [j track]] using count_up; [exists 0; apply tracks_at_first |].
      exists (Syntax.S (Syntax.S j)). unfold plain, timed, after. rewrite !run_S.
      apply tick_and_step; [exact track | exact (going k j track)]. }
    intro k. destruct (always k) as [j track]. exact (going k j track).
  Qed.
End Counting.

(* As Claims.conclude, for a derivation whose register c is a clock. *)
Ltac conclude c numbers derivation :=
  lazymatch goal with
  | |- halts_in _ _ _ _ =>
      refine (clock_halts c _ _ _ _ _ _ _ (proj1 (eval_halts numbers _ _ _) derivation) _)
  | |- diverges _ _ =>
      refine (clock_diverges c _ _ _ _ (proj1 (diverges_diverges numbers _ _) derivation) _)
  | |- reaches_in _ _ _ _ _ =>
      refine (clock_reaches c _ _ _ _ _ _ _ _ _ (step_reaches numbers _ _ _ _ derivation) _)
  end; repeat apply (f_equal2 pair); vm_compute; reflexivity.
