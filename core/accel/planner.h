// Chooses the blocks of a chart from the cost model. Its choices depend on shapes and on counts of
// operations, never on a clock.
//
// Longer blocks make products cheaper, and conversions and set-up dearer. The paper balances them
// by one bound delta on the degree of a block ("Accelerated tower arithmetic", lemma 4.7). Here the
// first block, which lies over K and converts by the kernel's matrix product, has a length of its
// own. Every such length is tried with a few bounds for the other blocks, and the cheapest chart
// for the given work wins. That takes O(height) estimates, which are remembered.
#pragma once

#include <cstddef>
#include <map>
#include <mutex>

#include "core/accel/cuts.h"
#include "core/ring/costs.h"

namespace belvedere::core {

class Atlas;

struct Work {
  double products = 0;     // Of two elements.
  double conversions = 0;  // To triangular coordinates, or from them.
};

// What a chart would cost. Times are in nanoseconds.
struct Estimate {
  RingShape ring;         // With the time of a product.
  double conversion = 0;  // Time for one element, in one direction.
  double own_setup = 0;   // Time to build it, once the chart that it is built from exists.
  double bytes = 0;       // Memory that it keeps, with the charts that it is built from.

  // The time of the work, without set-up.
  double Of(const Work& work) const {
    return work.products * ring.product + work.conversions * conversion;
  }
};

// The planner of one atlas. Safe to use from several threads.
class Planner {
 public:
  explicit Planner(const Atlas& atlas) : atlas_(atlas) {}

  const Estimate& EstimateOf(Cuts cuts) const;
  // Nanoseconds to build a chart, with those on the way. Those that exist already cost nothing,
  // unless `afresh`.
  double Setup(Cuts cuts, bool afresh) const;

  // The blocks, within the memory budget, for which set-up and work together cost least.
  Cuts Choose(const Work& work, bool afresh) const;

  // The blocks of the accelerated representation. The rule is part of the interface: a first block
  // of degree up to 4 sqrt(d), and further ones up to 64.
  Cuts AcceleratedCuts() const;

 private:
  Estimate Compute(Cuts cuts) const;
  // A first block of `bottom` levels, then runs of levels of a degree up to `largest`.
  Cuts Greedy(std::size_t bottom, std::size_t largest) const;

  const Atlas& atlas_;
  mutable std::mutex mutex_;  // Guards the map.
  mutable std::map<Cuts, Estimate> estimates_;
};

}  // namespace belvedere::core
