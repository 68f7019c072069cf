// The layout of a page: fences, tables, lists and Markdown. Single characters are undone in
// forms.cpp, and LaTeX in latex.cpp.
#include "urm/reader/typesetting.hpp"

#include "urm/reader/characters.hpp"
#include "urm/reader/forms.hpp"
#include "urm/reader/latex.hpp"

namespace urm {
namespace {

// Of a cell of a wiki's table, and of a script in HTML.
constexpr std::size_t kLongestAttribute = 200;
constexpr std::size_t kLongestScript = 40;

bool draws_box(char32_t code) {
  return code >= 0x2500 && code < 0x2580;
}

// ```, perhaps with the name of a language.
bool is_fence(std::string_view line) {
  const std::size_t marks = std::min(line.find_first_not_of("`~"), line.size());
  return marks >= 3 && input::trimmed(line.substr(marks)).find_first_of(" \t(,`") == kNowhere;
}

// |---|:-:|, +---+ or a row of box-drawing characters.
bool is_rule(std::string_view line) {
  std::size_t strokes = 0;
  while (!line.empty()) {
    const auto [code, bytes] = input::first_character(line);
    const bool stroke = draws_box(code) || std::u32string_view(U"-=*–—").find(code) != kNowhere;
    if (!stroke && std::u32string_view(U"|+: \t").find(code) == kNowhere) {
      return false;
    }
    strokes += stroke ? 1 : 0;
    line.remove_prefix(bytes);
  }
  return strokes >= 2;
}

// One typed line.
class Row {
 public:
  Row(Rewriter row, Markup markup)
      : row_(row),
        markup_(markup != Markup::kept),
        statements_(markup == Markup::statements),
        latex_(row_) {}

  void undo() {
    open();
    while (!row_.rest().empty()) {
      const std::string_view rest = row_.rest();
      const char first = rest[0];
      if (first == '#' || first == '%' || rest.starts_with("//") ||
          (first == ';' && !row_.changed() && !statements_)) {
        row_.keep(rest.size());
      } else if ((first & 0x80) != 0) {
        undo_character();
      } else if (is_alphanumeric(first) || first == ' ' || first == ',' || !markup_ ||
                 !(latex_.undo() || undo_markdown())) {
        row_.keep(1);
      }
    }
  }

 private:
  // The names of blocks and files may hold any mark, and a directive may hold a formula.
  void open() {
    while (const std::size_t blank = input::blank_length(row_.rest())) {
      row_.keep(blank);
    }
    const std::string_view rest = row_.rest();
    const std::string start = input::lowered(rest.substr(0, 4));
    if (start == ".use") {
      row_.keep(rest.size());
    } else if (start == "prog" && letter_length(rest.substr(4)) == 0) {
      row_.keep(std::min({rest.find_first_of(":;#%"), rest.find("//"), rest.size()}));
    } else if (start.starts_with('.')) {
      markup_ = false;
    }
    // A sum may go on with "- 1".
    const bool takes =
        rest.starts_with('-') && rest.find('(') == kNowhere && rest.size() > 2 && is_digit(rest[2]);
    for (const std::string_view bullet : {"- ", "* ", "> ", "•", "◦", "▪"}) {
      if (markup_ && !takes && rest.size() > bullet.size() && rest.starts_with(bullet)) {
        row_.replace(bullet.size(), " ");
      }
    }
  }

  void undo_character() {
    const auto [code, bytes] = input::first_character(row_.rest());
    if (markup_ && draws_box(code)) {
      row_.replace(bytes, "\t");
    } else if (!markup_ && (code == U'×' || code == U'÷')) {
      row_.replace(bytes, code == U'×' ? "*" : "/");  // In code, a label may hold these.
    } else {
      undo_form(row_);
    }
  }

  bool undo_markdown() {
    const std::string_view rest = row_.rest();
    // The stars of bold text come in pairs. Those in 2**3 and 0-** do not open one.
    if (rest.starts_with("**") && (bold_ || (rest.size() > 2 && !row_.after_digit() &&
                                             (is_alphanumeric(rest[2]) || rest[2] == '`')))) {
      bold_ = !bold_;
      return row_.accept("**", "");
    }
    if (rest[0] == '*' && !statements_ &&
        (italic_ || (row_.after_blank() && rest.size() > 1 && is_alphabetic(rest[1])))) {
      italic_ = !italic_;
      return row_.accept("*", "");
    }
    return undo_tag("<sub>", "</sub>") || undo_tag("<sup>", "</sup>") || row_.accept("|", "\t") ||
           row_.accept("`", "");
  }

