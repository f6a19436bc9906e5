#include "core/ring/extension.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <memory>

#include "core/base/pieces.h"
#include "core/ring/inverse.h"
#include "core/ring/matrix.h"
#include "core/ring/shortcuts.h"

namespace belvedere::core {
namespace {

// Directly over K, a row of Overflow::matrix takes one step of long division and not a whole
// reduction. So the matrix is earned this many times sooner. An estimate.
constexpr std::size_t kCheapRowGain = 16;

// Where each monomial of the basis lies in the wide layout.
std::vector<std::size_t> WidePositions(const Ring& ring) {
  if (ring.base() == nullptr) return {0};
  const std::vector<std::size_t> below = WidePositions(*ring.base());
  std::vector<std::size_t> positions;
  for (std::size_t k = 0; k < ring.degree(); ++k) {
    for (const std::size_t at : below) positions.push_back(k * ring.base()->shape().wide + at);
  }
  return positions;
}

// An index of a BilinearPattern. The bound on the dimension of a table keeps it in range.
std::uint16_t Index(std::size_t i) {
  BELVEDERE_ASSERT(i <= std::numeric_limits<std::uint16_t>::max());
  return static_cast<std::uint16_t>(i);
}

void AppendSum(BilinearPattern& pattern, const std::vector<BilinearPattern::Term>& terms) {
  pattern.terms.insert(pattern.terms.end(), terms.begin(), terms.end());
  pattern.ends.push_back(static_cast<std::uint32_t>(pattern.terms.size()));
}

}  // namespace

Extension::Extension(const RingPtr& base, const Vector& modulus)
    : Extension(base, modulus,
                RingShape::Over(base->field(), base->shape(), ShapeOf(*base, modulus))) {}

Extension::Extension(const RingPtr& base, const Vector& modulus, const RingShape& shape)
    : Ring(base, modulus, shape) {
  BELVEDERE_ASSERT(degree() >= 2 && modulus.size() == dimension() + base->dimension());
  BELVEDERE_ASSERT(field().Equal(modulus + dimension(), base->One().data(), base->dimension()));
}

const ClassicalDivisor& Extension::classical() const {
  return classical_.Get([&] { return ClassicalDivisor(*base(), modulus()); });
}

const Vector& Extension::reversed_inverse() const {
  return reversed_inverse_.Get([&] {
    return InvertSeries(*base(), Reverse(*base(), modulus().data(), degree() + 1), degree());
  });
}

bool Extension::HasEarnedTables(std::size_t uses) const {
  // Making the tables takes a reduction for each place outside, which is about half of them or
  // more.
  const std::size_t needed = shape().wide / 2;
  return uses_.load(std::memory_order_relaxed) >= needed ||
         uses_.fetch_add(uses, std::memory_order_relaxed) + uses >= needed;
}

void Extension::Multiply(Ptr out, ConstPtr a, ConstPtr b) const {
  const ProductMethod method = shape().product_method;
  // Until the table is earned, one of the other methods stands in for it.
  if (method == ProductMethod::kTable && HasEarnedTables(1)) {
    const Table& table = table_.Get([&] { return MakeTable(); });
    Vector wide = Vector::Unset(field(), shape().wide);
    field().Bilinear(wide.data(), a, b, table.product);
    field().Bilinear(out, wide.data(), table.constants.data(), table.reduction);
  } else if (method == ProductMethod::kKronecker ||
             (method == ProductMethod::kTable && base()->base() == nullptr)) {
    MultiplyByKronecker(out, a, b);
  } else {
    MultiplyByKaratsuba(out, a, b);
  }
}

void Extension::MultiplyEach(Ptr out, ConstPtr a, ConstPtr b, std::size_t count) const {
  constexpr std::size_t kLanesFrom = 8;  // Fewer products would leave the lanes of a vector empty.
  constexpr std::size_t kRun = 64;  // Products at a time, so that the scratch space stays small.
  if (count < kLanesFrom || !shape().batches_in_lanes || !HasEarnedTables(count)) {
    Ring::MultiplyEach(out, a, b, count);
    return;
  }
  // With an element in each column, every step works on whole vectors.
  const Table& table = table_.Get([&] { return MakeTable(); });
  const Ring& ground = this->ground();
  const std::size_t d = dimension();
  const std::size_t used = table.product.ends.size();
  Vector wide = ground.Scratch(used * kRun);
  Vector x = Scratch(kRun);
  Vector y = Scratch(kRun);
  for (std::size_t at = 0; at < count; at += kRun) {
    const std::size_t n = std::min(kRun, count - at);
    Transpose(ground, x.data(), a + at * d, n, d);
    Transpose(ground, y.data(), b + at * d, n, d);
    // The first d rows of `wide` are the places inside. The matrix reduces the others.
    field().BilinearColumns(wide.data(), x.data(), y.data(), d, n, table.product);
    field().MultiplyMatrices(x.data(), table.matrix.data(), wide + d * n, d, used - d, n);
    field().Add(x.data(), x.data(), wide.data(), d * n);
    Transpose(ground, out + at * d, x.data(), d, n);
  }
}

void Extension::MultiplyByKaratsuba(Ptr out, ConstPtr a, ConstPtr b) const {
  const std::size_t e = degree();
  Vector product = base()->Scratch(2 * e - 1);
  core::MultiplyByKaratsuba(*base(), product.data(), a, e, b, e);
  classical().Divide(product.data(), 2 * e - 1);
  field().Copy(out, product.data(), dimension());
}

void Extension::MultiplyByKronecker(Ptr out, ConstPtr a, ConstPtr b) const {
  const Convolver& convolver = convolver_.Get([&] {
    return Convolver(field(), base()->shape().Substitute(ProductShape::Whole(degree(), degree())));
  });
  Vector wide = Vector::Unset(field(), shape().wide);
  if (const Spectrum x = Substitute(convolver, *this, a, 1); a == b) {
    convolver.Multiply(wide.data(), x, x);
  } else {
    convolver.Multiply(wide.data(), x, Substitute(convolver, *this, b, 1));
  }
  ReduceOne(out, wide.data());
}

void Extension::Reduce(Ptr out, Ptr wide, std::size_t count) const {
  if (shape().ReducesByMatrix(count) &&
      HasEarnedTables(base()->base() == nullptr ? kCheapRowGain * count : count)) {
    ReduceByMatrix(out, wide, count);
    return;
  }
  Pace pace;
  for (std::size_t i = 0; i < count; ++i) {
    pace.Spend(shape().product);
    ReduceOne(out + i * dimension(), wide + i * shape().wide);
  }
}

void Extension::ReduceOne(Ptr out, Ptr wide) const {
  const std::size_t e = degree();
  const std::size_t stride = base()->shape().wide;
  // Step 1 of the paper: the degree in x is below e already.
  if (field().IsZero(wide + e * stride, (e - 1) * stride)) {
    base()->Reduce(out, wide, e);
  } else if (shape().division_method == DivisionMethod::kNewton) {
    ReduceByNewton(out, wide);
  } else {
    Vector product = base()->Scratch(2 * e - 1);
    base()->Reduce(product.data(), wide, 2 * e - 1);
    classical().Divide(product.data(), 2 * e - 1);
    field().Copy(out, product.data(), dimension());
  }
}

// For a product P of degree up to 2e - 2, the quotient is (P quo x^e) (x^(2e - 2) quo modulus) quo
// x^(e - 2). This is the paper's product of reversed polynomials, without the reversals.
Extension::Newton Extension::MakeNewton() const {
  const std::size_t e = degree();
  const RingShape& below = base()->shape();
  const std::size_t cycle = shape().cycle;
  BELVEDERE_ASSERT(cycle == 0 || (e <= cycle && cycle < 2 * e));
  Newton newton{Convolver(field(), below.Substitute({e - 1, e - 1, 1, e - 2, 2 * e - 3})),
                cycle != 0 ? Convolver::Cyclic(field(), cycle * below.wide, e * below.wide)
                           : Convolver(field(), below.Substitute({e - 1, e, 1, 0, e})),
                {},
                {}};
  newton.inverse = Substitute(newton.quotient, *base(),
                              Reverse(*base(), reversed_inverse().data(), e - 1).data(), e - 1);
  // The leading 1 matters only in a cyclic product, where it may wrap around to the constant.
  Vector operand = modulus();
  if (cycle == e) field().Add(operand.data(), operand.data(), operand + dimension(), 1);
  newton.modulus = Substitute(newton.remainder, *base(), operand.data(), cycle > e ? e + 1 : e);
  return newton;
}

void Extension::ReduceByNewton(Ptr out, Ptr wide) const {
  const Newton& newton = newton_.Get([&] { return MakeNewton(); });
  const std::size_t e = degree();
  const std::size_t stride = base()->shape().wide;
  // The remainder has degree below e <= cycle, so it may be computed modulo x^cycle - 1, by a
  // transform of half the size. Folding P changes only its coefficients below x^e.
  if (const std::size_t cycle = shape().cycle; cycle != 0) {
    field().Add(wide, wide, wide + cycle * stride, (2 * e - 1 - cycle) * stride);
  }
  Vector quotient = base()->Scratch(e - 1);
  Vector product = Vector::Unset(field(), e * stride);
  // Steps 2a to 2c of the paper: reduce the top of P, multiply, and reduce the quotient Q.
  base()->Reduce(quotient.data(), wide + e * stride, e - 1);
  newton.quotient.Multiply(
      product.data(), Substitute(newton.quotient, *base(), quotient.data(), e - 1), newton.inverse);
  base()->Reduce(quotient.data(), product.data(), e - 1);
  // Step 3: subtract Q times the modulus from the bottom of P, and reduce that.
  newton.remainder.Multiply(product.data(),
                            Substitute(newton.remainder, *base(), quotient.data(), e - 1),
                            newton.modulus);
  field().Subtract(wide, wide, product.data(), product.size());
  base()->Reduce(out, wide, e);
}

const Extension::Overflow& Extension::overflow() const {
  return overflow_.Get([&] { return MakeOverflow(); });
}

Extension::Overflow Extension::MakeOverflow() const {
  const std::size_t d = dimension();
  const std::size_t used = 2 * shape().span - 1;  // The places that a product can reach.
  std::vector<bool> inside(used);
  for (const std::size_t at : WidePositions(*this)) inside[at] = true;
  Overflow overflow{{}, {}, Zero(used - d)};
  Ptr row = overflow.matrix.data();
  Vector wide = Vector::Unset(field(), shape().wide);
  for (std::size_t at = 0; at < used; ++at) {
    auto& runs = inside[at] ? overflow.inside : overflow.outside;
    if (at == 0 || inside[at - 1] != inside[at]) runs.push_back({at, 0});
    ++runs.back().count;
    if (inside[at]) continue;
    if (base()->base() == nullptr && at > d) {
      // Over K each row is x times the one before, which `wide` still holds.
      classical().Divide(wide.data(), d + 1);
      field().Copy(row, wide.data(), d);
    } else {
      field().Zero(wide.data(), wide.size());
      field().SetOne(wide + at);
      ReduceOne(row, wide.data());
    }
    // Leaves x times this row in `wide`, for the next.
    field().Zero(wide.data(), 1);
    field().Copy(wide + 1, row, d);
    row = row + d;
  }
  BELVEDERE_ASSERT(row.words == (overflow.matrix + overflow.matrix.size()).words);
  return overflow;
}

// Gathers the coefficients outside, multiplies them by the matrix, and adds those inside.
void Extension::ReduceByMatrix(Ptr out, ConstPtr wide, std::size_t count) const {
  const Overflow& table = overflow();
  const std::size_t inner = Count(table.matrix);
  Vector outside = Vector::Unset(field(), count * inner);
  for (std::size_t i = 0, at = 0; i < count; ++i) {
    PollAtStep(i);
    for (const auto [first, n] : table.outside) {
      field().Copy(outside + at, wide + (i * shape().wide + first), n);
      at += n;
    }
  }
  field().MultiplyMatrices(out, outside.data(), table.matrix.data(), count, inner, dimension());
  for (std::size_t i = 0, at = 0; i < count; ++i) {
    PollAtStep(i);
    for (const auto [first, n] : table.inside) {
      field().Add(out + at, out + at, wide + (i * shape().wide + first), n);
      at += n;
    }
  }
}

Extension::Table Extension::MakeTable() const {
  const std::size_t d = dimension();
  const std::vector<std::size_t> positions = WidePositions(*this);
  const Overflow& rows = overflow();
  const std::size_t outside = Count(rows.matrix);
  Table table{{},
              {},
              Resize(*this, rows.matrix, outside + 1),
              Transpose(ground(), rows.matrix.data(), outside, d)};
  const std::size_t one = rows.matrix.size();  // The index of 1 among the constants.
  field().SetOne(table.constants + one);

  // For each place, the pairs of monomials of the basis whose product lies there.
  std::vector<std::vector<BilinearPattern::Term>> sums(d + outside);
  for (std::size_t i = 0; i < d; ++i) {
    for (std::size_t j = 0; j < d; ++j)
      sums[positions[i] + positions[j]].push_back({Index(i), Index(j)});
  }
  for (const auto* runs : {&rows.inside, &rows.outside}) {
    for (const auto [first, n] : *runs) {
      for (std::size_t at = first; at < first + n; ++at) AppendSum(table.product, sums[at]);
    }
  }
  // Coordinate k is the coefficient inside at k, plus those outside times column k of the matrix.
  for (std::size_t k = 0; k < d; ++k) {
    std::vector<BilinearPattern::Term> terms{{Index(k), Index(one)}};
    for (std::size_t i = 0; i < outside; ++i) {
      if (!field().IsZero(rows.matrix + (i * d + k), 1))
        terms.push_back({Index(d + i), Index(i * d + k)});
    }
    AppendSum(table.reduction, terms);
  }
  return table;
}

// With y = 1/x, a / modulus is y times the reversed a, over the reversed modulus.
void Extension::Expand(Ptr out, ConstPtr a, std::size_t count) const {
  const std::size_t e = degree();
  const RingConvolver convolver(*base(), {e, e, 1, 0, e});
  const RingConvolver::Operand inverse = convolver.Forward(reversed_inverse().data(), e);
  for (std::size_t at = 0; at < count * dimension(); at += dimension()) {
    convolver.Multiply(out + at, convolver.Forward(Reverse(*base(), a + at, e).data(), e), inverse);
  }
}

std::optional<Vector> Extension::Invert(ConstPtr a) const { return InvertInExtension(*this, a); }

const Vector* Extension::MonomialProducts(double products) const {
  if (const Vector* table = monomial_products_.Peek()) return table;
  const std::size_t d = dimension();
  const auto asked = static_cast<std::size_t>(std::min(products, static_cast<double>(d * d)));
  if (products_by_monomials_.fetch_add(asked, std::memory_order_relaxed) + asked < d * d)
    return nullptr;
  return &monomial_products_.Get([&] {
    // Row 0 is the monomials themselves, and the table is symmetric.
    Vector table = Zero(d * d);
    for (std::size_t j = 0; j < d; ++j) field().SetOne(table + (j * d + j));
    for (std::size_t i = 1; i < d; ++i) {
      for (std::size_t j = 0; j < i; ++j)
        field().Copy(table + (i * d + j) * d, table + (j * d + i) * d, d);
      for (std::size_t j = i; j < d; ++j)
        Multiply(table + (i * d + j) * d, table + i * d, table + j * d);
    }
    return table;
  });
}

RingPtr NewExtension(const RingPtr& base, const Vector& modulus) {
  if (const Shortcuts* shortcuts = base->shortcuts()) return shortcuts->Extend(base, modulus);
  return std::make_shared<const Extension>(base, modulus);
}

}  // namespace belvedere::core
