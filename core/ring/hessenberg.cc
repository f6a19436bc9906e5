// Hessenberg's method, in the direct form that never changes the matrix.
//
// It builds a basis of row vectors b_0, b_1, ..., where b_k has a 1 in a column of its own, its
// pivot, and a 0 at the pivots before. Reducing b_k a by the vectors so far gives
//
//   b_k a = h_k0 b_0 + ... + h_kk b_k + s_k b_(k+1).
//
// If nothing is left, s_k is 0 and a unit vector serves as b_(k+1). In this basis the matrix has
// nothing above its superdiagonal s, so the characteristic polynomials of its leading blocks obey
//
//   p_(k+1) = X p_k - the sum over j <= k of h_kj s_j ... s_(k-1) p_j.
//
// The products by `a` have n^3 terms in all, the reductions n^3/3 and the recurrence n^3/6. Each
// term lies in a sum of products, so only O(n^2) elements are transformed or reduced.
#include "core/ring/hessenberg.h"

#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/base/pieces.h"

namespace belvedere::core {
namespace {

// For the transforms of the matrix, and as much again for those of the basis and the polynomials.
constexpr double kHessenbergTransformBytes = 128e6;

// A list of elements that grows at its end, for dot products with other such lists.
class DotOperand {
 public:
  // With a convolver it keeps the transforms of the elements, and otherwise the elements.
  DotOperand(const Ring& ring, const std::optional<RingConvolver>& convolver, std::size_t capacity)
      : ring_(&ring), convolver_(convolver ? &*convolver : nullptr) {
    if (convolver_ != nullptr) {
      transforms_.reserve(capacity);
    } else {
      elements_ = ring.Scratch(capacity);
    }
  }

  void Append(ConstPtr element) {
    if (convolver_ != nullptr) {
      BELVEDERE_ASSERT(size_ < transforms_.capacity());
      addresses_.push_back(&transforms_.emplace_back(convolver_->Forward(element, 1)));
    } else {
      BELVEDERE_ASSERT(size_ < ring_->Count(elements_));
      ring_->field().Copy(elements_ + size_ * ring_->dimension(), element, ring_->dimension());
    }
    ++size_;
  }

  // The dot product with as many elements from the end of another list. This one is not empty.
  void Dot(Ptr out, const DotOperand& other) const {
    BELVEDERE_ASSERT(0 < size_ && size_ <= other.size_);
    const std::size_t skipped = other.size_ - size_;
    if (convolver_ != nullptr) {
      convolver_->SumOfProducts(out, addresses_, std::span(other.addresses_).subspan(skipped));
    } else {
      MultiplyMatrices(*ring_, out, elements_.data(),
                       other.elements_ + skipped * ring_->dimension(), 1, size_, 1);
    }
  }

  std::size_t size() const { return size_; }

 private:
  const Ring* ring_;
  const RingConvolver* convolver_;
  std::size_t size_ = 0;
  Vector elements_;
  std::vector<RingConvolver::Operand> transforms_;
  std::vector<const RingConvolver::Operand*> addresses_;  // Of the transforms, which never move.
};

// The comments on its members hold at the start of step k, which goes from p_k to p_(k+1).
class Hessenberg {
 public:
  Hessenberg(const Ring& ring, Vector a, std::size_t n, const PivotTest& test)
      : ring_(ring),
        test_(test),
        n_(n),
        matrix_(ring, std::move(a), n, kHessenbergTransformBytes),
        order_(n),
        last_(Resize(ring, ring.One(), n)),
        weights_(ring.Zero(n)),
        polynomial_(ring.One()),
        sum_(ring.Scratch()) {
    if (ring.base() != nullptr &&
        FixedMatrixCosts(ring.field(), ring.shape(), 1, n, n).bytes <= kHessenbergTransformBytes) {
      convolver_.emplace(ring, ProductShape::Whole(1, 1, n));
    }
    std::iota(order_.begin(), order_.end(), 0);
    for (std::size_t i = 0; i < n; ++i) {
      columns_.emplace_back(ring, convolver_, n);
      coefficients_.emplace_back(ring, convolver_, n - i);
    }
  }

  Vector Run() && {
    Vector image = ring_.Scratch(n_);
    for (std::size_t k = 0; k < n_; ++k) {
      Poll();
      for (std::size_t j = k + 1; j < n_; ++j) columns_[order_[j]].Append(At(last_, order_[j]));
      matrix_.Multiply(image.data(), last_.data(), 1);
      AdvancePolynomial(k, Reduce(k, image));
      if (k + 1 < n_) AdvanceBasis(k, image);
    }
    return std::move(polynomial_);
  }

