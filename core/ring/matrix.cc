#include "core/ring/matrix.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/pieces.h"
#include "core/ring/regular.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// A bound on the transforms that a product holds at one time.
constexpr double kWorkingBytes = 48e6;
// But a slice has at least this many terms, since each slice reduces every entry again.
constexpr double kLeastSlice = 4;

// The entries of a block, by rows, of a matrix with `stride` columns.
std::vector<RingConvolver::Operand> Forward(const RingConvolver& convolver, const Ring& ring,
                                            ConstPtr a, std::size_t rows, std::size_t columns,
                                            std::size_t stride) {
  std::vector<RingConvolver::Operand> operands;
  operands.reserve(rows * columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      PollAtStep(operands.size());
      operands.push_back(convolver.Forward(a + (i * stride + j) * ring.dimension(), 1));
    }
  }
  return operands;
}

}  // namespace

void MultiplyMatrices(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                      std::size_t inner, std::size_t columns) {
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    if (const auto product = shortcuts->MultiplyMatrices(a, b, rows, inner, columns))
      return ring.field().Copy(out, product->data(), product->size());
  }
  MultiplyMatricesDirectly(ring, out, a, b, rows, inner, columns);
}

double MatrixProductWork(std::size_t rows, std::size_t inner, std::size_t columns) {
  // Each entry of the product is reduced, and a pointwise product is a small part of a whole one.
  constexpr double kTermsInAProduct = 16;
  return static_cast<double>(rows * columns) * (1 + static_cast<double>(inner) / kTermsInAProduct);
}

void MultiplyMatricesDirectly(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t rows,
                              std::size_t inner, std::size_t columns) {
  const Field& field = ring.field();
  if (ring.base() == nullptr) {
    field.MultiplyMatrices(out, a, b, rows, inner, columns);
    return;
  }
  if (PrefersRegularMatrices(ring, rows, inner, columns) &&
      MultiplyByRegularMatrices(ring, out, a, b, rows, inner, columns)) {
    return;
  }
  const std::size_t d = ring.dimension();
  // The inner dimension is cut into slices. The rows of b in one slice are transformed, and then
  // the matching part of each row of a in turn. These are the bytes for each term of a slice.
  const double slice_bytes = FixedMatrixCosts(field, ring.shape(), 1, inner, columns + 1).bytes /
                             static_cast<double>(inner);
  const auto slice =
      std::min(inner, static_cast<std::size_t>(std::max(kLeastSlice, kWorkingBytes / slice_bytes)));
  const RingConvolver convolver(ring, ProductShape::Whole(1, 1, slice));
  Vector part = ring.Scratch(columns);
  for (std::size_t k = 0; k < inner; k += slice) {
    const std::size_t depth = std::min(slice, inner - k);
    const auto right = Forward(convolver, ring, b + k * columns * d, depth, columns, columns);
    for (std::size_t i = 0; i < rows; ++i) {
      const Ptr row = out + i * columns * d;
      convolver.MultiplyMatrices(k == 0 ? row : part.data(),
                                 Forward(convolver, ring, a + (i * inner + k) * d, 1, depth, inner),
                                 right, depth);
      if (k != 0) field.Add(row, row, part.data(), part.size());
    }
  }
}

void Transpose(const Ring& ring, Ptr out, ConstPtr a, std::size_t rows, std::size_t columns) {
  const std::size_t d = ring.dimension();
  // In strips, so that both sides stay in cache.
  constexpr std::size_t kStrip = 64;
  constexpr double kWordNanoseconds = 4;  // If its page is fresh.
  const double strip_time =
      kWordNanoseconds * static_cast<double>(std::min(rows, kStrip) * d * a.width);
  Pace pace;
  for (std::size_t first = 0; first < rows; first += kStrip) {
    const std::size_t last = std::min(rows, first + kStrip);
    for (std::size_t j = 0; j < columns; ++j) {
      pace.Spend(strip_time);
      if (d * a.width == 1) {
#pragma GCC unroll 4
        for (std::size_t i = first; i < last; ++i)
          out.words[j * rows + i] = a.words[i * columns + j];
        continue;
      }
      for (std::size_t i = first; i < last; ++i)
        ring.field().Copy(out + (j * rows + i) * d, a + (i * columns + j) * d, d);
    }
  }
}

