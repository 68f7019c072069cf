#include "cli/base/signals.hpp"

#include <array>
#include <climits>
#include <csignal>
#include <ctime>

#include <unistd.h>

#include "llfp/coprocess.hpp"

namespace cli {
namespace {

// All that a handler touches is here, and is lock-free.
std::atomic<int> patient = 0;
std::atomic<bool> interrupted = false;
std::atomic<int> first_signal = SIGINT;
std::atomic<long> first_millisecond = 0;
std::atomic<bool> has_temporary = false;
std::array<char, PATH_MAX> temporary;

void on_signal(int signal) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const long millisecond = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (patient > 0 && !interrupted) {
    first_signal = signal;
    first_millisecond = millisecond;
    interrupted = true;
  }
  // One Ctrl-C can arrive twice: from the terminal, and passed on by a parent such as timeout(1).
  if (patient > 0 && millisecond - first_millisecond < 1000) {
    return;
  }
  if (has_temporary) {
    unlink(temporary.data());
  }
  llfp::Coprocess::kill_all();
  _exit(128 + signal);
}

}  // namespace

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_handler = SIG_IGN;
  sigaction(SIGPIPE, &action, nullptr);
  sigaction(SIGXFSZ, &action, nullptr);
}

Patience::Patience() {
  ++patient;
}

Patience::~Patience() {
  --patient;
}

std::atomic<bool>& Patience::flag() {
  return interrupted;
}

int Patience::exit_code() {
  return 128 + first_signal;
}

void remove_on_signal(const std::string& path) {
  has_temporary = false;
  if (!path.empty() && path.size() < temporary.size()) {
    temporary[path.copy(temporary.data(), path.size())] = '\0';
    has_temporary = true;
  }
}

}  // namespace cli
