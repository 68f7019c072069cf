// urm-spec convert: other machines, formulas and code numbers to programs, and programs to numbers.
#include "urm/convert/convert.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/commands/commands.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/output_file.hpp"

namespace cli {
namespace {

enum class From { urm, number, minsky, fractran, formula };
enum class To { urm, number, powers };

class Convert final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Convert another machine, a formula or a code number to a program, or write one out.";
  }

  void declare(Arguments& arguments) override {
    arguments.positional("FILE", "what to convert, or - for standard input", path_);
    arguments.option("--from", "urm|number|minsky|fractran|formula", "what it is (default urm)",
                     [this](const std::string& word) {
                       from_ = static_cast<From>(
                           read_choice(word, {"urm", "number", "minsky", "fractran", "formula"}));
                     });
    arguments.option("--to", "urm|number|powers", "what to print (default urm)",
                     [this](const std::string& word) {
                       to_ = static_cast<To>(read_choice(word, {"urm", "number", "powers"}));
                     });
    arguments.flag("--count", "make the machine's number of steps the result", count_);
    arguments.option("-o,--output", "FILE", "write there, whole or not at all",
                     [this](const std::string& word) { output_ = word; });
    declare_conventions(arguments, conventions_);
    arguments.examples(
        "urm is numbered instructions in Cutland's conventions, with calls written out.\n"
        "For a machine, --result N picks the counter or the prime (default R0, or 2).\n"
        "--first-input 0 starts a Minsky machine's inputs at its R0.\n\n"
        "Examples:\n"
        "  urm-spec convert square.urm\n"
        "  urm-spec convert add.urm --to powers\n"
        "  echo 4127 | urm-spec convert - --from number\n"
        "  urm-spec convert machine.txt --from minsky -o machine.urm\n"
        "  echo '[3/2, 5/3]' | urm-spec convert - --from fractran --count | urm-spec - 4\n"
        "  echo 'x y -> x * y + 1' | urm-spec convert - --from formula\n\n"
        "Converting is not trusted, and makes no claim.\n"
        "Exit codes: 0 converted, 2 bad usage or input, a limit passed, or a failed write.");
  }

  int execute(const input::Limits& limits) override {
    check_usage();
    const urm::Converted converted = read(open(limits), limits);
    if (to_ != To::urm && from_ != From::urm && from_ != From::number) {
      tell(
          fmt::format("The number is Cutland's, of the URM program that this converts to. It is "
                      "no code of the {} itself.",
                      from_ == From::formula ? "formula" : "machine"));
    }
    if (conventions_.result_name || converted.listing.result_is_steps) {
      throw input::Error(
          input::Fault::unreadable,
          "a converted program has its result in a register, and not in its steps",
          "Convert it with a register as the result, and run that with --result steps.");
    }
    warn(converted.listing.warnings);
    const std::string text = to_ == To::urm      ? urm::to_urm(converted)
                             : to_ == To::number ? urm::to_number(converted.listing, limits)
                                                 : urm::to_powers(converted.listing, limits);
    if (output_ && *output_ != "-") {
      std::vector<std::string> sources = converted.listing.used;
      sources.push_back(path_);
      look_at_ending(*output_, Content::program, "--to chooses what is written.");
      OutputFile file(*output_, sources);
      file.write(text);
      file.commit();
    } else {
      print(text);
      flush();
    }
    return kSuccess;
  }

 private:
  void check_usage() const {
    const bool machine = from_ == From::minsky || from_ == From::fractran;
    const bool program = from_ == From::urm;
    const auto require = [](bool fits, std::string_view flag, std::string_view kinds) {
      if (!fits) {
        throw input::Error(input::Fault::unreadable,
                           fmt::format("{} is for --from {}", flag, kinds),
                           "Drop it, or say what the file is.");
      }
    };
    require(!count_ || machine, "--count", "minsky or fractran");
    require(!conventions_.result || machine || program, "--result", "urm, minsky or fractran");
    require(!conventions_.first_instruction || program || from_ == From::minsky,
            "--first-instruction", "urm or minsky");
    require(!conventions_.first_input || program || from_ == From::minsky, "--first-input",
            "urm or minsky");
    require(!conventions_.copy_order || program, "--copy-order", "urm");
    require(!conventions_.main || program, "--main", "urm");
    if (count_ && conventions_.result) {
      throw input::Error(input::Fault::unreadable, "--count and --result each name the result",
                         "Choose one.");
    }
  }

  // What is short is often typed in place of its file's name.
  [[nodiscard]] input::Source open(const input::Limits& limits) const {
    try {
      return open_named(path_, limits);
    } catch (const input::Error& error) {
      if (std::error_code ignored; from_ == From::urm || std::filesystem::exists(path_, ignored) ||
                                   std::filesystem::path(path_).has_extension()) {
        throw;
      }
      throw input::Error(
          error.fault(), error.cause(),
          fmt::format("To convert this text itself: echo {} | urm-spec convert - ...",
                      shell_word(path_)),
          error.place());
    }
  }

  [[nodiscard]] urm::Converted read(input::Source source, const input::Limits& limits) const {
    urm::MachineOptions options{{}, count_, conventions_.first_instruction};
    if (conventions_.result) {
      options.result = urm::number(*conventions_.result);
    }
    if (conventions_.first_input) {
      options.first_input = urm::number(*conventions_.first_input);
    }
    switch (from_) {
      case From::number:
        return urm::from_number(std::move(source), limits);
      case From::minsky:
        return urm::from_minsky(std::move(source), options, limits);
      case From::fractran:
        return urm::from_fractran(std::move(source), options, limits);
      case From::formula:
        return urm::from_formula(std::move(source), limits);
      default:
        return {urm::read_program(std::move(source), conventions_, limits), {}};
    }
  }

  std::string path_;
  From from_ = From::urm;
  To to_ = To::urm;
  bool count_ = false;
  urm::Conventions conventions_;
  std::optional<std::string> output_;
};

}  // namespace

std::unique_ptr<Command> convert_command() {
  return std::make_unique<Convert>();
}

}  // namespace cli
