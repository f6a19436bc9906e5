// A *chart* is an accelerated representation ("Accelerated tower arithmetic", definition 4.6): a
// ring with one level for each block of a tower's levels, and the isomorphism to it. The *plain*
// chart has a block for each level, and its coordinates are the *triangular* ones.
//
// Conversion goes block by block (lemma 4.8). From triangular coordinates, the coefficients below
// the top block are converted first. What remains is a polynomial in the block's roots over the
// parent's ring, which is evaluated at their images. The way back evaluates a polynomial in the
// block's primitive element. A block of degree e costs e^2 products in the ring below it, as a
// matrix product, and O(sqrt e) products in its own ring if it has giant steps.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "core/accel/cuts.h"
#include "core/ring/baby_giant.h"

namespace belvedere::core {

class Chart;
using ChartPtr = std::shared_ptr<const Chart>;

// Immutable. A chart is its parent, which covers the blocks below, and a top block.
class Chart {
 public:
  // Writes the images of `count` elements, which `out` does not overlap.
  using Map = std::function<void(Ptr out, ConstPtr elements, std::size_t count)>;

  // The isomorphism for the top block, which is linear over the parent's ring.
  struct Conversion {
    // The other side: a finer chart with the same parent below it or, if null, the parent's ring
    // with the block's levels above it.
    ChartPtr source;
    Map forward;   // From there to this chart.
    Map backward;  // And back.
  };

  // Of no levels.
  explicit Chart(RingPtr ground) : ring_(std::move(ground)) {}
  // The top block ends at `height`. It needs no conversion if it is one level.
  Chart(ChartPtr parent, std::size_t height, RingPtr ring, std::optional<Conversion> conversion);

  const Ring& ring() const { return *ring_; }
  const RingPtr& shared_ring() const { return ring_; }
  const ChartPtr& parent() const { return parent_; }
  std::size_t height() const { return height_; }
  Cuts cuts() const { return cuts_; }
  bool is_plain() const { return cuts_ == PlainCuts(height_); }

  // In place, for `size` coefficients in K that are a whole number of elements. If `above` is this
  // chart's parent or one further down, only the blocks above it are converted.
  void FromTriangular(Ptr a, std::size_t size, const Chart* above = nullptr) const;
  void ToTriangular(Ptr a, std::size_t size, const Chart* above = nullptr) const;

  Vector FromTriangular(Vector a) const;
  Vector ToTriangular(Vector a) const;

 private:
  // One direction of the top block's conversion, in place.
  void Apply(const Map& map, Ptr a, std::size_t size) const;

  ChartPtr parent_;         // Null if there are no levels.
  std::size_t height_ = 0;  // The levels that it covers.
  Cuts cuts_ = 0;
  RingPtr ring_;
  std::optional<Conversion> conversion_;  // Empty if the top block is one level.
};

}  // namespace belvedere::core
