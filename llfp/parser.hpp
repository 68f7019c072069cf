// Tokens to terms. Names are resolved here, and nothing else is checked: that is the kernel's job.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "llfp/kernel/chain.hpp"
#include "llfp/kernel/signature.hpp"
#include "llfp/lexer.hpp"

namespace llfp {

// Whether `word` is `1000`, or `S^1000` for this successor. Such a word is no name once numerals
// are on.
bool reads_as_numeral(std::string_view word, const Declaration& successor);

// Whether Twelf takes `word` for a variable if it is not declared.
bool is_capital(std::string_view word);

// What to tell someone who used `word` without declaring it.
std::string advice_on_undeclared(std::string_view word);

class Parser {
 public:
  // Sees the declarations before position `horizon`, and builds in `terms`.
  Parser(Lexer& lexer, const Signature& signature, std::uint64_t horizon, Terms& terms)
      : lexer_(lexer),
        signature_(signature),
        horizon_(horizon),
        terms_(terms),
        meter_(signature.limits()) {}

  Term term();

  // `lam _ | free _`, with each hole as a variable.
  std::vector<Term> patterns();

  // A name that may be declared or bound.
  std::string_view new_name();

  // A name that has been declared.
  const Declaration& declared_name();

 private:
  struct Bound {
    std::string_view name;
    std::uint32_t hidden;  // What its bucket held before.
  };

  // One that is being read. Its head and arguments stand in `arguments_` from `first` on.
  struct Application {
    std::uint32_t place;
    std::string_view power;  // The 1000 of a leading `S^1000`.
    std::size_t first;
  };
  // What stands before an inner term, and is closed once that has been read.
  struct Opening {
    Token token;
    std::uint32_t place;
    Application around;          // Of which it is a part, unless it is an arrow.
    Term domain = nullptr;       // A binder's or an arrow's.
    std::size_t conditions = 0;  // How many of `conditions_` a lock or an unlock has.
  };
  struct Written {
    std::uint32_t place;
    Term predicate;
    std::array<Term, 2> subject;
  };

  Application begin_application();
  Term end_application(const Application& application);
  bool open(const Application& around);
  Term close(const Opening& opening, Term inside);
  Term close_locks(Tag tag, std::size_t count, Term inside);
  Term whole_argument();
  Term atom();
  Term name();
  void bind(std::string_view name);
  std::string_view unbind();
  Term choice(Tag tag);
  std::array<Term, 2> subject();
  Term predicate();
  Term numeral(std::string_view digits, Term base, std::uint32_t place);
  [[nodiscard]] bool at_argument() const;
  [[nodiscard]] bool at_conjunction() const;
  Terms& at(std::uint32_t place);
  std::uint32_t& bucket(std::string_view name);

  Lexer& lexer_;
  const Signature& signature_;
  std::uint64_t horizon_;
  Terms& terms_;
  Meter meter_;
  bool in_pattern_ = false;
  std::vector<Term> arguments_;
  Chain<Opening> openings_;
  std::vector<Written> conditions_;
  // Bound names are chained by hash. A bucket holds 1 more than a position in `bound_`, or 0.
  std::vector<Bound> bound_;
  std::array<std::uint32_t, 256> buckets_{};
};

}  // namespace llfp
