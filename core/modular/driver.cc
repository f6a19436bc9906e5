#include "core/modular/driver.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <utility>

#include "core/base/context.h"
#include "core/base/ledger.h"
#include "core/base/pieces.h"
#include "core/field/image_basis.h"
#include "core/ring/product.h"

namespace belvedere::core::modular {
namespace {

// So many runs of primes that fail one after another are taken for a zero divisor over Q.
constexpr std::size_t kFailuresOfAZeroDivisor = 2;
// Each guess has a quarter more primes than the last. So the last has at most that much too many.
constexpr std::size_t kGuessGrowth = 4;
// From this many primes on, a guess costs more than most images do, and their number doubles.
constexpr std::size_t kDoublingFrom = 4096;
// An integer is reduced modulo each prime directly if it, or the product of the primes, has at most
// this many bits. Otherwise it first goes down a remainder tree.
constexpr double kDirectReductionBits = 30'000;
// Nanoseconds of work that repay a change of thread.
constexpr double kWorthSharing = 200'000;

std::size_t CountPrimes(std::span<const PrimeRun> runs) {
  std::size_t count = 0;
  for (const PrimeRun& run : runs) count += run.count;
  return count;
}

void AppendPrimes(std::vector<std::uint64_t>& primes, PrimeRun run) {
  for (std::size_t k = 0; k < run.count; ++k) primes.push_back(ImagePrime(run.first + k));
}

std::size_t CountCoefficients(std::span<const Vector* const> inputs) {
  std::size_t count = 0;
  for (const Vector* input : inputs) count += input->size();
  return count;
}

// Whether inputs are so many elements that the tables for work on them would outweigh an image of
// the ring, which is then not worth sharing.
bool IsLong(const Ring& ring, std::span<const Vector* const> inputs) {
  constexpr std::size_t kLeastElements = 16;
  constexpr std::size_t kLeastCoefficients = 1024;
  return CountCoefficients(inputs) >=
         std::max(kLeastCoefficients, kLeastElements * ring.dimension());
}

// The number of coefficients with more than so many bits.
std::size_t CountLongerThan(std::span<const Vector* const> inputs, double bits) {
  std::size_t count = 0;
  for (const Vector* input : inputs) {
    for (std::size_t i = 0; i < input->size(); ++i) {
      PollAtStep(i);
      const bool is_zero = std::isinf(Log2Bound(*input + i));
      if (!is_zero && static_cast<double>(Bits(*input + i, 1)) > bits) ++count;
    }
  }
  return count;
}

double LongestBits(std::span<const Vector* const> inputs) {
  std::size_t bits = 0;
  for (const Vector* input : inputs) bits = std::max(bits, Bits(input->data(), input->size()));
  return static_cast<double>(bits);
}

// Elimination and Euclid's algorithm have few steps to take on such inputs, and nothing has time to
// swell. Each step is then faster in GMP than one conversion from the images would be.
bool AreFewAndLong(std::span<const Vector* const> inputs) {
  constexpr double kLongBits = 20'000;
  constexpr std::size_t kMostCoefficients = 32;
  constexpr std::size_t kMostNonZero = 16;
  return CountCoefficients(inputs) <= kMostCoefficients && LongestBits(inputs) > kLongBits &&
         CountLongerThan(inputs, 0) <= kMostNonZero;
}

// A bound is near the truth if most of the inputs are about as long as the longest. For a
// triangular matrix, say, it need not be.
bool AreEvenlyLong(std::span<const Vector* const> inputs) {
  constexpr double kAboutAsLong = 0.5;
  constexpr double kMost = 2.0 / 3;
  return static_cast<double>(CountLongerThan(inputs, kAboutAsLong * LongestBits(inputs))) >
         kMost * static_cast<double>(CountCoefficients(inputs));
}

// A proper monic factor of the modulus of some level, from an element that is neither zero nor a
// unit. It is the one at which the directed zero test would split. The size of the vector tells
// both the level and the degree.
Vector FactorRevealedBy(const Ring& ring, const Vector& zero_divisor) {
  const Ring& level = ring.Subring(zero_divisor.data());
  // K has no zero divisor, but a bundle has.
  if (level.base() == nullptr) throw UnluckyPrime();
  const Ring& base = *level.base();
  try {
    return Gcd(base, level.Copy(zero_divisor.data()), level.modulus(), StrictPivots(base));
  } catch (const NonUnitPivot& failure) {
    return FactorRevealedBy(base, failure.pivot);
  }
}

// Runs a task in one image. Both its result and a pivot that it throws are in triangular
// coordinates.
Vector RunInImage(const Task& task, const Atlas& image, std::vector<Vector> inputs) {
  const Chart* chart = &image.plain();
  if (task.products != 0) {
    // The result is taken to be about as long as the inputs.
    for (const Vector& input : inputs) image.CountConversions(2 * input.size() / image.degree());
    chart = &image.ChartFor(Use::kStored, task.products);
  }
  for (Vector& input : inputs) chart->FromTriangular(input.data(), input.size());
  try {
    Vector result = task.compute(chart->ring(), inputs);
    return task.yields_elements ? chart->ToTriangular(std::move(result)) : std::move(result);
  } catch (NonUnitPivot& failure) {
    failure.pivot = chart->ToTriangular(std::move(failure.pivot));
    throw;
  }
}

}  // namespace

std::size_t PrimesFor(double bits) {
  // One bit is for the sign. The cap keeps an absurd bound within a word.
  const double primes = std::ceil((std::max(bits, 0.0) + 1) / kImageFieldBits);
  return static_cast<std::size_t>(std::min(primes, 2.0 * kImageFieldCount));
}

Vector InvertKnownUnit(const Ring& ring, ConstPtr a) {
  std::optional<Vector> inverse = ring.Invert(a);
  if (!inverse) throw UnluckyPrime();
  return std::move(*inverse);
}

struct Lifting::Outcome {
  enum class Kind {
    kSkipped,
    kImage,
    kZeroDivisor,    // Where the result was sought.
    kNoZeroDivisor,  // Where a factor was sought.
  };

