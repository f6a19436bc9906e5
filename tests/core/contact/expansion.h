// The reference: contact elements expanded into K[z][x], exactly, by schoolbook methods.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/contact/element.h"
#include "core/multipoint/points.h"

namespace belvedere::core::testing {

class Expansion {
 public:
  using Terms = multipoint::Terms;

  explicit Expansion(const contact::Tower& tower) : tower_(tower), field_(tower.field()) {
    coordinates_.push_back(Monomial(0, 1, 1));
    for (const Terms& f : tower.definition().polynomials) coordinates_.push_back(Expand(f));
  }

  // It has no negative power of z.
  Terms Expand(const contact::Sum& a) const { return Expand(tower_.Unpack(a).terms); }
  Terms Expand(const Terms& f) const { return Expand(f, 0, f.size(), f.variables() - 1); }

  contact::Sum Contract(const Terms& f) const {
    multipoint::Monomials monomials(coordinates_.size() + 1);
    std::vector<Vector> runs;
    std::vector<multipoint::Exponent> exponents(monomials.variables());
    Contract(f, coordinates_.size(), exponents, monomials, runs);
    return tower_.Pack({monomials, multipoint::Concatenate(field_, runs)}, 0);
  }

  Terms Multiply(const Terms& a, const Terms& b) const {
    return multipoint::Multiply(field_, a, b);
  }

  std::pair<Terms, Terms> Divide(Terms a, const Terms& monic) const {
    const multipoint::Exponent degree = monic.monomials.Degrees()[1];
    const Terms negated = Multiply(monic, Monomial(0, 0, -1));
    Terms quotient = Monomial(0, 0, 0);
    while (a.size() != 0 && a.monomials[a.size() - 1][1] >= degree) {
      std::size_t first = a.size() - 1;
      while (first > 0 && a.monomials[first - 1][1] == a.monomials[first][1]) --first;
      Terms top = {multipoint::Monomials(2),
                   Vector(field_, a.coefficients + first, a.size() - first)};
      for (std::size_t i = first; i < a.size(); ++i) top.monomials.Add(a.monomials[i])[1] -= degree;
      a = multipoint::Add(field_, a, Multiply(top, negated));
      quotient = multipoint::Add(field_, quotient, top);
    }
    return {std::move(quotient), std::move(a)};
  }

 private:
  Terms Monomial(multipoint::Exponent z, multipoint::Exponent x, const Number& c) const {
    multipoint::Monomials one(2);
    one.Add(std::vector{z, x});
    Vector coefficient(field_, 1);
    field_.Set(coefficient.data(), c);
    return multipoint::Collect(field_, one, coefficient.data());
  }

  // The terms of a range have the same exponents above this variable, which are left out.
  Terms Expand(const Terms& f, std::size_t first, std::size_t last, std::size_t variable) const {
    Terms sum = Monomial(0, 0, 0);
    for (std::size_t next = first; first < last; first = next) {
      const multipoint::Exponent exponent = f.monomials[first][variable];
      while (next < last && f.monomials[next][variable] == exponent) ++next;
      Terms part = variable == 0 ? Monomial(exponent, 0, field_.Get(f.coefficients + first))
                                 : Expand(f, first, next, variable - 1);
      for (std::size_t k = 0; variable > 0 && k < exponent; ++k)
        part = Multiply(part, coordinates_[variable - 1]);
      sum = multipoint::Add(field_, sum, part);
    }
    return sum;
  }

  void Contract(Terms f, std::size_t variable, std::vector<multipoint::Exponent>& exponents,
                multipoint::Monomials& monomials, std::vector<Vector>& runs) const {
    if (variable == 0) {
      for (std::size_t i = 0; i < f.size(); ++i) monomials.Add(exponents)[0] = f.monomials[i][0];
      runs.emplace_back(field_, f.coefficients.data(), f.size());
      return;
    }
    for (exponents[variable] = 0; f.size() != 0; ++exponents[variable]) {
      auto [quotient, remainder] = Divide(f, coordinates_[variable - 1]);
      Contract(std::move(remainder), variable - 1, exponents, monomials, runs);
      f = std::move(quotient);
    }
  }

  const contact::Tower& tower_;
  const Field& field_;
  std::vector<Terms> coordinates_;
};

// For comparisons that print what differs.
inline std::vector<std::string> Listing(const contact::Sum& a) {
  std::vector<std::string> terms;
  terms.reserve(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    terms.push_back(a.field().Get(a.coefficient(i)).ToString() + " key " +
                    std::to_string(a[i].key) + " weight " + std::to_string(a[i].weight));
  }
  return terms;
}

}  // namespace belvedere::core::testing
