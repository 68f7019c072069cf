#include "cli/debug/prompt.hpp"

#include <clocale>
#include <cstdio>

#include <unistd.h>
#ifndef __EMSCRIPTEN__
#include <histedit.h>
#endif

#include "cli/base/output.hpp"
#include "input/error.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

constexpr std::size_t kLongestLine = std::size_t{8} << 20U;
constexpr const char* kPrompt = "(urm) ";

std::optional<std::string> piped() {
  std::string line;
  int each = 0;
  while ((each = std::getchar()) != EOF && each != '\n') {
    if (line.size() == kLongestLine) {
      throw input::Error(input::Fault::limit, "a line of commands is too long");
    }
    line += static_cast<char>(each);
  }
  return each == EOF && line.empty() ? std::nullopt : std::optional(line);
}

}  // namespace

Prompt::Prompt() : interactive_(isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0) {}

#ifdef __EMSCRIPTEN__

// There is no libedit, so a line is edited by the terminal.
std::optional<std::string> Prompt::typed() {
  print(kPrompt);
  flush();
  return piped();
}

#else

namespace {

constexpr int kRememberedLines = 1000;

const char* prompt_text(EditLine* /*editor*/) {
  return kPrompt;
}

// Ctrl-C at the prompt drops the line, and does not end the session.
unsigned char drop_line(EditLine* editor, int /*key*/) {
  const LineInfo* const line = el_line(editor);
  const auto length = static_cast<int>(line->lastchar - line->buffer);
  const int characters = el_cursor(editor, length);
  el_deletestr(editor, characters);
  static_cast<void>(std::fputs("^C\n", stdout));
  return CC_REDISPLAY;
}

}  // namespace

void Prompt::start_editor() {
  static_cast<void>(std::setlocale(LC_CTYPE, ""));
  history_.reset(history_init(), history_end);
  editor_.reset(el_init("urm-spec", stdin, stdout, stderr), el_end);
  HistEvent event;
  history(history_.get(), &event, H_SETSIZE, kRememberedLines);
  history(history_.get(), &event, H_SETUNIQUE, 1);
  EditLine* const editor = editor_.get();
  el_set(editor, EL_PROMPT, prompt_text);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_SIGNAL, 1);
  el_set(editor, EL_HIST, history, history_.get());
  el_set(editor, EL_SETTY, "-d", "-intr", nullptr);
  el_wset(editor, EL_ADDFN, L"drop-line", L"Drop the line", drop_line);
  el_set(editor, EL_BIND, "^C", "drop-line", nullptr);
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_source(editor, nullptr);
}

std::optional<std::string> Prompt::typed() {
  if (editor_ == nullptr) {
    start_editor();
  }
  // Otherwise keys that come just after the prompt would be taken by the terminal, unedited.
  el_set(editor_.get(), EL_PREP_TERM, 1);
  int count = 0;
  const char* const text = el_gets(editor_.get(), &count);
  if (text == nullptr) {
    return std::nullopt;
  }
  const std::string line(input::trimmed(text));
  if (HistEvent event; !line.empty()) {
    history(history_.get(), &event, H_ENTER, line.c_str());
  }
  return line;
}

#endif

std::optional<std::string> Prompt::next() {
  if (!interactive_) {
    return piped();
  }
  const std::optional<std::string> text = typed();
  if (!text) {
    print("\n");
    return std::nullopt;
  }
  if (const std::string_view line = input::trimmed(*text); !line.empty()) {
    last_ = line;
  }
  return last_;
}

}  // namespace cli
