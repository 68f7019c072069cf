#include "algebra/arithmetic/simplex.hpp"

#include <algorithm>
#include <numeric>

#include "urm/assertion.hpp"

namespace algebra {

Simplex::Simplex(std::vector<const Polynomial*> rows, Budget& budget) : rows_(std::move(rows)) {
  for (const Polynomial* row : rows_) {
    for (const Polynomial::Summand& each : row->summands()) {
      const auto place = std::lower_bound(monomials_.begin(), monomials_.end(), each.monomial);
      if (each.monomial.degree() > 0 && (place == monomials_.end() || *place != each.monomial)) {
        monomials_.insert(place, each.monomial);
      }
    }
  }
  budget.charge(rows_.size() * (4 + monomials_.size() / 8));
  free_.resize(monomials_.size());
  std::iota(free_.begin(), free_.end(), 0);
  lines_.reserve(rows_.size());
  for (const Polynomial* row : rows_) {
    Line line{monomials_.size() + lines_.size(), 1, std::vector<mpz_class>(1 + free_.size())};
    for (const auto& [monomial, coefficient] : row->summands()) {
      const auto above = std::upper_bound(monomials_.begin(), monomials_.end(), monomial);
      line.cells[static_cast<std::size_t>(above - monomials_.begin())] = coefficient;
    }
    lines_.push_back(std::move(line));
  }
  solve(budget);
}

// The dual method with no objective. Choosing the least unknown each time keeps it from cycling.
void Simplex::solve(Budget& budget) {
  while (true) {
    Line* worst = nullptr;
    for (Line& line : lines_) {
      if (line.cells[0] >= 0) {
        continue;
      }
      if (std::none_of(line.cells.begin(), line.cells.end(),
                       [](const mpz_class& cell) { return cell > 0; })) {
        conflict_ = static_cast<std::size_t>(&line - lines_.data());
        return;
      }
      worst = worst == nullptr || line.basic < worst->basic ? &line : worst;
    }
    if (worst == nullptr) {
      break;
    }
    std::size_t column = 0;
    for (std::size_t each = 1; each < worst->cells.size(); ++each) {
      if (worst->cells[each] > 0 && (column == 0 || free_[each - 1] < free_[column - 1])) {
        column = each;
      }
    }
    pivot(*worst, column, budget);
  }
  values_.resize(monomials_.size());
  for (const Line& line : lines_) {
    if (line.basic < values_.size()) {
      values_[line.basic] = mpq_class(line.cells[0]) / line.scale;
    }
  }
  URM_ASSERT(std::ranges::all_of(rows_, [&](const Polynomial* row) { return value(*row) >= 0; }));
}

void Simplex::pivot(Line& line, std::size_t column, Budget& budget) {
  URM_ASSERT(line.scale > 0 && line.cells[column] > 0);
  std::swap(line.basic, free_[column - 1]);
  std::swap(line.scale, line.cells[column]);
  for (std::size_t each = 0; each < line.cells.size(); ++each) {
    if (each != column) {
      line.cells[each] = -line.cells[each];
    }
  }
  const bool whole = line.scale == 1;
  mpz_class factor;
  mpz_class divisor;
  for (Line& other : lines_) {
    if (&other == &line || other.cells[column] == 0) {
      continue;
    }
    budget.charge(1 + line.cells.size() * (1 + mpz_size(other.scale.get_mpz_t())) / 16);
    factor = 0;
    factor.swap(other.cells[column]);
    divisor = other.scale *= line.scale;
    for (std::size_t each = 0; each < line.cells.size(); ++each) {
      mpz_class& cell = other.cells[each];
      if (!whole && cell != 0) {
        cell *= line.scale;
      }
      if (line.cells[each] != 0) {
        mpz_addmul(cell.get_mpz_t(), factor.get_mpz_t(), line.cells[each].get_mpz_t());
      }
      if (cell != 0 && divisor != 1) {
        divisor = gcd(divisor, cell);
      }
    }
    if (divisor != 1) {
      other.scale /= divisor;
      for (mpz_class& cell : other.cells) {
        if (cell != 0) {
          cell /= divisor;
        }
      }
    }
  }
}

std::vector<std::pair<std::size_t, mpz_class>> Simplex::conflict() const {
  const Line& line = lines_[conflict_.value()];
  std::vector<std::pair<std::size_t, mpz_class>> multiples;
  const auto add = [&](std::size_t unknown, const mpz_class& factor) {
    if (unknown >= monomials_.size() && factor != 0) {
      multiples.emplace_back(unknown - monomials_.size(), factor);
    }
  };
  add(line.basic, line.scale);
  for (std::size_t column = 0; column < free_.size(); ++column) {
    add(free_[column], -line.cells[column + 1]);
  }
  return multiples;
}

mpq_class Simplex::value(const Polynomial& polynomial) const {
  mpq_class sum = polynomial.constant();
  for (const auto& [monomial, coefficient] : polynomial.summands()) {
    const auto place = std::lower_bound(monomials_.begin(), monomials_.end(), monomial);
    if (place != monomials_.end() && *place == monomial) {
      sum += coefficient * values_[static_cast<std::size_t>(place - monomials_.begin())];
    }
  }
  return sum;
}

Polynomial Simplex::polynomial(std::size_t unknown) const {
  return unknown < monomials_.size() ? Polynomial(monomials_[unknown])
                                     : *rows_[unknown - monomials_.size()];
}

std::vector<Polynomial> Simplex::cuts() const {
  std::vector<Polynomial> found;
  for (const Line& line : lines_) {
    if (line.cells[0] % line.scale == 0) {
      continue;
    }
    Polynomial cut = Polynomial(mpz_class(line.cells[0] / line.scale)) - polynomial(line.basic);
    mpz_class above;
    for (std::size_t column = 0; column < free_.size(); ++column) {
      mpz_cdiv_q(above.get_mpz_t(), line.cells[column + 1].get_mpz_t(), line.scale.get_mpz_t());
      if (above != 0) {
        cut += polynomial(free_[column]) * above;
      }
    }
    found.push_back(std::move(cut));
  }
  return found;
}

}  // namespace algebra
