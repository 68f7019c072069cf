#include "cli/base/command.hpp"

#include <new>

#include <fcntl.h>
#include <gmp.h>
#include <unistd.h>

#include "cli/base/output.hpp"
#include "cli/base/signals.hpp"
#include "cli/base/values.hpp"
#include "llfp/stack.hpp"

namespace cli {
namespace {

constexpr std::string_view kNoMemory = "urm-spec: out of memory";

// A file opened later must not take the place of a closed standard stream. Writes to these fail.
void fill_standard_streams() {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; ++stream) {
    if (fcntl(stream, F_GETFD) < 0) {
      open("/dev/null", O_RDONLY);
    }
  }
}

// GMP cannot throw when memory runs out, and would abort.
void* or_refuse(void* memory) {
  if (memory == nullptr) {
    tell(kNoMemory);
    _exit(kUnusable);
  }
  return memory;
}

void declare_limits(Arguments& arguments, input::Limits& limits) {
  arguments.section("Options");
  arguments.options(
      "--limit", "NAME=N", "raise a limit that an error names", [&](const std::string& word) {
        const std::size_t equals = word.find('=');
        if (equals == std::string::npos) {
          throw input::Error(input::Fault::unreadable,
                             "write a name and a number, as in nesting=50000");
        }
        limits.set(word.substr(0, equals), read_count(word.substr(equals + 1), 1, UINT64_MAX));
      });
}

}  // namespace

int report(const input::Error& error) {
  tell(error.place().file.empty() ? std::string("urm-spec: ") + error.what() : error.what(),
       Colour::red);
  return error.fault() == input::Fault::rejected ? kRejected : kUnusable;
}

int dispatch(Command& command, const std::string& invocation, std::span<const std::string> words) {
  fill_standard_streams();
  handle_signals();
  mp_set_memory_functions(
      [](std::size_t size) { return or_refuse(std::malloc(size)); },
      [](void* old, std::size_t, std::size_t size) { return or_refuse(std::realloc(old, size)); },
      nullptr);
  try {
    input::Limits limits;
    Arguments arguments(invocation, command.description());
    command.declare(arguments);
    declare_limits(arguments, limits);
    int code = kSuccess;
    if (arguments.parse(words)) {
      llfp::with_deep_stacks(limits, [&] { code = command.execute(limits); });
    }
    flush();
    return code;
  } catch (const input::Error& error) {
    return report(error);
  } catch (const std::bad_alloc&) {
    tell(kNoMemory);
  } catch (const std::exception& error) {
    tell(std::string("urm-spec: ") + error.what());
  }
  return kUnusable;
}

}  // namespace cli
