#include "cli/marking/formats.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "certify/trusted/pin.hpp"
#include "cli/base/json.hpp"
#include "cli/base/output.hpp"
#include "cli/proving/answer_summary.hpp"
#include "cli/writing/escapes.hpp"
#include "cli/writing/numbers.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

struct Wording {
  std::string_view key;  // For scripts.
  std::string_view words;
  Colour colour;
};

// In the order of Verdict.
constexpr std::array<Wording, 7> kWordings{{
    {"pass", "pass", Colour::green},
    {"unproved", "unproved", Colour::yellow},
    {"timed-out", "timed out", Colour::yellow},
    {"never-halts", "never halts", Colour::red},
    {"wrong", "wrong", Colour::red},
    {"error", "error", Colour::red},
    {"unreadable", "unreadable", Colour::red},
}};

const Wording& wording(Verdict verdict) {
  return kWordings.at(static_cast<std::size_t>(verdict));
}

// How many cases have each verdict. An unreadable program counts once.
std::array<std::size_t, kWordings.size()> tally(std::span<const Sheet> sheets) {
  std::array<std::size_t, kWordings.size()> counts{};
  for (const Sheet& sheet : sheets) {
    counts.back() += sheet.error ? 1U : 0U;
    for (const Mark& mark : sheet.marks) {
      ++counts.at(static_cast<std::size_t>(mark.verdict));
    }
  }
  return counts;
}

std::string inputs_text(const Mark& mark) {
  const urm::Inputs inputs = mark.inputs();
  std::map<urm::Register, std::string> starts = inputs.letters;
  for (const auto& [holder, value] : inputs.numbers) {
    starts.emplace(holder, friendly(value));
  }
  std::string text;
  if (mark.source.is_null()) {
    for (const auto& [holder, start] : starts) {
      text += fmt::format("R{}={} ", urm::number(holder), start);
    }
  } else {
    for (const auto& each : mark.source["inputs"].items()) {
      text += fmt::format("{}={} ", each.key(), each.value().get<std::string>());
    }
  }
  return text.empty() ? "all 0 " : text;
}

// As in "line 3: R1=6 R2=7 -> 42".
std::string case_name(const Mark& mark) {
  return (mark.line() == 0 ? "" : fmt::format("line {}: ", mark.line())) + case_text(mark);
}

std::string indented(std::string_view text) {
  std::string lines = "    ";
  for (const char each : text) {
    lines += each;
    lines += each == '\n' ? "    " : "";
  }
  return lines + '\n';
}

// A name with a line end in it must not pass for another row.
std::string on_one_line(const std::string& path) {
  std::string shown = input::printable(path);
  std::replace(shown.begin(), shown.end(), '\n', ' ');
  return shown;
}

std::string junit_case(const Sheet& sheet, std::string_view name, double seconds, Verdict verdict,
                       std::string_view details) {
  const std::string opening = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                                          markup_text(sheet.path), markup_text(name), seconds);
  if (verdict == Verdict::pass) {
    return opening + "/>\n";
  }
  return fmt::format("{0}>\n      <{1} type=\"{2}\" message=\"{3}\">{4}</{1}>\n    </testcase>\n",
                     opening, verdict < Verdict::error ? "failure" : "error", wording(verdict).key,
                     markup_text(details.substr(0, details.find('\n'))), markup_text(details));
}

std::string junit_counts(std::span<const Sheet> sheets) {
  std::size_t failures = 0;
  std::size_t errors = 0;
  const auto counts = tally(sheets);
  for (std::size_t index = 1; index < counts.size(); ++index) {
    (static_cast<Verdict>(index) < Verdict::error ? failures : errors) += counts.at(index);
  }
  return fmt::format(R"(tests="{}" failures="{}" errors="{}")", counts[0] + failures + errors,
                     failures, errors);
}

}  // namespace

std::string_view key_of(Verdict verdict) {
  return wording(verdict).key;
}

std::string_view words_of(Verdict verdict) {
  return wording(verdict).words;
}

std::string case_text(const Mark& mark) {
  if (const auto* run = std::get_if<urm::Expectation>(&mark.expected)) {
    return fmt::format("{}-> {}", inputs_text(mark),
                       run->result ? friendly(*run->result) : "diverges");
  }
  const auto& stated = std::get<urm::FormulaExpectation>(mark.expected);
  return fmt::format("{}-> {}", inputs_text(mark), stated.formula);
}

std::string failure_text(const Mark& mark) {
  if (!mark.shortfall.empty()) {
    return mark.verdict == Verdict::unproved ? "unproved: " + mark.shortfall : mark.shortfall;
  }
  switch (mark.verdict) {
    case Verdict::wrong:
      return "wrong, it gives " + (input::all_digits(*mark.result)
                                       ? friendly(urm::Value(*mark.result, 10))
                                       : *mark.result);
    case Verdict::never_halts:
      return "never halts";
    case Verdict::timed_out:
      return "timed out after " + counted(mark.own_steps, "step");
    default:
      return mark.error;
  }
}

