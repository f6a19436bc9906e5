#include "core/field/convolver.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/field/fitted_costs.h"
#include "core/field/transform.h"
#include "core/kernel/ntt.h"

namespace belvedere::core {
namespace {

static_assert(Convolver::kLeastCycle == kernel::kGranule);

// Transforms shorter than this finish within microseconds.
constexpr std::size_t kPollFrom = 1024;
// A truncated length is a multiple of the size over this.
constexpr std::size_t kTruncationSteps = 32;
// Estimates that are not fitted: the passes of truncation, in layers of butterflies, and the
// overhead of each part of a direct product, in units of FieldCosts::call.
constexpr int kTruncationLayers = 2;
constexpr double kDirectCalls = 4;

// The most products in K that one coefficient of the result adds up.
std::size_t Terms(const ProductShape& shape) {
  return shape.count * std::min(shape.left, shape.right);
}

// The number of values to compute: a power of two, or less for a truncated transform.
std::size_t TransformLength(const ProductShape& shape) {
  const std::size_t total = std::max(shape.left + shape.right - 1, shape.last);
  // Modulo x^cycle - 1 the top of a product folds onto its bottom, which does no harm as long as it
  // stays before `first`.
  const std::size_t cycle = std::bit_ceil(
      std::max({shape.last, total - shape.first, shape.left, shape.right, kernel::kGranule}));
  const std::size_t size = std::bit_ceil(total);
  const std::size_t step = std::max(kernel::kGranule, size / kTruncationSteps);
  const std::size_t truncated = (total + step - 1) / step * step;
  // Truncation has passes of its own, which a saving of less than an eighth does not repay.
  return std::min(cycle, 8 * truncated > 7 * size ? std::max(size, truncated) : truncated);
}

// An operand has `inputs` coefficients, and `outputs` are wanted.
ConvolutionCosts TransformCosts(const Field& field, std::size_t length, std::size_t terms,
                                std::size_t inputs, std::size_t outputs) {
  const std::size_t size = std::bit_ceil(length);
  const auto primes = static_cast<double>(field.TransformPrimes(size, terms));
  const auto n = static_cast<double>(length);
  const double layers = std::countr_zero(size) + (length == size ? 0 : kTruncationLayers);
  const double transform = primes * (kFitted.transform_call + kFitted.butterfly * n * layers / 2);
  return {transform + field.costs().residue * static_cast<double>(inputs),
          primes * kFitted.pointwise * n,
          transform + field.costs().remainder * static_cast<double>(outputs),
          primes * static_cast<double>(size * sizeof(double))};
}

ConvolutionCosts DirectCosts(const Field& field, const ProductShape& shape) {
  const FieldCosts& costs = field.costs();
  const auto total = static_cast<double>(shape.left + shape.right - 1);
  double terms = static_cast<double>(shape.left) * static_cast<double>(shape.right);
  if (field.is_rational())
    terms = std::min(terms, total * std::log2(2 * total));  // FLINT's product.
  return {costs.call * kDirectCalls,
          costs.call * kDirectCalls + terms * costs.term + total * costs.sum, costs.call,
          total / 2 * static_cast<double>(field.width() * sizeof(Word))};
}

// Nothing where the direct product is better.
std::optional<ConvolutionCosts> CostsIfTransformed(const Field& field, const ProductShape& shape) {
  if (field.is_rational()) return std::nullopt;
  const ConvolutionCosts costs =
      TransformCosts(field, TransformLength(shape), Terms(shape), (shape.left + shape.right) / 2,
                     shape.last - shape.first);
  // In a sum of products operands are commonly shared, as in a matrix product. So each product is
  // charged only 1 / sqrt(count) of its transforms.
  const double shared =
      (2 * costs.forward + costs.inverse) / std::sqrt(static_cast<double>(shape.count));
  if (shared + costs.pointwise >= DirectCosts(field, shape).product()) return std::nullopt;
  return costs;
}

const Transform& CheckedTransform(const Field& field, std::size_t size, std::size_t terms) {
  const double bytes = static_cast<double>(size) * static_cast<double>(sizeof(double)) *
                       static_cast<double>(field.TransformPrimes(size, terms));
  CheckLimit(size > kLargestTransform ? HUGE_VAL : bytes, &Limits::max_memory,
             "the size of a transform in bytes");
  return field.TransformFor(size, terms);
}

}  // namespace

Convolver::Convolver(const Field& field, const ProductShape& shape)
    : Convolver(field, shape.first, shape.last) {
  BELVEDERE_ASSERT(shape.first <= shape.last);
  if (!CostsIfTransformed(field, shape)) return;
  length_ = TransformLength(shape);
  transform_ = &CheckedTransform(field, std::bit_ceil(length_), Terms(shape));
}

Convolver Convolver::Cyclic(const Field& field, std::size_t size, std::size_t last) {
  BELVEDERE_ASSERT(std::has_single_bit(size) && size >= kLeastCycle && last <= size);
  Convolver convolver(field, 0, last);
  convolver.length_ = size;
  convolver.transform_ = &CheckedTransform(field, size, size);
  return convolver;
}

ConvolutionCosts Convolver::Costs(const Field& field, const ProductShape& shape) {
  return CostsIfTransformed(field, shape).value_or(DirectCosts(field, shape));
}

ConvolutionCosts Convolver::CyclicCosts(const Field& field, std::size_t size) {
  return TransformCosts(field, size, size, size, size);
}

Spectrum Convolver::Forward(ConstPtr a, std::size_t n) const {
  Spectrum spectrum;
  n = field_->Support(a, n);
  if (n == 0) return spectrum;
  if (transform_ == nullptr) {
    spectrum.coefficients_ = Vector(*field_, a, n);
    return spectrum;
  }
  const std::size_t size = transform_->size();
  BELVEDERE_ASSERT(n <= size);
  spectrum.values_ = Buffer(transform_->tables().size() * size * sizeof(double));
  auto* values = spectrum.values_.as<double>();
  transform_->ToResidues(values, a, n);
  for (const auto& table : transform_->tables()) {
    if (size >= kPollFrom) Poll();
    kernel::Forward(values, size, n, length_, *table);
    values += size;
  }
  return spectrum;
}

void Convolver::SumOfProducts(Ptr out, std::span<const Spectrum* const> a,
                              std::span<const Spectrum* const> b) const {
  if (transform_ == nullptr) {
    SumDirectly(out, a, b);
    return;
  }
  const Buffer pointers(2 * a.size() * sizeof(const double*));
  const auto** left = pointers.as<const double*>();
  const auto** right = left + a.size();
  std::size_t count = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (a[k]->is_zero() || b[k]->is_zero()) continue;
    left[count] = a[k]->values_.as<double>();
    right[count++] = b[k]->values_.as<double>();
  }
  if (count == 0) {
    field_->Zero(out, last_ - first_);
    return;
  }
  const std::size_t size = transform_->size();
  const Buffer buffer((transform_->tables().size() * size + kernel::kGranule) * sizeof(double));
  auto* sum = buffer.as<double>();
  std::size_t offset = 0;
  for (const auto& table : transform_->tables()) {
    if (size * count >= kPollFrom) Poll();
    const auto add_up = [&](std::size_t at, std::size_t length) {
      kernel::SumOfProducts(sum + offset + at, left, right, count, offset + at, length,
                            table->prime);
    };
    InPieces(length_, add_up, std::max(kernel::kGranule, kPieceWords / std::bit_floor(count)));
    kernel::Inverse(sum + offset, size, length_, *table);
    offset += size;
  }
  std::fill_n(sum + offset, kernel::kGranule, 0.0);
  transform_->FromResidues(out, sum, first_, last_ - first_);
}

