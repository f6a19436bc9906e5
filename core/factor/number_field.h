// Factors over a tower of number fields, which is never flattened.
//
// A polynomial is factored over the lowest level that holds its coefficients, and its factors then
// over each level above. At one level the steps are these.
//
// 1. The degrees of the factors at a few places often prove irreducibility (degree_patterns.h).
// 2. Otherwise lattices recombine the factors at the place that has the fewest (recombination.h).
//    That costs about the fourth power of the degree d of the field, and of the number r of those
//    factors.
// 3. Where d is far above r, a norm first takes the problem down one level (norms.h), which divides
//    d and multiplies r.
//
// Cyclotomic polynomials go no further than special_forms.h, and over Q a polynomial in X^k is
// first factored as one in X. There FLINT takes the small degrees, and whatever floating point
// fails on.
#pragma once

#include <span>
#include <vector>

#include "core/factor/recombination.h"

namespace belvedere::core::factor {

// It must not outlive the rings that it has seen, which are the plain ones of fields over Q.
class NumberFieldFactorizer {
 public:
  // For tests, a method that is always taken. Neither looks for proofs by degrees.
  enum class Method { kAuto, kLattice, kNorms };
  explicit NumberFieldFactorizer(Method method = Method::kAuto) : method_(method) {}

  // The monic irreducible factors of a squarefree polynomial that is not constant, in any order.
  std::vector<Vector> Factor(const Ring& field, const Vector& f) { return Climb(field, f, false); }
  // Only the linear ones.
  std::vector<Vector> LinearFactors(const Ring& field, const Vector& f);

  // The factors of each piece, with no look at lower levels first. With `only_roots`, a piece that
  // has no root may be left whole.
  std::vector<std::vector<Vector>> FactorAtLevel(const Ring& field, std::span<const Piece> pieces,
                                                 bool only_roots = false);

  Heights& heights() { return heights_; }

 private:
  std::vector<Vector> Climb(const Ring& field, const Vector& f, bool only_roots);
  std::vector<Vector> FactorOverQ(const Ring& rationals, Piece piece);
  // Steps 1 to 3, for pieces of degree 2 or more.
  std::vector<std::vector<Vector>> FactorAtPlaces(const Ring& field, std::span<const Piece> pieces,
                                                  bool only_roots);
  std::vector<std::vector<Vector>> FactorByNorms(const Ring& field, std::span<const Piece> pieces);

  Method method_;
  Heights heights_;
};

}  // namespace belvedere::core::factor
