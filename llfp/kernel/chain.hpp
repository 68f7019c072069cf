// A list, a run of binders and a run of locks all nest in their last part, thousands deep.
// Recursion on that part would need a stack that a browser does not give. So a traversal goes down
// it in a loop, keeps here what it passed, and finishes those in a second loop, innermost first.
#pragma once

#include <vector>

#include "llfp/kernel/meter.hpp"

namespace llfp {

template <class Link>
class Chain {
 public:
  // A link counts against the limits as a Meter::Frame does.
  void push(const Link& link, Meter& meter) {
    meter.charge();
    if (links_.size() >= meter.limits().nesting) {
      meter.limits().refuse(&input::Limits::nesting);
    }
    links_.push_back(link);
  }

  Link pop() {
    const Link last = links_.back();
    links_.pop_back();
    return last;
  }

  // Traversals that call one another share a chain. Each pops down to the size that it found.
  [[nodiscard]] std::size_t size() const { return links_.size(); }

 private:
  std::vector<Link> links_;
};

}  // namespace llfp