void Convolver::Multiply(Ptr out, const Spectrum& a, const Spectrum& b) const {
  const Spectrum* left = &a;
  const Spectrum* right = &b;
  SumOfProducts(out, {&left, 1}, {&right, 1});
}

void Convolver::CopyGranule(double* out, const Spectrum& a, std::size_t offset) {
  if (a.is_zero()) {
    std::fill_n(out, kernel::kGranule, 0.0);
  } else {
    std::copy_n(a.values_.as<double>() + offset, kernel::kGranule, out);
  }
}

SpectrumMatrix Convolver::Arrange(std::size_t inner, std::size_t columns,
                                  const std::function<Spectrum(std::size_t)>& entry) const {
  const std::size_t primes = transform_->tables().size();
  SpectrumMatrix matrix;
  matrix.values_ = Buffer(primes * length_ * inner * columns * sizeof(double));
  matrix.inner_ = inner;
  matrix.columns_ = columns;
  for (std::size_t j = 0; j < columns; ++j) {
    Poll();
    for (std::size_t k = 0; k < inner; ++k) {
      const Spectrum spectrum = entry(k * columns + j);
      double* target = matrix.values_.as<double>() + (j * inner + k) * kernel::kGranule;
      for (std::size_t prime = 0; prime < primes; ++prime) {
        for (std::size_t at = 0; at < length_; at += kernel::kGranule) {
          // The first entry alone touches fresh pages all over the matrix.
          if (j == 0 && k == 0) Poll();
          CopyGranule(target + (prime * length_ + at) * inner * columns, spectrum,
                      prime * transform_->size() + at);
        }
      }
    }
  }
  return matrix;
}

