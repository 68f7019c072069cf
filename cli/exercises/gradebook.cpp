#include "cli/exercises/gradebook.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/marking/formats.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

constexpr std::size_t kLongestReason = 1000;

// The worst mark of a part, which counts from 1.
const Mark* worst_of(const Sheet& sheet, std::optional<std::size_t> part = {}) {
  const Mark* worst = nullptr;
  for (const Mark& each : sheet.marks) {
    if (each.line() == part.value_or(each.line()) &&
        (worst == nullptr || each.verdict > worst->verdict)) {
      worst = &each;
    }
  }
  return worst;
}

std::string reason_for(const Mark& mark, bool proved) {
  if (mark.verdict == Verdict::pass) {
    return proved ? "Proved for all inputs." : "It gives each result that is expected.";
  }
  std::string text = failure_text(mark);
  if (mark.shortfall.empty()) {
    text = fmt::format("for {}: {}", case_text(mark), text);
  }
  text[0] = static_cast<char>(std::toupper(text[0]));
  return text.ends_with('.') ? text : text + '.';
}

Json number_of(Points points) {
  return points % 100 == 0 ? Json(points / 100) : Json(static_cast<double>(points) / 100);
}

// A spreadsheet would turn 007 into 7, 1e5 into 100000, and 3-4 into a date.
std::string name_cell(const std::string& name) {
  constexpr std::size_t kMostExactDigits = 11;
  const bool numeric = !name.empty() && std::isdigit(static_cast<unsigned char>(name[0])) != 0 &&
                       name.find_first_not_of("0123456789eE.,:/%+- ") == std::string::npos;
  const bool stays = input::all_digits(name) && name[0] != '0' && name.size() <= kMostExactDigits;
  return csv_text((numeric && !stays ? "'" : "") + name);
}

// The name and the number in NAME_NUMBER_assignsubmission_file.
std::optional<std::pair<std::string, std::string>> participant_of(const std::string& entry) {
  const std::size_t end = entry.find("_assignsubmission_");
  const std::size_t from =
      end == 0 || end == std::string::npos ? std::string::npos : entry.rfind('_', end - 1);
  if (from == std::string::npos || !input::all_digits(entry.substr(from + 1, end - from - 1))) {
    return std::nullopt;
  }
  return std::pair(entry.substr(0, from), entry.substr(from + 1, end - from - 1));
}

}  // namespace

Grade grade_of(const Exercise& exercise, const Submission& submission, const Sheet& sheet) {
  Grade grade{submission.fault.empty() ? sheet.verdict() : Verdict::unreadable};
  std::vector<std::string> sentences{submission.fault};
  if (submission.fault.empty()) {
    const bool proved = std::ranges::any_of(
        sheet.marks, [](const Mark& each) { return !each.inputs().letters.empty(); });
    sentences = {reason_for(*worst_of(sheet), proved)};
    for (std::size_t part = 0; part < exercise.parts.size(); ++part) {
      const Verdict verdict = worst_of(sheet, part + 1)->verdict;
      grade.sure += verdict == Verdict::pass ? exercise.parts[part].points : 0;
      grade.decided = grade.decided && verdict != Verdict::unproved && verdict != Verdict::error;
    }
    if (!grade.decided && grade.sure > 0) {
      sentences.push_back(fmt::format("The parts that pass earn {}.", points_text(grade.sure)));
    }
    sentences.insert(sentences.end(), submission.attempt.notes.begin(),
                     submission.attempt.notes.end());
  }
  grade.reason =
      input::printable(fmt::to_string(fmt::join(sentences, " ")).substr(0, kLongestReason));
  std::ranges::replace(grade.reason, '\n', ' ');
  return grade;
}

std::string Gradebook::csv() const {
  std::string text = "student,verdict,points,file,reason\r\n";
  for (std::size_t at = 0; at < submissions.size(); ++at) {
    const Grade row = grade(at);
    text += fmt::format("{},{},{},{},{}\r\n", name_cell(submissions[at].student),
                        key_of(row.verdict), row.decided ? points_text(row.sure) : "",
                        name_cell(submissions[at].file), csv_text(row.reason));
  }
  // Without the mark, Excel reads the bytes of a name such as Zoë in the system's own code page.
  const bool ascii = std::ranges::all_of(text, [](char each) { return (each & 0x80) == 0; });
  return ascii ? text : "\xEF\xBB\xBF" + text;
}

