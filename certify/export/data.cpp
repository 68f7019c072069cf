#include "certify/export/data.hpp"

#include <fmt/core.h>

namespace certify::coq {
namespace {

using llfp::Tag;

constexpr std::size_t kLongestUnnamed = 3;

std::size_t level_of(Term variable, std::size_t depth) {
  return depth - 1 - variable->word;
}

}  // namespace

std::string variable_name(std::size_t level) {
  return fmt::format("x{}", level);
}

std::string DataPrinter::count(Term numeral) {
  meter_.charge(numeral->big ? 64 * mpz_size(numeral->number) : 0);
  std::string digits = numeral->big ? numeral->count().get_str() : std::to_string(numeral->word);
  return numbers_ == Numbers::named && digits.size() > kLongestUnnamed ? script_.number(digits)
                                                                       : digits;
}

void DataPrinter::print(Term term, std::size_t depth, std::string& out) {
  const llfp::Meter::Frame frame(meter_);
  if (out.size() > meter_.limits().declaration_bytes) {
    meter_.limits().refuse(&input::Limits::declaration_bytes);
  }
  if (term->tag == Tag::constant) {
    out += script_.name(*term->declaration);
  } else if (term->tag == Tag::variable) {
    const std::size_t level = level_of(term, depth);
    out += context_.at(level).sort == Sort::number ? "(up " + variable_name(level) + " 0)"
                                                   : variable_name(level);
  } else if (term->tag == Tag::apply) {
    for (std::size_t index = 0; index < term->arity; ++index) {
      out += index == 0 ? '(' : ' ';
      print(term->part(index), depth, out);
    }
    out += ')';
  } else if (term->arity == 0) {
    out += count(term);
  } else if (term->part(0)->tag == Tag::variable) {
    out += fmt::format("(up {} {})", variable_name(level_of(term->part(0), depth)), count(term));
  } else {
    out += fmt::format("({} + ", count(term));
    print(term->part(0), depth, out);
    out += ')';
  }
}

std::string DataPrinter::text(Term term, std::size_t depth) {
  std::string out;
  print(term, depth, out);
  return out;
}

std::string DataPrinter::counter(Term term, std::size_t depth) {
  if (term->tag == Tag::variable) {
    return variable_name(level_of(term, depth));
  }
  if (term->tag == Tag::numeral && term->reach != 0) {
    const std::string successors = count(term);
    return fmt::format("(skip {} {})", successors, counter(term->part(0), depth));
  }
  return fmt::format("(from {})", text(term, depth));
}

std::string DataPrinter::binder(std::size_t level) {
  const Binder& bound = context_.at(level);
  return fmt::format("({} : {})", variable_name(level),
                     bound.sort == Sort::number ? "counter" : text(bound.domain, level));
}

}  // namespace certify::coq
