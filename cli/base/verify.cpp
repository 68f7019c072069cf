#include "cli/base/verify.hpp"

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "certify/verify.hpp"
#include "cli/base/json.hpp"
#include "cli/base/output.hpp"
#include "cli/base/program_arguments.hpp"
#include "cli/base/translated_claim.hpp"
#include "urm/languages/translate.hpp"

namespace cli {
namespace {

using certify::Claim;

std::string in_words(const Claim::Store& numbers, const certify::Starts& letters = {}) {
  const certify::Starts store = certify::starts(numbers, letters);
  std::string text;
  for (const auto& [holder, value] : store) {
    text += fmt::format("R{} = {}, ", holder.get_str(), value);
  }
  return text + (store.empty() ? "every register 0" : "and every other register 0");
}

std::string formula_in_words(const Claim& claim) {
  const auto says = [&](const char* word) { return claim.formula.find(word) != std::string::npos; };
  return fmt::format(
      "{}{}\n    {}\nWherever that gives a number, the program halts {}.{}{}{}{}\n",
      claim.result_is_steps ? "takes this number of steps"
                            : "computes in R" + claim.result.get_str(),
      claim.letters.empty() ? "" : ", whatever numbers the letters stand for,", claim.formula,
      claim.result_is_steps ? "after exactly so many" : "with it",
      says("halts") ? "\nWherever it says halts, the program halts, with some result." : "",
      says("diverges") ? "\nWherever it says diverges, the program never halts." : "",
      says("mu(") ? "\nWherever its mu finds no number, the program never halts." : "",
      says("any") ? "\nWherever it says any, nothing is claimed." : "");
}

class Verify final : public Command {
 public:
  [[nodiscard]] std::string description() const override {
    return "Check a certificate, and say what it proves.";
  }

  void declare(Arguments& arguments) override {
    arguments.positional("CERTIFICATE", "a certificate, plain or .zst, or - for standard input",
                         path_);
    arguments.positionals("INPUT",
                          "the numbers or letters that it must be about: its whole first store",
                          asked_.inputs, false);
    arguments.check("--program", "PROGRAM", "the program that it must be about, with any Rn= lines",
                    [this](const std::string& word) { program_ = word; });
    arguments.check("--expect", "FORMULA", "what it must prove: a value, diverges, or a formula",
                    [this](const std::string& word) { expected_ = word; });
    arguments.flag("--json", "print one JSON object", json_);
    declare_conventions(arguments, asked_.conventions);
    arguments.examples(
        "Examples:\n"
        "  urm-spec verify run.llfp\n"
        "  urm-spec verify run.llfp --program multiply.urm 6 7 --expect 42\n"
        "  urm-spec verify all.llfp --program multiply.urm x y --expect 'x * y'\n\n"
        "Exit codes: 0 accepted, 1 rejected or not what was asked, 2 unreadable.");
  }

  int execute(const input::Limits& limits) override {
    Claim claim;
    try {
      read_question(limits);
      claim = certify::verify(open_named(path_, limits), limits);
    } catch (const input::Error& error) {
      if (json_) {
        Json object{{"valid", false}};
        add_error(object, error);
        print_json(object);
      }
      return report(error);
    }
    choose_translation(claim, limits);
    const std::optional<std::string> difference = compare(claim);
    const bool translated = !difference && urm::translation_of(job_.listing) != nullptr;
    const bool pinned = program_ || expected_ || input_pinned();
    if (json_) {
      Json object = claim_json(claim);
      if (pinned) {
        object["as_asked"] = !difference;
        object["pinned"] = {{"program", program_.has_value()},
                            {"input", input_pinned()},
                            {"outcome", expected_.has_value()}};
      }
      if (translated) {
        object["source"] = translated_json(claim, job_.listing);
      }
      if (difference) {
        object["error"] = *difference;
      }
      print_json(object);
    } else {
      print(claim_text(claim));
      print(translated ? translated_text(claim, job_.listing) : "");
      print(pinned && !difference ? confirmation() : "");
    }
    flush();
    if (difference) {
      throw input::Error(input::Fault::rejected, "this is not what was asked: " + *difference, "",
                         {.file = path_});
    }
    return kSuccess;
  }

 private:
  void read_question(const input::Limits& limits) {
    if (program_) {
      asked_.path = *program_;
      job_ = asked_.load(limits, false);
    } else {
      const urm::Conventions& flags = asked_.conventions;
      if (flags.language.value_or("urm") != "urm" ||
          (!flags.result && flags.result_name.value_or("steps") != "steps")) {
        throw input::Error(input::Fault::unreadable,
                           "a certificate is about a URM program, and has only its registers",
                           "To ask in the names of another language, pass --program.");
      }
      job_.listing.first_input = asked_.conventions.first_input.value_or(job_.listing.first_input);
      job_.listing.result = asked_.conventions.result.value_or(job_.listing.result);
      job_.listing.result_is_steps = asked_.conventions.result_name == "steps";
      asked_.read_inputs(job_, limits);
    }
    if (expected_) {
      outcome_ = read_outcome(*expected_, limits);
    }
  }

  // A value is read as an input is, since it may be too large to work out as a formula.
  static urm::Formula read_outcome(const std::string& text, const input::Limits& limits) {
    try {
      return {urm::Form::number, {}, urm::read_value(text, limits)};
    } catch (const input::Error& error) {
      if (error.fault() == input::Fault::limit) {
        throw;
      }
    }
    return read_expected(text, std::nullopt, limits);
  }

