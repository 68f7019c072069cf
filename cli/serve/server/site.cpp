#include "cli/serve/server/site.hpp"

#include <initializer_list>

#include "cli/base/json.hpp"

namespace cli {
namespace {

using Embedded = std::initializer_list<std::pair<std::string_view, std::string_view>>;

const Embedded kPageFiles{
#include "page.inc"
};
const Embedded kExamples{
#include "examples.inc"
};

}  // namespace

std::map<std::string, SiteFile> site_files() {
  std::map<std::string, SiteFile> files;
  for (const auto& [name, text] : kPageFiles) {
    const std::string kind(name.ends_with(".js") ? "javascript" : name.substr(name.rfind('.') + 1));
    files[name == "index.html" ? "/" : '/' + std::string(name)] = {
        "text/" + kind + "; charset=utf-8", std::string(text)};
  }
  Json examples = Json::object();
  for (const auto& [name, text] : kExamples) {
    examples[std::string(name.substr(0, name.rfind('.')))] = text;
  }
  files["/examples.json"] = {"application/json", json_line(examples)};
  return files;
}

}  // namespace cli
