#include "core/factor/number_field.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "core/factor/norms.h"
#include "core/factor/rational_roots.h"
#include "core/factor/special_forms.h"
#include "core/factor/subfields.h"
#include "core/field/cyclotomic.h"
#include "core/field/factor.h"
#include "core/ring/division.h"

namespace belvedere::core::factor {
namespace {

// Estimates in nanoseconds, for a field of degree d, a polynomial of degree n and r local factors.
// They choose among the methods, and never change a result.
struct Problem {
  const Ring& field;
  double n;
  double r;

  double d() const { return static_cast<double>(field.dimension()); }

  double KnapsackTime() const {
    constexpr double kPerFourthPower = 0.5;
    return kPerFourthPower * std::pow(r, 4);
  }

  double LatticeTime() const {
    // Beyond this dimension, doubles cannot hold a reduced basis.
    constexpr double kMostDimension = 200;
    constexpr double kPerCubeAndBit = 2;
    constexpr double kDimensionOfDoubling = 64;  // Of the cost of an exchange.
    constexpr double kBaseBits = 40;
    constexpr double kBitsPerDegree = 2;
    if (d() > kMostDimension) return HUGE_VAL;
    return kPerCubeAndBit * std::pow(d(), 3) * (1 + d() / kDimensionOfDoubling) *
               (kBaseBits + kBitsPerDegree * n) +
           KnapsackTime();
  }

  // Where the patterns fail, the Galois group is small, and its elements have short cycles.
  double NormTime() const {
    constexpr double kPerCoordinateAndDegree = 1000;
    constexpr double kMeanCycle = 2;
    if (field.base() == nullptr) return HUGE_VAL;
    const auto e = static_cast<double>(field.degree());
    const Problem below{*field.base(), n * e, std::max(r * e / kMeanCycle, r)};
    return kPerCoordinateAndDegree * d() * below.n * below.n + below.Time();
  }

  double Time() const { return std::min(LatticeTime(), NormTime()); }

  // The primes that are worth trying first, for a proof or for fewer local factors.
  std::size_t Primes() const {
    constexpr double kPerUnitOfDegree = 15'000;
    constexpr double kShare = 0.1;
    constexpr double kLeast = 3;
    constexpr double kMost = 40;
    return static_cast<std::size_t>(
        std::clamp(kShare * Time() / (kPerUnitOfDegree * (d() + n)), kLeast, kMost));
  }
};

// So many places may fail for want of floating-point precision, before norms take over.
constexpr std::size_t kMostFailures = 2;

// Over Q itself, FLINT is faster up to this degree.
constexpr std::size_t kMostDegreeOverQByFlint = 16;

std::vector<Vector> FactorByFlint(const Ring& rationals, const Piece& piece) {
  std::vector<Vector> factors;
  for (IrreducibleFactor& factor :
       Factor(rationals.field(), MakeMonic(rationals, piece.polynomial)))
    factors.push_back(std::move(factor.polynomial));
  return factors;
}

bool IsModulusOf(const Ring& level, const Ring& ring, const Vector& f) {
  const Vector modulus = Carry(*level.base(), ring, level.modulus());
  return f.size() == modulus.size() && ring.field().Equal(f.data(), modulus.data(), f.size());
}

// The search for places, and the pieces that it leaves open.
class Survey {
 public:
  Survey(const Ring& field, std::span<const Piece> pieces, bool only_roots)
      : field_(field),
        pieces_(pieces),
        only_roots_(only_roots),
        search_(field, Polynomials(pieces)),
        open_(pieces.size()) {
    std::iota(open_.begin(), open_.end(), 0);
  }

  const std::vector<std::size_t>& open() const { return open_; }

  void TryPrime(bool may_prove) {
    search_.Advance();
    if (!may_prove) return;
    std::erase_if(open_, [&](std::size_t i) {
      const bool is_settled =
          only_roots_ ? !search_.MayHaveFactor(i, 1) : search_.ProvesIrreducible(i);
      if (is_settled) search_.Dismiss(i);
      return is_settled;
    });
  }

  // Of the open pieces, where the most factors that any has is least. It lies above a prime.
  Place BestPlace(std::uint64_t above) {
    while (search_.places().back().prime <= above) search_.Advance();
    const Place* best = nullptr;
    for (const Place& place : search_.places()) {
      if (place.prime > above && (best == nullptr || MostFactors(place) < MostFactors(*best)))
        best = &place;
    }
    Place place{best->prime, best->roots, {}};
    for (const std::size_t i : open_) place.factors.push_back(best->factors[i]);
    return place;
  }

