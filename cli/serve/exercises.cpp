#include "cli/serve/exercises.hpp"

#include "cli/exercises/gradebook.hpp"
#include "cli/marking/formats.hpp"
#include "input/unicode.hpp"

namespace cli {

Json handout_answer(const PageRequest& request) {
  const std::string name(kProgramField);
  const urm::Shelf shelf = request.shelf();
  const Teachers read =
      read_exercise(input::Source::memory(name, request.field(name), request.options.limits),
                    &shelf, request.options);
  return {{"exercise", with_samples(read, request.options)},
          {"warnings", warnings_json(read.warnings)}};
}

Json mark_answer(const PageRequest& request) {
  const Exercise exercise(request.field("exercise"));
  const Submission submission{.student = "", .attempt = request.attempt(exercise)};
  const urm::Listing& listing = submission.attempt.listing;
  const urm::Budget time(request.options.timeout, nullptr);
  // One at a time, so that all of them together keep to the time of a job.
  Json object;
  std::vector<Sheet> whole(1);
  for (std::size_t part = 0; part < exercise.parts.size(); ++part) {
    for (const std::string& line : exercise.parts[part].expectations) {
      Exercise one = exercise;
      one.parts = {{0, {line}}};
      std::vector<Sheet> sheets{
          {.path = "", .marks = marks_for(one, std::nullopt, listing, request.options.limits)}};
      Marking marking{.run = request.options};
      marking.run.timeout = time.time_left();
      settle_marks(sheets, {&listing, 1}, marking);
      Mark& mark = sheets[0].marks.at(0);
      // The first that is worst, or else the last formula.
      const Verdict before = whole[0].verdict();
      if (object.is_null() || mark.verdict > before ||
          (before == Verdict::pass && !mark.inputs().letters.empty())) {
        const std::size_t arrow = line.find("->");
        const bool plain = mark.verdict == Verdict::pass && mark.inputs().letters.empty();
        object = {{"inputs", input::trimmed(line.substr(0, arrow))},
                  {"formula", plain ? "" : input::trimmed(line.substr(arrow + 2))}};
      }
      std::visit([&](auto& expected) { expected.line = part + 1; }, mark.expected);
      whole[0].marks.push_back(std::move(mark));
    }
    if (exercise.parts[part].expectations.empty()) {
      throw input::Error(input::Fault::unreadable, "this exercise does not say what is expected",
                         "Ask your teacher for a new link.");
    }
  }
  if (object.is_null()) {
    throw input::Error(input::Fault::unreadable, "this exercise is damaged",
                       "Ask for its link again.");
  }
  const Grade grade = grade_of(exercise, submission, whole[0]);
  object.update({{"verdict", key_of(grade.verdict)},
                 {"reason", grade.reason},
                 {"sampled", exercise.sampled}});
  return object;
}

}  // namespace cli
