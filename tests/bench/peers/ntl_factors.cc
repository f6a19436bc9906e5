// Factors and roots in NTL.
#include <NTL/GF2EXFactoring.h>
#include <NTL/ZZXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include "tests/bench/peers/factoring.h"
#include "tests/bench/peers/ntl.h"
#include "tests/bench/timer.h"

namespace belvedere::bench {
namespace {

// Over GF(2)[a] or GF(p)[a]. The modulus of the elements is set within the time.
template <typename Polynomial, typename Pairs>
Factors OverExtension(const core::Polynomial& f, Sought sought) {
  using Element = typename Polynomial::coeff_type;
  using Coordinates = typename Element::rep_type;
  const core::Field& field = f.tower()->field();
  const std::size_t d = f.tower()->degree();
  const auto modulus =
      ToNtl<Coordinates>(field, core::DefiningPolynomial(*f.tower()).coefficients());
  std::vector<Coordinates> coefficients;
  coefficients.reserve(f.length());
  for (std::size_t k = 0; k < f.length(); ++k)
    coefficients.push_back(ToNtl<Coordinates>(field, f.coefficients() + k * d, d));
  std::vector<Polynomial> found;
  const double seconds = TimeJob([&] {
    found.clear();
    Element::init(modulus);
    Polynomial g;
    for (std::size_t k = 0; k < f.length(); ++k)
      SetCoeff(g, static_cast<long>(k), NTL::conv<Element>(coefficients[k]));
    if (sought == Sought::kRoots) {
      // It is given that all roots lie in the field, which the other sides have to find out.
      for (const Element& root : FindRoots(g))
        found.push_back(Polynomial(NTL::INIT_MONO, 1) - root);
    } else {
      Pairs pairs;
      CanZass(pairs, g);
      for (const auto& pair : pairs) found.push_back(pair.a);
    }
  });
  Factors factors{sought == Sought::kRoots ? "FindRoots" : "CanZass", seconds, {}};
  for (const Polynomial& g : found) {
    core::Vector& monic =
        factors.monic.emplace_back(field, static_cast<std::size_t>(deg(g) + 1) * d);
    for (long k = 0; k <= deg(g); ++k)
      field.Copy(monic + static_cast<std::size_t>(k) * d,
                 FromNtl(field, rep(coeff(g, k)), d).data(), d);
  }
  return factors;
}

template <typename Polynomial, typename Work>
Factors OverGround(const core::Polynomial& f, const char* method, Work work) {
  const core::Field& field = f.tower()->field();
  const auto g = ToNtl<Polynomial>(field, f.coefficients());
  NTL::Vec<NTL::Pair<Polynomial, long>> pairs;
  Factors factors{method, TimeJob([&] { work(pairs, g); }), {}};
  for (const auto& pair : pairs)
    factors.monic.push_back(FromNtl(field, pair.a, static_cast<std::size_t>(deg(pair.a) + 1)));
  return factors;
}

}  // namespace

Factors NtlFactors(const core::Polynomial& f, Sought sought) {
  const core::Number& p = f.tower()->field().characteristic();
  if (p == 0) {
    return OverGround<NTL::ZZX>(f, "factor", [](auto& pairs, const NTL::ZZX& g) {
      NTL::ZZ content;
      factor(content, pairs, g);
    });
  }
  const NTL::zz_pPush push(p.ToInt64().value());
  if (f.tower()->height() == 0)
    return OverGround<NTL::zz_pX>(f, "CanZass",
                                  [](auto& pairs, const NTL::zz_pX& g) { CanZass(pairs, g); });
  if (p == 2) {
    const NTL::GF2EPush restore;
    return OverExtension<NTL::GF2EX, NTL::vec_pair_GF2EX_long>(f, sought);
  }
  const NTL::zz_pEPush restore;
  return OverExtension<NTL::zz_pEX, NTL::vec_pair_zz_pEX_long>(f, sought);
}

}  // namespace belvedere::bench
