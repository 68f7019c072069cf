// Long straight code on a wide store. Each step restates the store, so 4,000 copies through 4,000
// registers would cost 4,000 * 4,000. But a lemma about a part of the code need show only the cells
// that this part uses. Each run of other cells is a function that it takes, with the proofs that
// accesses get past it, and the rest of the store is a variable. For T(3,4):
//
//   {h:store -> store} (get passes h) (put passes h) {a:nat} {b:nat} {t:store}
//       step P 7 (h (cs a (cs b t))) 8 (h (cs a (cs a t)))
//
// Such a lemma is proved from those of its quarters, so the whole costs n log n.
#include <map>
#include <set>

#include <fmt/format.h>

#include "certify/emit/instructions.hpp"

namespace certify {
namespace {

constexpr std::uint32_t kStepsUnframed = 24;
constexpr std::uint32_t kQuarters = 4;

std::set<Accesses::Kind> kinds_of(const urm::Flow& flow, std::span<const urm::Move> moves) {
  std::set<Accesses::Kind> kinds;
  for (const urm::Move& move : moves) {
    if (move.from == flow.zero() || move.add > 0) {
      kinds.insert(move.add > 0 ? Accesses::succ : Accesses::zero);
    } else {
      kinds.insert({Accesses::get, Accesses::put});
    }
  }
  return kinds;
}

// A store by its pieces, as far as the last cell that some moves use.
struct Frame {
  std::vector<Accesses::Piece> pieces;
  std::map<urm::Cell, std::size_t> used;  // The position of each such cell among the pieces.
  Term tail;

  Frame(Accesses& accesses, Term store, const std::set<urm::Cell>& cells) : tail(store) {
    pieces = accesses.take(tail, cells.empty() ? 0 : *cells.rbegin() + 1);
    for (std::size_t index = 0, cell = 0; index < pieces.size(); cell += pieces[index++].length()) {
      if (cells.contains(static_cast<urm::Cell>(cell))) {
        used[static_cast<urm::Cell>(cell)] = index;
      }
    }
  }

  // The store after the moves.
  Term after(Terms& terms, const Accesses& accesses, std::span<const urm::Move> moves) {
    std::map<urm::Cell, Content> contents;
    for (const auto& [cell, index] : used) {
      contents[cell].base = pieces[index].term;
    }
    perform(moves, contents);
    for (const auto& [cell, index] : used) {
      pieces[index].term = contents[cell].term(terms);
    }
    return accesses.list(terms, pieces, tail);
  }
};

}  // namespace

Steps Instructions::prove_in_frame(Terms& terms, State from, std::uint32_t count) {
  const urm::Stretch stretch = flow_.stretch(from.instruction, count);
  const std::set<Accesses::Kind> kinds = kinds_of(flow_, stretch.moves);
  std::set<urm::Cell> cells;
  for (const urm::Move& move : stretch.moves) {
    cells.insert({move.from, move.to});
  }
  cells.erase(flow_.zero());
  Frame outer(accesses_, from.store, cells);

  // The binders of the lemma, and what it is applied to here.
  Owned type{derivation_.arena()};
  Telescope binders;
  std::vector<Term> arguments;
  std::vector<std::pair<std::size_t, std::size_t>> shown;  // A binder, and the cells that it hides.
  const Term function_type =
      type.terms.binder(llfp::Tag::pi, "", rules_.store_type, rules_.store_type);
  for (std::size_t next = 0, first = 0; const auto& [cell, index] : outer.used) {
    if (const Accesses::Pieces between = Accesses::Pieces(outer.pieces).subspan(next, index - next);
        !between.empty()) {
      const auto [position, length] =
          shown.emplace_back(binders.add(fmt::format("h{}", first), function_type), cell - first);
      arguments.push_back(accesses_.function_of(terms, between));
      for (const Accesses::Kind kind : kinds) {
        binders.add("", accesses_.pass_type(type.terms, kind, binders, position, length));
        arguments.push_back(accesses_.pass_of(terms, kind, between));
      }
    }
    shown.emplace_back(binders.add(rules_.name(cell), rules_.nat), 0);
    arguments.push_back(outer.pieces[index].term);
    next = index + 1;
    first = cell + 1;
  }
  binders.add("rest", rules_.store_type);
  arguments.push_back(outer.tail);

  std::map<std::uint64_t, Accesses::Hidden> around = std::exchange(accesses_.bound, {});
  std::vector<Accesses::Piece> pieces;
  for (auto [position, length] : shown) {
    Accesses::Piece& piece =
        pieces.emplace_back(Accesses::Piece{binders.variable(type.terms, position)});
    if (length > 0) {
      piece.hidden = &(accesses_.bound[piece.term->word] = {length});
      for (const Accesses::Kind kind : kinds) {
        piece.hidden->passes.at(kind) = binders.variable(type.terms, ++position);
      }
    }
  }
  const State start{from.instruction, accesses_.list(type.terms, pieces, type.terms.variable(0))};
  const State end{stretch.next[0],
                  Frame(accesses_, start.store, cells).after(type.terms, accesses_, stretch.moves)};
  type.term = binders.close(type.terms, llfp::Tag::pi, rules_.step_type(type.terms, start, end));

  Owned proof{derivation_.arena()};
  std::vector<Steps> parts;
  for (std::uint32_t left = count,
                     part = count <= kStepsUnframed ? 1 : (count + kQuarters - 1) / kQuarters;
       left > 0; left -= std::min(left, part)) {
    const State here = parts.empty() ? start : parts.back().to;
    parts.push_back(part > 1 ? prove_in_frame(proof.terms, here, std::min(left, part))
                             : prove_step(proof.terms, here, false, true));
  }
  proof.term = binders.close(proof.terms, llfp::Tag::lambda, rules_.join(proof.terms, parts).proof);
  accesses_.bound = std::move(around);
  parts_.push_back(
      &derivation_.lemma(derivation_.fresh_name("frame"), std::move(type), std::move(proof)));
  return {from,
          {end.instruction, outer.after(terms, accesses_, stretch.moves)},
          terms.apply(terms.constant(*parts_.back()), arguments)};
}

}  // namespace certify
