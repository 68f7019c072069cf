// urm-spec decide: whether each machine of a list halts, on all cores and in the list's order.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/deciding/archive.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/writing/numbers.hpp"
#include "host/tasks.hpp"
#include "host/threads.hpp"
#include "input/unicode.hpp"
#include "urm/languages/language.hpp"
#include "urm/observer.hpp"

namespace cli {
namespace {

class Decide final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Decide whether each machine of a list halts, with a certificate.";
  }

  void declare(Arguments& arguments) override {
    arguments.positional("LIST", "one machine a line, or - for standard input", path_);
    arguments.option("--from", "fractran|minsky|urm",
                     "their language (default: the one that reads each)",
                     [this](const std::string& word) {
                       const urm::Language* const named = urm::language_named(word);
                       conventions_.language = named != nullptr ? named->kind : "urm";
                     });
    arguments.option(
        "--timeout", "TIME", "for each machine (default 5s)",
        [this](const std::string& word) { options_.run.timeout = read_duration(word, true); });
    arguments.option("--threads", "N", "the machines to run at once (default: one a core)",
                     [this](const std::string& word) { threads_ = read_threads(word); });
    arguments.flag("--json", "print one JSON object a line", json_);
    arguments.option("-o,--output", "FOLDER",
                     "keep the certificates and holdouts.txt there, and resume from it",
                     [this](const std::string& word) { folder_ = word; });
    arguments.examples(
        "A Fractran program starts from 2, and any other machine from zeros. Each line of\n"
        "the output has the machine, its status, and its own steps if it halts.\n\n"
        "Examples:\n"
        "  urm-spec decide machines.txt -o proofs\n"
        "  urm-spec decide proofs/holdouts.txt --timeout 1min -o proofs\n\n"
        "Exit codes: 0 each machine has a line, 2 bad usage or a failed write.");
  }

  int execute(const input::Limits& limits) override {
    options_.run.limits = limits;
    options_.run.threads = 1;
    options_.run.timeout = options_.run.timeout.value_or(std::chrono::seconds(5));
    conventions_.inputs = urm::Giving::by_name;
    MachineList list(open_named(path_, limits), limits);
    if (folder_) {
      archive_.emplace(*folder_, path_);
    }
    urm::with_threads(threads_, [&] {
      host::for_each_index(host::thread_count(), [&](std::size_t) {
        try {
          work_through(list);
        } catch (...) {
          failed_ = true;
          throw;
        }
      });
    });
    progress_.erase();
    if (archive_) {
      archive_->write_holdouts();
    }
    tell(tally());
    return kSuccess;
  }

 private:
  // An answer is held until those above it are printed, which keeps the order of the list.
  void work_through(MachineList& list) {
    std::unique_lock lock(turn_);
    while (const std::optional<Machine> machine = failed_ ? std::nullopt : list.next()) {
      const std::uint64_t index = taken_++;
      lock.unlock();
      const Decision decision = archive_ ? archive_->decide(*machine, conventions_, options_)
                                         : decide(*machine, conventions_, options_);
      lock.lock();
      ++counts_[decision.status];
      waiting_.emplace(index, std::pair(*machine, decision));
      progress_.erase();
      for (; waiting_.contains(printed_); waiting_.erase(printed_++)) {
        show(waiting_.at(printed_).first, waiting_.at(printed_).second);
      }
      flush();
      progress_.show(tally());
    }
  }

  void show(const Machine& machine, const Decision& decision) const {
    if (json_) {
      print_json(decision.json(machine));
      return;
    }
    std::string text = input::printable(machine.text);
    std::ranges::replace(text, '\t', ' ');
    print(fmt::format("{}\t{}{}\n", text, decision.status,
                      decision.steps ? '\t' + *decision.steps : ""));
    if (!decision.error.empty()) {
      flush();
      tell(fmt::format("{}:{}: warning: {}", input::printable(path_), machine.line, decision.error),
           Colour::yellow);
    }
  }

  [[nodiscard]] std::string tally() const {
    std::vector<std::string> parts;
    parts.reserve(counts_.size());
    for (const auto& [status, count] : counts_) {
      parts.push_back(fmt::format("{} {}", friendly(count), status));
    }
    return fmt::format("{}{}{}.", counted(printed_ + waiting_.size(), "machine"),
                       parts.empty() ? "" : ": ", fmt::join(parts, ", "));
  }

  std::string path_;
  urm::Conventions conventions_;
  certify::Options options_;
  unsigned threads_ = 0;
  bool json_ = false;
  std::optional<std::string> folder_;
  std::optional<Archive> archive_;
  std::atomic<bool> failed_ = false;

  std::mutex turn_;  // For the list, and all that follows.
  std::uint64_t taken_ = 0;
  std::uint64_t printed_ = 0;
  std::map<std::uint64_t, std::pair<Machine, Decision>> waiting_;
  std::map<std::string, std::uint64_t> counts_;
  ProgressLine progress_;
};

}  // namespace

std::unique_ptr<Command> decide_command() {
  return std::make_unique<Decide>();
}

}  // namespace cli
