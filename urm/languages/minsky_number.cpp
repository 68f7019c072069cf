// Reads the code number of a Minsky machine, as Cambridge's and Imperial's courses define it. With
// <m,n> = 2^m (2n + 1) - 1, the instructions are
//
//   HALT = 0     Ri+ -> Lj = <2i, j> + 1     Ri- -> Lj, Lk = <2i + 1, <j,k>> + 1
//
// So 786432 is 2^18 + 2^19, the list [18, 0], and the machine `R0- -> L0, L2` and `HALT`.
#include <fmt/format.h>

#include "urm/languages/codes.hpp"
#include "urm/languages/phrases.hpp"

namespace urm {
namespace {

Box decoded_box(const Value& code) {
  if (code == 0) {
    return {.written = "HALT"};
  }
  auto [counter, next] = unpaired(code - 1);
  const bool adds = counter % 2 == 0;
  Value otherwise;
  if (!adds) {
    std::tie(next, otherwise) = unpaired(next);
  }
  const auto target = [](const Value& label) {
    return label.fits_ulong_p() ? label.get_ui() : SIZE_MAX;
  };
  const std::string name = 'R' + Value(counter / 2).get_str();
  return {.kind = adds ? Box::Kind::assign : Box::Kind::take,
          .next = target(next),
          .otherwise = target(otherwise),
          .variable = name,
          .formula = adds ? applied(Form::plus, value_of(name), constant(1)) : Formula(),
          .written = fmt::format("{}{} -> L{}{}", name, adds ? '+' : '-', next.get_str(),
                                 adds ? "" : ", L" + otherwise.get_str())};
}

Flowchart read_minsky_number(Text& text, const Stated& /*stated*/) {
  CodedList list = read_coded_list(text, false);
  // The empty list halts at once.
  list.items.resize(std::max<std::size_t>(list.items.size(), 1));
  const std::uint64_t line = text.place(list.first).line;
  Flowchart chart;
  for (const Value& code : list.items) {
    const std::string label = fmt::format("L{}", chart.boxes.size());
    Box& box = chart.boxes.emplace_back(decoded_box(code));
    box.line = line;
    box.labels = {label};
    box.written.insert(0, label + ": ");
  }
  return chart;
}

}  // namespace

// A bare number may as well be Cutland's, so none is taken for one of these unless that is said.
const Language kMinskyNumber{"minsky-number",
                             "the code number of a Minsky machine",
                             [](Line) { return false; },
                             read_minsky_number,
                             [](std::string_view word) { return kMinsky.variable(word); },
                             "a counter such as R1",
                             "R",
                             "R0"};

}  // namespace urm
