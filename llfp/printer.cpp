#include "llfp/printer.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include <fmt/format.h>

#include "llfp/kernel/declaration.hpp"
#include "llfp/parser.hpp"

namespace llfp {
namespace {

// Where a term stands, from the place that needs the fewest brackets to the one that needs most.
enum class Stand { anywhere, before_arrow, argument };

// The last part of a term, which is still to be printed.
struct Rest {
  Term term;
  Stand stand;
};

// What is to be closed after a chain of terms. If that ends in a let, its arguments come first.
struct Open {
  std::size_t outer_names;
  std::size_t brackets = 0;
  Term let = nullptr;
};

// `([h:A] M) N`, which nests in its head.
bool is_let(Term term) {
  return term->tag == Tag::apply && term->head()->tag == Tag::lambda;
}

struct Full {};

class Printer {
 public:
  Printer(std::string& out, Term root, const Style& style, Meter& meter)
      : out_(out), start_(out.size()), root_(root), style_(style), meter_(meter) {
    for (const char* name : style.context) {
      bind(name == nullptr ? "_" : name);
    }
  }

  // It loops on the part in which a term nests, so that a long chain takes no stack.
  void term(Term term, Stand stand) {
    const Meter::Frame frame(meter_);
    std::vector<Open> lets;
    Open open{names_.size()};
    for (Rest rest{term, stand};;) {
      if (out_.size() - start_ > style_.most_bytes) {
        throw Full();
      }
      const Tag tag = rest.term->tag;
      if (rest.term->arity == 0 || (tag == Tag::apply && shown_arguments(rest.term).empty())) {
        leaf(rest.term->head());
        break;
      }
      meter_.charge();
      const bool tight = tag == Tag::apply || tag == Tag::numeral;
      if (rest.stand == Stand::argument || (rest.stand == Stand::before_arrow && !tight)) {
        out_ += '(';
        ++open.brackets;
      }
      if (const Fixity fixity = fixity_of(rest.term); fixity.form != Form::nonfix) {
        operation(rest.term, fixity);
        break;
      }
      if (is_let(rest.term)) {
        lets.push_back({open.outer_names, open.brackets, rest.term});
        open = {names_.size()};
        rest = {rest.term->head(), Stand::argument};
      } else {
        rest = compound(rest.term);
      }
    }
    close(open);
    for (; !lets.empty(); lets.pop_back()) {
      for (const Term each : lets.back().let->arguments()) {
        argument(each);
      }
      close(lets.back());
    }
  }

 private:
  using Form = Fixity::Form;

  void close(const Open& open) {
    for (std::size_t closed = 0; closed < open.brackets; ++closed) {
      out_ += ')';
    }
    for (; names_.size() > open.outer_names; names_.pop_back()) {
      taken_.erase(names_.back());
    }
  }

  [[nodiscard]] Spelling spelling(Term constant) const {
    return style_.notation == nullptr ? Spelling{constant->declaration->name}
                                      : style_.notation->spelling(*constant->declaration);
  }

  [[nodiscard]] Parts shown_arguments(Term term) const {
    const Parts all = term->arguments();
    return style_.notation == nullptr || term->head()->tag != Tag::constant
               ? all
               : all.subspan(std::min(all.size(), spelling(term->head()).implicit));
  }

  // That of the operator at the head of `term`, if it has just its operands.
  [[nodiscard]] Fixity fixity_of(Term term) const {
    if (style_.notation == nullptr || term->head()->tag != Tag::constant) {
      return {};
    }
    const Fixity fixity = spelling(term->head()).fixity;
    return shown_arguments(term).size() == (fixity.form >= Form::left ? 2 : 1) ? fixity : Fixity{};
  }

  void operation(Term whole, Fixity fixity) {
    const auto operand = [&](Term each, Form side) {
      const Fixity inner = fixity_of(each);
      const bool bare =
          inner.form == Form::nonfix || inner.precedence > fixity.precedence ||
          (inner.precedence == fixity.precedence && inner.form == side && fixity.form == side);
      term(each, bare ? Stand::before_arrow : Stand::argument);
    };
    if (fixity.form != Form::prefix) {
      operand(shown_arguments(whole).front(), Form::left);
      out_ += ' ';
    }
    leaf(whole->head());
    if (fixity.form != Form::postfix) {
      out_ += ' ';
      operand(whole->parts().back(), Form::right);
    }
  }

  void leaf(Term term) {
    if (term->tag == Tag::numeral) {
      count(term);
    } else if (term->tag == Tag::type || term->tag == Tag::kind) {
      out_ += term->tag == Tag::type ? "type" : "kind";
    } else {
      out_ += name_of(term);
    }
  }

  void count(Term numeral) {
    if (numeral->big) {
      out_ += numeral->count().get_str();
    } else {
      const fmt::format_int digits(numeral->word);
      out_.append(digits.data(), digits.size());
    }
  }

  Rest compound(Term whole) {
    switch (whole->tag) {
      case Tag::numeral:
        out_ += style_.successor->name;
        if (whole->big || whole->word != 1) {
          out_ += '^';
          count(whole);
        }
        return last_argument(whole->part(0));
      case Tag::apply: {
        term(whole->head(), Stand::argument);
        const Parts shown = shown_arguments(whole);
        for (const Term each : shown.first(shown.size() - 1)) {
          argument(each);
        }
        return last_argument(shown.back());
      }
      case Tag::pi:
      case Tag::lambda:
        return binder(whole);
      case Tag::unlock_all:
        out_ += "unlock* ";
        return {whole->part(0), Stand::anywhere};
      default:
        return lock(whole);
    }
  }

