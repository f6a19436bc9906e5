// Chooses the blocks of a chart from the cost model. Its choices depend on shapes and on counts of
// operations, never on a clock.
#pragma once

#include <cstddef>
#include <map>
#include <mutex>

#include "core/accel/cuts.h"
#include "core/ring/costs.h"

namespace belvedere::core {

class Atlas;

struct Work {
  double products = 0;
  double conversions = 0;  // To triangular coordinates, or from them.
};

// What a chart would cost, in nanoseconds and bytes.
struct Estimate {
  RingShape ring;
  double conversion = 0;
  double own_setup = 0;  // Once the chart that it is built from exists.
  double bytes = 0;      // With the charts that it is built from.

  double Of(const Work& work) const {
    return work.products * ring.product + work.conversions * conversion;
  }
};

// The planner of one atlas. Safe to use from several threads.
class Planner {
 public:
  explicit Planner(const Atlas& atlas) : atlas_(atlas) {}

  const Estimate& EstimateOf(Cuts cuts) const;
  // With the charts on the way; those that exist already cost nothing, unless `afresh`.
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
  mutable std::mutex mutex_;
  mutable std::map<Cuts, Estimate> estimates_;
};

}  // namespace belvedere::core
