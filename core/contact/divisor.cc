#include "core/contact/divisor.h"

#include <utility>

#include "core/base/context.h"

namespace belvedere::core::contact {

Divisor::Divisor(Algebra algebra, const Sum& f, Weight precision, std::size_t length)
    : algebra_(std::move(algebra)),
      degree_(f.Degree(variable())),
      precision_(precision),
      length_(length),
      f_(f.Below(variable().WeightOf(degree_) + precision)),
      negated_tail_(-f_.Digits(variable(), 0, degree_)) {
  // F is monic.
  BELVEDERE_ASSERT(f_.size() == negated_tail_.size() + 1 &&
                   f_.terms().back() == Term::Power(variable(), degree_) &&
                   f_.field().Get(f_.coefficient(f_.size() - 1)) == 1);
}

const Sum& Divisor::inverse() const {
  return inverse_.Get([&] { return InverseOfLength(length_); });
}

Sum Divisor::Top(std::size_t degree) const {
  return degree <= degree_ ? f_.Lower(variable(), degree_ - degree)
                           : f_.Times(Term::Power(variable(), degree - degree_));
}

// The pre-inverse of φ + c is the φ - u for which (φ + c)(φ - u) = φ^2 + (c - u) φ - c u has no
// term in φ. With no carry, u = c. If φ is the carry of the modulus Φ below, c u has the term (c u
// quo Φ) φ, and so u is the quotient of c Φ by Φ + c, one level down.
Sum Divisor::LinearInverse() const {
  Sum phi = Sum::Of(f_.field(), Term::Power(variable(), 1));
  Sum c = Top(1).Digits(variable(), 0, 1);
  if (!algebra_.carries() || c.empty()) return std::move(phi) - std::move(c);
  const Divisor& below = *algebra_.relation();
  const Weight valuation = below.variable().WeightOf(below.degree_);
  // If c is too heavy to show beside Φ, that quotient is c.
  if (c.WeightRange().first - valuation >= below.precision_) return std::move(phi) - std::move(c);
  const Weight bound = variable().weight + precision_;
  const Sum product = below.algebra_.Multiply(c, below.f_, bound + valuation);
  const Divisor shifted(below.algebra_, below.f_ + std::move(c), below.precision_, below.degree_);
  return std::move(phi) - shifted.Quotient(product.Lower(below.variable(), below.degree_), bound);
}

// Newton's iteration. With g the inverse for n = half, Top(length) g = φ^(length + half) + E, where
// E has degree below `length`. The coefficients that g lacks are then -g (E quo φ^half) quo φ^half.
Sum Divisor::InverseOfLength(std::size_t length) const {
  if (length == 1) return LinearInverse();
  const std::size_t half = (length + 1) / 2;
  const Sum g = InverseOfLength(half);
  const Weight bound = variable().WeightOf(length + half) + precision_;
  // The coefficients of a b from `half` to before `length`.
  const auto middle = [&](const Sum& a, const Sum& b) {
    return algebra_.Multiply(a, b, bound).Digits(variable(), half, length).Lower(variable(), half);
  };
  return g.Times(Term::Power(variable(), length - half)) - middle(g, middle(Top(length), g));
}

Sum Divisor::Quotient(Sum high, Weight bound) const {
  // A carry lets one more coefficient of the inverse reach the quotient.

  const std::size_t length = high.Degree(variable()) + carry();
  if (high.empty() || length == 0) return high;
  BELVEDERE_ASSERT(length <= length_);
  // G for n = length is φ^length + tail, so the quotient is H + (H tail quo φ^length).
  const Sum tail = inverse().Lower(variable(), length_ - length).Digits(variable(), 0, length);
  bound += variable().WeightOf(length);
  Sum product = Product(algebra_.frame(), high, tail, bound).Digits(variable(), length - carry());
  return std::move(high) + algebra_.Reduce(std::move(product), bound).Lower(variable(), length);
}

Divisor::Division Divisor::Divide(Sum a, Weight bound) const {
  Poll();
  // The quotient depends on the coefficients from `reach` up, which are reduced first.
  const std::size_t reach = degree_ - carry();
  const Sum top = algebra_.Reduce(a.Digits(variable(), reach), bound);
  Sum quotient = Quotient(top.Lower(variable(), degree_), bound - variable().WeightOf(degree_));
  // The remainder A - Q F has degree below l, so it is A + Q (φ^l - F) modulo φ^l.
  Sum product =
      Product(algebra_.frame(), quotient.Digits(variable(), 0, degree_), negated_tail_, bound)
          .Digits(variable(), 0, degree_);
  a = a.Digits(variable(), 0, reach) + top.Digits(variable(), 0, degree_) + std::move(product);
  return {std::move(quotient), algebra_.Reduce(std::move(a), bound).Digits(variable(), 0, degree_)};
}

}  // namespace belvedere::core::contact
