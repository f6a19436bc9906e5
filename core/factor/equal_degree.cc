#include "core/factor/equal_degree.h"

#include <algorithm>
#include <span>
#include <utility>

#include "core/base/context.h"
#include "core/factor/frobenius.h"
#include "core/factor/subfields.h"
#include "core/field/factor.h"
#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/power_projection.h"

namespace belvedere::core::factor {
namespace {

// Up to this degree FLINT finds roots in a word field sooner than a ring is set up.
constexpr std::size_t kMostRootsByFlint = 16;

class EqualDegreeSplitter {
 public:
  EqualDegreeSplitter(const Ring& field, std::size_t degree, Random& random)
      : field_(field), degree_(degree), random_(random) {}

  void Split(const Vector& f) {
    Poll();
    const std::size_t n = Degree(field_, f);
    if (n <= degree_) {
      if (n > 0) factors_.push_back(f);
    } else if (degree_ * field_.dimension() > 1) {
      SplitByTrace(f);
    } else if (field_.field().width() == 1 && n <= kMostRootsByFlint) {
      for (Vector& factor : LinearFactors(field_.field(), f)) factors_.push_back(std::move(factor));
    } else {
      SplitBySquares(f);
    }
  }

  std::vector<Vector> Take() && { return std::move(factors_); }

 private:
  // For roots in GF(p). There are more than two, or p is longer than a word, so it is odd.
  void SplitBySquares(const Vector& f) {
    const Field& ground = field_.field();
    Vector squares;
    {
      const RingPtr ring = Quotient(field_, f);
      Vector shifted = Generator(*ring);
      ground.Randomize(shifted.data(), 1, random_);
      squares = Power(*ring, shifted, (ground.characteristic() - 1) / 2);
    }
    ground.Subtract(squares.data(), squares.data(), field_.One().data(), 1);
    const Vector part = MonicGcd(field_, squares, f);
    Split(part);
    Split(Divide(field_, f, part).quotient);
  }

  void SplitByTrace(const Vector& f) {
    Vector trace;
    std::vector<Vector> values;
    {
      const RingPtr ring = Quotient(field_, f);
      const Frobenius frobenius(*ring);
      do {
        trace = frobenius.SumOfOrbit(RandomElement(*ring, random_), degree_ * field_.dimension());
      } while (field_.Support(trace.data(), ring->degree()) <= 1);
      values = ValuesOfTrace(*ring, trace, ring->degree() / degree_, random_);
    }
    SplitByValues(f, trace, values);
  }

  // Parts the factors at which the trace has one of the first half of the values from the others.
  void SplitByValues(const Vector& f, const Vector& trace, std::span<const Vector> values) {
    if (values.size() <= 1 || Degree(field_, f) <= degree_) return Split(f);
    const Ring& ground = field_.ground();
    const std::span first = values.first(values.size() / 2);
    const Vector reduced = Divide(field_, trace, f).remainder;
    const ProductTree vanishing(ground, {first.begin(), first.end()});
    const Vector part =
        MonicGcd(field_, Evaluate(*Quotient(field_, f), ground, vanishing.product(), reduced), f);
    SplitByValues(part, reduced, first);
    SplitByValues(Divide(field_, f, part).quotient, reduced, values.subspan(first.size()));
  }

  const Ring& field_;
  std::size_t degree_;  // Of each factor.
  Random& random_;
  std::vector<Vector> factors_;
};

}  // namespace

std::vector<Vector> SplitEqualDegree(const Ring& field, const Vector& f, std::size_t degree,
                                     Random& random) {
  BELVEDERE_ASSERT(Degree(field, f) % degree == 0);
  EqualDegreeSplitter splitter(field, degree, random);
  splitter.Split(f);
  return std::move(splitter).Take();
}

std::vector<Vector> ValuesOfTrace(const Ring& ring, const Vector& trace, std::size_t count,
                                  Random& random) {
  const Ring& ground = ring.ground();
  const Number& p = ring.field().characteristic();
  if (p == 2)
    return {LinearFactor(ground, ground.Zero().data()), LinearFactor(ground, ground.One().data())};
  if (p < Number::FromUnsigned(count)) count = static_cast<std::size_t>(*p.ToInt64());
  const Vector sequence = Powers(ring, ground, trace, BabySteps(count), 2 * count)
                              .Project(RandomElement(ring, random), 2 * count);
  const Vector recurrence = FindRecurrence(ground, sequence, StrictPivots(ground)).denominator;
  if (Degree(ground, recurrence) == 0) return {};
  return SplitEqualDegree(ground, recurrence, 1, random);
}

}  // namespace belvedere::core::factor
