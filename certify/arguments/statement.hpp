// A proposition as text: for all its variables, its premises imply a goal.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "certify/arguments/text.hpp"

namespace certify {

class Statement {
 public:
  // The premises are tests.
  Statement(std::vector<std::string> variables, std::vector<std::string> premises,
            std::string goal);

  [[nodiscard]] const std::string& proposition() const { return from_.front(); }
  [[nodiscard]] const std::string& goal() const { return from_.back(); }

  // Appends the start of its proof, which one of the goal must follow. `suppose` appends the
  // binder for each premise.
  void introduce(Text& out, const std::function<void(std::size_t)>& suppose) const;

  // A function of its variables and premises, from `proof` of it; and the type of that.
  [[nodiscard]] std::string as_function(std::string proof) const;
  [[nodiscard]] std::string function_type() const;

 private:
  std::vector<std::string> variables_;
  std::vector<std::string> premises_;
  std::vector<std::string> from_;  // The proposition from each variable and premise on.
};

}  // namespace certify
