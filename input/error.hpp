// The one exception of the libraries: what went wrong, where, and the way out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>

namespace input {

enum class Fault {
  rejected,    // It was read, and is wrong: a type error, a false claim.
  unreadable,  // Bad usage, a syntax error, a failed read or write, a broken oracle.
  limit,       // One of Limits was passed.
};

struct Place {
  std::string file{};
  std::uint64_t line = 0;    // From 1; 0 if the fault is with the whole file.
  std::uint64_t column = 0;  // From 1, in characters.
  std::string excerpt{};     // The source line, clipped, with a caret under it.
};

// The place of byte `offset` in `text`, which itself starts at `line` and `column` of `file`.
Place locate(std::string_view file, std::string_view text, std::size_t offset,
             std::uint64_t line = 1, std::uint64_t column = 1);

class Error : public std::exception {
 public:
  Error(Fault fault, std::string cause, std::string advice = {}, Place place = {});

  // The same error at `place`, unless it has a place already.
  [[nodiscard]] Error at(Place place) const;

  [[nodiscard]] Fault fault() const { return fault_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }
  [[nodiscard]] const std::string& advice() const { return advice_; }
  [[nodiscard]] const Place& place() const { return place_; }
  // Place, cause, source line and advice, as shown to a person.
  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }

 private:
  Fault fault_;
  std::string cause_;
  std::string advice_;
  Place place_;
  std::string message_;
};

// `text` made safe for a terminal: control characters and invalid UTF-8 become U+FFFD.
std::string printable(std::string_view text);

// A user's word as it stands in a message: printable, clipped and in quotes.
std::string quoted(std::string_view word);

}  // namespace input
