// How a certificate counts steps. One position of its stores is a clock, and its program raises
// that before each instruction. So this is the program `J(1,2,3) S(2) HALT` with a clock c:
//
//   S(c) J(1,2,5)   S(c) S(2)   HALT HALT
//
// certify/coq/Clock.v proves that the clock then holds the steps of the program without it.
#pragma once

#include "certify/claim.hpp"

namespace certify {

// The clock, in place of a register's number.
constexpr int kClock = -1;

// The claim about the program without its clock. Throws input::Error if the program is not of that
// form, if the clock does not start at 0, or if a formula is about anything else.
Claim without_clock(Claim claim);

}  // namespace certify
