#include "core/contact/canonical.h"

#include <bit>
#include <map>
#include <utility>

#include "core/base/context.h"

namespace belvedere::core::contact {
namespace {

using multipoint::Terms;

// Splits a polynomial at powers of two of a coordinate whose degree is too high.
class Canonicalizer {
 public:
  Canonicalizer(const Tower& tower, std::int64_t shift) : tower_(tower), shift_(shift) {}

  // The coordinates from `height` up have degrees that are low enough.
  Sum Convert(Terms f, std::size_t height) {
    Total total(tower_.field());
    std::vector<multipoint::Exponent> degrees = f.monomials.Degrees();
    for (; height > 0; --height) {
      while (degrees[height] >= tower_.definition().Degree(height - 1)) {
        const auto bit = static_cast<std::size_t>(std::bit_width(degrees[height])) - 1;
        const Sum high = Convert(TakeMultiples(f, height, multipoint::Exponent{1} << bit), height);
        total.Add(Multiply(high, Power(height - 1, bit)));
        degrees = f.monomials.Degrees();
      }
    }
    total.Add(tower_.Pack(f, shift_));
    return std::move(total).Finish();
  }

 private:
  // Leaves the remainder by a power of a variable, and gives the quotient.
  Terms TakeMultiples(Terms& f, std::size_t variable, multipoint::Exponent exponent) const {
    Poll();
    const Terms empty = {multipoint::Monomials(f.variables()), Vector(tower_.field(), f.size())};
    std::pair<Terms, Terms> parts = {empty, empty};
    for (std::size_t i = 0; i < f.size(); ++i) {
      const bool high = f.monomials[i][variable] >= exponent;
      Terms& part = high ? parts.second : parts.first;
      tower_.field().Copy(part.coefficients + part.size(), f.coefficients + i, 1);
      part.monomials.Add(f.monomials[i])[variable] -= high ? exponent : 0;
    }
    f = std::move(parts.first);
    return std::move(parts.second);
  }

  Sum Multiply(const Sum& a, const Sum& b) {
    if (exact_ == nullptr) exact_ = tower_.FlatteningFor(kExact, 1);
    return exact_->algebra().Multiply(a, b, kExact);
  }

  // A coordinate to the power 2^bit.
  const Sum& Power(std::size_t coordinate, std::size_t bit) {
    if (const auto found = powers_.find({coordinate, bit}); found != powers_.end())
      return found->second;
    Sum power(tower_.field());
    if (bit > 0) {
      power = Multiply(Power(coordinate, bit - 1), Power(coordinate, bit - 1));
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
  std::shared_ptr<const Flattening> exact_;
  std::map<std::pair<std::size_t, std::size_t>, Sum> powers_;
};

}  // namespace

Element CanonicalForm(const TowerPtr& tower, const Laurent& f) {
  const std::size_t height = tower->definition().polynomials.size();
  for (std::size_t i = 0; i < f.terms.size(); ++i) {
    double degree = f.terms.monomials[i][height + 1];
    std::size_t factors = 0;
    for (std::size_t k = height; k-- > 0;) {
      const std::size_t below = tower->definition().Degree(k);
      degree = degree * static_cast<double>(below) + f.terms.monomials[i][k + 1];
      if (f.terms.monomials[i][k + 1] >= below)
        factors += std::bit_width(f.terms.monomials[i][k + 1]);
    }
    tower->CheckPlainDegree(degree);
    CheckLimit(static_cast<double>(factors), &Limits::max_nesting, "the depth of a substitution");
  }
  return {tower, Canonicalizer(*tower, f.shift).Convert(f.terms, height)};
}

}  // namespace belvedere::core::contact
