#include "core/contact/planner.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/accel/cuts.h"
#include "core/contact/product.h"

namespace belvedere::core::contact {
namespace {

void AddBlock(Blocks& blocks, std::size_t first, std::size_t last, FlatteningType type) {
  if (first < last)
    blocks.push_back({first, last, last - first == 1 ? FlatteningType::kTrivial : type});
}

// The time of a call on a batch.
struct Linear {
  double fixed = 0;
  double each = 0;

  double For(double count) const { return fixed + each * count; }
};

// Follows Divisor and Product through the levels of a flattening, for dense elements.
class Model {
 public:
  Model(const Field& field, Weight unit, double window)
      : pair_time_(PairTime(field)),
        term_time_(4 + field.costs().add),
        place_time_(14 + 2 * field.costs().residue + field.costs().remainder +
                    (field.is_rational() ? 4 * field.costs().term : 0)),
        window_(window / static_cast<double>(unit)),
        unit_(unit),
        step_(unit) {}

  double degree() const { return degree_; }
  double terms() const { return degree_ * window_; }
  const Linear& reduction() const { return reduction_; }

  // With a free variable, in which both operands have `length` coefficients.
  Model With(double length, Weight weight) const {
    Model next = *this;
    next.step_ = std::gcd(step_, weight);
    const Weight grain = (step_ / next.step_ + 1) / 2;
    next.degree_ *= length;
    next.monomials_ *= 2 * length - 1;
    next.records_ *= 2 * std::ceil(length / static_cast<double>(grain)) - 1;
    return next;
  }

  // Of `count` terms in a batch of operands, each by one with `others` terms, unreduced.
  double Product(double batch, double count, double others) const {
    const double rows = window_ * static_cast<double>(unit_) / static_cast<double>(step_);
    const double length = std::min(monomials_ * std::max(1.0, 4 * window_ - 1),
                                   records_ * std::max(1.0, 2 * rows - 1));
    return std::min(0.6 * count * others * pair_time_,
                    std::min(count, batch * std::min(1.0, rows)) * (500 + length * place_time_));
  }
  double Product(double batch, double others) const {
    return Product(batch, batch * terms(), others);
  }

  // `lost` is the share of the window that is the defect of the levels below: in a product of
  // reduced coefficients it counts twice.
  Model Extend(double degree, Weight weight, double tail_terms, bool carried, double lost) const {
    Model next = With(degree, weight);
    const double calls = carried || degree > 2 ? 3 : 2;
    const double passes = 3 * next.monomials_ * window_ * term_time_;
    const double products =
        next.Product(1, tail_terms) + (calls - 2) * next.Product(1, next.terms() / 2);
    next.reduction_ = {
        1000 + calls * reduction_.fixed,
        passes + products + (calls * degree - (carried ? 0 : calls - 1)) * reduction_.each};
    next.reduction_.each *= 1 + lost;
    return next;
  }

