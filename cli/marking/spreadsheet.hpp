// Undoes what a spreadsheet does to a whole number, as far as that is beyond doubt.
#pragma once

#include <string>
#include <string_view>

namespace cli {

struct PlainNumber {
  enum class Rounded { no, perhaps, surely };

  std::string text;
  Rounded rounded;
};

// `separator` is that of the file's cells. A blank groups digits only if `blanks_group`, since
// 6 700 could also be two numbers.
PlainNumber plain_number(std::string text, char separator, bool blanks_group);

// Whether `text` is 1 to 3 digits and then groups of 3, each after `mark`.
bool is_grouped(std::string_view text, char mark);

}  // namespace cli
