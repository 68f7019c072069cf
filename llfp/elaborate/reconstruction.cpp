#include "llfp/elaborate/reconstruction.hpp"

#include <fmt/format.h>

#include "llfp/elaborate/closure.hpp"
#include "llfp/elaborate/explanation.hpp"
#include "llfp/elaborate/shapes.hpp"
#include "llfp/elaborate/unifier.hpp"
#include "llfp/type_error.hpp"

namespace llfp::elaborate {
namespace {

using Form = Phrase::Form;

Term numeral(const Phrase& phrase, Term base, Terms& terms) {
  return terms.numeral(mpz_class(phrase.name, 10), base);
}

// The second pass. Shapes are right by now, so a function has a pi type and an operand a lock type.
class Reconstruction {
 public:
  Reconstruction(const Names& names, Rules& rules, Meter& meter, std::size_t free_variables)
      : names_(names), rules_(rules), meter_(meter), free_(free_variables) {}

  Explicit declaration(const Written& written, Terms& types, Terms& bodies) {
    const Typed whole = typed(written);
    if (const Equation* const left = unifier_.unsolved()) {
      Explanation(unknowns_, names_).unsolved(demands_[left->origin], *left);
    }
    return generalised(written, whole, types, bodies);
  }

  std::vector<Explicit> solution(std::span<const Written> written, std::span<Terms> storage) {
    searching_ = true;
    std::vector<Typed> wholes(written.size());
    for (std::size_t index = written.size(); index-- > 0;) {
      wholes[index] = typed(written[index]);
    }
    wholes.back().term = first_proof(wholes.back().type, unknowns_, unifier_, rules_);
    if (wholes.back().term == nullptr) {
      throw TypeError("%solve", "the search finds no proof of this", "It ran out of candidates.",
                      written.back().type->place);
    }
    std::vector<Explicit> all;
    for (std::size_t index = 0; index < written.size(); ++index) {
      all.push_back(generalised(written[index], wholes[index], storage[index], storage[index]));
    }
    return all;
  }

 private:
  struct Typed {
    Term term;
    Term type;
  };

  Typed typed(const Written& written) {
    Typed whole{nullptr, nullptr};
    if (written.type == nullptr) {
      whole = infer(*written.body);
    } else {
      whole.type = infer(*written.type).term;
      whole.term = written.body == nullptr ? nullptr : check(*written.body, whole.type, "O·Conv");
    }
    if (!unifier_.settle()) {
      refuse_failed();
    }
    return whole;
  }

  Explicit generalised(const Written& written, Typed whole, Terms& types, Terms& bodies) {
    Closure closure(unknowns_, &names_);
    const Term type = closure.resolve(whole.type);
    const std::size_t stated = closure.parameters().size();
    if (written.theorem && stated > 0) {
      Explanation(unknowns_, names_).unbound(*closure.parameters()[0].unknown);
    }
    const Term body = whole.term == nullptr ? nullptr : closure.resolve(whole.term);
    const Term general = closure.generalise(Tag::pi, type, types);
    if (written.type != nullptr && closure.parameters().size() > stated) {
      refuse_gaps(closure, stated, general, body);
    }
    return {general, body == nullptr ? nullptr : closure.generalise(Tag::lambda, body, bodies),
            closure.parameters().size()};
  }

  // Twelf makes a parameter of what only the body leaves open, so a proof with a gap would prove
  // less than it states. Here there must be a term for such a parameter, and in a body that was
  // written it must be plain data.
  void refuse_gaps(const Closure& closure, std::size_t stated, Term type, Term body) {
    std::vector<Variable> before;
    for (const auto& [unknown, resolved] : closure.parameters()) {
      const Term domain = type->part(kDomain);
      const Declaration* const family = unknowns_.target(domain);
      const bool data =
          !same_node(body, &unknown->leaf) && family != nullptr && family->type->tag == Tag::type;
      if (before.size() >= stated &&
          (!(data || searching_) ||
           !is_inhabited(domain, {before, names_.signature().size()}, rules_, meter_))) {
        Explanation(unknowns_, names_).assumed(*unknown);
      }
      before.push_back({domain, type->name, 0});
      type = type->part(kScope);
    }
  }

  [[noreturn]] void refuse_failed() {
    const Equation& failed = unifier_.failed();
    Explanation(unknowns_, names_).mismatch(demands_[failed.origin], failed, unifier_.fault());
  }

