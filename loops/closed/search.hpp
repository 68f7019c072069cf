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

  // Since the last call an engine has taken `stepped` steps, and the search for leaps has cost as
  // much as `searched` steps.
  void go_on(std::uint64_t stepped, std::uint64_t searched);

  [[nodiscard]] const std::optional<Found>& found() const { return found_; }

 private:
  void pursue(Attempts& attempts, std::uint64_t most_work);
  bool certify(const Set& set);

  urm::Run& run_;
  Certifier* certifier_;
  Budget graph_budget_;
  std::optional<ControlGraph> graph_;
  std::optional<Attempts> from_start_;
  std::uint64_t earned_ = 0;  // In units of Attempts::work.
  std::uint64_t earned_at_last_look_ = 0;
  std::optional<Found> found_;
};

}  // namespace loops::closed
