#include "cli/exercises/exercise.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/marking/formats.hpp"
#include "cli/proving/answer_summary.hpp"
#include "input/unicode.hpp"
#include "urm/languages/reading.hpp"
#include "urm/languages/values.hpp"
#include "urm/reader/assignment.hpp"

namespace cli {
namespace {

constexpr std::size_t kMostNameLines = 6;
constexpr std::size_t kShortestStudentNumber = 4;
constexpr std::uint64_t kLargestSample = 5;
constexpr std::size_t kMostSamples = 36;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(
      std::min(line.size() + (text.substr(line.size()).starts_with("\r\n") ? 2 : 1), text.size()));
  return line;
}

// As "Jane Doe, 1234567" is. Code has signs, keywords or short numbers.
bool is_name_or_number(urm::Line line) {
  const std::string_view text = input::trimmed(line.rest());
  if (text.ends_with(':') || text.starts_with('.') ||
      text.find_first_of("=[]+<>^*`\\") != std::string_view::npos) {
    return false;
  }
  while (!line.at_end()) {
    const urm::Word word = line.take();
    const auto digits = static_cast<std::size_t>(std::ranges::count_if(word.text, urm::is_digit));
    if ((digits > 0 && digits < kShortestStudentNumber) ||
        (word.text == "/" && line.peek().is_number()) ||
        word.is_among({"halt", "stop", "end", "prog", "goto", "go", "if", "loop", "while", "inc",
                       "dec", "decjz", "jump"})) {
      return false;
    }
  }
  return true;
}

// The text with a comment's sign before each name above the code, and before its own expectations.
std::string without_asides(std::string_view text) {
  std::string kept;
  std::size_t names = 0;
  for (bool above = true; !text.empty();) {
    const std::string_view typed = take_line(text);
    urm::Line line(typed);
    bool aside = urm::Line(line).take_until_blank().is_among({".expect", ".task", ".points"});
    if (above && !line.at_end() && !line.rest().starts_with('.')) {
      aside = above =
          ++names <= kMostNameLines && is_name_or_number(line) && !input::trimmed(text).empty();
    }
    kept.append(aside ? "#" : "").append(typed) += '\n';
  }
  return kept;
}

// The words that let one line do what an exercise may be about.
std::set<std::string> operators_in(const urm::Listing& listing) {
  std::set<std::string> found;
  const urm::Translation* const source = urm::translation_of(listing);
  std::vector<const urm::Formula*> left;
  for (const urm::Box& box :
       source != nullptr ? std::span(source->chart.boxes) : std::span<const urm::Box>()) {
    left.push_back(&box.formula);
  }
  while (!left.empty()) {
    const urm::Formula& next = *left.back();
    left.pop_back();
    const auto variables = std::ranges::count_if(
        next.parts, [](auto& part) { return !urm::free_letters(part).empty(); });
    if (next.form == urm::Form::times || next.form == urm::Form::quotient ||
        next.form == urm::Form::remainder) {
      found.insert(next.form == urm::Form::times ? "a product" : "a division");
    } else if (variables == 2 && (next.form == urm::Form::plus || next.form == urm::Form::minus)) {
      found.insert("a sum or difference of variables");
    }
    for (const urm::Formula& part : next.parts) {
      left.push_back(&part);
    }
  }
  return found;
}

void require_passing(const Exercise& exercise, const urm::Listing& model, Teachers& read,
                     const urm::RunOptions& options) {
  std::vector<Sheet> sheets{
      {.path = model.name, .marks = marks_for(exercise, std::nullopt, model, options.limits)}};
  settle_marks(sheets, {&model, 1}, {.run = options});
  for (const Mark& mark : sheets[0].marks) {
    const std::string fault = mark.verdict == Verdict::pass
                                  ? ""
                                  : fmt::format("{}: {}", case_text(mark), failure_text(mark));
    if (mark.verdict > Verdict::timed_out) {
      throw input::Error(input::Fault::unreadable, "the model solution fails its own line " + fault,
                         "Mend the model or that .expect line.", {.file = model.name});
    }
    if (!fault.empty()) {
      read.warnings.push_back(
          fmt::format("{}: warning: the model solution itself is not shown to pass {}",
                      input::printable(model.name), fault));
    }
  }
}

// Where the expectations go in a handout: before its blocks.
void add_lines(std::string& handout, const std::string& lines) {
  handout.insert(std::min(handout.find("\nPROG "), handout.size() - 1) + 1, lines);
}

}  // namespace

std::string points_text(Points points) {
  return points % 100 == 0  ? std::to_string(points / 100)
         : points % 10 == 0 ? fmt::format("{}.{}", points / 100, points % 100 / 10)
                            : fmt::format("{}.{:02}", points / 100, points % 100);
}

Exercise::Exercise(std::string_view handout) {
  while (!handout.empty() && !handout.starts_with("PROG ")) {
    const std::string_view line = take_line(handout);
    const std::string_view name = line.substr(0, line.find(' '));
    const std::string value(line.substr(std::min(name.size() + 1, line.size())));
    if (name == ".task") {
      task.push_back(value);
    } else if (name == ".language") {
      conventions.language = value;
    } else if (name == ".first-instruction") {
      conventions.first_instruction = value == "0" ? 0U : 1U;
    } else if (name == ".copy-order") {
      conventions.copy_order =
          value == "to-from" ? urm::CopyOrder::to_from : urm::CopyOrder::from_to;
    } else if (name == ".first-input") {
      conventions.first_input = urm::read_register(value);
    } else if (name == ".result") {
      conventions.result =
          urm::Word{value}.is_register() ? std::optional(urm::read_register(value)) : std::nullopt;
      conventions.result_name = value;
    } else if (name == ".start") {
      start.push_back(value);
    } else if (name == ".uses") {
      uses.push_back(value);
    } else if (name == ".points") {
      parts.push_back({urm::read_points(value)});
    } else if (name == ".expect" && !parts.empty()) {
      parts.back().expectations.push_back(value);
    } else if (name == ".sampled") {
      sampled = true;
    } else {
      throw input::Error(input::Fault::unreadable, "this exercise is damaged",
                         "Ask for its link again.");
    }
  }
  blocks = handout;
}

