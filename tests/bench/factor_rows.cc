// Factors, roots and splitting fields. Each run starts from a new tower, and proves it a field.
#include <algorithm>
#include <initializer_list>
#include <string>
#include <utility>
#include <vector>

#include "core/accel/atlas.h"
#include "core/factor/factor.h"
#include "core/factor/splitting_field.h"
#include "core/field/factor.h"
#include "core/ring/power_projection.h"
#include "tests/bench/peers/factoring.h"
#include "tests/bench/peers/peers.h"
#include "tests/bench/rows.h"

namespace belvedere::bench {
namespace {

core::TowerPtr GroundOf(const std::string& characteristic) {
  return core::Tower::Over(support::FieldOf(characteristic), Plan::kAuto);
}

// From pairs of an exponent and its coefficient. The first is the leading one.
core::Polynomial WithTerms(const core::TowerPtr& ground,
                           std::initializer_list<std::pair<std::size_t, core::Number>> terms) {
  core::Vector f(ground->field(), terms.begin()->first + 1);
  for (const auto& [exponent, c] : terms) ground->field().Set(f + exponent, c);
  return {ground, std::move(f)};
}

core::Polynomial RandomMonicOver(const core::TowerPtr& tower, std::size_t degree,
                                 core::Random& random) {
  return {tower, support::RandomMonic(tower->atlas().plain().ring(), degree, random)};
}

core::TowerPtr RandomFiniteField(const core::TowerPtr& ground, std::size_t degree,
                                 core::Random& random) {
  if (degree == 1) return ground;
  while (true) {
    core::TowerPtr tower = Extend(ground, "a", RandomMonicOver(ground, degree, random));
    if (IsField(tower)) return tower;
  }
}

// Of the sum of the square roots of the first primes.
core::Polynomial SwinnertonDyer(const core::TowerPtr& rationals, std::size_t count) {
  constexpr std::array kPrimes = {2, 3, 5, 7, 11, 13, 17, 19};
  core::TowerPtr tower = rationals;
  core::Element sum = core::Element::Constant(*tower, 0);
  for (const int prime : std::span(kPrimes).first(count)) {
    tower = Extend(tower, "r", WithTerms(rationals, {{2, 1}, {0, -prime}}));
    sum = sum + core::Element::Root(tower);
  }
  return {rationals, MinimalPolynomial(tower->atlas().plain().ring(), sum.Triangular())};
}

void RaceFactors(Row row, const std::string& work, const core::TowerPtr& field,
                 const core::Polynomial& given, Sought sought = Sought::kFactors) {
  const core::Polynomial f = given.Embed(field);
  std::vector<core::Vector> ours;
  const double seconds = TimeJob([&] {
    const core::TowerPtr tower = support::WithPlan(*field, Plan::kAuto);
    Check(IsField(tower), work + ": a field");
    const core::Polynomial g(tower, f.coefficients());
    ours.clear();
    if (sought == Sought::kFactors) {
      for (const core::PolynomialFactor& factor : Factor(tower, g))
        ours.push_back(factor.polynomial.coefficients());
      return;
    }
    for (const core::Element& root : Roots(tower, g))
      ours.push_back((core::Polynomial::Variable(*tower) - core::Polynomial(root)).coefficients());
  });
  const auto precedes = [&](const core::Vector& a, const core::Vector& b) {
    return Precedes(field->field(), a, b);
  };
  const auto same = [&](const core::Vector& a, const core::Vector& b) {
    return Same(field->field(), a, b);
  };
  std::ranges::sort(ours, precedes);
  const auto beside = [&](const std::string& name, const std::string& peer, Factors theirs) {
    std::ranges::sort(theirs.monic, precedes);
    Check(std::ranges::equal(ours, theirs.monic, same), work + ", beside " + peer);
    Compare(row, name, seconds, peer + ", " + theirs.method + ',', theirs.seconds,
            Target::Faster(1));
  };
  beside(work, "PARI/GP", Installed(PariFactors(f, sought), "PARI/GP"));
  // Neither of the others factors over a number field.
  if (field->field().is_rational() && field->height() > 0) return;
  beside("the same", "NTL", NtlFactors(f, sought));
  beside("the same", FlintName(), FlintFactors(f, sought));
}

}  // namespace

void FiniteFactorRows(Run& run) {
  constexpr Row kRow = Row::kFiniteFactors;
  core::Random random(1);
  for (auto [d, n] : {std::pair(1, 2048), {2, 512}, {16, 64}, {64, 32}}) {
    if (run.quick) n /= 4;
    const core::TowerPtr field = RandomFiniteField(GroundOf(support::kP60), d, random);
    RaceFactors(kRow,
                "degree " + std::to_string(n) + " over GF(p" +
                    (d == 1 ? "" : '^' + std::to_string(d)) + ')',
                field, RandomMonicOver(field, n, random));
  }
  if (run.quick) return;
  const core::TowerPtr small = GroundOf("401");
  RaceFactors(kRow, "39 conjugate roots in GF(401^156)", RandomFiniteField(small, 156, random),
              DefiningPolynomial(*RandomFiniteField(small, 39, random)), Sought::kRoots);
  const core::TowerPtr binary = GroundOf("2");
  RaceFactors(kRow, "128 conjugate roots in GF(2^128)",
              Extend(binary, "a", WithTerms(binary, {{128, 1}, {7, 1}, {2, 1}, {1, 1}, {0, 1}})),
              DefiningPolynomial(*RandomFiniteField(binary, 128, random)), Sought::kRoots);
}

void NumberFieldFactorRows(Run& run) {
  constexpr Row kRow = Row::kNumberFieldFactors;
  core::Random random(1);
  const core::TowerPtr q = GroundOf("0");
  const auto over_own_field = [&](const std::string& name, const core::Polynomial& f,
                                  Sought sought) {
    RaceFactors(kRow, name, Extend(q, "a", f), f, sought);
  };
  const core::TowerPtr field = Extend(q, "a", WithTerms(q, {{16, 1}, {1, -1}, {0, -1}}));
  core::Polynomial monic(core::Element::Constant(*q, 1));
  core::Polynomial other = monic;
  for (const std::size_t degree : {4, 4, 8}) {
    monic = monic * RandomMonicOver(field, degree, random);
    other = other *
            core::Polynomial(field, support::RandomVector(q->field(), 16 * (degree + 1), random));
  }
  RaceFactors(kRow, "degrees 4, 4 and 8, over a field of degree 16", field, monic);
  RaceFactors(kRow, "the same, not monic", field, other);
  over_own_field("X^32 + 1, over its own field", WithTerms(q, {{32, 1}, {0, 1}}),
                 Sought::kConjugates);
  over_own_field("X^32 − 2, over its own field", WithTerms(q, {{32, 1}, {0, -2}}),
                 Sought::kFactors);
  over_own_field("Swinnerton-Dyer, degree 32, over its own field", SwinnertonDyer(q, 5),
                 Sought::kFactors);
  over_own_field("the same, known to be Galois", SwinnertonDyer(q, 5), Sought::kConjugates);
  RaceFactors(kRow, "X^360 − 1, over Q", q, WithTerms(q, {{360, 1}, {0, -1}}));
  RaceFactors(kRow, "Swinnerton-Dyer, degree 128, over Q", q, SwinnertonDyer(q, 7));
  RaceFactors(kRow, "the same, over Q(√6)", Extend(q, "a", WithTerms(q, {{2, 1}, {0, -6}})),
              SwinnertonDyer(q, 7));
  if (run.quick) return;
  over_own_field("X^64 + 1, over its own field", WithTerms(q, {{64, 1}, {0, 1}}),
                 Sought::kConjugates);
  const core::TowerPtr generic = Extend(q, "a", WithTerms(q, {{22, 1}, {1, -1}, {0, -1}}));
  core::Vector element = support::RandomVector(q->field(), 22, random);
  for (std::size_t i = 0; i < element.size(); ++i)  // For coefficients of over 70 digits.
    q->field().Set(element + i, q->field().Get(element + i) * core::Number(9) + core::Number(1));
  const core::Polynomial large(q, MinimalPolynomial(generic->atlas().plain().ring(), element));
  over_own_field("degree 22, " +
                     std::to_string(q->field().Get(large.coefficients().data()).ToString().size()) +
                     " digits, over its own field",
                 large, Sought::kFactors);
}

void SplittingFieldRows(Run& run) {
  const core::TowerPtr q = GroundOf("0");
  std::vector<std::pair<std::string, core::Polynomial>> polynomials = {
      {"X^8 − 2X^4 − 1", WithTerms(q, {{8, 1}, {4, -2}, {0, -1}})},
      {"X^12 − 2", WithTerms(q, {{12, 1}, {0, -2}})},
      {"X^5 − X − 1", WithTerms(q, {{5, 1}, {1, -1}, {0, -1}})},
      {"X^7 − 7X + 3", WithTerms(q, {{7, 1}, {1, -7}, {0, 3}})}};
  if (!run.quick) {
    polynomials.emplace_back("X^6 + 24X − 20", WithTerms(q, {{6, 1}, {1, 24}, {0, -20}}));
    polynomials.emplace_back("X^6 − X − 1", WithTerms(q, {{6, 1}, {1, -1}, {0, -1}}));
  }
  for (const auto& job : polynomials) {
    const core::Polynomial& f = job.second;
    std::optional<core::SplittingField> ours;
    const double seconds = TimeJob([&] {
      const core::TowerPtr ground = GroundOf("0");
      ours = FindSplittingField(ground, {ground, f.coefficients()}, [] { return "r"; });
    });
    const auto& [tower, roots] = ours.value();
    core::Polynomial product(core::Element::Constant(*tower, 1));
    for (const core::Element& root : roots)
      product = product * (core::Polynomial::Variable(*tower) - core::Polynomial(root));
    Check((product - core::Polynomial(tower->Prefix(0), f.coefficients())).length() == 0,
          job.first + ": its roots");
    const SplitField theirs = Installed(PariSplittingField(f), "PARI/GP");
    Check(theirs.degree == tower->degree(), job.first + ": the degree");
    Compare(Row::kSplittingField, job.first + ", degree " + std::to_string(theirs.degree), seconds,
            "PARI/GP, nfsplitting,", theirs.seconds, Target::Faster(1));
  }
}

}  // namespace belvedere::bench
