// The reference: contact elements expanded into K[z][x], exactly, by schoolbook methods.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/contact/element.h"

namespace belvedere::core::testing {

class Expansion {
 public:
  using SparsePolynomial = mpoly::SparsePolynomial;

  explicit Expansion(const contact::Tower& tower)
      : tower_(tower), field_(tower.field()), ground_(tower.definition().field) {
    coordinates_.push_back(Monomial(0, 1, 1));
    for (const SparsePolynomial& f : tower.definition().polynomials)
      coordinates_.push_back(Expand(f));
  }

  // It has no negative power of z.
  SparsePolynomial Expand(const contact::Sum& a) const {
    return Expand(tower_.Unpack(a).polynomial);
  }
  SparsePolynomial Expand(const SparsePolynomial& f) const {
    return Expand(f, 0, f.size(), f.variables() - 1);
  }

  contact::Sum Contract(const SparsePolynomial& f) const {
    mpoly::Monomials monomials(coordinates_.size() + 1);
    std::vector<Number> numbers;
    std::vector<mpoly::Exponent> exponents(monomials.variables());
    Contract(f, coordinates_.size(), exponents, monomials, numbers);
    Vector coefficients(field_, numbers.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) field_.Set(coefficients + i, numbers[i]);
    return tower_.Pack({monomials, coefficients}, 0);
  }

  SparsePolynomial Multiply(const SparsePolynomial& a, const SparsePolynomial& b) const {
    return mpoly::Multiply(ground_, a, b);
  }

  std::pair<SparsePolynomial, SparsePolynomial> Divide(SparsePolynomial a,
                                                       const SparsePolynomial& monic) const {
    const mpoly::Exponent degree = monic.monomials.Degrees()[1];
    const SparsePolynomial negated = Multiply(monic, Monomial(0, 0, -1));
    SparsePolynomial quotient = Monomial(0, 0, 0);
    while (a.size() != 0 && a.monomials[a.size() - 1][1] >= degree) {
      std::size_t first = a.size() - 1;
      while (first > 0 && a.monomials[first - 1][1] == a.monomials[first][1]) --first;
      SparsePolynomial top = {mpoly::Monomials(2),
                              Vector(field_, a.coefficients + first, a.size() - first)};
      for (std::size_t i = first; i < a.size(); ++i) top.monomials.Add(a.monomials[i])[1] -= degree;
      a = mpoly::Add(ground_, a, Multiply(top, negated));
      quotient = mpoly::Add(ground_, quotient, top);
    }
    return {std::move(quotient), std::move(a)};
  }

 private:
  SparsePolynomial Monomial(mpoly::Exponent z, mpoly::Exponent x, const Number& c) const {
    mpoly::Monomials one(2);
    one.Add(std::vector{z, x});
    Vector coefficient(field_, 1);
    field_.Set(coefficient.data(), c);
    return mpoly::Collect(ground_, one, coefficient.data());
  }

  // The terms of a range have the same exponents above this variable, which are left out.
  SparsePolynomial Expand(const SparsePolynomial& f, std::size_t first, std::size_t last,
                          std::size_t variable) const {
    SparsePolynomial sum = Monomial(0, 0, 0);
    for (std::size_t next = first; first < last; first = next) {
      const mpoly::Exponent exponent = f.monomials[first][variable];
      while (next < last && f.monomials[next][variable] == exponent) ++next;
      SparsePolynomial part = variable == 0
                                  ? Monomial(exponent, 0, field_.Get(f.coefficients + first))
                                  : Expand(f, first, next, variable - 1);
      for (std::size_t k = 0; variable > 0 && k < exponent; ++k)
        part = Multiply(part, coordinates_[variable - 1]);
      sum = mpoly::Add(ground_, sum, part);
    }
    return sum;
  }

  void Contract(SparsePolynomial f, std::size_t variable, std::vector<mpoly::Exponent>& exponents,
                mpoly::Monomials& monomials, std::vector<Number>& numbers) const {
    if (variable == 0) {
      for (std::size_t i = 0; i < f.size(); ++i) {
        monomials.Add(exponents)[0] = f.monomials[i][0];
        numbers.push_back(field_.Get(f.coefficients + i));
      }
      return;
    }
    for (exponents[variable] = 0; f.size() != 0; ++exponents[variable]) {
      auto [quotient, remainder] = Divide(f, coordinates_[variable - 1]);
      Contract(std::move(remainder), variable - 1, exponents, monomials, numbers);
      f = std::move(quotient);
    }
  }

  const contact::Tower& tower_;
  const Field& field_;
  const Ring ground_;
  std::vector<SparsePolynomial> coordinates_;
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
