#include "core/multipoint/nusken_ziegler.h"

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>

#include "core/base/context.h"
#include "core/base/sorting.h"
#include "core/multipoint/polynomial_matrix.h"
#include "core/ring/extension.h"

namespace belvedere::core::multipoint {
namespace {

// The matrix outgrows the cache, and is read once for so many groups.
constexpr std::size_t kGroupsInBatch = 8;

ProductShape BabyShapeFor(std::size_t size, std::size_t length, std::size_t inner) {
  return ProductShape::Whole(size, length, inner);
}

// The products by the baby steps are not reduced.
ProductShape GiantShapeFor(std::size_t size, std::size_t length, std::size_t outer) {
  return ProductShape::Whole(size + length - 1, size, outer);
}

// The sizes that decide the costs.
struct Problem {
  std::size_t points;
  std::size_t length;
  std::size_t dimension;
  std::size_t variables;
  double overhead;  // For each polynomial.
};

void Estimate(const Field& field, const Problem& problem, const CutCounts& counts,
              NuskenZiegler::Plan& plan) {
  const auto& [points, length, dimension, variables, overhead] = problem;
  const std::size_t size = plan.group_size;
  const std::size_t wide = 2 * dimension - 1;
  const auto costs = [&](const ProductShape& s) {
    return Convolver::Costs(
        field, {s.left * wide, s.right * wide, s.count, s.first * wide, s.last * wide});
  };
  const double groups = std::ceil(static_cast<double>(points) / static_cast<double>(size));
  const bool has_steps = variables > 1;
  const PointTree::Costs tree =
      PointTree::CostsFor(field, dimension, size, has_steps ? length + 2 * size : length);
  plan.setup = groups * tree.build + 100 * static_cast<double>(points);
  plan.each = groups * tree.evaluate + overhead;
  plan.bytes = groups * tree.bytes;
  if (!has_steps) return;
  const double inner = counts.inner;
  const double outer = counts.outer;
  const ConvolutionCosts baby = costs(BabyShapeFor(size, length, static_cast<std::size_t>(inner)));
  const ConvolutionCosts giant =
      costs(GiantShapeFor(size, length, static_cast<std::size_t>(outer)));
  const double modular = 2.2 * costs(ProductShape::Whole(size, size)).product();
  const double reduction = dimension == 1 ? 0 : 10 * static_cast<double>(wide * (size + length));
  plan.setup += groups * (2 * static_cast<double>(variables) * tree.evaluate +
                          inner * (modular + baby.forward) + outer * (modular + giant.forward));
  // A large matrix is read from memory for each batch.
  const double matrix_bytes = inner * outer * baby.spectrum_bytes;
  const double byte_time = 0.3 + (matrix_bytes > 32e6 ? groups / kGroupsInBatch / 20 : 0);
  plan.each += inner * outer * baby.forward + matrix_bytes * byte_time +
               groups * outer *
                   (inner * baby.pointwise * 0.7 + baby.inverse + reduction + giant.forward +
                    giant.pointwise);
  plan.bytes += groups * (inner * baby.spectrum_bytes + outer * giant.spectrum_bytes);
  if (matrix_bytes > Room() / 2) plan.each *= 1e6;
}

// The cuts of a dense polynomial, whose first variable is skipped.
std::vector<CutCounts> DenseCuts(std::size_t variables, double degree) {
  std::vector<CutCounts> cuts = {{{1, 0}, 1, mpoly::SimplexSize(variables - 1, degree)}};
  for (std::size_t v = 1; v < variables; ++v) {
    for (unsigned bits = 1; std::exp2(bits - 1) <= degree; ++bits) {
      const double step = std::exp2(bits);
      cuts.push_back(
          {{v, bits},
           std::min(mpoly::SimplexSize(v - 1, degree) * step, mpoly::SimplexSize(v, degree)),
           std::max(mpoly::SimplexSize(variables - v - 1, degree),
                    mpoly::SimplexSize(variables - v, degree) / step)});
    }
  }
  std::erase_if(cuts, [](const CutCounts& counts) { return counts.inner * counts.outer > 1e12; });
  return cuts;
}

// Powers of two, and the sizes that make the products by the baby steps just fill a transform.
std::vector<std::size_t> GroupSizes(std::size_t points, std::size_t length) {
  std::vector<std::size_t> sizes;
  for (std::size_t power = 32; power <= std::max<std::size_t>(32, 8 * length); power *= 2) {
    if (power >= length / 4 || power >= points) sizes.push_back(std::min(power, points));
    if (power > length + length / 2) sizes.push_back(std::min(power + 1 - length, points));
  }
  return sizes;
}

Separation Separate(const RingPtr& ground, const Points& points, const NuskenZiegler::Plan& plan) {
  if (plan.shifts) return SeparateByForm(ground, points, plan.main, plan.group_size);
  return SeparateByCoordinate(ground, points, plan.main, plan.group_size).value();
}

}  // namespace

NuskenZiegler::Plan NuskenZiegler::Choose(const Field& field, const Monomials& monomials,
                                          std::size_t points,
                                          const std::function<std::size_t(std::size_t)>& fibre,
                                          std::optional<double> most_bytes) {
  const std::size_t n = monomials.variables();
  const std::vector<Exponent> degrees = monomials.Degrees();
  const auto terms = static_cast<double>(monomials.size());
  Plan best;
  const auto score = [&](const Plan& plan) {
    if (!most_bytes) return plan.setup + plan.each;
    return plan.setup / 30 + plan.each * (plan.bytes > *most_bytes ? 1e3 : 1);
  };
  const auto consider = [&](Plan plan, const Problem& problem, const std::vector<CutCounts>& cuts) {
    for (const CutCounts& counts : cuts) {
      plan.cut = counts.cut;
      Estimate(field, problem, counts, plan);
      if (score(plan) < score(best)) best = plan;
    }
  };

  // The two variables of highest degree are tried as they are.
  std::vector<std::size_t> mains =
      SortedIndices(n, [&](std::size_t i, std::size_t j) { return degrees[i] > degrees[j]; });
  mains.resize(std::min<std::size_t>(n, 2));
  for (const std::size_t main : mains) {
    if (best.each < HUGE_VAL && degrees[main] <= degrees[best.main] &&
        best.group_size >= std::min<std::size_t>(points, degrees[main]))
      break;
    const std::vector<CutCounts> cuts =
        CountCuts(main == 0 ? monomials : Sorted(MoveToFront(monomials, main)), 1);
    const std::size_t length = degrees[main] + std::size_t{1};
    for (std::size_t size : GroupSizes(points, length)) {
      if (fibre(main) > 2 * ((points + size - 1) / size)) size = points / fibre(main);
      consider({.main = main, .group_size = size}, {points, length, 1, n, 20 * terms}, cuts);
    }
  }
  if (n == 1) return best;

  // After a change of variables the polynomial is dense.
  const std::size_t length = monomials.TotalDegree() + 1;
  const auto degree = static_cast<double>(length - 1);
  const std::vector<CutCounts> cuts = DenseCuts(n, degree);
  for (const std::size_t size : GroupSizes(points, length)) {
    const std::size_t dimension = ExtensionDegree(field, size);
    const double shears =
        600 * static_cast<double>((n - 1) * dimension) * mpoly::SimplexSize(n, degree);
    consider({.main = mains[0], .shifts = true, .group_size = size},
             {points, length, dimension, n, shears}, cuts);
  }
  return best;
}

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
  const Monomials support = plan.shifts
                                ? mpoly::Simplex(points.variables(), model.monomials.TotalDegree())
                                : MoveToFront(model.monomials, plan.main);
  std::vector<Exponent> inner(points.variables());
  std::vector<Exponent> outer(points.variables());
  for (std::size_t i = 0; i < support.size(); ++i) {
    plan.cut.Split(support[i], inner, outer);
    length_ = std::max<std::size_t>(length_, std::exchange(inner[0], 0) + std::size_t{1});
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
  const RingPtr quotient = tree.size() == 1
                               ? form().ring
                               : std::make_shared<const Extension>(form().ring, tree.product());
  std::vector<Vector> values;
  values.reserve(program_.steps().size());
  for (const auto& [kind, left, right] : program_.steps()) {
    Poll();
    if (kind == Kind::kVariable) {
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
  const std::size_t length = BabyShape().last;
  const auto join = [&](ConstPtr sums, const std::vector<RingConvolver::Operand>& steps) {
    std::vector<RingConvolver::Operand> left;
    left.reserve(steps.size());
    std::vector<const RingConvolver::Operand*> a;
    std::vector<const RingConvolver::Operand*> b;
    for (const RingConvolver::Operand& step : steps) {
      a.push_back(&left.emplace_back(giants.Forward(sums + left.size() * length * d, length)));
      b.push_back(&step);
    }
    Vector joined = ring().Scratch(GiantShape().last);
    giants.SumOfProducts(joined.data(), a, b);
    return joined;
  };

  Vector values = Vector::Unset(field, points_.size());
  ParallelFor(BatchCount(), [&](std::size_t k) {
    const Batch fresh = kept_.empty() ? Prepare(k) : Batch();
    const Batch& batch = kept_.empty() ? fresh : kept_[k];
    const Vector sums = matrix ? matrix->Multiply(batch.babies) : Vector();
    for (std::size_t g = 0; g < batch.trees.size(); ++g) {
      const Vector found = batch.trees[g].Evaluate(
          matrix ? join(sums + g * outer_.size() * length * d, batch.giants[g]) : entries->front());
      // The values lie in K, whatever the ring.
      const std::vector<std::size_t>& group = separation_.groups[k * kGroupsInBatch + g];
      for (std::size_t i = 0; i < group.size(); ++i)
        field.Copy(values + group[i], found + i * d, 1);
    }
  });
  return values;
}

}  // namespace belvedere::core::multipoint
