// urm-spec PROGRAM: runs it, certifies the run, and checks the certificate.
#include "cli/commands/run.hpp"

#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/signals.hpp"
#include "cli/proving/proof_command.hpp"
#include "cli/running/progress.hpp"
#include "cli/running/run_arguments.hpp"
#include "cli/running/run_summary.hpp"
#include "cli/running/speculation_summary.hpp"
#include "cli/running/states.hpp"
#include "cli/writing/numbers.hpp"
#include "cli/writing/output_file.hpp"

namespace cli {
namespace {

class Run final : public Command {
 public:
  Run(std::string more_help, certify::Prover prover)
      : more_help_(std::move(more_help)), prover_(prover) {}

  [[nodiscard]] std::string description() const override {
    return "Run a URM program speculatively, certify the run, and check the certificate.";
  }

  void declare(Arguments& arguments) override {
    arguments.flag("--json", "print one JSON object, rather than the result", json_);
    arguments.check("--expect", "FORMULA", "prove or refute that the program computes this",
                    [this](const std::string& word) { expected_ = word; });
    arguments.check("--like", "MODEL", "the same, with the formula of this other program",
                    [this](const std::string& word) { like_ = word; });
    program_.declare(arguments);
    arguments.section("The certificate");
    arguments.option("-o,--output", "FILE", "keep it; a name that ends in .zst is compressed",
                     [this](const std::string& word) { output_ = word; });
    arguments.flag("--no-certify", "skip the derivation and its check", uncertified_);
    arguments.flag("--keep-squashed", "also state wrong paths, under locks that never open",
                   options_.keep_squashed);
    declare_engine(arguments, options_.run);
    arguments.section("Statistics");
    arguments.flag("--jumps", "add a table of each Jump's guesses to the summary", jumps_);
    arguments.flag("--cycles", "count cycles on an ideal processor, with leaps off", cycles_);
    declare_processor(arguments, processor_);
    declare_stops(arguments, options_.run);
    arguments.examples(
        "An input that is a letter stands for every number. The command then finds the\n"
        "formula that the program computes, or takes that of --expect, and proves it.\n"
        "That search has 20s, unless --timeout says otherwise.\n\n"
        "Examples:\n"
        "  urm-spec multiply.urm 6 7\n"
        "  urm-spec multiply.urm 6 7 -o run.llfp && urm-spec verify run.llfp\n"
        "  urm-spec multiply.urm x y\n"
        "  urm-spec multiply.urm x 3 --expect '3 * x' -o all.llfp\n"
        "  urm-spec multiply.urm x y --result steps\n"
        "  urm-spec s-multiply.urm x y --from s\n"
        "  urm-spec multiply.urm R2=7 R1=6 --max-steps 100 --json\n"
        "  urm-spec prime.urm 997 --leap off --predictor tage --depth 1 --jumps\n"
        "  urm-spec prime.urm 97 --cycles --check-latency 50 --check-units 4\n\n" +
        predictor_help() +
        "\n\n"
        "Exit codes: 0 halted or proved, 1 a formula was refuted or a proof rejected, 2 bad\n"
        "usage or input, 3 unproved or stopped by --max-steps or --timeout, 4 a run was\n"
        "proved never to halt, 130 Ctrl-C.\n\n" +
        more_help_);
  }

  int execute(const input::Limits& limits) override {
    if (uncertified_ && (output_ || options_.keep_squashed)) {
      throw input::Error(input::Fault::unreadable,
                         fmt::format("{} needs a certificate, and --no-certify makes none",
                                     output_ ? "-o" : "--keep-squashed"));
    }
    if (like_ && expected_) {
      throw input::Error(input::Fault::unreadable, "--like and --expect each give the formula",
                         "Choose one.");
    }
    settle_statistics();
    const Job job = program_.load(limits);
    options_.run.limits = limits;
    look_at_ending(output_.value_or(""), Content::certificate,
                   "-o keeps the certificate. The result goes to standard output.");
    if (expected_ || like_ || !job.letters.empty()) {
      refuse_options_of_a_run(job);
      return ProofCommand{program_, expected_, output_, json_, like_}.execute(job, options_);
    }
    std::optional<OutputFile> file;
    if (output_) {
      file.emplace(*output_, program_.sources(job));
      options_.certificate = [&](std::string_view text) { file->write(text); };
      if (!file->is_stream()) {
        options_.withdraw = [&] { file->withdraw(); };
      }
    }
    const Patience patience;
    const urm::Outcome outcome = run(job);
    const std::string fate = file ? keep(*file, outcome) : "";
    const RunSummary summary{job.listing, job.input, options_.run, outcome, !uncertified_};
    const std::optional<CycleSummary> cycles = model(job, outcome);
    if (json_) {
      Json object = summary.json();
      if (processor_) {
        object["cycles"] = cycles ? cycles->json() : Json();
      }
      print_json(object);
    } else if (outcome.status == urm::Status::halted) {
      print(summary.result() + '\n');
    }
    flush();
    tell(summary.text() + fate);
    if (jumps_) {
      tell('\n' + jumps_text(summary));
    }
    if (cycles) {
      tell('\n' + cycles->text());
    }
    return exit_code(processor_ && !cycles ? urm::Status::interrupted : outcome.status);
  }

