#include "cli/base/output.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <fmt/format.h>
#include <unistd.h>

namespace cli {
namespace {

[[noreturn]] void write_failed() {
  const bool closed = errno == EPIPE;
  const std::string cause =
      fmt::format("cannot write to standard output: {}", std::strerror(errno));
  if (closed) {
    throw ClosedPipe(input::Fault::unreadable, cause);
  }
  throw input::Error(input::Fault::unreadable, cause);
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
    write_failed();
  }
}

void flush() {
  if (std::fflush(stdout) != 0) {
    write_failed();
  }
}

void tell(std::string_view text) {
  const std::string line = std::string(text) + '\n';
  static_cast<void>(std::fwrite(line.data(), 1, line.size(), stderr));
}

std::string painted(std::string_view text, Colour colour, Stream stream) {
  const auto setting = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  if (!setting("NO_COLOR").empty() || setting("TERM") == "dumb" ||
      isatty(stream == Stream::out ? STDOUT_FILENO : STDERR_FILENO) == 0) {
    return std::string(text);
  }
  return fmt::format("\x1B[{}m{}\x1B[0m", static_cast<int>(colour), text);
}

void tell(std::string_view text, Colour colour) {
  const std::string_view first = text.substr(0, text.find('\n'));
  tell(painted(first, colour, Stream::error).append(text.substr(first.size())));
}

void warn(std::span<const std::string> warnings) {
  for (const std::string& warning : warnings) {
    tell(warning, Colour::yellow);
  }
}

void warn(std::string_view cause, std::string_view advice) {
  tell(input::printable(
           fmt::format("urm-spec: warning: {}{}{}", cause, advice.empty() ? "" : "\n", advice)),
       Colour::yellow);
}

}  // namespace cli
