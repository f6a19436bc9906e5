// The estimate goes up the blocks. A Model stands for the flattened algebra so far: how many terms
// a dense element has, how long its Kronecker array is, and what a reduction costs. Each block adds
// its conversions, which are products and reductions in the Model below, and then extends the Model
// by counting what Divisor::Divide does.
//
// The counts of products and reductions are read off the algorithms. The constants are estimates,
// some adjusted to the timings of whole products; belvedere-fit does not produce them. Only the
// ranking of flattenings depends on them. The benchmark's table of contact plans shows how well.
#include "core/contact/costs.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/contact/product.h"

namespace belvedere::core::contact {
namespace {

// Nanoseconds, beside the field's own costs.
constexpr double kTermTime = 4;         // To select or merge one term of a Sum.
constexpr double kCellTime = 14;        // To spread, transform and read one cell of an array.
constexpr double kKroneckerTime = 500;  // The fixed part of one product by Kronecker,
constexpr double kDivisionTime = 1000;  // of one Divisor::Divide,
constexpr double kHalvingTime = 2000;   // of one product in a conversion of the second type,
constexpr double kTableRowTime = 200;   // and of one in a conversion of the first.
// InitialAlgebra::FindPrimitive takes about √d products in the initial tower for a block of degree
// d. This is for each of them, and each coordinate of that tower.
constexpr double kPrimitiveSearchTime = 1500;

// Over Q a cell also costs about this many products of coefficients.
constexpr double kRationalTermsPerCell = 4;
// Divisor::Divide selects from or merges its unreduced dividend about this many times.
constexpr double kPassesPerDivision = 3;
// The defect is the worst case. A flattened operand is taken to fill this share of it.
constexpr double kFilledShareOfDefect = 0.8;
// A product converts its two operands and its result.
constexpr double kConversionsPerProduct = 3;
// Of the second type, those three take 1 + 1 + 2 products for each halving, since the way back
// divides. The figure is higher than that count, to fit the timings.
constexpr double kProductsPerHalving = 7;
// The share of an element's coefficients that each of those products has to reduce.
constexpr double kReducedShare = 0.7;
// FirstType fills a table of d products for the way back, and another at each step of its lifting,
// which also applies them. In all, about this many tables at the full precision.
constexpr double kTablesPerLifting = 10;

// Nanoseconds for a call on a batch.
struct BatchTime {
  double For(double members) const { return fixed + each * members; }

  double fixed = 0;
  double each = 0;
};

// Dense elements in some flattened variables, within a window of weights.
class Model {
 public:
  // K((z)), with no variable. `unit` is the weight of z, and `window` is a weight too.
  Model(const Field& field, Weight unit, double window)
      : pair_time_(PairTime(field)),
        term_time_(kTermTime + field.costs().add),
        cell_time_(kCellTime + 2 * field.costs().residue + field.costs().remainder +
                   (field.is_rational() ? kRationalTermsPerCell * field.costs().term : 0)),
        window_(window / static_cast<double>(unit)),
        unit_(unit),
        step_(unit) {}

  double degree() const { return degree_; }
  // Of an element. Each monomial has window_ powers of z within the window, on average.
  double terms() const { return degree_ * window_; }
  // Algebra::Reduce, on a batch of unreduced products.
  const BatchTime& reduction() const { return reduction_; }

  // With a free variable of this weight, in which an element has `length` coefficients.
  Model WithVariable(double length, Weight weight) const {
    Model next = *this;
    next.step_ = std::gcd(step_, weight);
    const Weight grain = (step_ / next.step_ + 1) / 2;  // As in kronecker.h.
    next.degree_ *= length;
    next.exact_row_ *= 2 * length - 1;
    next.coarse_row_ *= 2 * std::ceil(length / static_cast<double>(grain)) - 1;
    return next;
  }

  // With a level, whose modulus has `tail_terms` terms beside the leading one. `carried` says
  // whether the level below carries into it. `defect_share` is the share of the window that is the
  // defect of the levels below, which counts twice in a product of two flattened coefficients.
  Model WithLevel(double degree, Weight weight, double tail_terms, bool carried,
                  double defect_share) const {
    Model next = WithVariable(degree, weight);
    // Divisor::Divide reduces the top of the dividend, the quotient and the remainder, and takes a
    // product for each of the last two. In degree 2 with no carry, the top is the quotient.
    const bool has_quotient_step = carried || degree > 2;
    const double reductions = has_quotient_step ? 3 : 2;
    const double products = next.ProductTime(1, tail_terms) +
                            (has_quotient_step ? next.ProductTime(1, next.terms() / 2) : 0);
    // Each of those has `degree` coefficients, but with no carry all save the last have one less.
    const double coefficients = reductions * degree - (carried ? 0 : reductions - 1);
    const double passes = kPassesPerDivision * next.exact_row_ * window_ * term_time_;
    next.reduction_ = {
        .fixed = kDivisionTime + reductions * reduction_.fixed,
        .each = (passes + products + coefficients * reduction_.each) * (1 + defect_share)};
    return next;
  }

