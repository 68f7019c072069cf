#include "urm/languages/primes.hpp"

#include <algorithm>

namespace urm {
namespace {

// This keeps factoring quick.
constexpr std::uint64_t kLargestTrial = 1U << 16U;

const std::vector<std::uint64_t>& small_primes() {
  static const std::vector<std::uint64_t> primes = [] {
    std::vector<std::uint64_t> found;
    std::vector<bool> composite(kLargestTrial);
    for (std::uint64_t each = 2; each < kLargestTrial; ++each) {
      if (!composite[each]) {
        found.push_back(each);
        for (std::uint64_t multiple = each * each; multiple < kLargestTrial; multiple += each) {
          composite[multiple] = true;
        }
      }
    }
    return found;
  }();
  return primes;
}

}  // namespace

// GMP's test has no exception below 2^64.
bool is_prime(std::uint64_t number) {
  return mpz_probab_prime_p(Value(number).get_mpz_t(), 25) != 0;
}

Box::Amounts prime_factors(Value number) {
  Box::Amounts found;
  for (auto prime = small_primes().begin(); prime != small_primes().end() && number > 1; ++prime) {
    if (mpz_divisible_ui_p(number.get_mpz_t(), *prime) != 0) {
      found[*prime] = mpz_remove(number.get_mpz_t(), number.get_mpz_t(), Value(*prime).get_mpz_t());
    }
  }
  if (number > 1 && (!number.fits_ulong_p() || !is_prime(number.get_ui()))) {
    throw input::Error(input::Fault::limit,
                       "this is past the limit of factoring: one prime above 65536, below 2^64",
                       "Use smaller primes.");
  }
  if (number > 1) {
    ++found[number.get_ui()];
  }
  return found;
}

std::uint64_t rank_of_prime(std::uint64_t prime) {
  const std::vector<std::uint64_t>& primes = small_primes();
  const auto place = std::lower_bound(primes.begin(), primes.end(), prime);
  return place == primes.end() ? 0 : static_cast<std::uint64_t>(place - primes.begin()) + 1;
}

}  // namespace urm
