#include "cli/serve/answers.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/base/program_arguments.hpp"
#include "cli/base/values.hpp"
#include "cli/base/verify.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/proving/model.hpp"
#include "cli/report/page.hpp"
#include "cli/running/states.hpp"
#include "cli/serve/reasons.hpp"
#include "cli/serve/settings.hpp"
#include "cli/serve/typeset.hpp"
#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"
#include "urm/debug/rewinder.hpp"
#include "urm/languages/reading.hpp"
#include "urm/languages/values.hpp"
#include "urm/predictors/predictor.hpp"

namespace cli {
namespace {

constexpr std::string_view kShelved = "file:";
constexpr std::size_t kStepsInPage = 500;
constexpr std::size_t kMostNumbered = 2000;
constexpr std::size_t kMostTiles = 1000;
constexpr std::size_t kShownDigits = 60;

urm::Store numbers_for(const urm::Listing& listing, const PageRequest& request) {
  const urm::Inputs given =
      urm::read_inputs_with_letters(listing, request.inputs(), request.options.limits);
  if (!given.letters.empty()) {
    throw input::Error(input::Fault::unreadable,
                       "this shows one run, so the inputs must be numbers",
                       "Put a number in place of each letter.");
  }
  return given.numbers;
}

// The program that the formula's box names, as in "like add".
std::optional<Model> model_in(const PageRequest& request, const certify::Options& options) {
  constexpr std::string_view kLike = "like ";
  const std::string typed(input::trimmed(request.field("formula")));
  if (!typed.starts_with(kLike)) {
    return std::nullopt;
  }
  std::string name(input::trimmed(typed.substr(kLike.size())));
  name += name.ends_with(".urm") ? "" : ".urm";
  const urm::Shelf shelf = request.shelf();
  if (!shelf.contains(name)) {
    throw input::Error(input::Fault::unreadable, "there is no program " + input::quoted(name),
                       "Give the name of one of your programs or of an example, as in like add.",
                       {.file = "formula"});
  }
  const input::Limits& limits = options.run.limits;
  return Model(urm::read_for(urm::Purpose::run, input::Source::memory(name, shelf.at(name), limits),
                             {}, limits, &shelf),
               {}, request.inputs(), options);
}

Json proof_answer(const PageRequest& request, const urm::Listing& listing, const urm::Inputs& given,
                  const certify::Options& options, std::vector<std::string>& warnings) {
  const std::string text = request.field("formula");
  const std::optional<Model> model = model_in(request, options);
  std::optional<urm::Formula> stated;
  if (!model && !input::trimmed(text).empty()) {
    const auto place = [&](std::size_t offset) { return input::locate("formula", text, offset); };
    stated = urm::read_formula({text, place, urm::letters_in(given.letters), &warnings},
                               options.run.limits);
  }
  Inquiry inquiry(listing, given, std::move(stated), options.run.limits);
  const loops::Answer answer = model ? model->hold(inquiry, options) : inquiry.settle(options);
  Json object = answer_json(inquiry.listing, inquiry.question, answer);
  object["text"] = for_the_page(model ? model->text() + '\n' + model->answer_text(inquiry, answer)
                                      : answer_text(inquiry.listing, inquiry.question, answer));
  object["letters"] = urm::letters_in(given.letters);
  object["typeset"] = answer.formula ? typeset(*answer.formula) : Json();
  object["reasons"] = reasons_json(inquiry.listing, loops_of(inquiry.listing, answer));
  object["claims_nothing"] = claims_nothing(answer.formula);
  warnings.insert(warnings.end(), inquiry.warnings.begin(), inquiry.warnings.end());
  if (answer.counterexample) {
    object["inputs"] =
        fmt::to_string(fmt::join(with_numbers(request.inputs(), *answer.counterexample), " "));
  }
  return object;
}

Json state_json(const urm::Rewinder& run, const urm::Listing& listing) {
  if (run.halted()) {
    return {{"instruction", nullptr}};
  }
  const std::uint64_t at = run.instruction();
  const std::string passing = passing_text(listing, at);
  return {{"instruction", !passing.empty()                          ? passing
                          : urm::translation_of(listing) != nullptr ? urm::written_at(listing, at)
                                                                    : numbered_line(listing, at)},
          {"line", editor_line(listing, at)},
          {"call", urm::calls_around(listing, at)}};
}

using Shown = std::vector<std::pair<std::string, std::string>>;

// The variables that a state has. While values pass to a subprogram or back, it has that one's too.
Shown shown_at(const urm::Rewinder& run, const urm::Listing& listing) {
  Shown shown;
  if (const std::string whole = run.has_clock() ? whole_number_text(listing, run.store()) : "";
      !whole.empty()) {
    shown.emplace_back("n", whole);
  }
  std::vector<urm::Variable> variables =
      variables_of_run(listing, run.flow(), body_at(listing, run.instruction()));
  std::ranges::stable_sort(variables, {}, [&](const urm::Variable& each) {
    return run.has_clock() ? urm::Register{} : each.gap.high;
  });
  for (const urm::Variable& each :
       std::span(variables).first(std::min(variables.size(), kMostTiles))) {
    shown.emplace_back(each.column, abridged(run.value(each.gap), kShownDigits));
  }
  return shown;
}

}  // namespace

PageRequest::PageRequest(const std::string& text, urm::RunOptions its_options)
    : options(std::move(its_options)) {
  // Nothing that is nested is kept, however deep it goes.
  bool flat = true;
  const Json object = Json::parse(
      text, [&](int depth, Json::parse_event_t, Json&) { return flat = flat && depth <= 1; },
      false);
  if (!flat || !object.is_object() ||
      !std::all_of(object.begin(), object.end(),
                   [](const Json& each) { return each.is_string(); })) {
    throw input::Error(input::Fault::unreadable, "the request is not a JSON object of strings");
  }
  object.get_to(fields_);
}

std::string PageRequest::field(const std::string& name) const {
  const auto found = fields_.find(name);
  return found == fields_.end() ? "" : found->second;
}

urm::Shelf PageRequest::shelf() const {
  urm::Shelf shelf;
  for (const auto& [key, text] : fields_) {
    if (key.starts_with(kShelved)) {
      shelf[key.substr(kShelved.size())] = text;
    }
  }
  shelf.erase(std::string(urm::kLent));
  return shelf;
}

Attempt PageRequest::attempt(const Exercise& exercise) const {
  const std::string name(kProgramField);
  urm::Shelf files = shelf();
  files[name] = field(name);
  return read_attempt(exercise, name, std::move(files), options.limits);
}

urm::Listing PageRequest::listing() const {
  if (!field("exercise").empty()) {
    return attempt(Exercise(field("exercise"))).listing;
  }
  const std::string name(kProgramField);
  const urm::Shelf files = shelf();
  return urm::read_for(urm::Purpose::run, input::Source::memory(name, field(name), options.limits),
                       {}, options.limits, &files);
}

// A plain blank in the box parts two inputs beyond doubt, as one on a command line does.
std::vector<std::string> PageRequest::inputs() const {
  std::string typed;
  for (const char each : field("inputs")) {
    typed.append(each == ' ' ? 2 : 1, each);
  }
  return input::trimmed(typed).empty() ? std::vector<std::string>()
                                       : urm::split_inputs({&typed, 1});
}

Json check_answer(const PageRequest& request) {
  const urm::Listing listing = request.listing();
  Json numbers = Json::object();
  const urm::Translation* const source = urm::translation_of(listing);
  if (source == nullptr && listing.program.size() <= kMostNumbered) {
    for (std::size_t at = listing.program.size(); at-- > 0;) {
      // A subprogram may be another file's.
      if (listing.used.empty() || !urm::frame_at(listing, at)) {
        numbers[std::to_string(listing.origins[at].line)] =
            std::stoull(urm::number_at(listing, at));
      }
    }
  }
  return {{"warnings", warnings_json(listing.warnings)},
          {"numbers", std::move(numbers)},
          {"language", source == nullptr ? "" : source->language->described},
          {"predictors", urm::predictor_names()}};
}

Json run_answer(const PageRequest& request) {
  const urm::Listing listing = request.listing();
  const urm::Inputs given =
      urm::read_inputs_with_letters(listing, request.inputs(), request.options.limits);
  certify::Options options{request.options};
  std::string certificate;
  if (!request.field("certificate").empty()) {
    options.withdraw = [&] { certificate.clear(); };
    options.certificate = [&](std::string_view text) {
      if ((certificate += text).size() > kMostCertificateBytes) {
        throw input::Error(
            input::Fault::limit,
            fmt::format("the certificate passes {} MB, which is the playground's limit",
                        kMostCertificateBytes >> 20U),
            "Try smaller inputs.");
      }
    };
  }
  std::vector<std::string> warnings = unused_inputs(listing, registers_of(given));
  Json object;
  if (given.letters.empty() && input::trimmed(request.field("formula")).empty()) {
    const urm::Outcome outcome = certify::run(listing.program, given.numbers, options);
    const RunSummary summary{listing, given.numbers, options.run, outcome, true};
    object = summary.json();
    object["text"] = for_the_page(summary.text());
    object["reasons"] = reasons_json(listing, outcome.endless);
  } else {
    object = proof_answer(request, listing, given, options, warnings);
  }
  object["result_name"] = urm::result_name(listing);
  object["read_as"] = read_as_text(listing, given);
  object["warnings"] = warnings_json(warnings);
  if (options.certificate) {
    object["certificate"] = std::move(certificate);
  }
  return object;
}

Json steps_answer(const PageRequest& request) {
  const urm::Listing listing = request.listing();
  const std::atomic<bool> never = false;
  urm::Store input = numbers_for(listing, request);
  input.try_emplace(listing.result, 0);  // So that it is shown, even if no instruction names it.
  urm::Rewinder run(listing.program, input, request.options.limits, never, urm::clock_of(listing));
  if (request.field("from") == "end") {
    const urm::Outcome outcome = run.foresee(request.options.timeout.value());
    return {{"status", urm::to_string(outcome.status)},
            {"steps", urm::steps_in(listing, outcome.registers, outcome.steps).get_str()}};
  }
  run.seek(urm::read_value(request.field("from"), request.options.limits));
  Json object{{"from", run.steps().get_str()}, {"result", urm::result_name(listing)}};
  Json& states = object["states"] = Json::array();
  // A state has only what differs from the one before it. A name that is gone has null.
  for (Shown before; states.size() <= kStepsInPage; run.step()) {
    const Shown now = shown_at(run, listing);
    Json& changes = states.emplace_back(state_json(run, listing))["changes"] = Json::array();
    const std::map<std::string, std::string> earlier(before.begin(), before.end());
    std::set<std::string> present;
    for (const auto& [name, value] : now) {
      const auto found = earlier.find(*present.insert(name).first);
      if (found == earlier.end() || found->second != value) {
        changes.push_back(Json::array({name, value}));
      }
    }
    for (const auto& [name, value] : before) {
      if (!present.contains(name)) {
        changes.push_back(Json::array({name, nullptr}));
      }
    }
    before = now;
    if (run.halted()) {
      break;
    }
  }
  return object;
}

Json report_answer(const PageRequest& request) {
  const urm::Listing listing = request.listing();
  const urm::Store input = numbers_for(listing, request);
  certify::Options options{request.options};
  options.run.predictor = request.field("predictor");
  urm::full_predictor_name(options.run.predictor);
  options.run.depth =
      static_cast<std::uint32_t>(read_count(request.field("depth"), 1, urm::kMostDepth));
  const urm::Outcome outcome = certify::run(listing.program, input, options);
  return {{"page", report_page({listing, input, options.run, outcome, true}).html}};
}

Json claim_answer(const certify::Claim& claim) {
  Json object = claim_json(claim);
  object["text"] = claim_text(claim);
  if (claim.kind == certify::Claim::Kind::computes) {
    object["typeset"] = typeset_text(claim.formula);
  }
  return object;
}

}  // namespace cli
