// The basis is held in the coordinates of its own Gram-Schmidt vectors, as a lower triangular
// matrix. To subtract one row from a later one keeps that form. To exchange neighbours spoils one
// entry, which a rotation of two columns clears. So an exchange costs O(count), and no scalar
// product is taken after the start.
//
// Errors add up on the way, and grow with the multipliers. So callers bring in a few dozen bits at
// a time, and start each call from exact data.
#include "core/kernel/lattice.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/base/buffer.h"
#include "core/base/pieces.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernel/lattice.cc"
#include <hwy/foreach_target.h>
#include "core/kernel/modular-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace belvedere::kernel::HWY_NAMESPACE {
namespace {

// A coefficient up to this is left alone. Above 1/2, so that rounding cannot cause a cycle.
constexpr double kReducedCoefficient = 0.51;

std::size_t Padded(std::size_t n) { return (n + kLanes - 1) / kLanes * kLanes; }

// Rows of whole vectors, padded with zeros.
class Rows {
 public:
  Rows(std::size_t count, std::size_t width)
      : stride_(Padded(width)), buffer_(count * stride_ * sizeof(double)) {
    std::fill_n(buffer_.as<double>(), count * stride_, 0.0);
  }
  Rows(const double* entries, std::size_t count, std::size_t width) : Rows(count, width) {
    for (std::size_t i = 0; i < count; ++i) std::copy_n(entries + i * width, width, (*this)[i]);
  }

  double* operator[](std::size_t i) const { return buffer_.as<double>() + i * stride_; }
  std::size_t stride() const { return stride_; }

 private:
  std::size_t stride_;
  core::Buffer buffer_;
};

// a -= c b, for whole vectors that cover the first n entries.
HWY_INLINE void SubtractMultiple(double* a, const double* b, double c, std::size_t n) {
  for (std::size_t i = 0; i < n; i += kLanes)
    hn::StoreU(hn::NegMulAdd(Splat(c), hn::LoadU(D(), b + i), hn::LoadU(D(), a + i)), D(), a + i);
}

HWY_INLINE double Dot(const double* a, const double* b, std::size_t n) {
  V sum = hn::Zero(D());
  for (std::size_t i = 0; i < n; i += kLanes)
    sum = hn::MulAdd(hn::LoadU(D(), a + i), hn::LoadU(D(), b + i), sum);
  return hn::GetLane(hn::SumOfLanes(D(), sum));
}

// By the modified Gram-Schmidt process. Rows of `lower` are `stride` apart, and hold zeros.
void TriangulateImpl(double* lower, std::size_t stride, const double* vectors, std::size_t count,
                     std::size_t length) {
  const Rows rest(vectors, count, length);
  core::Pace pace;
  for (std::size_t j = 0; j < count; ++j) {
    pace.Spend(static_cast<double>(count * length));
    const double square = Dot(rest[j], rest[j], length);
    const double norm = std::sqrt(square);
    lower[j * stride + j] = norm;
    for (std::size_t i = j + 1; i < count; ++i) {
      const double coefficient = Dot(rest[i], rest[j], length) / square;
      lower[i * stride + j] = coefficient * norm;
      SubtractMultiple(rest[i], rest[j], coefficient, length);
    }
  }
}

class Reduction {
 public:
  Reduction(const double* vectors, std::size_t count, std::size_t length, const double* integers,
            std::size_t width)
      : count_(count), width_(width), offset_(Padded(count)), storage_(count, offset_ + width) {
    TriangulateImpl(storage_[0], storage_.stride(), vectors, count, length);
    for (std::size_t i = 0; i < count; ++i) {
      std::copy_n(integers + i * width, width, storage_[i] + offset_);
      rows_.push_back(storage_[i]);
      inverses_.push_back(1 / storage_[i][i]);
    }
  }

  // Invariant: the rows before k are reduced. Each exchange shrinks a product of Gram-Schmidt
  // lengths by a fixed factor, so the loop ends. A number that is not finite fails every test.
  bool Run(double quality) {
    V largest = hn::Zero(D());  // Of all integers on the way.
    for (std::size_t k = 1, step = 0; k < count_; ++step) {
      core::PollAtStep(step);
      if (!Reduce(k, k - 1, largest)) return false;
      const double* row = rows_[k];
      const double before = rows_[k - 1][k - 1];
      const double square = row[k - 1] * row[k - 1] + row[k] * row[k];
      if (square < quality * before * before) {
        Exchange(k, square);
        k = std::max<std::size_t>(k - 1, 1);
        continue;
      }
      for (std::size_t j = k - 1; j-- > 0;) {
        if (!Reduce(k, j, largest)) return false;
      }
      ++k;
    }
    return hn::AllTrue(D(), largest < Splat(kExactBound));
  }

