// Point sets over GF(p): the choice of a method for each evaluation, and of what to keep for the
// next. No choice changes a value.
//
// An evaluation first makes its problem smaller: exponents are brought below p, and each point that
// repeats is taken once. Then there are three ways, whose times are estimated in nanoseconds:
//
//   direct   no set-up, and a time proportional to the terms times the points (direct.h);
//   once     Nüsken and Ziegler's algorithm, with a set-up that is made and dropped;
//   kept     the same with the one set-up that the set holds, if that fits the polynomial.
//
// MultipointMethod::kAuto takes the fastest, and kNuskenZiegler the faster of the last two. The
// amortized method (amortized.h) runs only when it is asked for, since it won nowhere that was
// measured (docs/performance.md).
//
// Prepare keeps a set-up at once. Otherwise a set-up has to be earned: the set adds up the time
// that one would have saved, and makes it once that has passed its cost. So a lone evaluation keeps
// none, and a series of like polynomials wastes only a small multiple of the cost of one.
#include <algorithm>
#include <cmath>
#include <mutex>
#include <optional>
#include <utility>

#include "core/base/context.h"
#include "core/multipoint/amortized.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/nusken_ziegler.h"
#include "core/multipoint/point_set.h"

namespace belvedere::core::multipoint {
namespace {

using Method = MultipointMethod;

// Nanoseconds for each point, to find those that repeat. An estimate. A direct evaluation that
// takes less than twice as long does without.
constexpr double kSortingTime = 200;
// A set-up is earned when the savings forgone are this many times its cost, and this many times the
// saving of the present call. The factor is above 1 so that no single call earns one.
constexpr double kEarningFactor = 1.5;
// The part of Limits::max_memory that kept set-ups may take.
constexpr double kKeptShareOfMemory = 1.0 / 4;

// The same function on GF(p)^n, with exponents below p: x^p is x, but x^(p - 1) is not 1 at 0.
SparsePolynomial ReduceExponents(const Ring& ground, const SparsePolynomial& f) {
  const auto period = static_cast<Exponent>(ground.field().characteristic().ToInt64().value() - 1);
  Monomials reduced(f.variables());
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (Exponent& e : reduced.Add(f.monomials[i])) e = e == 0 ? 0 : (e - 1) % period + 1;
  }
  return Collect(ground, reduced, f.coefficients.data());
}

class FiniteSet final : public PointSet {
 public:
  FiniteSet(FieldPtr field, Points points, double share)
      : ground_(std::make_shared<const Ring>(std::move(field))),
        points_(std::move(points)),
        share_(share),
        largest_fibres_(points_.variables()) {}

  const Points& points() const override { return points_; }

  Vector Evaluate(const SparsePolynomial& f, Method method) const override {
    BELVEDERE_ASSERT(f.variables() == points_.variables() && IsWellFormed(*ground_, f));
    if (f.size() == 0 || points_.size() == 0) return ground_->Zero(points_.size());
    if (HasHighExponents(f)) return Evaluate(ReduceExponents(*ground_, f), method);
    const double sorting = kSortingTime * static_cast<double>(points_.size());
    if ((method == Method::kAuto || method == Method::kDirect) &&
        DirectCost(field(), f.monomials, points_.size()) < 2 * sorting) {
      return EvaluateDirectly(field(), f, points_);
    }
    return Gather(field(), EvaluateAtDistinct(f, Effective(method)), distinct().places);
  }

  void Prepare(const SparsePolynomial& model, Method method) const override {
    if (model.size() == 0 || points_.size() == 0) return;
    if (HasHighExponents(model)) {
      Prepare(ReduceExponents(*ground_, model), method);
    } else if (method == Method::kAmortized) {
      tree().Evaluate(model);  // The tree keeps the vanishing polynomials that this needs.
    } else if (Effective(method) != Method::kDirect) {
      KeepSetUp(model, Effective(method));
    }
  }

  Vanishing Simplest(const WeightedOrder& order) const override {
    return SimplestVanishing(*ground_, distinct().points, order);
  }

 private:
  using SetUp = std::shared_ptr<const NuskenZiegler>;

  const Field& field() const { return ground_->field(); }

  const DistinctPoints& distinct() const {
    return distinct_.Get([&] { return DistinctPoints(field(), points_); });
  }

  const AmortizedTree& tree() const {
    return *tree_.Get([&] { return std::make_unique<AmortizedTree>(*ground_, distinct().points); });
  }

  // In one variable Nüsken and Ziegler's algorithm is just a subproduct tree, which counts among
  // the direct methods. So there kDirect has the same choice as kAuto.
  Method Effective(Method method) const {
    return method == Method::kDirect && points_.variables() == 1 ? Method::kAuto : method;
  }

