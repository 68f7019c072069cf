// A program as its user wrote it: its lines, and the arrows between its statements.
#pragma once

#include <string>
#include <vector>

#include "urm/source_map.hpp"

namespace cli {

struct Outline {
  struct Row {
    std::string key;  // As `row_of` gives it.
    std::string number;
    std::string code;
    std::string comment;
  };
  struct Statement {
    std::string text;  // If there is none, it only jumps or halts.
    std::size_t next;  // Any number past the last halts.
    std::optional<std::size_t> otherwise{};
  };

  std::string name;  // Of a subprogram.
  std::vector<Row> rows{};
  std::vector<Statement> statements{};
};

// The program's, and then that of each subprogram that it calls.
std::vector<Outline> outlines_of(const urm::Listing& listing);

// The key of the row that an instruction is a part of.
std::string row_of(const urm::Listing& listing, std::uint64_t instruction);

// What a box of a translation asks, as in "X1 != 0". Nothing if it asks nothing.
std::string question_of(const urm::Box& box);

}  // namespace cli
