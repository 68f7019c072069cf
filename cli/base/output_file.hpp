// A file that is written whole or not at all. The bytes go to a file without a name in the same
// folder, which takes the name only on `commit`; so not even a kill harms an earlier file or leaves
// a stray one. A name that ends in .zst is compressed. Every failure throws input::Error.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "cli/base/compressor.hpp"

namespace cli {

class OutputFile {
 public:
  // `source` is the file that the command reads, which must not be overwritten.
  OutputFile(std::string path, const std::string& source);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

  // Whether `commit` would take the place of an earlier file.
  [[nodiscard]] bool replaces() const;

 private:
  void open_unnamed();
  void drain(bool last);
  void write_raw(std::string_view bytes);
  void name_temporary();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;     // The path with links followed. Empty for a device or a pipe.
  std::string temporary_;  // The name that the file has meanwhile, if it needs one.
  int descriptor_ = -1;
  std::string buffer_;
  std::optional<Compressor> compressor_;
};

}  // namespace cli
