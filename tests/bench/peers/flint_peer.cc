#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/bench/peers/peers.h"
#include "tests/bench/timer.h"
// FLINT comes last, for its macros.
#include "core/field/flint.h"
// After gmp.h.
#include <flint/fq.h>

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

std::string FlintName() {
  return "FLINT " + std::to_string(__FLINT_VERSION) + '.' + std::to_string(__FLINT_VERSION_MINOR);
}

Timed FlintProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  return ring.field().width() == 1 ? WordProduct(ring, a, b) : BigProduct(ring, a, b);
}

// Each step is Shoup's product by a fixed factor. It works on several points at a time, so that no
// product waits for the one before it.
Timed HornerValues(const core::Field& field, const core::mpoly::SparsePolynomial& f,
                   const core::multipoint::Points& points) {
  constexpr std::size_t kAtOnce = 8;
  using Lanes = std::array<mp_limb_t, kAtOnce>;
  if (f.variables() != 2 || points.size() % kAtOnce != 0) throw std::logic_error("Horner's input");
  const mp_limb_t p = fmpz_get_ui(Fmpz(field.characteristic()));
  std::vector<std::vector<mp_limb_t>> rows;  // rows[j][i] is the coefficient of x^i y^j.
  for (std::size_t k = 0; k < f.size(); ++k) {
    const std::size_t i = f.monomials[k][0];
    const std::size_t j = f.monomials[k][1];
    rows.resize(std::max(rows.size(), j + 1));
    rows[j].resize(std::max(rows[j].size(), i + 1));
    rows[j][i] = *(f.coefficients + k).words;
  }
  // a x + c, below 3p, where x_over_p is x 2^64 / p, and c is below p.
  const auto step = [p](mp_limb_t a, mp_limb_t x, mp_limb_t x_over_p, mp_limb_t c) {
    return a * x - static_cast<mp_limb_t>(static_cast<__uint128_t>(a) * x_over_p >> 64) * p + c;
  };
  Vector values(field, points.size());
  const double seconds = Time([&] {
    for (std::size_t first = 0; first < points.size(); first += kAtOnce) {
      std::array<Lanes, 2> at{};
      std::array<Lanes, 2> over_p{};
      for (std::size_t k = 0; k < 2 * kAtOnce; ++k) {
        const std::size_t v = k / kAtOnce;
        const std::size_t lane = k % kAtOnce;
        at[v][lane] = *(points.columns[v] + (first + lane)).words;
        over_p[v][lane] = n_mulmod_precomp_shoup(at[v][lane], p);
      }
      Lanes outer{};
      for (auto row = rows.rbegin(); row != rows.rend(); ++row) {
        Lanes inner{};
        for (auto c = row->rbegin(); c != row->rend(); ++c) {
#pragma GCC unroll 8
          for (std::size_t k = 0; k < kAtOnce; ++k)
            inner[k] = step(inner[k], at[0][k], over_p[0][k], *c);
        }
        for (std::size_t k = 0; k < kAtOnce; ++k)
          outer[k] = step(outer[k], at[1][k], over_p[1][k], inner[k] % p);
      }
      for (std::size_t k = 0; k < kAtOnce; ++k) *(values + (first + k)).words = outer[k] % p;
    }
  });
  return {seconds, std::move(values)};
}

}  // namespace belvedere::bench