 private:
  double pair_time_;
  double term_time_;
  double place_time_;
  double window_;
  Weight unit_;
  Weight step_;
  double degree_ = 1;
  double monomials_ = 1;  // Of an unreduced product.
  double records_ = 1;    // The same, as Kronecker records them coarsely.
  Linear reduction_;
};

Blocks BlocksOf(const Levels& levels, Cuts cuts, Weight precision, bool algebraic) {
  Blocks blocks;
  for (std::size_t first = 0, last = 1; last <= levels.size(); ++last) {
    if (last < levels.size() && (cuts & CutAt(last)) == 0) continue;
    const bool closed = levels.IsClosedAt(first, precision) && levels.IsClosedAt(last, precision);
    AddBlock(blocks, first, last,
             closed && algebraic ? FlatteningType::kFirst : FlatteningType::kSecond);
    first = last;
  }
  return blocks;
}

double DegreeOf(const Levels& levels, std::size_t first, std::size_t last) {
  double degree = 1;
  for (std::size_t k = first; k < last; ++k) degree *= static_cast<double>(levels[k].degree);
  return degree;
}

}  // namespace

void AddCarryingRuns(Blocks& blocks, const Levels& levels, std::size_t first, std::size_t last,
                     Weight precision) {
  for (std::size_t end = first + 1; end <= last; ++end) {
    if (end == last || levels.IsClosedAt(end, precision))
      AddBlock(blocks, std::exchange(first, end), end, FlatteningType::kSecond);
  }
}

Blocks DeltaFlattening(const Levels& levels, Weight precision, double delta, bool algebraic) {
  Blocks blocks;
  for (std::size_t first = 0, last = 0; first < levels.size(); first = last) {
    for (++last; last < levels.size() && DegreeOf(levels, first, last + 1) <= delta;) ++last;
    std::size_t low = algebraic ? first : last;
    while (low < last && !levels.IsClosedAt(low, precision)) ++low;
    std::size_t high = last;
    while (high > low && !levels.IsClosedAt(high, precision)) --high;
    AddCarryingRuns(blocks, levels, first, low, precision);
    AddBlock(blocks, low, high, FlatteningType::kFirst);
    AddCarryingRuns(blocks, levels, high, last, precision);
  }
  return blocks;
}

FlatteningCosts Estimate(const Field& field, const Levels& levels, const Blocks& blocks,
                         Weight precision) {
  double defect = 0;
  for (const Block& block : blocks) defect += Defect(levels, block);
  const double whole = DegreeOf(levels, 0, levels.size());
  Model model(field, levels.unit, static_cast<double>(precision) + 0.8 * defect);
  FlatteningCosts costs;
  double lost = 0;
  for (const Block& block : blocks) {
    const Level& lowest = levels[block.first];
    const double degree = DegreeOf(levels, block.first, block.last);
    const double batch = whole / model.degree() / degree;
    Weight weight = lowest.variable.weight;
    // Two operands are flattened, and the product comes back, by divisions.
    double conversions = 0;
    for (std::size_t k = block.first + 1; k < block.last; ++k) {
      if (block.type == FlatteningType::kFirst) {
        weight = std::gcd(weight, levels[k].variable.weight);
        continue;
      }
      const double merged = DegreeOf(levels, block.first, k + 1);
      const Model half = model.With(merged / 2, weight);
      conversions += 7 * std::log2(static_cast<double>(levels[k].degree)) *
                     (half.Product(batch * degree / merged, half.terms()) +
                      model.reduction().For(0.7 * batch * degree) + 2000);
    }
    double tail_terms = model.terms() * degree;
    if (block.type == FlatteningType::kTrivial && defect == 0)
      tail_terms = std::min(tail_terms, static_cast<double>(lowest.polynomial.size() - 1));
    const Model next =
        model.Extend(degree, weight, tail_terms, !levels.IsClosedAt(block.first, precision),
                     lost / (static_cast<double>(precision) + defect));
    lost += Defect(levels, block);
    const double product = next.Product(1, next.terms()) + next.reduction().For(1);
    if (block.type == FlatteningType::kFirst) {
      conversions = 3 * (degree * (next.Product(batch, batch * model.terms(), next.terms()) + 200) +
                         model.reduction().For(batch * degree));
      costs.setup += 10 * degree * product + 1500 * next.degree() * std::sqrt(degree);
    }
    costs.setup += product + conversions / batch;
    costs.product += conversions;
    model = next;
  }
  costs.product += model.Product(1, model.terms()) + model.reduction().For(1);
  return costs;
}

Blocks ChooseBlocks(const Field& field, const Levels& levels, Weight precision, Plan plan,
                    double products) {
  const double whole = DegreeOf(levels, 0, levels.size());
  if (plan == Plan::kPlain || levels.size() <= 1) return DeltaFlattening(levels, precision, 1);
  if (plan == Plan::kPrimitive) return DeltaFlattening(levels, precision, whole);
  if (plan == Plan::kAccelerated)
    return DeltaFlattening(levels, precision, std::clamp(std::sqrt(whole), 9.0, 32.0));

  Blocks best;
  Cuts best_cuts = 0;
  double least = HUGE_VAL;
  const auto consider = [&](Cuts cuts) {
    // Over Q a primitive element has long coefficients.
    for (const bool algebraic : {false, !field.is_rational()}) {
      Blocks blocks = BlocksOf(levels, cuts, precision, algebraic);
      const FlatteningCosts costs = Estimate(field, levels, blocks, precision);
      if (costs.setup + products * costs.product >= least) continue;
      least = costs.setup + products * costs.product;
      best = std::move(blocks);
      best_cuts = cuts;
    }
  };
  for (int bits = 0; std::exp2(bits - 1) < whole; ++bits) {
    for (const bool algebraic : {false, true}) {
      Cuts cuts = 0;
      for (const Block& block : DeltaFlattening(levels, precision, std::exp2(bits), algebraic))
        cuts |= CutAt(block.first);
      consider(cuts);
    }
  }
  for (double before = HUGE_VAL; least < before;) {
    before = least;
    const Cuts start = best_cuts;
    for (std::size_t k = 1; k < levels.size(); ++k) {
      consider(start ^ CutAt(k));
      consider(start ^ CutAt(k) ^ CutAt(k + 1));
    }
  }
  return best;
}

}  // namespace belvedere::core::contact
