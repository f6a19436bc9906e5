#include "core/multipoint/point_tree.h"

#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>

#include "core/base/context.h"
#include "core/ring/division.h"
#include "core/ring/matrix.h"

namespace belvedere::core::multipoint {
namespace {

// Up to so many points, a matrix takes the place of the tree.
constexpr std::size_t kLeafSize = 32;

// The first half is a power of two, so that transforms are full.
std::size_t FirstHalf(std::size_t size) { return std::bit_floor(size - 1); }

// For a node whose first half has this size: products of two halves, and of an expansion by a half.
ProductShape HalvesShape(std::size_t half) { return ProductShape::Whole(half, half, 2); }
ProductShape MiddleShape(std::size_t half) { return {2 * half, half, 1, half, 2 * half}; }

// The product of f and 1/χ, as series in 1/x, of which the coefficients of x^-1 to x^-size are
// wanted.
ProductShape ExpansionShape(std::size_t size, std::size_t length) {
  return {length, length, 1, length - size, length};
}

}  // namespace

ConvolutionCosts CostsOverExtension(const Field& field, std::size_t dimension,
                                    const ProductShape& shape) {
  const std::size_t wide = 2 * dimension - 1;  // The coefficients in K of an unreduced product.
  return Convolver::Costs(field, {shape.left * wide, shape.right * wide, shape.count,
                                  shape.first * wide, shape.last * wide});
}

PointTree::PointTree(const Ring& ring, const Vector& points, std::size_t length)
    : ring_(&ring), size_(ring.Count(points)), length_(std::max(length, size_)), root_{0, size_} {
  product_ = Resize(ring, Build(root_, points), size_ + 1);
  ring.field().SetOne(product_ + size_ * ring.dimension());
  const Vector series = InvertSeries(ring, Reverse(ring, product_.data(), size_ + 1), length_);
  expander_.emplace(ring, ExpansionShape(size_, length_));
  reciprocal_ = expander_->Forward(series.data(), length_);
}

// (x^a + A)(x^b + B) = x^(a+b) + AB + x^a B + x^b A.
Vector PointTree::Build(Node& node, const Vector& points) const {
  const Field& field = ring_->field();
  const std::size_t d = ring_->dimension();
  if (node.size <= kLeafSize) return BuildLeaf(node, points + node.first * d);
  Poll();
  const std::size_t a = FirstHalf(node.size);
  const std::size_t b = node.size - a;
  node.halves.push_back({node.first, a});
  node.halves.push_back({node.first + a, b});
  const RingConvolver middle(*ring_, MiddleShape(a));
  for (Node& half : node.halves) {
    node.factors.push_back(
        middle.Forward(node.tails.emplace_back(Build(half, points)).data(), half.size));
  }
  Vector tail =
      MultiplyPolynomials(*ring_, node.tails[0].data(), a, node.tails[1].data(), b, 0, node.size);
  field.Add(tail + a * d, tail + a * d, node.tails[1].data(), b * d);
  field.Add(tail + b * d, tail + b * d, node.tails[0].data(), a * d);
  return tail;
}

Vector PointTree::BuildLeaf(Node& node, ConstPtr points) const {
  const Field& field = ring_->field();
  const std::size_t d = ring_->dimension();
  const std::size_t n = node.size;
  // The product so far is at the top of this, and grows down.
  Vector product = ring_->Zero(n + 1);
  Vector negated = ring_->Scratch(n);
  Vector scaled = ring_->Scratch(n);
  field.SetOne(product + n * d);
  field.Negate(negated.data(), points, n * d);
  for (std::size_t j = 0; j < n; ++j) {
    const Ptr low = product + (n - j - 1) * d;
    Scale(*ring_, scaled.data(), low + d, j + 1, negated + j * d);
    field.Add(low, low, scaled.data(), (j + 1) * d);
  }
  // Synthetic division, by every point at once.
  node.quotients = ring_->Scratch(n * n);
  for (std::size_t k = n; k-- > 0;) {
    const Ptr row = node.quotients + k * n * d;
    Fill(*ring_, row, product + (k + 1) * d, n);
    if (k + 1 == n) continue;
    ring_->MultiplyEach(scaled.data(), row + n * d, points, n);
    field.Add(row, row, scaled.data(), n * d);
  }
  return ring_->Copy(product.data(), n);
}

Vector PointTree::Evaluate(const Vector& f) const {
  BELVEDERE_ASSERT(ring_->Support(f.data(), ring_->Count(f)) <= length_);
  const Vector reversed = Reverse(*ring_, Resize(*ring_, f, length_).data(), length_);
  Vector expansion = ring_->Scratch(size_);
  expander_->Multiply(expansion.data(), expander_->Forward(reversed.data(), length_), reciprocal_);
  Vector values = ring_->Scratch(size_);
  Descend(root_, Reverse(*ring_, expansion.data(), size_).data(), values);
  return values;
}

// The expansion for one half is the node's times the other half. At a leaf, f at a point is the
// coefficient of 1/x in f/(x - point).
void PointTree::Descend(const Node& node, ConstPtr expansion, Vector& values) const {
  const std::size_t d = ring_->dimension();
  if (node.halves.empty()) {
    MultiplyMatrices(*ring_, values + node.first * d, Reverse(*ring_, expansion, node.size).data(),
                     node.quotients.data(), 1, node.size, node.size);
    return;
  }
  Poll();
  const std::size_t a = node.halves[0].size;
  const RingConvolver middle(*ring_, MiddleShape(a));
  // Aligned at the top, as if the halves were equal.
  Vector padded = ring_->Zero(2 * a);
  ring_->field().Copy(padded + (2 * a - node.size) * d, expansion, node.size * d);
  const RingConvolver::Operand whole = middle.Forward(padded.data(), 2 * a);
  Vector part = ring_->Scratch(a);
  for (const std::size_t i : {0, 1}) {
    const std::size_t size = node.halves[i].size;
    const Ptr own = part + (a - size) * d;
    middle.Multiply(part.data(), whole, node.factors[1 - i]);
    ring_->field().Add(own, own, expansion, size * d);  // For the leading 1 of the other half.
    Descend(node.halves[i], own, values);
  }
}

Vector PointTree::Weights() const {
  Vector weights = Evaluate(Derivative(*ring_, product_));
  if (!InvertEach(*ring_, weights))
    throw std::logic_error("the points of a group are not distinct");
  return weights;
}

Vector PointTree::Interpolate(const Vector& values, const Vector& weights) const {
  Vector numerators = ring_->Scratch(size_);
  ring_->MultiplyEach(numerators.data(), values.data(), weights.data(), size_);
  return Ascend(root_, numerators);
}

Vector PointTree::Ascend(const Node& node, const Vector& numerators) const {
  const Field& field = ring_->field();
  const std::size_t d = ring_->dimension();
  if (node.halves.empty()) {
    Vector sum = ring_->Scratch(node.size);
    MultiplyMatrices(*ring_, sum.data(), node.quotients.data(), numerators + node.first * d,
                     node.size, node.size, 1);
    return sum;
  }
  Poll();
  const std::size_t a = node.halves[0].size;
  const std::size_t b = node.halves[1].size;
  const Vector left = Ascend(node.halves[0], numerators);
  const Vector right = Ascend(node.halves[1], numerators);
  // left (x^b + B) + right (x^a + A), where A and B are the tails.
  const RingConvolver whole(*ring_, HalvesShape(a));
  const std::array operands = {whole.Forward(left.data(), a), whole.Forward(right.data(), b),
                               whole.Forward(node.tails[1].data(), b),
                               whole.Forward(node.tails[0].data(), a)};
  Vector sum = ring_->Zero(2 * a);
  whole.SumOfProducts(sum.data(), std::array{&operands[0], &operands[1]},
                      std::array{&operands[2], &operands[3]});
  field.Add(sum + b * d, sum + b * d, left.data(), a * d);
  field.Add(sum + a * d, sum + a * d, right.data(), b * d);
  return Resize(*ring_, sum, node.size);
}

PointTree::Costs PointTree::CostsFor(const Field& field, std::size_t dimension, std::size_t points,
                                     std::size_t length) {
  // Estimates: the inverse series in products, the small calls that a node makes to the field, and
  // what it keeps, which is two transforms and their tails.
  constexpr double kProductsPerInverse = 3;
  constexpr double kCallsPerNode = 100;
  constexpr double kSpectraPerNode = 2.5;
  const auto costs = [&](const ProductShape& shape) {
    return CostsOverExtension(field, dimension, shape);
  };
  const auto n = static_cast<double>(points);
  // The coefficients in K of all the leaves' matrices.
  const double leaf = n * static_cast<double>(std::min(points, kLeafSize) * dimension);
  const ConvolutionCosts top = costs(ExpansionShape(points, std::max(points, length)));
  const FieldCosts& each = field.costs();
  Costs total = {kProductsPerInverse * top.product() +
                     leaf * static_cast<double>(dimension) * (each.term + each.sum / 2),
                 top.fixed_product() + leaf * each.term,
                 top.spectrum_bytes + leaf * static_cast<double>(field.width() * sizeof(Word))};
  for (std::size_t half = kLeafSize; half < points; half *= 2) {
    const ConvolutionCosts node = costs(MiddleShape(half));
    const double nodes = n / static_cast<double>(2 * half);
    total.build += nodes * (2 * node.forward + node.product() + kCallsPerNode * each.call);
    total.evaluate +=
        nodes * (node.forward + 2 * (node.pointwise + node.inverse) + kCallsPerNode * each.call);
    total.bytes += nodes * kSpectraPerNode * node.spectrum_bytes;
  }
  return total;
}

}  // namespace belvedere::core::multipoint
