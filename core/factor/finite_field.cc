#include "core/factor/finite_field.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/factor/conjugates.h"
#include "core/factor/distinct_degree.h"
#include "core/factor/equal_degree.h"
#include "core/factor/subfields.h"
#include "core/field/factor.h"

namespace belvedere::core::factor {
namespace {

// Over a word field, FLINT is faster up to this degree.
constexpr std::size_t kMostDegreeByFlint = 24;

bool SuitsFlint(const Ring& field, const Vector& f) {
  return field.base() == nullptr && field.field().width() == 1 &&
         Degree(field, f) <= kMostDegreeByFlint;
}

std::vector<Vector> FactorOverOwnField(const Ring& field, const Vector& f, Random& random) {
  std::vector<Vector> factors;
  if (SuitsFlint(field, f)) {
    for (IrreducibleFactor& factor : Factor(field.field(), f))
      factors.push_back(std::move(factor.polynomial));
    return factors;
  }
  for (const auto& [product, degree] : SortByDegree(field, f))
    std::ranges::move(SplitEqualDegree(field, product, degree, random),
                      std::back_inserter(factors));
  return factors;
}

}  // namespace

std::vector<Vector> FactorOverFiniteField(const Ring& field, const Vector& f) {
  Random random;  // Seeded alike on every run.
  const Ring& subfield = RingOfCoefficients(field, f);
  std::vector<Vector> below = FactorOverOwnField(subfield, Carry(field, subfield, f), random);
  if (&subfield == &field) return below;
  const Frobenius frobenius(field);
  std::vector<Vector> factors;
  for (const Vector& g : below) {
    std::ranges::move(SplitIntoConjugates(field, frobenius, subfield, g, random),
                      std::back_inserter(factors));
  }
  return factors;
}

std::vector<Vector> LinearFactorsOverFiniteField(const Ring& field, const Vector& f) {
  if (Degree(field, f) == 0) return {};
  if (Degree(field, f) == 1) return {f};
  if (SuitsFlint(field, f)) return LinearFactors(field.field(), f);
  const Ring& subfield = RingOfCoefficients(field, f);
  const RingPtr ring = Quotient(subfield, Carry(field, subfield, f));
  Vector difference = Frobenius(*ring).Repeated(field.dimension()).image();
  field.field().Subtract(difference.data(), difference.data(), Generator(*ring).data(),
                         difference.size());
  const Vector split = MonicGcd(subfield, difference, ring->modulus());
  if (Degree(subfield, split) == 0) return {};
  if (&subfield != &field) return FactorOverFiniteField(field, Carry(subfield, field, split));
  Random random;
  return SplitEqualDegree(field, split, 1, random);
}

}  // namespace belvedere::core::factor
