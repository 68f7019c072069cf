#include "cli/running/columns.hpp"

#include <algorithm>

#include "input/unicode.hpp"

namespace cli {
namespace {

std::size_t characters(const std::string& cell) {
  return static_cast<std::size_t>(
      std::count_if(cell.begin(), cell.end(), [](char byte) { return !input::continues(byte); }));
}

}  // namespace

void Columns::fit(const Row& row) {
  for (std::size_t column = 0; column < row.size(); ++column) {
    widths_[column] = std::max(widths_[column], characters(row[column]));
  }
}

void Columns::append(std::string& text, const Row& row) {
  std::size_t blanks = 0;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::size_t width = characters(row[column]);
    widths_[column] = std::max(widths_[column], width);
    const std::size_t spare = widths_[column] - width;
    const bool left = sides_[column] == 'l';
    blanks += left ? 0 : spare;
    if (width > 0) {
      text.append(blanks, ' ').append(row[column]);
      blanks = 0;
    }
    blanks += 2 + (left ? spare : 0);
  }
  text += '\n';
}

std::string table_text(std::string sides, std::span<const Row> rows) {
  Columns columns(std::move(sides));
  for (const Row& row : rows) {
    columns.fit(row);
  }
  std::string text;
  for (const Row& row : rows) {
    columns.append(text, row);
  }
  return text;
}

}  // namespace cli