  // The hardest that any open piece poses.
  Problem problem() const {
    std::size_t n = 0;
    for (const std::size_t i : open_) n = std::max(n, Degree(field_, pieces_[i].polynomial));
    std::size_t r = n;
    for (const Place& place : search_.places()) r = std::min(r, MostFactors(place));
    return {field_, static_cast<double>(n), static_cast<double>(r)};
  }

 private:
  static std::vector<Vector> Polynomials(std::span<const Piece> pieces) {
    std::vector<Vector> polynomials;
    for (const Piece& piece : pieces) polynomials.push_back(piece.polynomial);
    return polynomials;
  }

  std::size_t MostFactors(const Place& place) const {
    std::size_t most = 0;
    for (const std::size_t i : open_) most = std::max(most, place.factors[i].size());
    return most;
  }

  const Ring& field_;
  std::span<const Piece> pieces_;
  bool only_roots_;
  PlaceSearch search_;
  std::vector<std::size_t> open_;  // The indices of the pieces that may have factors.
};

}  // namespace

std::vector<Vector> NumberFieldFactorizer::LinearFactors(const Ring& field, const Vector& f) {
  if (method_ == Method::kAuto && field.base() == nullptr &&
      Degree(field, f) > kMostDegreeOverQByFlint) {
    if (std::optional<std::vector<Vector>> few = FewLinearFactors(field, f)) return *std::move(few);
  }
  std::vector<Vector> factors = Climb(field, f, true);
  std::erase_if(factors, [&](const Vector& g) { return Degree(field, g) > 1; });
  return factors;
}

std::vector<Vector> NumberFieldFactorizer::Climb(const Ring& field, const Vector& f,
                                                 bool only_roots) {
  std::vector<const Ring*> levels{&field};  // From the top.
  for (const Ring& lowest = RingOfCoefficients(field, f); levels.back() != &lowest;)
    levels.push_back(levels.back()->base());
  std::vector<Piece> pieces{{Carry(field, *levels.back(), f), std::nullopt}};
  std::optional<RootSize> roots;
  if (levels.size() > 1) {
    const Vector monic = MakeMonic(*levels.back(), pieces.front().polynomial);
    roots = heights_.SizeOfRoots(*levels.back(), monic);
    // A level is irreducible over those below it.
    if (const Ring& next = *levels[levels.size() - 2]; IsModulusOf(next, *levels.back(), monic)) {
      pieces = {{Carry(*levels.back(), next, monic), roots}};
      levels.pop_back();
    }
  }
  for (;; levels.pop_back()) {
    const Ring& level = *levels.back();
    std::vector<Vector> factors;
    for (std::vector<Vector>& some : FactorAtLevel(level, pieces, only_roots && &level == &field))
      std::ranges::move(some, std::back_inserter(factors));
    if (&level == &field) return factors;
    pieces.clear();
    for (const Vector& g : factors) {
      // A root of g would generate a field between the two.
      if (only_roots && (field.dimension() / level.dimension()) % Degree(level, g) != 0) continue;
      pieces.push_back({Carry(level, *levels[levels.size() - 2], g), roots});
    }
  }
}

std::vector<std::vector<Vector>> NumberFieldFactorizer::FactorAtLevel(const Ring& field,
                                                                      std::span<const Piece> pieces,
                                                                      bool only_roots) {
  std::vector<std::vector<Vector>> factors(pieces.size());
  std::vector<Piece> hard;
  std::vector<std::size_t> owners;  // For each of those, its index among the pieces.
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    Piece piece = pieces[i];
    if (method_ == Method::kAuto && field.base() == nullptr) {
      factors[i] = FactorOverQ(field, std::move(piece));
      continue;
    }
    if (method_ == Method::kAuto) {
      if (std::optional<std::vector<Vector>> linear = SplitCyclotomic(field, piece.polynomial)) {
        factors[i] = *std::move(linear);
        continue;
      }
    }
    if (field.base() != nullptr && IsModulusOf(field, field, piece.polynomial)) {
      factors[i].push_back(LinearFactor(field, Generator(field).data()));
      piece.polynomial = Divide(field, piece.polynomial, factors[i].back()).quotient;
    }
    if (Degree(field, piece.polynomial) == 1) {
      factors[i].push_back(MakeMonic(field, std::move(piece.polynomial)));
    } else {
      hard.push_back(std::move(piece));
      owners.push_back(i);
    }
  }
  if (hard.empty()) return factors;
  std::vector<std::vector<Vector>> found = FactorAtPlaces(field, hard, only_roots);
  for (std::size_t k = 0; k < hard.size(); ++k)
    std::ranges::move(found[k], std::back_inserter(factors[owners[k]]));
  return factors;
}