  Rest last_argument(Term each) {
    if (style_.lines && each->unlocks) {
      out_ += "\n   ";
    }
    out_ += ' ';
    return {each, Stand::argument};
  }

  void argument(Term each) { term(each, last_argument(each).stand); }

  Rest binder(Term whole) {
    const bool pi = whole->tag == Tag::pi;
    if (pi && whole->name == nullptr) {
      term(whole->part(kDomain), Stand::before_arrow);
      out_ += " -> ";
      names_.emplace_back();
      return {whole->part(kScope), Stand::anywhere};
    }
    const std::string name = fresh(whole->name == nullptr ? "x" : whole->name);
    out_ += pi ? '{' : '[';
    out_ += name;
    if (pi || style_.notation == nullptr) {
      out_ += ':';
      term(whole->part(kDomain), Stand::anywhere);
    }
    out_ += pi ? '}' : ']';
    bind(name);
    return body(whole->part(kScope), whole->part(kScope)->tag == Tag::lock);
  }

  Rest body(Term inside, bool on_new_line, Stand stand = Stand::anywhere) {
    out_ += style_.lines && on_new_line ? "\n  " : " ";
    return {inside, stand};
  }

  Rest lock(Term whole) {
    out_ += whole->tag == Tag::lock          ? "lock "
            : whole->tag == Tag::choice      ? "lock+ "
            : whole->tag == Tag::unlock      ? "unlock "
            : whole->tag == Tag::unlock_left ? "unlock-left "
                                             : "unlock-right ";
    leaf(whole->part(kPredicate));
    if (whole->arity > kOtherPredicate) {
      out_ += ' ';
      leaf(whole->part(kOtherPredicate));
    }
    if (whole->tag < Tag::unlock || style_.notation == nullptr) {
      out_ += " (";
      term(whole->part(kSubject), Stand::anywhere);
      out_ += " : ";
      term(whole->part(kSubjectType), Stand::anywhere);
      out_ += ')';
    }
    if (whole->tag == Tag::choice) {
      argument(whole->part(kBody));
      return last_argument(whole->part(kOtherBody));
    }
    // A body that starts with the name & could be read as one more condition.
    return body(whole->part(kBody), whole->tag == Tag::lock,
                first_name(whole->part(kBody)) == "&" ? Stand::argument : Stand::anywhere);
  }

  // The name that `term` starts with, if that is applied to something.
  [[nodiscard]] std::string_view first_name(Term term) const {
    term = term->tag == Tag::pi && term->name == nullptr ? term->part(kDomain) : term;
    if (term->tag == Tag::numeral && term->arity == 1) {
      return style_.successor->name;
    }
    return term->tag == Tag::apply ? name_of(term->head()) : std::string_view();
  }

  [[nodiscard]] std::string_view name_of(Term term) const {
    if (term->tag == Tag::constant) {
      return spelling(term).name;
    }
    if (term->tag == Tag::variable && term->word < names_.size()) {
      const std::string_view name = names_[names_.size() - 1 - term->word];
      return name.empty() ? "_" : name;
    }
    return "_";
  }

  void bind(const std::string& name) {
    names_.push_back(name);
    taken_.insert(name);
  }

  // `name`, or a variation that is no numeral, constant of the term or variable in scope.
  std::string fresh(const std::string& name) {
    if (!gathered_) {
      gathered_ = true;
      budget_ = style_.most_bytes;
      gather(root_);
      if (style_.successor != nullptr) {
        constants_.insert(style_.successor->name);
      }
    }
    std::string candidate = name;
    for (std::size_t number = names_.size();
         taken_.contains(candidate) || constants_.contains(candidate) ||
         (style_.successor != nullptr && reads_as_numeral(candidate, *style_.successor));
         ++number) {
      candidate = fmt::format("{}'{}", name, number);
    }
    return candidate;
  }

  void gather(Term term) {
    const Meter::Frame frame(meter_);
    while (term->arity > 0 && budget_ > 0) {
      meter_.charge();
      --budget_;
      const Parts parts = term->parts();
      for (const Term part : is_let(term) ? parts.subspan(1) : parts.first(parts.size() - 1)) {
        gather(part);
      }
      term = is_let(term) ? parts.front() : parts.back();
    }
    if (term->tag == Tag::constant) {
      constants_.insert(spelling(term).name);
    }
  }

  std::string& out_;
  std::size_t start_;
  Term root_;
  const Style& style_;
  Meter& meter_;
  std::vector<std::string> names_;  // An arrow's is empty.
  std::unordered_set<std::string> taken_;
  std::unordered_set<std::string_view> constants_;
  bool gathered_ = false;
  std::size_t budget_ = 0;  // A node takes a byte at least, so no more than this many are shown.
};

}  // namespace

bool print(std::string& out, Term term, const Style& style, Meter& meter) {
  const std::size_t start = out.size();
  try {
    Printer(out, term, style, meter).term(term, Stand::anywhere);
  } catch (const Full&) {
    // Cut below.
  }
  if (out.size() - start <= style.most_bytes) {
    return true;
  }
  out.resize(start + style.most_bytes);
  out += "...";
  return false;
}

}  // namespace llfp
