// Runs commands as a user would.
#pragma once

#include <string>

#include <nlohmann/json.hpp>

#include "support/files.hpp"

namespace test {

struct Ran {
  int code;
  std::string out;
  std::string err;

  [[nodiscard]] nlohmann::json json() const { return nlohmann::json::parse(out); }
};

// Runs a bash script in `folder`, with the built programs on the path and `input` to read.
Ran shell(const std::string& script, const Path& folder = project_folder(),
          const std::string& input = "");

}  // namespace test