Json case_json(const Mark& mark) {
  const bool ended = mark.verdict != Verdict::error;
  Json object{{"line", mark.line() == 0 ? Json() : Json(mark.line())},
              {"input", nullptr},
              {"expected", nullptr},
              {"verdict", wording(mark.verdict).key},
              {"status", nullptr},
              {"result", mark.result ? Json(*mark.result) : Json()},
              {"steps", nullptr},
              {"certified", ended},
              {"seconds", mark.seconds}};
  if (const auto* run = std::get_if<urm::Expectation>(&mark.expected)) {
    object["input"] = to_json(certify::claimed(run->input));
    object["expected"] = run->result ? run->result->get_str() : "diverges";
    if (ended) {
      object["status"] = urm::to_string(mark.status);
      object["steps"] = mark.steps.get_str();
    }
  } else {
    const auto& stated = std::get<urm::FormulaExpectation>(mark.expected);
    object["input"] = to_json(certify::starts(stated.inputs.numbers, stated.inputs.letters));
    object["expected"] = stated.formula;
    if (ended) {
      object.update(mark.answer);
    }
  }
  if (!mark.source.is_null() && !object.contains("source")) {
    object["source"] = mark.source;
    object["source"]["steps"] = object["steps"].is_null() ? Json() : Json(mark.own_steps.get_str());
  }
  if (!ended) {
    object["error"] = mark.error;
  }
  return object;
}

std::string marks_table(std::span<const Sheet> sheets, bool coloured) {
  std::size_t width = std::string_view("PROGRAM").size();
  for (const Sheet& sheet : sheets) {
    width = std::max<std::size_t>(width, input::advance({1, 0}, on_one_line(sheet.path)).column);
  }
  std::string text = fmt::format("{:{}}  PASSED  VERDICT\n", "PROGRAM", width);
  std::size_t passed = 0;
  for (const Sheet& sheet : sheets) {
    const Wording& verdict = wording(sheet.verdict());
    passed += sheet.verdict() == Verdict::pass ? 1U : 0U;
    text +=
        fmt::format("{:{}}  {:>6}  {}\n", on_one_line(sheet.path), width,
                    sheet.error ? "-" : fmt::format("{}/{}", sheet.passed(), sheet.marks.size()),
                    coloured ? painted(verdict.words, verdict.colour) : verdict.words);
    text += sheet.error ? indented(sheet.error->what()) : "";
    for (const Mark& mark : sheet.marks) {
      if (mark.verdict != Verdict::pass) {
        text += indented(case_name(mark) + ": " + failure_text(mark));
      }
    }
  }
  text += fmt::format("{} of {} passed. Verdicts:", passed, counted(sheets.size(), "program"));
  const auto counts = tally(sheets);
  for (std::size_t index = 0; index < counts.size(); ++index) {
    if (counts.at(index) > 0) {
      text += fmt::format(" {} {},", friendly(counts.at(index)), kWordings.at(index).words);
    }
  }
  text.back() = '.';
  return text + '\n';
}

std::string marks_json(std::span<const Sheet> sheets) {
  Json programs = Json::array();
  bool all = true;
  for (const Sheet& sheet : sheets) {
    all = all && sheet.verdict() == Verdict::pass;
    Json program{{"program", sheet.path},
                 {"verdict", wording(sheet.verdict()).key},
                 {"passed", sheet.passed()},
                 {"cases", Json::array()}};
    for (const Mark& mark : sheet.marks) {
      program["cases"].push_back(case_json(mark));
    }
    if (sheet.error) {
      add_error(program, *sheet.error);
    }
    programs.push_back(std::move(program));
  }
  Json whole{{"all_passed", all}, {"verdicts", Json::object()}, {"programs", std::move(programs)}};
  const auto counts = tally(sheets);
  for (std::size_t index = 0; index < counts.size(); ++index) {
    whole["verdicts"][std::string(kWordings.at(index).key)] = counts.at(index);
  }
  return json_line(whole);
}

std::string marks_junit(std::span<const Sheet> sheets) {
  std::string text =
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"urm-spec\" {}>\n",
                  junit_counts(sheets));
  for (const Sheet& sheet : sheets) {
    text += fmt::format("  <testsuite name=\"{}\" {}>\n", markup_text(sheet.path),
                        junit_counts({&sheet, 1}));
    if (sheet.error) {
      text += junit_case(sheet, "reading", 0, Verdict::unreadable, sheet.error->what());
    }
    for (const Mark& mark : sheet.marks) {
      text += junit_case(sheet, case_name(mark), mark.seconds, mark.verdict, failure_text(mark));
    }
    text += "  </testsuite>\n";
  }
  return text + "</testsuites>\n";
}

}  // namespace cli
