#include "cli/proving/proof_command.hpp"

#include <fmt/format.h>

#include "cli/base/command.hpp"
#include "cli/base/output.hpp"
#include "cli/base/signals.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/proving/model.hpp"
#include "cli/running/progress.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/output_file.hpp"

namespace cli {
namespace {

std::string flags_for(const urm::Conventions& given) {
  std::string flags;
  if (given.first_instruction) {
    flags += fmt::format(" --first-instruction {}", *given.first_instruction);
  }
  if (given.first_input) {
    flags += fmt::format(" --first-input {}", urm::number(*given.first_input));
  }
  if (given.language) {
    flags += " --from " + *given.language;
  }
  if (given.result_name) {
    flags += " --result " + shell_word(*given.result_name);
  }
  if (given.copy_order) {
    flags += given.copy_order == urm::CopyOrder::from_to ? " --copy-order from-to"
                                                         : " --copy-order to-from";
  }
  if (given.main) {
    flags += " --main " + shell_word(*given.main);
  }
  return flags;
}

// The user's own command line, with the counterexample in place of the letters.
std::string trace_advice(const ProgramArguments& program, const loops::Counterexample& found) {
  constexpr std::size_t kLongest = 1000;
  const bool like_option = program.path.size() > 1 && program.path[0] == '-';
  std::string command = "urm-spec trace " + shell_word((like_option ? "./" : "") + program.path);
  for (const std::string& word : with_numbers(program.inputs, found)) {
    command += ' ' + shell_word(word);
  }
  command += flags_for(program.conventions) + (found.result ? "" : " --max-steps 100");
  return command.size() > kLongest ? "\n--json has the input in full." : "\nTo see it: " + command;
}

loops::Answer search(Inquiry& inquiry, const std::optional<Model>& model,
                     const certify::Options& options) {
  ProgressLine progress;
  progress.show("Searching for a proof. Ctrl-C stops.");
  return model ? model->hold(inquiry, options) : inquiry.settle(options);
}

}  // namespace

int ProofCommand::execute(Job job, certify::Options options) const {
  const input::Limits& limits = options.run.limits;
  const Patience patience;
  options.run.interrupt = &Patience::flag();
  ProgramArguments asked = program;
  std::optional<Model> model;
  if (like) {
    model = read_model(*like, program.conventions, program.inputs, options);
    asked.inputs = model->words();
    asked.read_inputs(job, limits);
    job.listing.used.push_back(*like);
    tell(model->text());
  }
  std::optional<urm::Formula> stated;
  if (expected) {
    stated = read_expected(*expected, urm::letters_in(job.letters), limits);
  }
  Inquiry inquiry(job.listing, {job.input, job.letters}, std::move(stated), limits);
  std::optional<OutputFile> file;
  if (output) {
    file.emplace(*output, program.sources(job));
    options.certificate = [&](std::string_view text) { file->write(text); };
  }
  const loops::Answer answer = search(inquiry, model, options);
  const bool settled = answer.status != loops::Status::unproved;
  const bool interrupted = !settled && Patience::flag();
  if (file && settled) {
    file->commit();
  }

  if (json) {
    Json object = answer_json(inquiry.listing, inquiry.question, answer);
    if (interrupted) {
      object["status"] = "interrupted";
      object["timed_out"] = false;
    }
    print_json(object);
  } else if (answer.status == loops::Status::proved && answer.formula) {
    print(urm::to_string(*answer.formula) + '\n');
  }
  flush();
  warn(inquiry.warnings);
  std::string summary = interrupted ? "Interrupted, with nothing proved."
                        : model     ? model->answer_text(inquiry, answer)
                                    : answer_text(inquiry.listing, inquiry.question, answer);
  if (answer.counterexample) {
    summary += trace_advice(asked, *answer.counterexample);
  } else if (!settled && !interrupted && answer.out_of_time) {
    summary += "\nThe time ran out. --timeout gives the search longer.";
  }
  if (output) {
    const std::string name = input::printable(*output);
    summary += settled ? fmt::format("\n{} certificate is in {}.",
                                     answer.counterexample ? "The run's" : "The", name)
                       : fmt::format("\nNothing is written to {}.", name);
  }
  tell(summary);
  return interrupted             ? Patience::exit_code()
         : !settled              ? kStopped
         : answer.counterexample ? kRejected
                                 : kSuccess;
}

}  // namespace cli