  void require(Term expected, Term found, const Phrase& phrase, const char* rule,
               const char* cause = "this has the wrong type") {
    demands_.push_back({expected, found, context_, phrase.place, rule, cause});
    if (!unifier_.unify({expected, found, context_, demands_.size() - 1})) {
      refuse_failed();
    }
  }

  // The most general type of this shape, for something at `place`.
  Term type_of_shape(Shape* shape, Context context, std::uint32_t place) {
    const Meter::Frame frame(meter_);
    shape = known(shape);
    const auto part = [&](std::size_t index, Context in) {
      return type_of_shape(shape->parts[index], in, place);
    };
    const auto name = [&](std::size_t index) { return terms_.constant(*shape->names[index]); };
    switch (shape->form) {
      case Shape::Form::unknown:
        throw TypeError(nullptr, "the type of this cannot be worked out",
                        "Write it, as in [x:A] or (X : A).", place);
      case Shape::Form::type:
      case Shape::Form::kind:
        throw TypeError(nullptr, "this would have to stand for a family, or take one",
                        "A variable can stand only for an object.", place);
      case Shape::Form::family: {
        Spine spine(unknowns_, shape->names[0]->type);
        while (const Term pi = spine.next()) {
          spine.pass(unknowns_.flexible(context, spine.domain(), pi->name, place));
        }
        return terms_.apply(name(0), spine.arguments());
      }
      case Shape::Form::arrow: {
        const Term domain = part(0, context);
        return unknowns_.binder(Tag::pi, "_", domain,
                                part(1, unknowns_.bind(context, domain, "_")));
      }
      default: {
        const Term type = part(0, context);
        const Term subject = unknowns_.flexible(context, type, nullptr, place);
        return shape->form == Shape::Form::lock
                   ? terms_.make(Tag::lock, {name(0), subject, type, part(1, context)})
                   : terms_.make(Tag::choice, {name(0), subject, type, part(1, context), name(1),
                                               part(2, context)});
      }
    }
  }

  Term check(const Phrase& phrase, Term expected, const char* rule) {
    const Meter::Frame frame(meter_);
    if (phrase.form == Form::hole && known(phrase.classifier)->form != Shape::Form::type) {
      return unknowns_.flexible(context_, expected, nullptr, phrase.place);
    }
    if (phrase.form == Form::free && free_[phrase.number].term == nullptr && expected->reach == 0) {
      free_[phrase.number] = capital(phrase, expected);
      return free_[phrase.number].term;
    }
    if (phrase.form == Form::lambda) {
      return check_lambda(phrase, unknowns_.head_normal(expected), rule);
    }
    const Typed found = infer(phrase);
    require(expected, found.type, phrase, rule);
    return found.term;
  }

  Term check_lambda(const Phrase& phrase, Term pi, const char* rule) {
    Term domain = pi->part(kDomain);
    if (const Phrase& written = *phrase.parts[kDomain]; written.form != Form::hole) {
      domain = infer(written).term;
      require(pi->part(kDomain), domain, written, rule, "this is the wrong type for the variable");
    }
    context_ = unknowns_.bind(context_, domain, phrase.name.c_str());
    const Term body = check(*phrase.parts[kScope], pi->part(kScope), rule);
    context_ = context_->outer;
    return unknowns_.binder(Tag::lambda, phrase.name.c_str(), domain, body);
  }

  Typed infer(const Phrase& phrase) {
    const Meter::Frame frame(meter_);
    switch (phrase.form) {
      case Form::type:
        return {Terms::type(), Terms::kind()};
      case Form::constant:
        return infer_apply(phrase, {});
      case Form::apply:
        return infer_apply(*phrase.parts[0], std::span(phrase.parts).subspan(1));
      case Form::bound:
        return infer_bound(phrase.number);
      case Form::free:
        return infer_free(phrase);
      case Form::hole:
        return infer_hole(phrase);
      case Form::numeral: {
        const Term numbers = names_.signature().numeral_type();
        const Term base =
            phrase.parts.empty() ? nullptr : check(*phrase.parts[0], numbers, "O·App");
        return {numeral(phrase, base, terms_), numbers};
      }
      case Form::ascription: {
        const Term type = infer(*phrase.parts[1]).term;
        return {check(*phrase.parts[0], type, "O·Conv"), type};
      }
      case Form::lock:
        return phrase.tag == Tag::unlock_all ? infer_unlock_all(phrase)
               : phrase.tag >= Tag::unlock   ? infer_unlock(phrase)
                                             : infer_lock(phrase);
      default:
        return infer_binder(phrase);
    }
  }

