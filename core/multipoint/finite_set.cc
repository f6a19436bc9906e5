// Point sets over GF(p): the choice of a method, and of what to keep.
#include <algorithm>
#include <mutex>
#include <utility>

#include "core/base/context.h"
#include "core/multipoint/amortized.h"
#include "core/multipoint/direct.h"
#include "core/multipoint/nusken_ziegler.h"
#include "core/multipoint/point_set.h"

namespace belvedere::core::multipoint {
namespace {

using Method = MultipointMethod;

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
        fibres_(points_.variables()) {}

  const Points& points() const override { return points_; }

  Vector Evaluate(const SparsePolynomial& f, Method method) const override {
    if (f.size() == 0 || points_.size() == 0) return ground_->Zero(points_.size());
    if (HasHighExponents(f)) return Evaluate(ReduceExponents(*ground_, f), method);
    // Finding the points that repeat takes about this long for each.
    constexpr double kSortingTime = 200;
    if ((method == Method::kAuto || method == Method::kDirect) &&
        DirectCost(field(), f.monomials, points_.size()) <
            2 * kSortingTime * static_cast<double>(points_.size())) {
      return EvaluateDirectly(field(), f, points_);
    }
    return Gather(field(), EvaluateAtDistinct(f, Meant(method)), distinct().places);
  }

  void Prepare(const SparsePolynomial& model, Method method) const override {
    if (model.size() == 0 || points_.size() == 0) return;
    if (HasHighExponents(model)) {
      Prepare(ReduceExponents(*ground_, model), method);
    } else if (method == Method::kAmortized) {
      tree().Evaluate(model);
    } else if (Meant(method) != Method::kDirect) {
      Keep(model, Meant(method));
    }
  }

  Vanishing Simplest(const WeightedOrder& order) const override {
    return SimplestVanishing(*ground_, distinct().points, order);
  }

 private:
  const Field& field() const { return ground_->field(); }

  const DistinctPoints& distinct() const {
    return distinct_.Get([&] { return DistinctPoints(field(), points_); });
  }

  const AmortizedTree& tree() const {
    return *tree_.Get([&] { return std::make_unique<AmortizedTree>(*ground_, distinct().points); });
  }

  // In one variable, subproduct trees are among the direct methods.
  Method Meant(Method method) const {
    return method == Method::kDirect && points_.variables() == 1 ? Method::kAuto : method;
  }

  bool HasHighExponents(const SparsePolynomial& f) const {
    return field().characteristic() <= std::ranges::max(f.monomials.Degrees());
  }

  // The amortized method is never the fastest: see docs/performance.md.
  Vector EvaluateAtDistinct(const SparsePolynomial& f, Method method) const {
    const Points& points = distinct().points;
    if (method == Method::kAmortized) return tree().Evaluate(f);
    if (method == Method::kDirect) return EvaluateDirectly(field(), f, points);
    const double direct =
        method == Method::kAuto ? DirectCost(field(), f.monomials, points.size()) : HUGE_VAL;
    const NuskenZiegler::Plan once = Choose(f, std::nullopt);
    const double fresh = std::min(direct, once.setup + once.each);
    std::unique_lock lock(mutex_);
    const std::shared_ptr<const NuskenZiegler> kept = kept_;
    lock.unlock();
    if (kept && kept->plan().each < fresh) {
      if (std::optional<Vector> values = kept->Evaluate(f)) return *std::move(values);
    }
    // As much work is taken to come as has gone without a set-up that would have served it.
    lock.lock();
    const bool earned = (forgone_ += std::max(0.0, fresh - once.each)) > 1.5 * once.setup &&
                        forgone_ > 1.5 * (fresh - once.each);
    lock.unlock();
    if (const auto made = earned ? Keep(f, method) : nullptr) return made->Evaluate(f).value();
    if (direct <= fresh && method == Method::kAuto) return EvaluateDirectly(field(), f, points);
    CheckRoom(once.each < HUGE_VAL ? 0 : HUGE_VAL);
    return NuskenZiegler(ground_, points, f, once, false).Evaluate(f).value();
  }

  NuskenZiegler::Plan Choose(const SparsePolynomial& f, std::optional<double> most_bytes) const {
    const Points& points = distinct().points;
    const auto fibre = [&](std::size_t v) {
      return fibres_[v].Get([&] { return Fibres({&points.columns[v], 1}, 1).Largest(); });
    };
    return NuskenZiegler::Choose(field(), f.monomials, points.size(), fibre, most_bytes);
  }

  // Null if the set-up is too large, or of no use.
  std::shared_ptr<const NuskenZiegler> Keep(const SparsePolynomial& model, Method method) const {
    const Points& points = distinct().points;
    const double most_bytes = share_ * static_cast<double>(CurrentLimits().max_memory) / 4;
    const NuskenZiegler::Plan plan = Choose(model, most_bytes);
    if (plan.bytes > most_bytes ||
        plan.each >= (method == Method::kAuto ? DirectCost(field(), model.monomials, points.size())
                                              : HUGE_VAL)) {
      return nullptr;
    }
    std::shared_ptr<const NuskenZiegler> made =
        std::make_shared<const NuskenZiegler>(ground_, points, model, plan, true);
    const std::scoped_lock lock(mutex_);
    forgone_ = 0;
    return kept_ = std::move(made);
  }

  const RingPtr ground_;
  const Points points_;
  const double share_;
  Lazy<DistinctPoints> distinct_;
  std::vector<Lazy<std::size_t>> fibres_;
  Lazy<std::unique_ptr<AmortizedTree>> tree_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const NuskenZiegler> kept_;
  mutable double forgone_ = 0;  // Nanoseconds that a kept set-up would have saved.
};

}  // namespace

std::unique_ptr<const PointSet> NewFiniteSet(FieldPtr field, Points points, double share) {
  return std::make_unique<const FiniteSet>(std::move(field), std::move(points), share);
}

}  // namespace belvedere::core::multipoint
