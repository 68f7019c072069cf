#include "certify/emit/accesses.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace certify {
namespace {

// A store of no more cells than this is walked by the rules alone.
constexpr std::size_t kShortStore = 8;
constexpr std::size_t kStride = 32;

}  // namespace

Accesses::Accesses(const urm::Flow& flow, Derivation& derivation, Rules& rules)
    : derivation_(derivation),
      rules_(rules),
      by_lemmas_(flow.registers().size() > kShortStore),
      relations_{{{"zero", rules.keep("zero"), rules.keep("zc0"), {{1, rules.keep("zcn")}}},
                  {"succ", rules.keep("succ"), rules.keep("sc0"), {{1, rules.keep("scn")}}},
                  {"get", rules.keep("get"), rules.keep("gc0"), {{1, rules.keep("gcn")}}},
                  {"put", rules.keep("put"), rules.keep("pc0"), {{1, rules.keep("pcn")}}}}} {}

Term Accesses::statement(Terms& terms, Kind kind, const Walk& walk) const {
  std::vector<Term> arguments{walk.before, walk.position.term(terms)};
  if (kind >= get) {
    arguments.push_back(walk.value);
  }
  if (kind != get) {
    arguments.push_back(walk.after);
  }
  return terms.apply(relations_[kind].family, arguments);
}

// Rule and lemmas take the same arguments: the cells, the position, the value if there is one, the
// stores, and the proof so far.
Term Accesses::apply(Terms& terms, Kind kind, Term lemma, llfp::Parts cells, const Walk& walk) {
  std::vector<Term> arguments(cells.begin(), cells.end());
  arguments.push_back(walk.position.term(terms));
  if (kind >= get) {
    arguments.push_back(walk.value);
  }
  arguments.push_back(walk.before);
  if (kind != get) {
    arguments.push_back(walk.after);
  }
  arguments.push_back(walk.proof);
  return terms.apply(lemma, arguments);
}

// Puts `cells` in front of the stores of `walk`, by one lemma.
Accesses::Walk Accesses::pass(Terms& terms, Kind kind, llfp::Parts cells, Walk walk) {
  walk.proof = apply(terms, kind, passing(kind, cells.size()), cells, walk);
  walk.position.offset += cells.size();
  walk.before = rules_.list(terms, cells, walk.before);
  walk.after = kind == get ? walk.before : rules_.list(terms, cells, walk.after);
  return walk;
}

Accesses::Walk Accesses::pass_all(Terms& terms, Kind kind, llfp::Parts cells, Walk walk) {
  while (!cells.empty()) {
    const std::size_t odd = cells.size() % kStride;
    const std::size_t count = !by_lemmas_ ? 1 : odd > 0 ? odd : cells.size();
    walk = pass(terms, kind, cells.last(count), walk);
    cells = cells.first(cells.size() - count);
  }
  return walk;
}

// Adds the binders of a walk, and returns it.
Accesses::Walk Accesses::assume(Terms& terms, Kind kind, Telescope& binders) const {
  const std::size_t position = binders.add("n", rules_.nat);
  const std::size_t value = kind >= get ? binders.add("w", rules_.nat) : position;
  const std::size_t before = binders.add("s", rules_.store_type);
  const std::size_t after = kind != get ? binders.add("t", rules_.store_type) : before;
  const auto premise = [&] {
    return Walk{{binders.variable(terms, position)},
                binders.variable(terms, value),
                binders.variable(terms, before),
                binders.variable(terms, after),
                terms.variable(0)};
  };
  binders.add("", statement(terms, kind, premise()));
  return premise();
}

// The lemma that leads from the walk that was assumed to this one.
Term Accesses::conclude(Kind kind, const std::string& past, const Telescope& binders, Owned type,
                        const Walk& walk, Terms proof) {
  type.term = binders.close(type.terms, llfp::Tag::pi, statement(type.terms, kind, walk));
  const Term body = binders.close(proof, llfp::Tag::lambda, walk.proof);
  return rules_.keep(derivation_.lemma(fmt::format("{}-{}", relations_[kind].name, past),
                                       std::move(type), {std::move(proof), body}));
}

// Each lemma is made of two shorter ones.
Term Accesses::passing(Kind kind, std::size_t cells) {
  std::map<std::size_t, Term>& passes = relations_[kind].passes;
  if (const auto known = passes.find(cells); known != passes.end()) {
    return known->second;
  }
  Telescope binders;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    binders.add(fmt::format("v{}", cell), rules_.nat);
  }
  Owned type{derivation_.arena()};
  Walk walk = assume(type.terms, kind, binders);
  std::vector<Term> variables;
  for (std::size_t cell = 0; cell < cells; ++cell) {
    variables.push_back(binders.variable(type.terms, cell));
  }
  const std::size_t half = cells > kStride ? cells / kStride / 2 * kStride : cells / 2;
  walk = pass(type.terms, kind, llfp::Parts(variables).subspan(half), walk);
  walk = pass(type.terms, kind, llfp::Parts(variables).first(half), walk);
  return passes[cells] = conclude(kind, fmt::format("past{}", cells), binders, std::move(type),
                                  walk, derivation_.arena());
}

Term Accesses::hide(std::span<const Content> cells) {
  Terms terms = derivation_.arena();
  Hidden hidden{cells.size()};
  for (const Content& content : cells) {
    hidden.cells.push_back(content.term(terms));
  }
  const Term store = rules_.store_type;
  const Term type = terms.binder(llfp::Tag::pi, "", store, store);
  const Term body = terms.binder(llfp::Tag::lambda, "s", store,
                                 rules_.list(terms, hidden.cells, terms.variable(0)));
  const Term function = rules_.keep(
      derivation_.define(derivation_.fresh_name("hidden"), std::move(terms), type, body));
  hidden_.emplace(function->declaration, std::move(hidden));
  return function;
}

