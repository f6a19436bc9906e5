#include "core/factor/distinct_degree.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/base/context.h"
#include "core/factor/frobenius.h"
#include "core/factor/subfields.h"
#include "core/ring/division.h"

namespace belvedere::core::factor {
namespace {

// A random polynomial is done at about a third of its degree, and l^2 should be that.
constexpr double kExpectedReach = 0.35;
// A gcd costs some tens of products. So one is taken for the giant steps of about this many.
constexpr std::size_t kProductsPerGcd = 96;
// The work moves to the ring modulo what remains, once that has lost this part of its degree.
constexpr double kShrinkage = 0.15;

class DegreeSearch {
 public:
  DegreeSearch(const Ring& field, const Vector& f)
      : field_(field), rest_(f), ring_(Quotient(field, f)) {}

  std::vector<EqualDegreePart> Run() && {
    const auto n = static_cast<double>(Degree(field_, rest_));
    steps_ = static_cast<std::size_t>(std::ceil(std::sqrt(kExpectedReach * n)));
    TakeBabySteps();
    while (!IsDone()) {
      ReportProgress({Progress::Unit::kFactorDegrees, reach_, Degree(field_, rest_) / 2});
      ShrinkIfDue();
      SearchNextIntervals();
    }
    if (Degree(field_, rest_) > 0) parts_.push_back({rest_, Degree(field_, rest_)});
    return std::move(parts_);
  }

 private:
  // The degrees from `reach` - l + 1 to `reach`.
  struct Interval {
    std::size_t reach;
    Vector giant;    // X^(q^reach).
    Vector product;  // Of its differences with the baby steps.
  };

  bool IsDone() const { return 2 * (reach_ + 1) > Degree(field_, rest_); }

  void TakeBabySteps() {
    const Frobenius step = Frobenius(*ring_).Repeated(field_.dimension());
    auto [babies, giant_step] = step.StepsOfVariable(steps_);
    babies_ = std::move(babies);
    giant_step_ = std::move(giant_step);
  }

  void ShrinkIfDue() {
    const std::size_t degree = ring_->degree();
    if (static_cast<double>(Degree(field_, rest_)) > (1 - kShrinkage) * static_cast<double>(degree))
      return;
    RingPtr smaller = Quotient(field_, rest_);
    babies_ = Remainders(field_, babies_, degree, rest_);
    giant_ = Remainders(field_, giant_, degree, rest_);
    giant_step_ = giant_step_->In(*smaller);
    ring_ = std::move(smaller);
  }

  void SearchNextIntervals() {
    // Small factors are the common ones, and to lose them early makes the rest cheaper.
    const std::size_t count =
        std::clamp<std::size_t>(reach_ / steps_, 1, kProductsPerGcd / steps_ + 1);
    std::vector<Interval> intervals;
    Vector product;
    while (intervals.size() < count && !IsDone()) {
      const std::size_t giants_left = (Degree(field_, rest_) / 2 - reach_) / steps_ + 1;
      giant_ = reach_ == 0 ? giant_step_->image() : giant_step_->Apply(giant_, giants_left);
      reach_ += steps_;
      intervals.push_back({reach_, giant_, ProductOfDifferences()});
      const Vector& last = intervals.back().product;
      product = intervals.size() == 1 ? last : ring_->Product(product, last);
    }
    Vector found = MonicGcd(field_, product, rest_);
    if (Degree(field_, found) > 0) rest_ = Divide(field_, rest_, found).quotient;
    for (const Interval& interval : intervals) {
      if (TakeIfSingle(found, interval.reach - steps_ + 1)) return;
      Vector part =
          &interval == &intervals.back() ? found : MonicGcd(field_, interval.product, found);
      found = Divide(field_, found, part).quotient;
      SearchInterval(interval, std::move(part));
    }
  }

  Vector ProductOfDifferences() const {
    Vector product = Difference(giant_, 0);
    for (std::size_t i = 1; i < steps_; ++i) {
      Poll();
      ring_->Multiply(product.data(), product.data(), Difference(giant_, i).data());
    }
    return product;
  }

  Vector Difference(Vector giant, std::size_t baby) const {
    field_.field().Subtract(giant.data(), giant.data(), babies_ + baby * giant.size(),
                            giant.size());
    return giant;
  }

  // All factors of f have their degrees in the interval.
  void SearchInterval(const Interval& interval, Vector f) {
    for (std::size_t baby = steps_; baby-- > 0;) {
      const std::size_t degree = interval.reach - baby;
      if (TakeIfSingle(f, degree)) return;
      Vector part = baby == 0 ? f : MonicGcd(field_, Difference(interval.giant, baby), f);
      if (Degree(field_, part) == 0) continue;
      f = Divide(field_, f, part).quotient;
      parts_.push_back({std::move(part), degree});
    }
  }

  // Whether f, which has no factor of degree below `least`, has room for only one. If so it is
  // done.
  bool TakeIfSingle(const Vector& f, std::size_t least) {
    const std::size_t degree = Degree(field_, f);
    if (degree >= 2 * least) return false;
    if (degree > 0) parts_.push_back({f, degree});
    return true;
  }

  const Ring& field_;
  Vector rest_;            // What remains of f.
  RingPtr ring_;           // Modulo a multiple of that.
  std::size_t steps_ = 1;  // l.
  std::size_t reach_ = 0;  // The degree up to which the search has gone.
  Vector babies_;          // X^(q^i) for i < l.
  Vector giant_;           // X^(q^reach).
  std::optional<Frobenius> giant_step_;
  std::vector<EqualDegreePart> parts_;
};

}  // namespace

std::vector<EqualDegreePart> SortByDegree(const Ring& field, const Vector& f) {
  if (Degree(field, f) == 1) return {{f, 1}};
  return DegreeSearch(field, f).Run();
}

}  // namespace belvedere::core::factor
