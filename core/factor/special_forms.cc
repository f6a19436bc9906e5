#include "core/factor/special_forms.h"

#include <cstdint>
#include <numeric>
#include <utility>

#include "core/base/context.h"
#include "core/factor/subfields.h"
#include "core/field/cyclotomic.h"
#include "core/ring/division.h"

namespace belvedere::core::factor {
namespace {

// The n such that f, which is over Q, is the n-th cyclotomic polynomial.
std::optional<std::uint64_t> CyclotomicOrder(const Field& rationals, const Vector& f) {
  if (rationals.Get(f.data()) != 1) return std::nullopt;
  const std::vector<std::uint64_t> orders = LikelyOrdersOfRoots(f);
  if (orders.size() != 1) return std::nullopt;
  const Vector known = CyclotomicPolynomial(rationals, orders.front());
  if (known.size() != f.size() || !rationals.Equal(known.data(), f.data(), f.size()))
    return std::nullopt;
  return orders.front();
}

}  // namespace

std::vector<Vector> RemoveCyclotomicFactors(const Ring& rationals, Vector& f) {
  std::vector<Vector> factors;
  for (const std::uint64_t order : LikelyOrdersOfRoots(f)) {
    Vector factor = CyclotomicPolynomial(rationals.field(), order);
    if (factor.size() > f.size()) continue;
    auto [quotient, remainder] = Divide(rationals, f, factor);
    if (!rationals.field().IsZero(remainder.data(), remainder.size())) continue;
    f = std::move(quotient);
    factors.push_back(std::move(factor));
  }
  return factors;
}

std::optional<std::vector<Vector>> SplitCyclotomic(const Ring& field, const Vector& f) {
  const Ring& rationals = field.ground();
  if (field.base() != &rationals || &RingOfCoefficients(field, f) != &rationals)
    return std::nullopt;
  const Field& q = field.field();
  const std::optional<std::uint64_t> level = CyclotomicOrder(q, field.modulus());
  if (!level) return std::nullopt;
  // The field's roots of unity are the powers of its root or, for an odd order, of its negative.
  const bool is_odd = *level % 2 == 1;
  const std::uint64_t count = is_odd ? 2 * *level : *level;
  const std::optional<std::uint64_t> order = CyclotomicOrder(q, Carry(field, rationals, f));
  if (!order || count % *order != 0) return std::nullopt;

  const std::size_t d = field.dimension();
  std::vector<Vector> factors;
  Vector power = field.One();
  for (std::uint64_t k = 0; k < count; ++k) {
    Poll();
    if (count / std::gcd(k, count) == *order) factors.push_back(LinearFactor(field, power.data()));
    // A product by the root is a shift, less a multiple of the level.
    Vector next = field.Zero();
    q.Copy(next + 1, power.data(), d - 1);
    if (!q.IsZero(power + (d - 1), 1)) {
      q.Negate(power + (d - 1), power + (d - 1), 1);
      q.AddScaled(next.data(), field.modulus().data(), d, power + (d - 1));
    }
    if (is_odd) q.Negate(next.data(), next.data(), d);
    power = std::move(next);
  }
  BELVEDERE_ASSERT(factors.size() == Degree(field, f));
  return factors;
}

std::size_t Stride(const Ring& ring, const Vector& f) {
  const std::size_t d = ring.dimension();
  std::size_t stride = 0;
  for (std::size_t i = 1; i * d < f.size() && stride != 1; ++i) {
    if (!ring.field().IsZero(f + i * d, d)) stride = std::gcd(stride, i);
  }
  return stride;
}

Vector Deflate(const Ring& ring, const Vector& f, std::size_t stride) {
  const std::size_t d = ring.dimension();
  Vector g = ring.Zero(Degree(ring, f) / stride + 1);
  for (std::size_t at = 0; at < g.size(); at += d) ring.field().Copy(g + at, f + at * stride, d);
  return g;
}

Vector Inflate(const Ring& rationals, const Vector& g, std::size_t stride) {
  Vector f = rationals.Zero(Degree(rationals, g) * stride + 1);
  for (std::size_t i = 0; i < g.size(); ++i) rationals.field().Copy(f + i * stride, g + i, 1);
  return f;
}

}  // namespace belvedere::core::factor
