// The search tries the polynomials in their order. About one in n is irreducible, and most others
// have a small factor, which a few gcds find; only the rest take FLINT's full test.
#include "core/field/prime_power.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/field/conway_ranges.h"
#include "core/field/factor.h"
#include "core/field/flint.h"
#include "core/field/isolated.h"

namespace belvedere::core {
namespace {

// Factors up to this degree are looked for first. About one polynomial in 50 has none.
constexpr std::size_t kSieveDegree = 28;
// Times SearchSteps, roughly the time of a search.
constexpr double kNanosecondsPerStep = 200;

bool HasConwayPolynomial(const Number& p, std::size_t degree) {
  return std::ranges::any_of(kConwayRanges, [&](const ConwayRange& range) {
    return range.degree == degree && p >= range.first_prime && p <= range.last_prime;
  });
}

Vector ConwayPolynomial(const Field& field, std::size_t degree) {
  fq_ctx_t context;
  if (_fq_ctx_init_conway(context, Fmpz(field.characteristic()), Length(degree), "a") == 0)
    throw Error(Reason::kInvalidField, "this build of FLINT lacks that Conway polynomial");
  const std::unique_ptr<fq_ctx_struct, decltype(&fq_ctx_clear)> owner(context, fq_ctx_clear);
  Vector f(field, degree + 1);
  for (std::size_t i = 0; i <= degree; ++i)
    field.Set(f + i, Number::FromUnsigned(fmpz_get_ui(fq_ctx_modulus(context)->coeffs + i)));
  return f;
}

// Whether a factor of degree k <= kSieveDegree shows the polynomial to be reducible. Such a factor
// divides x^(p^k) - x (Ben-Or's test, cut short).
bool HasSmallFactor(std::uint64_t p, std::span<const std::uint64_t> coefficients) {
  using WordPolynomial = Owned<nmod_poly_struct, nmod_poly_clear>;
  WordPolynomial f(nmod_poly_init, p);
  WordPolynomial x(nmod_poly_init, p);
  WordPolynomial power(nmod_poly_init, p);
  WordPolynomial gcd(nmod_poly_init, p);
  for (std::size_t i = coefficients.size(); i-- > 0;)
    nmod_poly_set_coeff_ui(f, Length(i), coefficients[i]);
  nmod_poly_set_coeff_ui(x, 1, 1);
  nmod_poly_set(power, x);
  const std::size_t degree = coefficients.size() - 1;
  for (std::size_t k = 1; k <= std::min(kSieveDegree, degree / 2); ++k) {
    nmod_poly_powmod_ui_binexp(power, power, p, f);
    nmod_poly_sub(gcd, power, x);
    nmod_poly_gcd(gcd, gcd, f);
    if (nmod_poly_degree(gcd) > 0) return true;
  }
  return false;
}

// Counts up, in digits from 0 to `largest` with the lowest first. False if all wrap round to 0.
bool Increment(std::span<std::uint64_t> digits, std::uint64_t largest) {
  for (std::uint64_t& digit : digits) {
    if (digit++ < largest) return true;
    digit = 0;
  }
  return false;
}

// The input is a vector whose length is the degree. Some polynomial is irreducible, so the search
// ends before the largest coefficient reaches p.
std::vector<Vector> SearchJob(const Field& field, std::span<const Vector* const> inputs) {
  const std::size_t degree = inputs[0]->size();
  std::vector<std::uint64_t> coefficients(degree + 1);
  coefficients[degree] = 1;
  const std::span<std::uint64_t> lower = std::span(coefficients).first(degree);
  for (std::uint64_t largest = 1;; ++largest) {
    do {
      Poll();
      if (std::ranges::max(coefficients) != largest) continue;
      if (field.width() == 1 &&
          HasSmallFactor(fmpz_get_ui(Fmpz(field.characteristic())), coefficients))
        continue;
      Vector f(field, degree + 1);
      for (std::size_t i = 0; i <= degree; ++i)
        field.Set(f + i, Number::FromUnsigned(coefficients[i]));
      if (IsIrreducible(field, f)) return {std::move(f)};
    } while (Increment(lower, largest));
  }
}

// About n candidates are each raised to the power p, modulo a polynomial of n coefficients. From
// about kFullTestDegree on, the full tests cost more than that, and grow as n^3.
double SearchSteps(const Field& field, std::size_t degree) {
  constexpr double kFullTestDegree = 256;
  const auto n = static_cast<double>(degree);
  return n * n * (1 + n / kFullTestDegree) *
         static_cast<double>(field.characteristic().bits() * field.width());
}

}  // namespace

PerfectPower AsPower(const Number& n) {
  PerfectPower power = {n, 1};
  while (n.is_integer() && power.base > 1) {
    Number root;
    const int exponent = fmpz_is_perfect_power(Fmpz(root), Fmpz(power.base));
    if (exponent < 2) break;
    power = {root, power.exponent * static_cast<std::size_t>(exponent)};
  }
  return power;
}

Vector StandardPolynomial(const Field& field, std::size_t degree) {
  BELVEDERE_ASSERT(!field.is_rational() && degree > 0);
  if (HasConwayPolynomial(field.characteristic(), degree)) return ConwayPolynomial(field, degree);
  const double steps = SearchSteps(field, degree);
  CheckLimit(steps, &Limits::max_steps, "the search for an irreducible polynomial, in steps,");
  const Vector length(field, degree);
  return std::move(Interruptibly(SearchJob, kNanosecondsPerStep * steps, field, {&length})[0]);
}

}  // namespace belvedere::core