std::vector<Vector> NumberFieldFactorizer::FactorOverQ(const Ring& rationals, Piece piece) {
  Vector& f = piece.polynomial;
  if (Degree(rationals, f) <= kMostDegreeOverQByFlint) return FactorByFlint(rationals, piece);
  std::vector<Vector> factors = RemoveCyclotomicFactors(rationals, f);
  if (Degree(rationals, f) == 0) return factors;
  // The factors of g(X^p) are those of h(X^p), for each factor h of g.
  std::vector<Piece> pieces;
  if (const std::size_t stride = Stride(rationals, f); stride > 1) {
    const std::size_t prime = PrimeFactors(stride).front();
    for (const Vector& h : FactorOverQ(rationals, {Deflate(rationals, f, prime), std::nullopt}))
      pieces.push_back({Inflate(rationals, h, prime), piece.roots});
  } else {
    pieces.push_back(std::move(piece));
  }
  for (const Piece& part : pieces) {
    std::ranges::move(Degree(rationals, part.polynomial) <= kMostDegreeOverQByFlint
                          ? FactorByFlint(rationals, part)
                          : FactorAtPlaces(rationals, {&part, 1}, false).front(),
                      std::back_inserter(factors));
  }
  return factors;
}

std::vector<std::vector<Vector>> NumberFieldFactorizer::FactorAtPlaces(
    const Ring& field, std::span<const Piece> pieces, bool only_roots) {
  if (method_ == Method::kNorms) return FactorByNorms(field, pieces);
  Survey survey(field, pieces, only_roots);
  survey.TryPrime(method_ == Method::kAuto);
  for (std::size_t primes = 1;
       method_ == Method::kAuto && !survey.open().empty() && primes < survey.problem().Primes();
       ++primes) {
    survey.TryPrime(true);
  }

  std::vector<Piece> open;
  for (const std::size_t i : survey.open()) open.push_back(pieces[i]);
  std::optional<std::vector<std::vector<Vector>>> found;
  if (const Problem problem = survey.problem();
      !open.empty() &&
      (method_ == Method::kLattice || problem.LatticeTime() <= problem.NormTime())) {
    std::uint64_t failed = 0;
    for (std::size_t failures = 0; !found && failures < kMostFailures; ++failures) {
      const Place place = survey.BestPlace(failed);
      found = RecombineAtPlace(field, heights_, open, place);
      failed = place.prime;
    }
  }
  if (!found) found = FactorByNorms(field, open);

  std::vector<std::vector<Vector>> factors(pieces.size());
  for (std::size_t k = 0; k < open.size(); ++k) factors[survey.open()[k]] = std::move((*found)[k]);
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (factors[i].empty()) factors[i].push_back(MakeMonic(field, pieces[i].polynomial));
  }
  return factors;
}

std::vector<std::vector<Vector>> NumberFieldFactorizer::FactorByNorms(
    const Ring& field, std::span<const Piece> pieces) {
  if (field.base() == nullptr) {
    std::vector<std::vector<Vector>> factors;
    for (const Piece& piece : pieces) factors.push_back(FactorByFlint(field, piece));
    return factors;
  }
  std::vector<SquarefreeNorm> norms;
  std::vector<Piece> below;
  for (const Piece& piece : pieces) {
    const Vector monic = MakeMonic(field, piece.polynomial);
    const SquarefreeNorm& norm = norms.emplace_back(field, monic);
    below.push_back(
        {norm.norm(), SizeOfSum(piece.roots ? *piece.roots : heights_.SizeOfRoots(field, monic),
                                norm.shift(), heights_.SizeOfVariable(field))});
  }
  std::vector<std::vector<Vector>> factors = FactorAtLevel(*field.base(), below);
  for (std::size_t i = 0; i < pieces.size(); ++i)
    factors[i] = norms[i].Factors(std::move(factors[i]));
  return factors;
}

}  // namespace belvedere::core::factor
