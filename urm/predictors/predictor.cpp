// The table of predictors.
#include "urm/predictors/predictor.hpp"

#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/error.hpp"
#include "input/suggestion.hpp"
#include "urm/predictors/bimodal.hpp"
#include "urm/predictors/fixed.hpp"
#include "urm/predictors/gshare.hpp"
#include "urm/predictors/local.hpp"
#include "urm/predictors/loop.hpp"
#include "urm/predictors/perceptron.hpp"
#include "urm/predictors/perfect.hpp"
#include "urm/predictors/stride.hpp"
#include "urm/predictors/tage.hpp"
#include "urm/predictors/tournament.hpp"

namespace urm {
namespace {

struct Entry {
  std::string_view name;
  std::unique_ptr<Predictor> (*make)(const Flow&, Sizes&);
};

template <class Kind>
constexpr Entry entry(std::string_view name) {
  return {name, [](const Flow& flow, Sizes& sizes) -> std::unique_ptr<Predictor> {
            return std::make_unique<Kind>(flow, sizes);
          }};
}

constexpr std::array kPredictors{
    entry<Always<false>>("not-taken"), entry<Always<true>>("taken"),    entry<Backward>("backward"),
    entry<Bimodal>("bimodal"),         entry<Gshare>("gshare"),         entry<Local>("local"),
    entry<Tournament>("tournament"),   entry<Perceptron>("perceptron"), entry<Tage>("tage"),
    entry<LoopPredictor>("loop"),      entry<Stride>("stride"),         entry<Perfect>("perfect"),
};

std::unique_ptr<Predictor> make(Sizes& sizes, const Flow& flow) {
  for (const Entry& each : kPredictors) {
    if (each.name == sizes.predictor()) {
      std::unique_ptr<Predictor> made = each.make(flow, sizes);
      sizes.refuse_others();
      return made;
    }
  }
  const std::vector<std::string> names = predictor_names();
  throw input::Error(
      input::Fault::unreadable,
      fmt::format("there is no predictor named {}", input::quoted(sizes.predictor())),
      input::suggesting(sizes.predictor(), {names.begin(), names.end()},
                        fmt::format("The predictors are {}.", fmt::join(names, ", "))));
}

}  // namespace

std::unique_ptr<Predictor> make_predictor(std::string_view name, const Flow& flow) {
  Sizes sizes(name);
  return make(sizes, flow);
}

std::string full_predictor_name(std::string_view name) {
  Sizes sizes(name);
  make(sizes, Flow({}, {}));
  return sizes.full_name();
}

std::vector<std::string> predictor_names() {
  std::vector<std::string> names;
  names.reserve(kPredictors.size());
  for (const Entry& each : kPredictors) {
    names.emplace_back(each.name);
  }
  return names;
}

}  // namespace urm
