// A program's text as lines, and a line as words, with its comment set aside.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "input/error.hpp"
#include "input/source.hpp"
#include "urm/reader/characters.hpp"
#include "urm/reader/typesetting.hpp"

namespace urm {

// A run of letters and digits, or any one other character. It is empty at the end of a line.
struct Word {
  std::string_view text;  // A part of the Text, which is how an error finds its place.

  [[nodiscard]] bool is_number() const;
  [[nodiscard]] bool is_name() const;
  // R3 or R_3.
  [[nodiscard]] bool is_register() const;
  // Whether it is `lower`, in any letter case.
  [[nodiscard]] bool is(std::string_view lower) const;
  [[nodiscard]] bool is_among(std::initializer_list<std::string_view> lower) const;
  // As it stands in a message.
  [[nodiscard]] std::string described() const;
};

// `text` with `replacement(word)` in the place of each run of letters and digits.
std::string with_words_replaced(std::string_view text,
                                const std::function<std::string(Word)>& replacement);

class Line {
 public:
  Line() = default;
  explicit Line(std::string_view text);

  // The comment with its mark, which is #, %, // or a semicolon.
  [[nodiscard]] std::string_view tail() const { return tail_; }
  // The comment alone.
  [[nodiscard]] std::string_view comment() const;
  [[nodiscard]] bool at_end() const { return code_.empty(); }
  // The code that has not been taken.
  [[nodiscard]] std::string_view rest() const { return code_; }

  // The next word, or the one `ahead` words after it.
  [[nodiscard]] Word peek(std::size_t ahead = 0) const;
  Word take();
  Word take(std::size_t length);
  // Up to a blank or to one of `ends`.
  Word take_until_blank(std::string_view ends = {});
  bool accept(std::string_view mark);
  // Takes a bracket that opens a list, if one is next.
  std::optional<Word> accept_opener();
  // Takes the bracket that closes `opener`, and a full stop after it.
  bool accept_closer(Word opener);

 private:
  std::string_view code_;  // It never starts with a blank.
  std::string_view tail_;
};

// A whole file, which gives out its lines in turn, with their typesetting undone. It places errors
// at their words, in the text as it was typed.
class Text {
 public:
  Text(input::Source& source, const input::Limits& limits, Markup markup = Markup::undone);
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;

  // Moves `line` to the next one, or returns false if there is none.
  bool next(Line& line);
  // Goes back to the first line. From now on, one that has a directive is given out empty.
  void restart_without_directives();
  // The rest of the line from `word` on, as it was typed.
  [[nodiscard]] std::string_view typed_from(Word word) const;
  // All of it, with its typesetting undone.
  [[nodiscard]] const std::string& plain() const { return plain_.text(); }
  [[nodiscard]] std::uint64_t line_number() const { return line_number_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t size() const { return typed_.size(); }
  [[nodiscard]] const input::Limits& limits() const { return limits_; }
  [[nodiscard]] Word start() const { return {std::string_view(plain_.text()).substr(0, 0)}; }
  // Whether it is a list in Lean, or the like.
  [[nodiscard]] bool is_lean() const { return lean_; }
  // Whether the file has a fenced block of code, and `word` is not in it.
  [[nodiscard]] bool outside_fence(Word word) const { return plain_.outside_fence(offset(word)); }

  [[nodiscard]] input::Place place(Word word) const;
  [[noreturn]] void fail(Word word, std::string cause, std::string advice) const;
  // As it is shown to a person.
  [[nodiscard]] std::string warning(Word word, const std::string& cause, std::string advice) const;

  // Runs `work`, and places any error of its at `word`.
  template <class Work>
  auto at(Word word, Work work) const {
    try {
      return work();
    } catch (const input::Error& error) {
      throw error.at(place(word));
    }
  }

 private:
  [[nodiscard]] std::size_t offset(Word word) const;
  Plain undo(Markup markup);

  std::string name_;
  std::string typed_;
  bool lean_ = false;
  Plain plain_;
  const input::Limits& limits_;
  bool directives_ = true;
  std::size_t next_ = 0;
  std::size_t counted_ = 0;  // How far the typed lines have been counted.
  std::uint64_t line_number_ = 1;
};

}  // namespace urm
