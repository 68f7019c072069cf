#include "llfp/kernel/reducer.hpp"

#include <algorithm>

#include "llfp/kernel/declaration.hpp"

namespace llfp {
namespace {

// The definition at the head of `term`, or null.
const Declaration* definition_at_head(Term term) {
  const Term head = term->head();
  return head->tag == Tag::constant && head->reducible ? head->declaration : nullptr;
}

std::size_t depth_in(Term term, std::size_t index, std::size_t depth) {
  return term->binds(index) ? depth + 1 : depth;
}

// What visiting a node costs: a long one, or a long number, counts for its length.
std::uint64_t weight(Term term) {
  return term->big ? mpz_size(term->number) / 8 : term->arity;
}

}  // namespace

// `settle(term, depth)` may replace `term`, and says whether that is the result. If it is not, the
// term must have parts, and the result is that term with each part rewritten.
template <class Settle>
Term Reducer::rewrite(Term term, std::size_t depth, const Settle& settle) {
  return settle(term, depth) ? term : rewrite_parts(term, depth, settle);
}

template <class Settle>
Term Reducer::rewrite_parts(Term term, std::size_t depth, const Settle& settle) {
  const Meter::Frame frame(meter_);
  const std::size_t outside = chain_.size();
  Link link{term, depth};
  for (;; link = {term, depth}) {
    depth = depth_in(term, term->arity - 1, depth);
    term = term->parts().back();
    if (settle(term, depth)) {
      break;
    }
    chain_.push(link, meter_);
  }
  for (;; link = chain_.pop()) {
    term = terms_.rebuild(link.term, [&](std::size_t index) {
      return index + 1 == link.term->arity
                 ? term
                 : rewrite(link.term->part(index), depth_in(link.term, index, link.depth), settle);
    });
    if (chain_.size() == outside) {
      return term;
    }
  }
}

Term Reducer::shift(Term term, std::size_t count) {
  return rewrite(term, 0, [&](Term& part, std::size_t depth) {
    if (count == 0 || part->reach <= depth) {
      return true;
    }
    if (part->tag != Tag::variable) {
      return false;
    }
    part = terms_.variable(part->word + count);
    return true;
  });
}

Term Reducer::substitute(Term term, Parts values) {
  const auto variable = [&](std::size_t index, std::size_t under) {
    return index - under < values.size() ? shift(values[values.size() - 1 - (index - under)], under)
                                         : terms_.variable(index - values.size());
  };
  return rewrite(term, 0, [&](Term& part, std::size_t depth) {
    if (part->reach <= depth) {
      return true;
    }
    if (part->tag == Tag::numeral && !part->big && part->part(0)->tag == Tag::variable) {
      part = terms_.numeral(part->word, variable(part->part(0)->word, depth));
      return true;
    }
    if (part->tag != Tag::variable) {
      return false;
    }
    part = variable(part->word, depth);
    return true;
  });
}

Term Reducer::beta(Term function, Parts arguments) {
  std::size_t taken = 0;
  for (; taken < arguments.size() && function->tag == Tag::lambda; ++taken) {
    function = function->part(kScope);
  }
  return terms_.apply(instantiate(function, arguments.first(taken)), arguments.subspan(taken));
}

// L·O·Main, and the same for a side of a record. Returns null if the operand is no lock.
Term Reducer::release(Term unlock) {
  const Term operand = head_normal(unlock->part(kBody));
  if (operand->tag != (unlock->tag == Tag::unlock ? Tag::lock : Tag::choice)) {
    return nullptr;
  }
  return operand->part(unlock->tag == Tag::unlock_right ? kOtherBody : kBody);
}

Term Reducer::spell_out(Term operand) {
  Term type = operand->head()->declaration->type;
  for (std::size_t count = operand->arguments().size(); count > 0; --count) {
    type = type->part(kScope);
  }
  Term opened = operand;
  for (type = instantiate(type, operand->arguments()); type->tag == Tag::lock;
       type = type->part(kBody)) {
    opened = terms_.make(Tag::unlock, {type->part(kPredicate), type->part(kSubject),
                                       type->part(kSubjectType), opened});
  }
  return opened;
}

// Reduces at the head. A definition at the very head is unfolded only if `unfolding`.
Term Reducer::reduce(Term term, bool unfolding) {
  const Meter::Frame frame(meter_);
  while (term->reducible) {
    meter_.charge(1 + weight(term));
    const Term head = term->head();
    Term next = nullptr;
    if (head->tag == Tag::lambda && head != term) {
      term = beta(head, term->arguments());
      continue;
    }
    if (head->tag == Tag::constant) {
      next = unfolding ? head->declaration->body : nullptr;
    } else if (head->tag == Tag::numeral && head->arity == 1) {
      const Term base = head_normal(head->part(0));
      const bool none = !head->big && head->word == 0;
      return none ? base : terms_.rebuild(head, [&](std::size_t) { return base; });
    } else if (head->tag == Tag::unlock_all) {
      next = spell_out(head->part(0));
    } else if (head->tag >= Tag::unlock) {
      next = release(head);
    }
    if (next == nullptr) {
      break;
    }
    term = terms_.apply(next, term->arguments());
  }
  return term;
}

Term Reducer::normal(Term term) {
  return rewrite(term, 0, [&](Term& part, std::size_t /*depth*/) {
    part = head_normal(part);
    return !part->reducible;
  });
}

// Whether two uses of one definition are seen to have convertible arguments. That is only a short
// cut: the definition may drop an argument that differs, or that is too costly to compare.
bool Reducer::congruent(Term a, Term b) {
  const auto agree = [&](Reducer& reducer) {
    return std::equal(a->arguments().begin(), a->arguments().end(), b->arguments().begin(),
                      b->arguments().end(),
                      [&](Term left, Term right) { return reducer.convertible(left, right); });
  };
  return attempting_ ? agree(*this) : meter_.attempt([&agree](Meter& meter) {
    Terms scratch(meter.limits());
    Reducer trial(scratch, meter);
    trial.attempting_ = true;
    return agree(trial);
  });
}

// Reduces two terms until their heads can be compared. The later definition unfolds first, since
// it may be made of the earlier one, and a definition that meets itself need not unfold at all.
void Reducer::align(Term& a, Term& b) {
  while (true) {
    a = reduce(a, false);
    b = reduce(b, false);
    const Declaration* const left = definition_at_head(a);
    const Declaration* const right = definition_at_head(b);
    if (left == nullptr && right == nullptr) {
      return;
    }
    if (left == right && (identical(a, b) || congruent(a, b))) {
      b = a;
      return;
    }
    const bool first = right == nullptr || (left != nullptr && left->serial >= right->serial);
    Term& later = first ? a : b;
    later = terms_.apply((first ? left : right)->body, later->arguments());
  }
}

// It loops on the last part, so that a long list takes no stack.
template <bool kReducing>
bool Reducer::equal(Term a, Term b) {
  const Meter::Frame frame(meter_);
  for (; a != b; a = a->parts().back(), b = b->parts().back()) {
    if constexpr (kReducing) {
      if (!a->reducible && !b->reducible) {
        return identical(a, b);
      }
      align(a, b);
      if (a == b) {
        return true;
      }
    }
    meter_.charge(weight(a));
    const bool same = same_node(a, b);
    if (!same || a->arity == 0) {
      return same;
    }
    for (std::size_t index = 0; index + 1 < a->arity; ++index) {
      const Term left = a->part(index);
      const Term right = b->part(index);
      const bool same_leaf = left->arity == 0 && !left->big && same_node(left, right);
      if (left != right && !same_leaf && !equal<kReducing>(left, right)) {
        return false;
      }
    }
  }
  return true;
}

bool Reducer::convertible(Term a, Term b) {
  return a == b || (a->tag == Tag::constant && same_node(a, b)) || equal<true>(a, b);
}

bool Reducer::identical(Term a, Term b) {
  return equal<false>(a, b);
}

bool Reducer::mentions(Term term, std::size_t count, std::size_t depth) {
  const Meter::Frame frame(meter_);
  for (; count > 0 && term->reach > depth; term = term->parts().back()) {
    if (term->reach <= depth + count) {
      return true;
    }
    if (term->arity == 0) {
      return false;
    }
    meter_.charge(weight(term));
    for (std::size_t index = 0; index + 1 < term->arity; ++index) {
      if (mentions(term->part(index), count, depth_in(term, index, depth))) {
        return true;
      }
    }
    depth = depth_in(term, term->arity - 1, depth);
  }
  return false;
}

std::uint64_t Reducer::hash(Term term) {
  const Meter::Frame frame(meter_);
  std::uint64_t hashed = 0;
  const auto mix = [&](std::uint64_t more) {
    hashed = (hashed ^ hashed >> 29U) * 0x9E3779B97F4A7C15U + more;
  };
  for (;; term = term->parts().back()) {
    meter_.charge(weight(term));
    const std::uint64_t word = term->big ? mpz_getlimbn(term->number, 0) : term->word;
    mix(static_cast<std::uint64_t>(term->tag) + (term->binds(kScope) ? 0 : 16 * word));
    if (term->arity == 0) {
      return hashed;
    }
    for (const Term part : term->parts().first(term->arity - 1)) {
      mix(hash(part));
    }
  }
}

}  // namespace llfp
