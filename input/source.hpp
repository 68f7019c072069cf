// A user's file as a stream of UTF-8. Whatever the file marks about itself is undone here, in one
// place: zstd compression, a byte-order mark, UTF-16 and UTF-32.
#pragma once

#include <functional>
#include <string>

#include "input/limits.hpp"

namespace input {

class Source {
 public:
  // Reads the file at `path`, or standard input if that is "-".
  static Source file(const std::string& path, const Limits& limits = {});
  // Reads `bytes` as if they were the file `name`.
  static Source memory(std::string name, std::string bytes, const Limits& limits = {});

  [[nodiscard]] const std::string& name() const { return name_; }
  // Whether the name is a path that was opened.
  [[nodiscard]] bool is_file() const { return is_file_; }

  // The next piece of the text; empty at its end.
  std::string next();

  // All the rest of the text, which may not pass `limits.program_bytes`.
  std::string whole();
  // The same, but the text stays to be read again.
  std::string peek();

 private:
  using Pieces = std::function<std::string()>;

  Source(std::string name, Pieces bytes, const Limits& limits);

  std::string name_;
  Limits limits_;
  Pieces text_;
  bool is_file_ = false;
};

}  // namespace input
