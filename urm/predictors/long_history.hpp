// A global history of any length, with hashes of its youngest parts that cost a few operations an
// outcome: the circular shift registers of Michaud's PPM-like predictor and of TAGE.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "urm/predictors/counters.hpp"

namespace urm {

constexpr unsigned kLongestHistory = 4096;

// Term `index` of the `count` in a geometric series from `shortest` to `longest`.
inline unsigned geometric_length(unsigned index, unsigned count, unsigned shortest,
                                 unsigned longest) {
  const double part = count == 1 ? 1 : static_cast<double>(index) / (count - 1);
  const double ratio = static_cast<double>(longest) / shortest;
  return static_cast<unsigned>(std::lround(shortest * std::pow(ratio, part)));
}

class LongHistory {
 public:
  // Adds a fold: the youngest `length` outcomes, cut into pieces of `width` bits and xored.
  void add_fold(unsigned length, unsigned width) {
    folds_.push_back({0, length, width, length % width});
    words_.resize(std::max<std::size_t>(words_.size(), length / 64 + 1));
  }

  // Folds are numbered in the order that they were added.
  [[nodiscard]] std::uint32_t fold(std::size_t number) const { return folds_[number].value; }

  void push(bool taken) {
    bool carry = taken;
    for (std::uint64_t& word : words_) {
      const bool oldest = (word >> 63U) != 0;
      word = shifted(word, carry);
      carry = oldest;
    }
    for (Fold& each : folds_) {
      const std::uint64_t leaving = words_[each.length / 64] >> (each.length % 64) & 1U;
      const std::uint64_t turned = shifted(each.value, taken) ^ leaving << each.exit;
      each.value = static_cast<std::uint32_t>(low_bits(turned ^ turned >> each.width, each.width));
    }
  }

 private:
  struct Fold {
    std::uint32_t value;
    unsigned length;
    unsigned width;
    unsigned exit;  // Where an outcome stands in the fold when it grows too old.
  };

  std::vector<std::uint64_t> words_;
  std::vector<Fold> folds_;
};

}  // namespace urm
