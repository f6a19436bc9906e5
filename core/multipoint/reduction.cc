#include "core/multipoint/reduction.h"

#include <algorithm>
#include <bit>
#include <map>

#include "core/base/context.h"
#include "core/field/convolver.h"

namespace belvedere::core::multipoint {
namespace {

// All three polynomials are dense vectors, by index. Invariant of Solve: once it has returned for a
// range of the quotient, rest_ holds the remainder at the indices that are top_ higher.
class Division {
 public:
  Division(const Field& field, const SparsePolynomial& f, const Vanishing& divisor,
           const WeightedOrder& order, std::uint64_t degree)
      : field_(field),
        order_(order),
        lightest_(order.Lightest()),
        leading_(divisor.leading),
        strides_(f.variables()),
        scratch_(f.variables()) {
    BELVEDERE_ASSERT(order.lightest_is_least && order.weights[lightest_] == 1);
    CheckRoom(DivisionSize(order, degree) * static_cast<double>(2 * field.width() * sizeof(Word)));
    for (std::size_t v = 0; v < strides_.size(); ++v) {
      if (v == lightest_ || order.weights[v] == 0) continue;
      strides_[v] = layer_;
      layer_ *= degree / order.weights[v] + 1;
    }
    rest_ = Vector(field, (degree + 1) * layer_);
    for (std::size_t i = 0; i < f.size(); ++i)
      field.Copy(rest_ + IndexOf(f.monomials[i]), f.coefficients + i, 1);
    top_ = IndexOf(leading_);
    tail_ = Vector(field, top_);
    for (std::size_t i = 0; i < divisor.polynomial.size(); ++i) {
      const std::size_t index = IndexOf(divisor.polynomial.monomials[i]);
      BELVEDERE_ASSERT(index <= top_);  // The indices keep the order.
      if (index != top_) field.Negate(tail_ + index, divisor.polynomial.coefficients + i, 1);
    }
    quotient_ = Vector(field, rest_.size() - top_);
  }

  SparsePolynomial Remainder() {
    Solve(0, std::bit_ceil(quotient_.size()));
    // Solve has left the coefficients below the top as they were.
    if (top_ > 0) {
      const std::size_t count = std::min(top_, quotient_.size());
      const Convolver convolver(field_, {count, top_, 1, 0, top_});
      Vector product = Vector::Unset(field_, top_);
      convolver.Multiply(product.data(), convolver.Forward(quotient_.data(), count),
                         convolver.Forward(tail_.data(), top_));
      field_.Add(rest_.data(), rest_.data(), product.data(), top_);
    }
    // The coefficients that are not zero move to the front.
    Monomials monomials(strides_.size());
    for (std::size_t index = 0; index < rest_.size(); ++index) {
      if (field_.IsZero(rest_ + index, 1)) continue;
      field_.Copy(rest_ + monomials.size(), rest_ + index, 1);
      monomials.Add(MonomialAt(index));
    }
    return Collect(mpoly::GroundRing(field_), monomials, rest_.data());
  }

 private:
  // Up to so many places of the quotient are found one at a time.
  static constexpr std::size_t kLongDivisionTo = 128;

  // For the halves of one size: the part of the divisor that reaches from one into the next.
  struct Reach {
    Convolver convolver;
    Spectrum tail;
  };

  std::size_t IndexOf(Monomial a) const {
    std::size_t index = order_.Degree(a) * layer_;
    for (std::size_t v = 0; v < a.size(); ++v) index += a[v] * strides_[v];
    return index;
  }

  // Only for an index whose coefficient is not 0: some are of no monomial. The result lasts until
  // the next call.
  Monomial MonomialAt(std::size_t index) {
    std::size_t degree = index / layer_;
    index %= layer_;
    for (std::size_t v = strides_.size(); v-- > 0;) {
      if (strides_[v] == 0) continue;
      scratch_[v] = static_cast<Exponent>(index / strides_[v]);
      index %= strides_[v];
      degree -= std::size_t{scratch_[v]} * order_.weights[v];
    }
    BELVEDERE_ASSERT(degree <= rest_.size() / layer_);  // It has not fallen below 0.
    scratch_[lightest_] = static_cast<Exponent>(degree);
    return scratch_;
  }

