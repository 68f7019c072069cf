(* The constants of urm.llfp that make data. With Signature.v, this file names exactly the
   constants of the signature. Two cannot keep their spelling: 0 is O, and at is at_. *)
From Coq Require Import NArith.
Local Open Scope N_scope.

Notation nat := N (only parsing).
Definition O : nat := 0.
Definition S (n : nat) : nat := n + 1.

Inductive store : Set := zeros | cs (v : nat) (s : store).
Inductive ins : Set := Ht | Zr (i : nat) | Sc (i : nat) | Tr (i j : nat) | Jp (i j k : nat).
Inductive pgm : Set := void | cp (I : ins) (Q : pgm).

Inductive T : Set := triple (s : store) (i j : nat).
Inductive Stores : Set := both (s t : store).

Definition plus (a b : nat) : nat := a + b.
Definition minus (a b : nat) : nat := a - b.
Definition times (a b : nat) : nat := a * b.
Definition upto (K : nat) : Set := {k : nat | k <= K}.
Definition at_ (K : nat) (k : upto K) : nat := proj1_sig k.
