#include "core/multipoint/points.h"

#include <algorithm>

#include "core/base/sorting.h"

namespace belvedere::core::multipoint {

Vector Gather(const Field& field, const Vector& a, std::span<const std::size_t> indices,
              std::size_t dimension) {
  Vector entries = Vector::Unset(field, indices.size() * dimension);
  for (std::size_t i = 0; i < indices.size(); ++i)
    field.Copy(entries + i * dimension, a + indices[i] * dimension, dimension);
  return entries;
}

Points Gather(const Field& field, const Points& points, std::span<const std::size_t> indices) {
  Points chosen;
  for (const Vector& column : points.columns)
    chosen.columns.push_back(Gather(field, column, indices));
  return chosen;
}

Vector Concatenate(const Field& field, std::span<const Vector> parts) {
  std::size_t size = 0;
  for (const Vector& part : parts) size += part.size();
  Vector whole = Vector::Unset(field, size);
  Ptr end = whole.data();
  for (const Vector& part : parts) {
    field.Copy(end, part.data(), part.size());
    end = end + part.size();
  }
  return whole;
}

void Scatter(const Field& field, Vector& out, ConstPtr entries,
             std::span<const std::size_t> indices) {
  for (std::size_t i = 0; i < indices.size(); ++i) field.Copy(out + indices[i], entries + i, 1);
}

Points Slice(const Field& field, const Points& points, std::size_t first, std::size_t count) {
  Points run;
  for (const Vector& column : points.columns)
    run.columns.emplace_back(field, column + first, count);
  return run;
}

// Each residue has one form, so any order of the words will do.
Fibres::Fibres(std::span<const Vector> columns, std::size_t dimension) {
  const std::size_t words = dimension * columns.front().data().width;
  const auto less = [&](std::size_t i, std::size_t j) {
    for (const Vector& column : columns) {
      const Word* a = column.data().words + i * words;
      const Word* b = column.data().words + j * words;
      for (std::size_t k = 0; k < words; ++k) {
        if (a[k] != b[k]) return a[k] < b[k];
      }
    }
    return false;
  };
  order = SortedIndices(columns.front().size() / dimension, less);
  for (std::size_t at = 0; at < order.size(); ++at) {
    if (at == 0 || less(order[at - 1], order[at])) starts.push_back(at);
  }
  starts.push_back(order.size());
}

std::size_t Fibres::Largest() const {
  std::size_t largest = 0;
  for (std::size_t k = 1; k < starts.size(); ++k)
    largest = std::max(largest, starts[k] - starts[k - 1]);
  return largest;
}

DistinctPoints::DistinctPoints(const Field& field, const Points& given)
    : memory(given.size() * sizeof(std::size_t)) {
  const Fibres fibres(given.columns, 1);
  // Each point is sent to the first that equals it,
  places.resize(given.size());
  for (std::size_t k = 1; k < fibres.starts.size(); ++k) {
    const std::size_t start = fibres.starts[k - 1];
    for (std::size_t at = start; at < fibres.starts[k]; ++at)
      places[fibres.order[at]] = fibres.order[start];
  }
  // and then to the number of that one among the firsts, which is known by then.
  std::vector<std::size_t> firsts;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i] == i) firsts.push_back(i);
    places[i] = places[i] == i ? firsts.size() - 1 : places[places[i]];
  }
  points = Gather(field, given, firsts);
}

}  // namespace belvedere::core::multipoint
