// Where a trace goes: to standard output, to a file that is written whole or not at all, or to
// memory.
#pragma once

#include <optional>
#include <string>

#include <poll.h>
#include <unistd.h>

#include "cli/base/output.hpp"
#include "cli/writing/output_file.hpp"

namespace cli {

class Outlet {
 public:
  // `sources` are the program's files, which must not be overwritten.
  Outlet(const std::optional<std::string>& path, std::span<const std::string> sources) {
    if (path) {
      file_.emplace(*path, sources);
    }
  }

  // All stays pending.
  Outlet() : keeps_(true) {}

  // Add to this, and then call `drain`.
  std::string& pending() { return pending_; }

  // Writes what is pending, once that is worth a system call. A trace that says little passes its
  // `step`, so that no line waits for long.
  void drain(std::uint64_t step = 1) {
    if (!keeps_ && (pending_.size() >= kPieceBytes || step % kPieceSteps == 0)) {
      write();
    }
  }

  void close() {
    write();
    if (file_) {
      file_->commit();
    }
    flush();
  }

  // Whether `close` would take the place of an earlier file.
  [[nodiscard]] bool replaces() const { return file_ && file_->replaces(); }

 private:
  static constexpr std::size_t kPieceBytes = std::size_t{32} << 10;
  static constexpr std::uint64_t kPieceSteps = std::uint64_t{1} << 20;

  void write() {
    if (file_) {
      file_->write(pending_);
    } else {
      print(pending_);
      flush();
      notice_closed_pipe();
    }
    pending_.clear();
  }

  // A write would notice, but an endless loop without a conditional Jump has nothing to write.
  void notice_closed_pipe() const {
    pollfd output{STDOUT_FILENO, 0, 0};
    if (pending_.empty() && poll(&output, 1, 0) == 1 && (output.revents & POLLERR) != 0) {
      throw ClosedPipe(input::Fault::unreadable, "standard output was closed");
    }
  }

  std::optional<OutputFile> file_;
  std::string pending_;
  bool keeps_ = false;
};

}  // namespace cli
