#include "llfp/elaborate/explanation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "llfp/type_error.hpp"

namespace llfp::elaborate {
namespace {

constexpr std::size_t kShownBytes = 400;

// The names of the variables, outermost first. One that hides another gets a prime.
std::vector<std::string> names_of(Context context) {
  std::vector<std::string> names;
  for (; context != nullptr; context = context->outer) {
    const bool named = context->name != nullptr && std::string_view(context->name) != "_";
    names.emplace_back(named ? context->name : "x");
  }
  std::reverse(names.begin(), names.end());
  std::unordered_map<std::string, std::size_t> uses;
  for (std::string& name : names) {
    if (const std::size_t earlier = uses[name]++; earlier > 0) {
      name += fmt::format("'{}", earlier);
    }
  }
  return names;
}

}  // namespace

std::vector<std::string> Explanation::show(std::vector<Shown> terms) {
  Closure closure(unknowns_);
  for (Shown& each : terms) {
    each.term = closure.resolve(each.term);
  }
  const std::vector<std::string> parameters = closure.parameter_names("?");
  std::vector<std::string> texts;
  for (const Shown& each : terms) {
    const std::vector<std::string> variables = names_of(each.context);
    Style style{.successor = names_.signature().successor(),
                .most_bytes = kShownBytes,
                .notation = &names_};
    for (const auto* const names : {&parameters, &variables}) {
      for (const std::string& name : *names) {
        style.context.push_back(name.c_str());
      }
    }
    print(texts.emplace_back(), closure.close(each.term, unknowns_.terms(), variables.size()),
          style, unknowns_.meter());
  }
  return texts;
}

void Explanation::mismatch(const Demand& demand, const Equation& part, Unifier::Fault fault) {
  const std::vector<std::string> texts = show({{demand.expected, demand.context},
                                               {demand.found, demand.context},
                                               {part.left, part.context},
                                               {part.right, part.context}});
  std::string details = fmt::format("  expected: {}\n  found:    {}", texts[0], texts[1]);
  if (fault != Unifier::Fault::clash || texts[2] != texts[0] || texts[3] != texts[1]) {
    details +=
        fmt::format("\n{}:\n  expected: {}\n  found:    {}",
                    fault == Unifier::Fault::occurs
                        ? "The occurs check fails, as an unknown would have to contain itself"
                    : fault == Unifier::Fault::escapes
                        ? "An unknown would have to mention a variable that is not in its scope"
                    : texts[0] == texts[1] ? "They differ in an implicit argument"
                                           : "They differ",
                    texts[2], texts[3]);
  }
  throw TypeError(demand.rule, demand.cause, details, demand.place);
}

void Explanation::unsolved(const Demand& demand, const Equation& part) {
  const std::vector<std::string> texts =
      show({{part.left, part.context}, {part.right, part.context}});
  throw TypeError(nullptr, "a constraint is left unsolved here",
                  fmt::format("  {} = {}\nAn unknown is found only where it is applied to distinct "
                              "bound variables. Say more, as in (M : A).",
                              texts[0], texts[1]),
                  demand.place);
}

void Explanation::assumed(const Unknown& unknown) {
  const std::vector<std::string> texts = show({{&unknown.leaf, nullptr}, {unknown.type, nullptr}});
  throw TypeError(
      nullptr, "this leaves a gap in the definition",
      fmt::format("  {} : {}\nNothing determines it and the stated type does not mention "
                  "it, so it would be a hidden assumption.",
                  texts[0], texts[1]),
      unknown.place);
}

void Explanation::unbound(const Unknown& unknown) {
  const std::vector<std::string> texts = show({{&unknown.leaf, nullptr}, {unknown.type, nullptr}});
  throw TypeError("%theorem", "this leaves a variable free in the theorem",
                  fmt::format("  {} : {}\nBind it, as in forall* {{N}}.", texts[0], texts[1]),
                  unknown.place);
}

}  // namespace llfp::elaborate
