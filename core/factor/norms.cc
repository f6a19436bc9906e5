#include "core/factor/norms.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "core/base/context.h"
#include "core/factor/subfields.h"
#include "core/modular/rings.h"
#include "core/ring/division.h"
#include "core/ring/euclid.h"
#include "core/ring/traces.h"

namespace belvedere::core::factor {
namespace {

// f(X + c x), where x is the ring's variable.
Vector Translate(const Ring& ring, const Vector& f, std::int64_t c) {
  if (c == 0) return f;
  const std::size_t d = ring.dimension();
  const std::size_t length = ring.Count(f);
  Vector power = ring.Zero(2);
  ring.field().Set(power + ring.base()->dimension(), c);
  ring.field().SetOne(power + d);
  // Invariant: each run of `run` coefficients has been translated on its own, and `power` is (X + c
  // x)^run.
  Vector result = f;
  for (std::size_t run = 1; run < length; run *= 2) {
    if (run > 1) power = MultiplyPolynomials(ring, power, power);
    for (std::size_t at = 0; at + run < length; at += 2 * run) {
      Poll();
      const std::size_t upper = std::min(run, length - at - run);
      const Vector product =
          MultiplyPolynomials(ring, ring.Copy(result + (at + run) * d, upper), power);
      ring.field().Zero(result + (at + run) * d, upper * d);
      ring.field().Add(result + at * d, result + at * d, product.data(), product.size());
    }
  }
  return result;
}

// True only if the norm of f(X - c x) is squarefree. It looks at the image prime with this index.
bool ProvesSquarefreeNorm(const Ring& field, const Cleared& f, std::int64_t c, std::size_t prime) {
  try {
    const AtlasPtr atlas = modular::ModelOf(field)->Image({prime, 1}, modular::Variables::kOwn);
    const Ring& ring = atlas->plain().ring();
    const std::optional<Vector> image = f.Image(ring.field());
    if (!image) return false;
    const Ring& base = *ring.base();
    const Vector norm = NormOfPolynomial(ring, Translate(ring, *image, -c));
    return Degree(base, MonicGcd(base, Derivative(base, norm), norm)) == 0;
  } catch (const UnluckyPrime&) {
    return false;
  } catch (const NonUnitPivot&) {
    return false;
  }
}

}  // namespace

SquarefreeNorm::SquarefreeNorm(const Ring& field, const Vector& f) : field_(field), f_(f) {
  const Cleared cleared(field.field(), f);
  // c is 0, 1, -1, 2, -2, ..., and the prime changes ever less often.
  for (std::size_t attempt = 0;; ++attempt) {
    const auto size = static_cast<std::int64_t>((attempt + 1) / 2);
    shift_ = attempt % 2 == 1 ? size : -size;
    constexpr std::size_t kAttemptsPerPrime = 8;
    if (ProvesSquarefreeNorm(field, cleared, shift_, attempt / kAttemptsPerPrime)) break;
  }
  shifted_ = Translate(field, f, -shift_);
  norm_ = NormOfPolynomial(field, shifted_);
}

std::vector<Vector> SquarefreeNorm::Factors(std::vector<Vector> of_norm) const {
  // The largest factor is what the others leave.
  std::ranges::stable_sort(of_norm, std::less(), &Vector::size);
  of_norm.pop_back();
  std::vector<Vector> factors;
  Vector rest = f_;
  for (const Vector& norm : of_norm) {
    const Vector gcd =
        Gcd(field_, Carry(*field_.base(), field_, norm), shifted_, StrictPivots(field_));
    factors.push_back(Translate(field_, gcd, shift_));
    rest = Divide(field_, rest, factors.back()).quotient;
  }
  factors.push_back(std::move(rest));
  return factors;
}

}  // namespace belvedere::core::factor
