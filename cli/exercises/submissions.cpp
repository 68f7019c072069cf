#include "cli/exercises/submissions.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/base/output.hpp"
#include "cli/serve/advice.hpp"
#include "input/unicode.hpp"
#include "urm/reader/line.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostFiles = 100;
constexpr std::uint64_t kMostSubmittedBytes = std::uint64_t{1} << 20U;

bool is_litter(const fs::path& path) {
  const std::string name = path.filename().string();
  return name.starts_with("._") ||
         urm::Word{name}.is_among({".ds_store", "thumbs.db", "desktop.ini", "__macosx", ".git"});
}

bool is_among(const fs::path& path, std::span<const std::string> own) {
  std::error_code ignored;
  return std::ranges::any_of(
      own, [&](const std::string& each) { return fs::equivalent(path, each, ignored); });
}

std::string fault_text(const input::Error& error) {
  const input::Place& place = error.place();
  const std::string advice = for_the_page(error.advice());
  return fmt::format("{}{}: {}.{}", place.file,
                     place.line == 0 ? "" : fmt::format(", line {}", place.line), error.cause(),
                     advice.empty() ? "" : ' ' + advice);
}

// The names of the files that a text's `.use` lines name, whether or not the rest can be read.
void add_used(const std::string& text, std::set<std::string>& used) {
  for (std::size_t from = 0, to = 0; from < text.size(); from = to + 1) {
    to = std::min(text.find_first_of("\r\n", from), text.size());
    if (urm::Line line(std::string_view(text).substr(from, to - from));
        line.take_until_blank().is(".use")) {
      std::string path(input::trimmed(line.rest()));
      std::erase(path, '"');
      used.insert(path.substr(path.find_last_of("/\\") + 1));
    }
  }
}

class Folder {
 public:
  Folder(const fs::path& entry, std::span<const std::string> own, const input::Limits& limits)
      : own_(own), limits_(limits) {
    if (!fs::is_directory(fs::symlink_status(entry))) {
      add(entry, entry.filename().string());
      return;
    }
    std::map<std::string, fs::path> found;
    for (fs::recursive_directory_iterator each(entry); each != fs::recursive_directory_iterator();
         ++each) {
      if (is_litter(each->path())) {
        each.disable_recursion_pending();
      } else if (!fs::is_directory(each->symlink_status())) {
        found[each->path().lexically_relative(entry).generic_string()] = each->path();
      }
      if (found.size() > kMostFiles) {
        throw input::Error(input::Fault::limit,
                           fmt::format("it has more than {} files", kMostFiles), "",
                           {.file = "the folder"});
      }
    }
    for (const auto& [name, path] : found) {
      add(path, name);
    }
  }

  urm::Shelf shelf;
  std::map<std::string, std::string> faults;  // Of the files that are no program.

 private:
  void add(const fs::path& path, const std::string& name) {
    const fs::file_status status = fs::symlink_status(path);
    const std::string ending = input::lowered(path.extension().string());
    if (!fs::is_regular_file(status) || is_among(path, own_)) {
      faults[name] = name + (fs::is_symlink(status) || fs::is_regular_file(status)
                                 ? " is a link, which is not followed."
                                 : " is no ordinary file.");
    } else if (urm::Word{ending}.is_among({".zip", ".rar", ".7z", ".tar", ".gz", ".tgz"})) {
      faults[name] = name + " is an archive. Unpack it where it is.";
    } else if (fs::file_size(path) > kMostSubmittedBytes) {
      faults[name] = name + " is too large to be a program.";
    } else {
      try {
        shelf[name] = input::Source::file(fs::absolute(path).string(), limits_).whole();
      } catch (const input::Error& error) {
        faults[name] = fmt::format("{}: {}.", name, error.cause());
      }
    }
  }

  std::span<const std::string> own_;
  const input::Limits& limits_;
};

bool is_named_as_program(const std::string& name) {
  return input::lowered(name).ends_with(".urm");
}

void choose(Folder& folder, const Exercise& exercise, const input::Limits& limits,
            Submission& made) {
  std::set<std::string> used;
  for (const auto& [name, text] : folder.shelf) {
    std::set<std::string> own;
    add_used(text, own);
    own.erase(fs::path(name).filename().string());
    used.merge(own);
  }
  std::vector<std::string> programs;
  for (const auto& [name, text] : folder.shelf) {
    if (used.contains(fs::path(name).filename().string())) {
      continue;
    }
    try {
      made.attempt = read_attempt(exercise, name, folder.shelf, limits);
      programs.push_back(name);
    } catch (const input::Error& error) {
      folder.faults[name] = fault_text(error);
    }
  }
  std::vector<std::pair<std::string, std::string>> faults(folder.faults.begin(),
                                                          folder.faults.end());
  std::stable_partition(faults.begin(), faults.end(),
                        [](const auto& each) { return is_named_as_program(each.first); });
  if (programs.size() == 1) {
    made.file = programs[0];
    if (!faults.empty() && is_named_as_program(faults[0].first)) {
      made.attempt.notes.push_back("Another file could not be read: " + faults[0].second);
    }
  } else if (programs.size() > 1) {
    made.fault = fmt::format("There are {} programs, and none uses the others: {}.",
                             programs.size(), fmt::join(programs, ", "));
  } else if (!faults.empty()) {
    made.file = faults.size() == 1 || is_named_as_program(faults[0].first) ? faults[0].first : "";
    made.fault = "There is no program that can be read. " + faults[0].second;
  } else {
    made.fault = folder.shelf.empty() ? "There is no program: the folder is empty."
                                      : "There is no program that no other file uses.";
  }
  made.text = folder.shelf.contains(made.file) ? folder.shelf.at(made.file) : "";
}

}  // namespace

std::vector<fs::path> students_in(const fs::path& folder, std::span<const std::string> own) {
  std::error_code failed;
  if (fs::is_regular_file(folder, failed)) {
    return {folder};
  }
  std::vector<fs::path> entries;
  for (fs::directory_iterator each(folder, failed); each != fs::directory_iterator();
       each.increment(failed)) {
    if (std::error_code ignored; !each->is_symlink(ignored) && is_among(each->path(), own)) {
      warn(fmt::format("{} is your own, and is no student", each->path().string()), "");
    } else if (!is_litter(each->path())) {
      entries.push_back(each->path());
    }
  }
  if (failed || entries.empty()) {
    throw input::Error(input::Fault::unreadable,
                       failed ? "the submissions cannot be read: " + failed.message()
                              : "there is no submission in this folder",
                       "Give the folder that has a file or a folder for each student.",
                       {.file = folder.string()});
  }
  std::ranges::sort(entries);
  return entries;
}

Submission read_submission(const fs::path& entry, const Exercise& exercise,
                           std::span<const std::string> own, input::Limits limits) {
  Submission made{entry.filename().string()};
  limits.program_bytes = std::min(limits.program_bytes, 2 * kMostSubmittedBytes);
  try {
    Folder folder(entry, own, limits);
    choose(folder, exercise, limits, made);
  } catch (const input::Error& error) {
    made.fault = fault_text(error);
  } catch (const fs::filesystem_error& error) {
    made.fault = fmt::format("It cannot be read: {}.", error.code().message());
  } catch (const std::exception& error) {
    made.fault = fmt::format("It cannot be read: {}.", error.what());
  }
  return made;
}

}  // namespace cli
