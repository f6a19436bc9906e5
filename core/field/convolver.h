// Sums of products of polynomials over K, in which each operand is transformed once.
//
// The *spectrum* of a polynomial is its values at roots of unity, modulo each transform prime.
// Products and their sums are then pointwise, and one inverse transform gives the coefficients. For
// length n a transform costs O(n log n) for each prime, and each product of a sum only O(n). Short
// polynomials, and all over Q, keep their coefficients and use Field::MultiplyDirectly.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "core/base/buffer.h"
#include "core/field/field.h"

namespace belvedere::core {

// An operand, in the form that the convolver which made it multiplies.
class Spectrum {
 public:
  std::size_t bytes() const { return values_.bytes() + coefficients_.bytes(); }
  bool is_zero() const { return bytes() == 0; }

 private:
  friend class Convolver;
  Buffer values_;        // With transforms: an array of doubles for each prime.
  Vector coefficients_;  // Without. Both are empty for the zero polynomial.
};

// The transforms of a matrix of operands, in the order in which a product reads them: such a matrix
// outgrows every cache, and then the speed of memory decides.
class SpectrumMatrix {
 private:
  friend class Convolver;
  Buffer values_;          // By prime, then granule, then column, then row.
  std::size_t inner_ = 0;  // Its rows.
  std::size_t columns_ = 0;
};

// Products of at most `left` by `right` coefficients, in sums of at most `count`, of which the
// coefficients from `first` to before `last` are wanted.
struct ProductShape {
  std::size_t left;
  std::size_t right;
  std::size_t count;
  std::size_t first;
  std::size_t last;

  static ProductShape Whole(std::size_t left, std::size_t right, std::size_t count = 1) {
    return {left, right, count, 0, left + right - 1};
  }
};

// Nanoseconds to transform an operand, to multiply two spectra, and to finish a sum.
struct ConvolutionCosts {
  double forward;
  double pointwise;
  double inverse;
  double spectrum_bytes;  // The size of one spectrum.

  double product() const { return 2 * forward + pointwise + inverse; }
  // One spectrum is at hand.
  double fixed_product() const { return forward + pointwise + inverse; }
};

// Chooses among a truncated transform, a shorter one that wraps around the unwanted coefficients,
// and the field's direct product. A cheap value, which must not outlive its field.
class Convolver {
 public:
  Convolver(const Field& field, const ProductShape& shape);
  // Transforms for products modulo x^size - 1, of which the first `last` coefficients are wanted.
  // The size is a power of two and at least kLeastCycle, and the field is finite.
  static Convolver Cyclic(const Field& field, std::size_t size, std::size_t last);
  static constexpr std::size_t kLeastCycle = 64;

  static ConvolutionCosts Costs(const Field& field, const ProductShape& shape);
  static ConvolutionCosts CyclicCosts(const Field& field, std::size_t size);

  bool has_transforms() const { return transform_ != nullptr; }

  // The spectrum of n coefficients.
  Spectrum Forward(ConstPtr a, std::size_t n) const;
  // The wanted coefficients of the sum of the a[k] b[k].
  void SumOfProducts(Ptr out, std::span<const Spectrum* const> a,
                     std::span<const Spectrum* const> b) const;
  void Multiply(Ptr out, const Spectrum& a, const Spectrum& b) const;

  // These two need transforms. entry(i) is the i-th entry by rows.
  SpectrumMatrix Arrange(std::size_t inner, std::size_t columns,
                         const std::function<Spectrum(std::size_t)>& entry) const;
  // The wanted coefficients of each entry of a b, where `a` has any number of rows.
  void MultiplyMatrices(Ptr out, std::span<const Spectrum> a, const SpectrumMatrix& b) const;

 private:
  Convolver(const Field& field, std::size_t first, std::size_t last)
      : field_(&field), first_(first), last_(last) {}

  // The granule at `offset` of a spectrum.
  static void CopyGranule(double* out, const Spectrum& a, std::size_t offset);
  void SumDirectly(Ptr out, std::span<const Spectrum* const> a,
                   std::span<const Spectrum* const> b) const;

  const Field* field_;
  const Transform* transform_ = nullptr;  // Null if products are direct.
  std::size_t length_ = 0;  // The values that are computed, of the transform's size().
  // The wanted coefficients are those from `first_` to before `last_`.
  std::size_t first_;
  std::size_t last_;
};

}  // namespace belvedere::core
