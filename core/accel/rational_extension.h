// Extensions over Q, which compute modulo word primes and recombine. Primitive elements would blow
// the coefficients up over Q itself; in the images they cost nothing.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <vector>

#include "core/accel/atlas.h"
#include "core/field/multimodular.h"
#include "core/ring/extension.h"

namespace belvedere::core {

// For products, each variable is scaled so that the moduli have integer coefficients. Then no prime
// is unlucky, and a bound on the coefficients proves the result. Inverses and gcds are in
// rational_reconstruction.cc.
class RationalExtension final : public Extension {
 public:
  // The base is Q, or another of these. The plan is that of the images.
  RationalExtension(const RingPtr& base, const Vector& modulus, Plan plan);

  void Multiply(Ptr out, ConstPtr a, ConstPtr b) const override;
  std::optional<Vector> Invert(ConstPtr a) const override;
  bool ProvesUnit(ConstPtr a) const override;
  std::optional<Vector> TryGcd(const Vector& a, const Vector& f) const override;

  // The ring modulo the prime of ImageField(index). In its own variables that is null if the prime
  // divides a denominator.
  enum class Variables { kScaled, kOwn };
  AtlasPtr Image(std::size_t index, Variables variables = Variables::kScaled) const;

 private:
  struct Integral {
    Vector scales;   // What each monomial is multiplied by; empty if all are 1.
    Vector modulus;  // In the scaled variables.
    // Cauchy's bound, level by level, gives each variable a weight such that its leading power
    // outweighs the rest of its modulus. The sum of |coefficient| * weight is then a
    // submultiplicative norm.
    std::vector<double> log_weights;
  };

  const Integral& integral() const;
  Integral MakeIntegral() const;
  // An element in the scaled basis.
  Cleared Clear(ConstPtr a) const;
  // From the product of the integers of two such, in place, to their product.
  void Restore(Ptr product, const Cleared& a, const Cleared& b) const;

  bool PrefersImages(double bits) const;
  void MultiplyDirectly(Ptr out, ConstPtr a, ConstPtr b) const;
  void MultiplyImages(Ptr out, const Cleared& a, const Cleared& b, std::size_t primes) const;

  // The first vector, reconstructed from its images, that is proved; nothing if images keep
  // failing. Of images that differ in size, the shorter are right.
  std::optional<Vector> Reconstruct(
      const std::function<std::optional<Vector>(const Atlas&)>& compute,
      const std::function<bool(const Vector&)>& prove) const;

  const RationalExtension* below_;  // Null over Q itself.
  Plan plan_;
  bool is_integral_;  // So that no variable needs scaling.
  Lazy<Integral> integral_;
  Lazy<Cleared> cleared_modulus_;
  mutable std::mutex mutex_;
  mutable std::array<std::vector<AtlasPtr>, 2> images_;  // By Variables.
};

}  // namespace belvedere::core
