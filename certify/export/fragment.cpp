#include "certify/export/fragment.hpp"

#include <algorithm>
#include <array>

namespace certify::coq {

using llfp::Tag;

const char* subject_type(Term predicate) {
  const std::string& name = predicate->declaration->name;
  return name == "Same" ? "Stores" : name == "Leq" ? "test" : "T";
}

Meanings::Meanings(const llfp::Signature& signature)
    : limits_(signature.limits()), copies_(limits_) {}

void Meanings::add(const llfp::Declaration& declaration, std::optional<Sort> sort, Term body) {
  if (sort == Sort::proof) {
    body = nullptr;
  } else if (declaration.role == llfp::Role::lemma) {
    llfp::Meter meter(limits_);
    body = copy(body, meter);
  }
  meanings_.emplace(&declaration, Meaning{sort, body});
}

const Meanings::Meaning* Meanings::find(const llfp::Declaration* declaration) const {
  const auto found = meanings_.find(declaration);
  return found == meanings_.end() ? nullptr : &found->second;
}

// Numbers and the names of binders lie in the old arena too, so those nodes are made afresh.
Term Meanings::copy(Term term, llfp::Meter& meter) {
  const llfp::Meter::Frame frame(meter);
  const auto part = [&](std::size_t index) { return copy(term->part(index), meter); };
  switch (term->tag) {
    case Tag::constant:
      return copies_.constant(*term->declaration);
    case Tag::variable:
      return copies_.variable(term->word);
    case Tag::numeral:
      return copies_.numeral(term->count(), term->arity == 0 ? nullptr : part(0));
    case Tag::pi:
    case Tag::lambda:
      return copies_.binder(term->tag, {}, part(llfp::kDomain), part(llfp::kScope));
    default:
      return copies_.rebuild(term, part);
  }
}

// Null if the name stays. lt and gt never do: they add a successor, which Coq could not convert.
// Nor do the words of recursion.llfp, which may have those in them.
Term Fragment::unfolding(const llfp::Declaration& declaration, Depth depth) const {
  if (const auto* const meaning = meanings_.find(&declaration)) {
    return !meaning->sort || depth >= Depth::keep_forms ? meaning->body : nullptr;
  }
  constexpr std::array<std::string_view, 6> kKept{"ge", "eq", "ne", "or", "min", "max"};
  const bool stays = depth != Depth::full && (declaration.name == "holds" ||
                                              std::ranges::count(kKept, declaration.name) > 0);
  return stays ? nullptr : declaration.body;
}

std::size_t Fragment::binders_before_a_let(Term redex) {
  std::size_t count = 0;
  for (Term function = redex->head();
       count < redex->arguments().size() && function->tag == Tag::lambda &&
       !is_proposition(function->part(llfp::kDomain));
       function = function->part(llfp::kScope)) {
    ++count;
  }
  return count;
}

std::optional<Fragment::Let> Fragment::let(Term exposed) {
  const Term function = exposed->head();
  if (function->tag != Tag::lambda || function == exposed) {
    return std::nullopt;
  }
  const llfp::Parts rest = exposed->arguments().subspan(1);
  const std::span<Term> moved = terms_.array(rest.size());
  std::transform(rest.begin(), rest.end(), moved.begin(),
                 [&](Term each) { return reducer_.shift(each, 1); });
  return Let{function->part(llfp::kDomain), exposed->part(1),
             terms_.apply(function->part(llfp::kScope), moved)};
}

Term Fragment::expose(Term term, Depth depth) {
  const llfp::Meter::Frame frame(meter_);
  while (true) {
    meter_.charge(1 + term->arity);
    const Term head = term->head();
    Term next = nullptr;
    if (head->tag == Tag::lambda && head != term) {
      const llfp::Parts arguments = term->arguments();
      const std::size_t taken =
          depth == Depth::keep_locks ? binders_before_a_let(term) : arguments.size();
      if (taken == 0) {
        return term;
      }
      term = terms_.apply(reducer_.beta(head, arguments.first(taken)), arguments.subspan(taken));
      continue;
    }
    if (head->tag == Tag::constant) {
      next = unfolding(*head->declaration, depth);
    } else if (head->tag == Tag::numeral && head->arity == 1) {
      const Term base = expose(head->part(0), std::max(depth, Depth::keep_names));
      if (!head->big && head->word == 0) {
        return base;
      }
      return base == head->part(0) ? head : terms_.rebuild(head, [&](std::size_t) { return base; });
    } else if (head->tag == Tag::unlock_all) {
      const bool kept = meanings_.find(head->part(0)->head()->declaration)->sort.has_value();
      next = kept ? nullptr : reducer_.spell_out(head->part(0));
    } else if (head->tag >= Tag::unlock) {
      if (depth == Depth::keep_locks && term->tag == Tag::unlock && has_fitting_subject(term)) {
        return term;
      }
      const Term operand = expose(head->part(llfp::kBody), std::max(depth, Depth::keep_names));
      if (operand->tag == Tag::lock || operand->tag == Tag::choice) {
        next = operand->part(head->tag == Tag::unlock_right ? llfp::kOtherBody : llfp::kBody);
      }
    }
    if (next == nullptr) {
      return term;
    }
    term = terms_.apply(next, term->arguments());
  }
}

Term Fragment::normal(Term term, Depth depth) {
  term = expose(term, depth);
  if (term->arity == 0) {
    return term;
  }
  const llfp::Meter::Frame frame(meter_);
  std::array<Term, 6> parts{};  // `step` has the most arguments.
  Term type = term->head()->tag == Tag::constant ? term->head()->declaration->type : nullptr;
  for (std::size_t index = 0; index < term->arity; ++index) {
    std::optional<Term> function;
    if (index > 0 && type != nullptr) {
      function = family(term->part(index), type->part(llfp::kDomain), depth);
      type = type->part(llfp::kScope);
    }
    parts.at(index) = function ? *function : normal(term->part(index), depth);
  }
  if (std::equal(term->parts().begin(), term->parts().end(), parts.begin())) {
    return term;
  }
  return terms_.rebuild(term, [&](std::size_t index) { return parts[index]; });
}

// It may be no lambda, as in `sum n fact`, so it is applied to its variable.
std::optional<Term> Fragment::family(Term function, Term type, Depth depth) {
  if (type->tag != Tag::pi || is_proposition(type)) {
    return std::nullopt;
  }
  const Term body = terms_.apply(reducer_.shift(function, 1), {terms_.variable(0)});
  const std::optional<Term> inner = family(body, type->part(llfp::kScope), depth);
  return terms_.binder(Tag::lambda, {}, type->part(llfp::kDomain),
                       inner ? *inner : normal(body, depth));
}

bool Fragment::has_fitting_subject(Term lock) {
  const Term type = expose(lock->part(llfp::kSubjectType), Depth::full);
  return type->tag == Tag::constant &&
         type->declaration->name == subject_type(lock->part(llfp::kPredicate));
}

bool Fragment::is_proposition(Term type) {
  return sort_of(type) == Sort::proof;
}

std::optional<Sort> Fragment::sort_of(Term type) {
  const llfp::Meter::Frame frame(meter_);
  type = expose(type, Depth::full);
  bool inside = false;
  switch (type->tag) {
    case Tag::type:
      break;
    case Tag::pi:
      inside = sort_of(type->part(llfp::kDomain)) && is_proposition(type->part(llfp::kScope));
      break;
    case Tag::lock:
    case Tag::choice:
      inside = has_fitting_subject(type) && is_proposition(type->part(llfp::kBody)) &&
               (type->tag == Tag::lock || is_proposition(type->part(llfp::kOtherBody)));
      break;
    default: {
      // Every built-in family that takes arguments is a judgment, but for upto.
      const std::string& name = type->head()->declaration->name;
      if (type->tag == Tag::constant || name == "upto") {
        return name == "nat" ? Sort::number : Sort::other_data;
      }
      inside = true;
    }
  }
  return inside ? std::optional(Sort::proof) : std::nullopt;
}

}  // namespace certify::coq
