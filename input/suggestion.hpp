// What a mistyped name was probably meant to be.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace input {

// The one of `names` that `word` is a slip or two away from, or the start of. Case is ignored.
std::optional<std::string_view> nearest(std::string_view word,
                                        const std::vector<std::string_view>& names);

// `advice`, after "Did you mean NAME?" if one of `names` is near to `word`.
std::string suggesting(std::string_view word, const std::vector<std::string_view>& names,
                       std::string_view advice = {});

}  // namespace input
