#include "core/contact/sum.h"

#include <algorithm>
#include <cmath>

#include "core/base/context.h"
#include "core/base/sorting.h"

namespace belvedere::core::contact {

void CheckWeight(double weight) {
  if (std::abs(weight) < static_cast<double>(kExact >> 4)) return;
  throw Error(Reason::kInvalidArgument,
              "a weight, times the common denominator of the slopes, must be below 2^57");
}

Sum::Sum(const Field& field, std::size_t capacity)
    : field_(&field),
      terms_(capacity * sizeof(Term)),
      coefficients_(Vector::Unset(field, capacity)) {}

Sum::Sum(const Sum& other) : Sum(other.Select([](Term) { return true; })) {}

Sum::Sum(Sum&& other) noexcept
    : field_(other.field_),
      terms_(std::move(other.terms_)),
      coefficients_(std::move(other.coefficients_)),
      size_(std::exchange(other.size_, 0)) {}

Sum& Sum::operator=(Sum other) noexcept {
  field_ = other.field_;
  terms_ = std::move(other.terms_);
  coefficients_ = std::move(other.coefficients_);
  size_ = other.size_;
  return *this;
}

Sum Sum::Of(const Field& field, Term monomial) {
  Vector one(field, 1);
  field.SetOne(one.data());
  Sum sum(field, 1);
  sum.Push(monomial, one.data());
  return sum;
}

Sum Sum::Collect(const Field& field, std::span<const Term> terms, ConstPtr coefficients) {
  Sum sum(field, terms.size());
  const auto less = [&](std::size_t i, std::size_t j) { return terms[i] < terms[j]; };
  for (const std::size_t i : SortedIndices(terms.size(), less))
    sum.Accumulate(terms[i], coefficients + i);
  return sum;
}

bool Sum::IsWellFormed() const {
  if (size_ > coefficients_.size()) return false;
  for (std::size_t i = 0; i < size_; ++i) {
    if (IsZero(coefficient(i)) || (i > 0 && (*this)[i - 1] >= (*this)[i])) return false;
  }
  return true;
}

std::pair<Weight, Weight> Sum::WeightRange() const {
  BELVEDERE_ASSERT(!empty());
  const auto [least, most] = std::ranges::minmax(terms(), {}, &Term::weight);
  return {least.weight, most.weight};
}

std::size_t Sum::Degree(const Variable& variable) const {
  std::size_t degree = 0;
  for (const Term& term : terms()) degree = std::max(degree, variable.ExponentIn(term.key));
  return degree;
}

Sum Sum::Below(Weight bound) const { return Times({}, bound); }

Sum Sum::Digits(const Variable& variable, std::size_t first, std::size_t last) const {
  // One comparison serves, since an exponent below `first` wraps around.
  return Select([&](Term term) { return variable.ExponentIn(term.key) - first < last - first; });
}

Sum Sum::Lower(const Variable& variable, std::size_t exponent) const {
  return Select([&](Term term) { return variable.ExponentIn(term.key) >= exponent; }, {},
                Term::Power(variable, exponent));
}

Sum Sum::Times(Term monomial, Weight bound) const {
  return Select([&](Term term) { return term.weight + monomial.weight < bound; }, monomial);
}

Sum operator-(Sum a) {
  a.field_->Negate(a.coefficients_.data(), a.coefficients_.data(), a.size_);
  return a;
}

Sum operator+(Sum a, Sum b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  Poll();
  Sum sum(a.field(), a.size() + b.size());
  std::size_t j = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (; j < b.size() && b[j] < a[i]; ++j) sum.Push(b[j], b.coefficient(j));
    sum.Push(a[i], a.coefficient(i));
    if (j < b.size() && b[j] == a[i]) sum.Accumulate(a[i], b.coefficient(j++));
  }
  for (; j < b.size(); ++j) sum.Push(b[j], b.coefficient(j));
  return sum;
}

Sum operator-(Sum a, Sum b) { return std::move(a) + -std::move(b); }

void Total::Add(Sum part) {
  for (; !parts_.empty() && parts_.back().size() < 2 * part.size(); parts_.pop_back())
    part = std::move(parts_.back()) + std::move(part);
  if (!part.empty()) parts_.push_back(std::move(part));
}

Sum Total::Finish() && {
  Sum total(*field_);
  for (; !parts_.empty(); parts_.pop_back()) total = std::move(parts_.back()) + std::move(total);
  return total;
}

}  // namespace belvedere::core::contact
