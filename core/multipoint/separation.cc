#include "core/multipoint/separation.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <utility>

#include "core/base/context.h"
#include "core/field/factor.h"
#include "core/ring/extension.h"

namespace belvedere::core::multipoint {
namespace {

// The points of a fibre are neighbours in the order, and no more than the groups. So dealing them
// in turn puts each in a different group.
std::optional<Separation> Deal(Form form, Vector values, std::size_t size) {
  const Fibres fibres({&values, 1}, form.ring->dimension());
  const std::size_t points = fibres.order.size();
  const std::size_t largest_fibre = fibres.Largest();
  if (!CanDeal(points, size, largest_fibre)) return std::nullopt;
  const std::size_t count = std::max((points + size - 1) / size, largest_fibre);
  std::vector<std::vector<std::size_t>> groups(count);
  for (std::size_t at = 0; at < fibres.order.size(); ++at)
    groups[at % count].push_back(fibres.order[at]);
  return Separation{std::move(form), std::move(values), std::move(groups)};
}

// By a random irreducible polynomial, of which about one in `degree` is.
RingPtr FieldOfDegree(const RingPtr& ground, std::size_t degree, Random& random) {
  if (degree == 1) return ground;
  Vector modulus = ground->Zero(degree + 1);
  ground->field().SetOne(modulus + degree);
  do {
    Poll();
    ground->field().Randomize(modulus.data(), degree, random);
  } while (!IsIrreducible(ground->field(), modulus));
  return std::make_shared<const Extension>(ground, modulus);
}

// f(t) becomes f(t + c). powers[k] is (t + c)^(2^k). Before round k, each run of 2^k coefficients
// has been translated as a polynomial of its own. The round joins the runs in pairs, as lower +
// powers[k] upper, with one product for all the pairs: none spills into the next.
void Translate(const Ring& ring, Vector& f, const std::vector<Vector>& powers) {
  const Field& field = ring.field();
  const std::size_t length = ring.Count(f);
  for (std::size_t k = 0; std::size_t{1} << k < length; ++k) {
    const std::size_t half = ring.dimension() << k;
    Vector upper = ring.Zero(length);
    for (std::size_t at = half; at < f.size(); at += 2 * half) {
      const std::size_t count = std::min(half, f.size() - at);
      field.Copy(upper + (at - half), f + at, count);
      field.Zero(f + at, count);
    }
    const Vector product = MultiplyPolynomials(ring, upper.data(), length, powers[k].data(),
                                               ring.Count(powers[k]), 0, length);
    field.Add(f.data(), f.data(), product.data(), f.size());
  }
}

// Puts x_0 + c x_v for x_0. A part of f that is homogeneous in these two, with fixed exponents of
// the others, is a monomial times a polynomial in t = x_0/x_v, which is translated by c.
SparsePolynomial Shear(const Ring& ring, const SparsePolynomial& f, std::size_t v, ConstPtr c) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  std::vector<Vector> powers = {Resize(ring, ring.Copy(c), 2)};
  field.SetOne(powers[0] + d);
  const Exponent degree = f.monomials.Degrees()[0];
  while (std::cmp_less(powers.size(), std::bit_width(degree)))
    powers.push_back(MultiplyPolynomials(ring, powers.back(), powers.back()));

  // With the sum of the two exponents at v, the terms of a part are neighbours.
  Monomials graded(f.variables());
  for (std::size_t i = 0; i < f.size(); ++i) {
    mpoly::CheckExponent(static_cast<double>(f.monomials[i][0]) + f.monomials[i][v]);
    graded.Add(f.monomials[i])[v] += f.monomials[i][0];
  }
  const std::vector<std::size_t> order = graded.Order();
  Monomials monomials(f.variables());
  std::vector<Vector> parts;
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    const Monomial key = graded[order[first]];
    while (last < order.size() &&
           mpoly::Compare(graded[order[last]].subspan(1), key.subspan(1)) == 0)
      ++last;
    Vector& part = parts.emplace_back(ring.Zero(graded[order[last - 1]][0] + 1));
    for (std::size_t at = first; at < last; ++at)
      field.Copy(part + graded[order[at]][0] * d, f.coefficients + order[at] * d, d);
    Poll();
    Translate(ring, part, powers);
    // Back from t^e to x_0^e x_v^(sum - e).
    for (Exponent e = 0; e < ring.Count(part); ++e) {
      const std::span<Exponent> monomial = monomials.Add(key);
      monomial[0] = e;
      monomial[v] -= e;
    }
  }
  return Collect(ring, monomials, Concatenate(field, parts).data());
}

}  // namespace

std::optional<Separation> SeparateByCoordinate(const RingPtr& ground, const Points& points,
                                               std::size_t main, std::size_t size) {
  return Deal({ground, main, {}}, points.columns[main], size);
}

Separation SeparateByForm(const RingPtr& ground, const Points& points, std::size_t main,
                          std::size_t size) {
  constexpr int kAttempts = 3;  // In each extension.
  const Field& field = ground->field();
  Random random;
  for (std::size_t d = ExtensionDegree(field, std::min(size, points.size()));; ++d) {
    const RingPtr ring = FieldOfDegree(ground, d, random);
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      Vector shifts = ring->Scratch(points.variables());
      field.Randomize(shifts.data(), shifts.size(), random);
      field.Zero(shifts + main * d, d);
      Vector values = Embed(*ring, points.columns[main]);
      for (std::size_t v = 0; v < points.variables(); ++v) {
        Poll();
        AddScaled(*ring, values.data(), Embed(*ring, points.columns[v]).data(), points.size(),
                  shifts + v * d);
      }
      if (auto found = Deal({ring, main, std::move(shifts)}, std::move(values), size))
        return *std::move(found);
    }
  }
}

std::size_t ExtensionDegree(const Field& field, std::size_t size) {
  std::size_t degree = 1;
  for (Number elements = field.characteristic(); elements < Number::FromUnsigned(size); ++degree) {
    elements = elements * field.characteristic();
  }
  return degree;
}

Vector Embed(const Ring& ring, const Vector& a) {
  if (ring.dimension() == 1) return a;
  Vector elements = ring.Zero(a.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    ring.field().Copy(elements + i * ring.dimension(), a + i, 1);
  return elements;
}

SparsePolynomial Rewrite(const SparsePolynomial& f, const Form& form) {
  const Ring& ring = *form.ring;
  const std::size_t d = ring.dimension();
  SparsePolynomial g = {MoveToFront(f.monomials, form.main), Embed(ring, f.coefficients)};
  if (form.main != 0) g = Collect(ring, g.monomials, g.coefficients.data());
  // x_main = u - the sum of the shifts[v] x_v. The variables before it have moved up by one.
  Vector negated = ring.Scratch();
  for (std::size_t v = 0; v * d < form.shifts.size(); ++v) {
    ring.field().Negate(negated.data(), form.shifts + v * d, d);
    if (!ring.field().IsZero(negated.data(), d))
      g = Shear(ring, g, v < form.main ? v + 1 : v, negated.data());
  }
  return g;
}

}  // namespace belvedere::core::multipoint