  // Markdown has no scripts of its own, and takes HTML's.
  bool undo_tag(std::string_view opener, std::string_view closer) {
    const std::string_view near = row_.rest().substr(0, kLongestScript);
    const std::size_t end = near.starts_with(opener) ? near.find(closer) : kNowhere;
    if (end == kNowhere || end == opener.size()) {
      return false;
    }
    const std::string script(near.substr(opener.size(), end - opener.size()));
    row_.replace_script(end + closer.size(), script, opener == "<sup>");
    return true;
  }

  Rewriter row_;
  bool markup_;
  bool statements_;
  Latex latex_;
  bool bold_ = false;
  bool italic_ = false;
};

}  // namespace

// What takes up whole lines: fences, rules, and the frame of a wiki's table.
class Plain::Page {
 public:
  Page(Plain& plain, std::string_view typed, Markup markup)
      : plain_(plain), typed_(typed), markup_(markup) {}

  void undo() {
    const auto ends = [](char each) { return each == '\n' || each == '\r'; };
    for (std::string_view rest = typed_; !rest.empty();) {
      const std::string_view line(rest.begin(), std::find_if(rest.begin(), rest.end(), ends));
      const bool joined = undo_line(line);
      rest.remove_prefix(line.size());
      plain_.copy(rest.empty() ? "" : joined ? "\t" : "\n", offset(rest));
      rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest.size(), 1));
    }
  }

 private:
  [[nodiscard]] std::size_t offset(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - typed_.data());
  }

  void undo_row(std::string_view line) { Row({plain_, line, typed_.data()}, markup_).undo(); }

  // Returns whether the next line may go on with the same row of a table.
  bool undo_line(std::string_view line) {
    const std::string_view bare = line.substr(std::min(line.find_first_not_of(" \t"), line.size()));
    if (is_fence(bare)) {
      // A second block may be a second program, so its fence stays for the grammar to refuse.
      if (plain_.fences_.size() == 2) {
        plain_.copy(line, offset(line));
      } else {
        plain_.fences_.push_back(plain_.text_.size());
      }
      return false;
    }
    if (markup_ != Markup::kept &&
        (wiki_ || bare.substr(bare.starts_with(':') ? 1 : 0, 2) == "{|")) {
      return undo_wiki(bare);
    }
    if (!is_rule(bare)) {
      undo_row(line);
    }
    return false;
  }

  // Between {| and |}, a row starts with |-, a heading with !, and a cell with | and attributes.
  bool undo_wiki(std::string_view line) {
    const bool opens = !wiki_;
    wiki_ = !line.starts_with("|}");
    if (opens || !wiki_ || line.starts_with("|-") || line.starts_with('!')) {
      return false;
    }
    if (const std::size_t bar = line.find("\" |");
        bar < kLongestAttribute && line.starts_with('|') && line.find_first_of("|($", 1) > bar) {
      line.remove_prefix(bar + 2);
    }
    undo_row(line);
    // What was joined to a comment would be lost in it.
    return line.find_first_of("#%;/") == kNowhere;
  }

  Plain& plain_;
  std::string_view typed_;
  Markup markup_;
  bool wiki_ = false;
};

Plain::Plain(std::string_view typed, Markup markup) {
  text_.reserve(typed.size());
  Page(*this, typed, markup).undo();
}

void Plain::copy(std::string_view text, std::size_t typed) {
  if (anchors_.back().plain == text_.size()) {
    anchors_.back().typed = typed;
  } else if (anchors_.back().typed + (text_.size() - anchors_.back().plain) != typed) {
    anchors_.push_back({text_.size(), typed});
  }
  text_ += text;
}

std::size_t Plain::typed_offset(std::size_t offset) const {
  const Anchor& anchor = *std::prev(std::partition_point(
      anchors_.begin(), anchors_.end(), [&](const Anchor& each) { return each.plain <= offset; }));
  return anchor.typed + (offset - anchor.plain);
}

bool Plain::outside_fence(std::size_t offset) const {
  return fences_.size() == 2 && (offset < fences_[0] || offset > fences_[1]);
}

}  // namespace urm