Accesses::Walk Accesses::behind(Terms& terms, const Piece& piece, Walk walk, Term proof) {
  return {walk.position + piece.length(), walk.value, terms.apply(piece.term, {walk.before}),
          terms.apply(piece.term, {walk.after}), proof};
}

Accesses::Walk Accesses::pass_hidden(Terms& terms, Kind kind, const Piece& piece, Walk walk) {
  Term& lemma = piece.hidden->passes.at(kind);
  if (lemma == nullptr) {
    Telescope binders;
    Owned type{derivation_.arena()};
    Terms proof = derivation_.arena();
    const Walk assumed = assume(type.terms, kind, binders);
    const Walk passed = behind(type.terms, piece, assumed,
                               pass_all(proof, kind, piece.hidden->cells, assumed).proof);
    lemma = conclude(kind, piece.term->declaration->name, binders, std::move(type), passed,
                     std::move(proof));
  }
  return behind(terms, piece, walk, apply(terms, kind, lemma, {}, walk));
}

Accesses::Walk Accesses::pass_pieces(Terms& terms, Kind kind, Pieces pieces, Walk walk) {
  std::vector<Term> cells;
  cells.reserve(pieces.size());
  for (auto piece = pieces.rbegin();; ++piece) {
    for (cells.clear(); piece != pieces.rend() && piece->hidden == nullptr; ++piece) {
      cells.push_back(piece->term);
    }
    std::reverse(cells.begin(), cells.end());
    walk = pass_all(terms, kind, cells, walk);
    if (piece == pieces.rend()) {
      return walk;
    }
    walk = pass_hidden(terms, kind, *piece, walk);
  }
}

std::vector<Accesses::Piece> Accesses::take(Term& store, std::size_t cells) {
  std::vector<Piece> pieces;
  for (std::size_t position = 0; position < cells; store = store->parts().back()) {
    const Term head = store->head();
    pieces.push_back(store->arguments().size() == 2
                         ? Piece{store->part(1)}
                         : Piece{head, head->tag == llfp::Tag::variable
                                           ? &bound.at(head->word)
                                           : &hidden_.at(head->declaration)});
    position += pieces.back().length();
  }
  return pieces;
}

Term Accesses::list(Terms& terms, Pieces pieces, Term tail) const {
  for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
    tail = piece->hidden == nullptr ? terms.apply(rules_.cs, {piece->term, tail})
                                    : terms.apply(piece->term, {tail});
  }
  return tail;
}

// The same pieces, as they are seen from under more binders.
std::vector<Accesses::Piece> Accesses::shifted(Terms& terms, Pieces pieces, std::size_t binders,
                                               std::deque<Hidden>& keep) const {
  llfp::Meter meter(derivation_.signature().limits());
  llfp::Reducer reducer(terms, meter);
  std::vector<Piece> moved(pieces.begin(), pieces.end());
  for (auto& [term, hidden] : moved) {
    if (hidden != nullptr && term->tag == llfp::Tag::variable) {
      hidden = &keep.emplace_back(*hidden);
      for (Term& pass : hidden->passes) {
        pass = pass == nullptr ? pass : reducer.shift(pass, binders);
      }
    }
    term = reducer.shift(term, binders);
  }
  return moved;
}

Term Accesses::function_of(Terms& terms, Pieces pieces) {
  std::deque<Hidden> keep;
  return terms.binder(llfp::Tag::lambda, "s", rules_.store_type,
                      list(terms, shifted(terms, pieces, 1, keep), terms.variable(0)));
}

Term Accesses::pass_of(Terms& terms, Kind kind, Pieces pieces) {
  std::deque<Hidden> keep;
  Telescope binders;
  const Walk assumed = assume(terms, kind, binders);
  const Walk passed =
      pass_pieces(terms, kind, shifted(terms, pieces, binders.size(), keep), assumed);
  return binders.close(terms, llfp::Tag::lambda, passed.proof);
}

Term Accesses::pass_type(Terms& terms, Kind kind, const Telescope& outer, std::size_t position,
                         std::size_t length) {
  Telescope binders;
  const Walk assumed = assume(terms, kind, binders);
  Hidden hidden{length};
  const Piece function{terms.variable(outer.size() + binders.size() - 1 - position), &hidden};
  return binders.close(terms, llfp::Tag::pi,
                       statement(terms, kind, behind(terms, function, assumed, nullptr)));
}

Accesses::Proved Accesses::prove(Terms& terms, Kind kind, Term store, urm::Cell cell,
                                 Term written) {
  const std::vector<Piece> passed = take(store, cell);
  const Term old = store->part(1);
  const Term tail = store->part(2);
  const Term value = kind == zero   ? terms.numeral(0)
                     : kind == succ ? terms.numeral(1, old)
                     : kind == get  ? old
                                    : written;
  const Term rule = relations_[kind].at_head;
  const Term proof =
      kind == put ? terms.apply(rule, {old, written, tail}) : terms.apply(rule, {old, tail});
  const Walk walk = pass_pieces(terms, kind, passed,
                                {{}, value, store, terms.apply(rules_.cs, {value, tail}), proof});
  return {walk.proof, walk.after, value};
}

}  // namespace certify
