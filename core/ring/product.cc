#include "core/ring/product.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "core/base/context.h"
#include "core/base/pieces.h"
#include "core/ring/regular.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// Nanoseconds. Shorter products in Karatsuba's recursion end too soon to be worth a poll.
constexpr double kPollFrom = 20'000;

// For operands of n = 2 or 3 coefficients, in n (n + 1) / 2 products. Each pair i < j gives a_i b_j
// + a_j b_i as (a_i + a_j) (b_i + b_j) - a_i b_i - a_j b_j.
void MultiplyByPairs(const Ring& ring, Ptr out, ConstPtr a, ConstPtr b, std::size_t n) {
  BELVEDERE_ASSERT(n == 2 || n == 3);
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  Vector scratch = ring.Scratch(3);
  const Ptr x = scratch.data();
  const Ptr y = a == b ? x : x + d;
  for (std::size_t i = 0; i < n; ++i) ring.Multiply(out + 2 * i * d, a + i * d, b + i * d);
  // The pair (0, 2) adds to the place of a_1 b_1, which the other pairs read, so it comes last.
  for (std::size_t distance = 1; distance < n; ++distance) {
    for (std::size_t i = 0, j = distance; j < n; ++i, ++j) {
      const Ptr cross = distance == 1 ? out + (i + j) * d : x + 2 * d;
      field.Add(x, a + i * d, a + j * d, d);
      if (a != b) field.Add(y, b + i * d, b + j * d, d);
      ring.Multiply(cross, x, y);
      field.Subtract(cross, cross, out + 2 * i * d, d);
      field.Subtract(cross, cross, out + 2 * j * d, d);
      if (distance == 2) field.Add(out + 2 * d, out + 2 * d, cross, d);
    }
  }
}

// All na + nb - 1 coefficients.
void Karatsuba(const Ring& ring, Ptr out, ConstPtr a, std::size_t na, ConstPtr b, std::size_t nb) {
  BELVEDERE_ASSERT(na >= nb && nb >= 1);
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  if (ring.shape().product * static_cast<double>(na) > kPollFrom) Poll();
  if (nb == 1) {
    Scale(ring, out, a, na, b);
    return;
  }
  if (na == nb && na <= 3) {
    MultiplyByPairs(ring, out, a, b, na);
    return;
  }
  const std::size_t half = (na + 1) / 2;
  if (nb <= half) {
    // With a = a0 + a1 x^half, the product is a0 b + a1 b x^half.
    Vector upper = ring.Scratch(na - half + nb - 1);
    MultiplyByKaratsuba(ring, upper.data(), a + half * d, na - half, b, nb);
    MultiplyByKaratsuba(ring, out, a, half, b, nb);
    field.Zero(out + (half + nb - 1) * d, (na - half) * d);
    field.Add(out + half * d, out + half * d, upper.data(), upper.size());
    return;
  }
  // With b split too, the middle part a0 b1 + a1 b0 is (a0 + a1) (b0 + b1) - a0 b0 - a1 b1.
  Vector x = ring.Copy(a, half);
  Vector y = ring.Copy(b, half);
  Vector middle = ring.Scratch(2 * half - 1);
  field.Add(x.data(), x.data(), a + half * d, (na - half) * d);
  field.Add(y.data(), y.data(), b + half * d, (nb - half) * d);
  MultiplyByKaratsuba(ring, middle.data(), x.data(), half, y.data(), half);
  MultiplyByKaratsuba(ring, out, a, half, b, half);
  field.Zero(out + (2 * half - 1) * d, d);
  MultiplyByKaratsuba(ring, out + 2 * half * d, a + half * d, na - half, b + half * d, nb - half);
  field.Subtract(middle.data(), middle.data(), out, middle.size());
  field.Subtract(middle.data(), middle.data(), out + 2 * half * d, (na + nb - 2 * half - 1) * d);
  field.Add(out + half * d, out + half * d, middle.data(), middle.size());
}

bool PrefersKronecker(const Ring& ring, const ProductShape& shape) {
  return ring.base() == nullptr || KroneckerCost(ring.field(), ring.shape(), shape) <
                                       KaratsubaCost(ring.field(), ring.shape(), shape);
}

}  // namespace

