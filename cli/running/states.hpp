// Where a run stands, in the names of its source.
#pragma once

#include <string>

#include "urm/flow.hpp"
#include "urm/run.hpp"
#include "urm/source_map.hpp"

namespace cli {

// As urm::variables_at. Of a plain program, each register that its run has.
std::vector<urm::Variable> variables_of_run(const urm::Listing& listing, const urm::Flow& flow,
                                            std::uint64_t instruction);

// Those that do not hold 0.
std::vector<std::pair<std::string, urm::Value>> held_at(const urm::Listing& listing,
                                                        std::uint64_t instruction,
                                                        const urm::Store& store);

// A Fractran program's number, as in "72" or "2^1000000". Of any other program, nothing.
std::string whole_number_text(const urm::Listing& listing, const urm::Store& store);

// As in "Halted after 5 steps with R1 = 7."
std::string halted_text(const urm::Listing& listing, const urm::Store& store,
                        const urm::Value& plain_steps);

// As urm::place_of, but a plain program's instruction goes by its number alone.
std::string place_text(const urm::Listing& listing, std::uint64_t instruction);

// As in "3: J(1,2,5)" or "L0: R1- -> L1, L3".
std::string numbered_line(const urm::Listing& listing, std::uint64_t instruction);

// The first instruction of the subprogram that this one is in, or passes values for. Else the end.
std::uint64_t body_at(const urm::Listing& listing, std::uint64_t instruction);

// If the instruction passes a value to a subprogram or back, as in "add.R1 := R3". Else nothing.
std::string passing_text(const urm::Listing& listing, std::uint64_t instruction);

// A run of a translated program may end within a step. This is the state at the end of that step.
urm::Outcome between_steps(const urm::Listing& listing, const urm::Outcome& outcome,
                           const input::Limits& limits);

// `options` with a step limit that is in the steps of the source, for the engines.
urm::RunOptions in_plain_steps(const urm::Listing& listing, const urm::Store& input,
                               urm::RunOptions options);

}  // namespace cli