 private:
  Ptr At(Vector& v, std::size_t index) const { return v + index * ring_.dimension(); }

  void SubtractDot(Ptr out, const DotOperand& a, const DotOperand& b) {
    if (a.size() == 0) return;
    pace_.Spend(static_cast<double>(a.size()) * ring_.shape().product);
    a.Dot(sum_.data(), b);
    ring_.field().Subtract(out, out, sum_.data(), sum_.size());
  }

  // Gives h_k0, ..., h_kk, and leaves s_k b_(k+1) in the columns of `image` that are no pivots.
  Vector Reduce(std::size_t k, Vector& image) {
    Vector row = ring_.Scratch(k + 1);
    DotOperand found(ring_, convolver_, k + 1);
    for (std::size_t j = 0; j < n_; ++j) {
      const Ptr entry = At(image, order_[j]);
      BELVEDERE_ASSERT(columns_[order_[j]].size() == found.size());
      SubtractDot(entry, columns_[order_[j]], found);
      if (j > k) continue;
      found.Append(entry);
      ring_.field().Copy(At(row, j), entry, ring_.dimension());
    }
    return row;
  }

  void AdvancePolynomial(std::size_t k, Vector row) {
    ring_.MultiplyEach(row.data(), row.data(), weights_.data(), k);
    DotOperand factors(ring_, convolver_, k + 1);
    for (std::size_t j = 0; j <= k; ++j) factors.Append(At(row, j));
    Vector next = ring_.Zero(k + 2);
    ring_.field().Copy(At(next, 1), polynomial_.data(), polynomial_.size());
    for (std::size_t i = 0; i <= k; ++i) {
      coefficients_[i].Append(At(polynomial_, i));
      SubtractDot(At(next, i), coefficients_[i], factors);
    }
    polynomial_ = std::move(next);
  }

  void AdvanceBasis(std::size_t k, Vector& rest) {
    const Field& field = ring_.field();
    const std::size_t d = ring_.dimension();
    for (std::size_t j = 0; j <= k; ++j) field.Zero(At(rest, order_[j]), d);
    std::optional<Vector> inverse;
    for (std::size_t j = k + 1; j < n_ && !inverse; ++j) {
      if (!field.IsZero(At(rest, order_[j]), d)) inverse = test_(At(rest, order_[j]));
      if (inverse) std::swap(order_[k + 1], order_[j]);
    }
    const std::size_t pivot = order_[k + 1];
    if (inverse) {
      Scale(ring_, last_.data(), rest.data(), n_, inverse->data());
      Scale(ring_, weights_.data(), weights_.data(), k, At(rest, pivot));
      field.Copy(At(weights_, k), At(rest, pivot), d);
    } else {
      field.Zero(last_.data(), last_.size());
      field.Zero(weights_.data(), weights_.size());
    }
    field.Copy(At(last_, pivot), ring_.One().data(), d);
  }

  const Ring& ring_;
  const PivotTest& test_;
  std::size_t n_;
  FixedMatrix matrix_;
  std::optional<RingConvolver> convolver_;  // Over an extension, if the transforms fit.
  std::vector<std::size_t> order_;          // The pivots of b_0, ..., b_k, then the other columns.
  Vector last_;                             // b_k.
  // For each column, the entries there of b_0, ..., b_(k-1), short of the one whose pivot it is.
  std::vector<DotOperand> columns_;
  Vector weights_;                        // For each j < k, the product s_j ... s_(k-1).
  Vector polynomial_;                     // p_k.
  std::vector<DotOperand> coefficients_;  // For each i, those of X^i in p_i, ..., p_(k-1).
  Vector sum_;                            // Room for one dot product.
  Pace pace_;
};

}  // namespace

Vector CharacteristicByHessenberg(const Ring& ring, RingMatrix a, const PivotTest& test) {
  BELVEDERE_ASSERT(a.rows == a.columns);
  return a.rows == 0 ? ring.One() : Hessenberg(ring, std::move(a.entries), a.rows, test).Run();
}

double HessenbergWork(std::size_t n) {
  // An entry takes part in about four transforms or reductions.
  return 4 * static_cast<double>(n * n);
}

}  // namespace belvedere::core
