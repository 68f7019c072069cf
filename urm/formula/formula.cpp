#include "urm/formula/formula.hpp"

#include "input/unicode.hpp"

namespace urm {

bool is_letter(std::string_view word) {
  return !word.empty() && word[0] >= 'a' && word[0] <= 'z' &&
         (word.size() == 1 || (word[0] != 'r' && input::all_digits(word.substr(1))));
}

std::set<std::string> free_letters(const Formula& formula) {
  if (formula.form == Form::letter) {
    return {formula.name};
  }
  std::set<std::string> letters;
  for (std::size_t at = 0; at < formula.parts.size(); ++at) {
    std::set<std::string> inner = free_letters(formula.parts[at]);
    if (at == 1 && binds(formula.form)) {
      inner.erase(formula.name);
    }
    if (formula.form == Form::equation) {
      std::erase_if(inner, [own = free_letters(formula.parts[0])](const std::string& each) {
        return own.contains(each);
      });
    }
    letters.merge(inner);
  }
  return letters;
}

std::set<std::string> letters_in(const std::map<Register, std::string>& inputs) {
  std::set<std::string> letters;
  for (const auto& [holder, letter] : inputs) {
    letters.insert(letter);
  }
  return letters;
}

}  // namespace urm
