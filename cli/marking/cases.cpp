#include "cli/marking/cases.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "cli/base/values.hpp"
#include "cli/marking/csv.hpp"
#include "cli/marking/spreadsheet.hpp"
#include "input/error.hpp"
#include "input/unicode.hpp"
#include "urm/source_map.hpp"

namespace cli {
namespace {

using Cell = Csv::Cell;

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLayout =
    "Each row holds the inputs and then the result, under headings such as R1,R2,result.";

bool among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), input::lowered(word)) != words.end();
}

bool says_diverges(std::string_view text) {
  return among(text, {"diverges", "never halts", "never-halts", "undefined", "↑"});
}

// A row of cases has a number somewhere. A title or a row of headings has none.
bool holds_value(const Cell& cell) {
  const std::string_view text = cell.text;
  const std::size_t equals = text.find('=');
  return says_diverges(text) ||
         (text.find_first_of(kDigits) != std::string_view::npos &&
          text.find_first_not_of("0123456789_^eE+-.,='\" ") == std::string_view::npos &&
          !text.starts_with('e') && !text.starts_with('E')) ||
         (equals != std::string_view::npos && names_register(text.substr(0, equals)));
}

struct Column {
  enum class Kind { input, several_inputs, result, note };
  Kind kind = Kind::input;
  std::optional<urm::Register> holder{};
};

Column::Kind kind_of(std::string_view heading) {
  const std::string_view first = heading.substr(0, heading.find_first_of(" _-(:"));
  if (among(first, {"result", "results", "expected", "expect", "output", "out", "answer"})) {
    return Column::Kind::result;
  }
  if (among(first, {"name", "case", "test", "id", "#", "no", "no.", "nr", "note", "notes",
                    "comment", "comments", "description", "label", "points", "marks", "weight"})) {
    return Column::Kind::note;
  }
  return among(heading, {"input", "inputs", "arguments", "args"}) ? Column::Kind::several_inputs
                                                                  : Column::Kind::input;
}

// A spreadsheet saves its margin, and a gap between two columns, as columns. Returns the
// place of one that was dropped from before an input, where the last column is the result.
std::optional<std::size_t> drop_empty_columns(std::span<Csv::Row> rows) {
  std::vector<bool> used;
  for (const Csv::Row& row : rows) {
    used.resize(std::max(used.size(), row.cells.size()));
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
      used[index] = used[index] || !row.cells[index].text.empty();
    }
  }
  const auto gap = std::find(used.begin(), used.end(), false);
  const auto column = static_cast<std::size_t>(gap - used.begin());
  const bool shifts = std::count(gap, used.end(), true) > 1;
  std::optional<std::size_t> before_input;
  for (Csv::Row& row : rows) {
    if (shifts && !before_input && column < row.cells.size()) {
      before_input = row.cells[column].offset;
    }
    std::vector<Cell> kept;
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
      if (used[index]) {
        kept.push_back(std::move(row.cells[index]));
      }
    }
    row.cells = std::move(kept);
  }
  return before_input;
}

class Table {
 public:
  Table(input::Source& source, const input::Limits& limits, std::vector<std::string>& warnings)
      : name_(source.name()),
        text_(source.whole()),
        csv_(read_csv(name_, text_)),
        limits_(limits),
        warnings_(warnings) {}

  std::vector<Cases::Row> rows() {
    const auto first = std::find_if(csv_.rows.begin(), csv_.rows.end(), [](const Csv::Row& row) {
      return std::any_of(row.cells.begin(), row.cells.end(), holds_value);
    });
    if (first == csv_.rows.end()) {
      fail(0, "this table has no case", kLayout);
    }
    // A lone cell above wider rows is a title.
    const auto filled = [](const Csv::Row& row) {
      return std::count_if(row.cells.begin(), row.cells.end(),
                           [](const Cell& cell) { return !cell.text.empty(); });
    };
    headed_ = first != csv_.rows.begin() &&
              (filled(first[-1]) > 1 || std::all_of(first, csv_.rows.end(), [&](const auto& row) {
                 return filled(row) == 1;
               }));
    const auto gap = drop_empty_columns({first - (headed_ ? 1 : 0), csv_.rows.end()});
    if (gap && !headed_) {
      warn(*gap, "this column is empty, so it is no input, and the next takes its register",
           "If it is an input, write 0 in it. Headings such as R1,R2,result settle it.");
    }
    const std::span<const Csv::Row> body(first, csv_.rows.end());
    for (const Csv::Row& row : body) {
      columns_.resize(std::max(columns_.size(), row.cells.size()));
    }
    if (headed_) {
      read_headings(first[-1], body);
    } else {
      columns_.back().kind = Column::Kind::result;
    }
    std::vector<Cases::Row> read;
    for (const Csv::Row& row : body) {
      read.push_back(read_row(row));
    }
    return read;
  }

