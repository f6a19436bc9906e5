#include "core/algebra/polynomials.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/factor/special_forms.h"
#include "core/modular/euclid.h"
#include "core/modular/rings.h"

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

// Over Q: two polynomials that are not constant, at their true degrees, for the algorithms modulo
// primes. Those take them as they are, since monic polynomials would have far longer coefficients.
struct RationalPair {
  // Nothing over a finite field, or if either is constant. As the pivot test, it throws Narrowed if
  // the tower splits.
  static std::optional<RationalPair> Of(Splitting& splitting, Polynomial f, Polynomial g) {
    const TowerPtr tower = Higher(f, g);
    const modular::Model* model = modular::ModelOf(tower->atlas().plain().ring());
    if (model == nullptr) return std::nullopt;
    for (Polynomial* h : {&f, &g}) {
      std::size_t length = h->length();
      while (length > 0 && splitting.Test(h->coefficient(length - 1), false).is_zero) --length;
      if (!splitting.principal()->Contains(*tower)) throw Narrowed();
      if (length <= 1) return std::nullopt;
      *h = h->Truncate(length).Embed(tower);
    }
    // The shorter makes the cheaper divisor.
    const bool in_order = f.length() <= g.length();
    return RationalPair{*model, in_order, in_order ? f : g, in_order ? g : f};
  }

  PivotTest Pivots(Splitting& splitting) const {
    return splitting.Pivots(shorter.tower(), shorter.tower()->atlas().plain());
  }
  std::optional<modular::CommonFactor> Gcd(Splitting& splitting) const {
    return modular::Gcd(model, longer.coefficients(), shorter.coefficients(), Pivots(splitting));
  }
  Polynomial Leave(Vector coefficients) const { return {shorter.tower(), std::move(coefficients)}; }

  const modular::Model& model;
  bool in_order;  // Whether the shorter one is f.
  Polynomial shorter;
  Polynomial longer;
};

std::optional<Bezout> RationalExtendedGcd(Splitting& splitting, const RationalPair& pair) {
  std::optional<modular::CommonFactor> common = pair.Gcd(splitting);
  // If the shorter divides the longer, the direct way has nothing left to do.
  if (!common || common->gcd.size() == pair.shorter.coefficients().size()) return std::nullopt;
  std::optional<modular::Cofactors> cofactors = modular::BezoutCofactors(
      pair.model, common->a_cofactor, common->f_cofactor, pair.Pivots(splitting), true);
  if (!cofactors) return std::nullopt;
  if (pair.in_order) std::swap(cofactors->u, cofactors->v);
  return Bezout{pair.Leave(std::move(common->gcd)), pair.Leave(std::move(cofactors->u)),
                pair.Leave(std::move(cofactors->v))};
}

std::optional<Element> RationalResultant(Splitting& splitting, const RationalPair& pair) {
  std::optional<Vector> resultant = modular::Resultant(
      pair.model, pair.longer.coefficients(), pair.shorter.coefficients(), pair.Pivots(splitting));
  if (!resultant) return std::nullopt;
  const Element value(pair.shorter.tower(), std::move(*resultant));
  const bool both_odd = pair.shorter.length() % 2 == 0 && pair.longer.length() % 2 == 0;
  return !pair.in_order && both_odd ? -value : value;
}

}  // namespace

Polynomial FromCoefficients(const Tower& tower, std::span<const Element> coefficients) {
  CheckLimit(static_cast<double>(coefficients.size()) - 1, &Limits::max_degree,
             "the degree of a polynomial");
  std::vector<Element> lowered;
  TowerPtr lowest = tower.Prefix(0);
  for (const Element& c : coefficients) {
    Poll();
    const TowerPtr& prefix = lowered.emplace_back(c.Lower()).tower();
    if (prefix->height() > lowest->height()) lowest = prefix;
  }
  Vector all(tower.field(), lowered.size() * lowest->degree());
  for (std::size_t i = 0; i < lowered.size(); ++i) {
    const Vector& coordinates = lowered[i].Triangular();
    tower.field().Copy(all + i * lowest->degree(), coordinates.data(), coordinates.size());
  }
  return {std::move(lowest), std::move(all)};
}

Division DivideWithRemainder(Splitting& splitting, const Polynomial& a, const Polynomial& b) {
  const std::optional<Monic> divisor = MakeMonic(splitting, b);
  if (!divisor) throw Error(Reason::kDivisionByZero, "division by zero");
  const Division division = Divide(a, divisor->polynomial);
  return {division.quotient * divisor->inverse, division.remainder};
}

Polynomial Gcd(Splitting& splitting, const Polynomial& f, const Polynomial& g) {
  if (const auto pair = RationalPair::Of(splitting, f, g)) {
    if (auto common = pair->Gcd(splitting)) return pair->Leave(std::move(common->gcd));
  }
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
  if (const auto pair = RationalPair::Of(splitting, f, g)) {
    if (auto bezout = RationalExtendedGcd(splitting, *pair)) return std::move(*bezout);
  }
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
  // Res(f(X^k), g(X^k)) = Res(f, g)^k.
  const auto ring_of = [](const Polynomial& h) -> const Ring& {
    return h.tower()->atlas().plain().ring();
  };
  const std::size_t stride = std::gcd(factor::Stride(ring_of(f), f.coefficients()),
                                      factor::Stride(ring_of(g), g.coefficients()));
  if (stride > 1 && f.length() > 1 && g.length() > 1) {
    const auto deflate = [&](const Polynomial& h) {
      return Polynomial(h.tower(), factor::Deflate(ring_of(h), h.coefficients(), stride));
    };
    return Power(Resultant(splitting, deflate(f), deflate(g)), Number::FromUnsigned(stride));
  }
  if (const auto pair = RationalPair::Of(splitting, f, g)) {
    if (auto resultant = RationalResultant(splitting, *pair)) return std::move(*resultant);
  }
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
