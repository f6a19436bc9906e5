#include "core/factor/squarefree.h"

#include <utility>

#include "core/base/pieces.h"
#include "core/factor/frobenius.h"
#include "core/factor/subfields.h"
#include "core/ring/division.h"

namespace belvedere::core::factor {
namespace {

// Of a polynomial in X^p over a finite field.
Vector CharacteristicRoot(const Ring& field, const Vector& f, std::size_t p) {
  const std::size_t d = field.dimension();
  Vector root = field.Scratch(Degree(field, f) / p + 1);
  for (std::size_t k = 0; k < field.Count(root); ++k) {
    PollAtStep(k);
    field.field().Copy(root + k * d, f + k * p * d, d);
  }
  return d == 1 ? root : Frobenius(field).Repeated(d - 1).Apply(std::move(root));
}

Vector PolynomialPower(const Ring& ring, const Vector& f, std::size_t exponent) {
  if (exponent <= 1) return exponent == 0 ? ring.One() : f;
  const Vector half = PolynomialPower(ring, f, exponent / 2);
  const Vector square = MultiplyPolynomials(ring, half, half);
  return exponent % 2 == 0 ? square : MultiplyPolynomials(ring, square, f);
}

}  // namespace

std::vector<SquarefreePower> SquarefreePowers(const Ring& field, const Vector& f) {
  if (Degree(field, f) == 0) return {};
  const Vector derivative = Derivative(field, f);
  Vector repeated = MonicGcd(field, derivative, f);
  if (Degree(field, repeated) == 0) return {{f, 1}};

  // Invariant: the residue of numerator / denominator at a root is its multiplicity less
  // `exponent`, and the denominator has the roots whose multiplicity is still unknown.
  std::vector<SquarefreePower> powers;
  Vector denominator = Divide(field, f, repeated).quotient;
  Vector numerator = Divide(field, derivative, repeated).quotient;
  std::size_t found = 0;  // The degree of the product of the powers.
  for (std::size_t exponent = 1; Degree(field, denominator) > 0; ++exponent) {
    Poll();
    const Vector slope = Derivative(field, denominator);
    numerator = Resize(field, numerator, field.Count(slope));
    field.field().Subtract(numerator.data(), numerator.data(), slope.data(), slope.size());
    Vector part = MonicGcd(field, numerator, denominator);
    if (Degree(field, part) == 0) continue;
    denominator = Divide(field, denominator, part).quotient;
    numerator = Divide(field, numerator, part).quotient;
    found += exponent * Degree(field, part);
    powers.push_back({std::move(part), exponent});
  }
  if (found == Degree(field, f)) return powers;

  const auto p = static_cast<std::size_t>(field.field().characteristic().ToInt64().value());
  for (const auto& [part, exponent] : powers)
    repeated = Divide(field, repeated, PolynomialPower(field, part, exponent - 1)).quotient;
  std::vector<SquarefreePower> joined;
  for (auto& [high, quotient] : SquarefreePowers(field, CharacteristicRoot(field, repeated, p))) {
    for (auto& [low, remainder] : powers) {
      Vector common = MonicGcd(field, low, high);
      if (Degree(field, common) == 0) continue;
      low = Divide(field, low, common).quotient;
      high = Divide(field, high, common).quotient;
      joined.push_back({std::move(common), quotient * p + remainder});
    }
    if (Degree(field, high) > 0) joined.push_back({std::move(high), quotient * p});
  }
  for (SquarefreePower& power : powers) {
    if (Degree(field, power.polynomial) > 0) joined.push_back(std::move(power));
  }
  return joined;
}

}  // namespace belvedere::core::factor
