#include "llfp/coprocess.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "host/system.hpp"
#include "host/threads.hpp"

namespace llfp {
namespace {

constexpr std::size_t kLongestAnswer = 256;
constexpr std::chrono::milliseconds kGrace{200};

}  // namespace

// A socket pair stands in for two pipes, since writing to it cannot raise SIGPIPE.
Coprocess::Coprocess(const std::string& command) {
  if (host::kAlone) {
    throw Failure("could not be started: only the native urm-spec runs other programs");
  }
  std::array<int, 2> ends{};
  if (!host::socket_pair(ends)) {
    throw Failure(fmt::format("could not be started: {}", std::strerror(errno)));
  }
  try {
    child_.emplace(std::vector<std::string>{"/bin/sh", "-c", command}, ends[1], ends[1],
                   STDERR_FILENO);
  } catch (const std::system_error& error) {
    close(ends[0]);
    close(ends[1]);
    throw Failure(fmt::format("could not be started: {}", error.code().message()));
  }
  close(ends[1]);
  socket_ = ends[0];
  fcntl(socket_, F_SETFL, O_NONBLOCK);
}

Coprocess::~Coprocess() {
  close(socket_);
  static_cast<void>(child_->end_within(kGrace));
}

void Coprocess::died() const {
  const std::optional<host::Child::End> end = child_->end_within(kGrace);
  if (!end) {
    throw Failure("closed its input or output without answering");
  }
  throw Failure(fmt::format("ended without answering ({} {})",
                            end->by_signal ? "signal" : "exit status", end->number));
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
  if (recv(socket_, piece.data(), piece.size(), 0) > 0) {
    throw Failure("wrote something that it was not asked for");
  }
  const std::string line = question + '\n';
  for (std::string_view rest = line; !rest.empty();) {
    await(POLLOUT, deadline, patience);
    const ssize_t sent = send(socket_, rest.data(), rest.size(), MSG_NOSIGNAL);
    if (sent < 0 && errno != EAGAIN && errno != EINTR) {
      died();
    }
    rest.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(sent, 0)));
  }
  std::string answer;
  while (answer.find('\n') == std::string::npos && answer.size() < kLongestAnswer) {
    await(POLLIN, deadline, patience);
    const ssize_t got = recv(socket_, piece.data(), piece.size(), 0);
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
