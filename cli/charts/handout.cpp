#include "cli/charts/handout.hpp"

#include <fmt/format.h>

#include "cli/charts/outline.hpp"
#include "cli/writing/escapes.hpp"

namespace cli {
namespace {

using Statements = std::vector<Outline::Statement>;

// Where an arrow ends: past what only jumps, unless that jumps round for ever.
class Arrows {
 public:
  explicit Arrows(const Statements& all) : all_(all), ends_(all.size()) {}

  std::size_t end_of(std::size_t at) {
    std::vector<std::size_t> passed;
    for (; at < all_.size() && all_[at].text.empty() && !ends_[at]; at = all_[at].next) {
      ends_[passed.emplace_back(at)] = at;
    }
    const std::size_t end = at >= all_.size() ? all_.size() : ends_[at].value_or(at);
    for (const std::size_t each : passed) {
      ends_[each] = end;
    }
    return end;
  }

 private:
  const Statements& all_;
  std::vector<std::optional<std::size_t>> ends_;
};

// Statements that only follow each other share a box. What no run can reach is left out.
std::string chart_of(const Statements& all, std::size_t block) {
  Arrows arrows(all);
  std::vector<std::size_t> entered(all.size() + 1);
  for (std::vector<std::size_t> left{arrows.end_of(0)}; !left.empty();) {
    const std::size_t at = left.back();
    left.pop_back();
    if (entered[at]++ == 0 && at < all.size()) {
      left.push_back(arrows.end_of(all[at].next));
      if (all[at].otherwise) {
        left.push_back(arrows.end_of(*all[at].otherwise));
      }
    }
  }
  const auto node = [&](std::size_t at) { return fmt::format("n{}_{}", block, arrows.end_of(at)); };
  std::string text =
      fmt::format("start{0} [label=start shape=oval]\nstart{0} -> {1}\n", block, node(0));
  for (std::size_t at = 0; at < all.size(); ++at) {
    if (entered[at] == 0) {
      continue;
    }
    const std::string from = node(at);
    if (all[at].otherwise) {
      text += fmt::format(
          "{0} [label=\"{1}?\" shape=diamond margin=0.03]\n{0} -> {2} [label=\" yes\"]\n{0} -> {3} "
          "[label=\" no\"]\n",
          from, dot_text(all[at].text), node(all[at].next), node(*all[at].otherwise));
      continue;
    }
    std::string label = dot_text(all[at].text);
    while (arrows.end_of(all[at].next) == at + 1 && at + 1 < all.size() && entered[at + 1] == 1 &&
           !all[at + 1].otherwise) {
      label += "\\n" + dot_text(all[++at].text);
    }
    text += fmt::format("{0} [label=\"{1}\"]\n{0} -> {2}\n", from, label, node(all[at].next));
  }
  return entered.back() == 0 ? text : text + node(all.size()) + " [label=stop shape=oval]\n";
}

// In a typewriter's type, with the signs that its books print.
std::string latex_code(std::string_view code) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kSigns{{
      {"->", "$\\to$"},
      {"<-", "$\\gets$"},
      {"!=", "$\\neq$"},
      {"<=", "$\\leq$"},
      {">=", "$\\geq$"},
      {" ", "~"},
      {"\t", "~~~~"},
      {"--", "-{}-"},
  }};
  std::string text = "\\texttt{";
  std::size_t from = 0;
  for (std::size_t at = 0; at < code.size();) {
    const auto* const sign = std::ranges::find_if(
        kSigns, [&](const auto& each) { return code.substr(at).starts_with(each.first); });
    if (sign == kSigns.end()) {
      ++at;
    } else {
      text.append(latex_text(code.substr(from, at - from))).append(sign->second);
      from = at += sign->first.size();
    }
  }
  return text + latex_text(code.substr(from)) + '}';
}

}  // namespace

std::string flow_chart(const urm::Listing& listing) {
  std::string text =
      "digraph program {\n"
      "graph [fontname=Helvetica nodesep=0.4 ranksep=0.3]\n"
      "node [shape=box fontname=Helvetica fontsize=12 height=0.3]\n"
      "edge [fontname=Helvetica fontsize=11 arrowsize=0.7]\n";
  const std::vector<Outline> all = outlines_of(listing);
  for (std::size_t at = 0; at < all.size(); ++at) {
    const std::string chart = chart_of(all[at].statements, at);
    text += all.size() == 1 ? chart
                            : fmt::format("subgraph cluster{} {{\nlabel=\"{}\"\ncolor=gray\n{}}}\n",
                                          at, dot_text(all[at].name), chart);
  }
  return text + "}\n";
}

std::string latex_listing(const urm::Listing& listing) {
  std::string text =
      "% A tabular that breaks across pages. It needs the package longtable.\n"
      "\\begin{longtable}{rll}\n";
  const std::vector<Outline> all = outlines_of(listing);
  for (const Outline& block : all) {
    if (all.size() > 1) {
      text +=
          fmt::format("\\multicolumn{{3}}{{l}}{{\\textbf{{{}}}}} \\\\\n", latex_text(block.name));
    }
    for (const auto& [key, number, code, comment] : block.rows) {
      text += fmt::format("{} & {} & {} \\\\\n", latex_text(number), latex_code(code),
                          comment.empty() ? "" : "\\emph{" + latex_text(comment) + '}');
    }
  }
  return text + "\\end{longtable}\n";
}

}  // namespace cli
