#include "core/contact/canonical.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>
#include <vector>

#include "core/base/context.h"

namespace belvedere::core::contact {
namespace {

using mpoly::SparsePolynomial;

// Splits a polynomial at powers of two of a coordinate whose degree is too high.
class Canonicalizer {
 public:
  // It works to this precision, relative to the lightest term that it is given.
  Canonicalizer(const Tower& tower, std::int64_t shift, Weight precision)
      : tower_(tower), shift_(shift), precision_(precision) {}

  // The coordinates from `height` up have degrees that are low enough.
  Sum Convert(SparsePolynomial f, std::size_t height, Weight bound) {
    Total total(tower_.field());
    std::vector<mpoly::Exponent> degrees = f.monomials.Degrees();
    for (; height > 0; --height) {
      while (degrees[height] >= tower_.definition().Degree(height - 1)) {
        const auto bit = static_cast<std::size_t>(std::bit_width(degrees[height])) - 1;
        const Sum high = Convert(TakeMultiples(f, height, mpoly::Exponent{1} << bit), height,
                                 bound - PowerWeight(height - 1, bit));
        total.Add(Multiply(high, Power(height - 1, bit), bound));
        degrees = f.monomials.Degrees();
      }
    }
    total.Add(tower_.Pack(f, shift_).Below(bound));
    return std::move(total).Finish();
  }

 private:
  // Leaves the remainder by a power of a variable, and gives the quotient.
  SparsePolynomial TakeMultiples(SparsePolynomial& f, std::size_t variable,
                                 mpoly::Exponent exponent) const {
    Poll();
    const auto is_multiple = [&](mpoly::Monomial a) { return a[variable] >= exponent; };
    auto [quotient, remainder] = Partition(mpoly::GroundRing(tower_.field()), f, is_multiple);
    for (std::size_t i = 0; i < quotient.size(); ++i)
      quotient.monomials.At(i)[variable] -= exponent;
    f = std::move(remainder);
    return std::move(quotient);
  }

  Sum Multiply(const Sum& a, const Sum& b, Weight bound) {
    if (elementary_ == nullptr) elementary_ = tower_.FlatteningFor(precision_, 1, Plan::kPlain);
    return elementary_->algebra().Multiply(a, b, bound);
  }

  Weight PowerWeight(std::size_t coordinate, std::size_t bit) const {
    return tower_.Scale(tower_.definition().slopes[coordinate]) << bit;
  }

  // A coordinate to the power 2^bit.
  const Sum& Power(std::size_t coordinate, std::size_t bit) {
    if (const auto found = powers_.find({coordinate, bit}); found != powers_.end())
      return found->second;
    Sum power(tower_.field());
    if (bit > 0) {
      power = Multiply(Power(coordinate, bit - 1), Power(coordinate, bit - 1),
                       PowerWeight(coordinate, bit) + precision_);
    } else {
      std::size_t next = coordinate;
      for (; !tower_.PlaceOf(next); ++next) power = std::move(power) - tower_.TailOf(next);
      const Variable& variable = tower_.levels().variable(tower_.PlaceOf(next).value());
      power = std::move(power) + Sum::Of(tower_.field(), Term::Power(variable, 1));
    }
    return powers_.emplace(std::pair(coordinate, bit), std::move(power)).first->second;
  }

  const Tower& tower_;
  std::int64_t shift_;
  Weight precision_;
  std::shared_ptr<const Flattening> elementary_;
  std::map<std::pair<std::size_t, std::size_t>, Sum> powers_;
};

}  // namespace

Element CanonicalForm(const TowerPtr& tower, const mpoly::Laurent& f, Weight precision) {
  const Definition& definition = tower->definition();
  const std::size_t height = definition.polynomials.size();
  std::vector<Weight> weights = {tower->levels().unit};
  for (const Number& slope : definition.slopes) weights.push_back(tower->Scale(slope));
  CheckWeight(static_cast<double>(f.shift) * static_cast<double>(weights[0]));
  Weight least = kExact;
  double most_degree = 0;
  bool is_canonical = true;
  for (std::size_t i = 0; i < f.polynomial.size(); ++i) {
    const mpoly::Monomial monomial = f.polynomial.monomials[i];
    double degree = monomial[height + 1];
    std::size_t factors = 0;
    for (std::size_t k = height; k-- > 0;) {
      degree = degree * static_cast<double>(definition.Degree(k)) + monomial[k + 1];
      if (monomial[k + 1] >= definition.Degree(k)) factors += std::bit_width(monomial[k + 1]);
    }
    tower->CheckPlainDegree(degree);
    CheckLimit(static_cast<double>(factors), &Limits::max_nesting, "the depth of a substitution");
    Weight weight = f.shift * weights[0];
    for (std::size_t v = 0; v < weights.size(); ++v) {
      CheckWeight(static_cast<double>(weight) + monomial[v] * static_cast<double>(weights[v]));
      weight += monomial[v] * weights[v];
    }
    least = std::min(least, weight);
    most_degree = std::max(most_degree, degree);
    is_canonical = is_canonical && factors == 0;
  }

  // The window widens while the lightest terms cancel. Only exact work can prove a zero.
  const Weight widest =
      is_canonical || precision == kExact ? 0 : std::min(precision, kExact >> 11) << 6;
  for (Weight window = precision; window <= widest; window *= 4) {
    const Element found(
        tower, Canonicalizer(*tower, f.shift, window).Convert(f.polynomial, height, least + window),
        least + window, static_cast<std::int64_t>(most_degree));
    if (found.valuation().value_or(kExact) + precision <= found.order())
      return Truncate(found, precision);
  }
  return Truncate(
      {tower, Canonicalizer(*tower, f.shift, kExact).Convert(f.polynomial, height, kExact)},
      precision);
}

}  // namespace belvedere::core::contact
