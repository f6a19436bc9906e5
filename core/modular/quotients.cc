#include "core/modular/quotients.h"

#include <utility>

#include "core/ring/matrix.h"

namespace belvedere::core::modular {
namespace {

// Guessing stops at this share of the bound, which is the most that it can waste.
constexpr double kShareForGuesses = 0.2;

}  // namespace

std::optional<Quotients> LiftQuotients(const Model& model, const CramerTask& cramer) {
  const Ring& ring = model.ring();
  const std::size_t d = ring.dimension();
  const auto restored = [&](Vector scaled) {
    Vector elements = model.form().Unscale(std::move(scaled));
    cramer.restore(elements);
    return elements;
  };

  if (PrimesFor(cramer.bits) > kFewPrimes) {
    Task quotients = cramer.task;
    quotients.compute = [&](const Ring& image, std::span<Vector> inputs) {
      const Vector result = cramer.task.compute(image, inputs);
      return image.Copy(result.data(), image.Count(result) - 1);
    };
    Vector found;
    const auto check = [&](const Vector& guess) { return cramer.check(found = restored(guess)); };
    // A bound beyond the primes is no reason to stop guessing.
    const double most_bits =
        PrimesFor(cramer.bits) > kImageFieldCount ? HUGE_VAL : kShareForGuesses * cramer.bits;
    if (Lifting(model, std::move(quotients)).ByCheck(check, most_bits))
      return Quotients{std::move(found), ring.One()};
  }

  Task minors = cramer.task;
  minors.compute = [&](const Ring& image, std::span<Vector> inputs) {
    Vector result = cramer.task.compute(image, inputs);
    const std::size_t count = image.Count(result) - 1;
    Scale(image, result.data(), result.data(), count, result + count * d);
    return result;
  };
  const std::optional<Vector> integers = Lifting(model, std::move(minors)).ByBound(cramer.bits);
  if (!integers) return std::nullopt;
  const std::size_t count = ring.Count(*integers) - 1;
  return Quotients{restored(ring.Copy(integers->data(), count)),
                   model.form().Unscale(ring.Copy(*integers + count * d))};
}

Vector DivideOut(const Ring& ring, Quotients quotients) {
  const std::size_t count = ring.Count(quotients.numerators);
  if (count == 0 ||
      ring.field().Equal(quotients.denominator.data(), ring.One().data(), ring.dimension()))
    return std::move(quotients.numerators);
  const Vector inverse = ring.Invert(quotients.denominator.data()).value();
  Vector elements = ring.Scratch(count);
  MultiplyMatrices(ring, elements.data(), quotients.numerators.data(), inverse.data(), count, 1, 1);
  return elements;
}

}  // namespace belvedere::core::modular
