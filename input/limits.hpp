// Every limit that a file or a run can pass, in one place. Each lies well above real use. Passing
// one is a refusal (Fault::limit), never a verdict on a proof.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

namespace input {

struct Limits {
  // Levels of brackets, binders, locks and arguments in a term, as written or while reducing.
  std::uint64_t nesting = 20'000;
  // Bytes of terms that one declaration may need, in reading it and again in checking it.
  std::uint64_t term_bytes = std::uint64_t{256} << 20;
  // Bytes of types and definitions that a whole signature may keep.
  std::uint64_t signature_bytes = std::uint64_t{768} << 20;
  // Binary digits of a numeral, an input or a register.
  std::uint64_t numeral_bits = std::uint64_t{1} << 24;
  // Binary digits that a register may grow to, over and above four times those of all inputs.
  std::uint64_t growth_bits = std::uint64_t{1} << 17;
  // Terms visited in checking one declaration.
  std::uint64_t work = 400'000'000;
  // Bytes of text in one declaration, with the comments before it.
  std::uint64_t declaration_bytes = std::uint64_t{64} << 20;
  // Bytes in one line of a program.
  std::uint64_t line_bytes = std::uint64_t{8} << 20;
  // Bytes in a whole program, or in a table of cases.
  std::uint64_t program_bytes = std::uint64_t{64} << 20;
  // How many times larger a .zst file may be when decompressed, once it has passed 64 MiB.
  std::uint64_t expansion = 1'000;
  // Bytes of a .zst file's text that are kept because later text may refer to them.
  std::uint64_t window_bytes = std::uint64_t{768} << 20;
  // Rules tried in the proof search that decides one lock.
  std::uint64_t search_steps = 1'000'000;

  // Unless it is null, a check calls this now and then, from any thread. What it throws ends the
  // check.
  const std::function<void()>* heed = nullptr;

  // Sets the limit that `--limit NAME=VALUE` names. Throws Error if there is none of that name.
  void set(std::string_view name, std::uint64_t value);

  // The cause to report when `limit`, a member of this object, has been passed.
  [[noreturn]] void refuse(std::uint64_t Limits::*limit) const;
};

}  // namespace input
