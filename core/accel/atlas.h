// The charts of one tower: built on demand, once, and chosen according to the work.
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
  Atlas(FieldPtr field, Plan plan);
  // `modulus` is monic, with triangular coefficients.
  Atlas(AtlasPtr parent, const Vector& modulus);

  const Field& field() const { return plain_->ring().field(); }
  Plan plan() const { return plan_; }
  std::size_t height() const { return plain_->height(); }
  std::size_t degree() const { return plain_->ring().dimension(); }
  const Atlas* parent() const { return parent_.get(); }
  const Atlas& Prefix(std::size_t height) const;
  const Planner& planner() const { return planner_; }

  // The triangular coordinates.
  const Chart& plain() const { return *plain_; }
  // Algorithm 4.1, and algorithm 7.1 of "Directed evaluation" without its splits: where no
  // primitive element is found for a block, the chart has shorter blocks than were asked for.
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
  // Tells the planner that a stored value left its chart, or entered it.
  void CountConversion() const { conversions_.fetch_add(1, std::memory_order_relaxed); }
  // The blocks that a forced plan asks for.
  Cuts ForcedCuts() const;

  // True only if every level is separable; false for a separable tower very seldom, and only over
  // Q.
  bool ProvesSeparable() const;

 private:
  struct Tally {
    std::atomic<std::uint64_t> products = 0;
    std::atomic<std::uint64_t> review_at = 0;
    std::atomic<const Chart*> chart = nullptr;
  };

  void StartTallies();
  ChartPtr Build(Cuts cuts) const;
  const Chart& Review(Use use, double products) const;

  AtlasPtr parent_;
  Plan plan_;
  ChartPtr plain_;
  Planner planner_{*this};
  mutable std::mutex mutex_;
  mutable std::map<Cuts, Lazy<ChartPtr>> charts_;

  Lazy<ChartPtr> primitive_;
  Lazy<bool> separable_;
  mutable std::array<Tally, 2> tallies_;  // For stored products, and for one-shot ones.
  mutable std::atomic<std::uint64_t> conversions_ = 0;
  MemoryCharge memory_{
      4096};  // For its rings, its charts and the planner's estimates, without coefficients.
};

// The kind of extension that suits the field.
RingPtr NewExtension(const RingPtr& base, const Vector& modulus, Plan plan);

}  // namespace belvedere::core
