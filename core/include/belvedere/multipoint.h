// Polynomials over K in any number of variables, and their values at many points.
//
// Every class is a cheap handle to an immutable value, which any number of threads may use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "belvedere/tower.h"

namespace belvedere {

namespace core {
struct MultipointAccess;
class Vector;
namespace mpoly {
struct SparsePolynomial;
}  // namespace mpoly
namespace multipoint {
class PointSet;
}  // namespace multipoint
}  // namespace core

// A list of elements of K.
class Scalars {
 public:
  // `field` is a tower with no levels. Each text is an integer, a decimal or a fraction, as in
  // "-3", "0.25" or "1/3". If one is refused, the error's position has its index, from 1, as the
  // line.
  static Scalars Parse(const Tower& field, std::span<const std::string_view> numbers);
  static Scalars Unpack(const Tower& field, const Coefficients& packed);

  const Tower& field() const { return field_; }
  std::size_t size() const;
  std::string Print(std::size_t index, const PrintOptions& options = {}) const;
  // Over Q they share a denominator, which is long if theirs differ.
  Coefficients Pack(std::size_t first, std::size_t count) const;

 private:
  friend struct core::MultipointAccess;
  Scalars(Tower field, std::shared_ptr<const core::Vector> vector)
      : field_(std::move(field)), vector_(std::move(vector)) {}

  Tower field_;
  std::shared_ptr<const core::Vector> vector_;
};

// K[x, y, ...]. Two with the same characteristic and variables are the same.
class PolynomialRing {
 public:
  // `field` is a tower with no levels. There is one variable at least, and Limits::max_height at
  // most.
  PolynomialRing(const Tower& field, std::vector<std::string> variables);

  const Tower& field() const { return field_; }
  const std::vector<std::string>& variables() const { return *variables_; }

 private:
  Tower field_;
  std::shared_ptr<const std::vector<std::string>> variables_;
};

class MultivariatePolynomial {
 public:
  // From an expression with + - * ^, and / by constants. A name that is no variable stands for the
  // one variable that differs from it only in letter case.
  static MultivariatePolynomial Parse(const PolynomialRing& ring, const Source& expression);
  // From terms in any order: the exponents of each in turn, and a coefficient for each, in runs.
  static MultivariatePolynomial FromTerms(const PolynomialRing& ring,
                                          std::span<const std::uint32_t> exponents,
                                          std::span<const Scalars> coefficients);

  const PolynomialRing& ring() const { return ring_; }
  // Its terms, none of them zero, in the opposite order to that in which they print.
  std::vector<std::uint32_t> exponents() const;
  Scalars coefficients() const;
  std::string Print(const PrintOptions& options = {}) const;

 private:
  friend struct core::MultipointAccess;
  MultivariatePolynomial(PolynomialRing ring,
                         std::shared_ptr<const core::mpoly::SparsePolynomial> terms)
      : ring_(std::move(ring)), terms_(std::move(terms)) {}

  PolynomialRing ring_;
  std::shared_ptr<const core::mpoly::SparsePolynomial> terms_;
};

// A list of points, which may repeat. Its copies share what is precomputed for it: that happens on
// Prepare, or once evaluations have shown that it would pay.
class PointSet {
 public:
  // Each run has the coordinates of whole points, one point after another.
  PointSet(const PolynomialRing& ring, std::span<const Scalars> runs);

  const PolynomialRing& ring() const { return ring_; }
  std::size_t size() const;
  // Of some points, as the constructor takes them.
  Scalars Coordinates(std::size_t first, std::size_t count) const;

  // The value at each point, in order.
  Scalars Evaluate(const MultivariatePolynomial& f,
                   MultipointMethod method = MultipointMethod::kAuto) const;
  // Does now the precomputation for dense polynomials of this total degree.
  void Prepare(std::size_t degree, MultipointMethod method = MultipointMethod::kAuto) const;

  // Of the polynomials other than 0 that vanish at every point, the one whose leading monomial is
  // least, with leading coefficient 1. Monomials are ordered by their degree with these weights,
  // all 1 if there are none, and then as they print. A variable of weight 0 is left out.
  MultivariatePolynomial VanishingPolynomial(std::span<const std::uint32_t> weights = {}) const;

 private:
  PolynomialRing ring_;
  std::shared_ptr<const core::multipoint::PointSet> set_;
};

}  // namespace belvedere
