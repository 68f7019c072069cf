// One line on standard error that is rewritten in place, and erased at the end. It shows only on a
// terminal.
#pragma once

#include <string_view>

namespace cli {

class ProgressLine {
 public:
  ProgressLine() = default;
  ~ProgressLine() { erase(); }
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;

  void show(std::string_view text);
  void erase();

 private:
  std::size_t shown_ = 0;
};

}  // namespace cli
