// The playground's jobs as a WebAssembly module, for the page that has no server. Its Worker writes
// a request into the room that it is given, and then asks for the answer.
#include "cli/serve/job.hpp"

namespace {

// It is slower than a server, and keeps nobody else waiting.
constexpr std::chrono::seconds kJobTime{15};

std::string message;  // The request, and then the answer.

}  // namespace

extern "C" char* room_for_request(unsigned bytes) {
  message.assign(bytes, '\0');
  return message.data();
}

extern "C" const char* answer_request(const char* kind) {
  message = cli::json_line(cli::job_answer(kind, std::move(message), kJobTime, {}));
  return message.c_str();
}