 private:
  [[nodiscard]] input::Error error(std::size_t offset, std::string cause,
                                   std::string_view advice) const {
    return {input::Fault::unreadable, std::move(cause), std::string(advice),
            input::locate(name_, text_, offset)};
  }

  [[noreturn]] void fail(std::size_t offset, std::string cause, std::string_view advice) const {
    throw error(offset, std::move(cause), advice);
  }

  // Once for each cause.
  void warn(std::size_t offset, const std::string& cause, std::string_view advice) {
    if (warned_.insert(cause).second) {
      warnings_.emplace_back(error(offset, "warning: " + cause, advice).what());
    }
  }

  template <class Work>
  auto at(const Cell& cell, Work work) const {
    try {
      return work();
    } catch (const input::Error& fault) {
      throw fault.at(input::locate(name_, text_, cell.offset));
    }
  }

  void read_headings(const Csv::Row& headings, std::span<const Csv::Row> body) {
    const auto headed = [&](std::size_t index) {
      return index < headings.cells.size() && !headings.cells[index].text.empty();
    };
    for (const Csv::Row& row : body) {
      for (std::size_t index = 0; index < row.cells.size(); ++index) {
        if (!row.cells[index].text.empty() && !headed(index)) {
          fail(row.cells[index].offset, "this cell's column has no heading",
               "Give it one, such as R1, result or note, or remove the column.");
        }
      }
    }
    columns_.assign(headings.cells.size(), {Column::Kind::note});
    std::optional<std::size_t> result;
    std::optional<std::size_t> last_input;
    for (std::size_t index = 0; index < columns_.size(); ++index) {
      const Cell& heading = headings.cells[index];
      Column& column = columns_[index];
      column.kind = headed(index) ? kind_of(heading.text) : Column::Kind::note;
      if (names_register(heading.text)) {
        column.holder = at(heading, [&] { return urm::read_register(heading.text); });
      } else if (column.kind == Column::Kind::input && result && last_input < result &&
                 last_input) {
        warn(heading.offset, "this column comes after the result, and is left out",
             "If it is an input, move it before the result. If not, head it note.");
        column.kind = Column::Kind::note;
      }
      if (column.kind == Column::Kind::result) {
        if (result) {
          fail(heading.offset, "this is a second column of results", "Head one of the two note.");
        }
        result = index;
      } else if (column.kind != Column::Kind::note) {
        last_input = index;
      }
    }
    if (result) {
      return;
    }
    if (!last_input || columns_[*last_input].holder ||
        columns_[*last_input].kind == Column::Kind::several_inputs) {
      fail(headings.cells.back().offset, "no column is headed result", kLayout);
    }
    columns_[*last_input].kind = Column::Kind::result;
  }

  urm::Value value_of(std::string_view word, const Cell& cell) {
    constexpr std::string_view kAdvice = "Format the column as text, and type the number again.";
    const PlainNumber plain = plain_number(std::string(word), csv_.separator, headed_);
    if (plain.rounded == PlainNumber::Rounded::surely) {
      fail(cell.offset, "a spreadsheet has rounded this number", kAdvice);
    }
    if (plain.rounded == PlainNumber::Rounded::perhaps) {
      warn(cell.offset, "a spreadsheet may have rounded this number", kAdvice);
    }
    return at(cell, [&] {
      urm::Value value = urm::read_value(plain.text, limits_);
      // A short word can name a long number.
      value_bytes_ += sizeof(mp_limb_t) * mpz_size(value.get_mpz_t());
      if (value_bytes_ > limits_.program_bytes) {
        limits_.refuse(&input::Limits::program_bytes);
      }
      return value;
    });
  }

  void add_input(std::string_view word, const Cell& cell, std::optional<urm::Register> holder,
                 Cases::Row& row) {
    if (const std::size_t equals = word.find('=');
        !holder && equals != std::string_view::npos && equals > 0) {
      holder = at(cell, [&] { return urm::read_register(input::trimmed(word.substr(0, equals))); });
      word.remove_prefix(equals + 1);
    }
    const std::uint64_t position = holder ? 0 : position_++;
    if (word.empty()) {
      warn(cell.offset, "this input is empty, so its register is not set",
           "If 0 is meant, write 0.");
    } else {
      row.inputs.push_back({holder, position, value_of(word, cell)});
      if (holder && !named_.insert(*holder).second) {
        fail(cell.offset, fmt::format("R{} is given two inputs", urm::number(*holder)), kLayout);
      }
    }
  }

