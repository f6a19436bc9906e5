// A weighted polynomial by homogeneous component (section 2.3), the lightest first. This is how an
// Element stores its Sum: a term takes a key and a coefficient but no weight, and an operation at a
// low precision never looks at the heavy terms of a long element.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/base/ledger.h"
#include "core/contact/sum.h"

namespace belvedere::core::contact {

class Components {
 public:
  explicit Components(const Sum& a);

  std::size_t size() const { return keys_.size(); }
  std::optional<Weight> valuation() const {
    return starts_.empty() ? std::nullopt : std::optional(starts_[0].weight);
  }
  // The terms that weigh less than the bound, for the cost of sorting those alone.
  Sum Below(Weight bound) const;

 private:
  // A component, whose terms run from `index` to the index of the next.
  struct Start {
    Weight weight;
    std::size_t index;
  };

  const Field* field_;
  MemoryCharge memory_;        // For starts_ and keys_.
  std::vector<Start> starts_;  // Of the components that are not zero.
  std::vector<Key> keys_;      // Of each term, as are the coefficients.
  Vector coefficients_;
};

}  // namespace belvedere::core::contact
