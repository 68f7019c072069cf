// A derivation as it grows. Each declaration goes to the kernel as terms, with no text in between,
// and, if the certificate is kept, to the printer as well. Large proofs are checked and printed by
// TBB tasks while the run goes on; their text still comes out in order.
#pragma once

#include <deque>
#include <memory>
#include <string>

#include "certify/run.hpp"
#include "certify/trusted/claim_reader.hpp"
#include "llfp/kernel/signature.hpp"
#include "urm/flow.hpp"

namespace certify {

// A term, with the arena that holds it.
struct Owned {
  llfp::Terms terms;
  llfp::Term term = nullptr;
};

class Derivation {
 public:
  // Its stores have the flow's registers. `sink` gets the text, unless it is empty.
  Derivation(const urm::Flow& flow, Sink sink, const input::Limits& limits);
  ~Derivation();

  [[nodiscard]] const llfp::Signature& signature() const { return signature_; }
  [[nodiscard]] llfp::Terms arena() const { return llfp::Terms(signature_.limits()); }

  // The text always imports arithmetic and recursion. Most runs use neither, and start sooner
  // without loading them.
  void need_arithmetic();

  // `stem` and a number that it has not had before.
  std::string fresh_name(const std::string& stem);

  // `type` and `body` are both in `terms`.
  const llfp::Declaration& define(const std::string& name, llfp::Terms terms, llfp::Term type,
                                  llfp::Term body);

  const llfp::Declaration& lemma(const std::string& name, Owned type, Owned proof);

  // Definitions and lemmas as text. Returns the last.
  const llfp::Declaration& declare(std::string_view text);

  // Nothing from here on will mention `lemma`. It is freed once all before this is checked.
  void retire(const llfp::Declaration& lemma);

  // Waits for every check, and reads the claim of the last declaration, `result`.
  Claim conclude();

  // Waits for every check.
  void wait() { settle(0); }

  // Waits for the checks that have started, and drops their verdicts.
  void abandon();

 private:
  struct Job;

  void write(std::string& text, const llfp::Declaration& declaration, llfp::Term body) const;
  void settle(std::size_t most_running);

  Registers registers_;
  Sink sink_;

  llfp::Signature signature_;
  std::deque<std::unique_ptr<Job>> jobs_;
  std::size_t running_ = 0;
  std::map<std::string, std::uint64_t> counts_;
};

}  // namespace certify
