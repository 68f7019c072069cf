(* Cutland's Unlimited Register Machine as a plain function on binary numbers, and the things that
   a certificate can claim of a run. A reader of an exported theorem needs nothing else. *)
From Coq Require Import NArith List.
Import ListNotations.
Local Open Scope N_scope.

Inductive instruction : Set := Z (n : N) | S (n : N) | T (m n : N) | J (m n q : N) | HALT.
Definition program : Set := list instruction.

(* Instructions count from 1. Where there is none, the machine halts. *)
Fixpoint instruction_at (P : program) (q : N) : instruction :=
  match P with
  | [] => HALT
  | first :: rest => if q =? 1 then first else instruction_at rest (q - 1)
  end.

Definition registers : Set := N -> N.
Definition assign (r : registers) (n value : N) : registers :=
  fun i => if i =? n then value else r i.

(* The number of the next instruction, and the registers. *)
Definition state : Set := N * registers.

(* One step. A machine that has halted stays as it is. *)
Definition next (P : program) (c : state) : state :=
  let (here, r) := c in
  match instruction_at P here with
  | Z n => (here + 1, assign r n 0)
  | S n => (here + 1, assign r n (r n + 1))
  | T m n => (here + 1, assign r n (r m))
  | J m n q => (if r m =? r n then q else here + 1, r)
  | HALT => c
  end.

Definition run (P : program) (steps : N) (c : state) : state := N.iter steps (next P) c.
Definition halted (P : program) (c : state) : Prop := instruction_at P (fst c) = HALT.

(* [(1, 6); (2, 7)] says that R1 holds 6, R2 holds 7, and every other register holds 0. *)
Definition listing : Set := list (N * N).
Fixpoint load (s : listing) : registers :=
  match s with
  | [] => fun _ => 0
  | (n, value) :: rest => assign (load rest) n value
  end.

Definition after (P : program) (s : listing) (steps : N) : state := run P steps (1, load s).
Definition shows (c : state) (t : listing) : Prop := forall n : N, snd c n = load t n.

Definition halts (P : program) (s t : listing) : Prop :=
  exists steps : N, halted P (after P s steps) /\ shows (after P s steps) t.

Definition diverges (P : program) (s : listing) : Prop :=
  forall steps : N, ~ halted P (after P s steps).

Definition reaches (P : program) (s : listing) (q : N) (t : listing) : Prop :=
  exists steps : N, fst (after P s steps) = q /\ shows (after P s steps) t.

(* The same claims with their number of steps. The machine has not halted before it takes them all. *)
Definition goes_on (P : program) (s : listing) (steps : N) : Prop :=
  forall fewer : N, fewer < steps -> ~ halted P (after P s fewer).

Definition halts_in (steps : N) (P : program) (s t : listing) : Prop :=
  goes_on P s steps /\ halted P (after P s steps) /\ shows (after P s steps) t.

Definition reaches_in (steps : N) (P : program) (s : listing) (q : N) (t : listing) : Prop :=
  goes_on P s steps /\ fst (after P s steps) = q /\ shows (after P s steps) t.
