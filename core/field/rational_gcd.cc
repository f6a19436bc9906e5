#include "core/field/rational_gcd.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

struct RationalPolynomial {
  RationalPolynomial() = default;
  explicit RationalPolynomial(const Vector& a) {
    if (a.size() == 0) return;
    fmpq_poly_fit_length(flint, Length(a.size()));
    _fmpq_vec_get_fmpz_vec_fmpz(flint->coeffs, flint->den, Fmpq(a.data()), Length(a.size()));
    _fmpq_poly_set_length(flint, Length(a.size()));
    _fmpq_poly_normalise(flint);
  }

  // As the result of a job.
  std::vector<Vector> Coefficients(const Field& field) const {
    const fmpq_poly_struct* f = flint;
    std::vector<Vector> result;
    Vector& a = result.emplace_back(field, static_cast<std::size_t>(f->length));
    for (std::size_t i = 0; i < a.size(); ++i) fmpq_poly_get_coeff_fmpq(Fmpq(a + i), f, Length(i));
    return result;
  }

  Owned<fmpq_poly_struct, fmpq_poly_clear> flint{fmpq_poly_init};
};

// Hadamard's bound on the bits of the minors of Sylvester's matrix, roughly.
double MinorBits(const Vector& a, const Vector& f) {
  return static_cast<double>(Bits(a.data(), a.size()) * f.size() +
                             Bits(f.data(), f.size()) * a.size());
}

// Of the numerators over a common denominator, roughly. Checks that there is room for them.
double ClearedBits(const Vector& a) {
  const std::size_t denominator = CommonDenominator(a.data(), a.size()).bits();
  CheckVectorBits(static_cast<double>(denominator), a.size());
  return static_cast<double>(std::max(denominator, Bits(a.data(), a.size())));
}

// The one vector that a job on a and f gives.
Vector Run(FlintJob job, const Field& field, const Vector& a, const Vector& f) {
  const auto length = static_cast<double>(a.size() + f.size());
  const double minor_bits = ClearedBits(a) * static_cast<double>(f.size()) +
                            ClearedBits(f) * static_cast<double>(a.size());
  const double primes = (minor_bits + length * std::log2(length)) / 60 + 1;
  // For Euclid's algorithm modulo each prime that the minors need, and for recombining.
  const double nanoseconds = 2 * primes * length * (length + primes);
  return std::move(Interruptibly(job, nanoseconds, field, {&a, &f}).front());
}

std::vector<Vector> DenominatorJob(const Field& field, std::span<const Vector* const> inputs) {
  const RationalPolynomial a(*inputs[0]);
  RationalPolynomial quotient(*inputs[1]);
  RationalPolynomial gcd;
  fmpq_poly_gcd(gcd.flint, a.flint, quotient.flint);
  fmpq_poly_div(quotient.flint, quotient.flint, gcd.flint);
  return quotient.Coefficients(field);
}

std::vector<Vector> CofactorJob(const Field& field, std::span<const Vector* const> inputs) {
  const RationalPolynomial a(*inputs[0]);
  const RationalPolynomial f(*inputs[1]);
  RationalPolynomial gcd;
  RationalPolynomial u;
  RationalPolynomial v;
  fmpq_poly_xgcd(gcd.flint, u.flint, v.flint, a.flint, f.flint);
  return u.Coefficients(field);
}

std::vector<Vector> ResultantJob(const Field& field, std::span<const Vector* const> inputs) {
  const RationalPolynomial a(*inputs[0]);
  const RationalPolynomial f(*inputs[1]);
  std::vector<Vector> result;
  fmpq_poly_resultant(Fmpq(result.emplace_back(field, 1).data()), f.flint, a.flint);
  return result;
}

}  // namespace

Vector RationalDenominator(const Field& field, const Vector& a, const Vector& f) {
  return Run(DenominatorJob, field, a, f);
}

Vector RationalCofactor(const Field& field, const Vector& a, const Vector& f, std::size_t length) {
  CheckVectorBits(MinorBits(a, f), 2 * f.size());
  Vector u = Run(CofactorJob, field, a, f);
  Vector padded(field, length);
  for (std::size_t i = 0; i < std::min(length, u.size()); ++i)
    fmpq_swap(Fmpq(padded + i), Fmpq(u + i));
  return padded;
}

Vector RationalResultant(const Field& field, const Vector& a, const Vector& f) {
  CheckVectorBits(MinorBits(a, f), 1);
  return Run(ResultantJob, field, a, f);
}

}  // namespace belvedere::core
