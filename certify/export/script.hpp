// The Coq commands of a derivation as they grow, and the names that they have been given. Every
// name is made here, of a letter and a number, or is one of the built-in signatures.
#pragma once

#include <string>
#include <unordered_map>
#include <unordered_set>

#include "certify/export/fragment.hpp"

namespace certify::coq {

class Script {
 public:
  // The certificate's own declarations start at position `first` of `signature`.
  Script(const llfp::Signature& signature, std::uint64_t first)
      : limits_(signature.limits()), words_(signature), meanings_(signature), first_(first) {}

  [[nodiscard]] const input::Limits& limits() const { return limits_; }
  [[nodiscard]] const Vocabulary& words() const { return words_; }
  [[nodiscard]] Meanings& meanings() { return meanings_; }
  [[nodiscard]] const std::string& text() const { return text_; }

  [[nodiscard]] std::string name(const llfp::Declaration& declaration) const;

  // Whether it is a name of arithmetic.llfp or recursion.llfp.
  [[nodiscard]] bool is_arithmetic(const llfp::Declaration& declaration) const {
    return words_.le != nullptr && declaration.serial >= words_.le->serial &&
           declaration.serial < first_;
  }

  [[nodiscard]] bool has_arithmetic(llfp::Term term, llfp::Meter& meter) const;

  void add(std::string_view command);
  void add_lemma(std::string_view name, std::string_view statement, std::string_view tactics);

  // The name of a small number, as in n42.
  std::string number(const std::string& digits);

  // A name for long closed data, which Coq then reads once, and compares with itself at no cost.
  const std::string& shared(const std::string& data);

  // The name of a lemma that proves a side condition. It is added if it is new.
  const std::string& side_condition(const std::string& statement, std::string_view tactics);

  // True the first time for each `name`, when its definition has to be added.
  bool lacks(const std::string& name) { return supplied_.insert(name).second; }

 private:
  const input::Limits& limits_;
  Vocabulary words_;
  Meanings meanings_;
  std::uint64_t first_;
  std::string text_;
  std::unordered_map<std::string, std::string> shared_;
  std::unordered_map<std::string, std::string> side_conditions_;
  std::unordered_set<std::string> supplied_;
};

}  // namespace certify::coq
