#include "cli/marking/csv.hpp"

#include <algorithm>
#include <array>

#include "input/error.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

bool ends_line(char each) {
  return each == '\n' || each == '\r';
}

// The one that most lines have outside quotes. Commas come last, since cells often hold them.
char likeliest_separator(std::string_view text) {
  constexpr std::string_view kSeparators = "\t;|,";
  std::array<std::size_t, kSeparators.size()> lines{};
  std::array<bool, kSeparators.size()> seen{};
  bool quoted = false;
  bool comment = text.starts_with("# ");
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (ends_line(text[at])) {
      seen.fill(false);
      quoted = false;
      comment = text.substr(at + 1).starts_with("# ");
    }
    quoted = quoted != (text[at] == '"');
    const std::size_t kind = kSeparators.find(text[at]);
    // A tab after a comma only lines the columns up.
    const bool pads = at > 0 && (text[at - 1] == ',' || text[at - 1] == ';') && text[at] == '\t';
    if (!quoted && !comment && !pads && kind != std::string_view::npos && !seen.at(kind)) {
      seen.at(kind) = true;
      ++lines.at(kind);
    }
  }
  const auto* const most = std::max_element(lines.begin(), lines.end());
  return *most == 0 ? ',' : kSeparators[static_cast<std::size_t>(most - lines.begin())];
}

class Parser {
 public:
  Parser(const std::string& name, std::string_view text) : name_(name), text_(text) {}

  Csv read() {
    // Excel's own way to state the separator.
    const bool stated = text_.size() > 4 && input::lowered(text_.substr(0, 4)) == "sep=";
    Csv csv{stated ? text_[4] : likeliest_separator(text_), {}};
    for (bool skip = stated; at_ < text_.size(); skip = false) {
      const std::size_t start = at_;
      Csv::Row row{{}, line_};
      if (skip || text_.substr(at_).starts_with("# ")) {
        take_until('\n');
      } else {
        do {
          row.cells.push_back(cell(csv.separator));
        } while (accept(csv.separator));
      }
      accept('\r');
      accept('\n');
      line_ = input::advance({line_, 1}, text_.substr(start, at_ - start)).line;
      while (!row.cells.empty() && row.cells.back().text.empty()) {
        row.cells.pop_back();
      }
      if (!row.cells.empty()) {
        csv.rows.push_back(std::move(row));
      }
    }
    return csv;
  }

 private:
  bool accept(char mark) {
    const bool there = at_ < text_.size() && text_[at_] == mark;
    at_ += there ? 1 : 0;
    return there;
  }

  std::string_view take_until(char separator) {
    const std::size_t start = at_;
    while (at_ < text_.size() && text_[at_] != separator && !ends_line(text_[at_])) {
      ++at_;
    }
    return text_.substr(start, at_ - start);
  }

  Csv::Cell cell(char separator) {
    while (separator != ' ' && accept(' ')) {
    }
    const std::size_t start = at_;
    if (!accept('"')) {
      return {std::string(input::trimmed(take_until(separator))), start};
    }
    std::string inside;
    for (bool more = true; more;) {
      const std::size_t quote = text_.find('"', at_);
      if (quote == std::string_view::npos) {
        fail(start, "this quote is never closed");
      }
      inside += text_.substr(at_, quote - at_);
      at_ = quote + 1;
      more = accept('"');
      inside += more ? "\"" : "";
    }
    if (const std::size_t end = at_; !input::trimmed(take_until(separator)).empty()) {
      fail(end, "this comes after the cell's closing quote");
    }
    return {std::string(input::trimmed(inside)), start};
  }

  [[noreturn]] void fail(std::size_t offset, std::string cause) const {
    throw input::Error(input::Fault::unreadable, std::move(cause),
                       "A cell in quotes ends with a quote, and any quote in it is doubled.",
                       input::locate(name_, text_, offset));
  }

  const std::string& name_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::uint64_t line_ = 1;
};

}  // namespace

Csv read_csv(const std::string& name, std::string_view text) {
  return Parser(name, text).read();
}

}  // namespace cli
