#include "core/chosen/radicals.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/chosen/inverse.h"
#include "core/chosen/node.h"
#include "core/chosen/order.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"
#include "core/field/cyclotomic.h"
#include "core/field/integers.h"
#include "core/field/padic.h"

namespace belvedere::core::chosen {
namespace {

Number Half() { return Number(1) / 2; }

Number Fraction(const Number& t) { return t - t.Floor(); }

// Of a positive rational.
Algebraic PositivePower(const Number& base, const Number& exponent) {
  Number coefficient = 1;
  std::vector<GeneratorPower> factors;
  const auto include = [&](const Number& integer, const Number& power) {
    for (const auto& [b, multiplicity] : SplitIntoPowers(integer)) {
      const Number t = power * Number::FromUnsigned(multiplicity);
      const Number whole = t.Floor();
      if (whole.sign() != 0) coefficient = coefficient * b.Power(whole);
      if (t.is_integer()) continue;
      factors.push_back({b.bits() <= kMostFactoredBits ? Generator::Prime(b.ToInt64().value())
                                                       : Node::Radical(b, /*is_positive=*/true),
                         Exponent(t - whole)});
    }
  };
  include(Numerator(base), exponent);
  if (!base.is_integer()) include(Denominator(base), -exponent);
  std::ranges::sort(factors);
  return Algebraic({{Monomial(factors), std::move(coefficient)}});
}

// A term is a positive number times a root of unity, unless it has other nodes than radicals of
// positive numbers.
std::optional<Algebraic> PowerOfTerm(const Term& term, const Number& exponent) {
  const std::span<const GeneratorPower> factors = term.monomial.factors();
  const bool is_negative = term.coefficient.sign() < 0;
  if (factors.empty() && !is_negative) return PositivePower(term.coefficient, exponent);
  const auto is_polar = [](const GeneratorPower& factor) {
    const Node* node = factor.generator.node();
    return node == nullptr || (node->kind() == Node::Kind::kRadical && node->is_known_real());
  };
  if (!std::ranges::all_of(factors, is_polar)) return std::nullopt;
  const Number size = is_negative ? -term.coefficient : term.coefficient;
  Algebraic power = exponent.is_integer() ? size.Power(exponent) : PositivePower(size, exponent);
  Number turns = is_negative ? Half() : 0;
  for (const auto& [generator, t] : factors) {
    if (generator.is_unity()) {
      turns = turns + t.value();
      continue;
    }
    const Number product = t.value() * exponent;
    const Algebraic base =
        generator.is_prime() ? Number::FromUnsigned(generator.prime()) : generator.node()->base();
    power = power * Power(base, product.Floor()) * PowerOf(generator, Exponent(Fraction(product)));
  }
  turns = Half() - Fraction(Half() - turns);  // In (-1/2, 1/2].
  return power * RootOfUnity(turns * exponent);
}

// If a = u + w, where u, w^2 and n = sqrt(u^2 - w^2) are rational, then its square roots are among
// the sums and differences of those of (u + n)/2 and (u - n)/2.
std::optional<Algebraic> Denest(const Algebraic& a) {
  const std::span<const Term> terms = a.terms();
  if (terms.size() != 2 || !terms.front().monomial.factors().empty()) return std::nullopt;
  const Number& u = terms.front().coefficient;
  const Algebraic w({terms.back()});
  const std::optional<Number> square = (w * w).rational();
  if (!square || u * u <= *square) return std::nullopt;
  const std::optional<Number> n = Power(u * u - *square, Half()).rational();
  if (!n) return std::nullopt;
  const Algebraic x = Power((u + *n) / 2, Half());
  const Algebraic y = Power((u - *n) / 2, Half());
  const Algebraic root = IsZero(Number(2) * x * y - w) ? x + y : x - y;
  const int real_sign = Sign(root, Axis::kReal);
  return (real_sign != 0 ? real_sign : Sign(root, Axis::kImaginary)) > 0 ? root : -root;
}

// For an exponent between 0 and 1.
Algebraic ProperPower(const Algebraic& a, const Number& exponent) {
  if (exponent == Half()) {
    if (std::optional<Algebraic> root = Denest(a)) return *std::move(root);
  }
  if (!IsReal(a)) return PowerOf(Node::Radical(a, false), Exponent(exponent));
  const int sign = Sign(a, Axis::kReal);
  if (sign == 0) return {};
  const Algebraic size = PowerOf(Node::Radical(sign > 0 ? a : -a, true), Exponent(exponent));
  return sign > 0 ? size : size * RootOfUnity(exponent / 2);
}

}  // namespace

// Partial fractions give each prime of the order its share of the turns.
Algebraic RootOfUnity(const Number& turns) {
  const Number order = Denominator(turns);
  // One that fits no word has a large prime power, or very many terms.
  if (!order.ToInt64()) CheckTerms(SIZE_MAX);
  const std::vector<std::uint64_t> primes = PrimeFactors(order.ToInt64().value());
  std::vector<GeneratorPower> factors;
  for (auto first = primes.begin(); first != primes.end();) {
    const auto end = std::upper_bound(first, primes.end(), *first);
    const PrimePowerRing residues(*first, static_cast<std::size_t>(end - first));
    const Number share =
        residues.Multiply(Numerator(turns), residues.Invert(order / residues.modulus()));
    factors.push_back({Generator::Unity(*first), Exponent(Fraction(share / residues.modulus()))});
    first = end;
  }
  Sum sum;
  sum.Add(1, factors);
  return std::move(sum).Finish();
}

Algebraic ImaginaryUnit() { return PowerOf(Generator::Unity(2), Exponent(1, 4)); }

Algebraic Power(const Algebraic& a, const Number& exponent) {
  if (const std::optional<Number> base = a.rational()) {
    if (exponent.is_integer()) return base->Power(exponent);
    if (base->sign() == 0) return base->Power(exponent.sign());
  }
  if (a.terms().size() == 1) {
    if (std::optional<Algebraic> power = PowerOfTerm(a.terms().front(), exponent))
      return *std::move(power);
  }
  const Number whole = exponent.Floor();
  const Algebraic power =
      whole.sign() < 0 ? NaturalPower(Invert(a), -whole) : NaturalPower(a, whole);
  return exponent.is_integer() ? power : power * ProperPower(a, exponent - whole);
}

Algebraic Cosine(const Number& half_turns) {
  return (RootOfUnity(half_turns / 2) + RootOfUnity(-half_turns / 2)) * Half();
}

Algebraic Sine(const Number& half_turns) { return Cosine(Half() - half_turns); }

// With u = -exp(2 i angle), it is i (2 / (1 - u) - 1). If u has the order m, then 1 / (1 - u) is
// the sum of the -j u^j / m, for j below m.
Algebraic Tangent(const Number& half_turns) {
  const Number turns = Fraction(half_turns + Half());
  if (turns.sign() == 0) throw Error(Reason::kDivisionByZero, "division by zero");
  const Number order = Denominator(turns);
  CheckTerms(order.ToInt64().value_or(INT64_MAX));
  Sum sum;
  sum.Add(Number(-1));
  for (Number j = 1; j < order; j = j + 1) sum.AddProduct(RootOfUnity(turns * j), j * -2 / order);
  return std::move(sum).Finish() * ImaginaryUnit();
}

}  // namespace belvedere::core::chosen
