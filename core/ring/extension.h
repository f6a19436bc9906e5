// Products in base[x] modulo a monic polynomial (van der Hoeven and Lecerf, "Accelerated tower
// arithmetic", section 2.4).
#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/base/lazy.h"
#include "core/ring/division.h"
#include "core/ring/ring.h"

namespace belvedere::core {

class Extension : public Ring {
 public:
  // The modulus is monic, of degree 2 or more. Construction takes linear time.
  Extension(const RingPtr& base, const Vector& modulus);
  // With the methods that `shape` names, which is how tests reach each of them.
  Extension(const RingPtr& base, const Vector& modulus, const RingShape& shape);

  void Multiply(Ptr out, ConstPtr a, ConstPtr b) const override;
  void MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t count) const override;
  std::optional<Vector> Invert(ConstPtr a) const override;
  void Reduce(Ptr out, Ptr wide, std::size_t count) const override;
  void Expand(Ptr out, ConstPtr a, std::size_t count) const override;

 private:
  // The monomials of an unreduced product that lie outside the basis, each reduced.
  struct Overflow {
    struct Run {
      std::size_t first;
      std::size_t count;
    };
    std::vector<Run> inside;
    std::vector<Run> outside;
    Vector matrix;
  };
  struct Table {
    BilinearPattern
        product;  // Of two elements, to the monomials of the basis and then those outside.
    BilinearPattern reduction;  // Of that and `constants`, to an element.
    Vector constants;
    Vector matrix;  // The transpose of Overflow::matrix.
  };
  struct Newton {
    Convolver quotient;
    Convolver remainder;
    Spectrum inverse;  // The quotient of x^(2 degree - 2) by the modulus.
    Spectrum modulus;
  };

  const ClassicalDivisor& classical() const;
  const Vector& reversed_inverse() const;
  const Overflow& overflow() const;
  Overflow MakeOverflow() const;
  Table MakeTable() const;
  Newton MakeNewton() const;

  void MultiplyByKaratsuba(Ptr out, ConstPtr a, ConstPtr b) const;
  void MultiplyByKronecker(Ptr out, ConstPtr a, ConstPtr b) const;
  void ReduceOne(Ptr out, Ptr wide) const;
  void ReduceByNewton(Ptr out, Ptr wide) const;
  void ReduceByMatrix(Ptr out, ConstPtr wide, std::size_t count) const;

  // Tables repay their making only after some use, which most residual branches never reach.
  bool HasEarnedTables(std::size_t uses) const;

  mutable std::atomic<std::size_t> uses_ = 0;
  Lazy<ClassicalDivisor> classical_;
  Lazy<Vector> reversed_inverse_;
  Lazy<Overflow> overflow_;
  Lazy<Table> table_;
  Lazy<Newton> newton_;
  Lazy<Convolver> convolver_;
};

}  // namespace belvedere::core
