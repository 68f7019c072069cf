// All the files of one program, and the block that each name in them stands for. No file is read
// from outside the first one's folder.
#pragma once

#include <deque>
#include <filesystem>

#include "urm/reader/file.hpp"

namespace urm {

// The texts of some programs, by file names such as "add.urm".
using Shelf = std::map<std::string, std::string>;

// A text of this name on a shelf has the blocks of an exercise. Any file may call those that it has
// no other of, and may `.use` a file that is not there if one of them has its name.
constexpr std::string_view kLent = "the exercise";

class Library {
 public:
  // Reads `source`, and whatever it uses: from `shelf`, or from its folder if that is null.
  Library(input::Source& source, const input::Limits& limits, const Shelf* shelf);

  [[nodiscard]] std::deque<File>& files() { return files_; }
  // The one that runs, which `main` may name.
  CodeBlock& program(const std::optional<std::string>& main);
  // The block that `name` calls from within `file`.
  CodeBlock& callee(File& file, Word name);
  // The names that `file` can call, each with its block.
  std::vector<std::pair<std::string_view, CodeBlock*>> callable(File& file);

 private:
  struct Used {
    std::string name;  // The file's, without its folder and extension.
    File* file;
  };

  File& load(const File& user, Word path);
  // Where a path leads: by which name it is read, and what it is once links are followed.
  struct Location {
    std::filesystem::path named;
    std::filesystem::path real;
  };
  [[nodiscard]] Location on_shelf(const Text& text, Word path) const;
  [[nodiscard]] Location in_folder(const Text& text, Word path) const;
  std::vector<CodeBlock*> meanings(File& file, std::string_view name);
  std::string names_in(File& file, std::string_view near);

  const input::Limits& limits_;
  const Shelf* shelf_;
  std::optional<std::filesystem::path> folder_;
  std::deque<File> files_;
  std::map<std::filesystem::path, File*> loaded_;
  std::map<const File*, std::vector<Used>> used_;
  File* lent_ = nullptr;
  std::size_t blocks_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace urm