  Cases::Row read_row(const Csv::Row& row) {
    Cases::Row read{{}, std::nullopt, row.line};
    position_ = 0;
    named_.clear();
    bool has_result = false;
    for (std::size_t index = 0; index < row.cells.size(); ++index) {
      const Cell& cell = row.cells[index];
      const Column& column = columns_[index];
      if (column.kind == Column::Kind::input) {
        add_input(cell.text, cell, column.holder, read);
      } else if (column.kind == Column::Kind::several_inputs) {
        add_inputs(cell, read);
      } else if (column.kind == Column::Kind::result && !cell.text.empty()) {
        has_result = true;
        if (!says_diverges(cell.text)) {
          read.result = value_of(cell.text, cell);
        }
      }
    }
    if (!has_result) {
      fail(row.cells.back().offset, "this row has no result", kLayout);
    }
    return read;
  }

  // "6 7" in one cell.
  void add_inputs(const Cell& cell, Cases::Row& row) {
    if (is_grouped(cell.text, ' ')) {
      fail(cell.offset, "this could be one input or several",
           "Write one number as 6_700, and several as \"6, 700\" or in columns of their own.");
    }
    for (std::string_view rest = cell.text; !rest.empty();) {
      std::string_view word = rest.substr(0, rest.find(' '));
      rest.remove_prefix(std::min(rest.find_first_not_of(' ', word.size()), rest.size()));
      word.remove_suffix(word.ends_with(',') ? 1 : 0);
      // Another blank parts two inputs too, unless it groups the digits of one.
      const std::string value(word.substr(word.find('=') + 1));
      std::vector<std::string> parts{std::string(word)};
      if (!input::all_digits(plain_number(value, csv_.separator, headed_).text)) {
        parts = at(cell, [&] { return urm::split_inputs(parts); });
      }
      for (const std::string& part : parts) {
        add_input(part, cell, std::nullopt, row);
      }
    }
  }

  std::string name_;
  std::string text_;
  Csv csv_;
  const input::Limits& limits_;
  std::vector<std::string>& warnings_;
  std::set<std::string> warned_;
  std::vector<Column> columns_;
  bool headed_ = false;
  std::uint64_t value_bytes_ = 0;
  // Within the row that is being read:
  std::uint64_t position_ = 0;
  std::set<urm::Register> named_;
};

// As on a command line.
std::vector<std::string> words_of(const Cases::Row& row) {
  std::vector<std::string> words;
  std::uint64_t position = 0;
  for (const Cases::Input& each : row.inputs) {
    for (; !each.holder && position++ < each.position;) {
      words.emplace_back("0");
    }
    words.push_back((each.holder ? fmt::format("R{}=", urm::number(*each.holder)) : "") +
                    each.value.get_str());
  }
  return words;
}

}  // namespace

Cases::Cases(input::Source source, const input::Limits& limits) {
  rows_ = Table(source, limits, warnings_).rows();
}

std::vector<urm::Expectation> Cases::expectations(const urm::Listing& listing) const {
  std::vector<urm::Expectation> expected;
  for (const Row& row : rows_) {
    if (urm::translation_of(listing) != nullptr) {
      expected.push_back({urm::read_inputs(listing, words_of(row), {.numeral_bits = UINT64_MAX}),
                          row.result, row.line});
      continue;
    }
    urm::Store store;
    for (const Input& each : row.inputs) {
      const urm::Register placed{urm::number(listing.first_input) + each.position};
      if (placed < listing.first_input ||
          !store.emplace(each.holder.value_or(placed), each.value).second) {
        throw input::Error(
            input::Fault::unreadable,
            fmt::format("the inputs on line {} of the table do not fit this program's, which "
                        "start at R{}",
                        row.line, urm::number(listing.first_input)),
            "Name the register of every input in the table.", {.file = listing.name});
      }
    }
    store.insert(listing.initial.begin(), listing.initial.end());
    std::erase_if(store, [](const auto& entry) { return entry.second == 0; });
    expected.push_back({std::move(store), row.result, row.line});
  }
  return expected;
}

}  // namespace cli
