// The rings K, K[x]/(f), (K[x]/(f))[y]/(g), ..., with monic moduli that need not be irreducible.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "core/field/field.h"
#include "core/ring/costs.h"

namespace belvedere::core {

class Ring;
class Shortcuts;
using RingPtr = std::shared_ptr<const Ring>;

// K itself; Extension adds a level. Immutable, though it may precompute on demand.
//
// A ring and the rings below it form a *chain*. An element is dimension() coefficients in K, the
// lowest variable fastest, so an element of a ring below is a prefix, followed by zeros. A
// polynomial or a matrix over the ring is its entries one after another.
//
// A product before its reduction has degree up to 2 (degree - 1) in each variable. It is held in
// the *wide layout*, of shape().wide coefficients, which RingShape describes.
class Ring {
 public:
  explicit Ring(FieldPtr field) : field_(std::move(field)), shape_(RingShape::Of(*field_)) {}
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;
  virtual ~Ring() = default;

  const Field& field() const { return *field_; }
  const RingShape& shape() const { return shape_; }
  std::size_t dimension() const { return shape_.dimension; }  // Over K.

  // Null for K. Otherwise the ring is base()[x] modulo modulus(), of degree() + 1 coefficients.
  const Ring* base() const { return base_.get(); }
  const Ring& ground() const { return base_ ? base_->ground() : *this; }
  std::size_t degree() const { return dimension() / base_->dimension(); }
  const Vector& modulus() const { return modulus_; }

  // Vectors of `count` elements. Those of Scratch must be written before they are read.
  Vector Zero(std::size_t count = 1) const { return {*field_, count * dimension()}; }
  Vector Scratch(std::size_t count = 1) const {
    return Vector::Unset(*field_, count * dimension());
  }
  Vector Copy(ConstPtr a, std::size_t count = 1) const { return {*field_, a, count * dimension()}; }
  Vector One() const;
  // The number of elements in a vector, and that number without the zeros at its end.
  std::size_t Count(const Vector& v) const { return v.size() / dimension(); }
  std::size_t Support(ConstPtr a, std::size_t count) const;

  // The lowest ring in the chain that holds the element.
  const Ring& Subring(ConstPtr a) const;

  // `out` may be an operand.
  virtual void Multiply(Ptr out, ConstPtr a, ConstPtr b) const;
  // out[i] = a[i] b[i].
  virtual void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t count) const;
  Vector Product(const Vector& a, const Vector& b) const;

  // The inverse of a unit, and nothing for any other element.
  virtual std::optional<Vector> Invert(ConstPtr a) const;
  // True only for a unit. Over Q it is far cheaper than the inverse, and very seldom misses one.
  virtual bool ProvesUnit(ConstPtr a) const { return Invert(a).has_value(); }

  // Null unless the ring has better ways to whole algorithms than its operations one at a time.
  virtual const Shortcuts* shortcuts() const { return nullptr; }

  // The products of all pairs of monomials, by rows, for a caller about to compute `products`
  // products with them. Null until the ring has been asked for enough to repay their making.
  virtual const Vector* MonomialProducts(double /*products*/) const { return nullptr; }

  // Writes elements shape().wide apart, for Kronecker's substitution, into a vector of zeros.
  void Spread(Ptr wide, ConstPtr a, std::size_t count) const;
  // From `count` unreduced products in that layout, which are overwritten.
  virtual void Reduce(Ptr out, Ptr wide, std::size_t count) const;

  // For each of `count` elements a, the coefficients of x^-1, x^-2, ..., x^-degree() in the
  // expansion of a / modulus() at infinity. They lie in the base. `out` may be `a`.
  virtual void Expand(Ptr out, ConstPtr a, std::size_t count) const;

 protected:
  Ring(RingPtr base, Vector modulus, const RingShape& shape)
      : field_(base->field_), shape_(shape), base_(std::move(base)), modulus_(std::move(modulus)) {}

 private:
  FieldPtr field_;
  RingShape shape_;
  RingPtr base_;
  Vector modulus_;  // Monic, over the base, constant term first. Empty for K.
};

// By sliding windows. The exponent is a natural number.
Vector Power(const Ring& ring, const Vector& a, const Number& exponent);

}  // namespace belvedere::core