  // Product, with no reduction, by the faster of its two methods. The left operand is a batch with
  // `left_terms` terms in all.
  double ProductTime(double members, double left_terms, double right_terms) const {
    const double by_terms = kShareOfPairsBelowBound * left_terms * right_terms * pair_time_;
    // Only two of Kronecker's layouts are modelled. With all exponents exact, a row is half the
    // weight of z, and with all coarse it is one step. A product has twice the rows of an operand.
    const double steps = window_ * static_cast<double>(unit_) / static_cast<double>(step_);
    const double cells = std::min(exact_row_ * std::max(1.0, 4 * window_ - 1),
                                  coarse_row_ * std::max(1.0, 2 * steps - 1));
    // In a window of less than one step, some members of the batch have no term.
    const double occupied = std::min(left_terms, members * std::min(1.0, steps));
    return std::min(by_terms, occupied * (kKroneckerTime + cells * cell_time_));
  }
  // The same, where each member is a dense element.
  double ProductTime(double members, double right_terms) const {
    return ProductTime(members, members * terms(), right_terms);
  }
  // Algebra::Multiply, of two dense elements.
  double MultiplyTime() const { return ProductTime(1, terms()) + reduction_.For(1); }

 private:
  double pair_time_;  // Nanoseconds for a pair of terms in ProductByTerms,
  double term_time_;  // for a term in a pass over a Sum,
  double cell_time_;  // and for a cell in Kronecker.
  double window_;     // In powers of z.
  Weight unit_;
  Weight step_;           // The gcd of the weights of z and the variables.
  double degree_ = 1;     // The monomials of an element, without z.
  double exact_row_ = 1;  // Those of an unreduced product: a row of cells, if all digits are exact.
  double coarse_row_ = 1;  // A row of cells, if all are coarse.
  BatchTime reduction_;
};

// The weight that is taken for the variable of a block.
Weight WeightOf(const Levels& levels, const Block& block) {
  Weight weight = levels[block.first].variable.weight;
  if (block.type != FlatteningType::kFirst) return weight;
  for (std::size_t k = block.first + 1; k < block.last; ++k)
    weight = std::gcd(weight, levels[k].variable.weight);
  return weight;
}

// The next two give the time that one product spends converting a block. An element is a batch of
// `members` polynomials in the block's variables, one for each monomial in those above.

// SecondType substitutes each level but the lowest in log2 of its degree halvings. A halving is
// taken for a product of polynomials of half the degree merged so far, and a reduction below.
double SecondTypeConversions(const Model& below, const Levels& levels, const Block& block,
                             double members) {
  const double degree = levels.Degree(block.first, block.last);
  double time = 0;
  for (std::size_t k = block.first + 1; k < block.last; ++k) {
    const double merged = levels.Degree(block.first, k + 1);
    const Model half = below.WithVariable(merged / 2, WeightOf(levels, block));
    time += kProductsPerHalving * std::log2(static_cast<double>(levels[k].degree)) *
            (half.ProductTime(members * degree / merged, half.terms()) +
             below.reduction().For(kReducedShare * members * degree) + kHalvingTime);
  }
  return time;
}

// FirstType::Apply multiplies each of `degree` coefficients by a row of its table, and reduces
// once.
double FirstTypeConversions(const Model& below, const Model& merged, double degree,
                            double members) {
  const double row = merged.ProductTime(members, members * below.terms(), merged.terms());
  return kConversionsPerProduct *
         (degree * (row + kTableRowTime) + below.reduction().For(members * degree));
}

}  // namespace

FlatteningCosts Estimate(const Field& field, const Levels& levels, const Blocks& blocks,
                         Weight precision) {
  const double defect = Defect(levels, blocks);
  const double tower_degree = levels.Degree(0, levels.size());
  Model below(field, levels.unit, static_cast<double>(precision) + kFilledShareOfDefect * defect);
  double defect_below = 0;
  FlatteningCosts costs;
  for (const Block& block : blocks) {
    const double degree = levels.Degree(block.first, block.last);
    const double members = tower_degree / below.degree() / degree;
    // A modulus is taken for dense, unless it is a level's own polynomial and nothing has a defect.
    double tail_terms = below.terms() * degree;
    if (block.type == FlatteningType::kTrivial && defect == 0)
      tail_terms =
          std::min(tail_terms, static_cast<double>(levels[block.first].polynomial.size() - 1));
    const Model merged = below.WithLevel(degree, WeightOf(levels, block), tail_terms,
                                         !levels.IsClosedAt(block.first, precision),
                                         defect_below / (static_cast<double>(precision) + defect));

    double conversions = 0;
    if (block.type == FlatteningType::kFirst) {
      conversions = FirstTypeConversions(below, merged, degree, members);
      costs.setup += kTablesPerLifting * degree * merged.MultiplyTime() +
                     kPrimitiveSearchTime * merged.degree() * std::sqrt(degree);
    } else {
      conversions = SecondTypeConversions(below, levels, block, members);
    }
    // Any block needs the pre-inverse of its modulus, about one product, and converts that modulus.
    costs.setup += merged.MultiplyTime() + conversions / members;
    costs.product += conversions;
    defect_below += Defect(levels, block);
    below = merged;
  }
  costs.product += below.MultiplyTime();
  return costs;
}

}  // namespace belvedere::core::contact
