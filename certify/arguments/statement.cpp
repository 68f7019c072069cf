#include "certify/arguments/statement.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace certify {

Statement::Statement(std::vector<std::string> variables, std::vector<std::string> premises,
                     std::string goal)
    : variables_(std::move(variables)), premises_(std::move(premises)), from_{std::move(goal)} {
  for (auto each = premises_.rbegin(); each != premises_.rend(); ++each) {
    from_.push_back(fmt::format("(imp (is {}) {})", *each, from_.back()));
  }
  for (auto each = variables_.rbegin(); each != variables_.rend(); ++each) {
    from_.push_back(fmt::format("(all [{}:nat] {})", *each, from_.back()));
  }
  std::reverse(from_.begin(), from_.end());
}

void Statement::introduce(Text& out, const std::function<void(std::size_t)>& suppose) const {
  auto rest = from_.begin();
  for (const std::string& each : variables_) {
    out.put("allI ([{0}:nat] {1}) [{0}:nat]", each, *++rest);
  }
  for (std::size_t index = 0; index < premises_.size(); ++index) {
    out.put("impI (is {}) {}", premises_[index], *++rest);
    suppose(index);
  }
}

std::string Statement::as_function(std::string proof) const {
  auto rest = from_.begin();
  std::string binders;
  for (const std::string& each : variables_) {
    binders += fmt::format("[{}:nat] ", each);
    proof = fmt::format("(allE ([{0}:nat] {1}) {2} {0})", each, *++rest, proof);
  }
  for (std::size_t index = 0; index < premises_.size(); ++index) {
    binders += fmt::format("[g_{}:holds {}] ", index, premises_[index]);
    proof = fmt::format("(impE (is {}) {} {} g_{})", premises_[index], *++rest, proof, index);
  }
  return fmt::format("({}{})", binders, proof);
}

std::string Statement::function_type() const {
  std::string type;
  for (const std::string& each : variables_) {
    type += fmt::format("{{{}:nat}} ", each);
  }
  for (const std::string& each : premises_) {
    type += fmt::format("holds {} -> ", each);
  }
  return type + "pf " + goal();
}

}  // namespace certify
