// Looks for loops in the run, and leaps over them. It knows no program and no idiom: it executes
// blocks one by one, and asks the solver whenever the history ends in the same sequence twice, or
// the run comes to a loop that it has leapt before.
//
// A search is far slower than an engine, so it lives on credit. Its work is paid from the credit,
// and the steps that it leaps are paid in. Both are counted, never timed, so a run is repeatable.
//
// `multiply` on 1000 and 1000 steps twice round its inner loop, and leaps the other 998 rounds. The
// second row is leapt at once. After the third, the rows repeat, and one leap takes all the rest.
#pragma once

#include <optional>
#include <unordered_map>

#include "loops/leap/repertoire.hpp"
#include "loops/leap/solver.hpp"
#include "loops/run.hpp"
#include "urm/engine/running.hpp"

namespace loops {

class Finder {
 public:
  struct Divergence {
    urm::Endless endless;
    Value entered;  // The step count at which the history began to repeat.
  };

  // `certifier` may be null. So many steps that are leapt earn one unit of credit.
  Finder(urm::Run& run, Certifier* certifier, std::uint64_t steps_per_unit);

  // Starts a search afresh, with this credit.
  void start(std::int64_t credit);

  // Runs the machine for a while, and returns what that cost. It must not have run in between.
  std::uint64_t search();

  [[nodiscard]] bool has_credit() const { return credit_ > 0; }
  // Whether this search has earned so many times what it cost.
  [[nodiscard]] bool has_paid(std::uint64_t times = 1) const {
    return leapt_ - leapt_before_ > (cost_.spent() - cost_before_) * steps_per_unit_ * times;
  }

  [[nodiscard]] const Value& leapt() const { return leapt_; }
  [[nodiscard]] const std::optional<Divergence>& divergence() const { return divergence_; }

 private:
  void step();
  void restart();
  bool leap_as_before();
  bool leap_anew();
  const Leap* solve(std::span<const Item> round);
  bool is_accepted(const Leap& leap);
  void take(const Leap& leap, Item loop);

  void report_ways();
  void check_growth(std::span<const Value> cells) const;
  [[nodiscard]] std::uint64_t earnings(const Value& steps, std::uint64_t most) const;
  void spend(std::uint64_t cost);

  urm::Run& run_;
  urm::Machine& machine_ = run_.machine;
  Certifier* certifier_;
  std::uint64_t steps_per_unit_;
  History history_{machine_.flow};
  Budget solving_;  // In the solver's units.
  Solver solver_{machine_.flow, history_, solving_};
  Repertoire repertoire_;
  std::unordered_map<std::uint64_t, Patience> patience_;  // By History::Repeat::kin.
  std::vector<std::uint8_t> ways_;                        // Not yet reported.
  std::uint64_t input_bits_ = 0;
  std::int64_t credit_ = 0;
  std::int64_t most_credit_ = 0;
  std::int64_t for_learning_ = 0;  // Pays for working out new loops, which will serve again.
  Budget cost_;
  std::uint64_t cost_before_ = 0;
  std::size_t history_bytes_ = 0;
  Value leapt_;
  Value leapt_before_;
  std::optional<Value> steps_left_;
  std::optional<Divergence> divergence_;
};

}  // namespace loops
