// The debugger's commands, a line at a time. On a terminal libedit gives editing and history. From
// a pipe or a file there is no prompt.
#pragma once

#include <memory>
#include <optional>
#include <string>

struct editline;
struct history;

namespace cli {

class Prompt {
 public:
  Prompt();

  [[nodiscard]] bool interactive() const { return interactive_; }

  // Nothing at the end of the input. On a terminal an empty line repeats the last, as in gdb.
  std::optional<std::string> next();

 private:
  void start_editor();
  std::optional<std::string> typed();

  bool interactive_;
  std::shared_ptr<struct history> history_;
  std::shared_ptr<editline> editor_;
  std::string last_;
};

}  // namespace cli