  Typed infer_bound(std::size_t index) {
    meter_.charge(index);
    Context binding = context_;
    for (std::size_t passed = 0; passed < index; ++passed) {
      binding = binding->outer;
    }
    return {terms_.variable(index), unknowns_.reducer().shift(binding->type, index + 1)};
  }

  // In a query it stands for some term, and elsewhere for any.
  Typed capital(const Phrase& phrase, Term type) {
    const char* const name = phrase.name.c_str();
    return {searching_ ? unknowns_.flexible(nullptr, type, name, phrase.place)
                       : unknowns_.rigid(type, name, phrase.place),
            type};
  }

  Typed infer_free(const Phrase& phrase) {
    Typed& variable = free_[phrase.number];
    if (variable.term == nullptr) {
      variable = capital(phrase, type_of_shape(phrase.classifier, nullptr, phrase.place));
    }
    return variable;
  }

  Typed infer_hole(const Phrase& phrase) {
    if (known(phrase.classifier)->form == Shape::Form::type) {
      return {type_of_shape(phrase.shape, context_, phrase.place), Terms::type()};
    }
    const Term type = type_of_shape(phrase.classifier, context_, phrase.place);
    return {unknowns_.flexible(context_, type, nullptr, phrase.place), type};
  }

  // No unknown may depend on the variable of an arrow, so that is not bound while its range is
  // read.
  Typed infer_binder(const Phrase& phrase) {
    const Term domain = infer(*phrase.parts[kDomain]).term;
    if (phrase.form == Form::arrow) {
      const Typed range = infer(*phrase.parts[kScope]);
      return {unknowns_.binder(Tag::pi, nullptr, domain, unknowns_.reducer().shift(range.term, 1)),
              range.type};
    }
    const char* const name = phrase.name.c_str();
    context_ = unknowns_.bind(context_, domain, name);
    const Typed scope = infer(*phrase.parts[kScope]);
    context_ = context_->outer;
    if (phrase.form == Form::pi) {
      return {unknowns_.binder(Tag::pi, name, domain, scope.term), scope.type};
    }
    return {unknowns_.binder(Tag::lambda, name, domain, scope.term),
            unknowns_.binder(Tag::pi, name, domain, scope.type)};
  }

  Typed infer_apply(const Phrase& head, std::span<Phrase* const> arguments) {
    const bool constant = head.form == Form::constant;
    const Typed function =
        constant ? Typed{terms_.constant(*head.constant), head.constant->type} : infer(head);
    Spine spine(unknowns_, function.type);
    for (std::size_t count = constant ? names_.entry(*head.constant).implicit : 0; count > 0;
         --count) {
      const char* const name = spine.next()->name;
      spine.pass(unknowns_.flexible(context_, spine.domain(), name, head.place));
    }
    for (const Phrase* const argument : arguments) {
      spine.next();
      spine.pass(
          check(*argument, spine.domain(), constant && head.shape != nullptr ? "F·App" : "O·App"));
    }
    terms_.set_place(function.term->head()->tag == Tag::lambda ? head.place : 0);
    const Term applied = terms_.apply(function.term, spine.arguments());
    terms_.set_place(0);
    return {applied, spine.result()};
  }

  Term placed(const Phrase& phrase, Tag tag, std::initializer_list<Term> parts) {
    terms_.set_place(phrase.place);
    const Term term = terms_.make(tag, parts);
    terms_.set_place(0);
    return term;
  }

  Typed infer_lock(const Phrase& phrase) {
    const auto predicate = [&](Part part) {
      return terms_.constant(*phrase.parts[part]->constant);
    };
    const Term first = predicate(kPredicate);
    const Term type = infer(*phrase.parts[kSubjectType]).term;
    const Term subject = check(*phrase.parts[kSubject], type, "O·Lock");
    const Typed body = infer(*phrase.parts[kBody]);
    const Typed right = phrase.tag == Tag::choice ? infer(*phrase.parts[kOtherBody]) : body;
    const auto lock = [&](Term one, Term other) {
      return phrase.tag == Tag::lock
                 ? placed(phrase, phrase.tag, {first, subject, type, one})
                 : placed(phrase, phrase.tag,
                          {first, subject, type, one, predicate(kOtherPredicate), other});
    };
    return {lock(body.term, right.term),
            body.type->tag == Tag::type ? body.type : lock(body.type, right.type)};
  }

