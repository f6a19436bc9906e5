#include <algorithm>
#include <vector>

#include "tests/bench/peers/peers.h"
#include "tests/bench/timer.h"
// FLINT comes last, for its macros.
#include "core/field/flint.h"
// After gmp.h.
#include <flint/fq.h>
#include <flint/nmod_mpoly.h>

namespace belvedere::bench {
namespace {

using core::Fmpz;
using core::Length;
using core::Owned;
using core::Vector;

Timed WordProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  using Polynomial = Owned<nmod_poly_struct, nmod_poly_clear>;
  const mp_limb_t p = fmpz_get_ui(Fmpz(ring.field().characteristic()));
  Polynomial x(nmod_poly_init, p);
  Polynomial y(nmod_poly_init, p);
  Polynomial modulus(nmod_poly_init, p);
  Polynomial inverse(nmod_poly_init, p);
  Polynomial out(nmod_poly_init, p);
  for (const auto& [f, v] :
       {std::pair(&x, &a), std::pair(&y, &b), std::pair(&modulus, &ring.modulus())}) {
    for (std::size_t i = v->size(); i-- > 0;)
      nmod_poly_set_coeff_ui(*f, Length(i), *(*v + i).words);
  }
  nmod_poly_reverse(out, modulus, modulus->length);
  nmod_poly_inv_series(inverse, out, modulus->length);
  Timed timed{Time([&] { nmod_poly_mulmod_preinv(out, x, y, modulus, inverse); }), ring.Zero()};
  for (std::size_t i = 0; i < a.size(); ++i)
    *(timed.result + i).words = nmod_poly_get_coeff_ui(out, Length(i));
  return timed;
}

Timed BigProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  using Polynomial = Owned<fmpz_poly_struct, fmpz_poly_clear>;
  const core::Field& field = ring.field();
  Owned<fmpz_mod_ctx_struct, fmpz_mod_ctx_clear> residues(fmpz_mod_ctx_init,
                                                          Fmpz(field.characteristic()));
  fmpz_mod_poly_t modulus;
  fmpz_mod_poly_init(modulus, residues);
  for (std::size_t i = 0; i < ring.modulus().size(); ++i) {
    fmpz_mod_poly_set_coeff_fmpz(modulus, Length(i), Fmpz(field.Get(ring.modulus() + i)), residues);
  }
  Owned<fq_ctx_struct, fq_ctx_clear> context(fq_ctx_init_modulus, modulus, residues.operator->(),
                                             "T");
  fmpz_mod_poly_clear(modulus, residues);
  // An fq is an fmpz_poly.
  Polynomial x(fmpz_poly_init);
  Polynomial y(fmpz_poly_init);
  Polynomial out(fmpz_poly_init);
  for (std::size_t i = 0; i < a.size(); ++i) {
    fmpz_poly_set_coeff_fmpz(x, Length(i), Fmpz(field.Get(a + i)));
    fmpz_poly_set_coeff_fmpz(y, Length(i), Fmpz(field.Get(b + i)));
  }
  Timed timed{Time([&] { fq_mul(out, x, y, context); }), ring.Zero()};
  core::Number c;
  for (std::size_t i = 0; i < a.size(); ++i) {
    fmpz_poly_get_coeff_fmpz(Fmpz(c), out, Length(i));
    field.Set(timed.result + i, c);
  }
  return timed;
}

}  // namespace

Timed FlintProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  return ring.field().width() == 1 ? WordProduct(ring, a, b) : BigProduct(ring, a, b);
}

Timed FlintValues(const core::Field& field, const core::mpoly::SparsePolynomial& f,
                  const core::multipoint::Points& points) {
  Owned<nmod_mpoly_ctx_struct, nmod_mpoly_ctx_clear> context(
      nmod_mpoly_ctx_init, Length(f.variables()), ORD_LEX,
      fmpz_get_ui(Fmpz(field.characteristic())));
  nmod_mpoly_t polynomial;
  nmod_mpoly_init(polynomial, context);
  std::vector<mp_limb_t> words(f.variables());
  for (std::size_t i = 0; i < f.size(); ++i) {
    std::ranges::copy(f.monomials[i], words.begin());
    nmod_mpoly_push_term_ui_ui(polynomial, *(f.coefficients + i).words, words.data(), context);
  }
  nmod_mpoly_sort_terms(polynomial, context);
  Vector values(field, points.size());
  const double seconds = TimeOnce(
      [&] {
        for (std::size_t i = 0; i < points.size(); ++i) {
          for (std::size_t v = 0; v < words.size(); ++v) words[v] = *(points.columns[v] + i).words;
          *(values + i).words = nmod_mpoly_evaluate_all_ui(polynomial, words.data(), context);
        }
      },
      3);
  nmod_mpoly_clear(polynomial, context);
  return {seconds, std::move(values)};
}

}  // namespace belvedere::bench
