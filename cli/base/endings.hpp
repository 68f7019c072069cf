// The ending of an output's name chooses no format, though it may seem to.
#pragma once

#include <string>
#include <string_view>

namespace cli {

enum class Content {
  certificate,
  program,
  page,
  table,
  json,
  junit,
  csv,
  latex,
  branches,
  drawing,
  graph
};

// Warns if `path` ends as a file of another kind does, as r.svg does for a page.
void look_at_ending(const std::string& path, Content content, std::string_view advice = {});

}  // namespace cli
