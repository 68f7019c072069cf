// The lines of code in one block: which instructions stand on each, and what stands around them.
#pragma once

#include "urm/reader/block.hpp"

namespace urm {

class CodeReader {
 public:
  // The first warning of each kind is added to `warnings`.
  CodeReader(CodeBlock& block, std::map<std::string, std::string>& warnings)
      : block_(block), text_(block.text), warnings_(warnings) {}

  // Reads code or first values. Leaves `line` at its last piece, whose tail is no code.
  void read(Line& line);
  // Some simulators end an instruction with a semicolon, and others start a comment with one.
  void look_past_semicolons(std::string_view tail, bool after_values = false);
  // Refuses what has stayed in doubt.
  void finish();

 private:
  // What has been read of the present line.
  struct Row {
    std::size_t first = 0;  // The place of its first instruction in the block.
    std::optional<std::string_view> remark{};
    // It starts in no plain spelling, so "; (2) S(2)" on it is no comment of a stored program.
    bool printed = false;
    Spelling spelling = Spelling::plain;  // Of its first instruction. The same goes for "; S2".
  };

  bool read_preamble(const Line& line);
  void open_program(Line& line);
  void read_pieces(Line& line);
  void read_piece(Line& line);
  void read_prefix(Line& line, bool after_blank);
  void read_instruction(Line& line);
  [[nodiscard]] bool goes_on(Line line, bool bracketed) const;
  bool close_list(Line& line);
  [[nodiscard]] std::optional<Word> code_in(std::string_view tail, bool after_values);
  [[nodiscard]] bool lettered() const;
  void check_labels() const;
  void warn_of_names();
  [[noreturn]] void refuse_after_semicolon(Word word) const;

  CodeBlock& block_;
  const Text& text_;
  std::map<std::string, std::string>& warnings_;
  Row row_;
  std::optional<Word> number_;       // A line number that waits for its instruction.
  std::optional<Word> lone_number_;  // The first that stood alone, and so may be a first value.
  std::optional<Word> list_;         // The bracket that is open around the instructions.
  bool list_closed_ = false;
  std::optional<Word> semicolon_code_;  // Read as code, since its line was the whole program.
  std::optional<Word> late_value_;      // A first value that came after an instruction.
  std::vector<Line> headings_;
  std::vector<Word> doubtful_labels_;  // They are labels only if a Jump names them.
  std::vector<Written> jumps_in_comments_;
};

// Fails if the comment on `line` is #INCLUDE.
void refuse_include(const Line& line, const Text& text);

}  // namespace urm
