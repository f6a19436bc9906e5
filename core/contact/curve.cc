#include "core/contact/curve.h"

#include <bit>
#include <map>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/contact/canonical.h"
#include "core/contact/divisor.h"
#include "core/contact/plain.h"

namespace belvedere::core::contact {
namespace {

using mpoly::SparsePolynomial;

[[noreturn]] void Refuse(const std::string& why) { throw Error(Reason::kInvalidArgument, why); }

[[noreturn]] void RefuseAsReducible(const std::string& why) {
  Refuse("the germ is not irreducible over the algebraic closure: " + why);
}

Vector Scalar(const Field& field, const Number& value) {
  Vector c(field, 1);
  field.Set(c.data(), value);
  return c;
}

// The approximate root of this degree. `plane` is K[z][x], where x weighs nothing.
//
// Only leading coefficients matter, so polynomials are taken as series in 1/x. With e the exponent,
// Newton's step r += (f - r^e) r / (e f) doubles the number of coefficients of r that are right.
SparsePolynomial ApproximateRoot(const Tower& plane, const Sum& f, std::size_t degree) {
  const Algebra algebra(1, plane.levels().top);
  const Variable& x = algebra.variable();
  const std::size_t exponent = f.Degree(x) / degree;
  const Vector reciprocal = Scalar(plane.field(), 1 / Number::FromUnsigned(exponent));
  Sum root = exponent == 1 ? f : Sum::Of(plane.field(), {});
  // The root so far is a polynomial of degree `known`, with the leading coefficients of the true
  // one.
  for (std::size_t known = root.Degree(x); known < degree;) {
    const std::size_t next = std::min(2 * known + 1, degree);
    // The product of two such series, each cut to degree `next`.
    const auto times = [&](const Sum& a, const Sum& b) {
      return algebra.Multiply(a, b, kExact).Lower(x, next);
    };
    root = root.Times(Term::Power(x, next - known));
    known = next;
    Sum power = root;
    for (auto bit = static_cast<int>(std::bit_width(exponent)) - 1; bit-- > 0;) {
      power = times(power, power);
      if ((exponent >> bit & 1) != 0) power = times(power, root);
    }
    const Divisor top(algebra, f.Lower(x, f.Degree(x) - next), kExact, next);
    Sum correction = times(times(top.polynomial() - std::move(power), root), top.inverse());
    correction.Scale(reciprocal.data());
    root = std::move(root) + std::move(correction);
  }
  return plane.Unpack(root).polynomial;
}

SparsePolynomial InContactCoordinates(const TowerPtr& tower, const SparsePolynomial& f) {
  return tower->Unpack(FromPlain(tower, CanonicalForm(tower->Plain(), {f})).Below(kExact))
      .polynomial;
}

// The slope of the last coordinate at which the leading term of f weighs as much as its constant
// coefficient. Refuses f if another coefficient then weighs less, or if there is no constant one.
Number SlopeOf(const Definition& tower, const SparsePolynomial& f) {
  const std::size_t top = tower.slopes.size();
  const std::string name = '`' + tower.names[top] + '`';
  std::map<std::size_t, Number>
      valuations;  // Of the coefficients but the leading one, by exponent.
  for (std::size_t i = 0; i + 1 < f.size(); ++i) {
    PollAtStep(i);
    Number weight = f.monomials[i][0];
    for (std::size_t k = 1; k < top; ++k) weight = weight + f.monomials[i][k] * tower.slopes[k - 1];
    Number& least = valuations.try_emplace(f.monomials[i][top], weight).first->second;
    least = std::min(least, weight);
  }
  const std::string stage = top == 1 ? name : "the approximate root " + name;
  if (valuations.empty()) RefuseAsReducible("the polynomial is a power of " + stage);
  if (!valuations.contains(0)) RefuseAsReducible("the polynomial is a multiple of " + stage);
  const std::size_t degree = f.monomials[f.size() - 1][top];
  Number slope = valuations[0] / Number::FromUnsigned(degree);
  for (const auto& [exponent, valuation] : valuations) {
    if (valuation < slope * Number::FromUnsigned(degree - exponent))
      RefuseAsReducible("its Newton polygon in " + name + " has several slopes");
  }
  return slope;
}

// Gives the last coordinate this polynomial, and adds the coordinate that equals it. Until SlopeOf
// finds the new slope, any valid one serves: the valuation of the polynomial, plus 1.
void AddCoordinate(Definition& tower, SparsePolynomial polynomial) {
  const std::size_t level = tower.polynomials.size();
  tower.polynomials.push_back(std::move(polynomial));
  tower.slopes.push_back(Number::FromUnsigned(tower.Degree(level)) * tower.slopes.back() + 1);
  const std::string name = tower.names[1] + std::to_string(level + 1);
  tower.names.push_back(name == tower.names[0] ? name + '_' : name);
  for (SparsePolynomial& f : tower.polynomials)
    f.monomials = Widen(f.monomials, tower.names.size());
}

// Over the levels of degree d > 1, a Puiseux exponent is the slope γ less the sum of (d - 1) γ
// below.
void FindExponents(AnalyzedCurve& curve) {
  const Definition& tower = curve.tower->definition();
  const Number n = Number::FromUnsigned(curve.tower->degree());
  Number lag = 0;  // That sum.
  for (std::size_t level = 0; level < tower.polynomials.size(); ++level) {
    if (tower.Degree(level) == 1) continue;
    curve.puiseux_exponents.push_back(tower.slopes[level] - lag);
    lag = lag + Number::FromUnsigned(tower.Degree(level) - 1) * tower.slopes[level];
  }
  std::vector<Number> exponents = {n};
  for (const Number& exponent : curve.puiseux_exponents) exponents.push_back(n * exponent);
  // Where the curve is tangent to z = 0, the two variables change places, by the inversion formula:
  // (n; b1, b2, ...) becomes (b1; n, b2 + n - b1, ...), without n if b1 divides it.
  if (exponents.size() > 1 && exponents[1] < n) {
    for (std::size_t k = 2; k < exponents.size(); ++k)
      exponents[k] = exponents[k] + n - exponents[1];
    std::swap(exponents[0], exponents[1]);
    if ((n / exponents[0]).is_integer()) exponents.erase(exponents.begin() + 1);
  }
  for (const Number& exponent : exponents)
    curve.characteristic_exponents.push_back(
        static_cast<std::uint64_t>(exponent.ToInt64().value()));
}

}  // namespace

AnalyzedCurve AnalyzeCurve(const FieldPtr& field, const std::vector<std::string>& names,
                           SparsePolynomial f, Plan plan) {
  const std::size_t n = f.monomials.Degrees()[1];
  if (n == 0) Refuse("the polynomial has no term in `" + names[1] + '`');
  const std::size_t last = f.size() - 1;
  if (f.monomials[last][0] != 0)
    Refuse("the polynomial is not monic in `" + names[1] + "`, up to a constant");
  if (field->IsZero(Scalar(*field, Number::FromUnsigned(n)).data(), 1)) {
    Refuse("the characteristic divides the degree " + std::to_string(n) +
           ", so there are no approximate roots");
  }
  field->Scale(f.coefficients.data(), f.coefficients.data(), f.size(),
               Scalar(*field, 1 / field->Get(f.coefficients + last)).data());

  Definition definition = {field, names, {0}, {}};
  const Tower plane(definition, plan);
  const Sum packed = plane.Pack(f, 0);
  for (;;) {
    TowerPtr tower = std::make_shared<const Tower>(definition, plan);
    const SparsePolynomial expansion = InContactCoordinates(tower, f);
    if (tower->degree() == n && expansion.size() == 1) {
      AnalyzedCurve curve = {std::move(tower), {}, {}};
      FindExponents(curve);
      return curve;
    }
    const std::size_t height = definition.polynomials.size();
    const Number slope = SlopeOf(definition, expansion);
    // The degree of the tower is the common denominator of its slopes so far.
    const Number ramification = Denominator(slope * Number::FromUnsigned(tower->degree()));
    // The initial form of an irreducible f is a power of one factor. If that held for the level
    // below, its approximate root has taken that factor, and the slope passes the valuation of the
    // level, which is the provisional slope less 1. If it holds here with no ramification, the
    // factor is linear, and its power has a second coefficient; but f has none in an approximate
    // root.
    const bool rises = height == 0 || slope > definition.slopes.back() - 1;
    if (!rises || (ramification == 1 && height > 0)) {
      RefuseAsReducible("its initial form in `" + definition.names[height + (rises ? 1 : 0)] +
                        "` has several distinct factors");
    }
    definition.slopes.back() = slope;
    const auto degree = tower->degree() * static_cast<std::size_t>(ramification.ToInt64().value());
    AddCoordinate(definition, InContactCoordinates(tower, ApproximateRoot(plane, packed, degree)));
  }
}

}  // namespace belvedere::core::contact
