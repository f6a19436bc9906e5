#include <NTL/GF2E.h>
#include <NTL/ZZ_pX.h>
#include <NTL/lzz_pEX.h>
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <limits>

#include "tests/bench/peers/ntl.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/timer.h"

namespace belvedere::bench {
namespace {

using core::Field;
using core::Vector;

// Times operation(out, a, b, modulus) in the flat ring.
template <typename Polynomial, typename Operation>
Timed Flat(const core::Ring& ring, const Vector& a, const Vector& b, Operation operation) {
  const Field& field = ring.field();
  const typename Polynomial::modulus_type modulus(ToNtl<Polynomial>(field, ring.modulus()));
  const auto x = ToNtl<Polynomial>(field, a);
  const auto y = ToNtl<Polynomial>(field, b);
  Polynomial out;
  const double seconds = Time([&] { operation(out, x, y, modulus); });
  return {seconds, FromNtl(field, out, ring.dimension())};
}

long Word(const core::Ring& ring) { return ring.field().characteristic().ToInt64().value(); }

constexpr auto kMultiply = [](auto& out, const auto& x, const auto& y, const auto& m) {
  MulMod(out, x, y, m);
};

}  // namespace

Timed NtlProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  if (ring.field().characteristic().bits() <= NTL_SP_NBITS) {
    const NTL::zz_pPush push(Word(ring));
    return Flat<NTL::zz_pX>(ring, a, b, kMultiply);
  }
  const NTL::ZZ_pPush push(ToNtl(ring.field().characteristic()));
  return Flat<NTL::ZZ_pX>(ring, a, b, kMultiply);
}

Timed NtlInverse(const core::Ring& ring, const Vector& a) {
  const NTL::zz_pPush push(Word(ring));
  return Flat<NTL::zz_pX>(ring, a, a, [](auto& out, const auto& x, const auto&, const auto& m) {
    InvMod(out, x, m.val());
  });
}

Timed NtlComposition(const core::Ring& ring, const Vector& f, const Vector& a) {
  const NTL::zz_pPush push(Word(ring));
  const Field& field = ring.field();
  const NTL::zz_pXModulus modulus(ToNtl<NTL::zz_pX>(field, ring.modulus()));
  const auto outer = ToNtl<NTL::zz_pX>(field, f);
  NTL::zz_pX out;
  double seconds = std::numeric_limits<double>::infinity();
  // At degree 4,096 the largest table takes 64 MiB, which is more than all that we keep.
  for (const long powers : {256, 512, 1024, 2048}) {
    NTL::zz_pXNewArgument table;
    build(table, ToNtl<NTL::zz_pX>(field, a), modulus, powers);
    seconds = std::min(seconds, Time([&] { CompMod(out, outer, table, modulus); }));
  }
  return {seconds, FromNtl(field, out, ring.dimension())};
}

Timed NtlTowerProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  const Field& field = ring.field();
  const std::size_t d = ring.base()->dimension();
  const NTL::zz_pPush push(Word(ring));
  const NTL::zz_pEPush push_extension(ToNtl<NTL::zz_pX>(field, ring.base()->modulus()));
  const auto convert = [&](const Vector& v) {
    NTL::zz_pEX f;
    for (std::size_t k = v.size() / d; k-- > 0;) {
      SetCoeff(f, static_cast<long>(k),
               NTL::conv<NTL::zz_pE>(ToNtl<NTL::zz_pX>(field, v + k * d, d)));
    }
    return f;
  };
  const NTL::zz_pEXModulus modulus(convert(ring.modulus()));
  const NTL::zz_pEX x = convert(a);
  const NTL::zz_pEX y = convert(b);
  NTL::zz_pEX out;
  Timed timed{Time([&] { MulMod(out, x, y, modulus); }), ring.Zero()};
  for (std::size_t k = 0; k < ring.degree(); ++k) {
    field.Copy(timed.result + k * d,
               FromNtl(field, rep(coeff(out, static_cast<long>(k))), d).data(), d);
  }
  return timed;
}

Timed NtlBinaryProduct(const core::Ring& ring, const Vector& a, const Vector& b) {
  const Field& field = ring.field();
  const NTL::GF2EPush push(ToNtl<NTL::GF2X>(field, ring.modulus()));
  const auto x = NTL::conv<NTL::GF2E>(ToNtl<NTL::GF2X>(field, a));
  const auto y = NTL::conv<NTL::GF2E>(ToNtl<NTL::GF2X>(field, b));
  NTL::GF2E out;
  const double seconds = Time([&] { mul(out, x, y); });
  return {seconds, FromNtl(field, rep(out), ring.dimension())};
}

}  // namespace belvedere::bench