void Convolver::MultiplyMatrices(Ptr out, std::span<const Spectrum> a,
                                 const SpectrumMatrix& b) const {
  using kernel::kGranule;
  const std::size_t rows = a.size() / b.inner_;
  const std::size_t size = transform_->size();
  const std::size_t stride = transform_->tables().size() * size + kGranule;
  const Buffer left(a.size() * kGranule * sizeof(double));
  const Buffer sums(rows * b.columns_ * stride * sizeof(double));
  // One granule of every entry at a time: those of `a` are gathered, and `b` is read straight
  // through.
  const auto* column = b.values_.as<const double>();
  std::size_t offset = 0;
  for (const auto& table : transform_->tables()) {
    for (std::size_t at = offset; at < offset + length_; at += kGranule) {
      Poll();
      for (std::size_t i = 0; i < a.size(); ++i)
        CopyGranule(left.as<double>() + i * kGranule, a[i], at);
      for (std::size_t j = 0; j < b.columns_; ++j, column += b.inner_ * kGranule) {
        for (std::size_t i = 0; i < rows; ++i) {
          kernel::SumOfGranules(sums.as<double>() + (i * b.columns_ + j) * stride + at,
                                left.as<double>() + i * b.inner_ * kGranule, column, b.inner_,
                                table->prime);
        }
      }
    }
    offset += size;
  }
  for (std::size_t i = 0; i < rows * b.columns_; ++i) {
    if (size >= kPollFrom) Poll();
    double* sum = sums.as<double>() + i * stride;
    offset = 0;
    for (const auto& table : transform_->tables()) {
      kernel::Inverse(sum + offset, size, length_, *table);
      offset += size;
    }
    std::fill_n(sum + offset, kGranule, 0.0);
    transform_->FromResidues(out + i * (last_ - first_), sum, first_, last_ - first_);
  }
}

void Convolver::SumDirectly(Ptr out, std::span<const Spectrum* const> a,
                            std::span<const Spectrum* const> b) const {
  field_->Zero(out, last_ - first_);
  for (std::size_t k = 0; k < a.size(); ++k) {
    const std::size_t na = std::min(a[k]->coefficients_.size(), last_);
    const std::size_t nb = std::min(b[k]->coefficients_.size(), last_);
    if (na == 0 || nb == 0 || na + nb - 1 <= first_) continue;
    Vector product = Vector::Unset(*field_, na + nb - 1);
    field_->MultiplyDirectly(product.data(), a[k]->coefficients_.data(), na,
                             b[k]->coefficients_.data(), nb);
    field_->Add(out, out, product + first_, std::min(product.size(), last_) - first_);
  }
}

}  // namespace belvedere::core
