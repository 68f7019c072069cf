#include "certify/export/side_condition.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "certify/trusted/arithmetic.hpp"

namespace certify::coq {
namespace {

// Linear arithmetic cannot see that `times (minus 5 2) x` is linear, nor look up a cell whose
// position is a sum. So Coq is told which terms are constant, and proves that first.
class Hints {
 public:
  Hints(Script& script, DataPrinter& printer, llfp::Meter& meter)
      : words_(script.words()), printer_(printer), meter_(meter) {}

  void find_products(Term term, std::size_t depth) {
    const llfp::Meter::Frame frame(meter_);
    for (const Term part : term->parts()) {
      find_products(part, depth);
    }
    if (!term->is(words_.times, 2)) {
      return;
    }
    const std::optional<std::string> left = constant(term->part(1));
    if (const std::optional<std::string> factor = left ? left : constant(term->part(2))) {
      std::string hint = fmt::format("(times_{} {} {} {})", left ? "left" : "right",
                                     printer_.text(term->part(1), depth),
                                     printer_.text(term->part(2), depth), *factor);
      meter_.charge(products_.size());
      if (std::find(products_.begin(), products_.end(), hint) == products_.end()) {
        products_.push_back(std::move(hint));
      }
    }
  }

  // Inner products come first, since the outer ones may rest on them.
  std::string tactics(Term subject) {
    std::string text = "intros. ";
    if (!products_.empty()) {
      text += fmt::format("generalize {}. ", fmt::join(products_, " "));
    }
    if (!subject->is(words_.triple, 3)) {
      return text + "by_stores";
    }
    const std::optional<std::string> i = constant(subject->part(2));
    const std::optional<std::string> j = constant(subject->part(3));
    return text + (i && j && i != j ? fmt::format("by_cells {} {}", *i, *j) : "by_positions");
  }

 private:
  std::optional<std::string> constant(Term term) {
    const Form form = Arithmetic(words_, meter_).read(term);
    return form.multiples.empty() ? std::optional(form.constant.get_str()) : std::nullopt;
  }

  const Vocabulary& words_;
  DataPrinter& printer_;
  llfp::Meter& meter_;
  std::vector<std::string> products_;
};

void mark_variables(Term term, std::size_t depth, std::vector<bool>& used, llfp::Meter& meter) {
  const llfp::Meter::Frame frame(meter);
  if (term->tag == llfp::Tag::variable) {
    used.at(depth - 1 - term->word) = true;
  }
  for (const Term part : term->parts()) {
    if (part->reach != 0) {
      mark_variables(part, depth, used, meter);
    }
  }
}

}  // namespace

std::string prove_side_condition(Script& script, const std::vector<Binder>& context,
                                 const std::string& predicate, Term subject, llfp::Meter& meter) {
  // An index occurs only in `at K k`, so the subject shows its bound, and what that mentions.
  std::vector<bool> used(context.size());
  mark_variables(subject, context.size(), used, meter);
  DataPrinter printer(script, context, DataPrinter::Numbers::in_digits, meter);
  std::string binders;
  std::string arguments;
  for (std::size_t level = 0; level < context.size(); ++level) {
    if (used[level]) {
      binders += ' ' + printer.binder(level);
      arguments += ' ' + variable_name(level);
    }
  }
  Hints hints(script, printer, meter);
  hints.find_products(subject, context.size());
  const std::string statement =
      fmt::format("forall{},\n  {} {}", binders, predicate, printer.text(subject, context.size()));
  return fmt::format("({}{})", script.side_condition(statement, hints.tactics(subject)), arguments);
}

}  // namespace certify::coq