  // Finds the quotient at `size` places from `first` on, a power of two. The places above have been
  // found, and their products by the divisor taken from this range of rest_.
  void Solve(std::size_t first, std::size_t size) {
    if (first >= quotient_.size()) return;
    const std::size_t count = std::min(size, quotient_.size() - first);
    if (size <= kLongDivisionTo) return DivideTermByTerm(first, count);
    const Ptr rest = rest_ + (top_ + first);
    const std::size_t half = size / 2;
    Solve(first + half, half);
    // A divisor that is shorter than the halves joins only their ends.
    const std::size_t span = std::min(half, std::bit_ceil(top_));
    const std::size_t upper = std::min(span, count - std::min(count, half));
    if (upper != 0 && !field_.IsZero(quotient_ + (first + half), upper)) {
      const Reach& reach = ReachFor(span);
      Vector product = Vector::Unset(field_, span);
      reach.convolver.Multiply(
          product.data(), reach.convolver.Forward(quotient_ + (first + half), upper), reach.tail);
      field_.Add(rest + (half - span), rest + (half - span), product.data(), span);
    }
    Solve(first, half);
  }

  void DivideTermByTerm(std::size_t first, std::size_t count) {
    Poll();
    const Ptr rest = rest_ + (top_ + first);
    for (std::size_t k = count; k-- > 0;) {
      if (field_.IsZero(rest + k, 1) || !mpoly::Divides(leading_, MonomialAt(top_ + first + k)))
        continue;
      field_.Copy(quotient_ + (first + k), rest + k, 1);
      field_.Zero(rest + k, 1);
      // Only the part of the tail that stays within this range. The rest is left to the callers.
      const std::size_t reach = std::min(k, top_);
      field_.AddScaled(rest + (k - reach), tail_ + (top_ - reach), reach, quotient_ + (first + k));
    }
  }

  // `span` places of the quotient reach the `span` places below them through the highest 2 span
  // coefficients of the tail, by a middle product.
  const Reach& ReachFor(std::size_t span) {
    if (const auto known = reaches_.find(span); known != reaches_.end()) return known->second;
    const std::size_t count = std::min(2 * span, top_);
    Vector window(field_, 2 * span);
    field_.Copy(window + (2 * span - count), tail_ + (top_ - count), count);
    const Convolver convolver(field_, {span, 2 * span, 1, span, 2 * span});
    return reaches_.emplace(span, Reach{convolver, convolver.Forward(window.data(), 2 * span)})
        .first->second;
  }

  const Field& field_;
  const WeightedOrder& order_;
  const std::size_t lightest_;
  const std::vector<Exponent>& leading_;  // The divisor's leading monomial.
  std::vector<std::size_t> strides_;      // Of the digit of each variable, or 0 for none.
  std::vector<Exponent> scratch_;         // For MonomialAt.
  std::size_t layer_ = 1;                 // The number of indices of one weighted degree.
  std::size_t top_ = 0;                   // The index of the leading monomial.
  Vector tail_;                           // That monomial minus the divisor.
  Vector rest_;                           // The dividend, which becomes the remainder.
  Vector quotient_;
  std::map<std::size_t, Reach> reaches_;  // By span.
};

}  // namespace

double DivisionSize(const WeightedOrder& order, std::uint64_t degree) {
  double size = 1;
  for (const std::uint32_t weight : order.weights) {
    const std::uint64_t highest = weight == 0 ? 0 : degree / weight;
    size *= static_cast<double>(highest + 1);
  }
  return size;
}

SparsePolynomial Remainder(const Field& field, const SparsePolynomial& f, const Vanishing& divisor,
                           const WeightedOrder& order) {
  std::uint64_t degree = 0;
  for (std::size_t i = 0; i < f.size(); ++i)
    degree = std::max(degree, order.Degree(f.monomials[i]));
  if (f.size() == 0 || degree < order.Degree(divisor.leading)) return f;
  return Division(field, f, divisor, order, degree).Remainder();
}

}  // namespace belvedere::core::multipoint
