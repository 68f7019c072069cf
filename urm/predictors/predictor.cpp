// The table of predictors.
#include "urm/predictors/predictor.hpp"

#include <array>

#include <fmt/core.h>

#include "input/error.hpp"
#include "urm/predictors/bimodal.hpp"
#include "urm/predictors/not_taken.hpp"
#include "urm/predictors/stride.hpp"

namespace urm {
namespace {

struct Entry {
  std::string_view name;
  std::unique_ptr<Predictor> (*make)(const Flow&);
};

template <class Kind>
constexpr Entry entry(std::string_view name) {
  return {name, [](const Flow& flow) -> std::unique_ptr<Predictor> {
            return std::make_unique<Kind>(flow);
          }};
}

constexpr std::array kPredictors{
    entry<NotTaken>("not-taken"),
    entry<Bimodal>("bimodal"),
    entry<Stride>("stride"),
};

}  // namespace

std::unique_ptr<Predictor> make_predictor(std::string_view name, const Flow& flow) {
  std::string names;
  for (const Entry& each : kPredictors) {
    if (each.name == name) {
      return each.make(flow);
    }
    names += fmt::format("{}{}", names.empty() ? "" : ", ", each.name);
  }
  throw input::Error(input::Fault::unreadable,
                     fmt::format("there is no predictor named {}", input::quoted(name)),
                     fmt::format("The predictors are {}.", names));
}

}  // namespace urm
