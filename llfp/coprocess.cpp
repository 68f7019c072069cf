#include "llfp/coprocess.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <thread>

#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace llfp {
namespace {

constexpr std::size_t kLongestAnswer = 256;
constexpr std::chrono::milliseconds kGrace{200};

// Each program has a process group of its own, which a terminal's Ctrl-C does not reach.
std::array<std::atomic<pid_t>, 256> groups{};

void replace_group(pid_t old, pid_t next) {
  for (std::atomic<pid_t>& slot : groups) {
    if (pid_t expected = old; slot.compare_exchange_strong(expected, next)) {
      return;
    }
  }
}

// How the process ended, without reaping it: its number must stay ours until its group is killed.
siginfo_t status_of(pid_t process) {
  siginfo_t status{};
  waitid(P_PID, static_cast<id_t>(process), &status, WEXITED | WNOHANG | WNOWAIT);
  return status;
}

}  // namespace

// A socket pair stands in for two pipes, since writing to it cannot raise SIGPIPE.
Coprocess::Coprocess(const std::string& command) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw Failure(fmt::format("could not be started: {}", std::strerror(errno)));
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t signals;
  sigfillset(&signals);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
  std::array<std::string, 3> words{"sh", "-c", command};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int error =
      posix_spawn(&process_, "/bin/sh", &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  if (error != 0) {
    close(ends[0]);
    throw Failure(fmt::format("could not be started: {}", std::strerror(error)));
  }
  socket_ = ends[0];
  replace_group(0, process_);
}

Coprocess::~Coprocess() {
  close(socket_);
  static_cast<void>(ended_within(kGrace));
  kill(-process_, SIGKILL);
  replace_group(process_, 0);
  waitpid(process_, nullptr, 0);
}

void Coprocess::kill_all() {
  for (const pid_t group : groups) {
    if (group != 0) {
      kill(-group, SIGKILL);
    }
  }
}

bool Coprocess::ended_within(std::chrono::milliseconds time) const {
  const auto deadline = Clock::now() + time;
  while (status_of(process_).si_pid == 0) {
    if (Clock::now() > deadline) {
      return false;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return true;
}

void Coprocess::died() const {
  if (!ended_within(kGrace)) {
    throw Failure("closed its input or output without answering");
  }
  const siginfo_t status = status_of(process_);
  throw Failure(fmt::format("ended without answering ({} {})",
                            status.si_code == CLD_EXITED ? "exit status" : "signal",
                            status.si_status));
}

void Coprocess::await(short event, Clock::time_point deadline,
                      std::chrono::nanoseconds patience) const {
  pollfd watched{socket_, event, 0};
  do {
    if (Clock::now() >= deadline) {
      throw Failure(fmt::format("did not answer within {:g} s (see --oracle-timeout)",
                                std::chrono::duration<double>(patience).count()));
    }
  } while (poll(&watched, 1, 20) <= 0);
}

std::string Coprocess::ask(const std::string& question, std::chrono::nanoseconds patience) {
  const auto deadline = Clock::now() + patience;
  std::array<char, kLongestAnswer> piece{};
  // A line that comes unasked would be taken for the answer to this question.
  if (recv(socket_, piece.data(), piece.size(), MSG_DONTWAIT) > 0) {
    throw Failure("wrote something that it was not asked for");
  }
  const std::string line = question + '\n';
  for (std::string_view rest = line; !rest.empty();) {
    await(POLLOUT, deadline, patience);
    const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent < 0 && errno != EAGAIN && errno != EINTR) {
      died();
    }
    rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
  }
  std::string answer;
  while (answer.find('\n') == std::string::npos && answer.size() < kLongestAnswer) {
    await(POLLIN, deadline, patience);
    const ssize_t got = recv(socket_, piece.data(), piece.size(), MSG_DONTWAIT);
    if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR)) {
      died();
    }
    answer.append(piece.data(), static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
  }
  for (const char end : {'\n', '\r'}) {
    if (answer.ends_with(end)) {
      answer.pop_back();
    }
  }
  std::replace(answer.begin(), answer.end(), '\n', ' ');
  return answer;
}

}  // namespace llfp
