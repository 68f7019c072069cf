// The program as a term, and proofs of `fetch`.
//
// The program is defined in chunks, each in front of the next. A lemma for each chunk carries a
// fetch from it back to P, and is built from the lemma before, so that all fetch proofs together
// are linear in the length of the program.
#pragma once

#include <vector>

#include "certify/emit/rules.hpp"

namespace certify {

class Fetches {
 public:
  // Defines the program, and sets `rules.program`.
  Fetches(const urm::Flow& flow, Derivation& derivation, Rules& rules);

  // `fetch P instruction I`. Past the end, I is Ht.
  Term prove(Terms& terms, std::uint64_t instruction);

 private:
  Term instruction_term(Terms& terms, std::uint64_t instruction) const;
  Term skip(Terms& terms, std::size_t chunk, std::size_t count, Content position, Term fetched,
            Term proof) const;
  Term carry_back(Terms& terms, std::size_t chunk, Term position, Term fetched, Term proof);
  void add_carrier();

  std::span<const urm::Step> code_;
  std::size_t chunk_;  // The instructions in one. Short chunks are quicker, and take more memory.
  Derivation& derivation_;
  Rules& rules_;
  std::array<Term, 5> operations_;
  Term fetch_, past_end_, here_, further_, ins_;
  Term tick_ = nullptr;         // `Sc 0`, which is half of a program with a clock.
  std::vector<Term> suffixes_;  // The program from each instruction on, and then void.
  std::vector<Term> carriers_;  // For chunks 1, 2, ..., as far as they have been needed.
};

}  // namespace certify