RingConvolver::RingConvolver(const Ring& ring, const ProductShape& shape)
    : ring_(&ring), first_(shape.first), last_(shape.last) {
  if (PrefersKronecker(ring, shape))
    convolver_.emplace(ring.field(), ring.shape().Substitute(shape));
}

RingConvolver::Operand RingConvolver::Forward(ConstPtr a, std::size_t length) const {
  Operand operand;
  if (convolver_) {
    operand.spectrum_ = Substitute(*convolver_, *ring_, a, length);
  } else {
    operand.coefficients_ = ring_->Copy(a, ring_->Support(a, length));
  }
  return operand;
}

void RingConvolver::SumUnreduced(Ptr wide, std::span<const Operand* const> a,
                                 std::span<const Operand* const> b) const {
  const std::size_t count = a.size();
  const Buffer pointers(2 * count * sizeof(const Spectrum*));
  const auto** spectra = pointers.as<const Spectrum*>();
  for (std::size_t k = 0; k < count; ++k) {
    spectra[k] = &a[k]->spectrum_;
    spectra[count + k] = &b[k]->spectrum_;
  }
  convolver_->SumOfProducts(wide, {spectra, count}, {spectra + count, count});
}

void RingConvolver::SumOfProducts(Ptr out, std::span<const Operand* const> a,
                                  std::span<const Operand* const> b) const {
  const Field& field = ring_->field();
  const std::size_t d = ring_->dimension();
  BELVEDERE_ASSERT(a.size() == b.size());
  if (d == 1) {
    SumUnreduced(out, a, b);
  } else if (convolver_) {
    Vector wide = Vector::Unset(field, (last_ - first_) * ring_->shape().wide);
    SumUnreduced(wide.data(), a, b);
    ring_->Reduce(out, wide.data(), last_ - first_);
  } else {
    field.Zero(out, (last_ - first_) * d);
    for (std::size_t k = 0; k < a.size(); ++k) {
      const std::size_t na = std::min(ring_->Count(a[k]->coefficients_), last_);
      const std::size_t nb = std::min(ring_->Count(b[k]->coefficients_), last_);
      if (na == 0 || nb == 0 || na + nb - 1 <= first_) continue;
      Vector product = ring_->Scratch(na + nb - 1);
      MultiplyByKaratsuba(*ring_, product.data(), a[k]->coefficients_.data(), na,
                          b[k]->coefficients_.data(), nb);
      field.Add(out, out, product + first_ * d, (std::min(na + nb - 1, last_) - first_) * d);
    }
  }
}

void RingConvolver::Multiply(Ptr out, const Operand& a, const Operand& b) const {
  const Operand* left = &a;
  const Operand* right = &b;
  SumOfProducts(out, {&left, 1}, {&right, 1});
}

void RingConvolver::MultiplyMatrices(Ptr out, std::span<const Operand> a,
                                     std::span<const Operand> b, std::size_t inner) const {
  const std::size_t columns = b.size() / inner;
  const std::size_t length = last_ - first_;
  const std::size_t wide = length * ring_->shape().wide;
  const std::size_t rows = a.size() / inner;
  // All entries are reduced at once, which is cheaper than one by one.
  const bool together = convolver_ && ring_->dimension() > 1;
  Vector unreduced = Vector::Unset(ring_->field(), together ? rows * columns * wide : 0);
  std::vector<const Operand*> left(a.size());
  std::vector<const Operand*> column(inner);
  for (std::size_t i = 0; i < a.size(); ++i) left[i] = &a[i];
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t k = 0; k < inner; ++k) column[k] = &b[k * columns + j];
    for (std::size_t i = 0; i < rows; ++i) {
      const auto row = std::span(left).subspan(i * inner, inner);
      if (together) {
        SumUnreduced(unreduced + (i * columns + j) * wide, row, column);
      } else {
        SumOfProducts(out + (i * columns + j) * length * ring_->dimension(), row, column);
      }
    }
    if (inner > 2) Poll();
  }
  if (together) ring_->Reduce(out, unreduced.data(), rows * columns * length);
}

Spectrum Substitute(const Convolver& convolver, const Ring& ring, ConstPtr a, std::size_t length) {
  const RingShape& shape = ring.shape();
  // Over K, and for one element of a ring of one level, the substitution moves nothing.
  if (shape.wide == 1 || (length == 1 && shape.span == shape.dimension)) {
    return convolver.Forward(a, length * shape.dimension);
  }
  length = ring.Support(a, length);
  if (length == 0) return {};
  Vector wide(ring.field(), (length - 1) * shape.wide + shape.span);
  ring.Spread(wide.data(), a, length);
  return convolver.Forward(wide.data(), wide.size());
}

