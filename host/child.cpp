#include "host/child.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <thread>

#include <poll.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// NOLINTNEXTLINE(readability-redundant-declaration): POSIX declares it in no header.
extern "C" char** environ;

namespace host {
namespace {

std::array<std::atomic<pid_t>, 256> targets{};
std::atomic<int> starting = 0;  // Children that may be running, and are not yet among the targets.
std::atomic<bool> closed = false;
std::atomic<bool> own_groups = true;

void replace_target(pid_t old, pid_t next) {
  for (std::atomic<pid_t>& slot : targets) {
    if (pid_t expected = old; slot.compare_exchange_strong(expected, next)) {
      return;
    }
  }
}

// `kill_all` waits for this, so it must not come to run on this thread meanwhile.
int spawn(pid_t& process, pid_t& target, const posix_spawn_file_actions_t& actions,
          posix_spawnattr_t& attributes, const std::vector<char*>& arguments) {
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  posix_spawnattr_setsigmask(&attributes, &usual);
  ++starting;
  const int failure = closed ? EINTR
                             : posix_spawnp(&process, arguments[0], &actions, &attributes,
                                            arguments.data(), environ);
  if (failure == 0) {
    target = own_groups ? -process : process;
    replace_target(0, target);
  }
  --starting;
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
  return failure;
}

}  // namespace

Child::Child(std::vector<std::string> words, int in, int out, int error) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t index = 0; index < words.size(); ++index) {
    arguments[index] = words[index].data();
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, in, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
  if (error != STDERR_FILENO) {
    posix_spawn_file_actions_adddup2(&actions, error, STDERR_FILENO);
  }
  // We ignore these two for our own sake. Any other that is ignored stays so.
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGPIPE);
  sigaddset(&restored, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  constexpr short kSignals = POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK;
  constexpr short kWithGroup = kSignals | POSIX_SPAWN_SETPGROUP;
  posix_spawnattr_setflags(&attributes, own_groups ? kWithGroup : kSignals);
  const int failure = spawn(process_, target_, actions, attributes, arguments);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) {
    throw std::system_error(failure, std::generic_category());
  }
}

Child::~Child() {
  kill(target_, SIGKILL);
  replace_target(target_, 0);
  waitpid(process_, nullptr, 0);
}

// The process is not reaped: its number must stay ours until its group is killed.
std::optional<Child::End> Child::end_within(std::chrono::milliseconds time) const {
  const auto deadline = std::chrono::steady_clock::now() + time;
  do {
    siginfo_t status{};
    if (waitid(P_PID, static_cast<id_t>(process_), &status, WEXITED | WNOHANG | WNOWAIT) != 0 &&
        errno == ECHILD) {
      return End{false, 0};  // SIGCHLD is ignored, so the system kept no status.
    }
    if (status.si_pid != 0) {
      return End{status.si_code != CLD_EXITED, status.si_status};
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  } while (std::chrono::steady_clock::now() < deadline);
  return std::nullopt;
}

void Child::put_last() const {
  constexpr int kNicest = 19;
  setpriority(PRIO_PGRP, static_cast<id_t>(process_), kNicest);
}

void Child::keep_in_our_group() {
  own_groups = false;
}

void Child::kill_all() {
  closed = true;
  while (starting > 0) {
    poll(nullptr, 0, 1);
  }
  for (const pid_t target : targets) {
    if (target != 0) {
      kill(target, SIGKILL);
    }
  }
}

}  // namespace host
