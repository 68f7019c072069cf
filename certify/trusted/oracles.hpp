// The oracles of the URM signature. Each says yes only where the answer is yes for every value of
// the unknowns, so on an open subject often neither Eq nor Neq holds.
#pragma once

#include <memory>

#include "certify/trusted/arithmetic.hpp"
#include "llfp/kernel/oracle.hpp"

namespace certify {

// Eq or Neq, of `triple s i j`: whether registers i and j of s agree, or differ.
class RegisterOracle final : public llfp::Oracle {
 public:
  RegisterOracle(std::shared_ptr<const Vocabulary> words, bool equal)
      : words_(std::move(words)), equal_(equal) {}

  [[nodiscard]] bool holds(llfp::Term subject, llfp::Term type, llfp::Meter& meter) const override;
  [[nodiscard]] std::optional<llfp::Comparison> stage(llfp::Term subject,
                                                      llfp::Meter& meter) const override;
  [[nodiscard]] bool excludes(const Oracle& other, llfp::Meter& meter) const override;

 private:
  std::optional<Form> gap(llfp::Term subject, Arithmetic& arithmetic, llfp::Meter& meter) const;
  llfp::Term cell(llfp::Term store, const mpz_class& position, llfp::Meter& meter) const;

  std::shared_ptr<const Vocabulary> words_;
  bool equal_;
};

// Same, of `both s t`: whether the two stores agree on every register.
class SameOracle final : public llfp::Oracle {
 public:
  explicit SameOracle(std::shared_ptr<const Vocabulary> words) : words_(std::move(words)) {}

  [[nodiscard]] bool holds(llfp::Term subject, llfp::Term type, llfp::Meter& meter) const override;

 private:
  std::shared_ptr<const Vocabulary> words_;
};

}  // namespace certify
