#include "input/source.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

#include <fmt/format.h>

#include "input/decoding.hpp"
#include "input/error.hpp"

namespace input {
namespace {

Error unreadable(const std::string& name) {
  return {Fault::unreadable, fmt::format("cannot read this file: {}", std::strerror(errno)), "",
          Place{.file = name}};
}

}  // namespace

Source::Source(std::string name, Pieces bytes, const Limits& limits)
    : name_(std::move(name)), limits_(limits) {
  try {
    text_ = text_of(std::move(bytes), limits);
  } catch (const Error& error) {
    throw error.at({.file = name_});
  }
}

Source Source::file(const std::string& path, const Limits& limits) {
  const bool piped = path == "-";
  const std::string name = piped ? "<stdin>" : path;
  std::FILE* const opened = piped ? stdin : std::fopen(path.c_str(), "rbe");
  if (opened == nullptr) {
    throw unreadable(name);
  }
  const std::shared_ptr<std::FILE> file(
      opened, [piped](std::FILE* stream) { return piped ? 0 : std::fclose(stream); });
  const auto read = [file, name] {
    std::string piece(kPieceBytes, '\0');
    piece.resize(std::feof(file.get()) != 0 ? 0
                                            : std::fread(piece.data(), 1, kPieceBytes, file.get()));
    if (std::ferror(file.get()) != 0) {
      throw unreadable(name);
    }
    return piece;
  };
  Source source(name, read, limits);
  source.is_file_ = !piped;
  return source;
}

Source Source::memory(std::string name, std::string bytes, const Limits& limits) {
  const auto whole = std::make_shared<const std::string>(std::move(bytes));
  const auto read = [whole, at = std::size_t{0}]() mutable {
    std::string piece = whole->substr(at, kPieceBytes);
    at += piece.size();
    return piece;
  };
  return {std::move(name), read, limits};
}

std::string Source::next() {
  try {
    return text_();
  } catch (const Error& error) {
    throw error.at({.file = name_});
  }
}

std::string Source::whole() {
  std::string text;
  try {
    for (std::string piece; !(piece = text_()).empty();) {
      text += piece;
      if (text.size() > limits_.program_bytes) {
        limits_.refuse(&Limits::program_bytes);
      }
    }
  } catch (const Error& error) {
    throw error.at({.file = name_});
  }
  return text;
}

std::string Source::peek() {
  std::string text = whole();
  text_ = [kept = text]() mutable { return std::exchange(kept, {}); };
  return text;
}

}  // namespace input