std::string Gradebook::json() const {
  Json students = Json::array();
  for (std::size_t at = 0; at < submissions.size(); ++at) {
    const Grade row = grade(at);
    Json cases = Json::array();
    for (const Mark& each : sheets[at].marks) {
      Json& one = cases.emplace_back(case_json(each));
      one["part"] = std::exchange(one["line"], nullptr);
      one.erase("line");
    }
    students.push_back(
        {{"student", submissions[at].student},
         {"verdict", key_of(row.verdict)},
         {"points", row.decided ? number_of(row.sure) : Json()},
         {"file", submissions[at].file.empty() ? Json() : Json(submissions[at].file)},
         {"reason", row.reason},
         {"cases", std::move(cases)}});
  }
  return json_line({{"points", number_of(exercise.points())}, {"students", std::move(students)}});
}

// Moodle needs the three columns that are not the name or the comment, and reads that as HTML.
std::string Gradebook::moodle(std::vector<std::string>& left_out) const {
  std::map<std::string, std::vector<std::size_t>> entries;
  for (std::size_t at = 0; at < submissions.size(); ++at) {
    const auto participant = participant_of(submissions[at].student);
    participant ? entries[participant->second].push_back(at)
                : left_out.push_back(submissions[at].student);
  }
  std::string text = "Identifier,Full name,Grade,Last modified (grade),Feedback comments\r\n";
  for (auto& [number, all] : entries) {
    // Moodle gives a student an entry for each kind of submission, or even for each file.
    const auto unread = std::stable_partition(
        all.begin(), all.end(), [&](std::size_t at) { return submissions[at].fault.empty(); });
    Grade row = grade(all[0]);
    if (unread - all.begin() > 1) {
      row = {row.verdict, 0, false, "There are several programs, in entries of their own."};
    }
    text +=
        fmt::format("Participant {},{},{},-,{}\r\n", number,
                    csv_text(participant_of(submissions[all[0]].student)->first),
                    row.decided ? points_text(row.sure) : "", csv_text(markup_text(row.reason)));
  }
  return text;
}

std::string Gradebook::gradescope() const {
  const Grade row = grade(0);
  Json tests = Json::array();
  for (std::size_t part = 0; part < exercise.parts.size(); ++part) {
    const auto& [points, expectations] = exercise.parts[part];
    const Mark* const worst = worst_of(sheets[0], part + 1);
    const bool passes = worst != nullptr && worst->verdict == Verdict::pass;
    tests.push_back({{"name", expectations.empty() ? "as the model"
                                                   : fmt::to_string(fmt::join(expectations, "; "))},
                     {"score", number_of(passes ? points : 0)},
                     {"max_score", number_of(points)},
                     {"status", passes ? "passed" : "failed"},
                     {"output", worst == nullptr ? row.reason
                                : passes         ? ""
                                                 : reason_for(*worst, false)}});
  }
  return json_line(
      {{"score", number_of(row.sure)},
       {"output",
        row.reason +
            (row.decided ? "" : " It may well be right, and is for the teacher to decide.")},
       {"output_format", "text"},
       {"test_output_format", "text"},
       {"test_name_format", "text"},
       {"tests", std::move(tests)}});
}

std::string Gradebook::summary() const {
  std::map<Verdict, std::size_t> counts;
  std::size_t undecided = 0;
  for (std::size_t at = 0; at < submissions.size(); ++at) {
    const Grade row = grade(at);
    ++counts[row.verdict];
    undecided += row.decided ? 0U : 1U;
  }
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [verdict, count] : counts) {
    parts.push_back(fmt::format("{} {}", count, words_of(verdict)));
  }
  return fmt::format(
      "{}: {}.{}", counted(submissions.size(), "student"), fmt::join(parts, ", "),
      undecided == 0 ? "" : fmt::format(" You are to decide the points of {}.", undecided));
}

}  // namespace cli
