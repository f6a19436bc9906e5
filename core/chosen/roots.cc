#include "core/chosen/roots.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>

#include "core/algebra/polynomials.h"
#include "core/base/context.h"
#include "core/chosen/coordinates.h"
#include "core/chosen/decimal.h"
#include "core/chosen/embedding.h"
#include "core/chosen/inverse.h"
#include "core/chosen/order.h"
#include "core/chosen/radicals.h"
#include "core/chosen/sub_tower.h"
#include "core/chosen/sum.h"
#include "core/chosen/zero_test.h"
#include "core/factor/factor.h"

namespace belvedere::core::chosen {
namespace {

// Monic, with no terms in a coefficient that is zero.
Polynomial MonicForm(const Polynomial& given) {
  Polynomial f = Normalize(given);
  BELVEDERE_ASSERT(!f.empty());
  const Algebraic scale = Invert(f.back());
  f.back() = Number(1);
  for (std::size_t k = 0; k + 1 < f.size(); ++k) f[k] = IsZero(f[k]) ? Algebraic() : f[k] * scale;
  return f;
}

// In a large tower, balls part the roots far sooner than a gcd is found.
bool ProvesSquarefree(const Polynomial& monic) {
  constexpr double kMostDegreeForGcd = 16;
  if (monic.size() <= 2) return true;
  if (SubTower::MostDegree(monic) <= kMostDegreeForGcd) return false;
  return HasDistinctRoots([&](Precision precision) {
    std::vector<Ball> balls;
    for (const Algebraic& c : monic) balls.push_back(Enclose(c, precision));
    return balls;
  });
}

Polynomial SquarefreeForm(const Polynomial& given) {
  Polynomial monic = MonicForm(given);
  if (ProvesSquarefree(monic)) return monic;
  if (monic.size() == 3) {
    const Algebraic half = monic[1] * (Number(1) / 2);
    return IsZero(half * half - monic[0]) ? Polynomial{half, Number(1)} : monic;
  }
  const SubTower sub_tower(monic);
  Branch branch = sub_tower.Build();
  Polynomial part;
  branch.Direct([&](Splitting& splitting) {
    const core::Polynomial found =
        SquarefreePart(splitting, sub_tower.ToPolynomial(monic, *splitting.whole()));
    part = found.length() == monic.size() ? monic : sub_tower.ToAlgebraic(found);
  });
  return MonicForm(part);
}

std::shared_ptr<const Family> FamilyOf(const Polynomial& f) {
  return Family::Of(f, std::ranges::all_of(f, IsReal));
}

// Of a polynomial as SquarefreeForm leaves it.
std::vector<Algebraic> RootsAsGenerators(const Polynomial& f) {
  if (f.size() <= 2) return f.size() == 2 ? std::vector{-f[0]} : std::vector<Algebraic>();
  const std::shared_ptr<const Family> family = FamilyOf(f);
  std::vector<Algebraic> roots;
  roots.reserve(family->degree());
  for (std::size_t i = 0; i < family->degree(); ++i)
    roots.push_back(PowerOf(Node::Root(family, i), Exponent(1, 1)));
  return roots;
}

// Likewise.
std::vector<Algebraic> RootsByRadicalsIfEasy(const Polynomial& f) {
  const std::size_t n = f.size() - 1;
  if (n == 2) {
    const Algebraic half = f[1] * (Number(1) / 2);
    const Algebraic root = Power(half * half - f[0], Number(1) / 2);
    return {-half - root, -half + root};
  }
  if (n < 2 || std::any_of(f.begin() + 1, f.end() - 1, std::mem_fn(&Algebraic::has_terms)))
    return RootsAsGenerators(f);
  const Number step = 1 / Number::FromUnsigned(n);
  const Algebraic first = Power(-f[0], step);
  std::vector<Algebraic> roots;
  roots.reserve(n);
  for (std::size_t k = 0; k < n; ++k)
    roots.push_back(first * RootOfUnity(step * Number::FromUnsigned(k)));
  return roots;
}

}  // namespace

RootSet FindRootSet(const Polynomial& f) {
  RootSet set{SquarefreeForm(f), {}};
  set.roots = RootsAsGenerators(set.polynomial);
  return set;
}

std::vector<Algebraic> RootsOfSquarefree(const Polynomial& f) {
  return RootsAsGenerators(MonicForm(f));
}

Algebraic SameRoot(const Polynomial& f, const Algebraic& root) {
  const std::vector<Algebraic> roots = RootsOfSquarefree(f);
  if (roots.size() == 1) return roots.front();
  return roots[roots.front().Top().value().node()->family().Identify(
      [&](Precision precision) { return Enclose(root, precision); })];
}

std::vector<Algebraic> SimpleRoots(const Polynomial& f) {
  // Over a field of a higher degree, factoring would take longer than isolation.
  constexpr double kMostDegreeToFactorOver = 16;
  const Polynomial monic = MonicForm(f);
  if (SubTower::MostDegree(monic) > kMostDegreeToFactorOver)
    return RootsByRadicalsIfEasy(SquarefreeForm(monic));
  Embedding embedding(NewRationals());
  const core::Polynomial over_field = embedding.Express(monic);
  std::vector<Algebraic> roots;
  for (const PolynomialFactor& factor : Factor(embedding.field(), over_field)) {
    std::ranges::move(RootsByRadicalsIfEasy(ValueOf(factor.polynomial).value()),
                      std::back_inserter(roots));
  }
  return roots;
}

std::vector<Algebraic> RealOnes(const std::vector<Algebraic>& numbers) {
  std::vector<Algebraic> real;
  std::ranges::copy_if(numbers, std::back_inserter(real), IsReal);
  // They differ, so balls alone will part them.
  std::ranges::sort(real, [](const Algebraic& a, const Algebraic& b) {
    if (a.HasFormOf(b)) return false;
    return Refine([&](Precision precision) {
      const int sign = (Enclose(a, precision) - Enclose(b, precision)).RealSign();
      return sign != 0 ? std::optional(sign < 0) : std::nullopt;
    });
  });
  return real;
}

std::vector<Algebraic> InOrder(const std::vector<Algebraic>& numbers) {
  struct Placed {
    Algebraic number;
    Interval real;
    Number imaginary;
  };
  std::vector<Placed> others;
  for (const Algebraic& a : numbers) {
    if (IsReal(a)) continue;
    others.push_back(Refine([&](Precision precision) -> std::optional<Placed> {
      const Ball ball = Enclose(a, 2 * precision);
      if (ball.ImaginaryPart().MayBeZero()) return std::nullopt;
      return Placed{a, ball.RealBounds().value(), ball.ImaginaryPart().RealBounds().value().lower};
    }));
  }
  std::ranges::stable_sort(others, {}, [](const Placed& placed) { return placed.real.lower; });
  std::vector<Algebraic> ordered = RealOnes(numbers);
  for (auto first = others.begin(); first != others.end();) {
    auto end = first + 1;
    while (end != others.end() && end->real.lower <= end[-1].real.upper) ++end;
    std::ranges::stable_sort(first, end, {}, &Placed::imaginary);
    for (; first != end; ++first) ordered.push_back(first->number);
  }
  return ordered;
}

std::size_t Nearest(const std::vector<Algebraic>& numbers, const Algebraic& target) {
  // From here on, distances that balls cannot part are compared exactly.
  constexpr Precision kPrecisionOfTies = 256;
  const auto squared_distance = [&](std::size_t i) {
    const Algebraic difference = numbers[i] - target;
    return difference * Conjugate(difference);
  };
  return OnlyCandidate(numbers.size(), [&](std::vector<std::size_t>& candidates,
                                           Precision precision) {
    const Ball z = Enclose(target, precision);
    const auto distance = [&](std::size_t i) {
      return (Enclose(numbers[i], precision) - z).Modulus();
    };
    std::size_t best = candidates.front();
    for (const std::size_t i : candidates) {
      if ((distance(i) - distance(best)).RealSign() < 0) best = i;
    }
    const Ball least = distance(best);
    std::erase_if(candidates, [&](std::size_t i) { return (distance(i) - least).RealSign() > 0; });
    if (precision < kPrecisionOfTies || candidates.size() == 1) return;
    const Algebraic square = squared_distance(best);
    const auto is_as_near = [&](std::size_t i) { return IsZero(squared_distance(i) - square); };
    if (std::ranges::all_of(candidates, is_as_near)) {
      throw Error(Reason::kInvalidArgument,
                  "two roots are equally near that point: give one that is nearer to either");
    }
  });
}

// The root is within the radius of the centre in each part, and so within a quarter of its reach.
// Any other root is more than the reach away from it.
Location Locate(const Polynomial& f, const Algebraic& root) {
  constexpr std::int64_t kDigits = 4;
  constexpr std::int64_t kRadiiInReach = 8;
  std::optional<std::int64_t> exponent;  // Of the radius.
  const auto lower_to = [&](std::int64_t most) {
    exponent = std::min(exponent.value_or(most), most);
  };
  if (f.size() > 2) {
    const std::shared_ptr<const Family> family = FamilyOf(MonicForm(f));
    const std::size_t index =
        family->Identify([&](Precision precision) { return Enclose(root, precision); });
    lower_to(DecimalExponent(family->root(index).reach.RealBounds().value().lower / kRadiiInReach));
  }
  if (!IsZero(root)) {
    lower_to(1 - kDigits + Refine([&](Precision precision) -> std::optional<std::int64_t> {
               const std::optional<Interval> size = Enclose(root, precision).Modulus().RealBounds();
               if (!size || size->upper >= size->lower * 2) return std::nullopt;
               return DecimalExponent(size->upper);
             }));
  }
  const Number radius = Number(10).Power(std::min<std::int64_t>(exponent.value_or(0), 0));
  const auto round = [&](Axis axis) {
    return ((Floor(root * (2 / radius), axis).floor + 1) / 2).Floor() * radius;
  };
  return {round(Axis::kReal), round(Axis::kImaginary), radius};
}

}  // namespace belvedere::core::chosen
