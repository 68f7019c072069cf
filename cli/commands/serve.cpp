// urm-spec serve: hands over to the playground's server, which starts this command again for each
// job.
#include <cerrno>
#include <cstring>
#include <filesystem>

#include <fmt/format.h>
#include <unistd.h>

#include "cli/commands/commands.hpp"
#include "cli/serve/job.hpp"
#include "host/child.hpp"
#include "host/system.hpp"
#include "host/threads.hpp"

namespace cli {
namespace {

class Serve final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Serve a playground, where programs are written, run and proved in a browser.";
  }

  void declare(Arguments& arguments) override {
    arguments_ = &arguments;
    settings_.declare(arguments);
    arguments.option("--job", "KIND", "", [this](const std::string& word) { job_ = word; });
    arguments.examples(
        "It prints the page's address, and serves until Ctrl-C. It stores nothing.\n\n"
        "Examples:\n"
        "  urm-spec serve\n"
        "  urm-spec serve --host 0.0.0.0 --allow-host lab.example.org\n\n"
        "Exit codes: 2 bad usage, or the port cannot be had; 130 Ctrl-C.");
  }

  int execute(const input::Limits& limits) override {
    if (host::kAlone) {
      throw input::Error(input::Fault::unreadable, "only the native urm-spec can serve",
                         "Open urm-playground.html, which needs no server.");
    }
    if (job_) {
      host::Child::keep_in_our_group();
      do_job(*job_, settings_, limits);
      return kSuccess;
    }
    const std::optional<std::string> own = host::own_program();
    std::vector<std::string> words{server_beside(own), own.value_or("urm-spec")};
    words.insert(words.end(), arguments_->words().begin(), arguments_->words().end());
    std::vector<char*> pointers(words.size() + 1);
    std::transform(words.begin(), words.end(), pointers.begin(),
                   [](std::string& word) { return word.data(); });
    execvp(pointers[0], pointers.data());
    throw input::Error(
        input::Fault::unreadable,
        fmt::format("the server cannot be started: {}", std::strerror(errno)),
        "It is built only where cpp-httplib (0.11.4 or later) and CodeMirror 5 are installed.",
        {.file = words[0]});
  }

 private:
  // It is where it was built or installed, or else on the path.
  static std::string server_beside(const std::optional<std::string>& own) {
    namespace fs = std::filesystem;
    if (!own) {
      return "urm-serve";
    }
    const fs::path folder = fs::path(*own).parent_path();
    std::error_code ignored;
    return fs::exists(folder / "urm-serve", ignored)
               ? folder / "urm-serve"
               : (folder / URM_SPEC_SERVER_FOLDER / "urm-serve").lexically_normal();
  }

  const Arguments* arguments_ = nullptr;
  ServeSettings settings_;
  std::optional<std::string> job_;
};

}  // namespace

std::unique_ptr<Command> serve_command() {
  return std::make_unique<Serve>();
}

}  // namespace cli
