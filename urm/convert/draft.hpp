// A program that is being generated, as text with labels and calls. The reader does the rest.
#pragma once

#include <string>
#include <utility>

#include <fmt/format.h>

#include "urm/reader.hpp"
#include "urm/reader/expansion.hpp"

namespace urm {

class Draft {
 public:
  // `name` is the source's, which errors name.
  Draft(std::string name, const input::Limits& limits) : name_(std::move(name)), limits_(limits) {}

  std::string new_label() { return fmt::format("at{}", ++labels_); }
  void place(const std::string& label) { text_ += label + ":\n"; }

  // Adds to the comment of the next instruction.
  void note(const std::string& comment) { comment_ += (comment_.empty() ? "" : "; ") + comment; }

  template <class... Operands>
  void add(fmt::format_string<Operands...> form, Operands&&... operands) {
    named([&] { require_room(++instructions_, 0, limits_); });
    text_ += fmt::format(form, std::forward<Operands>(operands)...);
    text_ += comment_.empty() ? "\n" : " # " + comment_ + '\n';
    comment_.clear();
  }
  void go(const std::string& label) { add("J(1,1,{})", label); }

  // Directives or blocks.
  void append(std::string_view lines) { text_ += lines; }

  Listing read() {
    Listing listing;
    named(
        [&] { listing = read_program(input::Source::memory(name_, text_, limits_), {}, limits_); });
    listing.warnings.clear();
    return listing;
  }

 private:
  // The user has never seen this text, so no message names a line of it.
  template <class Work>
  void named(Work work) const {
    try {
      work();
    } catch (const input::Error& error) {
      throw input::Error(error.fault(), error.cause(), error.advice(), {.file = name_});
    }
  }

  std::string name_;
  const input::Limits& limits_;
  std::string text_;
  std::string comment_;
  std::uint64_t labels_ = 0;
  std::uint64_t instructions_ = 0;
};

}  // namespace urm
