#include "core/factor/degree_patterns.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/factor/finite_field.h"
#include "core/factor/subfields.h"
#include "core/field/fields.h"
#include "core/ring/product.h"

namespace belvedere::core {
namespace factor {
namespace {

// Below the square of its degree, a prime is likely to divide a polynomial's discriminant. The
// search starts at the sum of those squares, within these bounds.
constexpr std::uint64_t kLeastStart = 1000;
constexpr std::uint64_t kMostStart = std::uint64_t{1} << 22;
// At one prime it visits this many solutions, since they often all have one pattern.
constexpr std::size_t kVisitsPerPrime = 2;

// The prime after an odd number. They stay small enough for trial division.
std::uint64_t NextOddPrime(std::uint64_t n) {
  while (true) {
    n += 2;
    std::uint64_t divisor = 3;
    while (divisor * divisor <= n && n % divisor != 0) divisor += 2;
    if (divisor * divisor > n) return n;
  }
}

// Which numbers up to the sum of the factors' degrees are sums of some of them.
std::vector<bool> SumsOfDegrees(std::span<const Vector> factors, std::size_t total) {
  std::vector<bool> sums(total + 1);
  sums[0] = true;
  std::size_t reach = 0;
  for (const Vector& factor : factors) {
    Poll();
    const std::size_t degree = factor.size() - 1;
    for (std::size_t k = reach + 1; k-- > 0;) {
      if (sums[k]) sums[k + degree] = true;
    }
    reach += degree;
  }
  return sums;
}

}  // namespace

PlaceSearch::PlaceSearch(const Ring& field, std::span<const Vector> polynomials)
    : rationals_(field.ground()) {
  for (const Ring* level = &field; level->base() != nullptr; level = level->base(), ++height_)
    inputs_.emplace_back(field.field(), level->modulus());
  std::ranges::reverse(inputs_);
  std::uint64_t squares = 0;
  for (const Vector& f : polynomials) {
    inputs_.emplace_back(field.field(), f);
    possible_.emplace_back(Degree(field, f), true)[0] = false;
    squares += Degree(field, f) * Degree(field, f);
  }
  prime_ = std::clamp(squares, kLeastStart, kMostStart) | 1;
}

bool PlaceSearch::ProvesIrreducible(std::size_t index) const {
  return std::ranges::find(possible_[index], true) == possible_[index].end();
}

void PlaceSearch::Advance() {
  for (const std::size_t before = places_.size(); places_.size() == before;) {
    prime_ = NextOddPrime(prime_);
    residues_ = std::make_shared<const Ring>(NewWordField(prime_));
    images_.assign(inputs_.size(), std::nullopt);
    visits_ = 0;
    Descend(residues_->One());
  }
}

std::optional<Vector> PlaceSearch::ImageAt(std::size_t index, const Vector& monomials) {
  const Field& field = residues_->field();
  const Cleared& input = inputs_[index];
  std::optional<Vector>& image = images_[index];
  if (!image) image = input.Image(field);
  if (!image) return std::nullopt;
  const std::size_t length = image->size() / monomials.size();
  Vector f(field, length);
  field.MultiplyMatrices(f.data(), image->data(), monomials.data(), length, monomials.size(), 1);
  if (field.IsZero(f + (length - 1), 1)) return std::nullopt;
  return MakeMonic(*residues_, std::move(f));
}

void PlaceSearch::Descend(const Vector& monomials) {
  Poll();
  if (roots_.size() == height_) return Visit(monomials);
  const std::optional<Vector> level = ImageAt(roots_.size(), monomials);
  if (!level) return;
  const Field& field = residues_->field();
  const std::size_t below = monomials.size();
  const std::size_t degree = level->size() - 1;
  for (const Vector& factor : LinearFactorsOverFiniteField(*residues_, *level)) {
    if (visits_ == kVisitsPerPrime) return;
    if (Degree(*residues_, MonicGcd(*residues_, Derivative(*residues_, *level), factor)) != 0)
      continue;
    Vector root(field, 1);
    field.Negate(root.data(), factor.data(), 1);
    Vector next = Resize(*residues_, monomials, degree * below);
    for (std::size_t k = 1; k < degree; ++k)
      field.Scale(next + k * below, next + (k - 1) * below, below, root.data());
    roots_.push_back(*root.data().words);
    Descend(next);
    roots_.pop_back();
  }
}

void PlaceSearch::Visit(const Vector& monomials) {
  ++visits_;
  const Ring& residues = *residues_;
  Place place{prime_, roots_, std::vector<std::vector<Vector>>(possible_.size())};
  for (std::size_t i = 0; i < possible_.size(); ++i) {
    if (possible_[i].empty()) continue;
    const std::optional<Vector> f = ImageAt(height_ + i, monomials);
    if (!f || Degree(residues, MonicGcd(residues, Derivative(residues, *f), *f)) != 0) return;
    for (const Vector& factor : FactorOverFiniteField(residues, *f)) {
      Vector& integers = place.factors[i].emplace_back(rationals_.Zero(factor.size()));
      for (std::size_t k = 0; k < factor.size(); ++k)
        rationals_.field().Set(integers + k, residues.field().Get(factor + k));
    }
    const std::vector<bool> sums = SumsOfDegrees(place.factors[i], Degree(residues, *f));
    for (std::size_t k = 0; k < possible_[i].size(); ++k)
      possible_[i][k] = possible_[i][k] && sums[k];
  }
  places_.push_back(std::move(place));
}

}  // namespace factor

bool ProvesIrreducible(const Tower& tower) {
  BELVEDERE_ASSERT(tower.field().is_rational() && tower.height() > 0);
  if (tower.level_degree() == 1) return true;
  constexpr std::size_t kMostPrimes = 12;
  const Ring& ring = tower.atlas().plain().ring();
  factor::PlaceSearch search(*ring.base(), {&ring.modulus(), 1});
  for (std::size_t i = 0; i < kMostPrimes && !search.ProvesIrreducible(0); ++i) search.Advance();
  return search.ProvesIrreducible(0);
}

}  // namespace belvedere::core
