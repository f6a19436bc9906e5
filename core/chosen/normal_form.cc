#include "core/chosen/normal_form.h"

#include <cstdint>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "core/chosen/node.h"
#include "core/chosen/radicals.h"
#include "core/chosen/sum.h"
#include "core/field/integers.h"

namespace belvedere::core::chosen {
namespace {

Algebraic WithCoprimeRadicands(const Algebraic& a, std::vector<Number> radicands_and_primes) {
  const std::vector<Number> basis = CoprimeBasis(std::move(radicands_and_primes));
  return Substitute(a, [&](const GeneratorPower& factor) -> std::optional<Algebraic> {
    if (factor.generator.node() == nullptr) return std::nullopt;
    Number rest = factor.generator.node()->base().rational().value();
    Algebraic product = Number(1);
    for (const Number& base : basis) {
      if (const std::uint64_t k = RemoveFactor(rest, base); k != 0)
        product = product * Power(base, factor.exponent.value() * Number::FromUnsigned(k));
    }
    BELVEDERE_ASSERT(rest == 1);
    return product;
  });
}

// In roots of unity.
Algebraic GaussSum(std::uint64_t p) {
  if (p == 2) return Cosine(Number(1) / 4) * Number(2);
  Sum sum;
  for (std::uint64_t k = 0; k < p; ++k) {
    const GeneratorPower root{Generator::Unity(p), Exponent(k * k % p, p)};
    sum.Add(1, {&root, 1});
  }
  const Algebraic gauss = std::move(sum).Finish();
  return p % 4 == 1 ? gauss : -(ImaginaryUnit() * gauss);
}

}  // namespace

std::optional<Algebraic> NormalForm(const Algebraic& a) {
  std::set<Number> integers;
  std::set<std::uint64_t> has_gauss_sum;
  bool has_large_radicand = false;
  for (const Term& term : a.terms()) {
    for (const auto& [generator, exponent] : term.monomial.factors()) {
      if (const Node* node = generator.node()) {
        if (!node->is_integer_radical()) return std::nullopt;
        integers.insert(node->base().rational().value());
        has_large_radicand = true;
        continue;
      }
      integers.insert(Number::FromUnsigned(generator.prime()));
      // The square root of 2 needs the order 8.
      if (generator.is_unity() && exponent.denominator() != 4)
        has_gauss_sum.insert(generator.prime());
    }
  }
  Algebraic coprime =
      has_large_radicand ? WithCoprimeRadicands(a, {integers.begin(), integers.end()}) : a;
  if (has_gauss_sum.empty()) return coprime;
  return Substitute(coprime, [&](const GeneratorPower& factor) -> std::optional<Algebraic> {
    const auto& [generator, exponent] = factor;
    const Exponent half(1, 2);
    if (!generator.is_prime() || exponent < half || !has_gauss_sum.contains(generator.prime()))
      return std::nullopt;
    return GaussSum(generator.prime()) * PowerOf(generator, exponent - half);
  });
}

}  // namespace belvedere::core::chosen