void MultiplyByKaratsuba(const Ring& ring, Ptr out, ConstPtr a, std::size_t na, ConstPtr b,
                         std::size_t nb) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  // Zeros at either end are passed over, so that a sparse operand costs what its terms do.
  const std::size_t total = na + nb - 1;
  na = ring.Support(a, na);
  nb = ring.Support(b, nb);
  if (na == 0 || nb == 0) {
    field.Zero(out, total * d);
    return;
  }
  if (na + nb - 1 < total) field.Zero(out + (na + nb - 1) * d, (total - (na + nb - 1)) * d);
  for (auto [operand, length] : {std::pair(&a, &na), std::pair(&b, &nb)}) {
    for (; field.IsZero(*operand, d); --*length) {
      field.Zero(out, d);
      out = out + d;
      *operand = *operand + d;
    }
  }
  if (na >= nb) {
    Karatsuba(ring, out, a, na, b, nb);
  } else {
    Karatsuba(ring, out, b, nb, a, na);
  }
}

Vector MultiplyPolynomials(const Ring& ring, ConstPtr a, std::size_t na, ConstPtr b, std::size_t nb,
                           std::size_t first, std::size_t last) {
  if (const Shortcuts* shortcuts = ring.shortcuts()) {
    na = ring.Support(a, std::min(na, last));
    nb = ring.Support(b, std::min(nb, last));
    if (na == 0 || nb == 0 || na + nb - 1 <= first) return ring.Zero(last - first);
    if (std::optional<Vector> whole = shortcuts->MultiplyPolynomials(a, na, b, nb)) {
      if (first == 0 && last == na + nb - 1) return std::move(*whole);
      Vector part = ring.Zero(last - first);
      ring.field().Copy(part.data(), *whole + first * ring.dimension(),
                        (std::min(last, na + nb - 1) - first) * ring.dimension());
      return part;
    }
  }
  return MultiplyPolynomialsDirectly(ring, a, na, b, nb, first, last);
}

Vector MultiplyPolynomialsDirectly(const Ring& ring, ConstPtr a, std::size_t na, ConstPtr b,
                                   std::size_t nb, std::size_t first, std::size_t last) {
  Vector product = ring.Zero(last - first);
  na = ring.Support(a, std::min(na, last));
  nb = ring.Support(b, std::min(nb, last));
  if (na == 0 || nb == 0 || na + nb - 1 <= first || first == last) return product;
  const RingConvolver convolver(ring, {na, nb, 1, first, std::min(last, na + nb - 1)});
  const RingConvolver::Operand x = convolver.Forward(a, na);
  if (a == b && na == nb) {
    convolver.Multiply(product.data(), x, x);
  } else {
    convolver.Multiply(product.data(), x, convolver.Forward(b, nb));
  }
  return product;
}

Vector MultiplyPolynomials(const Ring& ring, const Vector& a, const Vector& b) {
  const std::size_t na = ring.Count(a);
  const std::size_t nb = ring.Count(b);
  return MultiplyPolynomials(ring, a.data(), na, b.data(), nb, 0,
                             na == 0 || nb == 0 ? 0 : na + nb - 1);
}

void Scale(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c) {
  const Ring& subring = ring.Subring(c);
  const std::size_t d = subring.dimension();
  if (d == 1) {
    ring.field().Scale(out, a, count * ring.dimension(), c);
    return;
  }
  // From here on, `a` is read as a vector over the subring.
  count *= ring.dimension() / d;
  if (PrefersRegularMatrices(subring, count, 1, 1)) {
    const Vector copy = a == out ? subring.Copy(a, count) : Vector();
    if (MultiplyByRegularMatrices(subring, out, a == out ? copy.data() : a, c, count, 1, 1)) return;
  }
  // For this many elements or more, c is transformed only once.
  constexpr std::size_t kSharedFrom = 3;
  if (count >= kSharedFrom && subring.shape().product_method == ProductMethod::kKronecker) {
    const RingConvolver convolver(subring, ProductShape::Whole(1, 1));
    const RingConvolver::Operand factor = convolver.Forward(c, 1);
    constexpr std::size_t kBatch = 32;  // Products that are reduced together.
    for (std::size_t at = 0; at < count; at += kBatch) {
      std::vector<RingConvolver::Operand> row;
      for (std::size_t i = at; i < std::min(count, at + kBatch); ++i)
        row.push_back(convolver.Forward(a + i * d, 1));
      convolver.MultiplyMatrices(out + at * d, {&factor, 1}, row, 1);
      Poll();
    }
    return;
  }
  Pace pace;
  for (std::size_t at = 0; at < count * d; at += d) {
    pace.Spend(subring.shape().product);
    if (ring.field().IsZero(a + at, d)) {
      ring.field().Zero(out + at, d);
    } else {
      subring.Multiply(out + at, a + at, c);
    }
  }
}

