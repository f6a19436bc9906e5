#include "core/field/rational_gcd.h"

#include "core/base/context.h"
#include "core/field/flint.h"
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

// Hadamard's bound on the minors of Sylvester's matrix, roughly.
void CheckMinors(const Vector& a, const Vector& f, std::size_t count) {
  Poll();
  CheckVectorBits(static_cast<double>(Bits(a.data(), a.size()) * f.size() +
                                      Bits(f.data(), f.size()) * a.size()),
                  count);
}

}  // namespace

Vector RationalDenominator(const Field& field, const Vector& a, const Vector& f) {
  Poll();
  RationalPolynomial quotient(f);
  RationalPolynomial gcd;
  fmpq_poly_gcd(gcd.flint, RationalPolynomial(a).flint, quotient.flint);
  fmpq_poly_div(quotient.flint, quotient.flint, gcd.flint);
  return quotient.Coefficients(field, static_cast<std::size_t>(quotient.flint->length));
}

Vector RationalCofactor(const Field& field, const Vector& a, const Vector& f, std::size_t length) {
  CheckMinors(a, f, 2 * f.size());
  RationalPolynomial gcd;
  RationalPolynomial u;
  RationalPolynomial v;
  fmpq_poly_xgcd(gcd.flint, u.flint, v.flint, RationalPolynomial(a).flint,
                 RationalPolynomial(f).flint);
  return u.Coefficients(field, length);
}

Vector RationalResultant(const Field& field, const Vector& a, const Vector& f) {
  CheckMinors(a, f, 1);
  Vector resultant(field, 1);
  fmpq_poly_resultant(Fmpq(resultant.data()), RationalPolynomial(f).flint,
                      RationalPolynomial(a).flint);
  return resultant;
}

}  // namespace belvedere::core
