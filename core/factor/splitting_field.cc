// A splitting field is a tower by nature: adjoin a root of an irreducible factor, divide it out,
// and factor what is left over the new field. The factor of largest degree is taken, and the first
// of those in the order of Factor, which keeps the tower low.
//
// Invariant: the pieces are the irreducible factors of the polynomial over the tower so far. Over
// number fields most steps only have to prove that nothing splits, which a few primes do
// (degree_patterns.h). All roots are known to be as small as the polynomial's, however large the
// fractions in the tower grow, and that keeps the lattices small where something does split.
#include "core/factor/splitting_field.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <utility>

#include "core/accel/atlas.h"
#include "core/base/context.h"
#include "core/factor/factor.h"
#include "core/factor/number_field.h"
#include "core/factor/subfields.h"
#include "core/field/factor.h"
#include "core/field/padic.h"

namespace belvedere::core {
namespace {

const Ring& RingOf(const Tower& tower) { return tower.atlas().plain().ring(); }

void CheckLeastDegree(double degree) {
  CheckLimit(degree, &Limits::max_degree, "a lower bound on the degree of the splitting field");
}

bool IsSmallPrime(std::size_t n) {
  for (std::size_t divisor = 2; divisor * divisor <= n; ++divisor) {
    if (n % divisor == 0) return false;
  }
  return n > 1;
}

// Refuses an irreducible polynomial over a number field whose Galois group is seen to be too large.
//
// The degrees of the factors at a place are the cycles of an element of the group, so their least
// common multiple divides its order. By Jordan's theorem, a cycle of prime length above n/2 and
// below n - 2 puts the alternating group in it.
void CheckGaloisGroup(const Tower& field, const Polynomial& f) {
  constexpr std::size_t kPrimes = 30;
  const std::size_t n = f.length() - 1;
  const auto d = static_cast<double>(field.degree());
  const double alternating = std::round(std::tgamma(static_cast<double>(n + 1)) / 2);
  if (2 * d * alternating <= static_cast<double>(CurrentLimits().max_degree)) return;
  factor::PlaceSearch search(RingOf(field), {&f.coefficients(), 1});
  Number order = Number::FromUnsigned(n);
  for (std::size_t i = 0; i < kPrimes; ++i) {
    search.Advance();
    for (const Vector& factor : search.places().back().factors.front()) {
      const std::size_t cycle = factor.size() - 1;
      const Number length = Number::FromUnsigned(cycle);
      order = order * length / GcdWithPower(order, length, 1);
      CheckLeastDegree(d * Ratio(order, 1));
      if (2 * cycle > n && cycle + 2 < n && IsSmallPrime(cycle))
        CheckLeastDegree(d * std::min(alternating, 0x1p63));
    }
  }
}

class Construction {
 public:
  Construction(TowerPtr field, const Polynomial& f) : tower_(std::move(field)) {
    for (auto& [g, multiplicity] : Factor(tower_, f))
      pieces_.push_back({std::move(g), std::nullopt});
    if (tower_->field().is_rational()) {
      for (Part& piece : pieces_) {
        if (piece.polynomial.length() == 2) continue;
        CheckGaloisGroup(*tower_, piece.polynomial);
        piece.roots =
            factorizer_.heights().SizeOfRoots(RingOf(*tower_), piece.polynomial.coefficients());
      }
    } else {
      // Finite fields have one extension of each degree.
      std::size_t degree = 1;
      for (const Part& piece : pieces_) {
        degree = std::lcm(degree, piece.polynomial.length() - 1);
        CheckLeastDegree(static_cast<double>(degree) * static_cast<double>(tower_->degree()));
      }
    }
  }

  SplittingField Run(const std::function<std::string()>& next_name) && {
    std::size_t total = 0;
    for (const Part& piece : pieces_) total += piece.polynomial.length() - 1;
    while (true) {
      std::erase_if(pieces_, [&](const Part& piece) {
        if (piece.polynomial.length() == 2) linear_.push_back(piece.polynomial);
        return piece.polynomial.length() == 2;
      });
      if (pieces_.empty()) break;
      ReportProgress({Progress::Unit::kRoots, linear_.size(), total});
      const auto chosen = std::ranges::min_element(pieces_, IsBetter, &Part::polynomial);
      CheckLeastDegree(static_cast<double>(tower_->degree() * (chosen->polynomial.length() - 1)));
      tower_ = Extend(tower_, next_name(), chosen->polynomial);
      tower_->NoteField();
      if (chosen->roots) factorizer_.heights().Note(RingOf(*tower_), *chosen->roots);
      tower_->field().is_rational() ? RefactorOverNumberField() : RefactorOverFiniteField();
    }
    for (Polynomial& g : linear_) g = g.Embed(tower_);
    return {tower_, RootsOfLinear(linear_)};
  }

 private:
  struct Part {
    Polynomial polynomial;
    std::optional<factor::RootSize> roots;  // Over Q.
  };

  static bool IsBetter(const Polynomial& f, const Polynomial& g) {
    if (f.length() != g.length()) return f.length() > g.length();
    return Precedes(f.tower()->field(), f.coefficients(), g.coefficients());
  }

  void RefactorOverNumberField() {
    std::vector<factor::Piece> pieces;
    pieces.reserve(pieces_.size());
    for (const auto& [g, roots] : pieces_)
      pieces.push_back({g.Embed(tower_).coefficients(), roots});
    std::vector<std::vector<Vector>> factors = factorizer_.FactorAtLevel(RingOf(*tower_), pieces);
    pieces_.clear();
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      for (Vector& g : factors[i]) pieces_.push_back({{tower_, std::move(g)}, pieces[i].roots});
    }
  }

  void RefactorOverFiniteField() {
    for (const Part& piece : std::exchange(pieces_, {})) {
      for (auto& [g, multiplicity] : Factor(tower_, piece.polynomial))
        pieces_.push_back({std::move(g), std::nullopt});
    }
  }

  TowerPtr tower_;
  std::vector<Part> pieces_;        // Those that may not be linear.
  std::vector<Polynomial> linear_;  // Over prefixes of the tower.
  factor::NumberFieldFactorizer factorizer_;
};

}  // namespace

SplittingField FindSplittingField(const TowerPtr& field, const Polynomial& f,
                                  const std::function<std::string()>& next_name) {
  if (f.length() == 0)
    throw Error(Reason::kInvalidArgument, "the zero polynomial has no splitting field");
  return Construction(field, f).Run(next_name);
}

}  // namespace belvedere::core
