#include "urm/languages/values.hpp"

#include <cmath>

#include <fmt/format.h>

#include "input/unicode.hpp"
#include "urm/languages/codes.hpp"
#include "urm/languages/phrases.hpp"

namespace urm {
namespace {

// The input Xn of a program that has no Xn goes to this register plus n.
constexpr std::uint64_t kUnusedInputs = std::uint64_t{1} << 40U;

Value prime_of(const Variable& exponent) {
  return Value(exponent.name.substr(1), 10);
}

[[noreturn]] void refuse_start(std::string cause) {
  throw input::Error(input::Fault::unreadable, std::move(cause),
                     "A Fractran program starts from one number above 0. Write it as in 72, "
                     "'2^3*3^2' or '2^x*3^y'.");
}

// Gathers the factors of a start number.
class StartNumber {
 public:
  StartNumber(const Translation& source, const input::Limits& limits)
      : source_(source), limits_(limits) {}

  void multiply(std::string_view base_text, std::string_view exponent) {
    Value base = number_in(base_text);
    if (base == 0) {
      refuse_start("the start number is 0");
    }
    const bool letter = is_letter(exponent);
    const Value times = letter ? 0 : number_in(exponent);
    for (const Variable& each : source_.variables) {
      const Register holder = each.gap.high;
      const mp_bitcnt_t count =
          mpz_remove(base.get_mpz_t(), base.get_mpz_t(), prime_of(each).get_mpz_t());
      if (count > 0 && (inputs_.letters.contains(holder) ||
                        (letter && (count > 1 || inputs_.numbers.contains(holder))))) {
        refuse_start(fmt::format("{} must be one letter, or a number", each.meaning));
      }
      if (count > 0 && letter) {
        inputs_.letters[holder] = exponent;
      } else if (count > 0 && times > 0) {
        inputs_.numbers[holder] += count * times;
      }
    }
    if (base > 1 && letter) {
      refuse_start(
          fmt::format("{} has a prime that no fraction has, so its exponent must be a number",
                      input::quoted(base_text)));
    }
    if (base > 1 && bits_of(others_) + bits_of(base) * times > limits_.numeral_bits) {
      limits_.refuse(&input::Limits::numeral_bits);
    }
    mpz_pow_ui(base.get_mpz_t(), base.get_mpz_t(), base > 1 ? times.get_ui() : 1);
    others_ *= base;
  }

  Inputs inputs() {
    if (others_ > 1) {
      inputs_.numbers[source_.cofactor] = others_ - 1;
    }
    return std::move(inputs_);
  }

 private:
  [[nodiscard]] Value number_in(std::string_view word) const {
    if (!starts_with_any(word, "0123456789")) {
      refuse_start(is_letter(word)
                       ? fmt::format("the letter {} can stand only for an exponent", word)
                       : fmt::format("{} is not a natural number", input::quoted(word)));
    }
    return read_value(word, limits_);
  }

