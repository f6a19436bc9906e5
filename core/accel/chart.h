// An accelerated representation ("Accelerated tower arithmetic", definition 4.6): a ring with one
// level for each block of a tower's levels, and the isomorphism to it.
#pragma once

#include <cstddef>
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
  // Between a block's own variable and the variables of `source`, both over the parent's ring.
  struct Conversion {
    ChartPtr source;  // A finer chart with the same parent below it; if null, the block's levels.
    Evaluator forward;
    Evaluator backward;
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

  // In place, for `size` coefficients that are a whole number of elements (lemma 4.8). If `above`
  // is a chart below this one, the blocks that it covers are left as they are.
  void FromTriangular(Ptr a, std::size_t size, const Chart* above = nullptr) const;
  void ToTriangular(Ptr a, std::size_t size, const Chart* above = nullptr) const;

  Vector FromTriangular(Vector a) const;
  Vector ToTriangular(Vector a) const;

 private:
  void Apply(const Evaluator& evaluator, Ptr a, std::size_t size) const;

  ChartPtr parent_;
  std::size_t height_ = 0;
  Cuts cuts_ = 0;
  RingPtr ring_;
  std::optional<Conversion> conversion_;
};

}  // namespace belvedere::core
