#include "core/field/factor.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "core/field/flint.h"
#include "core/field/isolated.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

using Factors = std::vector<IrreducibleFactor>;

// Appends a factor, made monic. coefficient(i) is its i-th coefficient.
template <typename Coefficient>
void Append(Factors& factors, const Field& field, slong length, slong multiplicity,
            Coefficient coefficient) {
  Vector f(field, static_cast<std::size_t>(length));
  const Number lead = coefficient(length - 1);
  for (slong i = 0; i < length; ++i)
    field.Set(f + static_cast<std::size_t>(i), coefficient(i) / lead);
  factors.push_back({std::move(f), static_cast<std::size_t>(multiplicity)});
}

Number ToNumber(const fmpz* a) {
  Number result;
  fmpz_set(Fmpz(result), a);
  return result;
}

struct WordPolynomial {
  WordPolynomial(const Field& field, const Vector& f)
      : flint(nmod_poly_init, fmpz_get_ui(Fmpz(field.characteristic()))) {
    for (std::size_t i = f.size(); i-- > 0;)
      nmod_poly_set_coeff_ui(flint, Length(i), *(f + i).words);
  }
  Owned<nmod_poly_struct, nmod_poly_clear> flint;
};

// FLINT's objects modulo a big prime need their context to the end.
struct BigPolynomial {
  BigPolynomial(const Field& field, const Vector& f)
      : context(fmpz_mod_ctx_init, Fmpz(field.characteristic())) {
    fmpz_mod_poly_init(&flint, context);
    fmpz_mod_poly_factor_init(&factors, context);
    for (std::size_t i = f.size(); i-- > 0;) {
      fmpz_mod_poly_set_coeff_fmpz(&flint, Length(i), Fmpz(field.Get(f + i)), context);
    }
  }
  BigPolynomial(const BigPolynomial&) = delete;
  BigPolynomial& operator=(const BigPolynomial&) = delete;
  ~BigPolynomial() {
    fmpz_mod_poly_factor_clear(&factors, context);
    fmpz_mod_poly_clear(&flint, context);
  }

  Owned<fmpz_mod_ctx_struct, fmpz_mod_ctx_clear> context;
  fmpz_mod_poly_struct flint{};
  fmpz_mod_poly_factor_struct factors{};
};

Factors FactorModuloWord(const Field& field, const Vector& f) {
  WordPolynomial g(field, f);
  Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> found(nmod_poly_factor_init);
  nmod_poly_factor(found, g.flint);
  Factors factors;
  for (slong k = 0; k < found->num; ++k) {
    Append(factors, field, found->p[k].length, found->exp[k],
           [&](slong i) { return Number::FromUnsigned(found->p[k].coeffs[i]); });
  }
  return factors;
}

Factors FactorModuloBig(const Field& field, const Vector& f) {
  BigPolynomial g(field, f);
  fmpz_mod_poly_factor(&g.factors, &g.flint, g.context);
  Factors factors;
  for (slong k = 0; k < g.factors.num; ++k) {
    Append(factors, field, g.factors.poly[k].length, g.factors.exp[k],
           [&](slong i) { return ToNumber(g.factors.poly[k].coeffs + i); });
  }
  return factors;
}

Factors FactorOverRationals(const Field& field, const Vector& f) {
  Owned<fmpz_poly_struct, fmpz_poly_clear> g(fmpz_poly_init2, Length(f.size()));
  Number denominator;
  _fmpq_vec_get_fmpz_vec_fmpz(g->coeffs, Fmpz(denominator), Fmpq(f.data()), Length(f.size()));
  _fmpz_poly_set_length(g, Length(f.size()));
  Owned<fmpz_poly_factor_struct, fmpz_poly_factor_clear> found(fmpz_poly_factor_init);
  fmpz_poly_factor(found, g);
  Factors factors;
  for (slong k = 0; k < found->num; ++k) {
    Append(factors, field, found->p[k].length, found->exp[k],
           [&](slong i) { return ToNumber(found->p[k].coeffs + i); });
  }
  return factors;
}

Factors FactorByFlint(const Field& field, const Vector& f) {
  return field.is_rational()  ? FactorOverRationals(field, f)
         : field.width() == 1 ? FactorModuloWord(field, f)
                              : FactorModuloBig(field, f);
}

// A rough estimate in nanoseconds, which only decides whether to use a child process. Over Q it is
// for a polynomial that has many factors modulo every prime.
double FactoringTime(const Field& field, const Vector& f) {
  const auto n = static_cast<double>(f.size());
  if (field.is_rational()) {
    const auto bits = static_cast<double>(Bits(f.data(), f.size()));
    return 2 * n * n * (n + bits) * (n + std::sqrt(bits));
  }
  const auto width = static_cast<double>(field.width());
  return 4 * n * n * static_cast<double>(field.characteristic().bits() + 32) * width * width;
}

// Each factor is followed by a vector whose length is its multiplicity.
std::vector<Vector> FactorJob(const Field& field, std::span<const Vector* const> inputs) {
  std::vector<Vector> found;
  for (IrreducibleFactor& factor : FactorByFlint(field, *inputs[0])) {
    found.push_back(std::move(factor.polynomial));
    found.emplace_back(field, factor.multiplicity);
  }
  return found;
}

}  // namespace

bool Precedes(const Field& field, const Vector& a, const Vector& b) {
  if (a.size() != b.size()) return a.size() < b.size();
  std::size_t i = a.size() - 1;
  while (i > 0 && field.Equal(a + i, b + i, 1)) --i;
  return field.Get(a + i) < field.Get(b + i);
}

std::vector<IrreducibleFactor> Factor(const Field& field, const Vector& f) {
  std::vector<Vector> found = Interruptibly(FactorJob, FactoringTime(field, f), field, {&f});
  Factors factors;
  for (std::size_t i = 0; i < found.size(); i += 2)
    factors.push_back({std::move(found[i]), found[i + 1].size()});
  std::sort(factors.begin(), factors.end(), [&](const auto& left, const auto& right) {
    return Precedes(field, left.polynomial, right.polynomial);
  });
  return factors;
}

std::vector<Vector> LinearFactors(const Field& field, const Vector& f) {
  Owned<nmod_poly_factor_struct, nmod_poly_factor_clear> found(nmod_poly_factor_init);
  nmod_poly_roots(found, WordPolynomial(field, f).flint, 0);
  std::vector<Vector> factors;
  factors.reserve(static_cast<std::size_t>(found->num));
  for (slong k = 0; k < found->num; ++k)
    factors.emplace_back(field, ConstPtr{reinterpret_cast<const Word*>(found->p[k].coeffs), 1}, 2);
  return factors;
}

bool IsIrreducible(const Field& field, const Vector& f) {
  if (field.width() == 1) return nmod_poly_is_irreducible(WordPolynomial(field, f).flint) != 0;
  BigPolynomial g(field, f);
  return fmpz_mod_poly_is_irreducible(&g.flint, g.context) != 0;
}

}  // namespace belvedere::core
