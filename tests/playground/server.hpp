// `urm-spec serve` on a free port of this machine, for the tests and the benchmark.
#pragma once

#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <httplib.h>
#include <nlohmann/json.hpp>
#include <unistd.h>

#include "host/child.hpp"
#include "host/system.hpp"

namespace test {

class Playground {
 public:
  // The shell runs `before` first.
  Playground(const std::string& program, const std::string& options = "",
             const std::string& before = "") {
    if (!host::socket_pair(ends_)) {
      throw std::runtime_error("no sockets");
    }
    server_.emplace(
        std::vector<std::string>{
            "sh", "-c",
            before + "\necho $$; exec \"$0\" serve --port 0 " + options + " 2>/dev/null", program},
        ends_[1], ends_[1], STDERR_FILENO);
    close(ends_[1]);
    process = line();
    url = line();
  }
  // It ends its jobs itself if it is asked to stop.
  ~Playground() {
    kill(std::stoi(process), SIGTERM);
    static_cast<void>(server_ && server_->end_within(std::chrono::seconds(10)));
    close(ends_[0]);
  }
  Playground(const Playground&) = delete;
  Playground& operator=(const Playground&) = delete;

  [[nodiscard]] httplib::Client client() const {
    httplib::Client made(url.substr(0, url.size() - 1));
    made.set_read_timeout(std::chrono::minutes(2));
    return made;
  }

  // Null if no answer came.
  [[nodiscard]] nlohmann::json ask(const std::string& kind, const nlohmann::json& request) const {
    const httplib::Result result =
        client().Post("/api/" + kind, request.dump(), "application/json");
    return result ? nlohmann::json::parse(result->body) : nlohmann::json();
  }

  std::string process;  // Its number.
  std::string url;

 private:
  std::string line() {
    std::string text;
    for (char each = 0; read(ends_[0], &each, 1) == 1 && each != '\n';) {
      text += each;
    }
    return text;
  }

  std::array<int, 2> ends_{};
  std::optional<host::Child> server_;
};

}  // namespace test
