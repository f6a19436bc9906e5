#include "core/factor/rational_roots.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "core/base/pieces.h"
#include "core/factor/subfields.h"
#include "core/field/multimodular.h"
#include "core/field/padic.h"

namespace belvedere::core::factor {
namespace {

// Every residue of each is tried, so they are small.
constexpr auto kRootPrimes = std::to_array<std::uint64_t>({131, 137, 139, 149, 151, 157, 163, 167});
// Each is above 2 to this power.
constexpr std::size_t kBitsOfRootPrime = 7;
constexpr std::size_t kMostRootsToLift = 16;

// Nothing if one of them is multiple, or the leading coefficient vanishes.
std::optional<std::vector<std::uint64_t>> SimpleRootsModulo(const std::vector<Number>& f,
                                                            std::uint64_t p) {
  const PrimePowerRing residues(p, 1);
  std::vector<std::uint64_t> image;  // From the top.
  image.reserve(f.size());
  for (auto c = f.rbegin(); c != f.rend(); ++c)
    image.push_back(static_cast<std::uint64_t>(residues.Reduce(*c).ToInt64().value() +
                                               static_cast<std::int64_t>(p)) %
                    p);
  if (image.front() == 0) return std::nullopt;
  std::vector<std::uint64_t> roots;
  for (std::uint64_t x = 0; x < p; ++x) {
    Poll();
    std::uint64_t value = 0;
    std::uint64_t slope = 0;
    for (const std::uint64_t c : image) {
      slope = (slope * x + value) % p;
      value = (value * x + c) % p;
    }
    if (value == 0 && slope == 0) return std::nullopt;
    if (value == 0) roots.push_back(x);
  }
  return roots;
}

Number LiftRoot(const std::vector<Number>& f, Number root, std::uint64_t p, std::size_t exponent) {
  for (std::size_t reached = 1; reached < exponent;) {
    reached = std::min(2 * reached, exponent);
    const PrimePowerRing residues(p, reached);
    Number value;
    Number slope;
    for (auto c = f.rbegin(); c != f.rend(); ++c) {
      slope = residues.Multiply(slope, root) + value;
      value = residues.Multiply(value, root) + *c;
    }
    root = residues.Reduce(root - residues.Multiply(value, residues.Invert(slope)));
  }
  return root;
}

// The quotient by X - r has integer coefficients if r is a root (Gauss). It is found from the end
// at which they do not grow.
bool IsRationalRoot(const std::vector<Number>& f, const Number& r) {
  const bool is_large = r > 1 || r < -1;
  const Number x = is_large ? 1 / r : r;
  Number value;
  for (std::size_t i = 0; i < f.size() && value.is_integer(); ++i) {
    CountStep();
    value = value * x + f[is_large ? i : f.size() - 1 - i];
  }
  return value.sign() == 0;
}

}  // namespace

std::optional<std::vector<Vector>> FewLinearFactors(const Ring& rationals, const Vector& f) {
  const Field& field = rationals.field();
  const Cleared cleared(field, f);
  std::vector<Number> integers(f.size());
  for (std::size_t k = 0; k < integers.size(); ++k) integers[k] = field.Get(cleared.integers + k);

  std::uint64_t prime = 0;
  std::optional<std::vector<std::uint64_t>> fewest;
  for (const std::uint64_t p : kRootPrimes) {
    std::optional<std::vector<std::uint64_t>> roots = SimpleRootsModulo(integers, p);
    if (!roots || (fewest && fewest->size() <= roots->size())) continue;
    prime = p;
    fewest = std::move(roots);
    if (fewest->size() <= 1) break;
  }
  if (!fewest || fewest->size() > kMostRootsToLift) return std::nullopt;

  const Number& lead = integers.back();
  const Number& lowest = integers[integers.front().sign() == 0 ? 1 : 0];
  const PrimePowerRing residues(prime, (lead.bits() + lowest.bits() + 1) / kBitsOfRootPrime + 1);
  std::vector<Vector> factors;
  for (const std::uint64_t x : *fewest) {
    const Number lifted = LiftRoot(integers, Number::FromUnsigned(x), prime, residues.exponent());
    const Number root = residues.Multiply(lifted, lead) / lead;
    if (!IsRationalRoot(integers, root)) continue;
    Vector element(field, 1);
    field.Set(element.data(), root);
    factors.push_back(LinearFactor(rationals, element.data()));
  }
  return factors;
}

}  // namespace belvedere::core::factor
