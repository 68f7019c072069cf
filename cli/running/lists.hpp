// An option's value that is a list, as in 1,16,512.
#pragma once

#include <string>
#include <vector>

namespace cli {

// An empty item is kept, for its reader to refuse.
inline std::vector<std::string> list_items(const std::string& word) {
  std::vector<std::string> items(1);
  for (const char each : word) {
    if (each == ',') {
      items.emplace_back();
    } else if (each != ' ' || !items.back().empty()) {
      items.back() += each;
    }
  }
  return items;
}

}  // namespace cli
