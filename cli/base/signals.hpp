// Ctrl-C and SIGTERM. They end the program at once, with 128 plus the signal's number and no
// temporary file or oracle left behind, unless a Patience is alive to take the first of them.
#pragma once

#include <atomic>
#include <string>

namespace cli {

// Also makes a closed pipe or a file size limit a failed write, rather than a death.
void handle_signals();

// While one is alive, a signal only sets its flag, so that a run can stop and say where it stands.
// Another signal a second or more later ends the program.
class Patience {
 public:
  Patience();
  ~Patience();
  Patience(const Patience&) = delete;
  Patience& operator=(const Patience&) = delete;

  [[nodiscard]] static std::atomic<bool>& flag();
  // 130 for Ctrl-C, 143 for SIGTERM.
  [[nodiscard]] static int exit_code();
};

// Names the one file to remove if a signal ends the program. An empty path names none.
void remove_on_signal(const std::string& path);

}  // namespace cli