  const Translation& source_;
  const input::Limits& limits_;
  Inputs inputs_;
  Value others_ = 1;
};

// Its factors, each as BASE^EXPONENT or BASE. The words may have been cut at a sign.
std::vector<std::string> factors_in(const Listing& listing, std::span<const std::string> words) {
  std::string whole;
  bool number = false;
  for (const std::string& typed : words) {
    std::string word = Plain(typed, Markup::kept).text();
    if (const std::size_t equals = word.find('='); equals != kNowhere) {
      const std::string name = word.substr(0, equals);
      word = name == "n"
                 ? word.substr(equals + 1)
                 : variable_named(listing, 0, name).name.substr(1) + '^' + word.substr(equals + 1);
      whole += whole.empty() ? "" : "*";
    } else if (!starts_with_any(word, "*^") && !whole.ends_with('*') && !whole.ends_with('^')) {
      if (std::exchange(number, true) || !whole.empty()) {
        refuse_start(fmt::format("{} is a second input", input::quoted(typed)));
      }
    }
    whole += word;
  }
  std::vector<std::string> factors;
  for (std::size_t from = 0; from <= whole.size(); from += factors.back().size() + 1) {
    factors.push_back(whole.substr(from, whole.find('*', from) - from));
  }
  return factors;
}

}  // namespace

Register input_at(const Listing& listing, std::uint64_t position) {
  const Translation* const source = translation_of(listing);
  return source == nullptr
             ? Register{number(listing.first_input) + position}
             : input_named(
                   listing,
                   fmt::format("{}{}", source->is_fractran() ? "e" : source->language->inputs,
                               source->first_input + position));
}

Register input_named(const Listing& listing, std::string_view name) {
  const Translation* const source = translation_of(listing);
  if (source == nullptr) {
    return read_register(name);
  }
  const std::string spelt = source->language->variable(name).value_or("");
  const auto index = index_after(input::lowered(source->language->inputs), spelt);
  if (source->variable(spelt) == nullptr && index && index->size() <= 10) {
    return Register{kUnusedInputs + std::stoull(*index)};
  }
  return variable_named(listing, 0, name).gap.high;
}

std::string input_name(const Listing& listing, Register holder) {
  const Translation* const source = translation_of(listing);
  if (source == nullptr) {
    return fmt::format("R{}", number(holder));
  }
  const auto found = std::ranges::find(source->variables, holder,
                                       [](const Variable& each) { return each.gap.high; });
  return found != source->variables.end()
             ? found->name
             : fmt::format("{}{}", source->language->inputs, number(holder) - kUnusedInputs);
}

bool takes_input(const Translation& source, const Inputs& start, Register holder) {
  if (source.is_fractran() && holder == source.cofactor) {
    const Value others = held_in(start.numbers, holder) + 1;
    return !start.letters.contains(holder) &&
           std::ranges::none_of(source.variables,
                                [&](const Variable& each) { return others % prime_of(each) == 0; });
  }
  return (!source.is_fractran() && number(holder) >= kUnusedInputs) ||
         std::ranges::any_of(source.variables,
                             [&](const Variable& each) { return each.gap.high == holder; });
}

Inputs read_start_number(const Listing& listing, std::span<const std::string> words,
                         const input::Limits& limits) {
  const Translation& source = *translation_of(listing);
  if (words.empty() && source.chart.start.empty()) {
    refuse_start("no start number is given");
  }
  StartNumber start(source, limits);
  for (const std::string_view factor :
       factors_in(listing, words.empty() ? source.chart.start : words)) {
    const std::size_t power = factor.find('^');
    start.multiply(factor.substr(0, power), power == kNowhere ? "1" : factor.substr(power + 1));
  }
  return start.inputs();
}

std::vector<std::pair<std::string, std::string>> named_inputs(const Listing& listing,
                                                              const Inputs& inputs) {
  if (const Translation* const source = translation_of(listing);
      source != nullptr && source->is_fractran()) {
    constexpr std::uint64_t kShortBits = 32;
    const auto whole =
        inputs.letters.empty() ? whole_number(*source, inputs.numbers, kShortBits) : std::nullopt;
    return {{"n", whole ? whole->get_str() : prime_powers(*source, inputs)}};
  }
  std::map<Register, std::string> starts = inputs.letters;
  for (const auto& [holder, value] : inputs.numbers) {
    starts.emplace(holder, value.get_str());
  }
  std::vector<std::pair<std::string, std::string>> named;
  named.reserve(starts.size());
  for (auto& [holder, start] : starts) {
    named.emplace_back(input_name(listing, holder), std::move(start));
  }
  return named;
}

std::string prime_powers(const Translation& source, const Inputs& state) {
  std::string text;
  const auto times = [&](const std::string& factor) {
    text += (text.empty() ? "" : " * ") + factor;
  };
  for (const Variable& each : source.variables) {
    const auto letter = state.letters.find(each.gap.high);
    const std::string exponent =
        letter != state.letters.end() ? letter->second : held_in(state.numbers, each.gap).get_str();
    if (exponent != "0") {
      times(each.name.substr(1) + (exponent == "1" ? "" : '^' + exponent));
    }
  }
  if (const Value others = held_in(state.numbers, source.cofactor) + 1;
      others > 1 || text.empty()) {
    times(others.get_str());
  }
  return text;
}

std::optional<Value> whole_number(const Translation& source, const Store& store,
                                  std::uint64_t most_bits) {
  Value whole = held_in(store, source.cofactor) + 1;
  for (const Variable& each : source.variables) {
    const Value exponent = held_in(store, each.gap);
    Value power = prime_of(each);
    if (exponent < 0 || bits_of(whole) + (bits_of(power) - 1) * exponent > most_bits) {
      return std::nullopt;
    }
    mpz_pow_ui(power.get_mpz_t(), power.get_mpz_t(), exponent.get_ui());
    whole *= power;
  }
  return whole;
}

std::optional<Value> result_in(const Listing& listing, const Store& store, const Value& steps,
                               std::uint64_t most_bits) {
  const Translation* const source = translation_of(listing);
  if (source == nullptr || source->result == kSteps) {
    return listing.result_is_steps ? steps : held_in(store, listing.result);
  }
  return source->result.empty() ? whole_number(*source, store, most_bits)
                                : held_in(store, source->variable(source->result)->gap);
}

std::string result_text(const Listing& listing, const Store& store, const Value& steps) {
  const std::optional<Value> result = result_in(listing, store, steps);
  return result ? result->get_str() : prime_powers(*translation_of(listing), {store, {}});
}

std::string result_name(const Listing& listing) {
  const Translation* const source = translation_of(listing);
  return listing.result_is_steps  ? std::string(kSteps)
         : source == nullptr      ? fmt::format("R{}", number(listing.result))
         : source->result.empty() ? "n"
                                  : source->result;
}

Value steps_in(const Listing& listing, const Store& store, const Value& steps) {
  const Translation* const source = translation_of(listing);
  return source == nullptr ? steps : held_in(store, source->clock);
}

}  // namespace urm
