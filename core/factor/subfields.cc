#include "core/factor/subfields.h"

#include <algorithm>

#include "core/base/pieces.h"
#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/extension.h"

namespace belvedere::core::factor {

const Ring& RingOfCoefficients(const Ring& ring, const Vector& f) {
  const Ring* lowest = &ring.ground();
  for (std::size_t k = 0; k < ring.Count(f) && lowest != &ring; ++k) {
    PollAtStep(k);
    const Ring& own = ring.Subring(f + k * ring.dimension());
    if (own.dimension() > lowest->dimension()) lowest = &own;
  }
  return *lowest;
}

Vector Carry(const Ring& from, const Ring& to, const Vector& f) {
  if (&from == &to) return f;
  Vector carried = to.Zero(from.Count(f));
  for (std::size_t k = 0; k < from.Count(f); ++k) {
    PollAtStep(k);
    to.field().Copy(carried + k * to.dimension(), f + k * from.dimension(),
                    std::min(from.dimension(), to.dimension()));
  }
  return carried;
}

RingPtr Quotient(const Ring& ring, const Vector& f) {
  return NewExtension(RingPtr(RingPtr(), &ring), f);  // A pointer that owns nothing.
}

Vector Generator(const Ring& ring) {
  Vector x = ring.Zero();
  ring.field().SetOne(x + ring.base()->dimension());
  return x;
}

Vector RandomElement(const Ring& ring, Random& random) {
  Vector x = ring.Scratch();
  ring.field().Randomize(x.data(), x.size(), random);
  return x;
}

Vector LinearFactor(const Ring& ring, ConstPtr root) {
  Vector factor = ring.Zero(2);
  ring.field().Negate(factor.data(), root, ring.dimension());
  ring.field().SetOne(factor + ring.dimension());
  return factor;
}

Vector MakeMonic(const Ring& field, Vector f) {
  const std::size_t n = Degree(field, f);
  const Ptr lead = f + n * field.dimension();
  const Vector one = field.One();
  if (field.field().Equal(lead, one.data(), one.size())) return f;
  if (n > 0) Scale(field, f.data(), f.data(), n, field.Invert(lead).value().data());
  field.field().Copy(lead, one.data(), one.size());
  return f;
}

Vector MonicGcd(const Ring& field, const Vector& a, const Vector& monic) {
  if (field.Count(monic) == 1) return monic;
  return Gcd(field, Divide(field, a, monic).remainder, monic, StrictPivots(field));
}

}  // namespace belvedere::core::factor
