// urm-spec report: a certified run as one web page.
#include <fmt/format.h>

#include "certify/run.hpp"
#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/signals.hpp"
#include "cli/commands/commands.hpp"
#include "cli/report/page.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/numbers.hpp"
#include "cli/writing/output_file.hpp"

namespace cli {
namespace {

class ReportCommand final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Draw a certified run as one web page: its flow graph, guesses and locks.";
  }

  void declare(Arguments& arguments) override {
    arguments.option("-o,--output", "FILE", "the page to write (required)",
                     [this](const std::string& word) { output_ = word; });
    program_.declare(arguments);
    declare_speculation(arguments, options_.run);
    declare_stops(arguments, options_.run);
    arguments.examples(
        "Graphviz lays out the graph. Without it the page has the edges as a table.\n\n"
        "Examples:\n"
        "  urm-spec report multiply.urm 6 7 -o run.html\n"
        "  urm-spec report multiply.urm 6 7 --predictor bimodal --depth 8 -o run.html\n\n"
        "Exit codes are those of the run, and the page is written however it ends: 0 halted,\n"
        "3 stopped, 4 never halts. 2 is bad usage or input.");
  }

  int execute(const input::Limits& limits) override {
    if (!output_) {
      throw input::Error(input::Fault::unreadable, "the report needs a file to go to",
                         "Name one, as in -o run.html.");
    }
    const Job job = program_.load(limits);
    look_at_ending(*output_, Content::page, "End it in .html, and open it in a browser.");
    OutputFile file(*output_, program_.sources(job));
    options_.run.limits = limits;
    const urm::Outcome outcome = run(job);
    const RunSummary summary{job.listing, job.input, options_.run, outcome, true};
    const std::string name = input::printable(*output_);
    if (outcome.status == urm::Status::interrupted && file.replaces()) {
      tell(fmt::format("{}\nThe earlier {} is left as it was.", summary.text(), name));
    } else {
      const Page page = report_page(summary);
      if (page.no_picture) {
        warn(fmt::format("the flow graph is only a table, because {}", page.no_picture->what()),
             "");
      }
      file.write(page.html);
      file.commit();
      tell(fmt::format("{}\nThe report is in {}.", summary.text(), name));
    }
    return exit_code(outcome.status);
  }

 private:
  [[nodiscard]] urm::Outcome run(const Job& job) const {
    const Patience patience;
    ProgressLine progress;
    certify::Options options = options_;
    options.run.interrupt = &Patience::flag();
    options.run = in_plain_steps(job.listing, job.input, options.run);
    options.run.progress = [&](const urm::Value& steps) {
      progress.show(
          fmt::format("Running: {} so far. Ctrl-C reports those.", counted(steps, "step")));
    };
    return certify::run(job.listing.program, job.input, options);
  }

  ProgramArguments program_;
  certify::Options options_;
  std::optional<std::string> output_;
};

}  // namespace

std::unique_ptr<Command> report_command() {
  return std::make_unique<ReportCommand>();
}

}  // namespace cli
