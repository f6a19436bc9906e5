// A ring over Q as the modular algorithms see it: its integral form, and its images modulo primes.
#pragma once

#include <bitset>
#include <cstddef>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/lazy.h"
#include "core/field/image_field.h"
#include "core/modular/integral_form.h"

namespace belvedere::core::modular {

// The variables of an image. In the scaled ones of the IntegralForm a bound proves a result. In the
// ring's own, a result has smaller fractions and so is guessed sooner.
enum class Variables { kScaled, kOwn };

// No image is kept for the primes from this one on.
inline constexpr std::size_t kMostKeptPrimes = 1024;

// Belongs to its ring. Safe to use from several threads.
class Model {
 public:
  // `base` is the model of the ring's base, or null for Q. The images follow the plan.
  Model(const Ring& ring, const Model* base, Plan plan);

  const Ring& ring() const { return ring_; }
  const Field& field() const { return ring_.field(); }
  const Model* base() const { return base_; }
  const Model& ground() const { return base_ != nullptr ? base_->ground() : *this; }
  Plan plan() const { return plan_; }
  // Whether the two kinds of variables are the same.
  bool is_integral() const { return is_integral_; }

  // Without the form there is no bound, and no image in scaled variables.
  bool has_form() const { return Form().has_value(); }
  const IntegralForm& form() const { return Form().value(); }

  // The ring modulo some primes, with all its charts. Primitive elements would blow the
  // coefficients up over Q itself; in an image they cost nothing. In the ring's own variables, this
  // throws UnluckyPrime if a prime divides the denominator of a modulus.
  AtlasPtr Image(PrimeRun primes, Variables variables) const;
  // The same, but shared with no one. What long work precomputes in it, such as the roots of unity
  // of long transforms, goes with it.
  AtlasPtr PrivateImage(PrimeRun primes, Variables variables) const;
  // A private image when these primes are first asked for, and the shared one from then on. Many
  // towers serve one computation only, which is faster if each image reuses the memory of the last.
  AtlasPtr ImageForReuse(PrimeRun primes, Variables variables) const;

 private:
  const std::optional<IntegralForm>& Form() const;
  // From the image of the base.
  AtlasPtr ImageOver(AtlasPtr below, Variables variables) const;

  const Ring& ring_;
  const Model* base_;
  Plan plan_;
  bool is_integral_;
  Lazy<std::optional<IntegralForm>> form_;
  Lazy<Cleared> cleared_modulus_;  // In the ring's own variables.
  mutable std::mutex mutex_;
  mutable std::map<std::pair<PrimeRun, Variables>, AtlasPtr> images_;
  mutable std::bitset<kMostKeptPrimes> asked_;  // By the first prime of a run.
};

}  // namespace belvedere::core::modular
