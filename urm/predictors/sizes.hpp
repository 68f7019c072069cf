// A predictor's name and sizes, as in "gshare:bits=14,history=12". The predictor takes the sizes
// that it has, and any that is left over is the user's mistake.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace urm {

// The most bits that index a table.
constexpr unsigned kMostIndexBits = 24;

// Every fault throws input::Error.
class Sizes {
 public:
  explicit Sizes(std::string_view text);

  [[nodiscard]] const std::string& predictor() const { return predictor_; }

  // The size of that name, or `usual` if none was given.
  unsigned take(std::string_view name, unsigned usual, unsigned least, unsigned most);

  void refuse_others() const;

  // The name, with all sizes taken so far.
  [[nodiscard]] std::string full_name() const { return predictor_ + taken_; }

 private:
  std::string predictor_;
  std::map<std::string, std::string, std::less<>> given_;
  std::string taken_;
};

}  // namespace urm