void AddScaled(const Ring& ring, Ptr out, ConstPtr a, std::size_t count, ConstPtr c) {
  if (ring.base() == nullptr || ring.field().Support(c, ring.dimension()) <= 1) {
    ring.field().AddScaled(out, a, count * ring.dimension(), c);
    return;
  }
  Vector product = ring.Scratch(count);
  Scale(ring, product.data(), a, count, c);
  ring.field().Add(out, out, product.data(), product.size());
}

void Fill(const Ring& ring, Ptr out, ConstPtr element, std::size_t count) {
  const std::size_t total = count * ring.dimension();
  if (count != 0) ring.field().Copy(out, element, ring.dimension());
  for (std::size_t done = ring.dimension(); done < total; done *= 2)
    ring.field().Copy(out + done, out, std::min(done, total - done));
}

// Montgomery's trick, as a tree. Element i of the lower half is paired with element i of the upper;
// the products x y are inverted recursively; then 1/y = x / (x y) and 1/x = y / (x y). The middle
// element of an odd count has no partner.
bool InvertEach(const Ring& ring, Vector& elements) {
  const std::size_t count = ring.Count(elements);
  if (count <= 1) {
    std::optional<Vector> inverse = count == 0 ? elements : ring.Invert(elements.data());
    if (!inverse) return false;
    elements = *std::move(inverse);
    return true;
  }
  Poll();
  const std::size_t pairs = count / 2;
  const Ptr upper = elements + (count - pairs) * ring.dimension();
  Vector products = ring.Copy(elements.data(), count - pairs);
  ring.MultiplyEach(products.data(), products.data(), upper, pairs);
  if (!InvertEach(ring, products)) return false;
  ring.MultiplyEach(elements.data(), elements.data(), products.data(), pairs);
  ring.MultiplyEach(products.data(), products.data(), upper, pairs);
  ring.field().Copy(upper, elements.data(), pairs * ring.dimension());
  ring.field().Copy(elements.data(), products.data(), products.size());
  return true;
}

Vector Derivative(const Ring& ring, const Vector& f) {
  const Field& field = ring.field();
  const std::size_t d = ring.dimension();
  Vector derivative = ring.Scratch(std::max<std::size_t>(ring.Count(f), 1) - 1);
  Vector exponent(field, 1);
  for (std::size_t k = 1; k < ring.Count(f); ++k) {
    PollAtStep(k);
    field.Set(exponent.data(), Number::FromUnsigned(k));
    field.Scale(derivative + (k - 1) * d, f + k * d, d, exponent.data());
  }
  return derivative;
}

Vector Reverse(const Ring& ring, ConstPtr a, std::size_t count) {
  Vector reversed = ring.Copy(a, count);
  // A coefficient may be moved as its words, in any field.
  const std::size_t words = ring.dimension() * a.width;
  Word* data = reversed.data().words;
  if (words == 1) {
    std::reverse(data, data + count);
  } else {
    for (std::size_t i = 0; i < count / 2; ++i) {
      PollAtStep(i);
      std::swap_ranges(data + i * words, data + (i + 1) * words, data + (count - 1 - i) * words);
    }
  }
  return reversed;
}

Vector Resize(const Ring& ring, const Vector& a, std::size_t count) {
  if (count * ring.dimension() <= a.size()) return ring.Copy(a.data(), count);
  Vector resized = ring.Zero(count);
  if (a.size() != 0) ring.field().Copy(resized.data(), a.data(), a.size());
  return resized;
}

}  // namespace belvedere::core
