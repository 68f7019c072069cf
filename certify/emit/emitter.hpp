// Turns what a run retires into a derivation.
//
// It takes nothing from the engine but the way each block was left. It works out the stores itself,
// and the kernel asks the oracles about every lock, so a wrong guess that was retired cannot pass.
// The proof so far is one lemma, `run`; each segment of windows makes the next from the last, and
// the last is then freed, so memory stays flat. The derivation is about the program with a clock,
// so it counts the steps for itself too.
#pragma once

#include <optional>
#include <vector>

#include "certify/arguments/leap_lemmas.hpp"
#include "certify/emit/clocked.hpp"
#include "certify/emit/draft.hpp"
#include "certify/emit/focus.hpp"
#include "certify/emit/joiner.hpp"
#include "certify/emit/leaps.hpp"
#include "loops/run.hpp"

namespace certify {

class Emitter final : public loops::Certifier {
 public:
  // All three must outlive it.
  Emitter(const urm::Flow& flow, const Options& options, Draft& draft);
  // Tasks may still be reading the constants of the rules.
  ~Emitter() override { derivation_.abandon(); }

  void retire(const urm::Retired& retired) override;
  [[nodiscard]] bool wants_squashed() const override { return options_.keep_squashed; }
  void squash(urm::Ways ways) override;
  bool leap(const loops::Leap& plain) override;
  bool never_halts(const loops::Origin& origin, const Writer::Cells& cells,
                   const loops::Argument& argument) override;
  void finish(std::uint32_t steps) override;

  // What is left of the run's time, which began before the program was written down.
  [[nodiscard]] std::optional<std::chrono::nanoseconds> time_left() const {
    return budget_.time_left();
  }
  // New code takes a thousand times as long to prove as to run. So when the time is over, the
  // engine may be seconds ahead. The proof then ends where it has got to, and these steps are not
  // in it.
  [[nodiscard]] std::uint64_t unproved_steps() const { return unheard_ ? unheard_->steps : 0; }

  // The checked claim, once the run has finished. Throws input::Error if the kernel says no.
  Claim conclude() { return other_claim_ ? *other_claim_ : derivation_.conclude(); }

 private:
  // The lemmas of one layout, and what chooses among them.
  struct Lemmas {
    Lemmas(Emitter& emitter, Layout layout);

    Windows windows;
    Joiner joiner;
  };

  struct Unheard {
    urm::BlockId block;
    std::uint64_t steps = 0;
  };

  void heed();
  Lemmas& lemmas() { return narrow_ ? *narrow_ : whole_; }
  void show(std::vector<urm::Cell> cells);
  void show_all();
  void set_contents(std::span<const urm::Value> cells);
  void name_long_numbers();
  void use(const Window& window);
  void make_room();
  void add(const Steps& steps);
  void open_segment();
  void close_segment();
  bool choose_proof(const loops::Leap& leap, std::optional<loops::Nest>& nest);
  void replace_by(const Writer::Cells& cells, const loops::Argument& argument);
  void diverge(Term store, Term proof);

  const urm::Flow& plain_;  // What the engine runs.
  const urm::Flow flow_{plain_, urm::Flow::WithClock()};
  const Options& options_;
  Draft& draft_;
  urm::Budget budget_{options_.run.timeout, options_.run.interrupt};
  std::optional<urm::Budget> grace_;  // In which an engine normally stops by itself.
  std::size_t declared_when_heeded_ = 0;
  std::optional<Unheard> unheard_;
  Focus focus_;
  Derivation derivation_;
  Rules rules_;
  Instructions instructions_;
  Lemmas whole_;
  std::optional<Lemmas> narrow_;  // If there are any, they are in use.
  ClockedLeaps clocked_leaps_{flow_};
  Leaps leaps_;
  Stretches stretches_{flow_, derivation_, rules_, instructions_};
  std::optional<LeapLemmas> leap_lemmas_;
  std::unordered_map<std::uint64_t, unsigned> uses_;  // Of each shape, by its serial number.
  std::optional<Claim> other_claim_;  // Of a derivation that took the place of this one.

  Contents contents_;
  Terms bases_;  // Holds the bases of the contents.
  std::uint64_t windows_since_leap_ = 0;
  std::uint64_t windows_used_ = 0;
  std::uint64_t last_on_stores_ = UINT64_MAX;  // The last window whose locks are on whole stores.
  Term input_;
  State state_{0, nullptr};  // Where the proof has got to. Its store is in the segment.

  const llfp::Declaration* run_ = nullptr;  // From the input to the start of the segment.
  Terms segment_;
  std::vector<Steps> pieces_;
};

}  // namespace certify
