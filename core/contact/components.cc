#include "core/contact/components.h"

#include <algorithm>

#include "core/base/pieces.h"
#include "core/base/sorting.h"

namespace belvedere::core::contact {

Components::Components(const Sum& a)
    : field_(&a.field()),
      memory_(a.size() * (sizeof(Key) + sizeof(Start))),
      coefficients_(Vector::Unset(*field_, a.size())) {
  keys_.reserve(a.size());
  const auto lighter = [&](std::size_t i, std::size_t j) { return a[i].weight < a[j].weight; };
  for (const std::size_t i : SortedIndices(a.size(), lighter)) {
    PollAtStep(keys_.size());
    if (starts_.empty() || starts_.back().weight != a[i].weight)
      starts_.push_back({a[i].weight, keys_.size()});
    field_->Copy(coefficients_ + keys_.size(), a.coefficient(i), 1);
    keys_.push_back(a[i].key);
  }
}

Sum Components::Below(Weight bound) const {
  const auto end = std::ranges::lower_bound(starts_, bound, {}, &Start::weight);
  const std::size_t count = end == starts_.end() ? keys_.size() : end->index;
  const MemoryCharge memory(count * sizeof(Term));
  std::vector<Term> terms;
  terms.reserve(count);
  // `next` is the component after that of the present term.
  for (auto next = starts_.begin(); terms.size() < count;) {
    PollAtStep(terms.size());
    if (next != end && next->index == terms.size()) ++next;
    terms.push_back({keys_[terms.size()], std::prev(next)->weight});
  }
  return Sum::Collect(*field_, terms, coefficients_.data());
}

}  // namespace belvedere::core::contact