  // Whether some exponent is p or more.
  bool HasHighExponents(const SparsePolynomial& f) const {
    return field().characteristic() <= std::ranges::max(f.monomials.Degrees());
  }

  // The values at distinct().points.
  Vector EvaluateAtDistinct(const SparsePolynomial& f, Method method) const {
    const Points& points = distinct().points;
    if (method == Method::kAmortized) return tree().Evaluate(f);
    if (method == Method::kDirect) return EvaluateDirectly(field(), f, points);

    const double direct_time = DirectTime(f, method);
    const NuskenZiegler::Plan once = ChoosePlan(f, /*most_bytes=*/std::nullopt);
    // The best that can be done with nothing kept.
    const double fresh_time = std::min(direct_time, once.setup + once.each);
    if (const SetUp kept = kept_set_up(); kept && kept->plan().each < fresh_time) {
      if (std::optional<Vector> values = kept->Evaluate(f)) return *std::move(values);
    }
    if (Earns(/*saving=*/fresh_time - once.each, /*cost=*/once.setup)) {
      if (const SetUp made = KeepSetUp(f, method)) return made->Evaluate(f).value();
    }
    if (method == Method::kAuto && direct_time <= fresh_time)
      return EvaluateDirectly(field(), f, points);
    if (once.each == HUGE_VAL) CheckRoom(HUGE_VAL);  // Every plan is too large, so this throws.
    return NuskenZiegler(ground_, points, f, once, /*keep=*/false).Evaluate(f).value();
  }

  // Nanoseconds at the distinct points; infinite where the method rules the direct way out.
  double DirectTime(const SparsePolynomial& f, Method method) const {
    return method == Method::kAuto ? DirectCost(field(), f.monomials, distinct().points.size())
                                   : HUGE_VAL;
  }

  // For one evaluation, or with `most_bytes` for a set-up that is to be kept.
  NuskenZiegler::Plan ChoosePlan(const SparsePolynomial& f,
                                 std::optional<double> most_bytes) const {
    const Points& points = distinct().points;
    const auto largest_fibre = [&](std::size_t v) {
      return largest_fibres_[v].Get([&] { return Fibres({&points.columns[v], 1}, 1).Largest(); });
    };
    return NuskenZiegler::Choose(field(), f.monomials, points.size(), largest_fibre, most_bytes);
  }

  // Null if there is none.
  SetUp kept_set_up() const {
    const std::scoped_lock lock(mutex_);
    return kept_;
  }

  // Counts what a set-up would have saved this call, and says whether one has now been earned.
  bool Earns(double saving, double cost) const {
    const std::scoped_lock lock(mutex_);
    if (saving > 0) forgone_ += saving;
    return forgone_ > kEarningFactor * cost && forgone_ > kEarningFactor * saving;
  }

  // Makes a set-up for polynomials like the model, in place of the one that is kept. Null, with no
  // change, if it would be too large or no faster than the direct way.
  SetUp KeepSetUp(const SparsePolynomial& model, Method method) const {
    const double most_bytes =
        share_ * static_cast<double>(CurrentLimits().max_memory) * kKeptShareOfMemory;
    const NuskenZiegler::Plan plan = ChoosePlan(model, most_bytes);
    if (plan.bytes > most_bytes || plan.each >= DirectTime(model, method)) return nullptr;
    SetUp made = std::make_shared<const NuskenZiegler>(ground_, distinct().points, model, plan,
                                                       /*keep=*/true);
    const std::scoped_lock lock(mutex_);
    forgone_ = 0;
    return kept_ = std::move(made);
  }

  const RingPtr ground_;
  const Points points_;  // As they were given, with repetitions.
  const double share_;   // This set's part of the memory for set-ups, from 0 to 1.
  Lazy<DistinctPoints> distinct_;
  // For each variable, the most distinct points that have one value of it.
  std::vector<Lazy<std::size_t>> largest_fibres_;
  Lazy<std::unique_ptr<AmortizedTree>> tree_;

  mutable std::mutex mutex_;  // Guards the next two, and is not held during any computation.
  mutable SetUp kept_;
  mutable double forgone_ =
      0;  // Nanoseconds that a set-up would have saved since the last was made.
};

}  // namespace

std::unique_ptr<const PointSet> NewFiniteSet(FieldPtr field, Points points, double share) {
  return std::make_unique<const FiniteSet>(std::move(field), std::move(points), share);
}

}  // namespace belvedere::core::multipoint
