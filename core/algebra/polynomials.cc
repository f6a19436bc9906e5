#include "core/algebra/polynomials.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/base/context.h"

namespace belvedere::core {
namespace {

// A polynomial at its true degree, divided by its leading coefficient.
struct Monic {
  Polynomial polynomial;
  Element lead;        // The leading coefficient that it had.
  Polynomial inverse;  // Of `lead` on the principal branch, as a constant.
};

// Nothing for a polynomial that is zero on the principal branch.
std::optional<Monic> MakeMonic(Splitting& splitting, const Polynomial& f) {
  for (std::size_t length = f.length(); length > 0; --length) {
    const Element lead = f.coefficient(length - 1);
    const std::optional<Element> inverse = splitting.Invert(lead);
    if (!inverse) continue;
    const Polynomial scale(Transfer(*inverse, *splitting.whole()).Lower());
    // The product leads with 1 only on the principal branch, so that term is put in as it is.
    const Polynomial top =
        Power(Polynomial::Variable(*f.tower()), Number::FromUnsigned(length - 1));
    return Monic{top + f.Truncate(length - 1) * scale, lead, scale};
  }
  return std::nullopt;
}

Polynomial Zero(const Splitting& splitting) { return {splitting.whole()->Prefix(0), Vector()}; }

}  // namespace

Division DivideWithRemainder(Splitting& splitting, const Polynomial& a, const Polynomial& b) {
  const std::optional<Monic> divisor = MakeMonic(splitting, b);
  if (!divisor) throw Error(Reason::kDivisionByZero, "division by zero");
  const Division division = Divide(a, divisor->polynomial);
  return {division.quotient * divisor->inverse, division.remainder};
}

Polynomial Gcd(Splitting& splitting, const Polynomial& f, const Polynomial& g) {
  // Only the divisor's degree matters, and the shorter one makes the cheaper divisor. Lengths are
  // taken on the principal branch, since no choice may depend on the rest.
  const bool in_order =
      Transfer(f, *splitting.principal()).length() <= Transfer(g, *splitting.principal()).length();
  const Polynomial& longer = in_order ? g : f;
  if (const std::optional<Monic> divisor = MakeMonic(splitting, in_order ? f : g)) {
    return GcdWithMonic(splitting, longer, divisor->polynomial);
  }
  const std::optional<Monic> other = MakeMonic(splitting, longer);
  return other ? other->polynomial : Zero(splitting);
}

Bezout ExtendedGcd(Splitting& splitting, const Polynomial& f, const Polynomial& g) {
  const std::optional<Monic> left = MakeMonic(splitting, f);
  const std::optional<Monic> right = MakeMonic(splitting, g);
  if (!left && !right) return {Zero(splitting), Zero(splitting), Zero(splitting)};
  if (!right) return {left->polynomial, left->inverse, Zero(splitting)};
  if (!left) return {right->polynomial, Zero(splitting), right->inverse};
  // The true degrees decide, so that each solution has the same cofactors in whatever case it lies.
  const bool in_order = left->polynomial.length() <= right->polynomial.length();
  const Monic& divisor = in_order ? *left : *right;
  const Polynomial& other = in_order ? g : f;
  const ReducedFraction reduced =
      ReduceFraction(splitting, other, divisor.polynomial, Wanted::kInverse);
  const Polynomial gcd = Divide(divisor.polynomial, reduced.denominator).quotient;
  // The other cofactor follows from gcd = u f + v g, by an exact division.
  const Polynomial cofactor =
      Divide(gcd - reduced.cofactor * other, divisor.polynomial).quotient * divisor.inverse;
  return in_order ? Bezout{gcd, cofactor, reduced.cofactor}
                  : Bezout{gcd, reduced.cofactor, cofactor};
}

Element Resultant(Splitting& splitting, const Polynomial& f, const Polynomial& g) {
  Element zero = Element::Constant(*splitting.whole(), 0);
  const std::optional<Monic> left = MakeMonic(splitting, f);
  if (!left) return zero;
  const std::optional<Monic> right = MakeMonic(splitting, g);
  if (!right) return zero;
  const std::size_t m = left->polynomial.length() - 1;
  const std::size_t n = right->polynomial.length() - 1;
  // For degrees m and n, Res(c f, e g) = c^n e^m Res(f, g), and Res(f, g) = (-1)^(m n) Res(g, f).
  const Element leads =
      Power(left->lead, Number::FromUnsigned(n)) * Power(right->lead, Number::FromUnsigned(m));
  const auto [shorter, longer] = m <= n ? std::pair(&left->polynomial, &right->polynomial)
                                        : std::pair(&right->polynomial, &left->polynomial);
  const Element product =
      leads * ReduceFraction(splitting, *longer, *shorter, Wanted::kResultant).resultant;
  return m > n && m * n % 2 == 1 ? -product : product;
}

Polynomial SquarefreePart(Splitting& splitting, const Polynomial& f) {
  const std::optional<Monic> monic = MakeMonic(splitting, f);
  return monic ? Radical(splitting, monic->polynomial) : Zero(splitting);
}

Element Evaluate(const Polynomial& f, const Element& x) {
  const TowerPtr& tower = x.tower()->height() > f.tower()->height() ? x.tower() : f.tower();
  const auto length = static_cast<double>(f.length());
  // Coefficients in K allow baby steps and giant steps. Others take Horner's rule, with a
  // conversion and a product each.
  if (f.tower()->degree() == 1) {
    const Chart& chart = tower->atlas().ChartFor(Use::kStored, 2 * std::sqrt(length));
    return {
        tower, chart,
        Evaluate(chart.ring(), chart.ring().ground(), f.coefficients(), x.Embed(tower).In(chart))};
  }
  Element value = Element::Constant(*tower, 0);
  for (std::size_t k = f.length(); k-- > 0;) {
    Poll();
    value = value * x + f.coefficient(k);
  }
  return value;
}

Polynomial Compose(const Polynomial& f, const Polynomial& g) {
  if (f.length() <= 1) return f;
  CheckLimit(static_cast<double>(f.length() - 1) * (static_cast<double>(g.length()) - 1),
             &Limits::max_degree, "the degree of a polynomial");
  // Invariant: f(g) is the sum of the parts[i] power^i. Each round joins neighbours, and squares
  // the power.
  std::vector<Polynomial> parts;
  parts.reserve(f.length());
  for (std::size_t k = 0; k < f.length(); ++k) parts.emplace_back(f.coefficient(k));
  for (Polynomial power = g;; power = power * power) {
    std::vector<Polynomial> joined;
    for (std::size_t i = 0; i < parts.size(); i += 2) {
      Poll();
      joined.push_back(i + 1 < parts.size() ? parts[i] + parts[i + 1] * power : parts[i]);
    }
    if (joined.size() == 1) return joined.front();
    parts = std::move(joined);
  }
}

}  // namespace belvedere::core
