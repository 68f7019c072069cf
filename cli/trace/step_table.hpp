// The textbook's table of a run: a line for each step, with its instruction and the registers after
// it. Lines go out as they come.
#pragma once

#include "cli/running/columns.hpp"
#include "cli/trace/outlet.hpp"
#include "urm/lab/tracer.hpp"
#include "urm/source_map.hpp"

namespace cli {

enum class TableFormat { text, csv, latex };

class StepTable {
 public:
  struct Layout {
    TableFormat format = TableFormat::text;
    bool speculation = false;            // Whether there are columns for guess and verdict.
    bool fold = false;                   // Whether each call of the program is one line.
    std::vector<std::string> columns{};  // The variables to show, as typed. If none, all.
  };

  // Starts with the heading; and, for people, a line 0 with the first registers. The run
  // begins at the instruction `first`.
  StepTable(const urm::Listing& listing, const urm::Flow& flow, const Layout& layout,
            Outlet& outlet, std::uint64_t first = 0);

  void add(const urm::TracedStep& step);
  void finish();

 private:
  // The cells that an instruction has on each of its lines.
  struct Described {
    std::string number;
    std::string text;
    std::string call;
    std::string comment;
  };

  // Where each column's value is among a step's, at an instruction. A column of a subprogram that
  // is not running has none.
  using Places = std::vector<std::optional<std::size_t>>;

  [[nodiscard]] std::vector<std::string> chosen(const std::vector<std::string>& typed) const;
  const Places& places_at(std::uint64_t instruction);
  void add_values(const Places& places, std::span<const std::string> values);
  const Described& describe(std::uint64_t instruction);
  [[nodiscard]] std::string escaped(const std::string& text) const;
  [[nodiscard]] std::string name_of(std::uint64_t next) const;
  [[nodiscard]] std::string sides() const;
  void add_heading();
  void add_start(std::uint64_t first);
  void emit();
  void release();

  const urm::Listing& listing_;
  const urm::Flow& flow_;
  TableFormat format_;
  bool speculation_;
  bool fold_;
  bool calls_;
  bool comments_;
  Outlet& outlet_;
  std::vector<std::string> names_;          // Of the columns with values.
  std::map<std::uint64_t, Places> places_;  // By `body_at`.
  std::vector<Described> described_;
  Row row_;
  Columns columns_;
  // The first lines of text wait here, so that the columns can be made to fit them.
  std::vector<Row> held_;
  std::size_t held_bytes_ = 0;
};

// Runs the program, and writes all of its table.
urm::Outcome write_table(const urm::Listing& listing, const urm::Store& input,
                         const StepTable::Layout& layout, const urm::RunOptions& options,
                         Outlet& outlet);

}  // namespace cli
