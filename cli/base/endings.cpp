#include "cli/base/endings.hpp"

#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "cli/base/output.hpp"
#include "input/unicode.hpp"

namespace cli {
namespace {

constexpr std::string_view kKnownEndings =
    " .svg .png .jpg .jpeg .gif .pdf .ps .eps .dot .gv .html .htm .xml .json .csv .tsv .xlsx .docx "
    ".tex .md .v .lean .llfp .urm .gz .xz .bz2 .zip ";

// In the order of Content: what it is called, and the known endings that suit it.
constexpr std::array<std::pair<std::string_view, std::string_view>, 11> kContents{{
    {"a certificate in LLFP", " .llfp "},
    {"plain text", " .urm "},
    {"a web page in HTML", " .html .htm "},
    {"a table in plain text", ""},
    {"JSON", " .json "},
    {"JUnit XML", " .xml "},
    {"CSV", " .csv "},
    {"a table in LaTeX", " .tex "},
    {"a list of Jumps", ""},
    {"a drawing in SVG", " .svg "},
    {"a graph for Graphviz", " .dot .gv "},
}};

}  // namespace

void look_at_ending(const std::string& path, Content content, std::string_view advice) {
  const std::filesystem::path name = path.substr(0, path.size() - (path.ends_with(".zst") ? 4 : 0));
  const std::string ending = input::lowered(name.extension().string());
  const auto among = [&](std::string_view list) {
    return list.find(' ' + ending + ' ') != std::string_view::npos;
  };
  const auto& [called, suitable] = kContents.at(static_cast<std::size_t>(content));
  if (among(kKnownEndings) && !among(suitable)) {
    warn(fmt::format("{} gets {}, though its name ends in {}", path, called, ending), advice);
  }
}

}  // namespace cli