  // The program's own lines such as `R1=6` give its input here as they do in a run.
  [[nodiscard]] bool input_pinned() const {
    return !asked_.inputs.empty() || !job_.listing.initial.empty();
  }

  [[nodiscard]] bool result_pinned() const {
    return asked_.conventions.result || asked_.conventions.result_name;
  }

  // A formula is proved of another translation than the one that runs.
  void choose_translation(const Claim& claim, const input::Limits& limits) {
    if (urm::translation_of(job_.listing) != nullptr &&
        (claim.kind == Claim::Kind::computes ||
         certify::program_difference(claim, job_.listing.program))) {
      job_.listing = urm::for_proof(job_.listing, inputs_of(claim), limits);
      fetches_result_ = true;
    }
  }

  [[nodiscard]] std::optional<std::string> compare(const Claim& claim) const {
    if (urm::translation_of(job_.listing) != nullptr) {
      if (certify::program_difference(claim, job_.listing.program)) {
        return "the proof is about another program than this one's translation, for this result";
      }
      if (auto other = translated_difference(
              claim, job_.listing,
              input_pinned() ? std::optional(urm::Inputs{job_.input, job_.letters})
                             : std::nullopt)) {
        return other;
      }
      if (!fetches_result_ && claim.kind == Claim::Kind::halts) {
        return expected_ ? translated_result_difference(claim, job_.listing, outcome_)
                         : std::nullopt;
      }
    }
    const certify::Result result =
        job_.listing.result_is_steps ? certify::kSteps : job_.listing.result;
    std::optional<std::string> difference;
    if (program_) {
      difference = certify::program_difference(claim, job_.listing.program);
    }
    if (!difference && (program_ || result_pinned())) {
      difference = certify::result_difference(claim, result);
    }
    if (!difference && input_pinned()) {
      difference = expected_ ? certify::function_difference(claim, job_.input, job_.letters, result,
                                                            outcome_)
                             : certify::input_difference(claim, job_.input, job_.letters);
    } else if (!difference && expected_) {
      difference = certify::outcome_difference(claim, result, outcome_);
    }
    return difference;
  }

  [[nodiscard]] std::string confirmation() const {
    std::string pins;
    for (const auto& [given, name] :
         {std::pair{program_.has_value(), "program"}, std::pair{input_pinned(), "input"},
          std::pair{expected_.has_value(), "outcome"}}) {
      pins += given ? fmt::format("{}the {}", pins.empty() ? "" : ", ", name) : "";
    }
    return fmt::format("As asked: {}.{}\n", pins,
                       input_pinned() ? "" : " No input was given, so that was not compared.");
  }

  std::string path_;
  std::optional<std::string> program_;
  ProgramArguments asked_{.takes_letters = true};
  std::optional<std::string> expected_;
  bool json_ = false;
  bool fetches_result_ = false;
  Job job_;
  urm::Formula outcome_;
};

}  // namespace

std::string claim_text(const Claim& claim) {
  std::string text = "The certificate is valid. It proves that the program\n";
  for (std::size_t index = 0; index < claim.program.size(); ++index) {
    text += fmt::format("{:6}: {}\n", index + 1, claim.program[index].text());
  }
  text += fmt::format("started with {},\n", in_words(claim.input, claim.letters));
  if (claim.kind == Claim::Kind::computes) {
    return text + formula_in_words(claim);
  }
  if (claim.kind == Claim::Kind::diverges) {
    return text + "never halts.\n";
  }
  const auto count = [&](std::string_view lead) {
    return claim.steps ? fmt::format("{} exactly {} step{}.\n", lead, claim.steps->get_str(),
                                     claim.steps == 1 ? "" : "s")
                       : "";
  };
  if (claim.kind == Claim::Kind::halts) {
    return text + fmt::format("halts with {}.\n{}", in_words(claim.output), count("That takes"));
  }
  return text +
         fmt::format(
             "reaches instruction {} with {}.\n{}It does not say whether the program halts.\n",
             claim.instruction.get_str(), in_words(claim.output), count("It is there after"));
}

Json claim_json(const Claim& claim) {
  constexpr std::array kKinds{"halts", "diverges", "reaches", "computes"};
  Json object{{"valid", true},
              {"claim", kKinds.at(static_cast<std::size_t>(claim.kind))},
              {"program", Json::array()},
              {"input", to_json(certify::starts(claim.input, claim.letters))}};
  for (const Claim::Instruction& instruction : claim.program) {
    object["program"].push_back(instruction.text());
  }
  if (claim.steps) {
    object["steps"] = claim.steps->get_str();
  }
  if (claim.kind == Claim::Kind::halts) {
    object["output"] = to_json(claim.output);
  } else if (claim.kind == Claim::Kind::reaches) {
    object["instruction"] = claim.instruction.fits_ulong_p() ? Json(claim.instruction.get_ui())
                                                             : Json(claim.instruction.get_str());
    object["registers"] = to_json(claim.output);
  } else if (claim.kind == Claim::Kind::computes) {
    object["result_register"] = claim.result_is_steps ? "steps" : claim.result.get_str();
    object["formula"] = claim.formula;
  }
  return object;
}

std::unique_ptr<Command> verify_command() {
  return std::make_unique<Verify>();
}

}  // namespace cli
