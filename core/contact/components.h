// A weighted polynomial by homogeneous component (section 2.3), in a key and a coefficient for each
// term.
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
  // In time that depends on its result alone.
  Sum Below(Weight bound) const;

 private:
  struct Start {
    Weight weight;
    std::size_t index;
  };

  const Field* field_;
  MemoryCharge memory_;
  std::vector<Start> starts_;  // Of the components that are not zero.
  std::vector<Key> keys_;
  Vector coefficients_;
};

}  // namespace belvedere::core::contact
