// Looks for a closed set beside a run, with a share of the run's work. That is counted and never
// timed, so a run is repeatable. The attempts around the first state go on from time to time. Those
// around the present state start afresh, and more and more rarely.
#pragma once

#include "loops/closed/attempts.hpp"
#include "urm/engine/running.hpp"

namespace loops::closed {

class Search {
 public:
  struct Found {
    Origin origin;
    urm::Endless endless;
  };

  // `certifier` may be null.
  Search(urm::Run& run, Certifier* certifier) : run_(run), certifier_(certifier) {}

  // It has earned so many units of Attempts::work in all.
  void go_on(std::uint64_t earned);

  [[nodiscard]] const std::optional<Found>& found() const { return found_; }

 private:
  void pursue(Attempts& attempts, std::uint64_t most_work);
  bool certify(const Set& set);

  urm::Run& run_;
  Certifier* certifier_;
  Budget graph_budget_;
  std::optional<ControlGraph> graph_;
  std::optional<Attempts> from_start_;

  std::uint64_t earned_at_last_look_ = 0;
  std::optional<Found> found_;
};

}  // namespace loops::closed
