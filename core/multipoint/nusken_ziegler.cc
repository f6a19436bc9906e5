#include "core/multipoint/nusken_ziegler.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/multipoint/polynomial_matrix.h"
#include "core/ring/extension.h"

namespace belvedere::core::multipoint {
namespace {

Separation Separate(const RingPtr& ground, const Points& points, const NuskenZiegler::Plan& plan) {
  if (plan.shifts) return SeparateByForm(ground, points, plan.main, plan.group_size);
  return SeparateByCoordinate(ground, points, plan.main, plan.group_size).value();
}

}  // namespace

NuskenZiegler::NuskenZiegler(const RingPtr& ground, const Points& points,
                             const SparsePolynomial& model, const Plan& plan, bool keep)
    : points_(points),
      plan_(plan),
      separation_(Separate(ground, points, plan)),
      inner_(points.variables()),
      outer_(points.variables()),
      program_(points.variables()) {
  for (const std::vector<std::size_t>& group : separation_.groups)
    group_size_ = std::max(group_size_, group.size());
  // The monomials that the model may have once it is rewritten in u.
  const Monomials support = plan.shifts
                                ? mpoly::Simplex(points.variables(), model.monomials.TotalDegree())
                                : MoveToFront(model.monomials, plan.main);
  std::vector<Exponent> inner(points.variables());
  std::vector<Exponent> outer(points.variables());
  for (std::size_t i = 0; i < support.size(); ++i) {
    PollAtStep(i);
    plan.cut.Split(support[i], inner, outer);
    BELVEDERE_ASSERT(outer[0] == 0);
    length_ = std::max(length_, inner[0] + std::size_t{1});
    inner[0] = 0;
    inner_.Add(inner);
    outer_.Add(outer);
  }
  inner_steps_ = program_.Add(inner_.list());
  outer_steps_ = program_.Add(outer_.list());
  if (!keep) return;
  kept_.resize(BatchCount());
  ParallelFor(kept_.size(), [&](std::size_t k) { kept_[k] = Prepare(k); });
}

ProductShape NuskenZiegler::BabyShape() const {
  return BabyShapeFor(group_size_, length_, inner_.size());
}

ProductShape NuskenZiegler::GiantShape() const {
  return GiantShapeFor(group_size_, length_, outer_.size());
}

std::size_t NuskenZiegler::BatchCount() const {
  return (separation_.groups.size() + kGroupsInBatch - 1) / kGroupsInBatch;
}

NuskenZiegler::Batch NuskenZiegler::Prepare(std::size_t index) const {
  const bool has_steps = points_.variables() > 1;
  Batch batch;
  for (std::size_t k = index * kGroupsInBatch;
       k < std::min((index + 1) * kGroupsInBatch, separation_.groups.size()); ++k) {
    const std::vector<std::size_t>& group = separation_.groups[k];
    batch.trees.emplace_back(ring(),
                             Gather(ring().field(), separation_.values, group, ring().dimension()),
                             has_steps ? GiantShape().last : length_);
    if (has_steps) AddSteps(batch, group);
  }
  return batch;
}

// The univariate representation of the group (lemma 2.2, for points that are distinct), and its
// monomials modulo χ.
void NuskenZiegler::AddSteps(Batch& batch, const std::vector<std::size_t>& group) const {
  using Kind = MonomialProgram::Step::Kind;
  const PointTree& tree = batch.trees.back();
  const Vector weights = tree.Weights();
  // The polynomials in u modulo χ.
  const RingPtr quotient = tree.size() == 1
                               ? form().ring
                               : std::make_shared<const Extension>(form().ring, tree.product());
  std::vector<Vector> values;
  values.reserve(program_.steps().size());
  for (const auto& [kind, left, right] : program_.steps()) {
    Poll();
    if (kind == Kind::kVariable) {
      // Variable 0 is u, so the coordinates before x_main have moved up by one.
      BELVEDERE_ASSERT(left != 0);
      const Vector& column = points_.columns[left <= plan_.main ? left - 1 : left];
      values.push_back(
          tree.Interpolate(Embed(ring(), Gather(ring().field(), column, group)), weights));
    } else {
      values.push_back(kind == Kind::kOne ? quotient->One()
                                          : quotient->Product(values[left], values[right]));
    }
  }
  const Convolver babies = PolynomialMatrix::ConvolverFor(ring(), BabyShape());
  for (const std::size_t step : inner_steps_)
    batch.babies.push_back(Substitute(babies, ring(), values[step].data(), tree.size()));
  const RingConvolver giants(ring(), GiantShape());
  batch.giants.emplace_back();
  for (const std::size_t step : outer_steps_)
    batch.giants.back().push_back(giants.Forward(values[step].data(), tree.size()));
}

std::optional<std::vector<Vector>> NuskenZiegler::Arrange(const SparsePolynomial& rewritten) const {
  const std::size_t d = ring().dimension();
  CheckRoom(static_cast<double>(inner_.size()) *
            static_cast<double>(outer_.size() * sizeof(Vector)));
  std::vector<Vector> entries(inner_.size() * outer_.size());
  std::vector<Exponent> inner(rewritten.variables());
  std::vector<Exponent> outer(rewritten.variables());
  // From the top, so that the first term of each entry gives its length.
  Vector* entry = nullptr;
  for (std::size_t i = rewritten.size(); i-- > 0;) {
    PollAtStep(i);
    const Monomial monomial = rewritten.monomials[i];
    if (entry == nullptr ||
        mpoly::Compare(monomial.subspan(1), rewritten.monomials[i + 1].subspan(1)) != 0) {
      plan_.cut.Split(monomial, inner, outer);
      inner[0] = 0;
      const std::optional<std::size_t> row = inner_.Find(inner);
      const std::optional<std::size_t> column = outer_.Find(outer);
      if (!row || !column || monomial[0] >= length_) return std::nullopt;
      entry = &entries[*row * outer_.size() + *column];
      *entry = ring().Zero(monomial[0] + std::size_t{1});
    }
    ring().field().Copy(*entry + monomial[0] * d, rewritten.coefficients + i * d, d);
  }
  return entries;
}

Vector NuskenZiegler::Join(const RingConvolver& convolver, ConstPtr sums,
                           const std::vector<RingConvolver::Operand>& giants) const {
  const std::size_t length = BabyShape().last;
  std::vector<RingConvolver::Operand> transforms;
  transforms.reserve(giants.size());  // So that the pointers to them stay valid.
  std::vector<const RingConvolver::Operand*> left;
  std::vector<const RingConvolver::Operand*> right;
  for (std::size_t i = 0; i < giants.size(); ++i) {
    transforms.push_back(convolver.Forward(sums + i * length * ring().dimension(), length));
    left.push_back(&transforms.back());
    right.push_back(&giants[i]);
  }
  Vector joined = ring().Scratch(GiantShape().last);
  convolver.SumOfProducts(joined.data(), left, right);
  return joined;
}

std::optional<Vector> NuskenZiegler::Evaluate(const SparsePolynomial& f) const {
  const Field& field = ring().field();
  const std::size_t d = ring().dimension();
  const std::optional<std::vector<Vector>> entries =
      plan_.main == 0 && !plan_.shifts ? Arrange(f) : Arrange(Rewrite(f, form()));
  if (!entries) return std::nullopt;
  std::optional<PolynomialMatrix> matrix;
  if (points_.variables() > 1) {
    const Convolver convolver = PolynomialMatrix::ConvolverFor(ring(), BabyShape());
    matrix.emplace(ring(), BabyShape(), outer_.size(), [&](std::size_t i) {
      return Substitute(convolver, ring(), (*entries)[i].data(), ring().Count((*entries)[i]));
    });
  }
  const RingConvolver giants(ring(), GiantShape());
  // The coefficients in K of the sums of step 5, for one group.
  const std::size_t stride = outer_.size() * BabyShape().last * d;

  Vector values = Vector::Unset(field, points_.size());
  ParallelFor(BatchCount(), [&](std::size_t k) {
    const Batch fresh = kept_.empty() ? Prepare(k) : Batch();
    const Batch& batch = kept_.empty() ? fresh : kept_[k];
    const Vector sums = matrix ? matrix->Multiply(batch.babies) : Vector();
    for (std::size_t g = 0; g < batch.trees.size(); ++g) {
      const Vector found = batch.trees[g].Evaluate(
          matrix ? Join(giants, sums + g * stride, batch.giants[g]) : entries->front());
      // The values lie in K, whatever the ring.
      const std::vector<std::size_t>& group = separation_.groups[k * kGroupsInBatch + g];
      for (std::size_t i = 0; i < group.size(); ++i) {
        BELVEDERE_ASSERT(field.IsZero(found + (i * d + 1), d - 1));
        field.Copy(values + group[i], found + i * d, 1);
      }
    }
  });
  return values;
}

}  // namespace belvedere::core::multipoint
