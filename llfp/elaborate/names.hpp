// What a name means in a file with implicit arguments. Such a file may declare a name again, which
// hides the earlier constant, while the kernel gives every constant a name of its own.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "llfp/kernel/signature.hpp"
#include "llfp/printer.hpp"

namespace llfp::elaborate {

// Whether explicit syntax reserves `word` for locks. A Twelf file may use it as a name.
bool is_lock_word(std::string_view word);

class Names final : public Notation {
 public:
  struct Entry {
    std::string name{};  // As messages show it. Empty if that is the kernel's name.
    std::size_t implicit = 0;
    Fixity fixity{};
    bool abbreviation = false;
    bool clause = false;  // Whether %solve uses it as a rule, though it is a definition.
    bool deterministic =
        false;                // Whether %solve keeps to its first proof of a goal of this family.
    std::string parameter{};  // From %name: for implicit arguments of this family,
    std::string variable{};   // and for bound variables.
  };

  explicit Names(const Signature& signature) : signature_(signature) {}

  [[nodiscard]] const Signature& signature() const { return signature_; }

  // The latest constant that was written `name`, or null.
  [[nodiscard]] const Declaration* find(std::string_view name) const;

  // A name that the kernel does not have yet: `name` itself, or the like of `name'2`.
  std::string unused(std::string_view name);

  // From here on `name` means `constant`.
  Entry& add(std::string_view name, const Declaration& constant);

  Entry& entry(const Declaration& constant);
  [[nodiscard]] const Entry& entry(const Declaration& constant) const;
  [[nodiscard]] Spelling spelling(const Declaration& constant) const override;

  // Throws TypeError at `place`, with the name that may have been meant.
  [[noreturn]] void undeclared(std::string_view name, std::uint32_t place,
                               const std::string& advice) const;

 private:
  struct Meaning {
    const Declaration* constant = nullptr;
    std::size_t number = 1;  // The last that `unused` put after this name.
  };
  struct Hash {
    using is_transparent = void;
    std::size_t operator()(std::string_view name) const {
      return std::hash<std::string_view>()(name);
    }
  };

  const Signature& signature_;
  std::unordered_map<std::string, Meaning, Hash, std::equal_to<>> renamed_;
  std::vector<Entry> entries_;  // By position in the signature.
  Entry plain_;
};

}  // namespace llfp::elaborate
