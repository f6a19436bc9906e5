#include "core/factor/conjugates.h"

#include <numeric>

#include "core/base/context.h"
#include "core/factor/equal_degree.h"
#include "core/factor/subfields.h"
#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/power_projection.h"

namespace belvedere::core::factor {
namespace {

// Below this dimension of F[X]/(g), a subfield is not worth its making.
constexpr std::size_t kSubfieldsFrom = 128;

std::size_t LeastPrimeFactor(std::size_t n) {
  std::size_t divisor = 2;
  while (n % divisor != 0) ++divisor;
  return divisor;
}

// Of the subfield that has this degree over GF(p).
Vector RandomInSubfield(const Ring& field, const Frobenius& frobenius, std::size_t degree,
                        Random& random) {
  const Vector x = RandomElement(field, random);
  return degree == field.dimension()
             ? x
             : frobenius.Repeated(degree).SumOfOrbit(x, field.dimension() / degree);
}

class ConjugateSplitter {
 public:
  ConjugateSplitter(const Ring& subfield, const Vector& g, Random& random)
      : subfield_(subfield),
        g_(g),
        m_(Degree(subfield, g)),
        own_(Quotient(subfield, g)),
        own_frobenius_(*own_),
        random_(random) {}

  // One irreducible factor over an extension, in which g is not irreducible.
  Vector FactorOver(const Ring& field, const Frobenius& frobenius) {
    const std::size_t e = field.dimension() / subfield_.dimension();
    const std::size_t count = std::gcd(m_, e);
    const std::size_t smaller = count < e ? count : count / LeastPrimeFactor(count);
    Vector part = smaller > 1 && m_ * field.dimension() >= kSubfieldsFrom
                      ? FactorOverSubfield(field, frobenius, smaller)
                      : Carry(subfield_, field, g_);
    while (Degree(field, part) > m_ / count) {
      Poll();
      Vector trace = Divide(field, RandomTrace(field, frobenius, count), part).remainder;
      if (field.Support(trace.data(), field.Count(trace)) <= 1) continue;
      const std::size_t left = Degree(field, part) * count / m_;
      const std::vector<Vector> values =
          ValuesOfTrace(*Quotient(field, part), trace, left, random_);
      if (values.empty()) continue;
      field.field().Add(trace.data(), trace.data(), values.front().data(), 1);
      part = MonicGcd(field, trace, part);
    }
    BELVEDERE_ASSERT(Degree(field, part) == m_ / count);
    return part;
  }

 private:
  // A factor that is irreducible over the subfield of this degree over S.
  Vector FactorOverSubfield(const Ring& field, const Frobenius& frobenius, std::size_t degree) {
    while (true) {
      const Vector y = RandomInSubfield(field, frobenius, degree * subfield_.dimension(), random_);
      Powers powers(field, subfield_, y, BabySteps(degree), 2 * degree);
      const Vector minimal =
          FindRecurrence(subfield_, powers.Project(RandomElement(field, random_), 2 * degree),
                         StrictPivots(subfield_))
              .denominator;
      if (Degree(subfield_, minimal) < degree) continue;
      const RingPtr between = Quotient(subfield_, minimal);
      const Vector factor = FactorOver(*between, Frobenius(*between));
      Vector image = field.Scratch(between->Count(factor));
      std::move(powers).ToEvaluator(degree).Evaluate(image.data(), factor.data(),
                                                     between->Count(factor));
      return image;
    }
  }

  // A polynomial over the field whose values at the roots of g lie in GF(p). The roots of any one
  // of the `count` factors share their value.
  Vector RandomTrace(const Ring& field, const Frobenius& frobenius, std::size_t count) {
    // The field and the one that g defines share a subfield, of this degree over GF(p).
    const std::size_t shared = count * subfield_.dimension();
    const Vector polynomials =
        own_frobenius_.Orbit(RandomInSubfield(*own_, own_frobenius_, shared, random_), shared);
    const Vector elements =
        frobenius.Orbit(RandomInSubfield(field, frobenius, shared, random_), shared);
    Vector trace = field.Scratch(m_);
    MultiplyMatrices(subfield_, trace.data(),
                     Transpose(subfield_, polynomials.data(), shared, m_).data(), elements.data(),
                     m_, shared, field.dimension() / subfield_.dimension());
    return trace;
  }

  const Ring& subfield_;  // S.
  const Vector& g_;
  std::size_t m_;
  RingPtr own_;  // S[X]/(g).
  Frobenius own_frobenius_;
  Random& random_;
};

}  // namespace

std::vector<Vector> SplitIntoConjugates(const Ring& field, const Frobenius& frobenius,
                                        const Ring& subfield, const Vector& g, Random& random) {
  const std::size_t count = std::gcd(Degree(subfield, g), field.dimension() / subfield.dimension());
  if (count == 1) return {Carry(subfield, field, g)};
  std::vector<Vector> factors{ConjugateSplitter(subfield, g, random).FactorOver(field, frobenius)};
  const Frobenius step = frobenius.Repeated(subfield.dimension());
  while (factors.size() < count) factors.push_back(step.Apply(factors.back(), count - 1));
  return factors;
}

}  // namespace belvedere::core::factor
