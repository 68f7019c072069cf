#include "cli/base/output_file.hpp"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/base/signals.hpp"
#include "input/error.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferBytes = std::size_t{256} << 10;
constexpr mode_t kMode = 0666;
constexpr int kMostLinks = 40;

fs::path followed(fs::path path) {
  std::error_code ignored;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / fs::read_symlink(path, ignored);
  }
  return path;
}

std::string descriptor_path(int descriptor) {
  return fmt::format("/proc/self/fd/{}", descriptor);
}

}  // namespace

OutputFile::OutputFile(std::string path, const std::string& source) : path_(std::move(path)) {
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  if (path_.empty() || path_ == "-") {
    throw input::Error(input::Fault::unreadable, "the output needs the name of a file");
  }
  if (fs::is_regular_file(status) && fs::equivalent(path_, source, ignored)) {
    throw input::Error(input::Fault::unreadable, "the output would overwrite the file being read",
                       "Choose another name.", {.file = path_});
  }
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (!fs::exists(status) || access(path_.c_str(), W_OK) == 0) {
    target_ = followed(path_);
    open_unnamed();
    if (fs::exists(status)) {
      fchmod(descriptor_, static_cast<mode_t>(status.permissions() & fs::perms::all));
    }
  }
  if (descriptor_ < 0) {
    fail();
  }
  if (path_.ends_with(".zst")) {
    compressor_.emplace();
  }
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
    remove_on_signal("");
  }
}

// Not every file system has files without a name. There it gets a hidden one.
void OutputFile::open_unnamed() {
  const fs::path folder = fs::path(target_).parent_path();
  descriptor_ =
      open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kMode);
  if (descriptor_ >= 0 && access(descriptor_path(descriptor_).c_str(), F_OK) != 0) {
    close(std::exchange(descriptor_, -1));
  }
  if (descriptor_ < 0) {
    name_temporary();
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kMode);
  }
}

void OutputFile::name_temporary() {
  temporary_ = fs::path(target_).replace_filename(
      fmt::format(".urm-spec-{}-{:x}", getpid(), std::random_device()()));
  remove_on_signal(temporary_);
}

void OutputFile::fail() const {
  throw input::Error(input::Fault::unreadable,
                     fmt::format("cannot write this file: {}", std::strerror(errno)), "",
                     {.file = path_});
}

bool OutputFile::replaces() const {
  return !target_.empty() && access(target_.c_str(), F_OK) == 0;
}

void OutputFile::write_raw(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) {
      fail();
    }
    bytes.remove_prefix(written < 0 ? 0 : static_cast<std::size_t>(written));
  }
}

void OutputFile::drain(bool last) {
  if (compressor_) {
    write_raw(compressor_->compress(buffer_, last));
  } else {
    write_raw(buffer_);
  }
  buffer_.clear();
}

void OutputFile::write(std::string_view bytes) {
  buffer_ += bytes;
  if (buffer_.size() >= kBufferBytes) {
    drain(false);
  }
}

void OutputFile::commit() {
  drain(true);
  if (target_.empty()) {
    return;
  }
  if (fdatasync(descriptor_) != 0) {
    fail();
  }
  if (temporary_.empty()) {
    name_temporary();
    if (linkat(AT_FDCWD, descriptor_path(descriptor_).c_str(), AT_FDCWD, temporary_.c_str(),
               AT_SYMLINK_FOLLOW) != 0) {
      fail();
    }
  }
  if (rename(temporary_.c_str(), target_.c_str()) != 0) {
    fail();
  }
  temporary_.clear();
  remove_on_signal("");
}

}  // namespace cli
