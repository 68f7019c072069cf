#include "urm/reader/library.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/suggestion.hpp"

namespace urm {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostFiles = 256;
constexpr std::size_t kMostListed = 20;

bool is_inside(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
         folder.end();
}

std::string shelved_name(const Text& user, Word path) {
  std::string written(path.text);
  std::replace(written.begin(), written.end(), '\\', '/');
  return (fs::path(user.name()).parent_path() / written).lexically_normal().string();
}

}  // namespace

Library::Library(input::Source& source, const input::Limits& limits, const Shelf* shelf)
    : limits_(limits), shelf_(shelf) {
  File& first = files_.emplace_back(source, limits, kMostBlocks);
  blocks_ = first.blocks.size();
  bytes_ = first.text.size();
  if (std::error_code failed;
      !first.uses.empty() && source.is_file() && fs::is_regular_file(source.name(), failed)) {
    const fs::path folder =
        fs::canonical(fs::absolute(source.name(), failed).parent_path(), failed);
    // /dev/stdin may be a regular file, but its folder is not the program's.
    folder_ = failed || folder == "/dev" ? std::nullopt : std::optional(folder);
    loaded_[fs::canonical(source.name(), failed)] = &first;
  }
  if (const std::string name(kLent); shelf != nullptr && shelf->contains(name)) {
    input::Source blocks = input::Source::memory(name, shelf->at(name), limits);
    lent_ = loaded_[name] = &files_.emplace_back(blocks, limits, kMostBlocks);
  }
  // Loading adds to the files.
  for (std::size_t next = 0; next < files_.size(); ++next) {  // NOLINT(modernize-loop-convert)
    const File& user = files_[next];
    std::vector<Used>& used = used_[&user];
    std::map<std::string_view, bool> seen;
    for (const Word path : user.uses) {
      const bool lent = lent_ != nullptr &&
                        lent_->block(fs::path(path.text).stem().string()) != nullptr &&
                        !shelf_->contains(shelved_name(user.text, path));
      if (seen.emplace(path.text, true).second && !lent) {
        if (used.size() == kMostFiles) {
          user.text.fail(path, fmt::format("this uses too many files: the limit is {}", kMostFiles),
                         "Gather some in one file, as PROG blocks.");
        }
        used.push_back({name_key(fs::path(path.text).stem().string()), &load(user, path)});
      }
    }
  }
}

Library::Location Library::on_shelf(const Text& text, Word path) const {
  const fs::path name = shelved_name(text, path);
  if (!shelf_->contains(name.string())) {
    text.fail(path, fmt::format("there is no program {}", path.described()),
              "Give the name of another of your programs, as in .use add.urm.");
  }
  return {name, name};
}

Library::Location Library::in_folder(const Text& text, Word path) const {
  if (!folder_) {
    text.fail(path, "this program is not a file in a folder, so it cannot use another",
              "Save it beside the files that it uses, or put their PROG blocks in it.");
  }
  std::string written(path.text);
  std::replace(written.begin(), written.end(), '\\', '/');
  const fs::path named = fs::path(text.name()).parent_path() / written;
  // Links are followed first. Whether a file outside exists is not told.
  std::error_code failed;
  const fs::path real = fs::weakly_canonical(fs::absolute(named, failed), failed);
  if (failed || !is_inside(real, *folder_)) {
    text.fail(path, fmt::format("{} is outside the program's folder", path.described()),
              "Copy it into that folder, or into one under it.");
  }
  if (!loaded_.contains(real) && !fs::is_regular_file(named, failed)) {
    text.fail(path, fmt::format("there is no file {}", input::quoted(named.string())),
              "The path starts from the folder of the file that has this line.");
  }
  return {named, real};
}

File& Library::load(const File& user, Word path) {
  const Text& text = user.text;
  const auto [named, real] = shelf_ != nullptr ? on_shelf(text, path) : in_folder(text, path);
  if (const auto known = loaded_.find(real); known != loaded_.end()) {
    return *known->second;
  }
  if (files_.size() == kMostFiles || blocks_ >= kMostBlocks) {
    text.fail(
        path,
        fmt::format("this is past the limit of {} files and {} blocks", kMostFiles, kMostBlocks),
        "Use fewer.");
  }
  input::Source source =
      shelf_ != nullptr ? input::Source::memory(named.string(), shelf_->at(named.string()), limits_)
                        : input::Source::file(named == "-" ? "./-" : named.string(), limits_);
  File& file = files_.emplace_back(source, limits_, kMostBlocks - blocks_);
  blocks_ += file.blocks.size();
  bytes_ += file.text.size();
  if (bytes_ > limits_.program_bytes) {
    text.at(path, [&] { limits_.refuse(&input::Limits::program_bytes); });
  }
  return *(loaded_[real] = &file);
}

