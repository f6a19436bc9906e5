// One ring over Q twice: with its shortcuts, and with nothing but direct arithmetic.
#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <ostream>
#include <string>
#include <utility>

#include "core/modular/rings.h"
#include "core/ring/elimination.h"
#include "core/ring/extension.h"
#include "tests/core/support/towers.h"

namespace belvedere::core::testing {

// The product of the first image primes, which makes them all unlucky for what it divides.
inline Number FirstPrimes(std::size_t count) {
  Number product = 1;
  for (std::size_t k = 0; k < count; ++k) product = product * Number::FromUnsigned(ImagePrime(k));
  return product;
}

class Twins {
 public:
  Twins()
      : fast_(modular::NewGround(FieldOf("0"), Plan::kAuto)),
        plain_(std::make_shared<const Ring>(FieldOf("0"))) {}

  void Extend(const Vector& modulus) {
    fast_ = NewExtension(fast_, modulus);
    plain_ = NewExtension(plain_, modulus);
  }

  const Ring& fast() const { return *fast_; }
  const Ring& plain() const { return *plain_; }
  const Field& field() const { return fast_->field(); }
  const modular::Model& model() const { return *modular::ModelOf(*fast_); }
  std::size_t d() const { return fast_->dimension(); }

  // Elements whose coefficients have about so many bits, over denominators up to `denominator`.
  Vector Elements(std::size_t count, std::size_t bits = 6, std::uint64_t denominator = 1) {
    Vector elements = plain().Scratch(count);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      Number value = random_() % 2 == 0 ? 1 : -1;
      for (std::size_t done = 0; done < bits; done += 6)
        value = value * 64 - Number::FromUnsigned(random_() % 64);
      field().Set(elements + i, value / Number::FromUnsigned(1 + random_() % denominator));
    }
    return elements;
  }
  Vector Monic(std::size_t degree, std::size_t bits = 6, std::uint64_t denominator = 1) {
    Vector f = Resize(plain(), Elements(degree, bits, denominator), degree + 1);
    field().SetOne(f + degree * d());
    return f;
  }
  RingMatrix Matrix(std::size_t rows, std::size_t columns, std::size_t bits = 6,
                    std::uint64_t denominator = 1) {
    return {rows, columns, Elements(rows * columns, bits, denominator)};
  }
  // Elements of Q.
  Vector Numbers(std::initializer_list<Number> numbers) const {
    Vector elements = plain().Zero(numbers.size());
    std::size_t at = 0;
    for (const Number& x : numbers) field().Set(elements + d() * at++, x);
    return elements;
  }
  Vector Times(Vector elements, const Number& factor) const {
    ScaleByNumber(field(), elements.data(), elements.size(), factor);
    return elements;
  }
  Vector Sum(Vector a, const Vector& b) const {
    field().Add(a.data(), a.data(), b.data(), b.size());
    return a;
  }

  std::vector<std::string> Digits(const Vector& v) const { return testing::Digits(field(), v); }

 private:
  RingPtr fast_;
  RingPtr plain_;
  Random random_{7};
};

// A field, by the degrees of its random levels and the largest denominator in them.
struct FieldShape {
  Degrees degrees;
  std::uint64_t denominator = 1;

  friend std::ostream& operator<<(std::ostream& out, const FieldShape& shape) {
    for (const std::size_t degree : shape.degrees) out << degree << "x";
    return out << "Q/" << shape.denominator;
  }
};

class ModularTest : public ::testing::TestWithParam<FieldShape>, public Twins {
 protected:
  ModularTest() {
    for (const std::size_t degree : GetParam().degrees)
      Extend(Monic(degree, 6, GetParam().denominator));
  }

  // For a field, where the driver has no zero divisor to report.
  PivotTest never_called_ = [](ConstPtr) -> std::optional<Vector> {
    throw std::logic_error("a field has no zero divisor");
  };
};

}  // namespace belvedere::core::testing
