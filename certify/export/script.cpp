#include "certify/export/script.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace certify::coq {

std::string Script::name(const llfp::Declaration& declaration) const {
  if (declaration.serial >= first_) {
    return fmt::format("d{}", declaration.serial - first_ + 1);
  }
  const std::string& name = declaration.name;
  if (name == "at" || name == "if" || name == "mod") {
    return name + '_';
  }
  const bool ranges = name == "all" || name == "sum" || name == "product" || name == "least" ||
                      name == "rec" || name == "mu";
  return ranges ? name + '\'' : name;
}

bool Script::has_arithmetic(llfp::Term term, llfp::Meter& meter) const {
  const llfp::Meter::Frame frame(meter);
  return term->tag == llfp::Tag::constant
             ? is_arithmetic(*term->declaration)
             : std::ranges::any_of(term->parts(),
                                   [&](llfp::Term part) { return has_arithmetic(part, meter); });
}

void Script::add(std::string_view command) {
  if (text_.size() + command.size() > limits_.signature_bytes) {
    limits_.refuse(&input::Limits::signature_bytes);
  }
  text_.append(command).append("\n\n");
}

void Script::add_lemma(std::string_view name, std::string_view statement,
                       std::string_view tactics) {
  add(fmt::format("Lemma {} : {}.\nProof. {}. Qed.", name, statement, tactics));
}

std::string Script::number(const std::string& digits) {
  std::string name = 'n' + digits;
  if (lacks(name)) {
    add(fmt::format("Definition {} := {}.", name, digits));
  }
  return name;
}

const std::string& Script::shared(const std::string& data) {
  const auto [entry, fresh] = shared_.try_emplace(data);
  if (fresh) {
    entry->second = fmt::format("v{}", shared_.size());
    add(fmt::format("Definition {} := {}.", entry->second, data));
  }
  return entry->second;
}

const std::string& Script::side_condition(const std::string& statement, std::string_view tactics) {
  const auto [entry, fresh] = side_conditions_.try_emplace(statement);
  if (fresh) {
    entry->second = fmt::format("c{}", side_conditions_.size());
    add_lemma(entry->second, statement, tactics);
  }
  return entry->second;
}

}  // namespace certify::coq
