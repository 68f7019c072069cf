// Translates one checked declaration into Coq, lock for lock.
//
// A lock type becomes lockF. A lock becomes a function of its guard, and an unlock applies its
// operand to a guard in scope or else to Coq's own proof of the side condition. These are lock,
// guarded_unlock and top_unlock of certify/coq/Locks.v with their bodies written in place, which
// saves restating the rest of the type at each of a window's locks.
#pragma once

#include <utility>

#include "certify/export/data.hpp"

namespace certify::coq {

class Translator {
 public:
  explicit Translator(Script& script) : script_(script) {}

  // Adds the declaration to the script, after whatever it needs there. Throws input::Error if that
  // passes a limit.
  void declaration(const llfp::Declaration& declaration, Term body);

  // Adds `claim`: a result that `computes`, with its outcome spelt out as its formula is. Returns
  // the level of each variable in its store, cell by cell.
  std::vector<std::size_t> claim(const llfp::Declaration& result);

 private:
  // Whether Coq knows the type of a term before it reads it. If not, its guards need theirs.
  enum class Type { known, unknown };

  void proposition(Term type);
  void proof(Term term, Type type);
  void application(Term term);
  void argument(Term term);
  void binder(Term domain);
  void guarded(Term lock, Term predicate, Term body, Type type);
  void evidence(Term predicate, Term subject);
  void unlock_all(Term operand);
  void restate(const llfp::Declaration& rule, const std::string& name);
  void add_opener(const llfp::Declaration& window, const std::string& name);

  Sort sort_of_object(Term exposed);
  bool ranges_over_numbers(Term rule);

  std::string data(Term term, Fragment::Depth depth = Fragment::Depth::keep_names);
  std::string condition(Term predicate, Term subject);
  void put(std::string_view text);
  std::string take() { return std::exchange(out_, {}); }

  Script& script_;
  llfp::Meter meter_{script_.limits()};
  Fragment fragment_{script_.meanings(), meter_};
  std::vector<Binder> context_;
  DataPrinter printer_{script_, context_, DataPrinter::Naming::on, meter_};
  // The name of each guard in scope, by the text of its condition in full normal form.
  std::unordered_map<std::string, std::string> guards_;
  std::size_t locks_ = 0;  // Around the term in hand.
  std::string out_;
};

}  // namespace certify::coq
