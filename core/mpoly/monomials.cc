#include "core/mpoly/monomials.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/base/sorting.h"

namespace belvedere::core::mpoly {

std::strong_ordering Compare(Monomial a, Monomial b) {
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

std::uint64_t TotalDegree(Monomial a) {
  return std::accumulate(a.begin(), a.end(), std::uint64_t{0});
}

bool Divides(Monomial divisor, Monomial a) {
  return std::ranges::equal(divisor, a, std::less_equal());
}

void CheckExponent(double exponent) {
  constexpr double kExponentsEnd = 0x1p31;
  CheckLimit(exponent < kExponentsEnd ? exponent : HUGE_VAL, &Limits::max_degree,
             "the degree of a polynomial");
}

std::span<Exponent> Monomials::AddOne() {
  constexpr std::size_t kExponentsBetweenPolls = 1 << 16;
  const std::size_t grown = exponents_.size() + variables_;
  if (grown > exponents_.capacity()) {
    const std::size_t capacity = std::max(variables_, 2 * exponents_.size());
    memory_.Set(capacity * sizeof(Exponent));
    exponents_.reserve(capacity);
  }
  if (exponents_.size() / kExponentsBetweenPolls != grown / kExponentsBetweenPolls) Poll();
  exponents_.resize(grown);
  return std::span(exponents_).last(variables_);
}

std::span<Exponent> Monomials::Add(Monomial a) {
  const std::span<Exponent> added = AddOne();
  std::ranges::copy(a, added.begin());
  return added;
}

std::vector<std::size_t> Monomials::Order() const {
  return SortedIndices(
      size(), [&](std::size_t i, std::size_t j) { return Compare((*this)[i], (*this)[j]) < 0; });
}

bool Monomials::Ascend() const {
  for (std::size_t i = 1; i < size(); ++i) {
    if (Compare((*this)[i - 1], (*this)[i]) >= 0) return false;
  }
  return true;
}

std::vector<Exponent> Monomials::Degrees() const {
  std::vector<Exponent> degrees(variables_);
  for (std::size_t at = 0; at < exponents_.size(); at += variables_) {
    for (std::size_t v = 0; v < variables_; ++v)
      degrees[v] = std::max(degrees[v], exponents_[at + v]);
  }
  return degrees;
}

std::uint64_t Monomials::TotalDegree() const {
  std::uint64_t degree = 0;
  for (std::size_t i = 0; i < size(); ++i)
    degree = std::max(degree, mpoly::TotalDegree((*this)[i]));
  return degree;
}

Monomials Sorted(const Monomials& monomials) {
  Monomials sorted(monomials.variables());
  for (const std::size_t i : monomials.Order()) sorted.Add(monomials[i]);
  return sorted;
}

Monomials MoveToFront(const Monomials& monomials, std::size_t variable) {
  Monomials moved(monomials.variables());
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const std::span<Exponent> front = moved.Add(monomials[i]).first(variable + 1);
    std::ranges::rotate(front, front.end() - 1);
  }
  return moved;
}

Monomials Widen(const Monomials& monomials, std::size_t variables) {
  BELVEDERE_ASSERT(variables >= monomials.variables());
  Monomials wider(variables);
  for (std::size_t i = 0; i < monomials.size(); ++i)
    std::ranges::copy(monomials[i], wider.AddOne().begin());
  return wider;
}

// Counts like an odometer: while the total degree is full, the lowest exponent goes back to 0, and
// then the next one rises.
Monomials Simplex(std::size_t variables, std::uint64_t degree) {
  CheckExponent(static_cast<double>(degree));
  CheckRoom(SimplexSize(variables, static_cast<double>(degree)) *
            static_cast<double>(variables * sizeof(Exponent)));
  Monomials all(variables);
  std::vector<Exponent> monomial(variables);
  for (std::uint64_t total = 0;; ++total) {
    all.Add(monomial);
    std::size_t v = 0;
    while (v < variables && total == degree) total -= std::exchange(monomial[v++], 0);
    if (v == variables) return all;
    ++monomial[v];
  }
}

double SimplexSize(std::size_t variables, double degree) {
  double count = 1;
  for (std::size_t v = 1; v <= variables; ++v) count *= degree / static_cast<double>(v) + 1;
  return count;
}

}  // namespace belvedere::core::mpoly
