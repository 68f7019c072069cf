// urm-spec convert: other machines, formulas and code numbers to programs, and programs to numbers.
#include "urm/convert/convert.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "cli/base/endings.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/charts/handout.hpp"
#include "cli/commands/commands.hpp"
#include "cli/report/graphviz.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/output_file.hpp"
#include "urm/languages/reading.hpp"

namespace cli {
namespace {

enum class To { urm, number, powers, minsky_number, dot, svg, latex };

class Convert final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Convert another machine, a formula or a code number to a program, or write one out.";
  }

  void declare(Arguments& arguments) override {
    arguments.positional("FILE", "what to convert, or - for standard input", path_);
    arguments.option("--from", "urm|s|while|minsky|minsky-number|fractran|number|formula",
                     "what it is (default: a program)", [this](const std::string& word) {
                       read_choice(word, {"urm", "number", "minsky", "minsky-number", "s", "while",
                                          "fractran", "formula"});
                       conventions_.language = word;
                     });
    arguments.option(
        "--to", "urm|number|powers|minsky-number|dot|svg|latex", "what to print (default urm)",
        [this](const std::string& word) {
          to_ = static_cast<To>(read_choice(
              word, {"urm", "number", "powers", "minsky-number", "dot", "svg", "latex"}));
        });
    arguments.flag("--count", "make the machine's number of steps the result", count_);
    arguments.option("-o,--output", "FILE", "write there, whole or not at all",
                     [this](const std::string& word) { output_ = word; });
    declare_conventions(arguments, conventions_, false);
    arguments.examples(
        "urm is numbered instructions in Cutland's conventions, with calls written out.\n"
        "For a machine, --result N picks the counter or the prime (default R0, or 2).\n"
        "--first-input 0 starts a Minsky machine's inputs at its R0.\n"
        "dot and svg are a flow chart, and latex is a listing, in the program's own language.\n\n"
        "Examples:\n"
        "  urm-spec convert square.urm\n"
        "  urm-spec convert add.urm --to powers\n"
        "  urm-spec convert add.urm --to svg -o add.svg\n"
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
    const urm::Listing& listing = converted.listing;
    if ((to_ == To::number || to_ == To::powers) &&
        (is_from("formula") || urm::translation_of(listing) != nullptr)) {
      tell(
          fmt::format("The number is Cutland's, of the URM program that this converts to. It is "
                      "no code of the {} itself.",
                      is_from("formula") ? "formula" : "machine"));
    }
    if (listing.result_is_steps && to_ <= To::powers) {
      throw input::Error(
          input::Fault::unreadable,
          "a converted program has its result in a register, and not in its steps",
          "Convert it with a register as the result, and run that with --result steps.");
    }
    warn(listing.warnings);
    const std::string text = written(converted, limits);
    if (output_ && *output_ != "-") {
      std::vector<std::string> sources = converted.listing.used;
      sources.push_back(path_);
      const Content content = to_ == To::dot     ? Content::graph
                              : to_ == To::svg   ? Content::drawing
                              : to_ == To::latex ? Content::latex
                                                 : Content::program;
      look_at_ending(*output_, content, "--to chooses what is written.");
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
  [[nodiscard]] bool is_from(std::string_view kind) const {
    return conventions_.language.value_or("urm") == kind;
  }

  [[nodiscard]] std::string written(const urm::Converted& converted,
                                    const input::Limits& limits) const {
    const urm::Listing& listing = converted.listing;
    switch (to_) {
      case To::urm:
        return urm::to_urm(converted);
      case To::number:
        return urm::to_number(listing, limits);
      case To::powers:
        return urm::to_powers(listing, limits);
      case To::minsky_number:
        return urm::to_minsky_number(listing, limits);
      case To::latex:
        return latex_listing(listing);
      default:
        return to_ == To::dot ? flow_chart(listing) : svg_of(flow_chart(listing));
    }
  }

  void check_usage() const {
    const bool program = is_from("urm");
    const bool machine = !program && !is_from("number") && !is_from("formula");
    const auto require = [](bool fits, std::string_view flag, std::string_view kinds) {
      if (!fits) {
        throw input::Error(input::Fault::unreadable,
                           fmt::format("{} is for --from {}", flag, kinds),
                           "Drop it, or say what the file is.");
      }
    };
    require(!count_ || machine, "--count", "minsky or fractran");
    require(!conventions_.result_name || machine || program, "--result", "urm, minsky or fractran");
    require(!conventions_.first_instruction || program || is_from("minsky"), "--first-instruction",
            "urm or minsky");
    require(!conventions_.first_input || program || (machine && !is_from("fractran")),
            "--first-input", "urm or minsky");
    require(!conventions_.copy_order || program, "--copy-order", "urm");
    require(!conventions_.main || program, "--main", "urm");
    if (count_ && conventions_.result_name) {
      throw input::Error(input::Fault::unreadable, "--count and --result each name the result",
                         "Choose one.");
    }
  }

  // What is short is often typed in place of its file's name.
  [[nodiscard]] input::Source open(const input::Limits& limits) const {
    try {
      return open_named(path_, limits);
    } catch (const input::Error& error) {
      if (std::error_code ignored; is_from("urm") || std::filesystem::exists(path_, ignored) ||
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
    if (is_from("number") || is_from("formula")) {
      return (is_from("number") ? urm::from_number : urm::from_formula)(std::move(source), limits);
    }
    urm::Conventions flags = conventions_;
    flags.result_name = count_ ? "steps" : flags.result_name;
    if (to_ < To::minsky_number) {
      return urm::from_program(std::move(source), flags, limits);
    }
    // These are of the source itself, which may have its own first values, and needs no inputs.
    flags.inputs = urm::Giving::by_name;
    return {urm::read_for(urm::Purpose::run, std::move(source), flags, limits), {}};
  }

  std::string path_;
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
