// Runs an algorithm over Q as a whole modulo primes, and recombines its results once.
//
// An algorithm gives a Task, which computes in one image, and one of two proofs.
// - A *bound* on the integers of its result fixes the number of primes. Every image that the task
//   completes must then be the true result's.
// - A *check* is an exact test of a guess. Fractions are guessed from ever more primes until one
//   passes, so the time follows the size of the answer, however large it might have been.
//
// The driver owns the rest: it picks primes and bundles them, shares them among the threads of the
// Scope, passes over the unlucky ones, and reports progress. It gives up, with nothing, if the
// image primes run out, at some five million bits, if a bound passes the limit on coefficients, or
// if the inputs are a few long numbers. The caller then computes directly.
//
// A task treats its image as a field, and throws NonUnitPivot where it is none. If prime after
// prime does so, the ring over Q has a zero divisor there. The driver then lifts the factor of a
// level that this reveals, and hands it to the caller's zero test, which checks it exactly and
// splits the tower.
#pragma once

#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/base/buffer.h"
#include "core/modular/model.h"
#include "core/ring/euclid.h"

namespace belvedere::core::modular {

struct Task {
  Variables variables = Variables::kScaled;
  // Vectors of elements with integer coordinates. They must outlive the task.
  std::vector<const Vector*> inputs;
  // What the work is worth to the planner, in products. With 0, the ring of `compute` has the
  // levels of the ring over Q; otherwise it may be any chart's.
  double products = 0;
  // From the images of the inputs, which it may spoil, to that of the result. It runs on several
  // threads at once, and may throw UnluckyPrime.
  std::function<Vector(const Ring& ring, std::span<Vector> inputs)> compute;
  // If not, the result lies over K or, without a chart, over some other ring below.
  bool yields_elements = true;
  // For a zero divisor. Without it, the driver gives up at one.
  const PivotTest* test = nullptr;
};

// The number of primes that determine integers of this size and either sign.
std::size_t PrimesFor(double bits);

// With no more primes than this, a bound costs less than any other proof.
inline constexpr std::size_t kFewPrimes = 3 * kBundleSize;

// Whether a guess is the result.
using Check = std::function<bool(const Vector& guess)>;

// The images of a task's result that have been computed so far.
//
// All have the same size. An image of another size, such as a gcd of another degree, shows that it
// or the others are unlucky. The others are then forgotten: only finitely many primes are unlucky,
// and no check passes on them.
class Lifting {
 public:
  Lifting(const Model& model, Task task) : model_(model), task_(std::move(task)) {}

  // Computes images until there are this many or more. False if the driver gives up.
  bool Reach(std::size_t primes);
  // Drops the images so far. Their primes are not used again.
  void Forget();

  // The number of coefficients in the images, of which there is one at least.
  std::size_t size() const { return size_; }
  // Whether the first images are zero, where a bound of this size would take many more. It is then
  // worth looking for another proof that the result is zero.
  bool SuggestsZero(double bits);

  // The integers, if none exceeds 2^bits in absolute value.
  std::optional<Vector> ByBound(double bits);
  // The first guess to pass, from no more primes than integers of `most_bits` would take.
  std::optional<Vector> ByCheck(const Check& check, double most_bits = HUGE_VAL);

 private:
  struct Outcome;

  // Adds the images modulo `count` more primes, or a few more, but for those that fail. False if
  // there are no more primes, or no zero divisor where one is sought.
  bool Extend(std::size_t count);
  std::vector<PrimeRun> TakePrimes(std::size_t count);
  void Compute(std::span<const PrimeRun> runs, std::span<const Vector* const> inputs,
               std::span<Outcome> outcomes) const;
  Outcome ComputeImage(PrimeRun primes, std::span<const Vector* const> inputs) const;
  std::optional<Vector> Guess();
  // Ends by the exception of the test, or returns if the failures prove to have been bad luck.
  void SplitAtZeroDivisor();

  const Model& model_;
  Task task_;
  // If set, the images are not of the result, but of the factor that a zero divisor reveals.
  bool seeks_factor_ = false;
  std::size_t next_prime_ = 0;   // An index into the image primes.
  std::size_t most_primes_ = 0;  // For reports of progress; 0 if no bound is known.
  std::size_t failures_ = 0;     // The latest runs of primes that all threw NonUnitPivot.
  std::size_t size_ = 0;
  std::size_t hardest_ = 0;  // See ImageBasis::Guess.
  std::vector<std::uint64_t> primes_;
  std::vector<const Word*>
      rows_;  // For each of those primes, size_ residues in one of the buffers.
  std::vector<Buffer> buffers_;
  // What the threads have found in the current call of Extend.
  mutable struct {
    std::atomic<std::size_t> primes;    // With an image.
    std::atomic<std::size_t> failures;  // Runs that threw NonUnitPivot.
  } round_;
};

// For tasks: the inverse of an element that is a unit over Q. Throws UnluckyPrime if its image is
// none.
Vector InvertKnownUnit(const Ring& ring, ConstPtr a);

}  // namespace belvedere::core::modular
