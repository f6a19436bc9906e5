// An *atlas* is the charts of one tower: built on demand, once, and chosen according to the work.
//
// It builds them as in algorithm 4.1 of "Accelerated tower arithmetic", but one level at a time.
// The chart for some cuts is either the chart of the levels below with the top level on it, or
// comes from that one by merging the top level into the block beneath (primitive_element.h). The
// cost at least doubles with each level, so the charts on the way cost no more together than the
// last.
//
// Invariant: Get(cuts) has all the cuts that were asked for, and more only where no primitive
// element was found. That depends on the tower and the cuts alone, never on what was built before.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

#include "core/accel/chart.h"
#include "core/accel/planner.h"
#include "core/base/lazy.h"
#include "core/base/ledger.h"
#include "core/base/vocabulary.h"

namespace belvedere::core {

class Atlas;
using AtlasPtr = std::shared_ptr<const Atlas>;

// Every level here has degree 2 or more. Safe to use from several threads. Charts live as long as
// the atlas, and share their lower blocks with the atlases of its prefixes.
class Atlas {
 public:
  Atlas(RingPtr ground, Plan plan);
  // `modulus` is monic, with triangular coefficients.
  Atlas(AtlasPtr parent, const Vector& modulus);

  const Field& field() const { return plain_->ring().field(); }
  Plan plan() const { return plan_; }
  std::size_t height() const { return plain_->height(); }
  std::size_t degree() const { return plain_->ring().dimension(); }
  const Atlas* parent() const { return parent_.get(); }
  // The atlas of the lowest `height` levels.
  const Atlas& Prefix(std::size_t height) const;
  const Planner& planner() const { return planner_; }

  // The triangular coordinates.
  const Chart& plain() const { return *plain_; }
  // The chart with these blocks, or with shorter ones where no primitive element is found. There
  // algorithm 7.1 of "Directed evaluation" would split the tower instead.
  const ChartPtr& Get(Cuts cuts) const;
  // What Get would return, or null if it has yet to be built.
  const Chart* Built(Cuts cuts) const;

  // The chart of one block, for the first candidate that generates the tower. Over small fields and
  // with nilpotents all may fail: then for the triangular element that `construct` gives, or null
  // if it has none.
  const ChartPtr& Primitive(const std::function<std::optional<Vector>()>& construct) const;

  // The chart for products that are about to be computed. Under Plan::kAuto the planner takes it
  // that as much work is to come as has been asked for so far, so set-up is paid for only once it
  // is earned. Over Q it is the plain chart, whose ring applies the plan modulo each prime.
  const Chart& ChartFor(Use use, double products) const;
  // The last answer for stored products.
  const Chart& working() const { return *tallies_[0].chart.load(std::memory_order_acquire); }
  // Tells the planner that so many stored values left their chart, or entered it.
  void CountConversions(std::size_t count) const {
    conversions_.fetch_add(count, std::memory_order_relaxed);
  }
  // The blocks that a forced plan asks for.
  Cuts ForcedCuts() const;

  // True only if every level is separable; false for a separable tower very seldom, and only over
  // Q.
  bool ProvesSeparable() const;

 private:
  // The work of one kind of Use, and the chart that was chosen for it.
  struct Tally {
    std::atomic<std::uint64_t> products = 0;   // Asked for so far.
    std::atomic<std::uint64_t> review_at = 0;  // The count at which to choose again.
    std::atomic<const Chart*> chart = nullptr;
  };

  void StartTallies();
  ChartPtr Build(Cuts cuts) const;
  // Chooses a chart for this many products, and builds it.
  const Chart& Review(Use use, double products) const;

  AtlasPtr parent_;  // Without the top level. Null if there are no levels.
  Plan plan_;
  ChartPtr plain_;
  Planner planner_{*this};
  mutable std::mutex mutex_;  // Guards the map, and is not held while a chart is built.
  mutable std::map<Cuts, Lazy<ChartPtr>> charts_;  // By the cuts that were asked for.

  Lazy<ChartPtr> primitive_;  // Used only if Get(kOneBlock) has several blocks.
  Lazy<bool> separable_;
  mutable std::array<Tally, 2> tallies_;  // For stored products, and for one-shot ones.
  mutable std::atomic<std::uint64_t> conversions_ = 0;  // What CountConversions was told.
  // An allowance for its rings, its charts and the planner's estimates, without coefficients.
  static constexpr std::size_t kOverheadBytes = 4096;
  MemoryCharge memory_{kOverheadBytes};
};

}  // namespace belvedere::core
