// The factors are told apart by ordinary zero tests, each of the product of half of them. So k
// factors cost a pass log k tests, and each part that it sheds has at most half the degree, as in
// any other split.
#include "core/algebra/irreducible.h"

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/algebra/invariants.h"
#include "core/algebra/polynomials.h"
#include "core/factor/degree_patterns.h"
#include "core/factor/factor.h"

namespace belvedere::core {
namespace {

Polynomial ProductOfAll(std::span<const Polynomial> factors) {
  if (factors.size() == 1) return factors.front();
  const std::size_t half = factors.size() / 2;
  return ProductOfAll(factors.first(half)) * ProductOfAll(factors.subspan(half));
}

// At each solution of the principal branch, the value of exactly one of the factors is zero.
// Shrinks the branch until that is the same one throughout, and gives it.
Polynomial NarrowToFactor(Splitting& splitting, std::span<const Polynomial> factors,
                          const std::function<Element(const Polynomial&)>& value) {
  while (factors.size() > 1) {
    const std::span half = factors.first(factors.size() / 2);
    const bool vanishes = splitting.Test(value(ProductOfAll(half)), false).is_zero;
    factors = vanishes ? half : factors.subspan(half.size());
  }
  return factors.front();
}

// In a field, every minimal polynomial is irreducible. Over Q, to prove that of the tower is far
// quicker than to factor a polynomial of about its degree: that of a sum of square roots has only
// small factors modulo any prime.
bool ProvesFieldInstead(const Tower& tower, std::size_t degree) {
  constexpr std::size_t kMostRatioOfDegrees = 16;
  return tower.field().is_rational() && degree >= kPatternsFromDegree &&
         tower.degree() <= kMostRatioOfDegrees * degree &&
         std::ranges::all_of(tower.Levels(), [](const Tower* level) {
           return level->is_known_field() || ProvesIrreducible(*level);
         });
}

}  // namespace

Polynomial IrreduciblePolynomial(Splitting& splitting, const Element& a) {
  const Element x = Transfer(a, *splitting.principal()).Lower();
  Polynomial minimal = MinimalPolynomial(x);
  const std::size_t degree = minimal.length() - 1;
  if (degree == 1 || x.tower()->is_known_field()) return minimal;
  if (ProvesFieldInstead(*x.tower(), degree)) {
    x.tower()->NoteField();
    return minimal;
  }
  std::vector<Polynomial> factors;
  for (PolynomialFactor& factor : Factor(minimal.tower(), minimal)) {
    BELVEDERE_ASSERT(factor.multiplicity == 1);  // The branch is separable.
    factors.push_back(std::move(factor.polynomial));
  }
  // Then x generates the tower, which is K[X] modulo an irreducible polynomial.
  if (factors.size() == 1 && degree == x.tower()->degree()) x.tower()->NoteField();
  return NarrowToFactor(splitting, factors, [&](const Polynomial& f) {
    return Evaluate(f, Transfer(x, *splitting.principal()));
  });
}

void NarrowToField(Splitting& splitting, std::size_t height) {
  const TowerPtr level = splitting.principal()->Prefix(height);
  // The value at the root of a proper factor has the same coordinates.
  const Polynomial kept = NarrowToFactor(splitting, FactorLevel(level), [&](const Polynomial& f) {
    return Element(level, Resize(level->atlas().plain().ring(), f.coefficients(), 1));
  });
  BELVEDERE_ASSERT(splitting.principal()->Prefix(height)->level_degree() + 1 == kept.length());
  splitting.principal()->Prefix(height)->NoteField();
}

}  // namespace belvedere::core
