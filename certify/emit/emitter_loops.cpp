// What the emitter does with whole loops: leaps, and closed sets.
#include "certify/arguments/bare.hpp"
#include "certify/emit/emitter.hpp"
#include "input/error.hpp"

namespace certify {
namespace {

// A lemma about a shape costs about as much as proving so many of its leaps at their numbers.
constexpr unsigned kLeapsBeforeLemma = 64;
constexpr std::size_t kMostCountedShapes = 100'000;

// About how often a proof at actual numbers states the store.
std::uint64_t stores_in(const loops::Round& round) {
  std::uint64_t stores = 6;
  for (const loops::Plan::Part& part : round.plan.parts) {
    stores += 1 + (part.inner == nullptr ? 0 : stores_in(part.inner->round));
  }
  return stores;
}

// A long round on many long numbers would pass the limit on one declaration. Its inner loops do
// not.
bool is_too_wordy(const loops::Leap& leap, const input::Limits& limits) {
  constexpr std::uint64_t kFewStores = 64;
  constexpr std::uint64_t kNumberBytes = 64;
  const std::uint64_t stores = stores_in(leap.shape->round);
  std::uint64_t bytes = 0;
  for (std::size_t each = 0; stores > kFewStores && each < leap.values.size(); ++each) {
    bytes += kNumberBytes + mpz_sizeinbase(leap.values[each].get_mpz_t(), 2) / 8;
  }
  return stores * bytes > limits.term_bytes / 4;
}

}  // namespace

// A linear leap is proved at its numbers, from its `nest`, until a lemma about its shape has come
// to pay. Any other needs that lemma. Returns false if there is neither.
bool Emitter::choose_proof(const loops::Leap& leap, std::optional<loops::Nest>& nest) {
  const auto by_numbers = [&] {
    nest = nest_of(flow_, leap);
    if (nest && !nest->linear) {
      nest.reset();
    }
    return nest.has_value();
  };
  if (uses_.size() > kMostCountedShapes) {
    uses_.clear();
  }
  unsigned& uses = uses_[leap.shape->serial];
  if ((leap.endless || uses++ < kLeapsBeforeLemma) && by_numbers()) {
    return true;
  }
  uses = kLeapsBeforeLemma;
  if (!leap_lemmas_) {
    leap_lemmas_.emplace(flow_, derivation_, stretches_);
  }
  return (!leap.steps_over && fits_a_lemma(leap.shape->round) && leap_lemmas_->prepare(leap)) ||
         by_numbers();
}

bool Emitter::leap(const loops::Leap& plain) {
  const loops::Leap* const clocked = unheard_ ? nullptr : clocked_leaps_.restate(plain);
  std::optional<loops::Nest> nest;
  if (clocked == nullptr || is_too_wordy(*clocked, options_.run.limits) ||
      !choose_proof(*clocked, nest)) {
    return false;
  }
  const loops::Leap& leap = *clocked;
  show_all();
  if (leap.endless) {
    close_segment();
    const auto [store, proof] =
        nest ? leaps_.prove_endless(segment_, *nest)
             : std::pair(state_.store, leap_lemmas_->use(segment_, leap, state_.store, nullptr));
    diverge(store, proof);
    return true;
  }
  set_contents(leap.end);
  windows_since_leap_ = 0;
  const State end{state_.instruction, rules_.store(segment_, contents_)};
  add(nest ? leaps_.prove(segment_, *nest, state_.store, end.store)
           : Steps{state_, end, leap_lemmas_->use(segment_, leap, state_.store, end.store)});
  make_room();
  if (leap_lemmas_ && leap_lemmas_->full()) {
    close_segment();
    leap_lemmas_->retire();
    leap_lemmas_.reset();
    uses_.clear();
  }
  return true;
}

// An argument from the first state needs no clock, and nothing of the run so far. That text is
// dropped, but its checks still count.
void Emitter::replace_by(const Writer::Cells& cells, const loops::Argument& argument) {
  std::string text;
  BareDerivation bare(plain_,
                      options_.certificate ? [&](std::string_view more) { text += more; } : Sink(),
                      options_.run.limits, budget_);
  Writer(bare.derivation, bare.stretches).diverges("result", argument, 0, cells);
  other_claim_ = bare.derivation.conclude();
  if (options_.certificate) {
    draft_.replace(text);
  }
}

bool Emitter::never_halts(const loops::Origin& origin, const Writer::Cells& cells,
                          const loops::Argument& argument) {
  if (unheard_) {
    return false;
  }
  const bool from_start = origin.steps == 0;
  derivation_.wait();
  try {
    if (from_start && (!options_.certificate || draft_.can_replace())) {
      replace_by(cells, argument);
      return true;
    }
    Writer::Cells all{cells.front()->terms->number(origin.steps)};
    all.insert(all.end(), cells.begin(), cells.end());
    Writer(derivation_, stretches_)
        .diverges(from_start ? "result" : "endless",
                  ClockedArgument(flow_, argument, all.front()).argument(), 2 * origin.instruction,
                  all);
  } catch (const input::Error& error) {
    if (error.fault() != input::Fault::limit) {
      throw;
    }
    return false;
  }
  if (!from_start) {
    show_all();
    close_segment();
    diverge(state_.store, rules_.keep("endless"));
  }
  return true;
}

// `proof` is that it diverges from `store`, which has the present values. The segment is empty, and
// there is a run that leads to it.
void Emitter::diverge(Term store, Term proof) {
  Owned type{derivation_.arena()};
  type.term =
      type.terms.apply(rules_.keep("diverges"), {rules_.program, type.terms.numeral(0), input_});
  const Steps lead_in =
      leaps_.bridge(segment_, {{0, input_}, state_, segment_.constant(*run_)}, input_, store);
  const Term whole = segment_.apply(rules_.keep("dStep"), {rules_.program, segment_.numeral(0),
                                                           segment_.numeral(state_.instruction),
                                                           input_, store, lead_in.proof, proof});
  derivation_.lemma("result", std::move(type), {std::move(segment_), whole});
}

}  // namespace certify
