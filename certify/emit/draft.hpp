// The text of a certificate on its way out. A run that never halts may turn out to have a far
// shorter one. So the text is held back for a while, unless it can be withdrawn.
#pragma once

#include <string>
#include <utility>

#include "certify/run.hpp"

namespace certify {

class Draft {
 public:
  static constexpr std::size_t kMostHeld = std::size_t{16} << 20;

  // `options` must outlive it.
  explicit Draft(const Options& options)
      : options_(options),
        most_held_(options.withdraw || options.run.leap == urm::Leaping::off ? 0 : kMostHeld) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  // Empty if the text is not kept.
  [[nodiscard]] Sink sink() {
    return options_.certificate ? [this](std::string_view text) { write(text); } : Sink();
  }

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  // Whether there is text, and another can still take its place.
  [[nodiscard]] bool can_replace() const {
    return options_.certificate && (bytes_ == held_.size() || options_.withdraw);
  }
  void replace(std::string_view text) {
    if (std::exchange(bytes_, 0) > held_.size()) {
      options_.withdraw();
    }
    held_.clear();
    write(text);
  }

  // Passes on what is held.
  void release() {
    if (!held_.empty()) {
      options_.certificate(std::exchange(held_, {}));
    }
  }

 private:
  void write(std::string_view text) {
    bytes_ += text.size();
    if (bytes_ <= most_held_) {
      held_ += text;
      return;
    }
    release();
    options_.certificate(text);
  }

  const Options& options_;
  std::size_t most_held_;
  std::string held_;
  std::uint64_t bytes_ = 0;
};

}  // namespace certify
