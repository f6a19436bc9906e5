// Let a prime p divide no denominator, and let the lower levels have a solution in GF(p) at which
// each has a simple root. By Hensel's lemma it lifts to the p-adic integers, and so embeds their
// field in the p-adic numbers. A monic factor of the top level then has integral coefficients
// there, and its degree is a sum of degrees of the factors modulo p at that solution. If no proper
// degree is such a sum at all the solutions that are tried, there is no factor.
//
// By Chebotarev's theorem, at least one prime in d has such a solution, where d is the degree of
// the field. The others are mostly given up at a low level. So the work is about that of d^2
// operations on words, where a norm and its factors over Q would have coefficients of d words each.
#include "core/factor/degree_patterns.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/base/context.h"
#include "core/field/factor.h"
#include "core/field/fields.h"
#include "core/field/multimodular.h"

namespace belvedere::core {
namespace {

// Primes are tried from here up. Smaller ones would often divide a discriminant.
constexpr std::int64_t kFirstPatternPrime = 101;
// The search ends after this many primes that have a solution,
constexpr std::size_t kFruitfulPrimes = 12;
// or after this many primes in all for each unit of the degree of the field.
constexpr std::size_t kPrimesPerDegree = 32;
// At one prime it ends after this many solutions, since they often all have one pattern.
constexpr std::size_t kSolutionsPerPrime = 4;

// The prime after an odd one. They stay small enough for trial division.
std::int64_t NextOddPrime(std::int64_t p) {
  while (true) {
    p += 2;
    std::int64_t divisor = 3;
    while (divisor * divisor <= p && p % divisor != 0) divisor += 2;
    if (divisor * divisor > p) return p;
  }
}

class PatternSearch {
 public:
  explicit PatternSearch(const Tower& tower) : possible_(tower.level_degree(), true) {
    possible_[0] = false;
    for (const Tower* level : tower.Levels()) {
      if (level->level_degree() > 1) tails_.emplace_back(tower.field(), level->tail());
    }
  }

  bool is_proved() const { return std::ranges::count(possible_, true) == 0; }

  // False if the lower levels have no solution modulo this prime.
  bool Try(std::int64_t prime) {
    field_ = NewField(prime);
    images_.clear();
    solutions_ = 0;
    Vector one(*field_, 1);
    field_->SetOne(one.data());
    Descend(0, one);
    return solutions_ != 0;
  }

 private:
  // `monomials` are the values of those of the levels below `level`, at one of their solutions.
  void Descend(std::size_t level, const Vector& monomials) {
    Poll();
    if (images_.size() == level) images_.push_back(tails_[level].Image(*field_));
    const std::optional<Vector>& tail = images_[level];
    if (!tail) return;
    const std::size_t below = monomials.size();
    const std::size_t degree = tail->size() / below;
    Vector f(*field_, degree + 1);
    field_->MultiplyMatrices(f.data(), tail->data(), monomials.data(), degree, below, 1);
    field_->SetOne(f + degree);
    const std::vector<IrreducibleFactor> factors = Factor(*field_, f);
    if (level + 1 == tails_.size()) return KeepSumsOf(factors);
    for (const auto& [factor, multiplicity] : factors) {
      if (factor.size() != 2 || multiplicity != 1 || solutions_ == kSolutionsPerPrime) continue;
      Vector root(*field_, 1);
      field_->Negate(root.data(), factor.data(), 1);
      Vector next(*field_, degree * below);
      field_->Copy(next.data(), monomials.data(), below);
      for (std::size_t k = 1; k < degree; ++k)
        field_->Scale(next + k * below, next + (k - 1) * below, below, root.data());
      Descend(level + 1, next);
    }
  }

  void KeepSumsOf(const std::vector<IrreducibleFactor>& factors) {
    ++solutions_;
    std::vector<bool> sums(possible_.size());
    sums[0] = true;
    for (const auto& [factor, multiplicity] : factors) {
      const std::size_t degree = factor.size() - 1;
      for (std::size_t copy = 0; copy < multiplicity; ++copy) {
        Poll();
        for (std::size_t k = sums.size(); k-- > degree;) sums[k] = sums[k] || sums[k - degree];
      }
    }
    for (std::size_t k = 0; k < sums.size(); ++k) possible_[k] = possible_[k] && sums[k];
  }

  std::vector<Cleared> tails_;  // Of the levels of degree 2 or more.
  std::vector<bool>
      possible_;  // For each degree below the top level's: may a proper factor have it?
  // Of the prime in hand: its field, the tails that have been needed so far (none if it divides a
  // denominator), and the number of solutions that were found.
  FieldPtr field_;
  std::vector<std::optional<Vector>> images_;
  std::size_t solutions_ = 0;
};

}  // namespace

bool ProvesIrreducible(const Tower& tower) {
  BELVEDERE_ASSERT(tower.field().is_rational() && tower.height() > 0);
  PatternSearch search(tower);
  std::size_t fruitful = 0;
  std::size_t left = kPrimesPerDegree * tower.parent()->degree();
  for (std::int64_t p = kFirstPatternPrime;
       !search.is_proved() && fruitful < kFruitfulPrimes && left-- > 0; p = NextOddPrime(p)) {
    if (search.Try(p)) ++fruitful;
  }
  return search.is_proved();
}

}  // namespace belvedere::core
