#include "core/contact/canonical.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"

namespace belvedere::core::contact {
namespace {

using mpoly::SparsePolynomial;

// While the lightest terms cancel, the window widens by this factor, up to the limit below times
// the precision. After that the work is exact, as it must be to prove a zero.
constexpr Weight kWindowGrowth = 4;
constexpr Weight kMostWidening = 64;
// So that the widest window passes CheckWeight.
constexpr Weight kWidestWindow = kExact >> 5;

class Canonicalizer {
 public:
  // For polynomials times z^shift. It works to this precision, relative to their lightest term.
  Canonicalizer(const Tower& tower, std::int64_t shift, Weight precision)
      : tower_(tower), shift_(shift), precision_(precision) {}

  // The coordinates from `height` up have degrees that are low enough. Coordinate height - 1 is
  // variable `height` of f, after z.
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

  // The canonical form of a coordinate to the power 2^bit.
  const Sum& Power(std::size_t coordinate, std::size_t bit) {
    if (const auto found = powers_.find({coordinate, bit}); found != powers_.end())
      return found->second;
    Sum power(tower_.field());
    if (bit > 0) {
      power = Multiply(Power(coordinate, bit - 1), Power(coordinate, bit - 1),
                       PowerWeight(coordinate, bit) + precision_);
    } else {
      // A coordinate of degree 1 is the next one less its tail.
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
  std::shared_ptr<const Flattening> elementary_;               // Null until a product needs it.
  std::map<std::pair<std::size_t, std::size_t>, Sum> powers_;  // By coordinate and bit.
};

// What the terms of a polynomial say about its canonical form.
struct Survey {
  Weight least = kExact;  // The least weight of a term, which the valuation is not below.
  double degree = 0;      // The greatest plain degree.
  bool is_canonical = true;
};

// Also checks each term against the limits.
Survey SurveyOf(const Tower& tower, const mpoly::Laurent& f) {
  const Definition& definition = tower.definition();
  const std::size_t height = definition.polynomials.size();
  std::vector<Weight> weights = {tower.levels().unit};
  for (const Number& slope : definition.slopes) weights.push_back(tower.Scale(slope));
  CheckWeight(static_cast<double>(f.shift) * static_cast<double>(weights[0]));
  Survey survey;
  for (std::size_t i = 0; i < f.polynomial.size(); ++i) {
    PollAtStep(i);
    const mpoly::Monomial monomial = f.polynomial.monomials[i];
    double degree = monomial[height + 1];
    std::size_t factors = 0;  // A bound on the depth to which Convert recurses for this term.
    for (std::size_t k = height; k-- > 0;) {
      degree = degree * static_cast<double>(definition.Degree(k)) + monomial[k + 1];
      if (monomial[k + 1] >= definition.Degree(k)) factors += std::bit_width(monomial[k + 1]);
    }
    tower.CheckPlainDegree(degree);
    CheckLimit(static_cast<double>(factors), &Limits::max_nesting, "the depth of a substitution");
    Weight weight = f.shift * weights[0];
    for (std::size_t v = 0; v < weights.size(); ++v) {
      CheckWeight(static_cast<double>(weight) + monomial[v] * static_cast<double>(weights[v]));
      weight += monomial[v] * weights[v];
    }
    survey.least = std::min(survey.least, weight);
    survey.degree = std::max(survey.degree, degree);
    survey.is_canonical = survey.is_canonical && factors == 0;
  }
  return survey;
}

}  // namespace

Element CanonicalForm(const TowerPtr& tower, const mpoly::Laurent& f, Weight precision) {
  const std::size_t height = tower->definition().polynomials.size();
  const auto [least, most_degree, is_canonical] = SurveyOf(*tower, f);
  const Weight widest = is_canonical || precision == kExact
                            ? 0
                            : std::min(precision, kWidestWindow / kMostWidening) * kMostWidening;
  for (Weight window = precision; window <= widest; window *= kWindowGrowth) {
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
