#include "core/accel/primitive_element.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/accel/kronecker_block.h"
#include "core/ring/extension.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {
namespace {

// The largest degree of a block that converts by a matrix, which has the square of that many
// entries. These are not fitted, and change no result.
constexpr std::size_t kDenseOverWords = 1024;
constexpr std::size_t kDenseOverBigPrimes = 256;
constexpr std::size_t kDenseOverRationals = 32;
constexpr std::size_t kDenseOverExtensions = 64;

// The sequence of candidates. It decides what clients see and what stores mean, and may not change.
// Attempt 0 is the top root, and attempt 1 the sum of the roots.
constexpr std::size_t kFirstSeeded = 2;     // From here, linear forms with seeded coefficients.
constexpr std::size_t kFirstNonlinear = 4;  // From here, over any finite field, seeded elements.
constexpr std::size_t kAttempts = 6;

// The top root has too small a degree if its polynomial does not involve the level below.
bool TopRootMayGenerate(const Atlas& atlas) {
  const Ring& base = *atlas.plain().ring().base();
  const Vector& modulus = atlas.plain().ring().modulus();
  for (std::size_t at = 0; at < modulus.size(); at += base.dimension()) {
    if (&base.Subring(modulus + at) == &base) return true;
  }
  return false;
}

// The variables of a ring's levels above `scalars`, in its own coordinates, and their degrees.
std::vector<Variable> VariablesAbove(const Ring& ring, std::size_t scalar_dimension) {
  std::vector<Variable> variables;
  for (const Ring* level = &ring; level->dimension() > scalar_dimension; level = level->base()) {
    Vector x = ring.Zero();
    ring.field().SetOne(x + level->base()->dimension());
    variables.insert(variables.begin(), {std::move(x), level->degree()});
  }
  return variables;
}

Chart::Map MapOf(Evaluator evaluator) {
  return [shared = std::make_shared<const Evaluator>(std::move(evaluator))](
             Ptr out, ConstPtr elements, std::size_t count) {
    shared->Evaluate(out, elements, count);
  };
}

}  // namespace

BlockMethod BlockMethod::For(const Field& field, const RingShape& base, std::size_t degree) {
  const std::size_t largest = field.is_rational()  ? kDenseOverRationals
                              : field.width() == 1 ? kDenseOverWords
                                                   : kDenseOverBigPrimes;
  const bool dense =
      base.dimension == 1
          ? degree <= largest
          : degree <= kDenseOverExtensions &&
                FixedMatrixCosts(field, base, 1, degree, degree).bytes <= Evaluator::kBabyBytes;
  const std::size_t babies = dense ? degree : BabySteps(degree);
  return {babies == degree, babies};
}

Vector Candidate(const Atlas& atlas, std::size_t first, std::size_t attempt) {
  const Field& field = atlas.field();
  const std::size_t degree = atlas.degree() / atlas.Prefix(first).degree();
  Vector element(field, atlas.degree());
  Random random(attempt);
  // A primitive element takes `degree` different values at the solutions. A linear form stands
  // little chance of that in a field with fewer than degree^2 elements.
  const Number pairs = Number::FromUnsigned(degree) * Number::FromUnsigned(degree);
  if (attempt >= kFirstSeeded && !field.is_rational() &&
      (field.characteristic() < pairs || attempt >= kFirstNonlinear)) {
    for (std::size_t i = 0; i < element.size(); ++i)
      field.Set(element + i, Number::FromUnsigned(random()));
    return element;
  }
  // The root of a level is the monomial whose index is the degree of the levels below it.
  field.SetOne(element + atlas.parent()->degree());
  // Coefficients are at most 2^bits. Over Q they start small, and so keep the minimal polynomial
  // small.
  const std::size_t bits =
      field.is_rational() && attempt < kAttempts ? std::size_t{1} << attempt : 63;
  for (std::size_t level = first; level + 1 < atlas.height() && attempt > 0; ++level) {
    field.Set(element + atlas.Prefix(level).degree(),
              Number::FromUnsigned(attempt == 1 ? 1 : 1 + (random() >> (64 - bits))));
  }
  return element;
}

ChartPtr Merge(const Atlas& atlas, const ChartPtr& parent, const ChartPtr& finer,
               const Vector& element) {
  const Ring& ring = finer->ring();
  const Ring& scalars = parent->ring();
  const std::size_t degree = ring.dimension() / scalars.dimension();
  const BlockMethod method = BlockMethod::For(ring.field(), scalars.shape(), degree);
  BELVEDERE_ASSERT(degree * scalars.dimension() == atlas.degree() && degree >= 4);
  if (!method.dense && ring.shortcuts() != nullptr) return KroneckerBlock(atlas, parent, element);
  Powers powers(ring, scalars, finer->FromTriangular(element), method.babies, 2 * degree);
  const std::optional<Parametrization> found = Parametrization::Find(ring, scalars, powers);
  if (!found) return nullptr;
  RingPtr merged = NewExtension(parent->shared_ring(), found->minimal_polynomial);

  // The variables of the conversion's other side, as polynomials in the element. For a dense block
  // they are the roots of its levels, and otherwise the variables of the finer chart.
  std::vector<Variable> variables =
      VariablesAbove(method.dense ? atlas.plain().ring() : ring, scalars.dimension());
  Vector values = ring.Scratch(variables.size());
  for (std::size_t i = 0; i < variables.size(); ++i) {
    ring.field().Copy(values + i * ring.dimension(), variables[i].value.data(), ring.dimension());
  }
  if (method.dense) finer->FromTriangular(values.data(), values.size(), parent.get());
  values = found->Express(*merged, powers, values);
  for (std::size_t i = 0; i < variables.size(); ++i)
    variables[i].value = ring.Copy(values + i * ring.dimension());
  Evaluator forward(*merged, scalars, variables, method.babies);

  // The way back evaluates at the element, whose steps are at hand.
  const auto backward = [&] {
    if (!method.dense) return std::move(powers).ToEvaluator(degree);
    Vector matrix = powers.babies();
    finer->ToTriangular(matrix.data(), matrix.size(), parent.get());
    return Evaluator(*merged, scalars, std::move(matrix), merged->One(), degree);
  };
  Chart::Conversion conversion{method.dense ? nullptr : finer, MapOf(std::move(forward)),
                               MapOf(backward())};
  return std::make_shared<const Chart>(parent, atlas.height(), std::move(merged),
                                       std::move(conversion));
}

ChartPtr FindBlock(const Atlas& atlas, const ChartPtr& parent, const ChartPtr& finer) {
  for (std::size_t attempt = 0; attempt < kAttempts; ++attempt) {
    if (attempt == 0 && !TopRootMayGenerate(atlas)) continue;
    if (ChartPtr chart = Merge(atlas, parent, finer, Candidate(atlas, parent->height(), attempt)))
      return chart;
  }
  return nullptr;
}

}  // namespace belvedere::core