Points Exercise::points() const {
  Points all = 0;
  for (const Part& each : parts) {
    all += each.points;
  }
  return all;
}

Teachers read_exercise(input::Source source, const urm::Shelf* shelf,
                       const urm::RunOptions& options) {
  urm::Classroom classroom;
  const urm::Listing listing =
      urm::read_for(urm::Purpose::run, std::move(source), {}, options.limits, shelf, &classroom);
  if (listing.untestable) {
    throw input::Error(*listing.untestable);
  }
  Teachers read{std::move(classroom.handout), std::nullopt, listing.used, listing.warnings};
  if (listing.expectations.empty() && listing.formulas.empty()) {
    const Model& model = read.model.emplace(listing, urm::Conventions{}, std::vector<std::string>(),
                                            certify::Options{options});
    read.warnings.insert(read.warnings.end(), model.warnings.begin(), model.warnings.end());
    if (model.formula()) {
      add_lines(read.handout, fmt::format(".expect {} -> {}\n", fmt::join(model.words(), " "),
                                          urm::to_string(*model.formula())));
      read.model.reset();
    }
  } else {
    require_passing(Exercise(read.handout), listing, read, options);
  }
  for (const std::string& each : operators_in(listing)) {
    add_lines(read.handout, fmt::format(".uses {}\n", each));
  }
  return read;
}

std::string with_samples(const Teachers& exercise, const urm::RunOptions& options) {
  if (!exercise.model) {
    return exercise.handout;
  }
  const urm::Listing& listing = exercise.model->listing();
  const std::vector<std::string>& words = exercise.model->words();
  const std::set<std::string> letters =
      urm::letters_in(urm::read_inputs_with_letters(listing, words, options.limits).letters);
  std::string lines = ".sampled\n";
  const urm::RunOptions brief{
      .engine = urm::Engine::sequential, .max_steps = 100'000, .limits = options.limits};
  for (std::uint64_t sample = 0; sample < (letters.empty() ? 1 : kMostSamples); ++sample) {
    loops::Counterexample numbers;
    std::uint64_t digits = sample;
    for (const std::string& letter : letters) {
      numbers.input[letter] =
          letters.size() == 1
              ? digits
              : (digits + (letters.size() > 2 ? sample * numbers.input.size() : 0)) %
                    (kLargestSample + 1);
      digits /= kLargestSample + 1;
    }
    const std::vector<std::string> inputs = with_numbers(words, numbers);
    const urm::Outcome outcome =
        urm::run(listing.program, urm::read_inputs(listing, inputs, options.limits), brief);
    if (outcome.status == urm::Status::halted || outcome.status == urm::Status::diverges) {
      lines += fmt::format(".expect {} -> {}\n", fmt::join(inputs, " "),
                           outcome.status == urm::Status::halted
                               ? urm::result_text(listing, outcome.registers, outcome.steps)
                               : "diverges");
    }
  }
  std::string handout = exercise.handout;
  add_lines(handout, lines);
  return handout;
}

Attempt read_attempt(const Exercise& exercise, const std::string& name, urm::Shelf shelf,
                     const input::Limits& limits) {
  for (auto& [file, text] : shelf) {
    text = without_asides(text);
  }
  shelf.erase(std::string(urm::kLent));
  if (!exercise.blocks.empty()) {
    shelf[std::string(urm::kLent)] = exercise.blocks;
  }
  urm::Classroom classroom{.student = true};
  Attempt attempt{urm::read_for(urm::Purpose::run,
                                input::Source::memory(name, shelf.at(name), limits),
                                exercise.conventions, limits, &shelf, &classroom)};
  urm::Listing& listing = attempt.listing;
  if (!listing.initial.empty()) {
    attempt.notes.emplace_back("Its own first values do not count.");
  }
  listing.initial.clear();
  if (!exercise.start.empty()) {
    listing.initial = urm::read_inputs(listing, exercise.start, limits);
  }
  for (const std::string_view own : classroom.overridden) {
    attempt.notes.push_back(fmt::format("Its own {} line does not count.", own));
  }
  for (const std::string& each : operators_in(listing)) {
    if (std::ranges::count(exercise.uses, each) == 0) {
      attempt.notes.push_back(fmt::format("It uses {}, which the model does without.", each));
    }
  }
  return attempt;
}

std::vector<Mark> marks_for(const Exercise& exercise, const std::optional<Model>& model,
                            urm::Listing listing, const input::Limits& limits) {
  std::vector<Mark> marks;
  for (std::size_t part = 0; part < exercise.parts.size(); ++part) {
    listing.expectations.clear();
    listing.formulas.clear();
    for (const std::string& each : exercise.parts[part].expectations) {
      urm::add_expectation(listing, input::Source::memory("the exercise", each), limits);
    }
    if (model) {
      listing.formulas.push_back(model->expectation(listing, limits));
    }
    for (Mark& each : marks_of(listing)) {
      std::visit([&](auto& expected) { expected.line = part + 1; }, each.expected);
      marks.push_back(std::move(each));
    }
  }
  return marks;
}

}  // namespace cli
