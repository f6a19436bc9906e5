// Integers modulo a power of a small prime, and other arithmetic on integers that lattices need.
// Integers are Numbers, or coefficients over Q.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/field/field.h"

namespace belvedere::core {

// Z/p^k. Results are the residues of least absolute value. Each operation polls.
class PrimePowerRing {
 public:
  PrimePowerRing(std::uint64_t prime, std::size_t exponent);

  std::uint64_t prime() const { return prime_; }
  std::size_t exponent() const { return exponent_; }
  const Number& modulus() const { return modulus_; }

  Number Reduce(const Number& a) const;
  // Of an integer that p does not divide.
  Number Invert(const Number& a) const;
  Number Multiply(const Number& a, const Number& b) const;
  // out = c a, from the first entry to the last. So `out` may lie within `a`.
  void Scale(Ptr out, ConstPtr a, std::size_t n, const Number& c) const;

  // From monic integer polynomials that are coprime modulo p, and whose product is the monic f
  // there, to those for which that holds modulo p^k, in the same order.
  std::vector<Vector> LiftFactors(const Field& rationals, const Vector& f,
                                  std::span<const Vector> factors) const;

 private:
  std::uint64_t prime_;
  std::size_t exponent_;
  Number modulus_;
};

// (rows x inner) times (inner x columns), where the doubles hold integers.
Vector CombineIntegers(const Field& rationals, const double* a, ConstPtr b, std::size_t rows,
                       std::size_t inner, std::size_t columns);
// The sum of the a[i] b[n - 1 - i], for integers: one coefficient of a product of polynomials.
Number ConvolveIntegers(ConstPtr a, ConstPtr b, std::size_t n);
// In place, by an integer that divides them all.
void DivideExactly(Ptr integers, std::size_t n, const Number& divisor);

// integer / 2^bits, rounded. The quotient must lie within the range of a double, or below it.
double ScaledDouble(ConstPtr integer, double bits);
// a / b for integers, within a few units of the last place.
double Ratio(const Number& a, const Number& b);

// For a fraction of absolute value 1/2 at most: the integer nearest to its product with the radix.
// The numerator becomes that of what is left over.
std::int64_t NextDigit(Number& numerator, const Number& denominator, std::int64_t radix);

// gcd(a, b^exponent), for positive integers.
Number GcdWithPower(const Number& a, const Number& b, std::size_t exponent);

}  // namespace belvedere::core
