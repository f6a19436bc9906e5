#include "core/multipoint/terms.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/base/context.h"
#include "core/field/convolver.h"
#include "core/multipoint/sorting.h"

namespace belvedere::core::multipoint {
namespace {

// By Kronecker's substitution into a box with these sides.
Terms MultiplyDensely(const Field& field, const Terms& a, const Terms& b,
                      const std::vector<Exponent>& sides) {
  const auto place = [&](Monomial monomial) {
    std::size_t index = 0;
    for (std::size_t v = sides.size(); v-- > 0;) index = index * sides[v] + monomial[v];
    return index;
  };
  const auto spread = [&](const Terms& f) {
    Vector dense(field, place(f.monomials[f.size() - 1]) + 1);
    for (std::size_t i = 0; i < f.size(); ++i)
      field.Copy(dense + place(f.monomials[i]), f.coefficients + i, 1);
    return dense;
  };
  const Vector x = spread(a);
  const Vector y = spread(b);
  const Convolver convolver(field, ProductShape::Whole(x.size(), y.size()));
  Vector product = Vector::Unset(field, x.size() + y.size() - 1);
  convolver.Multiply(product.data(), convolver.Forward(x.data(), x.size()),
                     convolver.Forward(y.data(), y.size()));

  Monomials monomials(sides.size());
  for (std::size_t i = 0; i < product.size(); ++i) {
    if (field.IsZero(product + i, 1)) continue;
    field.Copy(product + monomials.size(), product + i, 1);
    const std::span<Exponent> monomial = monomials.AddOne();
    for (std::size_t v = 0, rest = i; v < sides.size(); rest /= sides[v++])
      monomial[v] = static_cast<Exponent>(rest % sides[v]);
  }
  const std::size_t count = monomials.size();
  return {std::move(monomials), Vector(field, product.data(), count)};
}

// By the terms of `a` from `first` to before `last`, merged in pairs.
Terms MultiplySparsely(const Field& field, const Terms& a, std::size_t first, std::size_t last,
                       const Terms& b) {
  if (last - first > 1) {
    const std::size_t middle = std::midpoint(first, last);
    return Add(field, MultiplySparsely(field, a, first, middle, b),
               MultiplySparsely(field, a, middle, last, b));
  }
  Terms product{Monomials(a.variables()), Vector::Unset(field, b.size())};
  field.Scale(product.coefficients.data(), b.coefficients.data(), b.size(), a.coefficients + first);
  for (std::size_t i = 0; i < b.size(); ++i) {
    const std::span<Exponent> monomial = product.monomials.Add(b.monomials[i]);
    std::ranges::transform(monomial, a.monomials[first], monomial.begin(), std::plus());
  }
  return product;
}

}  // namespace

std::strong_ordering Compare(Monomial a, Monomial b) {
  return std::lexicographical_compare_three_way(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

std::uint64_t TotalDegree(Monomial a) {
  return std::accumulate(a.begin(), a.end(), std::uint64_t{0});
}

void CheckExponent(double exponent) {
  CheckLimit(exponent < 0x1p31 ? exponent : HUGE_VAL, &Limits::max_degree,
             "the degree of a polynomial");
}

std::span<Exponent> Monomials::AddOne() {
  if (exponents_.size() + variables_ > exponents_.capacity()) {
    const std::size_t capacity = std::max(variables_, 2 * exponents_.size());
    memory_.Set(capacity * sizeof(Exponent));
    exponents_.reserve(capacity);
  }
  if (exponents_.size() >> 16 != (exponents_.size() + variables_) >> 16) Poll();
  exponents_.resize(exponents_.size() + variables_);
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
    degree = std::max(degree, multipoint::TotalDegree((*this)[i]));
  return degree;
}

Monomials MoveToFront(const Monomials& monomials, std::size_t variable) {
  Monomials moved(monomials.variables());
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    const std::span<Exponent> front = moved.Add(monomials[i]).first(variable + 1);
    std::ranges::rotate(front, front.end() - 1);
  }
  return moved;
}

Monomials Sorted(const Monomials& monomials) {
  Monomials sorted(monomials.variables());
  for (const std::size_t i : monomials.Order()) sorted.Add(monomials[i]);
  return sorted;
}

Terms Collect(const Field& field, const Monomials& monomials, ConstPtr coefficients,
              std::size_t dimension) {
  Monomials kept(monomials.variables());
  Vector sums = Vector::Unset(field, monomials.size() * dimension);
  const std::vector<std::size_t> order = monomials.Order();
  for (std::size_t at = 0; at < order.size();) {
    const Monomial monomial = monomials[order[at]];
    const Ptr sum = sums + kept.size() * dimension;
    field.Copy(sum, coefficients + order[at] * dimension, dimension);
    while (++at < order.size() && Compare(monomials[order[at]], monomial) == 0) {
      field.Add(sum, sum, coefficients + order[at] * dimension, dimension);
    }
    if (!field.IsZero(sum, dimension)) kept.Add(monomial);
  }
  const std::size_t count = kept.size() * dimension;
  return {std::move(kept), Vector(field, sums.data(), count)};
}

Terms Add(const Field& field, const Terms& a, const Terms& b) {
  Monomials kept(a.variables());
  Vector sums = Vector::Unset(field, a.size() + b.size());
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const std::strong_ordering order = j == b.size()   ? std::strong_ordering::less
                                       : i == a.size() ? std::strong_ordering::greater
                                                       : Compare(a.monomials[i], b.monomials[j]);
    const Ptr sum = sums + kept.size();
    const Monomial monomial = order <= 0 ? a.monomials[i] : b.monomials[j];
    field.Copy(sum, order <= 0 ? a.coefficients + i++ : b.coefficients + j++, 1);
    if (order == 0) field.Add(sum, sum, b.coefficients + j++, 1);
    if (order != 0 || !field.IsZero(sum, 1)) kept.Add(monomial);
  }
  const std::size_t count = kept.size();
  return {std::move(kept), Vector(field, sums.data(), count)};
}

Terms Multiply(const Field& field, const Terms& a, const Terms& b) {
  if (a.size() > b.size()) return Multiply(field, b, a);
  if (a.size() == 0) return a;
  Poll();
  std::vector<Exponent> sides = a.monomials.Degrees();
  const std::vector<Exponent> others = b.monomials.Degrees();
  double volume = 1;
  for (std::size_t v = 0; v < sides.size(); ++v) {
    CheckExponent(static_cast<double>(sides[v]) + others[v]);
    volume *= sides[v] += others[v] + 1;
  }
  const double pairs = static_cast<double>(a.size()) * static_cast<double>(b.size());
  return a.size() > 2 && volume < pairs && volume * 200 < Room()
             ? MultiplyDensely(field, a, b, sides)
             : MultiplySparsely(field, a, 0, a.size(), b);
}

Terms Power(const Field& field, const Terms& a, std::uint64_t exponent) {
  CheckExponent(static_cast<double>(std::ranges::max(a.monomials.Degrees())) *
                static_cast<double>(exponent));
  Terms power{Monomials(a.variables()), Vector(field, 1)};
  power.monomials.AddOne();
  field.SetOne(power.coefficients.data());
  for (auto bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
    power = Multiply(field, power, power);
    if ((exponent >> bit & 1) != 0) power = Multiply(field, power, a);
  }
  return power;
}

Terms ReduceExponents(const Field& field, const Terms& a) {
  const auto period = static_cast<Exponent>(field.characteristic().ToInt64().value() - 1);
  Monomials reduced(a.variables());
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (Exponent& e : reduced.Add(a.monomials[i])) e = e == 0 ? 0 : (e - 1) % period + 1;
  }
  return Collect(field, reduced, a.coefficients.data());
}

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

}  // namespace belvedere::core::multipoint