  // The subject and its type are those of the operand's lock, unless they are written.
  Typed infer_unlock(const Phrase& phrase) {
    const Typed operand = infer(*phrase.parts[kBody]);
    const Term locked = unknowns_.head_normal(operand.type);
    Term type = locked->part(kSubjectType);
    if (const Phrase& written = *phrase.parts[kSubjectType]; written.form != Form::hole) {
      type = infer(written).term;
      require(locked->part(kSubjectType), type, written, "O·Unlock",
              "this is not the type of the lock's subject");
    }
    Term subject = locked->part(kSubject);
    if (const Phrase& written = *phrase.parts[kSubject]; written.form != Form::hole) {
      subject = check(written, type, "O·Unlock");
      require(locked->part(kSubject), subject, written, "O·Unlock",
              "this is not the lock's subject");
    }
    const Term first = locked->part(kPredicate);
    return {phrase.tag == Tag::unlock
                ? placed(phrase, phrase.tag, {first, subject, type, operand.term})
                : placed(phrase, phrase.tag,
                         {first, subject, type, operand.term, locked->part(kOtherPredicate)}),
            locked->part(phrase.tag == Tag::unlock_right ? kOtherBody : kBody)};
  }

  Typed infer_unlock_all(const Phrase& phrase) {
    Typed opened = infer(*phrase.parts[0]);
    for (std::size_t count = 0; count < phrase.number; ++count) {
      const Term locked = unknowns_.head_normal(opened.type);
      opened = {placed(phrase, Tag::unlock,
                       {locked->part(kPredicate), locked->part(kSubject),
                        locked->part(kSubjectType), opened.term}),
                locked->part(kBody)};
    }
    return opened;
  }

  const Names& names_;
  Rules& rules_;
  Meter& meter_;
  Unknowns unknowns_{meter_};
  Terms& terms_ = unknowns_.terms();
  Unifier unifier_{unknowns_, Eta::equal, &names_};
  bool searching_ = false;
  Context context_ = nullptr;
  std::vector<Typed> free_;
  std::vector<Demand> demands_;
};

}  // namespace

Explicit reconstruct(const Written& written, const Names& names, Rules& rules, Meter& meter,
                     Terms& types, Terms& bodies) {
  Shapes shapes(names, meter, written.free_variables);
  shapes.declaration(written.type, written.body);
  return Reconstruction(names, rules, meter, written.free_variables)
      .declaration(written, types, bodies);
}

std::vector<Explicit> reconstruct_by_search(std::span<const Written> written, const Names& names,
                                            Rules& rules, Meter& meter, std::span<Terms> storage) {
  const Written& query = written.back();
  Shapes shapes(names, meter, query.free_variables);
  shapes.query(*query.type);
  for (const Written& each : written.first(written.size() - 1)) {
    shapes.declaration(each.type, each.body);
  }
  return Reconstruction(names, rules, meter, query.free_variables).solution(written, storage);
}

Term reconstruct_pattern(const Phrase& pattern, const Names& names, Meter& meter, Terms& terms) {
  const Meter::Frame frame(meter);
  const bool applied = pattern.form == Form::apply;
  const Phrase& head = applied ? *pattern.parts[0] : pattern;
  if (head.form != Form::constant &&
      (applied || (head.form != Form::hole && head.form != Form::numeral))) {
    throw TypeError("%predicate", "a pattern is made of _ and constants that have no definition",
                    "", head.place);
  }
  std::vector<Term> parts(head.form == Form::constant ? names.entry(*head.constant).implicit : 0,
                          terms.variable(0));
  for (const Phrase* const part : std::span(pattern.parts).subspan(applied ? 1 : 0)) {
    parts.push_back(reconstruct_pattern(*part, names, meter, terms));
  }
  terms.set_place(head.place);
  return head.form == Form::hole      ? terms.variable(0)
         : head.form == Form::numeral ? numeral(head, parts.empty() ? nullptr : parts[0], terms)
                                      : terms.apply(terms.constant(*head.constant), parts);
}

}  // namespace llfp::elaborate
