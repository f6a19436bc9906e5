// Contact arithmetic: products beside expansion, and each plan beside the planner's choice.
#include <cmath>
#include <memory>
#include <string>

#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"
#include "tests/core/support/contact_towers.h"

namespace belvedere::bench {
namespace {

namespace contact = core::contact;
using contact::kExact;
using core::Number;

// Two dense operands of degree 0 in the last coordinate, in dense ramified quadratic levels.
class ContactProblem {
 public:
  ContactProblem(std::size_t height, const Number& precision, const Number& gap = 0)
      : model_(support::RandomContactTower(support::FieldOf(support::kP60),
                                           support::RamifiedQuadratics(height, gap), precision,
                                           random_),
               Plan::kPlain),
        precision_(model_.Scale(precision)),
        a_(Operand()),
        b_(Operand()),
        product_(model_.field()),
        name_("2^" + std::to_string(height) + (gap == 0 ? "" : ", gaps of " + gap.ToString()) +
              ", ρ = " + precision.ToString()) {}

  const std::string& name() const { return name_; }

  struct Times {
    double first;  // With its set-up.
    double each;
    std::string blocks;
  };
  Times Ours(Plan plan = Plan::kAuto) {
    contact::TowerPtr tower;
    const auto renew = [&] {
      tower = std::make_shared<const contact::Tower>(model_.definition(), plan);
    };
    const auto multiply = [&] {
      Verify(contact::Multiply({tower, a_}, {tower, b_}, precision_).Below(kExact));
    };
    Times times;
    times.first = TimeOnce([&] { renew(), multiply(); }, plan == Plan::kAuto ? 2 : 1);
    for (const contact::Block& block :
         tower->FlatteningFor(precision_, kMany, tower->plan())->blocks())
      times.blocks += (times.blocks.empty() ? "" : " ") +
                      std::to_string(1 << (block.last - block.first)) +
                      (block.type == FlatteningType::kFirst ? "\\*" : "");
    times.each =
        times.first > 0.3 ? TimeOnce(multiply, plan == Plan::kPlain ? 1 : 2) : Time(multiply);
    return times;
  }

  double ByFlint() {
    const auto [seconds, product] = FlintContactProduct(model_, a_, b_, precision_);
    Verify(product);
    return seconds;
  }

 private:
  contact::Sum Operand() {
    return support::RandomWindow(model_, 1, 2 * model_.levels().top.weight, precision_, random_);
  }

  void Verify(const contact::Sum& product) {
    if (product_.empty()) product_ = product;
    Check(!product.empty() && (product - product_).empty(), name_);
  }

  core::Random random_{19};
  contact::Tower model_;
  contact::Weight precision_;
  contact::Sum a_;
  contact::Sum b_;
  contact::Sum product_;
  std::string name_;
};

}  // namespace

void ContactRows(Run& run) {
  // Expansion shows the gain of contact coordinates and flattening together, and the plain plan
  // that of flattening alone.
  const auto compare = [](ContactProblem problem, const Target& target, bool beside_plain) {
    const ContactProblem::Times ours = problem.Ours();
    Compare(Row::kContactProduct,
            "contact product, " + problem.name() + " (the first: " + Seconds(ours.first) + ")",
            ours.each, "expansion on " + FlintName() + ',', problem.ByFlint(), target);
    if (beside_plain) {
      Compare(Row::kContactProduct, "the same", ours.each, "our own without flattening",
              problem.Ours(Plan::kPlain).each, Target::NoneFaster());
    }
    return ours.each;
  };
  const double low = compare({10, Number(1) / 16}, Target::Faster(20), /*beside_plain=*/true);
  const double high = compare({10, 4}, Target::Faster(1), /*beside_plain=*/false);
  Figure(Row::kContactProduct, "growth of contact products in ρ", "1/16 to 4",
         std::log2(high / low) / 6, Target::AtMost(1.4, "(exponent)"));
  constexpr std::size_t kHeight = 12;
  for (const Number& precision : {Number(1) / 16, Number(4)}) {
    const double ratio =
        ContactProblem(kHeight, precision).Ours().each / ContactProblem(8, precision).Ours().each;
    Figure(Row::kContactProduct, "growth in D, at ρ = " + precision.ToString(), "2^8 to 2^12",
           std::log2(ratio) / (kHeight - 8), Target::AtMost(1.4, "(exponent)"));
  }
  if (!run.quick)
    compare({10, Number(1) / 16, Number(1) / 2}, Target::NoneFaster(), /*beside_plain=*/true);
}

void ContactPlanRows(Run& /*run*/) {
  for (const auto& [precision, gap] :
       std::vector<std::pair<Number, Number>>{{Number(1) / 16, 0},
                                              {Number(1) / 2, 0},
                                              {4, 0},
                                              {Number(1) / 16, Number(1) / 2},
                                              {1, 1},
                                              {4, Number(1) / 2}}) {
    ContactProblem problem(precision > 1 ? 9 : 10, precision, gap);
    const double plain = problem.Ours(Plan::kPlain).each;
    const double accelerated = problem.Ours(Plan::kAccelerated).each;
    const ContactProblem::Times chosen = problem.Ours();
    Cells(Row::kContactPlans, {problem.name(), Seconds(plain), Seconds(accelerated),
                               Seconds(chosen.each), chosen.blocks});
  }
}

}  // namespace belvedere::bench
