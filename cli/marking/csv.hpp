// CSV as spreadsheets save it: with commas, semicolons or tabs, and with quotes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cli {

struct Csv {
  struct Cell {
    std::string text;    // Without its quotes, and without blanks at its ends.
    std::size_t offset;  // In the file.
  };
  struct Row {
    std::vector<Cell> cells;  // The last is not empty.
    std::uint64_t line;
  };

  char separator;
  std::vector<Row> rows;  // Without those that are empty, or that start with "# ".
};

// `name` is the file's, for errors.
Csv read_csv(const std::string& name, std::string_view text);

}  // namespace cli
