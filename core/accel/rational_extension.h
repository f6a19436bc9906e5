// Extensions over Q, which compute modulo word primes and recombine. Primitive elements would blow
// the coefficients up over Q itself; in the images they cost nothing.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <vector>

#include "core/accel/atlas.h"
#include "core/ring/extension.h"

namespace belvedere::core {

// Each variable is scaled so that the moduli have integer coefficients. Then no prime is unlucky
// for a product, and a bound on its coefficients proves it. An inverse is proved by a product.
class RationalExtension final : public Extension {
 public:
  // The base is Q, or another of these. The plan is that of the images.
  RationalExtension(const RingPtr& base, const Vector& modulus, Plan plan)
      : Extension(base, modulus), plan_(plan) {}

  void Multiply(Ptr out, ConstPtr a, ConstPtr b) const override;
  std::optional<Vector> Invert(ConstPtr a) const override;
  bool ProvesUnit(ConstPtr a) const override;

  // The scaled ring modulo the prime of ImageField(index).
  AtlasPtr Image(std::size_t index) const;

 private:
  struct Integral {
    Vector scales;   // What each monomial is multiplied by; empty if all are 1.
    Vector modulus;  // In the scaled variables.
    // Cauchy's bound, level by level, gives each variable a weight such that its leading power
    // outweighs the rest of its modulus. The sum of |coefficient| * weight is then a
    // submultiplicative norm.
    std::vector<double> log_weights;
  };
  // An element as integers in the scaled basis, over a denominator.
  struct Cleared {
    Vector integers;
    Number denominator;
  };

  const Integral& integral() const;
  Integral MakeIntegral() const;
  Cleared Clear(ConstPtr a) const;
  // out = factor times the element with these scaled coordinates.
  void Restore(Ptr out, ConstPtr scaled, const Number& factor) const;

  bool PrefersImages(double bits) const;
  void MultiplyImages(Ptr out, const Cleared& a, const Cleared& b, std::size_t primes) const;
  std::optional<Vector> InvertImage(const Atlas& image, const Cleared& a) const;

  Plan plan_;
  Lazy<Integral> integral_;
  mutable std::mutex mutex_;
  mutable std::vector<AtlasPtr> images_;
};

}  // namespace belvedere::core
