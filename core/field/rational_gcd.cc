#include "core/field/rational_gcd.h"

#include <cmath>

#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

struct RationalPolynomial {
  RationalPolynomial() = default;
  explicit RationalPolynomial(const Vector& a) {
    if (a.size() == 0) return;
    CheckVectorBits(static_cast<double>(CommonDenominator(a.data(), a.size()).bits()), a.size());
    fmpq_poly_fit_length(flint, Length(a.size()));
    _fmpq_vec_get_fmpz_vec_fmpz(flint->coeffs, flint->den, Fmpq(a.data()), Length(a.size()));
    _fmpq_poly_set_length(flint, Length(a.size()));
    _fmpq_poly_normalise(flint);
  }

  Vector Coefficients(const Field& field, std::size_t length) const {
    Vector a(field, length);
    for (std::size_t i = 0; i < length; ++i)
      fmpq_poly_get_coeff_fmpq(Fmpq(a + i), flint, Length(i));
    return a;
  }

  Owned<fmpq_poly_struct, fmpq_poly_clear> flint{fmpq_poly_init};
};

// Hadamard's bound on the bits of the minors of Sylvester's matrix, roughly.
double MinorBits(const Vector& a, const Vector& f) {
  return static_cast<double>(Bits(a.data(), a.size()) * f.size() +
                             Bits(f.data(), f.size()) * a.size());
}

// Nanoseconds for Euclid's algorithm modulo each prime that the minors need, and for recombining.
double ModularTime(const Vector& a, const Vector& f) {
  const auto length = static_cast<double>(a.size() + f.size());
  const double primes = (MinorBits(a, f) + length * std::log2(length)) / 60 + 1;
  return 2 * primes * length * (length + primes);
}

}  // namespace

Vector RationalDenominator(const Field& field, const Vector& a, const Vector& f) {
  const RationalPolynomial left(a);
  RationalPolynomial quotient(f);
  return Interruptibly(field, ModularTime(a, f), [&] {
    RationalPolynomial gcd;
    fmpq_poly_gcd(gcd.flint, left.flint, quotient.flint);
    fmpq_poly_div(quotient.flint, quotient.flint, gcd.flint);
    return quotient.Coefficients(field, static_cast<std::size_t>(quotient.flint->length));
  });
}

Vector RationalCofactor(const Field& field, const Vector& a, const Vector& f, std::size_t length) {
  CheckVectorBits(MinorBits(a, f), 2 * f.size());
  const RationalPolynomial left(a);
  const RationalPolynomial right(f);
  return Interruptibly(field, ModularTime(a, f), [&] {
    RationalPolynomial gcd;
    RationalPolynomial u;
    RationalPolynomial v;
    fmpq_poly_xgcd(gcd.flint, u.flint, v.flint, left.flint, right.flint);
    return u.Coefficients(field, length);
  });
}

Vector RationalResultant(const Field& field, const Vector& a, const Vector& f) {
  CheckVectorBits(MinorBits(a, f), 1);
  const RationalPolynomial left(a);
  const RationalPolynomial right(f);
  return Interruptibly(field, ModularTime(a, f), [&] {
    Vector resultant(field, 1);
    fmpq_poly_resultant(Fmpq(resultant.data()), right.flint, left.flint);
    return resultant;
  });
}

}  // namespace belvedere::core
