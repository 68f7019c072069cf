#include "cli/exercises/feedback.hpp"

#include <fmt/format.h>

#include "cli/marking/formats.hpp"
#include "cli/serve/advice.hpp"
#include "cli/trace/step_table.hpp"
#include "cli/writing/escapes.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

constexpr std::string_view kTheme =
#include "theme.css.inc"
    ;
constexpr std::string_view kOwnStyle =
    "body { max-width: 900px; } section { margin-top: 14px; } h2 code { font-size: 15px; }\n"
    "pre { margin: 8px 0; overflow-x: auto; font: 13px/1.6 var(--code); }\n"
    "pre.words { white-space: pre-wrap; overflow-wrap: anywhere; }\n";

constexpr std::size_t kMostRows = 60;
constexpr std::size_t kMostShownBytes = 50'000;
constexpr unsigned kMostFoldedSteps = 20'000;
constexpr std::size_t kMostTraces = 3;

std::string_view tone_of(Verdict verdict) {
  return verdict == Verdict::pass                                     ? "right"
         : verdict <= Verdict::timed_out || verdict == Verdict::error ? "flight"
                                                                      : "wrong";
}

// At most `most` lines of it.
std::string preformatted(std::string_view text, std::size_t most, std::string_view style = "") {
  std::size_t end = 0;
  for (std::size_t lines = 0; lines < most && end < text.size(); ++lines) {
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  }
  end = std::min(end, kMostShownBytes);
  return fmt::format("<pre class=\"{}\">{}{}</pre>\n", style, markup_text(text.substr(0, end)),
                     end < text.size() ? "..." : "");
}

std::string trace_html(const urm::Listing& listing, const urm::Store& input,
                       const input::Limits& limits) {
  const std::atomic<bool> never = false;
  const bool calls = !listing.calls.empty();
  Outlet kept;
  const urm::Outcome outcome = write_table(listing, input, {.fold = calls},
                                           {.max_steps = calls ? kMostFoldedSteps : kMostRows,
                                            .timeout = std::chrono::seconds(1),
                                            .limits = limits,
                                            .interrupt = &never},
                                           kept);
  return "<p>That run, step by step. Each row shows the values after its step.</p>\n" +
         preformatted(kept.pending() + (outcome.status == urm::Status::halted ? "" : "...\n"),
                      kMostRows + 3);
}

std::string numbered(std::string_view text) {
  std::string lines;
  for (std::size_t number = 1; !text.empty() && lines.size() <= kMostShownBytes; ++number) {
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    lines += fmt::format("{:3}  {}\n", number, line);
    text.remove_prefix(std::min(
        line.size() + (text.substr(line.size()).starts_with("\r\n") ? 2 : 1), text.size()));
  }
  return lines;
}

}  // namespace

std::string feedback_page(const Exercise& exercise, const Submission& submission,
                          const Sheet& sheet, const input::Limits& limits) {
  const Grade grade = grade_of(exercise, submission, sheet);
  std::string page = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      "'unsafe-inline'\">\n"
      "<title>{0}</title>\n<style>{1}{2}</style>\n<p class=\"note\">{0}</p>\n"
      "<h1><span class=\"{3}\">{4}</span>: {5}</h1>\n<p>{6}</p>\n",
      markup_text(submission.student), kTheme, kOwnStyle, tone_of(grade.verdict),
      words_of(grade.verdict),
      grade.decided
          ? fmt::format("{} of {} point{}", points_text(grade.sure), points_text(exercise.points()),
                        exercise.points() == 100 ? "" : "s")
          : "your teacher will decide the points",
      markup_text(grade.reason));
  for (const std::string& line : exercise.task) {
    page += fmt::format("{}<p>{}</p>\n{}",
                        &line == exercise.task.data() ? "<section><h2>The task</h2>\n" : "",
                        markup_text(line), &line == &exercise.task.back() ? "</section>\n" : "");
  }
  std::size_t traces = 0;
  for (const Mark& mark : sheet.marks) {
    page +=
        fmt::format("<section><h2><code>{}</code> <span class=\"{}\">{}</span></h2>\n",
                    markup_text(case_text(mark)), tone_of(mark.verdict), words_of(mark.verdict));
    if (!mark.explanation.empty() || mark.verdict != Verdict::pass) {
      page += preformatted(
          for_the_page(mark.explanation.empty() ? failure_text(mark) : mark.explanation), SIZE_MAX,
          "words");
    }
    if (mark.failing && traces++ < kMostTraces) {
      page += trace_html(submission.attempt.listing, *mark.failing, limits);
    }
    page += "</section>\n";
  }
  if (!submission.text.empty() && submission.text.find('\0') == std::string::npos) {
    page += fmt::format("<section><h2>{}</h2>\n{}</section>\n", markup_text(submission.file),
                        preformatted(numbered(submission.text), SIZE_MAX));
  }
  return page + "</html>\n";
}

}  // namespace cli
