#include "core/accel/chart.h"

#include <utility>

namespace belvedere::core {

Chart::Chart(ChartPtr parent, std::size_t height, RingPtr ring,
             std::optional<Conversion> conversion)
    : parent_(std::move(parent)),
      height_(height),
      cuts_(parent_->cuts_ | CutAt(parent_->height_)),
      ring_(std::move(ring)),
      conversion_(std::move(conversion)) {
  BELVEDERE_ASSERT(ring_->base() == &parent_->ring());
  BELVEDERE_ASSERT(conversion_.has_value() == (height_ > parent_->height_ + 1));
}

void Chart::Apply(const Map& map, Ptr a, std::size_t size) const {
  BELVEDERE_ASSERT(size % ring_->dimension() == 0);
  const Field& field = ring_->field();
  // What lies in the parent's ring looks the same on both sides.
  if (field.Support(a, size) <= parent_->ring().dimension()) return;
  const std::size_t count = ring_->Support(a, size / ring_->dimension());
  map(a, ring_->Copy(a, count).data(), count);
}

void Chart::FromTriangular(Ptr a, std::size_t size, const Chart* above) const {
  if (this == above || is_plain()) return;
  (conversion_ && conversion_->source ? conversion_->source : parent_)
      ->FromTriangular(a, size, above);
  if (conversion_) Apply(conversion_->forward, a, size);
}

void Chart::ToTriangular(Ptr a, std::size_t size, const Chart* above) const {
  if (this == above || is_plain()) return;
  if (conversion_) Apply(conversion_->backward, a, size);
  (conversion_ && conversion_->source ? conversion_->source : parent_)
      ->ToTriangular(a, size, above);
}

Vector Chart::FromTriangular(Vector a) const {
  FromTriangular(a.data(), a.size());
  return a;
}

Vector Chart::ToTriangular(Vector a) const {
  ToTriangular(a.data(), a.size());
  return a;
}

}  // namespace belvedere::core
