#include "loops/guess/relations.hpp"

#include <algorithm>
#include <set>

namespace loops {
namespace {

using Residue = std::uint64_t;
using Residues = std::vector<Residue>;

constexpr Residue kPrime = (Residue{1} << 31U) - 1;
// A relation with larger coefficients, or with fewer valuations to spare, is taken for an accident.
constexpr long kLargestCoefficient = 3000;
constexpr std::size_t kSpareValuations = 3;

Residue inverse(Residue value) {
  Residue power = 1;
  for (Residue exponent = kPrime - 2; exponent > 0; exponent /= 2, value = value * value % kPrime) {
    power = exponent % 2 == 1 ? power * value % kPrime : power;
  }
  return power;
}

// The small fraction with this residue, by Euclid's algorithm stopped half way.
std::optional<mpq_class> fraction(Residue residue) {
  std::pair<long, long> above{kPrime, 0};
  std::pair<long, long> below{residue, 1};
  while (below.first > kLargestCoefficient) {
    const long times = above.first / below.first;
    above = std::exchange(below,
                          {above.first - times * below.first, above.second - times * below.second});
  }
  return std::abs(below.second) > kLargestCoefficient
             ? std::nullopt
             : std::optional<mpq_class>(mpq_class(below.first) / below.second);
}

// The values of the atoms in each valuation that has them all, each combination once.
std::set<std::vector<Word>> table_of(const std::vector<Valuation>& valuations,
                                     const std::vector<Term>& atoms) {
  std::set<std::vector<Word>> rows;
  for (const Valuation& valuation : valuations) {
    std::vector<Word> row;
    for (std::size_t index = 0; index < atoms.size() && row.size() == index; ++index) {
      if (const std::optional<Word> value = value_in(valuation, atoms[index])) {
        row.push_back(*value);
      }
    }
    if (row.size() == atoms.size()) {
      rows.insert(std::move(row));
    }
  }
  return rows;
}

// Each vector is a polynomial's values, and then how it is made of those that were taken.
class Span {
 public:
  Span(Budget& budget, const std::vector<Valuation>& valuations, std::vector<Term> atoms)
      : budget_(budget), atoms_(std::move(atoms)), rows_(table_of(valuations, atoms_)) {}

  // The relation, if `polynomial` depends on those taken. If not, it is taken if `take`.
  Polynomial reduce(const Polynomial& polynomial, bool take) {
    Residues vector = values(polynomial);
    vector.resize(rows_.size() + taken_.size() + 1);
    vector.back() = 1;
    for (const auto& [pivot, basis] : basis_) {
      if (const Residue times = vector[pivot]; times != 0) {
        budget_.charge(1 + basis.size() / 32);
        for (std::size_t index = 0; index < basis.size(); ++index) {
          vector[index] = (vector[index] + (kPrime - times) * basis[index]) % kPrime;
        }
      }
    }
    const auto pivot = static_cast<std::size_t>(
        std::find_if(vector.begin(), vector.end(), [](Residue each) { return each != 0; }) -
        vector.begin());
    if (pivot >= rows_.size()) {
      const auto used =
          std::count_if(vector.begin(), vector.end(), [](Residue each) { return each != 0; });
      return static_cast<std::size_t>(used) + kSpareValuations > rows_.size()
                 ? 0
                 : relation(polynomial, vector);
    }
    if (take) {
      const Residue scale = inverse(vector[pivot]);
      for (Residue& each : vector) {
        each = each * scale % kPrime;
      }
      basis_.emplace_back(pivot, std::move(vector));
      taken_.push_back(&polynomial);
    }
    return 0;
  }

 private:
  Residues values(const Polynomial& polynomial) {
    Residues sums(rows_.size());
    for (const auto& [monomial, coefficient] : polynomial.summands()) {
      Residues products(rows_.size(), mpz_fdiv_ui(coefficient.get_mpz_t(), kPrime));
      for (const Term atom : monomial.atoms()) {
        const auto place = std::find(atoms_.begin(), atoms_.end(), atom) - atoms_.begin();
        auto product = products.begin();
        for (const std::vector<Word>& row : rows_) {
          *product = *product * (static_cast<Residue>(row.begin()[place]) % kPrime) % kPrime;
          ++product;
        }
      }
      budget_.charge(1 + rows_.size() * monomial.degree() / 16);
      std::transform(sums.begin(), sums.end(), products.begin(), sums.begin(),
                     [](Residue a, Residue b) { return (a + b) % kPrime; });
    }
    return sums;
  }

  [[nodiscard]] Polynomial relation(const Polynomial& polynomial, const Residues& vector) const {
    std::vector<mpq_class> factors;
    mpz_class scale = 1;
    for (std::size_t index = 0; index < taken_.size(); ++index) {
      const std::optional<mpq_class> factor = fraction(vector[rows_.size() + index]);
      if (!factor || (scale = lcm(scale, factor->get_den())) > kLargestCoefficient) {
        return 0;
      }
      factors.push_back(*factor);
    }
    Polynomial sum = polynomial * scale;
    for (std::size_t index = 0; index < taken_.size(); ++index) {
      sum += *taken_[index] * mpz_class(factors[index] * scale);
    }
    return sum;
  }

  Budget& budget_;
  std::vector<Term> atoms_;
  std::set<std::vector<Word>> rows_;
  std::vector<std::pair<std::size_t, Residues>> basis_;
  std::vector<const Polynomial*> taken_;
};

}  // namespace

std::vector<Polynomial> relations(Terms& terms, const std::vector<Valuation>& valuations,
                                  const std::vector<Polynomial>& columns,
                                  const std::vector<Polynomial>& targets, bool chained) {
  std::vector<Term> atoms;
  for (const std::vector<Polynomial>* list : {&columns, &targets}) {
    for (const Polynomial& each : *list) {
      for (const Term atom : each.atoms()) {
        add_new(atoms, atom);
      }
    }
  }
  Span span(terms.budget, valuations, std::move(atoms));
  for (const Polynomial& column : columns) {
    span.reduce(column, true);
  }
  std::vector<Polynomial> found;
  found.reserve(targets.size());
  for (const Polynomial& target : targets) {
    found.push_back(span.reduce(target, chained));
  }
  return found;
}

}  // namespace loops
