// Inverses and gcds over Q: computed modulo primes, reconstructed as fractions, and proved exactly.
#include <cstdint>
#include <utility>

#include "core/accel/rational_extension.h"
#include "core/base/context.h"
#include "core/field/multimodular.h"
#include "core/ring/euclid.h"

namespace belvedere::core {
namespace {

// What fails modulo this many primes in a row is left to exact arithmetic.
constexpr std::size_t kUnluckyPrimes = 2;
// In units of products.
constexpr double kInverseWork = 16;

std::optional<Vector> InvertImage(const Atlas& image, const Vector& integers) {
  const Chart& chart =
      image.ChartFor(Use::kStored, image.plain().ring().degree() == 2 ? 1 : kInverseWork);
  const Vector a = chart.FromTriangular(Image(image.field(), integers.data(), integers.size()));
  std::optional<Vector> inverse = chart.ring().Invert(a.data());
  if (!inverse) return std::nullopt;
  return chart.ToTriangular(std::move(*inverse));
}

}  // namespace

std::optional<Vector> RationalExtension::Reconstruct(
    const std::function<std::optional<Vector>(const Atlas&)>& compute,
    const std::function<bool(const Vector&)>& prove) const {
  std::vector<std::uint64_t> primes;
  Vector residues;  // For each prime in turn, with room for all up to the next guess.
  std::size_t size = SIZE_MAX;
  for (std::size_t k = 0, failures = 0, guess_at = 1;
       k < kImageFieldCount && failures < kUnluckyPrimes; ++k) {
    Poll();
    const AtlasPtr image = Image(k, Variables::kOwn);
    const std::optional<Vector> result = image ? compute(*image) : std::nullopt;
    failures = result && result->size() <= size ? 0 : failures + 1;
    if (failures != 0) continue;
    if (result->size() < size) {
      size = result->size();
      primes.clear();
      guess_at = 1;
    }
    const Field& words = image->field();
    if (residues.size() < guess_at * size) {
      Vector larger = Vector::Unset(words, guess_at * size);
      words.Copy(larger.data(), residues.data(), primes.size() * size);
      residues = std::move(larger);
    }
    words.Copy(residues + primes.size() * size, result->data(), size);
    primes.push_back(static_cast<std::uint64_t>(words.characteristic().ToInt64().value()));
    if (primes.size() < guess_at) continue;
    guess_at += guess_at / 4 + 1;
    CheckVectorBits(static_cast<double>(primes.size()) * kImageFieldBits / 2, 2 * size);
    Vector guess(field(), size);
    if (ImageBasis(primes).Guess(guess.data(), residues.data().words, size) && prove(guess))
      return guess;
  }
  return std::nullopt;
}

bool RationalExtension::ProvesUnit(ConstPtr a) const {
  // The norm is not zero if it is not zero modulo a prime.
  const Cleared cleared(field(), Copy(a));
  for (std::size_t k = 0; k < kUnluckyPrimes; ++k) {
    const AtlasPtr image = Image(k, Variables::kOwn);
    if (image && InvertImage(*image, cleared.integers)) return true;
  }
  return false;
}

std::optional<Vector> RationalExtension::Invert(ConstPtr a) const {
  // The norm of a quadratic level halves the dimension as it doubles the coefficients.
  if (&Subring(a) != this || degree() == 2) return Extension::Invert(a);
  const Cleared cleared(field(), Copy(a));
  std::optional<Vector> inverse = Reconstruct(
      [&](const Atlas& image) { return InvertImage(image, cleared.integers); },
      [&](const Vector& guess) {
        return field().Equal(Product(guess, cleared.integers).data(), One().data(), dimension());
      });
  if (!inverse) return Extension::Invert(a);
  ScaleByNumber(field(), inverse->data(), dimension(), cleared.denominator);
  return inverse;
}

// If Euclid's algorithm meets only units modulo a prime, the subresultant at its end is a unit over
// Q, so no solution has a gcd of higher degree. A common divisor of that degree is then the gcd
// everywhere.
std::optional<Vector> RationalExtension::TryGcd(const Vector& a, const Vector& f) const {
  const Cleared left(field(), a);
  const Cleared right(field(), f);
  const auto compute = [&](const Atlas& image) -> std::optional<Vector> {
    const std::optional<Vector> monic = right.Image(image.field());
    if (!monic) return std::nullopt;
    const Chart& chart = image.ChartFor(Use::kStored, 32 * static_cast<double>(Count(f)));
    const Vector other = core::Image(image.field(), left.integers.data(), left.integers.size());
    try {
      return chart.ToTriangular(Gcd(chart.ring(), chart.FromTriangular(other),
                                    chart.FromTriangular(*monic), StrictPivots(chart.ring())));
    } catch (const NonUnitPivot&) {
      return std::nullopt;
    }
  };
  const auto divides = [&](const Vector& guess, const Vector& g) {
    const Vector remainder = Divide(*this, g, guess).remainder;
    return field().IsZero(remainder.data(), remainder.size());
  };
  return Reconstruct(compute, [&](const Vector& guess) {
    return field().Equal(guess + (guess.size() - dimension()), One().data(), dimension()) &&
           divides(guess, f) && divides(guess, a);
  });
}

}  // namespace belvedere::core