 private:
  // A proof is no run, so it has no engine, steps or statistics.
  void refuse_options_of_a_run(const Job& job) const {
    const urm::RunOptions& given = options_.run;
    const urm::RunOptions usual;
    for (const auto& [name, set] : {std::pair{"--no-certify", uncertified_},
                                    {"--keep-squashed", options_.keep_squashed},
                                    {"--jumps", jumps_},
                                    {"the cycle model", processor_.has_value()},
                                    {"--max-steps", given.max_steps.has_value()},
                                    {"--engine", given.engine != usual.engine},
                                    {"--predictor", given.predictor != usual.predictor},
                                    {"--depth", given.depth != usual.depth},
                                    {"--check-cost", given.check_cost != usual.check_cost},
                                    {"--leap", given.leap != usual.leap}}) {
      if (set) {
        throw input::Error(
            input::Fault::unreadable,
            fmt::format("{} is for a run on numbers, and {} asks for a proof of a formula", name,
                        like_                 ? "--like"
                        : job.letters.empty() ? "--expect"
                                              : "a letter"),
            "Drop one of the two. A proof takes --timeout, --threads, --limit, --json and -o.");
      }
    }
  }

  void settle_statistics() {
    urm::RunOptions& options = options_.run;
    if (jumps_ && options.engine == urm::Engine::sequential) {
      throw input::Error(input::Fault::unreadable,
                         "--jumps counts guesses, and --engine sequential makes none");
    }
    if (cycles_ && !processor_) {
      processor_.emplace();
    }
    if (processor_ && options.leap == urm::Leaping::on) {
      throw input::Error(input::Fault::unreadable,
                         "the cycle model needs every step, and --leap on skips some");
    }
    options.leap = processor_ ? urm::Leaping::off : options.leap;
  }

  // Runs the same steps again for the cycle model, if that was asked for and is not interrupted.
  [[nodiscard]] std::optional<CycleSummary> model(const Job& job,
                                                  const urm::Outcome& outcome) const {
    if (!processor_ || outcome.status == urm::Status::interrupted) {
      return std::nullopt;
    }
    const urm::RunOptions again{.predictor = options_.run.predictor,
                                .depth = options_.run.depth,
                                .max_steps = outcome.status == urm::Status::timeout
                                                 ? outcome.steps
                                                 : options_.run.max_steps,
                                .interrupt = &Patience::flag()};
    const urm::Modelled modelled =
        urm::count_cycles(urm::Flow(job.listing.program, job.input), again, *processor_);
    if (modelled.outcome.status == urm::Status::interrupted) {
      return std::nullopt;
    }
    return CycleSummary{*processor_, again.depth, modelled.cycles};
  }

  urm::Outcome run(const Job& job) {
    ProgressLine progress;
    options_.run.interrupt = &Patience::flag();
    options_.run = in_plain_steps(job.listing, job.input, options_.run);
    options_.run.progress = [&](const urm::Value& steps) {
      progress.show(fmt::format(
          "Running: {} so far. Ctrl-C stops.",
          counted(steps, urm::translation_of(job.listing) != nullptr ? "URM step" : "step")));
    };
    return uncertified_ ? urm::run(job.listing.program, job.input, options_.run)
                        : certify::run(job.listing.program, job.input, options_, prover_);
  }

  // Whoever presses Ctrl-C does not want a finished certificate replaced by an unfinished one.
  std::string keep(OutputFile& file, const urm::Outcome& outcome) const {
    if (outcome.status == urm::Status::interrupted && file.replaces()) {
      return fmt::format("\nThe earlier {} is left as it was.", input::printable(*output_));
    }
    file.commit();
    return fmt::format("\nThe certificate is in {}.", input::printable(*output_));
  }

  std::string more_help_;
  certify::Prover prover_;
  ProgramArguments program_{.takes_letters = true};
  std::optional<std::string> expected_;
  std::optional<std::string> like_;
  certify::Options options_;
  std::optional<std::string> output_;
  bool uncertified_ = false;
  bool json_ = false;
  bool jumps_ = false;
  bool cycles_ = false;
  std::optional<urm::Processor> processor_;
};

}  // namespace

std::unique_ptr<Command> run_command(std::string more_help, certify::Prover prover) {
  return std::make_unique<Run>(std::move(more_help), prover);
}

}  // namespace cli
