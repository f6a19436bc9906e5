#include "core/accel/primitive_element.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/ring/power_projection.h"

namespace belvedere::core {
namespace {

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

}  // namespace

BlockMethod BlockMethod::For(const Field& field, const RingShape& base, std::size_t degree) {
  const std::size_t largest = field.is_rational() ? 32 : field.width() == 1 ? 1024 : 256;
  const bool dense = base.dimension == 1
                         ? degree <= largest
                         : degree <= 64 && FixedMatrixCosts(field, base, 1, degree, degree).bytes <=
                                               Evaluator::kBabyBytes;
  const std::size_t babies = dense ? degree : BabySteps(degree);
  return {babies == degree, babies};
}

Vector Candidate(const Atlas& atlas, std::size_t first, std::size_t attempt) {
  const Field& field = atlas.field();
  const std::size_t degree = atlas.degree() / atlas.Prefix(first).degree();
  Vector element(field, atlas.degree());
  Random random(attempt);
  // Linear forms take d values, which must all differ: they stand little chance among fewer than
  // d^2.
  const Number pairs = Number::FromUnsigned(degree) * Number::FromUnsigned(degree);
  if (attempt >= 2 && !field.is_rational() && (field.characteristic() < pairs || attempt >= 4)) {
    for (std::size_t i = 0; i < element.size(); ++i)
      field.Set(element + i, Number::FromUnsigned(random()));
    return element;
  }
  field.SetOne(element + atlas.parent()->degree());
  // Over Q the coefficients start small, and so keep the minimal polynomial small.
  const std::size_t bits = field.is_rational() && attempt < 6 ? std::size_t{1} << attempt : 63;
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
  Powers powers(ring, scalars, finer->FromTriangular(element), method.babies, 2 * degree);
  const std::optional<Parametrization> found = Parametrization::Find(ring, scalars, powers);
  if (!found) return nullptr;
  RingPtr merged = NewExtension(parent->shared_ring(), found->minimal_polynomial, atlas.plan());

  // Matrices go straight to the levels themselves; baby steps and giant steps go to the finer
  // chart.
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

  const auto backward = [&] {
    if (!method.dense) return std::move(powers).ToEvaluator(degree);
    Vector matrix = powers.babies();
    finer->ToTriangular(matrix.data(), matrix.size(), parent.get());
    return Evaluator(*merged, scalars, std::move(matrix), merged->One(), degree);
  };
  Chart::Conversion conversion{method.dense ? nullptr : finer, std::move(forward), backward()};
  return std::make_shared<const Chart>(parent, atlas.height(), std::move(merged),
                                       std::move(conversion));
}

ChartPtr FindBlock(const Atlas& atlas, const ChartPtr& parent, const ChartPtr& finer) {
  constexpr std::size_t kAttempts = 6;  // Like the candidates, it decides what clients see.
  for (std::size_t attempt = 0; attempt < kAttempts; ++attempt) {
    if (attempt == 0 && !TopRootMayGenerate(atlas)) continue;
    if (ChartPtr chart = Merge(atlas, parent, finer, Candidate(atlas, parent->height(), attempt)))
      return chart;
  }
  return nullptr;
}

}  // namespace belvedere::core