std::vector<CodeBlock*> Library::meanings(File& file, std::string_view name) {
  const std::string key = name_key(name);
  std::vector<CodeBlock*> found;
  const auto add = [&](CodeBlock* block) {
    if (block != nullptr && std::find(found.begin(), found.end(), block) == found.end()) {
      found.push_back(block);
    }
  };
  add(file.block(name));
  for (const Used& used : used_[&file]) {
    add(used.name == key ? used.file->program() : nullptr);
    add(used.file->block(name));
  }
  add(found.empty() && lent_ != nullptr ? lent_->block(name) : nullptr);
  return found;
}

std::vector<std::pair<std::string_view, CodeBlock*>> Library::callable(File& file) {
  std::vector<std::pair<std::string_view, CodeBlock*>> all;
  const auto add_blocks = [&](File& holder) {
    for (std::size_t at = 1; at < holder.blocks.size(); ++at) {
      all.emplace_back(holder.blocks[at].name.text, &holder.blocks[at]);
    }
  };
  add_blocks(file);
  for (const Used& used : used_[&file]) {
    if (used.file->program() != nullptr && used.file->block(used.name) == nullptr) {
      all.emplace_back(used.name, used.file->program());
    }
    add_blocks(*used.file);
  }
  if (lent_ != nullptr) {
    add_blocks(*lent_);
  }
  return all;
}

// A sentence that lists what `file` can call, after any that is near to `near`.
std::string Library::names_in(File& file, std::string_view near) {
  std::vector<std::string_view> names;
  for (const auto& [name, block] : callable(file)) {
    if (std::ranges::count(names, name) == 0) {
      names.push_back(name);
    }
  }
  if (names.empty()) {
    return "Name one with a PROG block, or with a line such as .use add.urm.";
  }
  std::vector<std::string> listed;
  for (std::size_t at = 0; at < std::min(names.size(), kMostListed); ++at) {
    listed.push_back(input::quoted(names[at]));
  }
  const std::string list = fmt::format("The programs are {}{}.", fmt::join(listed, ", "),
                                       names.size() > kMostListed ? " and more" : "");
  return near.empty() ? list : input::suggesting(near, names, list);
}

CodeBlock& Library::program(const std::optional<std::string>& main) {
  File& file = files_.front();
  if (main) {
    const std::vector<CodeBlock*> found = meanings(file, *main);
    if (found.empty() || (found.size() > 1 && found[0] != file.block(*main))) {
      throw input::Error(
          input::Fault::unreadable,
          fmt::format("--main names {}, and there is {} of that name", input::quoted(*main),
                      found.empty() ? "no program" : "more than one program"),
          names_in(file, *main), {.file = file.text.name()});
    }
    return *found[0];
  }
  if (file.program() == nullptr) {
    const bool several = file.blocks.size() > 1;
    file.text.fail(several ? file.blocks[2].name : file.text.start(),
                   several ? "this file has several programs, and nothing says which one runs"
                           : "this file has no instruction",
                   names_in(file, "") + " Pass --main NAME, or name one main.");
  }
  return *file.program();
}

CodeBlock& Library::callee(File& file, Word name) {
  const std::vector<CodeBlock*> found = meanings(file, name.text);
  if (found.empty()) {
    file.text.fail(name, fmt::format("there is no program {}", name.described()),
                   names_in(file, name.text));
  }
  if (found.size() > 1) {
    const input::Place one = found[0]->text.place(found[0]->name);
    const input::Place other = found[1]->text.place(found[1]->name);
    file.text.fail(name, fmt::format("{} could mean two programs", name.described()),
                   fmt::format("One is at {}:{}, and one at {}:{}. Rename one of them.", one.file,
                               one.line, other.file, other.line));
  }
  return *found[0];
}

}  // namespace urm
