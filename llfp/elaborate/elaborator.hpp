// The dialect of `check`. In an explicit file it adds `%implicit.` and `%predicate P by family.`
// From `%implicit.` on it reads each statement itself, and hands the kernel explicit terms.
#pragma once

#include <string>

#include "llfp/elaborate/names.hpp"
#include "llfp/elaborate/reconstruction.hpp"
#include "llfp/reader.hpp"

namespace llfp::elaborate {

class Elaborator final : public Dialect {
 public:
  // `imports` gets the directives that are not Twelf's. Unless `printed` is null, all that goes
  // into the signature is appended to it, in explicit syntax.
  Elaborator(Signature& signature, Dialect& imports, const ExternalOracles& oracles,
             std::string* printed)
      : signature_(signature), imports_(imports), oracles_(oracles), printed_(printed) {}

  // Reads one more file into the signature.
  void read(input::Source& source, bool implicit);

  [[nodiscard]] std::uint64_t declarations() const { return declarations_; }
  [[nodiscard]] std::uint64_t skipped() const { return skipped_; }

 private:
  enum class Kind : std::uint8_t { plain, abbreviation, clause, lemma };

  bool reads(std::string_view statement) override;
  bool directive(std::string_view name, std::span<const std::string_view> words,
                 Signature& signature) override {
    return imports_.directive(name, words, signature);
  }

  bool read_explicit(Lexer& lexer);
  bool read_implicit(Lexer& lexer);
  void declaration(Lexer& lexer, Kind kind);
  void theorem(Lexer& lexer);
  void solve(Lexer& lexer, std::string_view directive);
  void add(std::string_view name, Kind kind, const Explicit& made, Terms storage);
  void skip(Lexer& lexer, std::string_view directive);
  void predicate(Lexer& lexer);
  void fixity(Lexer& lexer, std::string_view directive);
  void name_preference(Lexer& lexer);
  void admit_numerals(Lexer& lexer);
  void turn_implicit();
  std::string text_of(Term term) const;

  Signature& signature_;
  Dialect& imports_;
  const ExternalOracles& oracles_;
  std::string* printed_;
  Names names_{signature_};
  Rules rules_{names_};
  bool implicit_ = false;
  bool ended_ = false;  // Whether this file has said `%.`
  std::uint64_t declarations_ = 0;
  std::uint64_t skipped_ = 0;
};

}  // namespace llfp::elaborate
