#include "core/contact/algebra.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/contact/divisor.h"

namespace belvedere::core::contact {

Algebra Algebra::Extend(const Sum& modulus, Weight precision, bool carries, Variable next) const {
  const std::size_t degree = modulus.Degree(variable());
  BELVEDERE_ASSERT(degree >= 2 && (2 * degree - 1) >> variable().bits == 0);
  BELVEDERE_ASSERT(next.shift == variable().end());
  const Key top_bit = std::bit_ceil(Key{degree});
  Algebra extended = *this;
  extended.frame_.variables.push_back(next);
  extended.relation_ = std::make_shared<const Divisor>(*this, modulus, precision, degree);
  extended.carries_ = carries;
  extended.bias_ += (top_bit - degree) << variable().shift;
  extended.overflow_ += top_bit << variable().shift;
  return extended;
}

Algebra Algebra::With(Variable variable) const {
  BELVEDERE_ASSERT(!carries_ || variable.weight == this->variable().weight);
  Algebra other = *this;
  other.frame_.variables.back() = variable;
  return other;
}

Sum Algebra::Reduce(Sum a, Weight bound) const {
  const auto is_high = [&](Term term) { return ((term.key + bias_) & overflow_) != 0; };
  if (relation_ == nullptr || std::ranges::none_of(a.terms(), is_high)) return a;
  auto [quotient, remainder] = relation_->Divide(std::move(a), bound);
  if (!carries_) return std::move(remainder);
  return std::move(remainder) + quotient.Times(Term::Power(variable(), 1), bound);
}

}  // namespace belvedere::core::contact
