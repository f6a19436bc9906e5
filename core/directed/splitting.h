// A directed splitting, and the zero test that refines it ("Directed evaluation", sections 5.2 to
// 5.4).
//
// To test an element a of a level with the polynomial mu, Euclid's algorithm runs over the levels
// below, with its own tests made in the same way. It writes mu = g h, where `a` vanishes modulo g
// and is a unit modulo h. If neither is 1, the level *splits*: the factor of larger degree is kept
// in the *principal branch*, and the other is *shed*. The answer holds on the principal branch. A
// shed factor is only noted. Finalize later builds its tower, a *residual branch*.
//
// Invariant: over the principal branch's levels below it, each level of the whole tower is the
// product of the principal factor and the shed ones, and no shed factor has more than half its
// degree. So a residual branch has at most half the degree of the whole. With a Guide, only the
// product holds.
//
// A test costs O(log d) products (proposition 5.2), and a split also projects the levels above. The
// paper carries Bezout relations from split to split. Here none are kept, and an inverse that is
// wanted after a split is computed anew.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/ring/euclid.h"
#include "core/tower/projection.h"

namespace belvedere::core {

enum class Strategy {
  kDirected,  // Algorithm 3.2.
  kRestart,   // Algorithm 3.1, the baseline: a split abandons the pass, and both parts start anew.
};

// Chooses in place of the degrees: the index of the factor to keep, of the level above that height.
using Guide = std::function<std::size_t(std::size_t height, std::span<const Polynomial> factors)>;

// Thrown at a split under Strategy::kRestart.
struct Abandoned {};

// Thrown over Q by a pivot test whose tower has split, to make the algorithm start again on the
// principal branch. It could go on, as it does over GF(p). But an inverse on the principal branch
// is no inverse on the rest, where nothing would cancel and coefficients would grow exponentially.
struct Narrowed {};

// True only for a separable tower. A field over Q or GF(p) is one, and needs no proof.
bool ProvesSeparable(const Tower& tower);

// A tower, and the parts into which one of its levels, counted from 1, was split.
struct SplitRecord {
  TowerPtr whole;
  std::size_t level;
  std::vector<TowerPtr> parts;
};
// The splits of a run. A split comes before those of its parts.
using History = std::vector<SplitRecord>;

// A separable tower as its principal branch and the factors that each level has shed. Arguments may
// lie in a prefix of any tower of which the principal branch is a factor.
class Splitting {
 public:
  Splitting(TowerPtr whole, Strategy strategy, Guide guide = nullptr)
      : whole_(whole),
        principal_(std::move(whole)),
        strategy_(strategy),
        guide_(std::move(guide)) {}

  const TowerPtr& whole() const { return whole_; }
  const TowerPtr& principal() const { return principal_; }

  // What Test finds. It holds on the principal branch, as the test leaves it.
  struct Outcome {
    bool is_zero;
    std::optional<Element> inverse;  // Of a unit, if it was asked for or came at no cost.
  };
  // Algorithm 5.1. An element that ProvesUnit accepts never splits the tower, whatever Euclid's
  // algorithm would meet on its way, so the cases do not depend on the chart. An inverse has the
  // height of the argument.
  Outcome Test(const Element& a, bool invert);
  std::optional<Element> Invert(const Element& a) { return Test(a, true).inverse; }

  // The zero test for an algorithm that computes in a chart of `tower`. Both must outlive it.
  PivotTest Pivots(const TowerPtr& tower, const Chart& chart);

  // Lemma 5.4: the residual branches and, last, the principal one, each with the images of
  // `elements`, which are triangular elements of whole(). The splits are appended to `history`.
  std::vector<Part> Finalize(Vector elements, History& history) const;

 private:
  // For an element of a prefix of the principal branch. In a known field it only looks at the
  // coordinates, and elsewhere it tries an inverse first.
  Outcome TestReduced(Element a, bool invert);
  // Steps 2 to 8, for such an element that does not lie below the top level of its tower.
  Outcome TestByEuclid(const Element& a, bool invert);
  // Keeps one factor of the level above `height` in the principal branch, and sheds the other.
  void Split(std::size_t height, const Polynomial& kept, const Polynomial& shed);

  TowerPtr whole_;
  TowerPtr principal_;
  Strategy strategy_;
  Guide guide_;
  // shed_[k] has the factors that level k + 1 has shed. Each lies over the principal branch as it
  // was then, which later splits may have made smaller.
  std::vector<std::vector<Polynomial>> shed_;
};

}  // namespace belvedere::core
