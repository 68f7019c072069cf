// urm-spec trace: a run step by step, for people or for other simulators.
#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/signals.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/running/run_summary.hpp"
#include "cli/running/states.hpp"
#include "cli/trace/branches.hpp"
#include "cli/trace/source_trace.hpp"
#include "cli/trace/step_table.hpp"

namespace cli {
namespace {

// The first three are those of TableFormat.
enum class Format { text, csv, latex, branches, sbbt };

class Trace final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Show a run step by step, or write its Jumps for another simulator.";
  }

  void declare(Arguments& arguments) override {
    arguments.option("--format", "NAME", "text (the default), csv, latex, branches or sbbt",
                     [this](const std::string& word) {
                       format_ = static_cast<Format>(
                           read_choice(word, {"text", "csv", "latex", "branches", "sbbt"}));
                     });
    arguments.option("-o,--output", "FILE", "write there; a name that ends in .zst is compressed",
                     [this](const std::string& word) { output_ = word; });
    arguments.options("--registers", "LIST", "show only these, as in R1,R3",
                      [this](const std::string& word) {
                        for (const std::string& item : list_items(word)) {
                          layout_.columns.push_back(item);
                        }
                      });
    arguments.flag("--fold", "show each call as one row", layout_.fold);
    arguments.flag("--plain", "show the URM program that a call or another language becomes",
                   plain_);
    program_.declare(arguments);
    declare_speculation(arguments, options_);
    arguments.flag("--speculation", "show each guess, its verdict and the squashed steps",
                   layout_.speculation);
    declare_no_leaps(arguments);
    declare_stops(arguments, options_);
    arguments.examples(
        "Examples:\n"
        "  urm-spec trace add.urm 3 2\n"
        "  urm-spec trace add.urm 3 2 --speculation --predictor not-taken --depth 2\n"
        "  urm-spec trace square.urm 3 --fold\n"
        "  urm-spec trace half.urm 7 --max-steps 50 --format latex -o half.tex\n"
        "  urm-spec trace prime.urm 997 --format branches | head\n"
        "  urm-spec trace prime.urm 997 --format sbbt -o prime.sbbt.zst\n\n"
        "Exit codes: 0 halted or the pipe was closed, 2 bad usage or input, 3 stopped by\n"
        "--max-steps or --timeout, 130 Ctrl-C.");
  }

  int execute(const input::Limits& limits) override {
    check_usage();
    constexpr std::array kContents{Content::table, Content::csv, Content::latex, Content::branches,
                                   Content::branches};
    look_at_ending(output_.value_or(""), kContents.at(static_cast<std::size_t>(format_)),
                   "--format chooses what is written.");
    const Job job = program_.load(limits);
    Outlet outlet(output_, program_.sources(job));
    const Patience patience;
    options_.limits = limits;
    options_.interrupt = &Patience::flag();
    options_.engine = layout_.speculation ? urm::Engine::speculative : urm::Engine::sequential;
    try {
      const urm::Outcome outcome = write(job, outlet);
      const std::string fate = keep(outlet, outcome);
      tell(RunSummary{job.listing, job.input, options_, outcome, false}.text() + fate);
      return exit_code(outcome.status);
    } catch (const ClosedPipe&) {
      return kSuccess;
    }
  }

 private:
  void check_usage() const {
    if (format_ >= Format::branches && (layout_.speculation || !layout_.columns.empty())) {
      throw input::Error(input::Fault::unreadable,
                         fmt::format("{} is for a table, and this format holds only Jumps",
                                     layout_.speculation ? "--speculation" : "--registers"),
                         "Use --format text, csv or latex.");
    }
    if (layout_.fold && (plain_ || layout_.speculation || format_ >= Format::branches)) {
      throw input::Error(input::Fault::unreadable, "--fold hides steps that this trace is to show",
                         "Drop it, or drop --plain, --speculation and a format of Jumps.");
    }
    if (format_ == Format::sbbt && !output_) {
      throw input::Error(input::Fault::unreadable, "--format sbbt is binary, and needs a file",
                         "Add -o FILE.");
    }
  }

  urm::Outcome write(const Job& job, Outlet& outlet) {
    const bool translated = urm::translation_of(job.listing) != nullptr;
    // A table for other programs keeps the plain program's columns, unless its calls are folded.
    const bool plain = plain_ || format_ >= Format::branches ||
                       (translated ? layout_.speculation : format_ == Format::csv && !layout_.fold);
    if (plain) {
      options_ = in_plain_steps(job.listing, job.input, options_);
    }
    if (format_ >= Format::branches) {
      return (format_ == Format::sbbt ? write_sbbt : write_branches)(
          urm::Flow(job.listing.program, job.input), options_, job.listing.first_instruction,
          outlet);
    }
    layout_.format = static_cast<TableFormat>(format_);
    return write_table(plain ? as_plain(job.listing) : job.listing, job.input, layout_, options_,
                       outlet);
  }

  // After Ctrl-C, an unfinished trace replaces no earlier file, and an SBBT is not whole.
  std::string keep(Outlet& outlet, const urm::Outcome& outcome) const {
    const std::string name = input::printable(output_.value_or(""));
    if (outcome.status == urm::Status::interrupted &&
        (outlet.replaces() || format_ == Format::sbbt)) {
      return fmt::format("\nNothing was written to {}.", name);
    }
    outlet.close();
    return output_ ? fmt::format("\nThe trace is in {}.", name) : "";
  }

  ProgramArguments program_;
  urm::RunOptions options_;
  Format format_ = Format::text;
  StepTable::Layout layout_;
  bool plain_ = false;
  std::optional<std::string> output_;
};

}  // namespace

std::unique_ptr<Command> trace_command() {
  return std::make_unique<Trace>();
}

}  // namespace cli
