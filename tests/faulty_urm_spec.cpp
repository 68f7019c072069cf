// urm-spec with a fault put in, to show that the check catches it. The first word names the fault.
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include <sys/resource.h>
#include <unistd.h>

#include "certify/emit/emitter.hpp"
#include "cli/commands/run.hpp"

namespace {

using certify::Options;
using certify::Proved;

// The wrong path from the first wrong guess is taken for the right one.
class RetiresWrongGuess final : public urm::Observer {
 public:
  explicit RetiresWrongGuess(certify::Emitter& emitter) : emitter_(emitter) {}

  void retire(const urm::Retired& retired) override {
    if (!astray_) {
      emitter_.retire(retired);
    }
  }
  [[nodiscard]] bool wants_squashed() const override { return !astray_; }
  void squash(urm::Ways ways) override {
    emitter_.retire({ways});
    astray_ = true;
  }
  void finish(std::uint32_t /*steps*/) override { emitter_.finish(0); }

 private:
  certify::Emitter& emitter_;
  bool astray_ = false;
};

Proved wrong_guess(const urm::Program& program, const urm::Store& input, const Options& options) {
  const urm::Flow flow(program, input);

  certify::Draft draft(options);
  certify::Emitter emitter(flow, options, draft);
  RetiresWrongGuess observer(emitter);
  const urm::Outcome outcome = urm::run_without_leaps(flow, options.run, &observer);
  return {outcome, emitter.conclude()};
}

// The engine executes the first S as a step that does nothing.
Proved lost_increment(const urm::Program& program, const urm::Store& input,
                      const Options& options) {
  urm::Program executed = program;
  for (urm::Instruction& each : executed) {
    if (each.operation == urm::Operation::successor) {
      each = {urm::Operation::transfer, each.first, each.first};
      break;
    }
  }
  const urm::Flow flow(program, input);

  certify::Draft draft(options);
  certify::Emitter emitter(flow, options, draft);
  const urm::Outcome outcome =
      urm::run_without_leaps(urm::Flow(executed, input), options.run, &emitter);
  return {outcome, emitter.conclude()};
}

// The proof is sound, and the engine agrees with it. It is about something else.
Proved other_input(const urm::Program& program, const urm::Store& input, const Options& options) {
  urm::Store other = input;
  ++other[urm::Register{1}];
  return certify::prove(program, other, options);
}

Proved other_program(const urm::Program& program, const urm::Store& input, const Options& options) {
  urm::Program other = program;
  other.back() = {urm::Operation::zero, urm::Register{1}};
  return certify::prove(other, input, options);
}

Proved false_halt(const urm::Program& program, const urm::Store& input, const Options& options) {
  Options brief = options;
  brief.run.max_steps = 10;
  Proved proved = certify::prove(program, input, brief);
  proved.outcome.status = urm::Status::halted;
  return proved;
}

// The threads can start when they are tried out. Then all but so much memory is taken away.
template <rlim_t kMegabytes>
Proved cramped(const urm::Program& program, const urm::Store& input, const Options& options) {
  urm::with_threads(options.run.threads, [] {});
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const rlim_t bytes = pages * sysconf(_SC_PAGESIZE) + (kMegabytes << 20U);
  const rlimit limit{bytes, bytes};
  setrlimit(RLIMIT_AS, &limit);
  return certify::prove(program, input, options);
}

}  // namespace

int main(int count, char** arguments) {
  const std::map<std::string, certify::Prover> faults{{"none", certify::prove},
                                                      {"wrong-guess", wrong_guess},
                                                      {"lost-increment", lost_increment},
                                                      {"other-input", other_input},
                                                      {"other-program", other_program},
                                                      {"false-halt", false_halt},
                                                      {"room-for-no-worker", cramped<20>},
                                                      {"room-for-two-workers", cramped<100>}};
  const std::vector<std::string> words(arguments + 1, arguments + count);
  const auto fault = words.empty() ? faults.end() : faults.find(words[0]);
  return fault == faults.end() ? cli::kUnusable
                               : cli::dispatch(*cli::run_command("", fault->second), "urm-spec",
                                               std::span(words).subspan(1));
}
