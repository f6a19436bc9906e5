#include "core/contact/second_type.h"

#include <algorithm>
#include <utility>

namespace belvedere::core::contact {

SecondType::SecondType(const Algebra& base, std::span<const Level> levels, Weight precision)
    : variable_(levels[0].variable), modulus_(levels[0].polynomial) {
  // At the start of each turn, modulus_ is the M of this level, and has this degree in x.
  std::size_t degree = levels[0].degree;
  for (const Level& level : levels.subspan(1)) {
    variable_.bits += level.variable.bits;
    Radix& radix = radices_.emplace_back(Radix{base.With(variable_), level.variable, {}});
    // The highest power of φ to be substituted is that in the level's polynomial, if it has one.
    const std::size_t most = level.degree - (level.polynomial.empty() ? 1 : 0);
    for (std::size_t exponent = 1; exponent <= most; exponent *= 2) {
      if (exponent > 1) {
        const Sum& root = radix.powers.back()->polynomial();
        modulus_ =
            radix.algebra.Multiply(root, root, variable_.WeightOf(degree * exponent) + precision);
      }
      // Expand divides by this power what is below both its square and M^level.degree.
      const std::size_t length = degree * std::min(exponent, level.degree - exponent);
      radix.powers.push_back(
          std::make_unique<const Divisor>(radix.algebra, modulus_, precision, length));
    }
    degree *= level.degree;
    modulus_ = SecondType::Flatten(level.polynomial, level.valuation() + precision)
                   .Below(variable_.WeightOf(degree) + precision);
  }
}

Sum SecondType::Flatten(Sum a, Weight bound) const {
  for (const Radix& radix : radices_)
    a = radix.Substitute(std::move(a), radix.powers.size(), bound);
  return a;
}

Sum SecondType::Unflatten(Sum a, Weight bound) const {
  for (auto radix = radices_.rbegin(); radix != radices_.rend(); ++radix)
    a = radix->Expand(std::move(a), radix->powers.size(), bound);
  return a;
}

Sum SecondType::Radix::Substitute(Sum a, std::size_t height, Weight bound) const {
  if (height == 0 || a.empty()) return a;
  const std::size_t half = std::size_t{1} << --height;
  const Sum high = Substitute(a.Lower(digit, half), height, bound - digit.WeightOf(half));
  return Substitute(a.Digits(digit, 0, half), height, bound) +
         algebra.Multiply(high, powers[height]->polynomial(), bound);
}

Sum SecondType::Radix::Expand(Sum a, std::size_t height, Weight bound) const {
  if (height == 0 || a.empty()) return a;
  const Divisor& power = *powers[--height];
  if (a.Degree(algebra.variable()) < power.degree()) return Expand(std::move(a), height, bound);
  const Term place = Term::Power(digit, std::size_t{1} << height);
  auto [quotient, remainder] = power.Divide(std::move(a), bound);
  const Weight rest = bound - place.weight;
  return Expand(std::move(remainder), height, bound) +
         Expand(quotient.Below(rest), height, rest).Times(place);
}

}  // namespace belvedere::core::contact