  Kind kind = Kind::kSkipped;
  std::size_t size = 0;
  Buffer rows;  // `size` residues for each prime of the run.
};

std::vector<PrimeRun> Lifting::TakePrimes(std::size_t count) {
  // In a small ring a bundle takes little longer than one prime. In a large one, whose products
  // fill the vectors anyway, it takes as long as several.
  constexpr std::size_t kLargeDimension = 64;
  const std::size_t most_alone = model_.ring().dimension() < kLargeDimension ? 1 : 2;
  // An algorithm holds a few times its inputs, on each thread.
  constexpr double kCopiesOfInputs = 16;
  const bool has_room =
      kCopiesOfInputs * static_cast<double>(CountCoefficients(task_.inputs) * kBundleSize *
                                            sizeof(Word) * Concurrency()) <
      Room();
  std::vector<PrimeRun> runs;
  for (std::size_t taken = 0; taken < count; taken += runs.back().count) {
    const std::size_t width = has_room && count - taken > most_alone ? kBundleSize : 1;
    const std::size_t first = (next_prime_ + width - 1) / width * width;
    if (first + width > kImageFieldCount) return {};
    runs.push_back({first, width});
    next_prime_ = first + width;
  }
  return runs;
}

Lifting::Outcome Lifting::ComputeImage(PrimeRun primes,
                                       std::span<const Vector* const> inputs) const {
  Poll();
  try {
    const AtlasPtr image = IsLong(model_.ring(), inputs)
                               ? model_.PrivateImage(primes, task_.variables)
                               : model_.ImageForReuse(primes, task_.variables);
    std::vector<Vector> residues;
    residues.reserve(inputs.size());
    for (const Vector* input : inputs)
      residues.push_back(Image(image->field(), input->data(), input->size()));
    Vector result;
    try {
      result = RunInImage(task_, *image, std::move(residues));
      if (seeks_factor_) return {Outcome::Kind::kNoZeroDivisor, 0, {}};
    } catch (const NonUnitPivot& failure) {
      if (!seeks_factor_) return {Outcome::Kind::kZeroDivisor, 0, {}};
      result = FactorRevealedBy(image->plain().ring(), failure.pivot);
    }
    Outcome outcome{Outcome::Kind::kImage, result.size(), Buffer(result.bytes())};
    WriteResidues(outcome.rows.as<Word>(), result.data(), result.size());
    return outcome;
  } catch (const UnluckyPrime&) {
    return {};
  }
}

void Lifting::Compute(std::span<const PrimeRun> runs, std::span<const Vector* const> inputs,
                      std::span<Outcome> outcomes) const {
  const auto has_long_integer = [](const Vector* input) {
    return static_cast<double>(Bits(input->data(), input->size())) > kDirectReductionBits;
  };
  if (static_cast<double>(CountPrimes(runs)) * kImageFieldBits > kDirectReductionBits &&
      std::ranges::any_of(inputs, has_long_integer)) {
    const std::size_t half = runs.size() / 2;
    for (const auto& [first, count] : {std::pair(0UL, half), std::pair(half, runs.size() - half)}) {
      std::vector<std::uint64_t> primes;
      for (const PrimeRun& run : runs.subspan(first, count)) AppendPrimes(primes, run);
      const Number modulus = ProductOfPrimes(primes);
      std::vector<Vector> remainders;
      std::vector<const Vector*> pointers;
      remainders.reserve(inputs.size());
      for (const Vector* input : inputs)
        pointers.push_back(&remainders.emplace_back(RemaindersOf(*input, modulus)));
      Compute(runs.subspan(first, count), pointers, outcomes.subspan(first, count));
    }
    return;
  }

  const auto compute = [&](std::size_t k) {
    // The rest would only fail too. If not, they are made up for in the next round.
    if (round_.failures >= kFailuresOfAZeroDivisor && round_.primes == 0) return;
    outcomes[k] = ComputeImage(runs[k], inputs);
    if (outcomes[k].kind == Outcome::Kind::kZeroDivisor) ++round_.failures;
    if (outcomes[k].kind == Outcome::Kind::kImage)
      ReportProgress({Progress::Unit::kPrimes, primes_.size() + (round_.primes += runs[k].count),
                      most_primes_});
  };
  // A product in an image takes some nanoseconds for each coefficient, at the least.
  constexpr double kCoefficientNanoseconds = 20;
  const double coefficients = static_cast<double>(CountCoefficients(inputs)) +
                              task_.products * static_cast<double>(model_.ring().dimension());
  if (kCoefficientNanoseconds * coefficients * static_cast<double>(runs.size()) > kWorthSharing) {
    ParallelFor(runs.size(), compute);
  } else {
    for (std::size_t k = 0; k < runs.size(); ++k) compute(k);
  }
}

bool Lifting::Extend(std::size_t count) {
  const std::vector<PrimeRun> runs = TakePrimes(count);
  if (runs.empty()) return false;
  std::vector<Outcome> outcomes(runs.size());
  round_.primes = round_.failures = 0;
  Compute(runs, task_.inputs, outcomes);
  for (std::size_t k = 0; k < runs.size(); ++k) {
    Outcome& outcome = outcomes[k];
    if (outcome.kind == Outcome::Kind::kNoZeroDivisor) return false;
    if (outcome.kind == Outcome::Kind::kZeroDivisor) ++failures_;
    if (outcome.kind != Outcome::Kind::kImage) continue;
    failures_ = 0;
    if (outcome.size != size_) Forget();
    size_ = outcome.size;
    AppendPrimes(primes_, runs[k]);
    for (std::size_t i = 0; i < runs[k].count; ++i)
      rows_.push_back(outcome.rows.as<Word>() + i * size_);
    buffers_.push_back(std::move(outcome.rows));
  }
  return true;
}

void Lifting::Forget() {
  primes_.clear();
  rows_.clear();
  buffers_.clear();
  hardest_ = 0;
}

bool Lifting::Reach(std::size_t primes) {
  if (primes > kFewPrimes && task_.test != nullptr && AreFewAndLong(task_.inputs)) return false;
  while (primes_.size() < primes) {
    if (!Extend(primes - primes_.size())) return false;
    if (failures_ < kFailuresOfAZeroDivisor) continue;
    if (task_.test == nullptr) return false;
    SplitAtZeroDivisor();
    failures_ = 0;
  }
  return true;
}

void Lifting::SplitAtZeroDivisor() {
  Lifting factor(model_, task_);
  factor.seeks_factor_ = true;
  factor.next_prime_ = next_prime_;
  // An unlucky prime may stop at another pivot, and reveal another factor of the same degree. It
  // would spoil every guess that it took part in, so each guess has primes of its own.
  for (std::size_t primes = kBundleSize; factor.Reach(primes); primes *= 2, factor.Forget()) {
    const std::optional<Vector> guess = factor.Guess();
    if (!guess) continue;
    // At the root of its level, the factor is a zero divisor. If the test returns, it was none.
    Vector element = Resize(model_.ring(), *guess, 1);
    if (task_.variables == Variables::kScaled) element = model_.form().Unscale(std::move(element));
    (*task_.test)(element.data());
  }
  next_prime_ = factor.next_prime_;
}

bool Lifting::SuggestsZero(double bits) {
  if (PrimesFor(bits) <= kFewPrimes || !Reach(kBundleSize)) return false;
  return std::ranges::all_of(rows_, [&](const Word* row) {
    return std::all_of(row, row + size_, [](Word residue) { return residue == 0; });
  });
}

std::optional<Vector> Lifting::ByBound(double bits) {
  if (bits > static_cast<double>(CurrentLimits().max_coefficient_bits)) {
    // Only a result that is all but sure to pass the limit is refused. Direct arithmetic finds out
    // about the others.
    constexpr double kMostExcessOfBound = 2;
    if (AreEvenlyLong(task_.inputs)) CheckVectorBits(bits / kMostExcessOfBound, 1);
    return std::nullopt;
  }
  most_primes_ = PrimesFor(bits);
  // The first images tell how long the result is, before the work on the others is done.
  if (most_primes_ > kImageFieldCount || !Reach(std::min(most_primes_, kBundleSize)))
    return std::nullopt;
  // There must be room for both the residues and the integers.
  CheckVectorBits(bits, 2 * size_);
  if (!Reach(most_primes_)) return std::nullopt;
  Vector integers(model_.field(), size_);
  ImageBasis(std::span(primes_).first(most_primes_))
      .Lift(integers.data(), std::span(rows_).first(most_primes_), size_);
  return integers;
}

std::optional<Vector> Lifting::Guess() {
  // The last guess failed with half of these primes or more, so some fraction has a term of a
  // quarter of their bits.
  CheckVectorBits(static_cast<double>(primes_.size() - std::min(primes_.size(), kBundleSize)) *
                      kImageFieldBits / 4,
                  4 * size_);
  Vector guess(model_.field(), size_);
  if (!ImageBasis(primes_).Guess(guess.data(), rows_, size_, hardest_)) return std::nullopt;
  return guess;
}

std::optional<Vector> Lifting::ByCheck(const Check& check, double most_bits) {
  most_primes_ = 0;
  for (std::size_t goal = 1; goal <= PrimesFor(most_bits) && Reach(goal);) {
    if (std::optional<Vector> guess = Guess(); guess && check(*guess)) return guess;
    const std::size_t more = primes_.size() / (primes_.size() < kDoublingFrom ? kGuessGrowth : 1);
    goal = primes_.size() + (more / kBundleSize + 1) * kBundleSize;
  }
  return std::nullopt;
}

}  // namespace belvedere::core::modular
