(* Lock types by a definition: a lock is a function that waits for a proof of its side condition.
   The encoding, and the statements of lock, top_unlock and guarded_unlock, are those of Alessi,
   Ciaffaglione, Di Gianantonio, Honsell and Lenisa (LFMTP 2019). *)

Definition lockF (s : Set) (N : s) (P : s -> Prop) (r : Prop) : Prop := forall x : P N, r.

Section Rules.
  Variables (s : Set) (N : s) (P : s -> Prop).

  Lemma lock (r : Prop) (M : r) : lockF s N P r.
  Proof. exact (fun _ => M). Qed.

  Lemma top_unlock (r : Prop) (M : lockF s N P r) (x : P N) : r.
  Proof. exact (M x). Qed.

  (* x is the guard. It opens the operand, and the lock around the result. *)
  Lemma guarded_unlock (t : Prop) (r : t -> Prop) (M : forall y : t, lockF s N P (r y))
      (operand : lockF s N P t) (x : P N) : r (operand x).
  Proof. exact (M (operand x) x). Qed.
End Rules.

(* Conjunction is nesting, with P1 outermost. *)
Definition lockF_and (s1 : Set) (N1 : s1) (P1 : s1 -> Prop) (s2 : Set) (N2 : s2) (P2 : s2 -> Prop)
    (r : Prop) : Prop := P1 N1 -> P2 N2 -> r.

Lemma lock_and s1 N1 P1 s2 N2 P2 r :
  lockF_and s1 N1 P1 s2 N2 P2 r <-> lockF s1 N1 P1 (lockF s2 N2 P2 r).
Proof. exact (iff_refl _). Qed.

(* Exclusive choice is a record of two locks. *)
Definition lockF_xor (s : Set) (N : s) (P1 P2 : s -> Prop) (r1 r2 : Prop) : Prop :=
  lockF s N P1 r1 /\ lockF s N P2 r2.

Section Choice.
  Variables (s : Set) (N : s) (P1 P2 : s -> Prop) (r1 r2 : Prop).

  Lemma lock_xor (M1 : lockF s N P1 r1) (M2 : lockF s N P2 r2) : lockF_xor s N P1 P2 r1 r2.
  Proof. exact (conj M1 M2). Qed.

  Lemma unlock_left (M : lockF_xor s N P1 P2 r1 r2) (x : P1 N) : r1.
  Proof. exact (proj1 M x). Qed.

  Lemma unlock_right (M : lockF_xor s N P1 P2 r1 r2) (y : P2 N) : r2.
  Proof. exact (proj2 M y). Qed.

  (* The published form takes the exclusive or of the two locks. *)
  Definition xor (A B : Prop) : Prop := (A /\ ~ B) \/ (~ A /\ B).
  Definition published_lockF_xor : Prop :=
    xor (P1 N) (P2 N) -> xor (lockF s N P1 r1) (lockF s N P2 r2).

  (* Where the left side should open, the right lock holds for want of P2. So r1 must fail. *)
  Theorem published_xor_negates : P1 N -> ~ P2 N -> (published_lockF_xor <-> ~ r1).
  Proof. unfold published_lockF_xor, xor, lockF. tauto. Qed.

  (* The published lemma about it assumes these three, so it applies to nothing. *)
  Theorem published_lock_xor_is_vacuous : P1 N -> P2 N -> xor (P1 N) (P2 N) -> False.
  Proof. unfold xor. tauto. Qed.
End Choice.

(* With the rule that opens its left side, the published form would prove False. *)
Theorem published_xor_is_wrong :
  ~ (forall s N P1 P2 r1 r2, published_lockF_xor s N P1 P2 r1 r2 -> P1 N -> r1).
Proof.
  intro open_left. apply (open_left unit tt (fun _ => True) (fun _ => False) False True).
  - apply published_xor_negates; tauto.
  - exact I.
Qed.
