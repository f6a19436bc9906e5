// The ground field K, as operations on whole vectors: the choice of field costs one virtual call
// per vector, and each algorithm above this layer is written once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "core/base/bilinear_pattern.h"
#include "core/base/invariant.h"
#include "core/base/random.h"
#include "core/base/vocabulary.h"
#include "core/field/number.h"
#include "core/field/vector.h"

namespace belvedere::core {

class Transform;

// Nanoseconds on a reference machine, for each coefficient unless said otherwise. They steer
// choices, and never a result. Those of a word field come from fitted_costs.h.
struct FieldCosts {
  double call;         // For one call of any operation, whatever its length.
  double add;          // A sum or a difference.
  double scale;        // A product by a scalar, reduced.
  double term;         // A product within a sum.
  double sum;          // Reducing such a sum.
  double matrix_term;  // As `term`, within a large matrix product.
  double matrix_sum;   // As `sum`, likewise.
  double invert;       // An inverse.
  double residue;      // Transform::ToResidues, for all its primes.
  double remainder;    // Transform::FromResidues, likewise.
};

// Immutable. An output may be the very same vector as an input, except where a comment forbids it.
class Field {
 public:
  // Q for 0, or GF(p). Anything else throws Reason::kInvalidField; primality is proved.
  static std::shared_ptr<const Field> Create(const Number& characteristic);

  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;
  virtual ~Field();

  const Number& characteristic() const { return characteristic_; }
  bool is_rational() const { return rational_; }
  std::size_t width() const { return width_; }  // Words for each coefficient.
  const FieldCosts& costs() const { return costs_; }

  // Throws Reason::kDivisionByZero if p divides the denominator.
  virtual void Set(Ptr out, const Number& value) const = 0;
  // A residue is in [0, p).
  virtual Number Get(ConstPtr a) const = 0;
  void SetOne(Ptr out) const { Set(out, 1); }
  // Nearly uniform over GF(p); small integers over Q.
  virtual void Randomize(Ptr out, std::size_t n, Random& random) const = 0;

  // Unpack fills up with zeros, and throws Reason::kInvalidArgument if the input is malformed or
  // has more than n coefficients.
  virtual Coefficients Pack(ConstPtr a, std::size_t n) const = 0;
  virtual Vector Unpack(const Coefficients& packed, std::size_t n) const = 0;

  virtual void Zero(Ptr out, std::size_t n) const;
  virtual void Copy(Ptr out, ConstPtr a, std::size_t n) const;
  virtual bool Equal(ConstPtr a, ConstPtr b, std::size_t n) const;
  virtual bool IsZero(ConstPtr a, std::size_t n) const;
  // The least m such that the coefficients from m on are zero.
  virtual std::size_t Support(ConstPtr a, std::size_t n) const;

  virtual void Add(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const = 0;
  virtual void Subtract(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const = 0;
  virtual void Negate(Ptr out, ConstPtr a, std::size_t n) const = 0;
  // out = c a, and out += c a. The scalar c lies outside `out`, unless n is 1.
  virtual void Scale(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const = 0;
  virtual void AddScaled(Ptr out, ConstPtr a, std::size_t n, ConstPtr c) const = 0;
  // out[i] = a[i] b[i].
  virtual void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t n) const = 0;
  // Of one coefficient, which is not zero.
  virtual void Invert(Ptr out, ConstPtr a) const = 0;

  // In the remaining operations the output overlaps no input.
  //
  // The sums of products that the pattern lists, one coefficient for each.
  virtual void Bilinear(Ptr out, ConstPtr a, ConstPtr b, const BilinearPattern& pattern) const = 0;
  // The same for each column of matrices with `rows` rows, which a word field does in vector lanes.
  virtual void BilinearColumns(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                               std::size_t columns, const BilinearPattern& pattern) const;
  // The na + nb - 1 coefficients of a product of polynomials, without our transforms.
  virtual void MultiplyDirectly(Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                                std::size_t nb) const = 0;
  // (rows x inner) times (inner x columns), all stored by rows.
  virtual void MultiplyMatrices(Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                                std::size_t inner, std::size_t columns) const = 0;

  // The number of primes that transforms of this size need, where a coefficient of the result is a
  // sum of at most `terms` products in K. 0 if the field has no transforms.
  virtual std::size_t TransformPrimes(std::size_t size, std::size_t terms) const = 0;
  // Those transforms. They live as long as the field.
  const Transform& TransformFor(std::size_t size, std::size_t terms) const;

 protected:
  Field(Number characteristic, std::size_t width, const FieldCosts& costs);

 private:
  virtual std::unique_ptr<const Transform> NewTransform(std::size_t size,
                                                        std::size_t primes) const = 0;

  Number characteristic_;
  bool rational_;
  std::size_t width_;
  FieldCosts costs_;
  mutable std::mutex mutex_;  // Guards the map.
  // By size and number of primes.
  mutable std::map<std::pair<std::size_t, std::size_t>, std::unique_ptr<const Transform>>
      transforms_;
};

using FieldPtr = std::shared_ptr<const Field>;

}  // namespace belvedere::core
