#include "urm/reader/assignment.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "input/unicode.hpp"

namespace urm {

std::uint64_t read_points(std::string_view word) {
  constexpr std::size_t kMostDigits = 6;
  const std::string whole(word.substr(0, word.find('.')));
  std::string places(whole.size() < word.size() ? word.substr(whole.size() + 1) : "0");
  if (!input::all_digits(whole) || !input::all_digits(places) || whole.size() > kMostDigits ||
      places.size() > 2) {
    throw input::Error(input::Fault::unreadable,
                       fmt::format("{} is not a number of points", Word{word}.described()),
                       "Write it as in .points 3 or .points 2.5.");
  }
  places.resize(2, '0');
  return std::stoull(whole + places);
}

void Assignment::add_task(Word name, Line& line) {
  const std::string_view typed = text_.typed_from(name);
  const std::size_t blank = std::min(typed.find_first_of(" \t"), typed.size());
  task_.emplace_back(input::trimmed(typed.substr(blank)));
  line = Line(name.text.substr(0, 0));
}

void Assignment::add_points(Word word) {
  text_.at(word, [&] { return read_points(word.text); });
  items_.push_back({true, word});
}

void Assignment::add_expectation(std::string_view rest) {
  items_.push_back({false, {input::trimmed(rest)}});
}

void Assignment::inherit(const Assignment& outside) {
  task_.insert(task_.begin(), outside.task_.begin(), outside.task_.end());
  items_.insert(items_.end(), outside.items_.begin(), outside.items_.end());
  std::ranges::sort(items_, {}, [](const Item& each) { return each.word.text.data(); });
}

// Several `.points` lines each stand above their expectations, or each below.
std::string Assignment::handout(const std::string& rules) const {
  std::string text;
  for (const std::string& line : task_) {
    text += ".task " + line + '\n';
  }
  std::vector<Word> points;
  std::vector<std::string> parts(1);
  const bool below = !items_.empty() && !items_.front().points && items_.back().points;
  for (const auto& [is_points, word] : items_) {
    if (!is_points) {
      parts.back() += fmt::format(".expect {}\n", word.text);
      continue;
    }
    points.push_back(word);
    parts.resize(points.size() + (below ? 1 : 0));
  }
  text += rules;
  for (std::size_t at = 0; at < points.size(); ++at) {
    if (points.size() > 1 && parts[at].empty()) {
      text_.fail(points[at], "these points are for no .expect line",
                 "Put each .points line above the .expect lines that earn it.");
    }
    text += fmt::format(".points {}\n{}", points[at].text, parts[at]);
  }
  return points.empty() ? text + ".points 1\n" + parts[0] : text;
}

}  // namespace urm
