// The primes of a Fractran program's numbers.
#pragma once

#include "urm/languages/flowchart.hpp"

namespace urm {

bool is_prime(std::uint64_t number);

// Of a number above 0. Throws input::Error, with no place, if it has several prime factors above
// 65536, or one above 2^64.
Box::Amounts prime_factors(Value number);

// 1 for 2, 2 for 3, 3 for 5 and so on, or 0 for a prime above 65536.
std::uint64_t rank_of_prime(std::uint64_t prime);

}  // namespace urm
