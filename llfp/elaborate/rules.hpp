// The constants of a signature as a logic program: by the family that their types end in.
#pragma once

#include <array>
#include <mutex>
#include <span>
#include <unordered_map>
#include <vector>

#include "llfp/elaborate/names.hpp"
#include "llfp/elaborate/unknowns.hpp"

namespace llfp::elaborate {

// In logic a definition is only short for its body. In Twelf's programs a defined family has rules
// of its own, unless it is an %abbrev, and a definition is a rule if it is a %clause.
enum class Reading : std::uint8_t { logic, twelf };

class Rules {
 public:
  explicit Rules(const Names& names) : names_(names) {}

  // Takes in what has been declared since. Several threads may ask, while the signature stands
  // still.
  void catch_up(Meter& meter);

  // The family that a type ends in, past its binders and locks. Null for a kind or a record.
  [[nodiscard]] const Declaration* family(Term type, Reading reading, Unknowns& unknowns) const;

  // In the order of the file.
  [[nodiscard]] std::span<const Declaration* const> of(const Declaration* family,
                                                       Reading reading) const;

  [[nodiscard]] bool is_deterministic(const Declaration* family) const {
    return family != nullptr && names_.entry(*family).deterministic;
  }

 private:
  const Names& names_;
  std::mutex mutex_;
  std::uint64_t known_ = 0;
  // For each reading.
  std::unordered_map<const Declaration*, std::array<std::vector<const Declaration*>, 2>> rules_;
};

}  // namespace llfp::elaborate
