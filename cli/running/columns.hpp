// Lines of text in columns, two spaces apart.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace cli {

using Row = std::vector<std::string>;

class Columns {
 public:
  // `sides` has a letter for each column: l to set it to the left, r to the right.
  explicit Columns(std::string sides) : sides_(std::move(sides)), widths_(sides_.size()) {}

  // Widens the columns to hold `row`.
  void fit(const Row& row);

  // Adds `row` to `text` as a line, with no blanks at its end. A column too narrow for it widens.
  void append(std::string& text, const Row& row);

 private:
  std::string sides_;
  std::vector<std::size_t> widths_;
};

// All of `rows`, each column as wide as it needs.
std::string table_text(std::string sides, std::span<const Row> rows);

}  // namespace cli