Vector Transpose(const Ring& ring, ConstPtr a, std::size_t rows, std::size_t columns) {
  Vector transposed = ring.Scratch(rows * columns);
  Transpose(ring, transposed.data(), a, rows, columns);
  return transposed;
}

RingMatrix Identity(const Ring& ring, std::size_t n) {
  RingMatrix identity{n, n, ring.Zero(n * n)};
  for (std::size_t i = 0; i < n; ++i)
    ring.field().SetOne(identity.entries + (i * n + i) * ring.dimension());
  return identity;
}

RingMatrix Multiply(const Ring& ring, const RingMatrix& a, const RingMatrix& b) {
  BELVEDERE_ASSERT(a.columns == b.rows);
  RingMatrix product{a.rows, b.columns, ring.Zero(a.rows * b.columns)};
  if (product.entries.size() != 0 && b.rows != 0) {
    MultiplyMatrices(ring, product.entries.data(), a.entries.data(), b.entries.data(), a.rows,
                     b.rows, b.columns);
  }
  return product;
}

RingMatrix Transpose(const Ring& ring, const RingMatrix& a) {
  return {a.columns, a.rows, Transpose(ring, a.entries.data(), a.rows, a.columns)};
}

RingMatrix Submatrix(const Ring& ring, const RingMatrix& a, std::span<const std::size_t> rows,
                     std::span<const std::size_t> columns) {
  const std::size_t d = ring.dimension();
  RingMatrix part{rows.size(), columns.size(), ring.Scratch(rows.size() * columns.size())};
  std::size_t at = 0;
  for (const std::size_t i : rows) {
    for (const std::size_t j : columns) {
      PollAtStep(at);
      ring.field().Copy(part.entries + at++ * d, a.entries + (i * a.columns + j) * d, d);
    }
  }
  return part;
}

FixedMatrix::FixedMatrix(const Ring& ring, Vector entries, std::size_t inner, double most_bytes)
    : ring_(&ring), inner_(inner), columns_(ring.Count(entries) / inner) {
  if (ring.base() == nullptr && ResidueMatrix::Pays(ring.field(), kFixedRows, inner, columns_)) {
    residues_.emplace(ring.field(), entries.data(), inner, columns_);
    return;
  }
  if (ring.base() != nullptr &&
      FixedMatrixCosts(ring.field(), ring.shape(), 1, inner, columns_).bytes <= most_bytes) {
    convolver_ = RingConvolver(ring, ProductShape::Whole(1, 1, inner)).transforms();
  }
  if (!convolver_) {
    entries_ = std::move(entries);
    return;
  }
  spectra_ = convolver_->Arrange(inner, columns_, [&](std::size_t i) {
    return Substitute(*convolver_, ring, entries + i * ring.dimension(), 1);
  });
}

void FixedMatrix::Multiply(Ptr out, ConstPtr a, std::size_t rows) const {
  if (residues_) {
    residues_->Multiply(out, a, rows);
    return;
  }
  if (!convolver_) {
    MultiplyMatrices(*ring_, out, a, entries_.data(), rows, inner_, columns_);
    return;
  }
  const std::size_t d = ring_->dimension();
  // Two rows at a time, such as the two factors of a product, halve the traffic from memory.
  Vector wide = Vector::Unset(ring_->field(),
                              std::min<std::size_t>(2, rows) * columns_ * ring_->shape().wide);
  for (std::size_t i = 0; i < rows; i += 2) {
    const std::size_t count = std::min<std::size_t>(2, rows - i);
    std::vector<Spectrum> left;
    left.reserve(count * inner_);
    for (std::size_t k = i * inner_; k < (i + count) * inner_; ++k)
      left.push_back(Substitute(*convolver_, *ring_, a + k * d, 1));
    convolver_->MultiplyMatrices(wide.data(), left, spectra_);
    ring_->Reduce(out + i * columns_ * d, wide.data(), count * columns_);
  }
}

}  // namespace belvedere::core
