// Factors and roots in FLINT.
#include <utility>

#include "tests/bench/peers/factoring.h"
#include "tests/bench/timer.h"
// FLINT comes last, for its macros.
#include "core/field/factor.h"
#include "core/field/flint.h"
// After gmp.h.
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>

namespace belvedere::bench {
namespace {

using core::Length;
using WordPolynomial = core::Owned<nmod_poly_struct, nmod_poly_clear>;

void Write(nmod_poly_t out, core::ConstPtr a, std::size_t n) {
  nmod_poly_zero(out);
  for (std::size_t i = n; i-- > 0;) nmod_poly_set_coeff_ui(out, Length(i), *(a + i).words);
}

std::vector<core::Vector> OverExtension(const core::Polynomial& f, Sought sought) {
  const core::Field& field = f.tower()->field();
  const std::size_t d = f.tower()->degree();
  WordPolynomial modulus(nmod_poly_init, fmpz_get_ui(core::Fmpz(field.characteristic())));
  Write(modulus, core::DefiningPolynomial(*f.tower()).coefficients().data(), d + 1);
  core::Owned<fq_nmod_ctx_struct, fq_nmod_ctx_clear> context(
      [&](fq_nmod_ctx_struct* made) { fq_nmod_ctx_init_modulus(made, modulus, "a"); });
  WordPolynomial c(nmod_poly_init, modulus->mod.n);  // An element.
  fq_nmod_poly_t g;
  fq_nmod_poly_factor_t found;
  fq_nmod_poly_init(g, context);
  fq_nmod_poly_factor_init(found, context);
  for (std::size_t k = f.length(); k-- > 0;) {
    Write(c, f.coefficients() + k * d, d);
    fq_nmod_poly_set_coeff(g, Length(k), c, context);
  }
  sought == Sought::kRoots ? fq_nmod_poly_roots(found, g, 0, context)
                           : fq_nmod_poly_factor(found, c, g, context);
  std::vector<core::Vector> factors;
  for (slong i = 0; i < found->num; ++i) {
    const fq_nmod_poly_struct& h = found->poly[i];
    core::Vector& monic = factors.emplace_back(field, static_cast<std::size_t>(h.length) * d);
    for (std::size_t k = 0; k < monic.size(); ++k)
      *(monic + k).words = nmod_poly_get_coeff_ui(h.coeffs + k / d, Length(k % d));
  }
  fq_nmod_poly_factor_clear(found, context);
  fq_nmod_poly_clear(g, context);
  return factors;
}

}  // namespace

Factors FlintFactors(const core::Polynomial& f, Sought sought) {
  const core::Field& field = f.tower()->field();
  Factors factors;
  if (f.tower()->height() > 0) {
    factors.method = sought == Sought::kRoots ? "fq_nmod_poly_roots" : "fq_nmod_poly_factor";
    factors.seconds = TimeJob([&] { factors.monic = OverExtension(f, sought); });
    return factors;
  }
  // Outside a Scope that may fork, this is a plain call of FLINT.
  factors.method = field.is_rational() ? "fmpz_poly_factor" : "nmod_poly_factor";
  std::vector<core::IrreducibleFactor> found;
  factors.seconds = TimeJob([&] { found = core::Factor(field, f.coefficients()); });
  for (core::IrreducibleFactor& factor : found)
    factors.monic.push_back(std::move(factor.polynomial));
  return factors;
}

}  // namespace belvedere::bench
