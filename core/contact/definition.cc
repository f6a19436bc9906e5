#include "core/contact/definition.h"

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/multimodular.h"

namespace belvedere::core::contact {
namespace {

// Of a slope's numerator and denominator, so that each alone passes CheckWeight.
constexpr std::size_t kMostSlopeBits = 56;

[[noreturn]] void Refuse(const Definition& tower, std::size_t level, const std::string& why) {
  constexpr std::size_t kLongestName = 40;
  throw Error(Reason::kInvalidTower, "level " + std::to_string(level + 1) + " (`" +
                                         tower.names[level + 1].substr(0, kLongestName) +
                                         "`): " + why);
}

}  // namespace

Number Denominator(const Number& fraction) { return CommonDenominator({fraction.words(), 2}, 1); }

std::size_t Definition::Degree(std::size_t level) const {
  const mpoly::SparsePolynomial& f = polynomials[level];
  return f.size() == 0 ? 0 : f.monomials[f.size() - 1][level + 1];
}

void Definition::CheckSlope(std::size_t coordinate) const {
  const Number& slope = slopes[coordinate];
  if (slope.bits() > kMostSlopeBits)
    Refuse(*this, coordinate,
           "the slope may have at most " + std::to_string(kMostSlopeBits) + " bits");
  if (coordinate == 0) {
    if (slope.sign() < 0) Refuse(*this, coordinate, "the slope may not be negative");
    return;
  }
  const Number least = Number::FromUnsigned(Degree(coordinate - 1)) * slopes[coordinate - 1];
  if (slope > least) return;
  Refuse(*this, coordinate,
         "the slope " + slope.ToString() + " must be greater than " + least.ToString() +
             ", the degree times the slope of the level below");
}

void Definition::CheckPolynomial(std::size_t level) const {
  const mpoly::SparsePolynomial& f = polynomials[level];
  const std::vector<mpoly::Exponent> degrees = f.monomials.Degrees();
  for (std::size_t later = level + 2; later < names.size(); ++later) {
    if (degrees[later] != 0)
      Refuse(*this, level, "the polynomial has the later coordinate `" + names[later] + '`');
  }
  const std::size_t degree = Degree(level);
  if (degree == 0)
    Refuse(*this, level, "the polynomial must have degree 1 or more in its coordinate");
  // The greatest term must be the power of the coordinate alone, and the only one of that degree.
  const std::size_t last = f.size() - 1;
  if (mpoly::TotalDegree(f.monomials[last]) != degree || field->Get(f.coefficients + last) != 1 ||
      (last > 0 && f.monomials[last - 1][level + 1] == degree)) {
    Refuse(*this, level, "the polynomial must be monic in its coordinate");
  }
  for (std::size_t earlier = 0; earlier < level; ++earlier) {
    if (degrees[earlier + 1] < Degree(earlier)) continue;
    Refuse(*this, level,
           "the polynomial must have a degree below " + std::to_string(Degree(earlier)) + " in `" +
               names[earlier + 1] + '`');
  }
  const Number least = Number::FromUnsigned(degree) * slopes[level];
  for (std::size_t i = 0; i < last; ++i) {
    PollAtStep(i);
    Number weight = f.monomials[i][0];
    for (std::size_t k = 0; k <= level; ++k) {
      if (f.monomials[i][k + 1] != 0) weight = weight + f.monomials[i][k + 1] * slopes[k];
    }
    if (weight >= least) continue;
    Refuse(*this, level,
           "the polynomial has a term of weight " + weight.ToString() + ", which is less than " +
               least.ToString() + ", its degree times its slope");
  }
}

}  // namespace belvedere::core::contact