  void Write(double* integers, double* orthogonal_lengths) const {
    for (std::size_t i = 0; i < count_; ++i) {
      std::copy_n(rows_[i] + offset_, width_, integers + i * width_);
      orthogonal_lengths[i] = std::abs(rows_[i][i]);
    }
  }

 private:
  // Subtracts the nearest multiple of row j from row k. If an operand and the result are below
  // kExactBound, the product between them was below twice that, and so was exact.
  HWY_INLINE bool Reduce(std::size_t k, std::size_t j, V& largest) {
    double* row = rows_[k];
    const double coefficient = row[j] * inverses_[j];
    if (std::abs(coefficient) <= kReducedCoefficient) return true;
    if (!(std::abs(coefficient) < kExactBound / 2)) return false;
    const double multiple = (coefficient + kMagic) - kMagic;
    const double* other = rows_[j];
    SubtractMultiple(row, other, multiple, j + 1);
    for (std::size_t i = offset_; i < offset_ + width_; i += kLanes) {
      const V entries =
          hn::NegMulAdd(Splat(multiple), hn::LoadU(D(), other + i), hn::LoadU(D(), row + i));
      largest = hn::Max(largest, hn::Abs(entries));
      hn::StoreU(entries, D(), row + i);
    }
    return true;
  }

  // Of the rows k - 1 and k. `square` is the squared length of the last two entries of row k.
  HWY_INLINE void Exchange(std::size_t k, double square) {
    std::swap(rows_[k - 1], rows_[k]);
    double* first = rows_[k - 1] + (k - 1);
    const double norm = std::sqrt(square);
    inverses_[k - 1] = 1 / norm;
    const double cosine = first[0] * inverses_[k - 1];
    const double sine = first[1] * inverses_[k - 1];
    first[0] = norm;
    first[1] = 0;
    for (std::size_t i = k; i < count_; ++i) {
      double* pair = rows_[i] + (k - 1);
      const double x = pair[0];
      const double y = pair[1];
      pair[0] = cosine * x + sine * y;
      pair[1] = cosine * y - sine * x;
    }
    inverses_[k] = 1 / rows_[k][k];
  }

  std::size_t count_;
  std::size_t width_;
  std::size_t offset_;  // Of the integers in a row, after its triangular part.
  Rows storage_;
  std::vector<double*> rows_;     // In their present order.
  std::vector<double> inverses_;  // Of the diagonal.
};

bool ReduceLatticeImpl(const double* vectors, std::size_t count, std::size_t length,
                       double* integers, std::size_t width, double quality,
                       double* orthogonal_lengths) {
  Reduction reduction(vectors, count, length, integers, width);
  if (!reduction.Run(quality)) return false;
  reduction.Write(integers, orthogonal_lengths);
  return true;
}

void MultiplyDoublesImpl(double* out, const double* a, const double* b, std::size_t rows,
                         std::size_t inner, std::size_t columns) {
  const Rows right(b, inner, columns);
  const Rows sum(1, columns);
  core::Pace pace;
  for (std::size_t i = 0; i < rows; ++i) {
    pace.Spend(static_cast<double>(inner * columns));
    std::fill_n(sum[0], columns, 0.0);
    for (std::size_t k = 0; k < inner; ++k) {
      if (a[i * inner + k] != 0) SubtractMultiple(sum[0], right[k], -a[i * inner + k], columns);
    }
    std::copy_n(sum[0], columns, out + i * columns);
  }
}

}  // namespace
}  // namespace belvedere::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace belvedere::kernel {

HWY_EXPORT(ReduceLatticeImpl);
HWY_EXPORT(TriangulateImpl);
HWY_EXPORT(MultiplyDoublesImpl);

bool ReduceLattice(const double* vectors, std::size_t count, std::size_t length, double* integers,
                   std::size_t width, double quality, double* orthogonal_lengths) {
  return HWY_DYNAMIC_DISPATCH(ReduceLatticeImpl)(vectors, count, length, integers, width, quality,
                                                 orthogonal_lengths);
}

void Triangulate(double* lower, const double* vectors, std::size_t count, std::size_t length) {
  std::fill_n(lower, count * count, 0.0);
  HWY_DYNAMIC_DISPATCH(TriangulateImpl)(lower, count, vectors, count, length);
}

void MultiplyDoubles(double* out, const double* a, const double* b, std::size_t rows,
                     std::size_t inner, std::size_t columns) {
  HWY_DYNAMIC_DISPATCH(MultiplyDoublesImpl)(out, a, b, rows, inner, columns);
}

}  // namespace belvedere::kernel
#endif
